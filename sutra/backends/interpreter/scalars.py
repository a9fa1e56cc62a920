"""Arithmetic, comparisons, conversions and logic."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from sutra.backends.interpreter.rules import formulas, rule, single
from sutra.backends.interpreter.space import Space
from sutra.dialects import vsa


def wrap(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


def _is_dense(*values: Any) -> bool:
    return any(isinstance(value, np.ndarray) for value in values)


def _quotient(a: int, b: int) -> int:
    return a if b == 0 else abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _arithmetic(on_ints: Any, on_reals: Any = None) -> Callable[..., Any]:
    def compute(*values: Any) -> Any:
        if isinstance(values[0], int):
            return wrap(on_ints(*values))
        if _is_dense(*values):
            return single(on_reals(*(np.asarray(value, dtype=np.float32) for value in values)))
        return float(on_reals(*values))

    return compute


def _connective(polynomial: Callable[..., Any]) -> Callable[..., Any]:
    def compute(*values: Any) -> Any:
        if isinstance(values[0], bool):
            return polynomial(*(1 if value else -1 for value in values)) > 0
        return single(polynomial(*values)) if _is_dense(*values) else polynomial(*values)

    return compute


def _and(a: Any, b: Any) -> Any:
    """The polynomial in factors, so that a false operand gives exactly false."""
    return (1 + a) * (1 + b) * (1 + (1 - a) * (1 - b)) / 2 - 1


def _or(a: Any, b: Any) -> Any:
    return 0 - _and(-a, -b)


formulas(
    {
        vsa.AddOp: _arithmetic(operator.add, operator.add),
        vsa.SubOp: _arithmetic(operator.sub, operator.sub),
        vsa.MulOp: _arithmetic(operator.mul, operator.mul),
        vsa.MinOp: _arithmetic(min, np.minimum),
        vsa.MaxOp: _arithmetic(max, np.maximum),
        vsa.RemOp: _arithmetic(lambda a, b: a - b * _quotient(a, b) if b else 0, np.fmod),
        vsa.ModOp: _arithmetic(lambda a, b: a % b if b else 0, np.mod),
        vsa.DivOp: _arithmetic(None, np.divide),
        vsa.PowOp: _arithmetic(None, np.power),
        vsa.Atan2Op: _arithmetic(None, np.arctan2),
        vsa.QuotOp: _arithmetic(_quotient),
        vsa.FloorDivOp: _arithmetic(lambda a, b: a // b if b else a),
        vsa.BitAndOp: operator.and_,
        vsa.BitOrOp: operator.or_,
        vsa.BitXorOp: operator.xor,
        vsa.ShiftLeftOp: lambda a, b: wrap(a << b % 64),
        vsa.ShiftRightOp: lambda a, b: a >> b % 64,
        vsa.ChooseOp: lambda condition, a, b: a if condition else b,
        vsa.AndOp: _connective(_and),
        vsa.OrOp: _connective(_or),
        vsa.XorOp: _connective(lambda a, b: -a * b),
        vsa.XnorOp: _connective(lambda a, b: a * b),
        vsa.NandOp: _connective(lambda a, b: -_and(a, b)),
        vsa.NorOp: _connective(lambda a, b: -_or(a, b)),
        vsa.NotOp: _connective(operator.neg),
    }
)

_INT_FUNCTIONS = {"neg": operator.neg, "abs": abs, "sign": lambda a: (a > 0) - (a < 0)}
_NUMPY_NAMES = {
    "neg": "negative",
    "round": "rint",
    "single": "float32",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
}


@rule(vsa.MathOp)
def _math(space: Space, op: vsa.MathOp, value: Any) -> Any:
    name = op.function.data
    if name == "sigmoid":
        return _arithmetic(None, lambda x: 1 / (1 + np.exp(-x)))(value)
    return _arithmetic(_INT_FUNCTIONS.get(name), getattr(np, _NUMPY_NAMES.get(name, name)))(value)


@rule(vsa.CompareOp)
def _compare(space: Space, op: vsa.CompareOp, a: Any, b: Any) -> Any:
    holds = getattr(operator, op.predicate.data)
    return single(np.where(holds(single(a), single(b)), 1, -1)) if _is_dense(a, b) else holds(a, b)


@rule(vsa.ConvertOp)
def _convert(space: Space, op: vsa.ConvertOp, value: Any) -> Any:
    target = op.result.type
    if isinstance(value, tuple):
        return value
    if isinstance(value, np.ndarray):
        if not isinstance(target, vsa.ListType):
            return space.full(value) if target == vsa.VECTOR else value
        return tuple(space.full(row) if target.element == vsa.VECTOR else single(row) for row in value)
    if isinstance(value, bool):
        value = 1 if value else -1
    if target == vsa.BOOL:
        return value > 0
    if target == vsa.INT:
        return 0 if math.isnan(value) else int(min(max(value, -(2**63)), 2**63 - 1))
    return float(value)
