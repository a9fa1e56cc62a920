"""Arithmetic, comparisons and conversions, made total where PyTorch's own would raise, trap or be undefined."""

from __future__ import annotations

from functools import partial

from xdsl.ir import Operation

from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder, lower_type

_INT_LIMIT = 2.0**63
_LARGEST_BELOW_LIMIT = _INT_LIMIT - 1024
_HUGE = {"f64": 2.0**700, "real": 2.0**100}
"""A power of two that is finite, and whose cube is above any quotient of two floats."""


def _binary(kind: type[t.BinaryOp], build: TermBuilder, op: Operation, a: Term, b: Term) -> Term:
    return build.elementwise(kind, a, b)


def _safe_divisor(build: TermBuilder, b: Term) -> Term:
    """1 in place of 0, at which PyTorch raises, and of -1, at which the processor traps on the smallest int."""
    if b.literal not in (None, 0, -1):
        return b
    return build.where(b.compare(Predicate.EQ, 0) | b.compare(Predicate.EQ, -1), 1, b)


def _remainder(kind: type[t.BinaryOp], build: TermBuilder, op: Operation, a: Term, b: Term) -> Term:
    if a.element == "i64":
        return build.elementwise(kind, a, _safe_divisor(build, b))
    if b.literal is None or abs(b.literal) < 1:
        # PyTorch's vector kernel gives NaN where a / b overflows. Taking out huge multiples of b first is exact.
        a, b = build.pair(a, b)
        large = b * _HUGE[b.element]
        for multiple in (large * _HUGE[b.element], large):
            a = build.elementwise(t.FmodOp, a, multiple)
    rest = build.elementwise(t.FmodOp, a, b)
    if kind is t.FmodOp:
        return rest
    # Inductor's own float remainder is a - b · floor(a / b), which loses every digit of a large a.
    crossed = (
        rest.compare(Predicate.LT, 0)
        if (b.literal or 0) > 0
        else (rest * b.math(MathFunction.SIGN)).compare(Predicate.LT, 0)
    )
    return build.where(crossed, rest + b, rest)


def _quotient(build: TermBuilder, op: vsa.QuotOp | vsa.FloorDivOp, a: Term, b: Term) -> Term:
    divisor = _safe_divisor(build, b)
    quotient = build(t.TruncDivOp if isinstance(op, vsa.QuotOp) else t.FloorDivOp, a, divisor)
    return quotient if divisor is b else build.where(b.compare(Predicate.EQ, -1), a.math(MathFunction.NEG), quotient)


def _shift(kind: type[t.BinaryOp], build: TermBuilder, op: Operation, a: Term, b: Term) -> Term:
    return build.elementwise(kind, a, b & 63 if b.literal is None else int(b.literal) % 64)


def _math(build: TermBuilder, op: vsa.MathOp, x: Term) -> Term:
    result = x.math(op.function.data)
    if op.function.data is MathFunction.SIGN and x.element != "i64":
        return build.where(x.compare(Predicate.NE, x), x, result)  # PyTorch's sign of NaN is 0
    return result


def _compare(build: TermBuilder, op: vsa.CompareOp, a: Term, b: Term) -> Term:
    if a.is_ragged:
        return build(t.RaggedCompareOp, op.predicate.data, a, b)
    holds = a.compare(op.predicate.data, b)
    return build.signs(holds, "real") if holds.rank else holds


def saturate(build: TermBuilder, x: Term) -> Term:
    """trunc(x), limited to the range of ints, and 0 for NaN."""
    in_range = build(t.ClampOp, -_INT_LIMIT, _LARGEST_BELOW_LIMIT, build.where(x.compare(Predicate.EQ, x), x, 0))
    return build.where(x.compare(Predicate.GE, _INT_LIMIT), 2**63 - 1, in_range.to("i64"))


def _convert(build: TermBuilder, op: vsa.ConvertOp, x: Term) -> Term:
    target = lower_type(op.result.type)
    if op.result.type == vsa.VECTOR:
        return build(t.FullWidthOp, x)
    if x.value.type == target:
        return x
    if not isinstance(target, t.DenseType):
        rows = build(t.FullWidthOp, x) if op.result.type == vsa.ListType(vsa.VECTOR) else x
        return build(t.RaggedPackOp, rows.to("f64") if x.rank == 1 else rows, build(t.SizeOp, -x.rank, x))
    if target == t.BOOL:
        return x.compare(Predicate.GT, 0)
    if x.element == "bool":
        return build.signs(x, target.element)
    return saturate(build, x) if target == t.I64 else x.to("f64")


RULES: Rules = {
    vsa.AddOp: partial(_binary, t.AddOp),
    vsa.SubOp: partial(_binary, t.SubOp),
    vsa.MulOp: partial(_binary, t.MulOp),
    vsa.DivOp: partial(_binary, t.DivOp),
    vsa.PowOp: partial(_binary, t.PowOp),
    vsa.Atan2Op: partial(_binary, t.Atan2Op),
    vsa.MinOp: partial(_binary, t.MinimumOp),
    vsa.MaxOp: partial(_binary, t.MaximumOp),
    vsa.BitAndOp: partial(_binary, t.AndOp),
    vsa.BitOrOp: partial(_binary, t.OrOp),
    vsa.BitXorOp: partial(_binary, t.XorOp),
    vsa.RemOp: partial(_remainder, t.FmodOp),
    vsa.ModOp: partial(_remainder, t.RemainderOp),
    vsa.QuotOp: _quotient,
    vsa.FloorDivOp: _quotient,
    vsa.ShiftLeftOp: partial(_shift, t.ShiftLeftOp),
    vsa.ShiftRightOp: partial(_shift, t.ShiftRightOp),
    vsa.MathOp: _math,
    vsa.CompareOp: _compare,
    vsa.ConvertOp: _convert,
}
