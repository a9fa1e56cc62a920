"""Primitives on scalars, with the panics of a debug build. A value's `Leaf.name` says what type it has."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from xdsl.ir import Operation

from sutra.frontends.rust.types import INTEGERS, OFFSET
from sutra.plugin import Context, Value, decimals, vsa
from sutra.plugin.integers import Integer, choose, raw
from sutra.plugin.types import BOOL, CHAR, NUMBER, Leaf, Variant, is_leaf
from sutra.plugin.values import leaf, tuple_of

SINGLE = Leaf(vsa.NUMBER, "f32")
FLOATS = {"f32": SINGLE, "f64": NUMBER}

_VERBS = {"add": "add", "sub": "subtract", "mul": "multiply", "pow": "multiply"}
_ON_FLOATS: dict[str, type[Operation]] = {"add": vsa.AddOp, "sub": vsa.SubOp, "mul": vsa.MulOp, "div": vsa.DivOp}
_ON_FLOATS |= {"rem": vsa.RemOp, "powf": vsa.PowOp, "atan2": vsa.Atan2Op}
_ON_BITS: dict[str, type[Operation]] = {"bitand": vsa.BitAndOp, "bitor": vsa.BitOrOp, "bitxor": vsa.BitXorOp}
_CODE_POINT = Integer(21, False)


def integer_of(value: Value) -> Integer:
    assert isinstance(value.type, Leaf)
    return _CODE_POINT if value.type == CHAR else INTEGERS[value.type.name]


def _like(context: Context, result: Value, operand: Value) -> Value:
    """A double, rounded to the precision of `operand`."""
    return context.apply(vsa.MathOp, "single", result).typed(SINGLE) if operand.type == SINGLE else result


def binary(operation: str, context: Context, a: Value, b: Value) -> Value:
    if is_leaf(a.type, vsa.NUMBER) and operation in _ON_FLOATS:
        return _like(context, context.apply(_ON_FLOATS[operation], a, b), a)
    if a.type == BOOL and operation in _ON_BITS:
        if operation == "bitxor":
            return context.compare("ne", a, b)
        return context.both(a, b) if operation == "bitand" else context.either(a, b)
    if a.type == CHAR or not (is_leaf(a.type, vsa.INT) and is_leaf(b.type, vsa.INT)):
        raise context.error(f"there is no operator '{operation}' for {a.type}")
    integer = integer_of(a)
    if operation in _ON_BITS:
        return context.apply(_ON_BITS[operation], a, b).typed(a.type)
    if operation in ("shl", "shr"):
        direction = "left" if operation == "shl" else "right"
        outside = Integer(integer.bits.bit_length() - 1, False).excludes(context, b, integer_of(b))
        context.fail_if(outside, f"attempt to shift {direction} with overflow")
        return (integer.shift_left if operation == "shl" else integer.shift_right)(context, a, b)
    if operation in ("div", "rem"):
        verb = "divide" if operation == "div" else "calculate the remainder"
        by_zero = "by zero" if operation == "div" else "with a divisor of zero"
        context.fail_if(context.compare("eq", b, 0), f"attempt to {verb} {by_zero}")
        context.fail_if(integer.division_overflows(context, a, b), f"attempt to {verb} with overflow")
        return (integer.quotient if operation == "div" else integer.remainder)(context, a, b)
    if integer.name == OFFSET:
        return integer.wrapping(context, operation, a, b)
    return integer.trapping(context, operation, a, b, f"attempt to {_VERBS[operation]} with overflow")


def compare(predicate: str, context: Context, a: Value, b: Value) -> Value:
    return (
        integer_of(a).compare(context, predicate, a, b)
        if is_leaf(a.type, vsa.INT)
        else context.compare(predicate, a, b)
    )


def negate(context: Context, value: Value) -> Value:
    if is_leaf(value.type, vsa.INT) and not integer_of(value).signed:
        raise context.error(f"a value of {value.type} cannot be negated")
    return _signed("neg", context, value)


def _signed(function: str, context: Context, value: Value) -> Value:
    if value.type == BOOL:
        raise context.error("a bool cannot be negated with '-'")
    if is_leaf(value.type, vsa.INT):
        context.fail_if(context.compare("eq", value, integer_of(value).low), "attempt to negate with overflow")
    return context.apply(vsa.MathOp, function, value).typed(value.type)


def invert(context: Context, value: Value) -> Value:
    if is_leaf(value.type, vsa.NUMBER):
        raise context.error("there is no operator '!' for a float")
    return context.negate(value) if value.type == BOOL else integer_of(value).invert(context, value)


def cast(context: Context, value: Value, target: str) -> Value:
    if isinstance(value.type, Variant):
        value = leaf(value.leaves[0], "i64")
    if target == "bool":
        if value.type != BOOL:
            raise context.error(f"{value.type} cannot be cast to bool")
        return value
    if value.type == BOOL:
        value = choose(context, value, *(INTEGERS["u8"].literal(context, bit) for bit in (1, 0)))
    if is_leaf(value.type, vsa.NUMBER):
        if target in FLOATS:
            return _like(context, value.typed(NUMBER), Value(FLOATS[target]))
        return INTEGERS.get(target, _CODE_POINT).from_number(context, value)
    source = integer_of(value)
    if target in FLOATS:
        return (source.to_single if target == "f32" else source.to_number)(context, value).typed(FLOATS[target])
    return value.typed(CHAR) if target == "char" else INTEGERS[target].cast(context, value, source)


def _math(function: str, context: Context, value: Value) -> Value:
    return _like(context, context.apply(vsa.MathOp, function, value), value)


def _integer_power(context: Context, base: Value, exponent: Value) -> Value:
    """`powi`, which multiplies by squaring."""

    def step(state: Value) -> Value:
        result, square, rest = state.parts
        is_odd = context.compare("ne", raw(context, vsa.BitAndOp, rest, 1), 0)
        product = square if result.constant == 1 else binary("mul", context, result, square)
        rest = raw(context, vsa.ShiftRightOp, rest, 1)
        return tuple_of([choose(context, is_odd, product, result), binary("mul", context, square, square), rest])

    one = context.literal(1.0, base.type)
    state = tuple_of([one, base, context.apply(vsa.MathOp, "abs", exponent)])
    if exponent.constant is None:
        state = context.iterate(state, lambda state: context.compare("gt", state.parts[2], 0), step)
    else:
        for _ in range(abs(exponent.constant).bit_length()):
            state = step(state)
    result = state.parts[0]
    return context.branch(
        context.compare("lt", exponent, 0), lambda: binary("div", context, one, result), lambda: result
    )


def _successor(context: Context, value: Value, by: Value) -> Value:
    """The value after or before one that is not the last. Chars skip the surrogates."""
    result = context.apply(vsa.AddOp, value, by).typed(value.type)
    if value.type != CHAR:
        return result
    edge, other = (0xD7FF, 0xE000) if by.constant > 0 else (0xE000, 0xD7FF)
    return choose(context, context.compare("eq", value, edge), context.literal(other, CHAR), result)


def _fixed(context: Context, value: Value, places: Value) -> Value:
    if places.constant is None:
        raise context.unsupported("a precision that is not known at compile time")
    return decimals.fixed(context, value.typed(NUMBER), places.constant)


def _width(context: Context, like: Value) -> Value:
    if like.type in (SINGLE, NUMBER):
        return context.literal(32 if like.type == SINGLE else 64)
    return context.literal(integer_of(like).bits)


def _arithmetic(family: str, operation: str, context: Context, a: Value, b: Value) -> Value:
    result: Value | tuple[Value, Value] = getattr(integer_of(a), family)(context, operation, a, b)
    return tuple_of(result) if isinstance(result, tuple) else result


_FUNCTIONS = ("floor", "ceil", "trunc", "sqrt", "exp", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan")
PRIMITIVES: dict[str, Callable[..., Value]] = {
    **{name: partial(_math, name) for name in (*_FUNCTIONS, "sinh", "cosh", "tanh")},
    **{name: partial(binary, name) for name in ("pow", "powf", "atan2")},
    **{
        f"{family}_{operation}": partial(_arithmetic, family, operation)
        for family in ("wrapping", "saturating", "overflowing", "checked")
        for operation in _VERBS
    },
    "ln": partial(_math, "log"),
    "round_ties_even": partial(_math, "round"),
    "abs": partial(_signed, "abs"),
    "powi": _integer_power,
    "successor": _successor,
    "fixed": _fixed,
    "digits": lambda context, value: integer_of(value).digits(context, value),
    "count_ones": lambda context, value: integer_of(value).count_ones(context, value),
    "shift_in_zeros": lambda context, value, count: integer_of(value).shift_right_logical(context, value, count),
    "is_outside": lambda context, value, like: integer_of(like).excludes(context, value, integer_of(value)),
    "width": _width,
    "least": lambda context, like: integer_of(like).literal(context, integer_of(like).low),
    "greatest": lambda context, like: integer_of(like).literal(context, integer_of(like).high),
}
