"""Arithmetic on ints, which must stay within 64 bits, floats and bools. No operand here is a union."""

from __future__ import annotations

import math
from collections.abc import Callable

from sutra.frontends.python.semantics import errors, values
from sutra.frontends.python.semantics.values import each, family, rules
from sutra.plugin import Context, Value, decimals, operators, vsa
from sutra.plugin.dynamic import numbers
from sutra.plugin.integers import Integer, choose, raw
from sutra.plugin.types import BOOL, INT, NUMBER

_LONG = Integer(64)
_BITWISE = {"and": vsa.BitAndOp, "or": vsa.BitOrOp, "xor": vsa.BitXorOp}
_DOMAIN = "math domain error"


def plain(context: Context, number: Value) -> Value:
    """A bool as 1 or 0."""
    return choose(context, number, context.literal(1), context.literal(0)) if number.type == BOOL else number


def integer(context: Context, value: Value) -> Value:
    """Any value, which must be an int."""

    def convert(one: Value) -> Value:
        if family(one) not in ("int", "bool"):
            errors.wrong_type(context, one, "an int")
        return plain(context, one).typed(INT)

    return each(context, value, convert)


def real(context: Context, value: Value) -> Value:
    """Any value, which must be a number, as a float."""

    def convert(one: Value) -> Value:
        if family(one) not in values.NUMBERS:
            errors.wrong_type(context, one, "a number")
        return context.coerce(plain(context, one), NUMBER)

    return each(context, value, convert)


def binary(context: Context, name: str, a: Value, b: Value) -> Value | None:
    """`name` is that of the special method, such as "add". None if numbers of these kinds do not have it."""
    if name in _BITWISE and a.type == b.type == BOOL:
        return (
            context.compare("ne", a, b) if name == "xor" else (context.both if name == "and" else context.either)(a, b)
        )
    a, b = plain(context, a), plain(context, b)
    if name == "truediv":
        floats = NUMBER in (a.type, b.type)
        _check_divisor(context, b, "float division by zero" if floats else "division by zero")
        return raw(context, vsa.DivOp, real(context, a), real(context, b))
    if name == "pow":
        return _power(context, a, b)
    if NUMBER in (a.type, b.type):
        return _of_floats(context, name, real(context, a), real(context, b))
    return _of_ints(context, name, a, b)


def _check_divisor(context: Context, divisor: Value, message: str) -> None:
    errors.fail_if(context, context.compare("eq", divisor, context.zero(divisor.type)), "ZeroDivisionError", message)


def _of_ints(context: Context, name: str, a: Value, b: Value) -> Value | None:
    match name:
        case "add" | "sub" | "mul":
            return _LONG.trapping(context, name, a, b, rules(context).overflow).typed(INT)
        case "floordiv":
            _check_divisor(context, b, "integer division or modulo by zero")
            context.fail_if(_LONG.division_overflows(context, a, b), rules(context).overflow)
            return raw(context, vsa.FloorDivOp, a, b)
        case "mod":
            _check_divisor(context, b, "integer modulo by zero")
            return raw(context, vsa.ModOp, a, b)
        case "lshift" | "rshift":
            errors.fail_if(context, context.compare("lt", b, 0), "ValueError", "negative shift count")
            if name == "rshift":
                return raw(context, vsa.ShiftRightOp, a, raw(context, vsa.MinOp, b, 63))
            return numbers.shift(context, a, b)
    return raw(context, _BITWISE[name], a, b) if name in _BITWISE else None


def _of_floats(context: Context, name: str, a: Value, b: Value) -> Value | None:
    if name in ("add", "sub", "mul"):
        return raw(context, operators.BY_NAME[name], a, b)
    if name not in ("floordiv", "mod"):
        return None
    _check_divisor(context, b, "float modulo" if name == "mod" else "float floor division by zero")
    rest, is_down = raw(context, vsa.RemOp, a, b), context.compare("lt", b, 0.0)
    is_exact = context.compare("eq", rest, 0.0)
    differs = context.both(context.negate(is_exact), context.compare("ne", context.compare("lt", rest, 0.0), is_down))
    if name == "mod":
        zero = choose(context, is_down, context.literal(-0.0), context.literal(0.0))
        return choose(context, is_exact, zero, choose(context, differs, raw(context, vsa.AddOp, rest, b), rest))
    near = raw(context, vsa.DivOp, raw(context, vsa.SubOp, a, rest), b)
    whole = context.apply(vsa.MathOp, "round", choose(context, differs, raw(context, vsa.SubOp, near, 1.0), near))
    zero = raw(context, vsa.MulOp, raw(context, vsa.DivOp, a, b), 0.0)  # with the quotient's sign
    return choose(context, context.compare("eq", whole, 0.0), zero, whole)


def _power(context: Context, base: Value, exponent: Value) -> Value:
    def of_floats() -> Value:
        x, y = real(context, base), real(context, exponent)
        pole = context.both(context.compare("eq", x, 0.0), context.compare("lt", y, 0.0))
        errors.fail_if(context, pole, "ZeroDivisionError", "0.0 cannot be raised to a negative power")
        if exponent.type == NUMBER:
            is_fraction = context.compare("gt", y, context.apply(vsa.MathOp, "floor", y))
            context.fail_if(
                context.both(context.compare("lt", x, 0.0), is_fraction), "a complex power is not supported"
            )
        result = raw(context, vsa.MulOp, x, x) if y.constant == 2 else raw(context, vsa.PowOp, x, y)
        errors.fault_if(context, _overflows(context, result, x, y), "OverflowError: the power is too large for a float")
        return result

    if NUMBER in (base.type, exponent.type):
        return of_floats()
    return context.branch(
        context.compare("lt", exponent, 0),
        of_floats,
        lambda: _LONG.trapping(context, "pow", base, exponent, rules(context).overflow).typed(INT),
    )


def _is_infinite(context: Context, x: Value) -> Value:
    return context.compare("eq", context.apply(vsa.MathOp, "abs", x), math.inf)


def _overflows(context: Context, result: Value, *operands: Value) -> Value:
    overflows = _is_infinite(context, result)
    for operand in operands:
        overflows = context.both(overflows, context.negate(_is_infinite(context, operand)))
    return overflows


def unary(context: Context, name: str, value: Value) -> Value | None:
    value = plain(context, value)
    if name == "invert":
        return None if value.type == NUMBER else raw(context, vsa.BitXorOp, value, -1)
    if name != "pos" and value.type != NUMBER:
        context.fail_if(context.compare("eq", value, _LONG.low), rules(context).overflow)
    return value if name == "pos" else context.apply(vsa.MathOp, name, value)


def compare(context: Context, predicate: str, a: Value, b: Value) -> Value:
    if a.type == b.type == BOOL and predicate in ("eq", "ne"):
        return context.compare(predicate, a, b)
    a, b = plain(context, a), plain(context, b)
    if any(side.type == INT and side.constant is not None and abs(side.constant) < 2**53 for side in (a, b)):
        joined = NUMBER if NUMBER in (a.type, b.type) else INT
        return context.compare(predicate, context.coerce(a, joined), context.coerce(b, joined))
    return numbers.compare(context, a, b, predicate=predicate)


_OUTSIDE: dict[str, Callable[[Context, Value], Value]] = {
    "sqrt": lambda context, x: context.compare("lt", x, 0.0),
    **dict.fromkeys(("log", "log2", "log10"), lambda context, x: context.compare("le", x, 0.0)),
    **dict.fromkeys(("sin", "cos", "tan"), _is_infinite),
    **dict.fromkeys(
        ("asin", "acos"), lambda context, x: context.compare("gt", context.apply(vsa.MathOp, "abs", x), 1.0)
    ),
}


def function(context: Context, name: Value, value: Value) -> Value:
    """One of `vsa.math`'s, with the errors of Python's `math`."""
    x = real(context, value)
    if name.constant in _OUTSIDE:
        errors.fail_if(context, _OUTSIDE[name.constant](context, x), "ValueError", _DOMAIN)
    result = context.apply(vsa.MathOp, name.constant, x)
    if name.constant in ("exp", "sinh", "cosh"):
        errors.fail_if(context, _overflows(context, result, x), "OverflowError", "math range error")
    return result


def to_integer(context: Context, rounding: Value, value: Value) -> Value:
    """`rounding` is "trunc", "floor", "ceil" or "round"."""

    def convert(one: Value) -> Value:
        if one.type != NUMBER:
            return integer(context, one)
        errors.fail_if(context, context.compare("ne", one, one), "ValueError", "cannot convert float NaN to integer")
        errors.fail_if(context, _is_infinite(context, one), "OverflowError", "cannot convert float infinity to integer")
        context.fail_if(context.compare("ge", context.apply(vsa.MathOp, "abs", one), 2.0**63), rules(context).overflow)
        return context.coerce(context.apply(vsa.MathOp, rounding.constant, one), INT)

    return each(context, value, convert)


def rounded_product(context: Context, size: Value, scale: Value) -> Value:
    """The int nearest to the exact product of two floats that are not negative."""
    too_long = context.compare("ge", raw(context, vsa.MulOp, size, scale), 2.0**52)
    context.fail_if(too_long, "rounding a float to more than 15 digits is not supported")
    return decimals.rounded_product(context, size, scale)
