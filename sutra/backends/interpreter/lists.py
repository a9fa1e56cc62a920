"""Constants, lists, text and the stacks of a recursion."""

from __future__ import annotations

from typing import Any

import numpy as np
from xdsl.ir import Attribute

from sutra.backends.interpreter.rules import formulas, rule, single
from sutra.backends.interpreter.space import Space
from sutra.dialects import vsa


def zero(space: Space, type_: Attribute) -> Any:
    if type_ == vsa.VECTOR:
        return np.zeros(space.width, np.float32)
    if isinstance(type_, vsa.TensorType):
        return np.zeros((1,) * type_.rank.data, np.float32)
    scalars: dict[Attribute, Any] = {vsa.INT: 0, vsa.NUMBER: 0.0, vsa.TRUTH: 0.0, vsa.BOOL: False}
    return scalars.get(type_, ())


def _literal(value: Any, type_: Attribute) -> Any:
    if isinstance(type_, vsa.ListType):
        return tuple(_literal(item, type_.element) for item in value)
    if isinstance(type_, vsa.TensorType):
        return single(value)
    if type_ == vsa.TEXT:
        return tuple(map(ord, value))
    return bool(value) if type_ == vsa.BOOL else value


@rule(vsa.ConstantOp)
def _constant(space: Space, op: vsa.ConstantOp) -> Any:
    return _literal(op.literal("value"), op.result.type)


@rule(vsa.ZeroOp)
def _zero(space: Space, op: vsa.ZeroOp) -> Any:
    return zero(space, op.result.type)


@rule(vsa.RepeatOp)
def _repeat(space: Space, op: vsa.RepeatOp, item: Any) -> Any:
    return (item,) * op.count.data


@rule(vsa.GetOp)
def _get(space: Space, op: vsa.GetOp, items: tuple[Any, ...], index: int) -> Any:
    return items[index] if 0 <= index < len(items) else zero(space, op.result.type)


@rule(vsa.ReadFrameOp)
def _read_frame(space: Space, op: vsa.ReadFrameOp, stack: dict[int, Any], depth: int) -> Any:
    return stack[depth] if depth in stack else zero(space, op.result.type)


def _write_frame(stack: dict[int, Any], depth: int, item: Any, when: bool) -> dict[int, Any]:
    if when:
        stack[depth] = item
    return stack


formulas(
    {
        vsa.TrainableOp: lambda initial: initial,
        vsa.ListOp: lambda *items: items,
        vsa.FillOp: lambda like, item: (item,) * len(like),
        vsa.LengthOp: len,
        vsa.SetOp: lambda items, index, item: tuple(item if i == index else old for i, old in enumerate(items)),
        vsa.ConcatOp: lambda a, b: a + b,
        vsa.SliceOp: lambda items, start, stop: items[max(start, 0) : max(stop, 0)],
        vsa.ReverseOp: lambda items: items[::-1],
        vsa.DigitsOp: lambda n: tuple(map(ord, str(n))),
        vsa.NewStackOp: dict,
        vsa.WriteFrameOp: _write_frame,
    }
)
