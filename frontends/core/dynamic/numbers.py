"""Arithmetic on ints, which must stay within 64 bits, and floats. An int that meets a float becomes one."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from xdsl.ir import Operation

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import errors, kinds
from sutra.frontends.core.library import decimals
from sutra.frontends.core.library.integers import Integer, choose, raw
from sutra.frontends.core.model.types import CHAR, INT, NUMBER
from sutra.frontends.core.model.values import UNIT_VALUE, Value
from sutra.frontends.core.translate import operators

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

NUMBERS = ("int", "float")
"""The kinds that are numbers."""
_LONG = Integer(64)


def integer(context: Context, value: Value) -> Value:
    """`value`, which must be an int."""
    return kinds.expect(context, value, "int").typed(INT)


def as_float(context: Context, value: Value) -> Value:
    """`value`, which must be a number, as a float."""
    return kinds.accept(context, value, NUMBERS, lambda number: context.coerce(number, NUMBER))


def on_numbers(context: Context, a: Value, b: Value, work: Callable[[Value, Value], Value]) -> Value:
    """`work(a, b)`, elaborated once for each pair of kinds of number that they may be."""
    return kinds.accept(context, a, NUMBERS, lambda x: kinds.accept(context, b, NUMBERS, lambda y: work(x, y)))


def _arithmetic_error_if(context: Context, condition: Value, message: str) -> None:
    def throw() -> Value:
        errors.throw(context, kinds.atom(context, "error"), kinds.atom(context, "badarith"), message)

    if context.handler is None:
        errors.fail_if(context, condition, message)
    else:
        context.branch(condition, throw, lambda: UNIT_VALUE)


def _finite(context: Context, number: Value) -> Value:
    if kinds.rules(context).finite_floats:
        finite = context.compare("lt", context.apply(vsa.MathOp, "abs", number), math.inf)
        _arithmetic_error_if(context, context.negate(finite), "bad argument in arithmetic: the result is not finite")
    return number


def _check_divisor(context: Context, divisor: Value) -> None:
    _arithmetic_error_if(context, context.compare("eq", divisor, context.zero(divisor.type)), "division by zero")


def arithmetic(context: Context, a: Value, b: Value, *, operation: str) -> Value:
    """`operation` is "add", "sub" or "mul". A character moved by an int is still shown as a character."""

    def work(x: Value, y: Value) -> Value:
        if NUMBER in (x.type, y.type):
            return real(context, x, y, op=operators.BY_NAME[operation])
        result = _LONG.trapping(context, operation, x, y, errors.explained(context, kinds.rules(context).overflow))
        moved = operation != "mul" and (x.type, y.type) == (CHAR, INT)
        return result.typed(CHAR if moved or (operation, x.type, y.type) == ("add", INT, CHAR) else INT)

    return on_numbers(context, a, b, work)


def negate(context: Context, value: Value) -> Value:
    """-value, for an int or a float."""

    def work(x: Value) -> Value:
        if x.type != NUMBER:
            context.fail_if(context.compare("eq", x, _LONG.low), kinds.rules(context).overflow)
        return context.apply(vsa.MathOp, "neg", x)

    return kinds.accept(context, value, NUMBERS, work)


def divide(context: Context, a: Value, b: Value) -> Value:
    """a / b, as a float."""
    a, b = as_float(context, a), as_float(context, b)
    if kinds.rules(context).finite_floats:
        _check_divisor(context, b)
    return _finite(context, raw(context, vsa.DivOp, a, b))


def divide_ints(context: Context, a: Value, b: Value, *, op: type[Operation]) -> Value:
    """A quotient or a remainder."""
    a, b = integer(context, a), integer(context, b)
    _check_divisor(context, b)
    if op in (vsa.QuotOp, vsa.FloorDivOp):
        context.fail_if(_LONG.division_overflows(context, a, b), kinds.rules(context).overflow)
    return raw(context, op, a, b)


def bitwise(context: Context, a: Value, b: Value, *, op: type[Operation]) -> Value:
    """The result of `op` on two ints, with no check for overflow."""
    return raw(context, op, integer(context, a), integer(context, b))


def shift(context: Context, value: Value, count: Value) -> Value:
    """floor(value · 2^count), for a count of either sign."""
    value, count = integer(context, value), integer(context, count)

    def left() -> Value:
        result = raw(context, vsa.ShiftLeftOp, value, count)
        lost = context.compare("ne", raw(context, vsa.ShiftRightOp, result, count), value)
        far = context.both(context.compare("gt", count, 63), context.compare("ne", value, 0))
        context.fail_if(context.either(lost, far), kinds.rules(context).overflow)
        return result

    def right() -> Value:
        return raw(context, vsa.ShiftRightOp, value, raw(context, vsa.SubOp, 0, raw(context, vsa.MaxOp, count, -63)))

    return context.branch(context.compare("ge", count, 0), left, right)


def power(context: Context, base: Value, exponent: Value) -> Value:
    """Of ints, for an exponent that is not negative."""
    base, exponent = integer(context, base), integer(context, exponent)
    errors.fail_if(context, context.compare("lt", exponent, 0), "the exponent is negative")
    return _LONG.trapping(context, "pow", base, exponent, kinds.rules(context).overflow)


def real(context: Context, a: Value, b: Value, *, op: type[Operation]) -> Value:
    """The result of `op` on two numbers, as floats."""
    return _finite(context, raw(context, op, as_float(context, a), as_float(context, b)))


def function(context: Context, value: Value, *, name: str) -> Value:
    """One of `vsa.math`'s, as a float."""
    return _finite(context, context.apply(vsa.MathOp, name, as_float(context, value)))


def to_integer(context: Context, value: Value, *, rounding: str) -> Value:
    """`rounding` is "trunc", "floor", "ceil", or "round", which takes halves away from zero."""

    def work(x: Value) -> Value:
        if x.type != NUMBER:
            return x.typed(INT)
        fits = context.compare("lt", context.apply(vsa.MathOp, "abs", x), 2.0**63)
        context.fail_if(context.negate(fits), kinds.rules(context).overflow)
        whole = context.apply(vsa.MathOp, "trunc" if rounding == "round" else rounding, x)
        if rounding == "round":
            half = context.compare("ge", context.apply(vsa.MathOp, "abs", raw(context, vsa.SubOp, x, whole)), 0.5)
            whole = choose(context, half, raw(context, vsa.AddOp, whole, context.apply(vsa.MathOp, "sign", x)), whole)
        return context.coerce(whole, INT)

    return kinds.accept(context, value, NUMBERS, work)


def round_places(context: Context, value: Value, places: Value) -> Value:
    """The float nearest to `value` rounded to some decimal places. An exact half goes away from zero."""
    value, places = kinds.expect(context, value, "float"), integer(context, places)
    size = context.apply(vsa.MathOp, "abs", value)
    scale = as_float(context, power(context, context.literal(10), places))
    scaled = raw(context, vsa.MulOp, size, scale)
    errors.refuse_if(context, context.compare("ge", scaled, 2.0**52), "rounding a float to more than 15 digits")
    # Only an odd multiple of 2^-(places + 1) is exactly half way.
    halves = raw(context, vsa.MulOp, size, as_float(context, shift(context, context.literal(2), places)))
    tie = context.compare("eq", raw(context, vsa.RemOp, halves, 2.0), 1.0)
    nearest = as_float(context, decimals.rounded_product(context, size, scale))
    digits = choose(context, tie, context.apply(vsa.MathOp, "ceil", scaled), nearest)
    return raw(context, vsa.MulOp, raw(context, vsa.DivOp, digits, scale), context.apply(vsa.MathOp, "sign", value))


def compare(context: Context, a: Value, b: Value, *, predicate: str) -> Value:
    """A bool, for two numbers."""

    def work(x: Value, y: Value) -> Value:
        if (x.type == NUMBER) == (y.type == NUMBER):
            return context.compare(predicate, x, y)
        x, y = as_float(context, x), as_float(context, y)
        large = context.compare("ge", context.apply(vsa.MathOp, "abs", x), 2.0**53)
        doubtful = context.both(large, context.compare("eq", x, y))
        errors.refuse_if(context, doubtful, "comparing an integer of 2^53 or more with the nearest float")
        return context.compare(predicate, x, y)

    return on_numbers(context, a, b, work)
