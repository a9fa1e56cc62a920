"""A build's encoder, and what is doubtful about the texts that it embedded."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sutra.base.diagnostics import Diagnostic, Location
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.codebook import Codebook, index
from sutra.driver.settings import Settings
from sutra.substrates import CentredSubstrate, Substrate
from sutra.substrates.encoder import quoted
from sutra.substrates.substrate import Vectors


@dataclass(eq=False)
class Embedder:
    """A build's substrate. It is opened only when needed, so that a build given tensors runs without its model."""

    _options: Options
    _settings: Settings
    _mean: Any
    """The vector that is taken from every embedding, if the build is centred."""
    _expected: dict[str, Any] | None
    """The build's record of its encoder."""
    _has_strings: bool
    _has_weights: bool
    _opened: Substrate | None = None

    def __post_init__(self) -> None:
        self._is_loaded = self._opened is None
        self._lock = threading.Lock()

    @classmethod
    def of(cls, options: Options, codebook: Codebook, settings: Settings, opened: Substrate | None) -> Embedder:
        """A build that has just been made has its substrate `opened`; one that was loaded has a record of it."""
        metadata = codebook.metadata
        has_strings = bool(codebook.strings)
        has_weights = bool(codebook.weights) and metadata["dim"] is not None
        return cls(options, settings, metadata.get("mean"), metadata.get("encoder"), has_strings, has_weights, opened)

    def __call__(self, texts: list[str]) -> Vectors:
        return self.substrate.embed(texts)

    @property
    def substrate(self) -> Substrate:
        with self._lock:
            if self._opened is None:
                self._opened = self._settings.open_substrate(self._options, None, self._expected)
            if self._mean is not None and not isinstance(self._opened, CentredSubstrate):
                self._opened = CentredSubstrate(self._opened, self._mean)
            return self._opened

    def encoder(self) -> dict[str, Any] | None:
        """The record of the encoder, if the build's values depend on one. No model is downloaded just for this."""
        if self._is_loaded:
            return self._expected
        depends = self._has_strings or (self._has_weights and self.substrate.is_at_hand())
        # An object's name does not say what it computes, so it is always recorded.
        return self.substrate.identity() if depends or self._settings.given_encoder is not None else None

    def __reduce__(self) -> tuple[Any, ...]:
        """It comes back as a loaded build's does: closed, and tied to this revision of the encoder."""
        options, expected = self._options, self.encoder()
        if expected and "revision" in expected:
            options = replace(options, revision=expected["revision"])
        return Embedder, (options, self._settings, self._mean, expected, self._has_strings, self._has_weights)

    def __deepcopy__(self, memo: object) -> Embedder:
        return self


def twins(codebook: Codebook, source: SourceFile) -> Iterator[Diagnostic]:
    """A warning if different texts got one vector, as "Polish" and "polish" do from an uncased model."""
    if len(codebook.strings) < 2 or codebook.metadata["kind"] == "random":
        return
    firsts = index.first_equal_rows(codebook.vectors)
    if pairs := [(codebook.strings[first], codebook.strings[row]) for row, first in enumerate(firsts) if first != row]:
        first, second = pairs[0]
        more = f", as do {len(pairs) - 1:,} more texts" if len(pairs) > 1 else ""
        message = f"{quoted(first)} and {quoted(second)} get the same vector from '{codebook.metadata['model']}'{more}"
        at = source.text.find(f'"{second}"')
        place = source.location(at) if at >= 0 else Location(source.name)
        yield Diagnostic("warning", f"{message}, so the program cannot tell them apart", place)
