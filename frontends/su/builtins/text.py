"""The `String` class, and the holes of an interpolated string."""

from __future__ import annotations

import sys

from sutra.frontends.su.builtins.registry import builtin, in_library, register
from sutra.frontends.su.builtins.vectors import known_texts
from sutra.frontends.su.semantics import conversions, views
from sutra.frontends.su.semantics.types import Declared, describe, is_scalar, is_text, is_whole
from sutra.plugin import Context, MathFunction, Predicate, Value, layout, lists, vsa
from sutra.plugin.loading import list_of_texts
from sutra.plugin.types import CHAR, INT, NUMBER

register("String.make_string", views.as_text, 1, 1)
register("_slice", lists.slice_of, 3, 3)
in_library("String.string_concat", 2)
in_library("String.is_number_truth", 1)


def hole(context: Context, value: Value, declared_int: bool) -> Value:
    value = views.plain(context, value)
    if is_text(value.type):
        return views.as_text(context, value)
    if value.type not in (INT, NUMBER):
        raise context.error(f"a hole must hold text or a number, not {describe(value.type)}")
    return int_to_string(context, value) if declared_int else conversions.format_number(context, value)


@builtin("String.string_length")
def string_length(context: Context, text: Value) -> Value:
    return lists.length(context, views.as_text(context, text))


@builtin("String.string_char_at")
def string_char_at(context: Context, text: Value, index: Value) -> Value:
    return conversions.code_point(context, views.as_text(context, text), views.as_int(context, index, "the index"))


@builtin("String.int_to_string")
def int_to_string(context: Context, value: Value) -> Value:
    if not is_whole((value := views.plain(context, value)).type):
        rounded = context.apply(vsa.MathOp, MathFunction.ROUND, views.as_number(context, value))
        value = conversions.cast(context, rounded, Declared("int"))
    return context.apply(vsa.DigitsOp, value)


@builtin("Numbers.make_char")
def make_char(context: Context, value: Value) -> Value:
    code = views.as_int(context, value, "the code point")
    outside = context.either(
        context.compare(Predicate.LT, code, 0), context.compare(Predicate.GT, code, sys.maxunicode)
    )
    context.fail_if(outside, "no character has this code point")
    return code.typed(CHAR)


@builtin("String.is_string String.is_string_truth")
def is_string(context: Context, value: Value) -> Value:
    value = views.plain(context, value)
    if is_text(value.type) or is_scalar(value.type):
        return context.literal(is_text(value.type))
    flag = views.axis(context, value, layout.TEXT_FLAG)
    return views.as_truth(context, context.apply(vsa.SubOp, context.apply(vsa.AddOp, flag, flag), context.literal(1.0)))


@builtin("replace_text")
def replace_text(context: Context, value: Value, old: Value, new: Value) -> Value:
    what = "every text given to 'replace_text'"
    before, after = (views.known(context, text, str, what) for text in (old, new))
    if not before:
        raise context.error("the text to replace is empty")
    if (texts := known_texts(context, value, what)) is None:
        return context.literal(views.known(context, value, str, what).replace(before, after))
    return list_of_texts(context, [text.replace(before, after) for text in texts])


@builtin("_fail")
def fail(context: Context, message: Value) -> Value:
    context.fail(message.constant)
