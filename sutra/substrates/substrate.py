"""What all substrates share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sutra.base.layout import EPSILON
from sutra.substrates.encoder import quoted as quoted

Vectors: TypeAlias = NDArray[np.float32]


class Substrate(ABC):
    """A frozen map from texts to unit vectors."""

    kind: Literal["model", "words", "random", "none", "function"]

    def __init__(self, name: str, model_id: str) -> None:
        self.name = name
        """As the user wrote it."""
        self.model_id = model_id
        """A hub identifier, an absolute path, `random` or `none`. It opens the same substrate from any folder."""

    @property
    @abstractmethod
    def dim(self) -> int:
        """The width `d` of the semantic block."""

    def identity(self) -> dict[str, Any] | None:
        """What a build stores, to know this encoder again. None if there is no encoder that could change."""
        return None

    def identity_like(self, expected: dict[str, Any]) -> dict[str, Any]:
        """What to compare with an earlier `identity`."""
        return self.identity() or {}

    def is_at_hand(self) -> bool:
        """Whether it can embed with no download."""
        return True

    def sentence_model(self) -> Any:
        """The loaded sentence-transformers model, or None if the vectors come from elsewhere."""
        return None

    def embed(self, texts: Iterable[str]) -> Vectors:
        """The semantic block of each text, as an `[n, d]` array."""
        if isinstance(texts, str):
            raise TypeError("embed takes a list of texts, not one text")
        wanted = list(texts)
        vectors = np.zeros((len(wanted), self.dim), np.float32)
        if wanted:
            self._fill(wanted, vectors)
        return vectors

    def embed_literals(self, texts: Sequence[str]) -> Vectors:
        """`embed`, for texts that a build holds."""
        return self.embed(texts)

    @abstractmethod
    def _fill(self, texts: list[str], vectors: Vectors) -> None:
        """Write each text's embedding into its row of `vectors`."""


def normalise(vectors: NDArray[Any]) -> Vectors:
    """`v / (‖v‖ + ε)` along the last axis."""
    unit: NDArray[Any] = vectors / (np.sqrt(np.square(vectors).sum(-1, keepdims=True)) + EPSILON)
    return unit.astype(np.float32)


def fit(raw: NDArray[Any], dim: int) -> Vectors:
    """Centre each row on the mean of its own components, cut or pad it to `dim`, and normalise it."""
    centred = np.zeros((len(raw), dim))
    centred[:, : raw.shape[1]] = raw[:, :dim] - raw.mean(1, np.float64, keepdims=True)
    return normalise(centred)
