"""The entry-by-entry ops, with PyTorch's meaning. Where onnxruntime has no exact 64-bit kernel, they are formulas."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from xdsl.ir import Operation

from sutra.deploy.onnx.graph import Term, where
from sutra.dialects import tensor_op as t
from sutra.dialects.enums import MathFunction, Predicate

_ORDERINGS = {
    Predicate.EQ: "Equal",
    Predicate.LT: "Less",
    Predicate.LE: "LessOrEqual",
    Predicate.GT: "Greater",
    Predicate.GE: "GreaterOrEqual",
}


def compare(predicate: Predicate, a: Term, b: Term) -> Term:
    if predicate is Predicate.NE:
        return ~a.equals(b)
    if a.dtype == bool:
        a, b = a.to(np.int64), b.to(np.int64)
    return a.apply(_ORDERINGS[predicate], b, dtype=bool)


def minimum(a: Term, b: Term | float) -> Term:
    return where((a < b) | a.is_nan() if a.is_float else a < b, a, b)


def maximum(a: Term, b: Term | float) -> Term:
    return where((a > b) | a.is_nan() if a.is_float else a > b, a, b)


def sign(x: Term) -> Term:
    return (x > 0).to(x.dtype) - (x < 0).to(x.dtype)


def _signs_differ(remainder: Term, other: Term) -> Term:
    return ~remainder.equals(0) & ((remainder < 0) ^ (other < 0))


def fmod(a: Term, b: Term) -> Term:
    """onnxruntime takes ints through floats for this one."""
    if a.is_float:
        return a.apply("Mod", b, fmod=1)
    floored = a.apply("Mod", b)
    return where(_signs_differ(floored, a), floored - b, floored)


def _remainder(a: Term, b: Term) -> Term:
    if not a.is_float:
        return a.apply("Mod", b)
    truncated = fmod(a, b)
    return where(_signs_differ(truncated, b), truncated + b, truncated)


def _floor_div(a: Term, b: Term) -> Term:
    return a / b - _signs_differ(a.apply("Mod", b), a).to(np.int64)


def _shift(a: Term, b: Term, direction: str) -> Term:
    return a.to(np.uint64).apply("BitShift", b.to(np.uint64), direction=direction).to(np.int64)


def _shift_right(a: Term, b: Term) -> Term:
    """ONNX shifts in zeros, so a negative number is inverted before and after."""
    ones = -(a < 0).to(np.int64)
    return _shift(a ^ ones, b, "RIGHT") ^ ones


def _is_negative(x: Term) -> Term:
    """-0.0 is."""
    return (x < 0) | (x.like(1) / x < 0)


def _atan2(y: Term, x: Term) -> Term:
    """The angle in float32, of the point mirrored to below the diagonal; then a step that triples its digits."""
    rise, run = y.apply("Abs"), x.apply("Abs")
    slope = where(rise.equals(run), sign(rise), minimum(rise, run) / maximum(rise, run))
    rough = slope.to(np.float32).apply("Atan").to(y.dtype)
    tangent = _tan(rough)
    angle = rough + (slope - tangent) / (slope * tangent + 1)
    angle = where(rise > run, -angle + math.pi / 2, angle)
    angle = where(_is_negative(x), -angle + math.pi, angle)
    return angle * where(_is_negative(y), y.like(-1), 1)


def _tan(x: Term) -> Term:
    return x.apply("Sin") / x.apply("Cos")


def _other_leg(x: Term) -> Term:
    """sqrt(1 - x²)"""
    return ((-x + 1) * (x + 1)).apply("Sqrt")


def _cosh(x: Term) -> Term:
    root = (x.apply("Abs") / 2).apply("Exp")  # exp(x) would overflow a little before cosh(x) does.
    return root * (root / 2) + x.like(0.5) / root / root


def _logarithm(x: Term, base: int) -> Term:
    """Exact at the powers of the base."""
    result = x.apply("Log") / math.log(base)
    whole = result.apply("Round")
    return where(x.like(base).apply("Pow", whole).equals(x), whole, result)


_FORMULAS: dict[str, Callable[[Term], Term]] = {
    MathFunction.SIGN: sign,
    MathFunction.TRUNC: lambda x: where(x > 0, x.apply("Floor"), x.apply("Ceil")),
    MathFunction.SINGLE: lambda x: x.to(np.float32).to(x.dtype),
    t.Divisor.DIVISOR: lambda x: where(x.apply("LessOrEqual", 0, dtype=bool), 1, x),
    MathFunction.LOG2: lambda x: _logarithm(x, 2),
    MathFunction.LOG10: lambda x: _logarithm(x, 10),
    MathFunction.TAN: _tan,
    MathFunction.ASIN: lambda x: _atan2(x, _other_leg(x)),
    MathFunction.ACOS: lambda x: _atan2(_other_leg(x), x),
    MathFunction.ATAN: lambda x: _atan2(x, x.like(1)),
    MathFunction.SINH: lambda x: x.apply("Tanh") * _cosh(x),
    MathFunction.COSH: _cosh,
}
"""The other functions have their ONNX name, but for the capital."""


def _math(op: t.MathOp, x: Term) -> Term:
    name = op.function.data
    return _FORMULAS[name](x) if name in _FORMULAS else x.apply(name.capitalize())


RULES: dict[type[Operation], Callable[..., Term]] = {
    t.AddOp: lambda op, a, b: a + b,
    t.SubOp: lambda op, a, b: a - b,
    t.MulOp: lambda op, a, b: a * b,
    t.DivOp: lambda op, a, b: a / b,
    t.TruncDivOp: lambda op, a, b: a / b,
    t.FloorDivOp: lambda op, a, b: _floor_div(a, b),
    t.FmodOp: lambda op, a, b: fmod(a, b),
    t.RemainderOp: lambda op, a, b: _remainder(a, b),
    t.AddProductOp: lambda op, x, a, b: x + a * b,
    t.PowOp: lambda op, a, b: a.apply("Pow", b),
    t.Atan2Op: lambda op, y, x: _atan2(y, x),
    t.MinimumOp: lambda op, a, b: minimum(a, b),
    t.MaximumOp: lambda op, a, b: maximum(a, b),
    t.AndOp: lambda op, a, b: a & b,
    t.OrOp: lambda op, a, b: a | b,
    t.XorOp: lambda op, a, b: a ^ b,
    t.NotOp: lambda op, x: ~x,
    t.ShiftLeftOp: lambda op, a, b: _shift(a, b, "LEFT"),
    t.ShiftRightOp: lambda op, a, b: _shift_right(a, b),
    t.CompareOp: lambda op, a, b: compare(op.predicate.data, a, b),
    t.WhereOp: lambda op, condition, a, b: where(condition, a, b),
    t.ClampOp: lambda op, x: minimum(maximum(x, op.literal("low")), op.literal("high")),
    t.MathOp: _math,
}
