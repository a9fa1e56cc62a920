"""What the prelude is written over, as `core.name(…)`. Here a list of items is a value, and not a Python list."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from sutra.frontends.python.semantics import (
    calls,
    characters,
    comparing,
    errors,
    formatting,
    iteration,
    mappings,
    numbers,
    operators,
    regexes,
    sequences,
    values,
)
from sutra.frontends.python.semantics.values import NO_ITEM, each, family
from sutra.plugin import Context, Value, decimals, float_format, hashing, lists, text, vsa
from sutra.plugin.dynamic import kinds
from sutra.plugin.integers import raw
from sutra.plugin.primitives import Primitive, applying
from sutra.plugin.types import INT, NUMBER
from sutra.plugin.values import NOTHING, items_of


def _string(context: Context, value: Value) -> Value:
    return each(context, value, lambda one: one if family(one) == "text" else errors.wrong_type(context, one, "a str"))


def _ordinal(context: Context, value: Value) -> Value:
    string = _string(context, value)
    if code := values.only_code(context, string):
        return code
    errors.fault_if(context, context.compare("ne", lists.length(context, string), 1), "TypeError: expected a character")
    return lists.get_unchecked(context, string, context.literal(0)).typed(INT)


def _known_float(context: Context, string: Value) -> Value:
    """What a constant such as "inf" stands for, or else None."""
    with suppress(ValueError, TypeError):
        return context.literal(float(string.constant))
    return values.none(context)


def _fault_if(context: Context, condition: Value, message: Value) -> Value:
    errors.fault_if(context, condition, message.constant)
    return values.none(context)


def _refuse_if(context: Context, condition: Value, what: Value) -> Value:
    if condition.constant:
        values.refuse(context, what.constant)
    context.fail_if(condition, f"{what.constant} is not supported")
    return values.none(context)


def _has_method(context: Context, value: Value, name: Value) -> Value:
    return each(context, value, lambda one: context.literal(bool(values.class_of(context, one).find(name.constant))))


def _replaced(context: Context, items: Value, start: Value, stop: Value, part: Value) -> Value:
    """`lists.splice`, in place if the length stays."""
    fits = context.compare("eq", raw(context, vsa.SubOp, stop, start), lists.length(context, part))
    return context.branch(
        fits,
        lambda: lists.overwrite(context, items, start, part),
        lambda: lists.splice(context, items, start, stop, part),
    )


def _hash(context: Context, value: Value) -> Value:
    comparing.require_hashable(context, value)
    return hashing.digest(context, value)


def _print(context: Context) -> Value:
    if not context.compilation.top_level.is_initialiser(context):
        values.refuse(context, "'print'", "a compiled program has no I/O; return the text instead")
    return values.none(context)


PRIMITIVES: dict[str, Primitive] = {
    **regexes.PRIMITIVES,
    "each": lambda context, value, work: each(context, value, lambda one: calls.call(context, work, items_of([one]))),
    "is_a": lambda context, value, kind: kinds.is_a(context, value, kind.constant),
    "class_of": lambda context, value: each(context, value, lambda x: values.class_value(values.class_of(context, x))),
    "is_instance": calls.is_instance,
    "part": lambda context, value, number: value.parts[number.constant],
    "wrap": lambda context, kind, *parts: kinds.wrap(kind.constant, *parts),
    "set_field": lambda context, instance, name, new: calls.set_field(context, instance, new, name.constant),
    "no_item": lambda context: kinds.atom(context, NO_ITEM),
    "as_item": lambda context, value: kinds.without(context, value, f":{NO_ITEM}"),
    "nothing": lambda context: NOTHING,
    "has_method": _has_method,
    "fault_if": _fault_if,
    "refuse_if": _refuse_if,
    "print": _print,
    "hash": _hash,
    "same_item": comparing.same_item,
    "extreme": operators.extreme,
    "abs": partial(operators.unary, name="abs"),
    # Numbers
    "integer": numbers.integer,
    "real": numbers.real,
    "to_integer": numbers.to_integer,
    "math": numbers.function,
    "atan2": applying(vsa.Atan2Op),
    "fmod": applying(vsa.RemOp),
    "wrapping_add": applying(vsa.AddOp),
    "rounded_product": numbers.rounded_product,
    "known_float": _known_float,
    "is_negative": lambda context, x: context.either(
        context.compare("lt", x, 0.0), context.compare("lt", raw(context, vsa.DivOp, 1.0, x.typed(NUMBER)), 0.0)
    ),
    # Texts
    "string": _string,
    "ordinal": _ordinal,
    "code": lambda context, string, index: lists.get_unchecked(context, string, index).typed(INT),
    "character": text.of_char,
    "of_codes": text.of_chars,
    "is_space": characters.is_space,
    "test": characters.test,
    "other_case": characters.other_case,
    "str": formatting.as_text,
    "repr": formatting.representation,
    "format": formatting.format_value,
    "braces": formatting.braces,
    "percent": formatting.percent,
    "shortest": float_format.digits,
    "positional": float_format.positional,
    "fixed": lambda context, x, places: decimals.fixed(context, x, places.constant),
    "significant": lambda context, x, count: decimals.significant(context, x, count.constant),
    # Lists of items
    "items": sequences.unwrapped,
    "listed": lists.make_items,
    "length": sequences.length,
    "at": lists.get_unchecked,
    "append": lists.append,
    "prepend": lists.prepend,
    "concat": lists.concat,
    "slice": lists.slice_of,
    "splice": lists.splice,
    "reverse": lists.reverse,
    "repeated": sequences.repeated,
    "bound": sequences.bound,
    "index": lambda context, items, key, message: sequences.checked_index(context, items, key, message.constant),
    "find": sequences.find,
    "sort": sequences.sort,
    "list": values.new_list,
    "tuple": values.new_tuple,
    "long_tuple": values.growing_tuple,
    "column": lambda context, tuples, position: lists.column(context, tuples, position.constant),
    "replaced": _replaced,
    "replace": values.set_content,
    # Dicts and sets
    "table": lambda context, kind: mappings.empty(context, kind.constant),
    "copy": lambda context, kind, mapping: values.new(context, kind.constant, values.content(context, mapping)),
    "content": values.content,
    "size": mappings.size,
    "slot": mappings.slot,
    "existing_slot": mappings.existing_slot,
    "key_at": mappings.key_at,
    "value_at": mappings.value_at,
    "put": mappings.put,
    "put_at": mappings.put_at,
    "remove_at": mappings.remove_at,
    "clear": mappings.clear,
    "put_in_order": mappings.put_in_order,
    # Iteration
    "begin": iteration.begin,
    "more": iteration.more,
    "item": iteration.item,
    "in_any_order": iteration.in_any_order,
    "enumerated": iteration.enumerated,
    "zipped": iteration.zipped,
    "reversed": iteration.reversed_,
    "collected": iteration.collected,
    "range_length": iteration.range_length,
    "has_known_size": iteration.has_known_size,
}
