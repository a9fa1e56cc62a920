"""What the prelude is written over, and the primitives that the translator calls itself."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from sutra.frontends.fsharp import errors, numbers, regexes
from sutra.frontends.fsharp.model import BUILT_IN, describe, is_kind, kind_of
from sutra.plugin import (
    Context,
    Value,
    aggregates,
    decimals,
    float_format,
    lists,
    objects,
    preludes,
    primitives,
    records,
    sorted_table,
    text,
    vectors,
    vsa,
)
from sutra.plugin.integers import choose
from sutra.plugin.types import INT, NEVER, TEXT, UNIT, Closure, Record, Ref, Tuple, Variant
from sutra.plugin.values import items_of

_FAMILIES = {
    "lazy": ("Seq", "Counted"),
    "walked": ("Seq", "Counted", "ResizeArray", "Stack", "Queue", "HashSet", "Dictionary"),
}


def make_list(context: Context, *items: Value) -> Value:
    """Statements among the items are passed over."""
    return lists.make(context, *([item for item in items if item.type != UNIT] or items))


def make_array(context: Context, items: Value) -> Value:
    return objects.new(context, lists.as_list(context, items))


def field(context: Context, value: Value, name: str) -> Value:
    if not isinstance((record := aggregates.plain(context, value)).type, Record) or name not in record.type.fields:
        raise context.unsupported(f"the member '{name}' of {describe(context, value)}")
    return aggregates.field(context, record, name)


def hidden_member(context: Context, value: Value, *arguments: Value, name: str, owners: Mapping[str, str]) -> Value:
    """One that only the prelude uses. Were every owner's in the tree, walks would look recursive and not be inlined."""
    if (function := owners.get(kind_of(context, value))) is not None:
        return context.call(context.function(function, library=True), [value, *arguments])
    if name == "_Items":
        raise context.error(f"expected a collection, got {describe(context, value)}")
    return context.call(field(context, value, name), arguments) if arguments else field(context, value, name)


def union(context: Context, value: Value) -> Value:
    """The host's dict or text is a union only where a type says so."""
    if value.type != NEVER and not isinstance(value.type, Variant):
        what = f"matching {describe(context, value)} against a union's case"
        raise context.unsupported(what, "write the parameter's type")
    return value


def widen_like(context: Context, old: Value, new: Value) -> Value:
    """F# widens an int that is stored where an int64 or a float was."""
    widens = new.type in (INT, numbers.ZERO) and old.type in numbers.WIDE
    return context.coerce(new, old.type) if widens else new


def set_field(context: Context, record: Value, value: Value, name: str) -> Value:
    value = widen_like(context, field(context, record, name), value)
    if not isinstance(record.type, Ref):
        raise context.error(f"the field '{name}' is not mutable")
    return records.set_field(context, record, value, name)


def _checked(context: Context, sequence: Value, index: Value) -> Value:
    if numbers.settled(index).type != INT:
        raise context.unsupported(f"an index of type {index.type}")
    outside = context.either(
        context.compare("lt", index, 0), context.compare("ge", index, primitives.size(context, sequence))
    )
    errors.throw_if(context, outside, "IndexOutOfRange", "Index was outside the bounds of the array.")
    return aggregates.plain(context, sequence)


def _set(context: Context, array: Value, index: Value, item: Value) -> Value:
    items = _checked(context, array, index)
    item = widen_like(context, Value(lists.element_of(lists.as_list(context, items))), item)
    return aggregates.store(context, array, lists.set_unchecked(context, items, index, item))


def _as_list(context: Context, value: Value) -> Value:
    return text.to_chars(context, value) if value.type == TEXT else aggregates.plain(context, value)


def _fixed(context: Context, digits: Value, value: Value) -> Value:
    if digits.constant is None:
        raise context.unsupported("a number of decimal places that is not known at compile time")
    return decimals.fixed(context, value, digits.constant)


def _case_name(context: Context, value: Value) -> Value:
    kind = kind_of(context, value)
    if not isinstance(value.type, Variant) or kind.startswith(BUILT_IN) or any(p.items for p in value.type.payloads):
        raise context.unsupported(f"writing out {describe(context, value)}", "build the text from its parts")
    result = context.literal(value.type.cases[0].name)
    for case in value.type.cases[1:]:
        result = choose(context, aggregates.is_case(context, value, case.name), context.literal(case.name), result)
    return result


def _map_parts(context: Context, function: Value, whole: Value) -> Value:
    return items_of([context.call(function, [part]) for part in whole.parts])


def _is(context: Context, kind: Value, value: Value) -> Value:
    if kind.constant == "integer":
        return context.literal(numbers.settled(value).type in numbers.WIDTHS)
    if kind.constant == "embed":
        found = value.type
        return context.literal(isinstance(found, Closure) and found.in_library and found.function.name == "embed")
    if kind.constant in _FAMILIES:
        return context.literal(kind_of(context, value) in [BUILT_IN + name for name in _FAMILIES[kind.constant]])
    return is_kind(context, numbers.settled(value), BUILT_IN + kind.constant)


def _constant(context: Context, like: Value, value: Value) -> Value:
    """An int as a number of the type of `like`."""
    type_ = numbers.settled(like).type
    if not numbers.has_zero(type_):
        raise context.error(f"expected a number, got {describe(context, like)}")
    return context.coerce(value, type_)


def _missing(context: Context, array: Value) -> Value:
    """What `TryGetValue` gives for a key that is not there: zero, or a null that no correct program reads."""
    element = lists.element_of(aggregates.plain(context, array))
    return Value(element) if element == NEVER else context.zero(element)


def _missing_value(context: Context, table: Value) -> Value:
    """`_missing`, for a map's table."""
    pairs = context.zero(lists.element_of(table.parts[0]))
    return _missing(context, lists.column(context, pairs, 1))


def _key(context: Context, value: Value) -> Value:
    if value.type.cells:
        raise context.unsupported("a key that holds an array or another mutable value")
    return value


def _push(context: Context, array: Value, item: Value) -> Value:
    items = aggregates.plain(context, array)
    return aggregates.store(
        context, array, lists.append(context, items, widen_like(context, Value(lists.element_of(items)), item))
    )


def classify(context: Context, function: Value, *arguments: Value, is_partial: bool) -> Value:
    """Calls an active pattern. It is called for the test and again for what it binds, so it must change nothing."""
    hidden = {*context.pools.type.cells, context.handler and context.handler.cell}
    before = {cell: value for cell, value in context.store.contents.items() if cell not in hidden}
    result = context.call(function, arguments)
    if any(context.store.contents.get(cell, value) != value for cell, value in before.items()):
        raise context.unsupported("an active pattern with a side effect")
    if is_partial and not isinstance(result.type, Variant):
        raise context.unsupported("a partial active pattern that does not give an option")
    return result


def _digits(context: Context, value: Value) -> Value:
    return numbers.width(context, value, "string").digits(context, value)


PRIMITIVES: dict[str, tuple[Callable[..., Value], int]] = {
    **regexes.PRIMITIVES,
    "is": (_is, 2),
    "refuse": (preludes.refuse, 1),
    "giveUp": (preludes.give_up, 1),
    "output": (primitives.skip_output, 1),
    "throw": (errors.throw, 1),
    "makeError": (errors.make, 3),
    "message": (errors.message, 1),
    "convert": (lambda context, name, value: numbers.convert(context, value, name.constant), 2),
    "constant": (_constant, 2),
    "zero": (lambda context, _: context.literal(0, numbers.ZERO), 1),
    "notANumber": (lambda context, _: context.literal(math.nan), 1),
    "math": (numbers.math, 2),
    "angle": (primitives.applying(vsa.Atan2Op), 2),
    "++": (numbers.advance, 2),
    "inRange": (numbers.in_range, 3),
    "rangeList": (numbers.range_list, 3),
    "digits": (_digits, 1),
    "decimals": (_fixed, 2),
    "shortest": (float_format.positional, 1),
    "caseName": (_case_name, 1),
    "ofChar": (text.of_char, 1),
    "implode": (text.of_chars, 1),
    "alloc": (make_array, 1),
    "store": (aggregates.store, 2),
    "push": (_push, 2),
    "asKey": (_key, 1),
    "times": (numbers.checked_product, 2),
    "like": (widen_like, 2),
    "embedEach": (vectors.embed_each, 1),
    "missing": (_missing, 1),
    "size": (primitives.size, 1),
    "asList": (_as_list, 1),
    "at": (lambda context, items, index: lists.get_unchecked(context, aggregates.plain(context, items), index), 2),
    "checkedAt": (lambda context, items, i: lists.get_unchecked(context, _checked(context, items, i), i), 2),
    "setAt": (_set, 3),
    "withItem": (lists.set_unchecked, 3),
    "slice": (lists.slice_of, 3),
    "reverse": (lists.reverse, 1),
    "repeat": (lists.repeat, 2),
    "mapParts": (_map_parts, 2),
    "arity": (lambda context, value: context.literal(len(value.parts) if type(value.type) is Tuple else 1), 1),
    "mapList": (primitives.map_list, 2),
    "filterList": (primitives.filter_list, 2),
    "sortList": (primitives.sort_list, 2),
    "overwrite": (lists.overwrite, 3),
    "tableOfSorted": (sorted_table.of_sorted, 1),
    "tableEntries": (sorted_table.entries, 1),
    "tableSize": (sorted_table.size, 1),
    "tableEnd": (sorted_table.end, 1),
    "tableBefore": (sorted_table.before, 2),
    "tableLocate": (sorted_table.PRIMITIVES["locate"], 2),
    "tableAt": (sorted_table.at, 2),
    "tableInsert": (sorted_table.insert, 3),
    "tableReplace": (sorted_table.replace, 3),
    "tableRemove": (sorted_table.remove, 2),
    "missingValue": (_missing_value, 1),
    "foldList": (primitives.fold_list, 3),
}
WRITERS = (aggregates.store, _set, _push)
"""The primitives that change their first argument."""
