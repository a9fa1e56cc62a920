"""The decimal digits of a finite float, correctly rounded as C's `printf` rounds them, with no loop.

The sign, infinities and NaN are left to the language. Outside the range that is exact, a row fails.
"""

from __future__ import annotations

from xdsl.ir import Operation

from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import text
from sutra.frontends.core.model.types import INT, NUMBER, List
from sutra.frontends.core.model.values import Value, tuple_of

PLACES = 15
"""The most digits that `fixed` writes after the point."""
SIGNIFICANT = 13
"""The most digits that `significant` gives."""
_EXACT_POWERS = 22
"""10^22 is the last power of ten that a float holds exactly."""
_TOO_LARGE = "writing out a float of 2^63 or more is not supported"


def fixed(context: Context, value: Value, places: int) -> Value:
    """|value| as text, with `places` digits after the point."""
    if places > PLACES:
        raise context.unsupported(f"writing out a float with more than {PLACES} decimal places")
    size = _magnitude(context, value)
    if places == 0:
        return text.of_int(context, _int(context, context.apply(vsa.MathOp, MathFunction.ROUND, size)))
    whole = context.apply(vsa.MathOp, MathFunction.FLOOR, size)
    part = rounded_product(context, _op(context, vsa.SubOp, size, whole), context.literal(10.0**places))
    before = _op(context, vsa.AddOp, _int(context, whole), _op(context, vsa.QuotOp, part, 10**places))
    padded = text.of_int(context, _op(context, vsa.AddOp, part, 10**places))
    after = lists.slice_of(context, padded, context.literal(1), context.literal(places + 1))
    return lists.concat(context, lists.concat(context, text.of_int(context, before), context.literal(".")), after)


def significant(context: Context, value: Value, count: int) -> Value:
    """The ints (n, e) such that |value| rounds to n · 10^(e - count + 1), where n has `count` digits or is 0."""
    if count > SIGNIFICANT:
        raise context.unsupported(f"writing out a float with more than {SIGNIFICANT} significant digits")
    size = _magnitude(context, value)
    nonzero = _choose(context, context.compare(Predicate.EQ, size, 0.0), context.literal(1.0), size)
    exponent = _int(
        context, context.apply(vsa.MathOp, MathFunction.FLOOR, context.apply(vsa.MathOp, MathFunction.LOG10, nonzero))
    )
    shift = _op(context, vsa.SubOp, context.literal(count - 1), exponent)
    smallest = f"1e{count - 1 - _EXACT_POWERS}"
    context.fail_if(
        context.compare(Predicate.GT, shift, _EXACT_POWERS), f"writing out a float below {smallest} is not supported"
    )
    powers = context.literal(tuple(float(10**k) for k in range(_EXACT_POWERS + 1)), List(NUMBER))
    power = lists.get_unchecked(context, powers, context.apply(vsa.MathOp, MathFunction.ABS, shift))
    small, large = rounded_product(context, size, power), _rounded_quotient(context, size, _int(context, power))
    digits = _choose(context, context.compare(Predicate.GE, shift, 0), small, large)
    carried = context.compare(Predicate.GE, digits, 10**count)
    return tuple_of(
        [
            _choose(context, carried, context.literal(10 ** (count - 1)), digits),
            _choose(context, carried, _op(context, vsa.AddOp, exponent, 1), exponent),
        ]
    )


def _op(context: Context, kind: type[Operation], a: Value, b: Value | float) -> Value:
    return context.apply(kind, a, b if isinstance(b, Value) else context.literal(b))


def _choose(context: Context, condition: Value, a: Value, b: Value) -> Value:
    return context.apply(vsa.ChooseOp, condition, a, b)


def _int(context: Context, value: Value) -> Value:
    return context.apply(vsa.ConvertOp, value, result=INT.ir)


def _magnitude(context: Context, value: Value) -> Value:
    size = context.apply(vsa.MathOp, MathFunction.ABS, value)
    context.fail_if(context.compare(Predicate.GE, size, 2.0**63), _TOO_LARGE)
    return size


def _halves(context: Context, x: Value) -> tuple[Value, Value]:
    """Veltkamp's split: two floats of 26 bits that add up to x."""
    scaled = _op(context, vsa.MulOp, x, 2.0**27 + 1)
    high = _op(context, vsa.SubOp, scaled, _op(context, vsa.SubOp, scaled, x))
    return high, _op(context, vsa.SubOp, x, high)


def exact_product(context: Context, a: Value, b: Value) -> tuple[Value, Value]:
    """Dekker's product: the rounded a·b, and what it lacks."""
    product = _op(context, vsa.MulOp, a, b)
    error, halves = context.apply(vsa.MathOp, MathFunction.NEG, product), _halves(context, b)
    for x in _halves(context, a):
        for y in halves:
            error = _op(context, vsa.AddOp, error, _op(context, vsa.MulOp, x, y))
    return product, error


def rounded_product(context: Context, a: Value, b: Value) -> Value:
    """The int nearest to the exact a·b, which is below 2^52. Dekker's error term settles what looks like a tie."""
    product, error = exact_product(context, a, b)
    below = context.apply(vsa.MathOp, MathFunction.FLOOR, product)
    return _nearest(context, _int(context, below), _op(context, vsa.SubOp, product, below), context.literal(0.5), error)


def _rounded_quotient(context: Context, a: Value, divisor: Value) -> Value:
    whole = _int(context, floor := context.apply(vsa.MathOp, MathFunction.FLOOR, a))
    below, rest = _op(context, vsa.QuotOp, whole, divisor), _op(context, vsa.RemOp, whole, divisor)
    return _nearest(context, below, rest, _op(context, vsa.QuotOp, divisor, 2), _op(context, vsa.SubOp, a, floor))


def _nearest(context: Context, below: Value, rest: Value, half: Value, error: Value) -> Value:
    """`below` or the next int, as `rest + error` is under or over `half`; the even one on a tie."""
    odd = context.compare(Predicate.EQ, _op(context, vsa.BitAndOp, below, 1), 1)
    tipped = context.either(
        context.compare(Predicate.GT, error, 0.0), context.both(context.compare(Predicate.EQ, error, 0.0), odd)
    )
    up = context.either(
        context.compare(Predicate.GT, rest, half), context.both(context.compare(Predicate.EQ, rest, half), tipped)
    )
    return _choose(context, up, _op(context, vsa.AddOp, below, 1), below)
