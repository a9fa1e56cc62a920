"""A substrate over a slow encoder: batches, progress, warnings and the cache."""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple, Protocol

import numpy as np

from sutra.base import limits
from sutra.base.diagnostics import DataError
from sutra.substrates.cache import Cache
from sutra.substrates.substrate import Substrate, Vectors, fit, quoted

_BATCH = 256
"""Texts handled between visits to the cache, and so the most that an interrupted run loses."""


class Loss(enum.IntEnum):
    """What the encoder could not read of a text."""

    NOTHING = 0
    END = 1
    ALL = 2


_WARNINGS = {
    Loss.END: "the model '{model}' truncates {texts}: only the start counts",
    Loss.ALL: "the model '{model}' knows no token of {texts}: such texts embed alike",
}


class Encoded(NamedTuple):
    """An encoder's own vector for a text, before centring."""

    vector: Vectors
    loss: Loss = Loss.NOTHING

    def pack(self) -> bytes:
        return self.vector.astype("<f4").tobytes() + bytes([self.loss])

    @classmethod
    def unpack(cls, data: bytes) -> Encoded:
        return cls(np.frombuffer(data[:-1], "<f4"), Loss(data[-1]))


class Encoder(Protocol):
    """A model or a word-vector file. Making one costs nothing; it loads on first use."""

    kind: Literal["model", "words"]
    model_id: str

    def probe(self) -> str:
        """A text that it can encode."""

    def encode(self, texts: list[str]) -> list[Encoded]: ...


class CachedSubstrate(Substrate):
    """Embeds through `encoder` only what `cache` lacks. The cache holds raw vectors, so it serves every width."""

    def __init__(self, name: str, encoder: Encoder, cache: Cache, dim: int | None, warn: Callable[[str], None]) -> None:
        super().__init__(name, encoder.model_id)
        self.kind = encoder.kind
        self._encoder = encoder
        self._cache = cache
        self._dim = dim
        self._warn = warn

    @property
    def dim(self) -> int:
        if self._dim is None:
            probe = self._encoder.probe()
            stored = self._cache.get([probe]).get(probe)
            width = len((Encoded.unpack(stored) if stored else self._probed).vector)
            if width > limits.DIM:
                raise DataError(f"'{self.name}' has width {width:,}, over the limit of {limits.DIM:,}; pass --dim")
            self._dim = width
        return self._dim

    @cached_property
    def _probed(self) -> Encoded:
        """Load the encoder, and empty the cache if it was filled by another revision of the model."""
        probe = self._encoder.probe()
        [fresh] = self._encoder.encode([probe])
        stored = self._cache.get([probe]).get(probe)
        if stored and not _same(Encoded.unpack(stored).vector, fresh.vector):
            self._cache.clear()
            stored = None
        if not stored:
            self._cache.put({probe: fresh.pack()})
        return fresh

    def _fill(self, texts: list[str], vectors: Vectors) -> None:
        rows = {text: row for row, text in enumerate(texts)}
        losses: dict[str, Loss] = {}

        def place(batches: Iterator[dict[str, Encoded]]) -> list[str]:
            """Write what was found into `vectors`, and return the texts still missing."""
            for batch in filter(None, batches):
                raw = np.stack([encoded.vector for encoded in batch.values()])
                vectors[[rows[text] for text in batch]] = fit(raw, self.dim)
                losses.update((text, encoded.loss) for text, encoded in batch.items())
            return [text for text in rows if text not in losses]

        missing = place(self._stored(list(rows)))
        if missing and "_probed" not in vars(self):
            _ = self._probed
            losses.clear()  # The probe may have emptied the cache.
            missing = place(self._stored(list(rows)))
        if missing:
            place(self._encoded(missing))
        repeats = [row for row, text in enumerate(texts) if rows[text] != row]
        vectors[repeats] = vectors[[rows[texts[row]] for row in repeats]]
        for loss, message in _WARNINGS.items():
            if hit := [text for text in rows if losses[text] is loss]:
                others = f" and {len(hit) - 1:,} more" if len(hit) > 1 else ""
                self._warn(message.format(model=self.name, texts=quoted(hit[0]) + others))

    def _stored(self, texts: list[str]) -> Iterator[dict[str, Encoded]]:
        for start in range(0, len(texts), _BATCH):
            yield {text: Encoded.unpack(data) for text, data in self._cache.get(texts[start : start + _BATCH]).items()}

    def _encoded(self, texts: list[str]) -> Iterator[dict[str, Encoded]]:
        from tqdm import tqdm

        texts = sorted(texts, key=len)  # Texts of like length need little padding.
        with tqdm(total=len(texts), desc="embedding", unit="text", delay=1, leave=False, disable=None) as progress:
            for start in range(0, len(texts), _BATCH):
                batch = texts[start : start + _BATCH]
                results = dict(zip(batch, self._encoder.encode(batch), strict=True))
                for text, encoded in results.items():
                    if not np.isfinite(encoded.vector).all():
                        raise DataError(f"'{self.name}' gives {quoted(text)} a vector that is not finite")
                self._cache.put({text: encoded.pack() for text, encoded in results.items()})
                progress.update(len(batch))
                yield results


def _same(a: Vectors, b: Vectors) -> bool:
    """Equal but for rounding, which varies with the batch and the device."""
    return a.shape == b.shape and bool(np.linalg.norm(a - b) <= 1e-3 * np.linalg.norm(b))
