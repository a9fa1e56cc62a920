"""The substrates that need no model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sutra.base.diagnostics import DataError
from sutra.substrates.gaussian import text_gaussian
from sutra.substrates.substrate import Substrate, Vectors, fit, normalise, quoted

DEFAULT_DIM = 1024


class _Modelless(Substrate):
    def __init__(self, dim: int | None) -> None:
        super().__init__(self.kind, self.kind)
        self._dim = dim or DEFAULT_DIM

    @property
    def dim(self) -> int:
        return self._dim


class RandomSubstrate(_Modelless):
    """A Gaussian vector seeded by the text."""

    kind = "random"

    def __init__(self, dim: int | None, prompt: str = "") -> None:
        super().__init__(dim)
        self._prompt = prompt

    def _fill(self, texts: list[str], vectors: Vectors) -> None:
        for row, text in enumerate(texts):
            vectors[row] = fit(text_gaussian(self._prompt + text, self.dim, np)[None], self.dim)[0]


class NoSubstrate(_Modelless):
    """A width, for programs that embed nothing."""

    kind = "none"

    def _fill(self, texts: list[str], vectors: Vectors) -> None:
        raise DataError(
            f"cannot embed {quoted(texts[0])}: the embedding is 'none'; choose a model, or use --embedding random"
        )


class CentredSubstrate(Substrate):
    """`normalise(inner(t) − mean)`: removes the direction that a vocabulary's embeddings share."""

    def __init__(self, inner: Substrate, mean: ArrayLike) -> None:
        super().__init__(inner.name, inner.model_id)
        self.kind = inner.kind
        self.inner = inner
        self.mean = np.array(mean, np.float32)
        if self.mean.shape != (inner.dim,):
            raise ValueError(f"the mean has shape {self.mean.shape}, but the substrate's width is {inner.dim}")

    @classmethod
    def on(cls, inner: Substrate, vocabulary: Sequence[str]) -> CentredSubstrate:
        """Centred on the mean of `vocabulary`, whose texts must not all embed alike."""
        vectors = inner.embed(vocabulary)
        if len(vectors) < 2 or np.allclose(vectors, vectors[0], rtol=0, atol=1e-6):
            raise DataError("--subtract-mean needs a program that embeds at least two texts with different embeddings")
        return cls(inner, vectors.mean(0, np.float64))

    @property
    def dim(self) -> int:
        return self.inner.dim

    def identity(self) -> dict[str, Any] | None:
        return self.inner.identity()

    def sentence_model(self) -> Any:
        return self.inner.sentence_model()

    def _fill(self, texts: list[str], vectors: Vectors) -> None:
        vectors[:] = normalise(self.inner.embed(texts) - self.mean)
