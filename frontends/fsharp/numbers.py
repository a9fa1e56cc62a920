"""Operators and conversions, chosen by the types of their operands."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from xdsl.ir import Operation

from sutra.frontends.fsharp import errors
from sutra.frontends.fsharp.model import INT, INTEGERS, describe
from sutra.plugin import Context, Value, comparison, lists, operators, ranges, vsa
from sutra.plugin.integers import Integer, choose, raw
from sutra.plugin.primitives import may_hold_nan
from sutra.plugin.types import BOOL, CHAR, NEVER, NUMBER, TEXT, Leaf, Type

ZERO = Leaf(vsa.INT, "zero")
"""Where a sum starts, and what `Array.zeroCreate` fills with, before anything has told its type."""
ORDER = Leaf(vsa.INT, "the result of 'compare'")
"""F# leaves all but its sign open, unless numbers were compared."""
WIDTHS: dict[Type, Integer] = {integer.type: integer for integer in INTEGERS.values()}
WIDE = (NUMBER, INTEGERS["int64"].type)
"""F# widens an int where it expects one of these."""
_OVERFLOW = "Arithmetic operation resulted in an overflow."
_FLOAT_OPS: dict[str, type[Operation]] = {**operators.FLOAT_ARITHMETIC, "**": vsa.PowOp}
_BIT_OPS = {"&&&": vsa.BitAndOp, "|||": vsa.BitOrOp, "^^^": vsa.BitXorOp}
_PREDICATES = {"=": "eq", "<>": "ne", **operators.ORDERINGS}


def settled(value: Value) -> Value:
    return value.typed(INT.type) if value.type == ZERO else value


def has_zero(type_: Type) -> bool:
    return type_ in WIDTHS or type_ in (NUMBER, ORDER, BOOL, CHAR)


def truth(context: Context, value: Value) -> Value:
    if value.type not in (BOOL, ZERO, NEVER):
        raise context.error(f"expected bool, got {describe(context, value)}")
    return context.coerce(value, BOOL)


def one_type(context: Context, operand: Value, seen: set[Type]) -> Value:
    """Outside an inline function an operator has one type, so one that meets two was given an int to widen."""
    seen.add(operand.type)
    if INT.type in seen and not seen.isdisjoint(WIDE):
        raise context.unsupported("widening an int to a type that is inferred", "write the type, or convert the int")
    return operand


def width(context: Context, value: Value, operator: str) -> Integer:
    if (integer := WIDTHS.get(settled(value).type)) is None:
        raise context.unsupported(f"'{operator}' on {value.type if value.type == ORDER else describe(context, value)}")
    return integer


def _arithmetic(context: Context, a: Value, b: Value, operator: str) -> Value:
    if a.type == b.type == ZERO and operator in "/%":
        context.fail("dividing two zeros whose type is not written is not supported")
    if ZERO in (a.type, b.type):
        a, b = (context.coerce(side, context.join(a.type, b.type)) for side in (a, b))
    if a.type != b.type:
        what = f"'{operator}' on {a.type} and {b.type}"
        raise context.unsupported(what, "convert one side, or write the parameter's type")
    if a.type == NUMBER and operator in _FLOAT_OPS:
        return context.apply(_FLOAT_OPS[operator], a, b)
    if a.type == TEXT and operator == "+":
        return lists.concat(context, a, b)
    integer = INT if a.type == CHAR and operator == "+" else width(context, a, operator)
    if a.type == CHAR:
        return convert(context, integer.wrapping(context, "add", a, b), "char")
    if operator in operators.NAMES:
        return integer.wrapping(context, operators.NAMES[operator], a, b).typed(a.type)
    if operator in _BIT_OPS:
        return raw(context, _BIT_OPS[operator], a, b).typed(a.type)
    if operator == "**":
        raise context.error("'**' is for floats; use 'pown' on integers")
    errors.throw_if(context, context.compare("eq", b, 0), "DivideByZero", "Attempted to divide by zero.")
    if integer.bits >= 32:
        errors.throw_if(context, integer.division_overflows(context, a, b), "Overflow", _OVERFLOW)
    result = integer.quotient(context, a, b) if operator == "/" else integer.remainder(context, a, b)
    return result if integer.bits >= 32 else integer.wrap(context, result)


def checked_product(context: Context, a: Value, b: Value) -> Value:
    if a.type == NUMBER:
        return context.apply(vsa.MulOp, a, b)
    product, overflows = width(context, a, "pown").overflowing(context, "mul", settled(a), settled(b))
    errors.throw_if(context, overflows, "Overflow", _OVERFLOW)
    return product


def _shift(context: Context, value: Value, count: Value, operator: str) -> Value:
    integer = width(context, value, operator)
    count = raw(context, vsa.BitAndOp, count, integer.bits - 1)
    return (integer.shift_left if operator == "<<<" else integer.shift_right)(context, value, count)


def _negate(context: Context, value: Value) -> Value:
    negated = context.apply(vsa.MathOp, "neg", value) if isinstance(value.type, Leaf) else value
    if value.type in (NUMBER, ORDER, ZERO):
        return negated.typed(value.type)
    return width(context, value, "-").wrap(context, negated)


def _compare(context: Context, a: Value, b: Value, predicate: str) -> Value:
    if ORDER in (a.type, b.type) and not any(side.type != ORDER and side.constant == 0 for side in (a, b)):
        raise context.unsupported("using more than the sign of the result of 'compare'", "compare it with 0")
    return comparison.compare(context, predicate, a, b)


def order(context: Context, a: Value, b: Value) -> Value:
    """`compare`."""
    outcome = comparison.three_way(context, a, b)
    if may_hold_nan(a.type):
        context.fail_if(context.compare("eq", outcome, comparison.UNORDERED), "ordering a NaN is not supported")
    is_exact = a.type == NUMBER or (a.type in WIDTHS and WIDTHS[a.type].bits >= 32)
    return outcome if is_exact else outcome.typed(ORDER)


def convert(context: Context, value: Value, name: str) -> Value:
    """A number or a char as the type `name`."""
    value, character = settled(value), Integer(16, False, "char")
    source = None
    if value.type != NUMBER:
        source = character if value.type == CHAR else width(context, value, name)
    if name == "float":
        return source.to_number(context, value) if source else value
    target = character if name == "char" else INTEGERS[name]
    if source:
        result = target.cast(context, value, source)
    else:  # what lies outside the range differs between versions of .NET
        above = context.compare("gt", value, target.low - 1.0)
        below = context.compare("lt", value, target.high + 1.0)
        context.fail_if(
            context.negate(context.both(above, below)), f"a float outside the range of {name} is not supported"
        )
        result = target.from_number(context, value)
    if name == "char":
        is_surrogate = context.compare("eq", raw(context, vsa.ShiftRightOp, result, 11), 0x1B)
        context.fail_if(is_surrogate, "half of a UTF-16 surrogate pair is not supported")
    return result


def math(context: Context, name: Value, value: Value) -> Value:
    if value.type in (ZERO, INT.type):
        value = context.coerce(value, NUMBER)
    if value.type != NUMBER:
        raise context.unsupported(f"'{name.constant}' of {describe(context, value)}")
    return context.apply(vsa.MathOp, name.constant, value)


def in_range(context: Context, value: Value, step: Value, last: Value) -> Value:
    """Whether a range that has come to `value` goes on."""
    value, last = settled(value), settled(last)
    if value.type != last.type or value.type not in (CHAR, NUMBER, *WIDTHS):
        raise context.unsupported(f"a range from {value.type} to {last.type}")
    rising, falling = (comparison.compare(context, predicate, value, last) for predicate in ("le", "ge"))
    return choose(context, context.compare("gt", step, context.zero(step.type)), rising, falling)


def _exact_sum(context: Context, a: Value, b: Value) -> Value:
    """F# has its own way to make up for rounding along a range of floats, which is not followed here."""
    total = context.apply(vsa.AddOp, a, b)
    for side, other in ((a, b), (b, a)):
        is_rounded = context.compare("ne", context.apply(vsa.SubOp, total, side), other)
        context.fail_if(is_rounded, "a range of floats whose steps round is not supported")
    return total


def advance(context: Context, value: Value, step: Value) -> Value:
    """With no wrapping, so that a range may end at its type's largest value."""
    if (value := settled(value)).type == NUMBER:
        return _exact_sum(context, value, context.coerce(step, NUMBER))
    result = raw(context, vsa.AddOp, value, step).typed(value.type)
    if (integer := WIDTHS.get(value.type, INT)).bits == 64:
        wraps = integer.overflowing(context, "add", value, step.typed(value.type))[1]
        context.fail_if(wraps, f"a range that reaches the end of {value.type} is not supported")
    return result


def range_list(context: Context, first: Value, step: Value, last: Value) -> Value:
    first, last = settled(first), settled(last)
    return ranges.through(context, first, step, last, in_range(context, first, step, last))


OPERATORS: dict[str, tuple[Callable[..., Value], int]] = {
    **{operator: (partial(_arithmetic, operator=operator), 2) for operator in (*_FLOAT_OPS, *_BIT_OPS)},
    **{operator: (partial(_shift, operator=operator), 2) for operator in ("<<<", ">>>")},
    **{operator: (partial(_compare, predicate=predicate), 2) for operator, predicate in _PREDICATES.items()},
    "~-": (_negate, 1),
    "~+": (lambda context, value: value, 1),
    "~~~": (lambda context, value: width(context, value, "~~~").invert(context, value), 1),
    "not": (lambda context, value: context.negate(truth(context, value)), 1),
    "compare": (order, 2),
    "::": (lists.prepend, 2),
    "@": (lists.concat, 2),
}
"""Each primitive that a program can name, and how many operands it takes."""
