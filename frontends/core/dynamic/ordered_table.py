"""A hash table that remembers the order of insertion: keys, their values, and a `hash_index` of the keys.

A deletion moves the last entry into the gap. So that the order of insertion can be had again, it first notes the age
of each entry that has none. Entries past the end of `ages` came after the last deletion, and are in order.
"""

from __future__ import annotations

from collections.abc import Callable

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import kinds, sequences
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import hash_index, sorting
from sutra.frontends.core.library.integers import raw
from sutra.frontends.core.model.types import NEVER, List
from sutra.frontends.core.model.values import Value

TABLE = "table"
"""The kind of a table. Its first two parts are the list of the keys, and that of their values."""


def make(context: Context, keys: Value, items: Value) -> Value:
    """The table of a literal's entries."""
    return kinds.wrap(TABLE, keys, items, hash_index.empty(context), context.zero(List(NEVER)), context.literal(0))


def indexed(context: Context, table: Value) -> Value:
    """The table that `make` gave, with the index that a long one needs."""
    keys, items, index, *history = table.parts
    return kinds.wrap(TABLE, keys, items, hash_index.extended(context, index, keys), *history)


def deletions(table: Value) -> Value:
    """An int that rises with each deletion."""
    return table.parts[4]


def slot_of(context: Context, table: Value, key: Value, equal: Callable[[Value, Value], Value]) -> Value:
    """Where `key` is, or -1."""
    keys, _, index, *_ = table.parts
    return hash_index.find(context, index, keys, key, equal)


def put(context: Context, table: Value, slot: Value, key: Value, item: Value) -> Value:
    """The table with `item` for the key whose slot, or -1, is given."""
    keys, items, index, *history = table.parts

    def added() -> Value:
        more = lists.append(context, keys, key)
        its_index = hash_index.extended(context, index, more)
        return kinds.wrap(TABLE, more, lists.append(context, items, item), its_index, *history)

    def changed() -> Value:
        return kinds.wrap(TABLE, keys, lists.set_unchecked(context, items, slot, item), index, *history)

    return context.branch(context.compare("lt", slot, 0), added, changed)


def remove(context: Context, table: Value, slot: Value) -> Value:
    """The table without the entry in a slot, unless that is -1."""
    keys, items, index, ages, count = table.parts

    def removed() -> Value:
        all_ages = context.iterate(
            ages,
            lambda known: context.compare("lt", lists.length(context, known), lists.length(context, keys)),
            lambda known: lists.append(context, known, raw(context, vsa.AddOp, lists.length(context, known), count)),
        )
        left = [lists.swap_remove(context, column, slot) for column in (keys, items, all_ages)]
        its_index = hash_index.without(context, index, slot)
        return kinds.wrap(TABLE, left[0], left[1], its_index, left[2], raw(context, vsa.AddOp, count, 1))

    return context.branch(context.compare("lt", slot, 0), lambda: table, removed)


def cleared(context: Context, table: Value) -> Value:
    """The table with no entry."""
    keys, items, _, ages, count = table.parts
    keys, items, ages = (context.zero(column.type) for column in (keys, items, ages))
    return kinds.wrap(TABLE, keys, items, hash_index.empty(context), ages, raw(context, vsa.AddOp, count, 1))


def in_order(context: Context, table: Value) -> Value:
    """The table with its entries in the order of insertion."""
    keys, items, _, ages, count = table.parts
    aged = lists.length(context, ages)

    def restored() -> Value:
        rows = sequences.zip_lists(context, ages, sequences.zip_lists(context, keys, items))
        rows = sorting.sort(context, rows, lambda a, b: context.compare("le", a.parts[0], b.parts[0]))

        def whole(position: int, column: Value) -> Value:
            newer = lists.slice_of(context, column, aged, lists.length(context, column))
            return lists.concat(context, lists.column(context, lists.column(context, rows, 1), position), newer)

        all_keys = whole(0, keys)
        index = hash_index.extended(context, hash_index.empty(context), all_keys)
        return kinds.wrap(TABLE, all_keys, whole(1, items), index, context.zero(ages.type), count)

    return context.branch(context.compare("gt", aged, 0), restored, lambda: table)
