"""Dicts and sets. Each holds an `ordered_table`, and a set's values are all 0."""

from __future__ import annotations

from functools import partial

from sutra.frontends.python.semantics import comparing, errors, values
from sutra.frontends.python.semantics.values import content, set_content
from sutra.plugin import Context, Value, lists
from sutra.plugin.dynamic import ordered_table
from sutra.plugin.types import INT, TEXT
from sutra.plugin.values import items_of


def empty(context: Context, kind: str) -> Value:
    return values.new(context, kind, ordered_table.make(context, lists.make(context), lists.make(context)))


def of_entries(context: Context, *keys_and_values: Value, kind: str) -> Value:
    """A display. Keys that are distinct constants need no search."""
    keys, items = keys_and_values[::2], keys_and_values[1::2]
    known = {key.constant for key in keys if key.type in (INT, TEXT)} - {None}
    if len(known) == len(keys):
        return of_columns(context, items_of(keys), items_of(items), kind)
    made = empty(context, kind)
    for key, item in zip(keys, items, strict=True):
        put(context, made, key, item)
    return made


def of_columns(context: Context, keys: Value, items: Value, kind: str = values.DICT) -> Value:
    """From a core list of keys that are distinct and one of their values."""
    table = ordered_table.make(context, lists.as_list(context, keys), lists.as_list(context, items))
    return values.new(context, kind, ordered_table.indexed(context, table))


def size(context: Context, mapping: Value) -> Value:
    return lists.length(context, content(context, mapping).parts[0])


def slot(context: Context, mapping: Value, key: Value) -> Value:
    """Where `key` is, or -1."""
    comparing.require_hashable(context, key)
    return ordered_table.slot_of(context, content(context, mapping), key, partial(comparing.same_item, context))


def key_at(context: Context, mapping: Value, place: Value) -> Value:
    return lists.get_unchecked(context, content(context, mapping).parts[0], place)


def value_at(context: Context, mapping: Value, place: Value) -> Value:
    return lists.get_unchecked(context, content(context, mapping).parts[1], place)


def existing_slot(context: Context, mapping: Value, key: Value) -> Value:
    place = slot(context, mapping, key) if size(context, mapping).constant != 0 else context.literal(-1)
    message = "no such key" if key.type not in (INT, TEXT) or key.constant is None else repr(key.constant)
    errors.fail_if(context, context.compare("lt", place, 0), "KeyError", message, key)
    return place


def put_at(context: Context, mapping: Value, place: Value, key: Value, item: Value) -> Value:
    """`place` is the key's `slot`."""
    return set_content(context, mapping, ordered_table.put(context, content(context, mapping), place, key, item))


def put(context: Context, mapping: Value, key: Value, item: Value) -> Value:
    return put_at(context, mapping, slot(context, mapping, key), key, item)


def remove_at(context: Context, mapping: Value, place: Value) -> Value:
    return set_content(context, mapping, ordered_table.remove(context, content(context, mapping), place))


def clear(context: Context, mapping: Value) -> Value:
    return set_content(context, mapping, ordered_table.cleared(context, content(context, mapping)))


def put_in_order(context: Context, mapping: Value) -> Value:
    """Let the slots be in the order of insertion again, which a deletion gives up."""
    table = content(context, mapping)
    if (ordered := ordered_table.in_order(context, table)) != table:
        set_content(context, mapping, ordered)
    return values.none(context)
