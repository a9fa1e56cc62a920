"""The vector space of a run: its width, its embeddings and the rotation of each role."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from xdsl.dialects.builtin import ModuleOp

from sutra.base import layout
from sutra.base.diagnostics import CompileError
from sutra.base.options import DEFAULT_EMBEDDING
from sutra.dialects import program, vsa
from sutra.dialects.tensor_op import draws

if TYPE_CHECKING:
    from sutra.substrates import Substrate

_ANGLE_SCALE = 64


class Space:
    def __init__(self, module: ModuleOp, substrate: Substrate | None) -> None:
        self._module = module
        self._options = program.get_options(module)
        if self._options.dtype != "float32":
            raise CompileError(f"the interpreter has float32 vectors only; it cannot run --dtype {self._options.dtype}")
        self._given = substrate
        self._embeddings: dict[str, Any] = {}
        self._rotations = lru_cache(maxsize=32)(self._rotation)
        self.gaussian = lru_cache(maxsize=32)(partial(draws.gaussian, self._options.seed))

    @cached_property
    def _substrate(self) -> Substrate:
        from sutra.substrates import CentredSubstrate, open_substrate

        name, dim, prompt = self._options.embedding or DEFAULT_EMBEDDING, self._options.dim, self._options.prompt
        substrate = self._given or open_substrate(name, dim, prompt=prompt)
        return CentredSubstrate.on(substrate, self.strings) if self._options.subtract_mean else substrate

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

    def sizes(self, written: Sequence[int | str]) -> tuple[int, ...]:
        """Sizes, with "D" as a full vector's width."""
        return tuple(self.width if isinstance(size, str) else size for size in written)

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
        rows = self.gaussian(f"{kind}:{key}", (count, self.dim))
        if kind == "signs":
            return self._padded(np.where(rows < 0, -1, 1), 1)
        return self._padded(rows / np.linalg.norm(rows, axis=1, keepdims=True), 0)

    def rotation(self, role: Any) -> Any:
        """The matrix R of a role, over the semantic block."""
        return self._rotations(role.tobytes())

    def _rotation(self, key: bytes) -> Any:
        role = np.frombuffer(key, np.float32).astype(np.float64)
        match self._options.binding:
            case "hadamard":
                return np.diag(role[: self.dim])
            case "signs":
                return np.diag(np.where(self.gaussian("signs", (self.dim, self.width)) @ role < 0, -1.0, 1.0))
            case "qr":
                return self._haar(self._name_of(role))
        # Axis i turns with axis d - 1 - i, so the two have opposite angles and a middle axis has none.
        halves = self.gaussian("angles", (self.dim, self.width)) @ role
        angles = _ANGLE_SCALE * (halves - halves[::-1]) / np.sqrt(2)
        if self._options.binding == "map":
            return np.diag(np.where(np.cos(angles) < 0, -1.0, 1.0))
        turn = np.diag(np.cos(angles)) - np.fliplr(np.diag(np.sin(angles)))
        return turn @ self._mix

    @cached_property
    def _mix(self) -> Any:
        return self._haar("mix")

    def _haar(self, key: str) -> Any:
        return draws.haar(self._options.seed, key, self.dim)[: self.dim, : self.dim]

    def _name_of(self, role: Any) -> str:
        """What seeds a `qr` role: its text, or its place among the random rows."""
        named = list(zip((f"role:{text}" for text in self.strings), self.embed(self.strings), strict=True))
        for op in self._module.walk():
            if isinstance(op, vsa.RandomOp):
                rows = self.random(op.kind.data, op.key.data, op.count.data)
                named += [(f"row:{op.kind.data}:{op.key.data}:{i}", row) for i, row in enumerate(rows)]
        for name, vector in named:
            if np.allclose(vector, role, rtol=0, atol=1e-6):
                return name
        raise ValueError("--binding=qr needs a role that is the embedding of a text")

    def _padded(self, rows: Any, synthetic: int) -> Any:
        return np.pad(np.asarray(rows, np.float32), ((0, 0), (0, layout.SYNTHETIC)), constant_values=synthetic)
