"""Embeddings, binding, similarity, blends and the synthetic block."""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from sutra.base import layout
from sutra.dialects import vsa
from sutra.interpreter.rules import double, formulas, rule, single
from sutra.interpreter.space import Space
from sutra.interpreter.tensors import norm, normalized, softmax


def blend(weights: Sequence[float], options: Sequence[Any]) -> Any:
    """Σ weightᵢ · optionᵢ.

    Texts mix position by position, and end after their last code point; lists keep every item.
    """
    if isinstance(options[0], tuple):
        columns = itertools.zip_longest(*options, fillvalue=0)
        mixed = [blend(weights, column) for column in columns]
        if not all(isinstance(item, int) for option in options for item in option):
            return tuple(mixed)
        codes = [round(code) if math.isfinite(code) else 0 for code in mixed]
        while codes and not codes[-1]:
            codes.pop()
        return tuple(codes)
    total = sum(weight * double(option) for weight, option in zip(weights, options, strict=True))
    return single(total) if np.ndim(total) else float(total)


def cosine(a: Any, b: Any) -> float:
    return float(single(double(a) @ double(b) / (norm(a) * norm(b) + layout.EPSILON)))


def nearest(query: Any, candidates: Any) -> int:
    scores = [cosine(query, candidate) if candidate.any() else -math.inf for candidate in candidates]
    return int(np.argmax(scores)) if scores else 0


def _similarity(a: Any, b: Any) -> Any:
    if isinstance(b, tuple):
        return tuple(cosine(a, row) for row in b)
    return cosine(a, b) if b.ndim == 1 else single([cosine(a, row) for row in b])


formulas(
    {
        vsa.BundleOp: lambda *vectors: normalized(sum(map(double, vectors))),
        vsa.SimilarityOp: _similarity,
        vsa.ArgmaxCosineOp: nearest,
        vsa.SelectOp: lambda *both: blend(softmax(both[: len(both) // 2]), both[len(both) // 2 :]),
    }
)


@rule(vsa.EmbedOp)
def _embed(space: Space, op: vsa.EmbedOp) -> Any:
    return space.embed([op.text.data])[0]


@rule(vsa.EmbedAllOp)
def _embed_all(space: Space, op: vsa.EmbedAllOp) -> Any:
    return space.embed(op.literal("texts"))


@rule(vsa.RandomOp)
def _random(space: Space, op: vsa.RandomOp) -> Any:
    return space.random(op.kind.data, op.key.data, op.count.data)


@rule(vsa.NearestStringOp)
def _nearest_string(space: Space, op: vsa.NearestStringOp, query: Any) -> Any:
    if not space.strings:
        raise ValueError("there is no nearest string: the program embeds no text")
    return tuple(map(ord, space.strings[nearest(query, space.embed(space.strings))]))


def _turned(space: Space, roles: Any, vectors: Any, back: bool = False) -> Any:
    roles, vectors = np.broadcast_arrays(space.full(roles), space.full(vectors))
    result = vectors.copy()
    for row in np.ndindex(result.shape[:-1]):
        rotation = space.rotation(roles[row])
        result[row][: space.dim] = (rotation.T if back else rotation) @ vectors[row][: space.dim]
    return result


@rule(vsa.BindOp, vsa.UnbindOp)
def _bind(space: Space, op: vsa.BindOp | vsa.UnbindOp, roles: Any, vectors: Any) -> Any:
    return _turned(space, roles, vectors, back=isinstance(op, vsa.UnbindOp))


@rule(vsa.BundleOfBindsOp)
def _bundle_of_binds(space: Space, op: vsa.BundleOfBindsOp, *operands: Any) -> Any:
    values = dict(zip(op.operands, operands, strict=True))
    bound = [_turned(space, values[role], values[filler]) for role, filler in zip(op.roles, op.fillers, strict=True)]
    return normalized(sum(map(double, [*bound, *(values[other] for other in op.others)])))


@rule(vsa.RotationOp)
def _rotation(space: Space, op: vsa.RotationOp, role: Any) -> Any:
    matrix = np.eye(space.width, dtype=np.float32)
    matrix[: space.dim, : space.dim] = space.rotation(role)
    return matrix


@rule(vsa.LiftOp)
def _lift(space: Space, op: vsa.LiftOp, value: float) -> Any:
    vector = np.zeros(space.width, np.float32)
    vector[space.dim + op.axis.data] = value
    return vector


@rule(vsa.AxisOp)
def _axis(space: Space, op: vsa.AxisOp, vector: Any) -> Any:
    return float(vector[space.dim + op.axis.data])


@rule(vsa.LiftTextOp)
def _lift_text(space: Space, op: vsa.LiftTextOp, text: tuple[int, ...]) -> Any:
    vector = np.zeros(space.width, np.float32)
    vector[space.dim + layout.TEXT_FLAG] = 1
    for axis, code in zip(layout.TEXT_AXES, text, strict=False):
        vector[space.dim + axis] = code
    return vector


@rule(vsa.ReadTextOp)
def _read_text(space: Space, op: vsa.ReadTextOp, vector: Any) -> Any:
    codes = (np.rint(vector[space.dim + axis]) for axis in layout.TEXT_AXES)
    return tuple(map(int, itertools.takewhile(lambda code: 0 < code <= sys.maxunicode, codes)))


@rule(vsa.ShuffleOp)
def _shuffle(space: Space, op: vsa.ShuffleOp, vector: Any) -> Any:
    return np.concatenate([vector[: space.dim], vector[space.dim :][list(op.literal("sources"))]])
