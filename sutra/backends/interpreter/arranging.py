"""Reshaping, taking rows, rolling and sorting."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from sutra.backends.interpreter.rules import formulas, rule
from sutra.backends.interpreter.space import Space
from sutra.dialects import vsa


@rule(vsa.ReshapeOp)
def _reshape(space: Space, op: vsa.ReshapeOp, tensor: Any) -> Any:
    return tensor.reshape(op.literal("sizes"))


@rule(vsa.RowRangeOp)
def _row_range(space: Space, op: vsa.RowRangeOp, tensor: Any) -> Any:
    return tensor[op.start.data : op.stop.data or None]


@rule(vsa.RollOp)
def _roll(space: Space, op: vsa.RollOp, tensor: Any, shift: int) -> Any:
    count = space.dim if op.result.type == vsa.VECTOR else len(tensor)
    moved = tensor.copy()
    for index in range(count):
        moved[(index + shift) % count] = tensor[index]
    return moved


def _take_rows(tensor: Any, *indices: Any) -> Any:
    numbers = np.nan_to_num(indices[0]).tolist() if isinstance(indices[0], np.ndarray) else indices
    return tensor[[min(max(int(number), 0), len(tensor) - 1) for number in numbers]]


def _ranking(tensor: Any) -> tuple[int, ...]:
    keys = [(0, 0.0) if math.isnan(entry) else (1, -entry) for entry in tensor.tolist()]
    return tuple(sorted(range(len(keys)), key=keys.__getitem__))


formulas({vsa.TakeRowsOp: _take_rows, vsa.SortOp: np.sort, vsa.RankingOp: _ranking})
