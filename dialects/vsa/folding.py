"""The values of scalar and text ops on constants. They agree exactly with run time.

Functions that libraries round differently (`exp`, `pow`, ...) are not folded here: `hoist-constants` computes
them once, with the same code as a call would.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from xdsl.ir import Attribute, Operation

from sutra.dialects.links import operands_of
from sutra.dialects.vsa import lists, scalars
from sutra.dialects.vsa.constants import constant_value
from sutra.dialects.vsa.types import BOOL, INT, NUMBER, TEXT, TRUTH, ListType, rank_of

_LONGEST = 1 << 16
"""Doubling a text sixty times must not happen in the compiler."""


def wrap(value: int) -> int:
    """`value` modulo 2^64, as a signed int."""
    return (value + 2**63) % 2**64 - 2**63


def _quot(a: int, b: int) -> int:
    return a if b == 0 else abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


_ON_INTS: dict[type[Operation], Callable[[int, int], int]] = {
    scalars.AddOp: operator.add,
    scalars.SubOp: operator.sub,
    scalars.MulOp: operator.mul,
    scalars.MinOp: min,
    scalars.MaxOp: max,
    scalars.QuotOp: _quot,
    scalars.RemOp: lambda a, b: a - b * _quot(a, b) if b else 0,
    scalars.FloorDivOp: lambda a, b: a // b if b else a,
    scalars.ModOp: lambda a, b: a % b if b else 0,
    scalars.BitAndOp: operator.and_,
    scalars.BitOrOp: operator.or_,
    scalars.BitXorOp: operator.xor,
    scalars.ShiftLeftOp: lambda a, b: a << (b % 64),
    scalars.ShiftRightOp: lambda a, b: a >> (b % 64),
}
_ON_NUMBERS: dict[type[Operation], Callable[[float, float], float | None]] = {
    scalars.AddOp: operator.add,
    scalars.SubOp: operator.sub,
    scalars.MulOp: operator.mul,
    scalars.DivOp: lambda a, b: a / b if b else None,
}
_ON_BOOLS: dict[type[Operation], Callable[..., bool]] = {
    scalars.AndOp: operator.and_,
    scalars.OrOp: operator.or_,
    scalars.XorOp: operator.ne,
    scalars.XnorOp: operator.eq,
    scalars.NandOp: lambda a, b: not (a and b),
    scalars.NorOp: lambda a, b: not (a or b),
    scalars.NotOp: operator.not_,
}


def fold(op: Operation) -> Any:
    """The Python value of `op`'s result, if its operands are constants and it folds; otherwise None."""
    values = []
    for operand in operands_of(op):
        if (value := constant_value(operand)) is None or rank_of(operand.type):
            return None
        values.append(value)
    if not values or len(op.results) != 1 or rank_of(op.results[0].type):
        return None
    kind, result = type(op), op.results[0].type
    if result == INT and kind in _ON_INTS:
        return wrap(_ON_INTS[kind](*values))
    if result == NUMBER and kind in _ON_NUMBERS:
        return _ON_NUMBERS[kind](*values)
    if result == BOOL and kind in _ON_BOOLS:
        return _ON_BOOLS[kind](*values)
    if isinstance(op, scalars.CompareOp):
        return getattr(operator, op.predicate.data)(*values)
    if isinstance(op, scalars.MathOp) and op.function.data in ("neg", "abs"):
        value = getattr(operator, op.function.data)(values[0])
        return wrap(value) if result == INT else value
    if isinstance(op, scalars.ConvertOp):
        return _convert(values[0], result)
    return _fold_sequence(op, values)


def _convert(value: Any, target: Attribute) -> Any:
    if isinstance(value, bool):
        value = 1 if value else -1
    if target == BOOL:
        return value > 0
    if target in (NUMBER, TRUTH):
        return float(value)
    if target == INT:
        return 0 if math.isnan(value) else int(max(-(2**63), min(value, 2**63 - 1)))
    if target == ListType(INT):
        return tuple(map(ord, value))
    if target == TEXT and all(0 <= code < 0xD800 or 0xE000 <= code < 0x110000 for code in value):
        return "".join(map(chr, value))
    return None


def _fold_sequence(op: Operation, values: list[Any]) -> Any:
    match op:
        case lists.ListOp():
            return tuple(values)
        case lists.LengthOp():
            return len(values[0])
        case lists.DigitsOp():
            return str(values[0])
        case lists.ReverseOp():
            return values[0][::-1]
        case lists.ConcatOp() if len(values[0]) + len(values[1]) <= _LONGEST:
            return values[0] + values[1]
        case lists.SliceOp():
            return values[0][max(values[1], 0) : max(values[2], 0)]
        case lists.GetOp() if 0 <= values[1] < len(values[0]):
            item = values[0][values[1]]
            return ord(item) if op.input.type == TEXT else item
    return None
