"""Embeddings, binding, similarity, blends and the synthetic block."""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from sutra.backends.interpreter.rules import double, formulas, rule, single
from sutra.backends.interpreter.space import Space
from sutra.backends.interpreter.tensors import norm, normalized, softmax
from sutra.base import layout
from sutra.dialects import vsa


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
    return float(single(double(a) @ double(b) / (norm(a) * norm(b) or 1)))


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
        vsa.UnitSimilarityOp: lambda a, b: _similarity(normalized(a), b),
        vsa.UnitRowsOp: lambda rows: single([normalized(row) for row in rows]),
        vsa.LookupRowsOp: lambda values, queries, keys: tuple(values[nearest(query, keys)] for query in queries),
        vsa.SelectOp: lambda *both: blend(softmax(both[: len(both) // 2]), both[len(both) // 2 :]),
    }
)


@rule(vsa.PackedOp)
def _packed(space: Space, op: vsa.PackedOp) -> Any:
    return single(np.frombuffer(op.data(), "<f8").reshape(op.literal("sizes")))


@rule(vsa.EmbedOp)
def _embed(space: Space, op: vsa.EmbedOp) -> Any:
    return space.embed([op.text.data])[0]


@rule(vsa.EmbedAllOp)
def _embed_all(space: Space, op: vsa.EmbedAllOp) -> Any:
    return space.embed(op.literal("texts"))


@rule(vsa.NgramsOp)
def _ngrams(space: Space, op: vsa.NgramsOp, text: Sequence[int]) -> Any:
    size, letters = op.size.data, set(map(ord, op.alphabet.data))
    digits = [np.where(space.gaussian(f"ngrams:{place}", (128, space.dim)) < 0, -1, 1) for place in range(3)]
    codes = [code if code in letters or not letters else 0 for code in text]
    symbols = [math.prod(rows[code // 128**place % 128] for place, rows in enumerate(digits)) for code in codes]
    total = np.zeros(space.width, np.float32)
    for start in range(len(text) - size + 1):
        total[: space.dim] += math.prod(np.roll(symbols[start + j], size - 1 - j) for j in range(size))
    return total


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


@rule(vsa.BundleOfBindsOp, vsa.SumOfBindsOp)
def _binds(space: Space, op: vsa.BindsOp, *operands: Any) -> Any:
    values = dict(zip(op.operands, operands, strict=True))
    bound = [_turned(space, values[role], values[filler]) for role, filler in zip(op.roles, op.fillers, strict=True)]
    total = sum(map(double, [*bound, *(values[other] for other in op.others)]))
    return normalized(total) if isinstance(op, vsa.BundleOfBindsOp) else single(total)


@rule(vsa.ProjectOp)
def _project(space: Space, op: vsa.ProjectOp, *operands: Any) -> Any:
    width, half = space.dim if op.block.data == "semantic" else space.width, len(operands) // 2
    blocks = [double(space.full(x))[..., :width] for x in operands]
    return single(sum(matrix @ x for matrix, x in zip(blocks[:half], blocks[half:], strict=True)))


@rule(vsa.TransformOp)
def _transform(space: Space, op: vsa.TransformOp, images: Any, x: Any) -> Any:
    return single([*double(x[: space.dim]) @ double(images[: space.dim, : space.dim]), *x[space.dim :]])


@rule(vsa.BestRowOp)
def _best_row(space: Space, op: vsa.BestRowOp, scores: Any, rows: Any) -> Any:
    units = [normalized(row).tolist() for row in rows]
    out = [unit in units[:i] or (op.zeros_last.data and not any(unit)) for i, unit in enumerate(units)]
    return int(np.argmax(scores + np.where(out, -math.inf, 0)))


@rule(vsa.EntryOp)
def _entry(space: Space, op: vsa.EntryOp, row: Any) -> Any:
    return float(row[op.index.data])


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
