"""The substrates whose encoder could be exchanged, each with its way to tell."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from sutra.substrates.cache import Cache
from sutra.substrates.cached import CachedSubstrate
from sutra.substrates.identity import PROBES
from sutra.substrates.model import ModelEncoder
from sutra.substrates.words import WordEncoder


class ModelSubstrate(CachedSubstrate):
    """Each prompt and each revision of a hub model has its own cache. `stamp` is that of a local model's files."""

    def __init__(self, encoder: ModelEncoder, stamp: str, dim: int | None, warn: Callable[[str], None]) -> None:
        self._prompted = f"\0{encoder.prompt}" if encoder.prompt else ""
        super().__init__(encoder.name, encoder, Cache(encoder.model_id + self._prompted, stamp), dim, warn)
        self._model = encoder
        self._revision: str | None = None

    def is_at_hand(self) -> bool:
        return self._model.is_at_hand()

    def sentence_model(self) -> Any:
        return self._model.loaded()

    def _prepare(self) -> None:
        if self._revision is None and (revision := self._model.revision()):
            self._revision, self._cache = revision, Cache(f"{self.model_id}@{revision}{self._prompted}")

    def identity(self) -> dict[str, Any]:
        vectors = np.zeros((len(PROBES), self.dim), np.float32)
        self._fill_quietly(list(PROBES), vectors)
        probes = {text: [float(f"{x:.6g}") for x in vector] for text, vector in zip(PROBES, vectors, strict=True)}
        return {"name": self.model_id, "revision": self._revision, "prompt": self._model.prompt, "probes": probes}


class WordSubstrate(CachedSubstrate):
    """Words have nothing in common for a probe to show, so all of the file counts."""

    def __init__(self, name: str, encoder: WordEncoder, dim: int | None, warn: Callable[[str], None]) -> None:
        super().__init__(name, encoder, Cache(encoder.model_id, encoder.stamp), dim, warn)
        self._words = encoder
        self._digests = Cache("digests of word vectors", encoder.stamp)

    def identity(self) -> dict[str, Any]:
        if (digest := self._digests.get([self.model_id]).get(self.model_id)) is None:
            self._digests.put({self.model_id: (digest := self._words.digest())})
        return {"name": self.model_id, "sha256": digest.hex()}
