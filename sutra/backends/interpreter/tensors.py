"""Dense tensors. Sums are taken in double precision and rounded once."""

from __future__ import annotations

from typing import Any

import numpy as np

from sutra.backends.interpreter.rules import double, formulas, rule, single
from sutra.backends.interpreter.space import Space
from sutra.dialects import vsa


def norm(tensor: Any) -> float:
    return float(np.sqrt(np.sum(double(tensor) ** 2)))


def normalized(tensor: Any) -> Any:
    return single(double(tensor) / (norm(tensor) or 1))


def softmax(scores: Any) -> Any:
    powers = np.exp(double(scores) - np.max(scores, axis=-1, keepdims=True))
    return powers / powers.sum(axis=-1, keepdims=True)


def _log_softmax(scores: Any) -> Any:
    shifted = double(scores) - np.max(scores, axis=-1, keepdims=True)
    return single(shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True)))


def _set_row(tensor: Any, index: int, row: Any) -> Any:
    if np.shape(row) != tensor.shape[1:]:
        raise ValueError(f"expected a row of size {tensor.shape[1:]}, got {np.shape(row)}")
    changed = tensor.copy()
    if 0 <= index < len(tensor):
        changed[index] = row
    return changed


def _max_of_others(tensor: Any) -> Any:
    others = [np.delete(tensor, i, axis=-1).max(axis=-1, initial=-np.inf) for i in range(tensor.shape[-1])]
    return single(np.stack(others, axis=-1))


@rule(vsa.ReduceOp)
def _reduce(space: Space, op: vsa.ReduceOp, tensor: Any) -> Any:
    return single(getattr(np, op.kind.data)(double(tensor), axis=-1))


@rule(vsa.ZerosOp)
def _zeros(space: Space, op: vsa.ZerosOp) -> Any:
    return np.zeros(space.sizes(op.literal("sizes")), np.float32)


@rule(vsa.GaussianOp)
def _gaussian(space: Space, op: vsa.GaussianOp) -> Any:
    return single(space.gaussian(f"gaussian:{op.key.data}", space.sizes(op.literal("sizes"))))


@rule(vsa.PaddedOp)
def _padded(space: Space, op: vsa.PaddedOp, vectors: Any) -> Any:
    return single(np.stack([*vectors, np.zeros(space.width)]))


formulas(
    {
        vsa.StackOp: lambda *rows: single(np.stack(rows)),
        vsa.RowOp: lambda tensor, index: single(tensor[min(max(index, 0), len(tensor) - 1)]),
        vsa.SetRowOp: _set_row,
        vsa.SizeOp: len,
        vsa.NormOp: lambda tensor: single(norm(tensor)),
        vsa.NormalizeOp: normalized,
        vsa.MatmulOp: lambda a, b: single(double(a) @ double(b)),
        vsa.OuterOp: np.outer,
        vsa.KronOp: np.kron,
        vsa.TransposeOp: lambda tensor: np.swapaxes(tensor, -1, -2),
        vsa.ArgmaxOp: lambda tensor: int(np.argmax(tensor)),
        vsa.SoftmaxOp: lambda scores: single(softmax(scores)),
        vsa.MaxOfOthersOp: _max_of_others,
        vsa.LogSoftmaxOp: _log_softmax,
        vsa.HardmaxOp: lambda scores: single(np.arange(scores.shape[-1]) == np.argmax(scores, -1, keepdims=True)),
        vsa.FirstRowsOp: lambda matrix, count: single(np.arange(len(matrix)) < count),
    }
)
