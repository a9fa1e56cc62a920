"""A substrate over a slow encoder: batches, progress, warnings and the cache."""

from __future__ import annotations

import enum
import threading
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, Protocol

import numpy as np

from sutra.base import limits
from sutra.base.diagnostics import DataError
from sutra.substrates.cache import Cache
from sutra.substrates.encoder import loss_warnings, quoted
from sutra.substrates.substrate import Substrate, Vectors, fit

_BATCH = 256
"""Texts handled between visits to the cache, and so the most that an interrupted run loses."""


class Loss(enum.IntEnum):
    """What the encoder could not read of a text."""

    NOTHING = 0
    END = 1
    ALL = 2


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
        self._lock = threading.RLock()
        self._probe: Vectors | None = None
        """The probe's vector under the encoder that all vectors given out so far came from."""
        self._is_loaded = False

    @property
    def dim(self) -> int:
        if self._dim is None:
            with self._lock:
                self._prepare()
                probe = self._cached_probe()
                width = len(self._load() if probe is None else probe)
            if width > limits.DIM:
                raise DataError(f"'{self.name}' has width {width:,}, over the limit of {limits.DIM:,}; pass --dim")
            self._dim = width
        return self._dim

    def _prepare(self) -> None:
        """Make `_cache` the right one, before its first use."""

    def _cached_probe(self) -> Vectors | None:
        probe = self._encoder.probe()
        stored = self._cache.get([probe]).get(probe)
        return Encoded.unpack(stored).vector if stored else None

    def _load(self) -> Vectors:
        """Load the encoder, and empty the cache if another one filled it. Gives the probe's vector."""
        if self._probe is None or not self._is_loaded:
            probe = self._encoder.probe()
            [fresh] = self._encoder.encode([probe])
            stored = self._cached_probe()
            if stored is None or not _same(stored, fresh.vector):
                if stored is not None:
                    self._cache.clear()
                self._cache.put({probe: fresh.pack()})
            if self._probe is not None and not _same(self._probe, fresh.vector):
                raise DataError(f"the encoder '{self.name}' has changed since it embedded this run's first texts")
            self._probe, self._is_loaded = fresh.vector, True
        return self._probe

    def _fill(self, texts: list[str], vectors: Vectors) -> None:
        losses = self._fill_quietly(texts, vectors)
        for message in loss_warnings(self.name, list(losses), list(losses.values())):
            self._warn(message)

    def _fill_quietly(self, texts: list[str], vectors: Vectors) -> dict[str, int]:
        """Gives what the encoder lost of each text."""
        rows = {text: row for row, text in enumerate(texts)}
        losses: dict[str, int] = {}

        def place(batches: Iterator[dict[str, Encoded]]) -> list[str]:
            """Write what was found into `vectors`, and return the texts still missing."""
            for batch in filter(None, batches):
                raw = np.stack([encoded.vector for encoded in batch.values()])
                vectors[[rows[text] for text in batch]] = fit(raw, self.dim)
                losses.update((text, encoded.loss) for text, encoded in batch.items())
            return [text for text in rows if text not in losses]

        with self._lock:
            self._prepare()
            missing = place(self._stored(list(rows)))
            if self._probe is None and not missing:
                self._probe = self._cached_probe()
            if self._probe is None or (missing and not self._is_loaded):
                self._load()
                losses.clear()  # That may have emptied the cache.
                missing = place(self._stored(list(rows)))
        if missing:
            place(self._encoded(missing))
        repeats = [row for row, text in enumerate(texts) if rows[text] != row]
        vectors[repeats] = vectors[[rows[texts[row]] for row in repeats]]
        return {text: losses[text] for text in rows}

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
