"""The vector space of a run: its width, its embeddings and the rotation of each role."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from xdsl.dialects.builtin import ModuleOp

from sutra.base import layout
from sutra.base.options import DEFAULT_EMBEDDING
from sutra.dialects import program, vsa

if TYPE_CHECKING:
    from sutra.substrates import Substrate

_ANGLE_SCALE = 64


class Space:
    def __init__(self, module: ModuleOp, substrate: Substrate | None) -> None:
        self._module = module
        self._options = program.get_options(module)
        self._given = substrate
        self._embeddings: dict[str, Any] = {}
        self._rotations = lru_cache(maxsize=32)(self._rotation)

    @cached_property
    def _substrate(self) -> Substrate:
        if self._given is not None:
            return self._given
        from sutra.substrates import open_substrate

        return open_substrate(self._options.embedding or DEFAULT_EMBEDDING, self._options.dim)

    @cached_property
    def dim(self) -> int:
        """The width of the semantic block."""
        return self._substrate.dim

    @property
    def width(self) -> int:
        return self.dim + layout.SYNTHETIC

    @cached_property
    def strings(self) -> list[str]:
        """Every text that the program embeds."""
        texts = program.get_strings(self._module)
        for op in self._module.walk():
            if isinstance(op, vsa.EmbedOp):
                texts.append(op.text.data)
            elif isinstance(op, vsa.EmbedAllOp):
                texts += op.literal("texts")
        return list(dict.fromkeys(texts))

    def full(self, tensor: Any) -> Any:
        """`tensor`, whose rows must be full vectors."""
        if tensor.shape[-1] != self.width:
            raise ValueError(f"expected a vector of width {self.width}, got {tensor.shape[-1]}")
        return tensor

    def embed(self, texts: Sequence[str]) -> Any:
        if any(text not in self._embeddings for text in texts):
            new = [text for text in dict.fromkeys([*self.strings, *texts]) if text not in self._embeddings]
            self._embeddings.update(zip(new, self._padded(self._substrate.embed(new), 0), strict=True))
        return np.array([self._embeddings[text] for text in texts], np.float32).reshape(-1, self.width)

    def random(self, kind: str, key: str, count: int) -> Any:
        from sutra.base import draws

        return self._padded(draws.random_rows(kind, key, count, self.dim, self._options.seed), int(kind == "signs"))

    def rotation(self, role: Any) -> Any:
        """The matrix R of a role, over the semantic block."""
        return self._rotations(role[: self.dim].tobytes())

    def _rotation(self, key: bytes) -> Any:
        from sutra.base import draws

        role, seed = np.frombuffer(key, np.float32).astype(np.float64), self._options.seed
        match self._options.binding:
            case "hadamard":
                return np.diag(role)
            case "signs":
                return np.diag(np.where(draws.projection(self.dim, self.dim, seed) @ role < 0, -1.0, 1.0))
            case "qr":
                return draws.role_rotation(self._text_of(role), self.dim, seed)
        turn = np.eye(self.dim)
        for pair, angle in enumerate(_ANGLE_SCALE * draws.projection(self.dim // 2, self.dim, seed) @ role):
            axes = slice(2 * pair, 2 * pair + 2)
            turn[axes, axes] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
        return turn @ draws.haar(self.dim, seed)

    def _text_of(self, role: Any) -> str:
        for text, vector in zip(self.strings, self.embed(self.strings), strict=True):
            if np.array_equal(vector[: self.dim], role):
                return text
        raise ValueError("--binding=qr needs a role that is the embedding of a text")

    def _padded(self, rows: Any, synthetic: int) -> Any:
        return np.pad(np.asarray(rows, np.float32), ((0, 0), (0, layout.SYNTHETIC)), constant_values=synthetic)
