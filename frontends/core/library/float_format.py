"""The shortest decimal that reads back as a given float, as JavaScript and Java print it, with no loop.

The sign, infinities and NaN are left to the language. Outside the range that is exact, a row fails.
"""

from __future__ import annotations

from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import decimals, text
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import NUMBER, List
from sutra.frontends.core.model.values import Value, tuple_of

_LOWEST = -6
_POWERS = tuple(float(f"1e{k}") for k in range(_LOWEST, 23))
_OUTSIDE = "writing out a float below 1e-6 or above 2^53 is not supported"


def scaled(context: Context, value: Value) -> Value:
    """The ints (n, e) such that the decimal is n · 10^(e - 16), where n has 17 digits. 0 gives (0, 0)."""
    size = context.apply(vsa.MathOp, MathFunction.ABS, value)
    is_zero = context.compare(Predicate.EQ, size, 0.0)
    size = choose(context, is_zero, context.literal(1.0), size)
    context.fail_if(
        context.either(context.compare(Predicate.LT, size, 1e-6), context.compare(Predicate.GT, size, 2.0**53)),
        _OUTSIDE,
    )
    powers = context.literal(_POWERS, List(NUMBER))

    def power(exponent: Value) -> Value:
        return lists.get_unchecked(context, powers, raw(context, vsa.SubOp, exponent, _LOWEST))

    def rounded(number: Value) -> Value:
        return context.apply(vsa.MathOp, MathFunction.ROUND, number)

    def converted(number: Value) -> Value:
        return context.apply(vsa.ConvertOp, number, result=vsa.INT)

    exponent = converted(rounded(context.apply(vsa.MathOp, MathFunction.LOG10, size)))
    too_high = context.compare(Predicate.LT, size, power(exponent))
    exponent = choose(context, too_high, raw(context, vsa.SubOp, exponent, 1), exponent)
    scale = power(raw(context, vsa.SubOp, 16, exponent))
    product, error = decimals.exact_product(context, size, scale)
    whole = converted(product)
    successor = raw(context, vsa.AddOp, size, raw(context, vsa.MulOp, size, 2.0**-53 + 2.0**-105))
    reach = raw(context, vsa.MulOp, raw(context, vsa.MulOp, raw(context, vsa.SubOp, successor, size), 0.5), scale)
    best = raw(context, vsa.AddOp, whole, converted(rounded(error)))
    for unit in (10, 100):  # 16 digits, then 15: anything shorter is 15 digits that end in zeros
        rest = raw(context, vsa.RemOp, whole, 2 * unit)
        exact = raw(context, vsa.AddOp, context.apply(vsa.ConvertOp, rest, result=vsa.NUMBER), error)
        near = raw(context, vsa.MulOp, rounded(raw(context, vsa.DivOp, exact, float(unit))), float(unit))
        fits = context.compare(
            Predicate.LT, context.apply(vsa.MathOp, MathFunction.ABS, raw(context, vsa.SubOp, near, exact)), reach
        )
        best = choose(
            context, fits, raw(context, vsa.AddOp, raw(context, vsa.SubOp, whole, rest), converted(near)), best
        )
    return tuple_of([choose(context, is_zero, context.literal(0), best), exponent])


def digits(context: Context, value: Value) -> Value:
    """(digits, e): the text of the digits, with no zeros at its end, and the power of ten of the first."""
    number, exponent = scaled(context, value).parts
    for count in (16, 8, 4, 2, 1):
        ends_in_zeros = context.compare(Predicate.EQ, raw(context, vsa.RemOp, number, 10**count), 0)
        number = choose(context, ends_in_zeros, raw(context, vsa.QuotOp, number, 10**count), number)
    return tuple_of([text.of_int(context, number), exponent])


def positional(context: Context, value: Value) -> Value:
    """|value| with no exponent, and no point if it is whole: "12.5", "0.001", "300"."""
    shown, exponent = digits(context, value).parts
    zero, zeros = context.literal(0), context.literal("0" * 16)
    before = lists.slice_of(context, zeros, zero, raw(context, vsa.SubOp, 0, exponent))
    shown = lists.concat(context, before, shown)
    point, size = raw(context, vsa.AddOp, raw(context, vsa.MaxOp, exponent, 0), 1), lists.length(context, shown)
    whole = lists.slice_of(context, lists.concat(context, shown, zeros), zero, point)
    dot = lists.slice_of(context, context.literal("."), zero, raw(context, vsa.SubOp, size, point))
    return lists.concat(context, lists.concat(context, whole, dot), lists.slice_of(context, shown, point, size))
