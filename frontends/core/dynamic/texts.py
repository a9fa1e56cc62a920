"""Primitives on texts, which are held as code points."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import errors, kinds, numbers, sequences
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.library import decimals, text
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.values import Value, items_of, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_EXACT_DIGITS = 15
"""Two decimals of this many digits are never the same float."""


def plain(context: Context, value: Value) -> Value:
    """`value`, which must be a text."""
    return kinds.expect(context, value, "text")


def concat(context: Context, *parts: Value) -> Value:
    """One or more texts, one after another."""
    result = plain(context, parts[0])
    for part in parts[1:]:
        result = lists.concat(context, result, plain(context, part))
    return result


def size(context: Context, value: Value) -> Value:
    """The number of code points."""
    return lists.length(context, plain(context, value))


def codes(context: Context, value: Value) -> Value:
    """The list of the code points."""
    return text.to_chars(context, plain(context, value))


def graphemes(context: Context, value: Value) -> Value:
    """The code points, where each is a grapheme: below U+0300, but for a carriage return, or in the main CJK block."""

    def check(code: Value) -> None:
        alone = context.both(context.compare("lt", code, 0x300), context.compare("ne", code, ord("\r")))
        ideograph = context.both(context.compare("ge", code, 0x4E00), context.compare("le", code, 0x9FFF))
        joins = context.negate(context.either(alone, ideograph))
        errors.refuse_if(context, joins, "splitting text that may have combining characters into graphemes")

    points = codes(context, value)
    lists.for_each(context, check, points)
    return points


def byte_size(context: Context, value: Value) -> Value:
    """The length in UTF-8."""

    def add(total: Value, code: Value) -> Value:
        for start in (0x80, 0x800, 0x10000):
            total = choose(context, context.compare("ge", code, start), raw(context, vsa.AddOp, total, 1), total)
        return total

    return lists.fold(context, add, size(context, value), codes(context, value))


def of_codes(context: Context, items: Value) -> Value:
    """The text of a list of code points."""
    items = lists.as_list(context, sequences.plain(context, items))
    if lists.element_of(items).leaves != (vsa.INT,) or lists.element_of(items).parts:
        items = lists.map_items(context, lambda item: numbers.integer(context, item), items)
    return text.of_chars(context, items)


def of_atom(context: Context, value: Value) -> Value:
    """The name of an atom, or "true" or "false"."""

    def work(found: Value) -> Value:
        if kinds.family(found) == "bool":
            return choose(context, found, context.literal("true"), context.literal("false"))
        return kinds.each_atom(context, found, context.literal)

    return kinds.accept(context, value, ("atom", "bool"), work)


def of_int(context: Context, value: Value) -> Value:
    """An int in decimal."""
    return text.of_int(context, numbers.integer(context, value))


def fixed(context: Context, value: Value, places: Value) -> Value:
    """The size of a float, with a known number of decimal places."""
    if places.constant is None:
        raise context.unsupported("a number of decimal places that is known only at run time")
    return decimals.fixed(context, kinds.expect(context, value, "float"), places.constant)


def of_float(context: Context, value: Value) -> Value:
    """The shortest decimal that reads back as this float, where every language writes it without an exponent."""
    value = kinds.expect(context, value, "float")
    magnitude, zero = context.apply(vsa.MathOp, "abs", value), context.literal(0)

    def scaled(scale: Value) -> Value:
        return context.apply(vsa.MathOp, "round", raw(context, vsa.MulOp, magnitude, scale))

    def inexact(scale: Value) -> Value:
        short = context.compare("lt", scaled(scale), 10.0**_EXACT_DIGITS)
        return context.both(short, context.compare("ne", raw(context, vsa.DivOp, scaled(scale), scale), magnitude))

    usual = context.both(context.compare("ge", magnitude, 1e-3), context.compare("lt", magnitude, 1e7))
    usual = context.either(usual, context.compare("eq", magnitude, 0.0))
    errors.refuse_if(context, context.negate(usual), "writing out a float below 0.001 or from 10,000,000 up")
    scale = context.iterate(context.literal(10.0), inexact, lambda scale: raw(context, vsa.MulOp, scale, 10.0))
    long = context.compare("ge", scaled(scale), 10.0**_EXACT_DIGITS)
    errors.refuse_if(context, long, f"writing out a float of more than {_EXACT_DIGITS} digits")
    digits, unit = (numbers.to_integer(context, number, rounding="trunc") for number in (scaled(scale), scale))
    padded = text.of_int(context, raw(context, vsa.AddOp, raw(context, vsa.RemOp, digits, unit), unit))
    negative = context.compare("lt", raw(context, vsa.DivOp, 1.0, value), 0.0)
    return concat(
        context,
        lists.slice_of(context, context.literal("-"), zero, choose(context, negative, context.literal(1), zero)),
        text.of_int(context, raw(context, vsa.QuotOp, digits, unit)),
        context.literal("."),
        lists.slice_of(context, padded, context.literal(1), lists.length(context, padded)),
    )


def occurs_at(context: Context, whole: Value, part: Value, index: Value) -> Value:
    """A bool: whether `part` stands in `whole` from `index` on."""
    end = raw(context, vsa.AddOp, index, size(context, part))
    return context.compare("eq", lists.slice_of(context, plain(context, whole), index, end), plain(context, part))


def find(context: Context, whole: Value, part: Value) -> Value:
    """The first index at which `part` occurs, or -1."""
    end = raw(context, vsa.AddOp, size(context, whole), 1)
    index = sequences.search(context, end, lambda index: occurs_at(context, whole, part, index))
    return choose(context, context.compare("lt", index, end), index, context.literal(-1))


def split(context: Context, whole: Value, separator: Value) -> Value:
    """The texts between the occurrences of a separator, empty ones too."""
    whole, width = plain(context, whole), size(context, separator)
    errors.refuse_if(context, context.compare("eq", width, 0), "splitting at an empty separator")

    def step(state: Value) -> Value:
        start, index, done = state.parts
        after = raw(context, vsa.AddOp, index, width)
        return context.branch(
            occurs_at(context, whole, separator, index),
            lambda: tuple_of([after, after, lists.append(context, done, lists.slice_of(context, whole, start, index))]),
            lambda: tuple_of([start, raw(context, vsa.AddOp, index, 1), done]),
        )

    end, state = size(context, whole), tuple_of([context.literal(0), context.literal(0), items_of([])])
    start, _, done = context.iterate(state, lambda state: context.compare("lt", state.parts[1], end), step).parts
    return lists.append(context, done, lists.slice_of(context, whole, start, end))


def join(context: Context, items: Value, separator: Value) -> Value:
    """A list of texts as one, with `separator` between them."""
    items = sequences.walked(context, items)
    joined = lists.fold(context, lambda done, item: concat(context, done, separator, item), context.literal(""), items)
    return lists.slice_of(context, joined, size(context, separator), size(context, joined))


def change_case(context: Context, value: Value, *, upper: bool) -> Value:
    """A text in upper or lower case. One that is not ASCII is a run-time error."""
    first, last, shift = (ord("a"), ord("z"), -32) if upper else (ord("A"), ord("Z"), 32)

    def change(code: Value) -> Value:
        errors.refuse_if(context, context.compare("gt", code, 127), "changing the case of text that is not ASCII")
        letter = context.both(context.compare("ge", code, first), context.compare("le", code, last))
        return choose(context, letter, raw(context, vsa.AddOp, code, shift), code)

    return text.of_chars(context, lists.map_items(context, change, codes(context, value)))


def to_int(context: Context, value: Value) -> Value:
    """An optional sign, then decimal digits."""
    value, zero, message = plain(context, value), context.literal(0), "the text is not an integer"
    minus, plus = (occurs_at(context, value, context.literal(sign), zero) for sign in "-+")
    start = choose(context, context.either(minus, plus), context.literal(1), zero)
    digits = lists.slice_of(context, value, start, size(context, value))
    errors.fail_if(context, context.compare("eq", size(context, digits), 0), message)
    sign = choose(context, minus, context.literal(-1), context.literal(1))

    def step(total: Value, code: Value) -> Value:
        digit = raw(context, vsa.SubOp, code, ord("0"))
        outside = context.either(context.compare("lt", digit, 0), context.compare("gt", digit, 9))
        errors.fail_if(context, outside, message)
        tens = numbers.arithmetic(context, total, context.literal(10), operation="mul")
        return numbers.arithmetic(context, tens, raw(context, vsa.MulOp, digit, sign), operation="add")

    return lists.fold(context, step, zero, digits)
