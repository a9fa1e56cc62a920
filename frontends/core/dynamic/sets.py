"""Sets, and the hashing of keys that they share with maps. A set is a list of its members, and a `hash_index` of it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import functions, kinds, maps, ordering, sequences
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.library import hash_index, hashing
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import Items, Variant
from sutra.frontends.core.model.values import Value, items_of, leaf, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

SEARCHED_IN_PLACE = 12
"""Up to this many known keys are compared one by one with no loop, so that each keeps its own kind."""


def digest(context: Context, value: Value) -> Value | None:
    """A value hashes the same inside a union as alone, and a map or a set the same in any order."""
    if kinds.known_atoms(value):
        return leaf(value.ssa)
    if isinstance(value.type, Variant):
        result = context.literal(0)
        for holds, one in kinds.alternatives(context, value):
            result = choose(context, holds, hashing.digest(context, one), result)
        return result
    if kinds.family(value) == "seq":
        return hashing.digest(context, value.parts[0])
    if kinds.family(value) not in ("map", "set"):
        return None

    def add(total: Value, item: Value) -> Value:
        spread = hashing.hash_of(context, item)
        high = raw(context, vsa.ShiftRightOp, spread, 32)
        return raw(context, vsa.AddOp, total, raw(context, vsa.BitXorOp, spread, high))

    items = maps.entries(context, value) if kinds.family(value) == "map" else value.parts[0]
    return lists.fold(context, add, context.literal(0), items)


def find(
    context: Context,
    index: Value,
    keys: Value,
    key: Value,
    found: Callable[[Value], Value],
    missing: Callable[[], Value],
) -> Value:
    """`found(slot)` for the one of `keys` that is `key`, or `missing()`."""
    equal = partial(ordering.equal, context)
    if isinstance(keys.type, Items) and len(keys.parts) <= SEARCHED_IN_PLACE:
        return sequences.find(context, keys, lambda other: equal(other, key), lambda slot, _: found(slot), missing)
    slot = hash_index.find(context, hash_index.empty(context) if key.type.cells else index, keys, key, equal)
    return context.branch(context.compare("ge", slot, 0), lambda: found(slot), missing)


def extended(context: Context, index: Value, keys: Value) -> Value:
    """`hash_index.extended`, but for a literal's keys, which are few, and recursive ones, which have no end to hash."""
    if isinstance(keys.type, Items) or keys.type.cells:
        return hash_index.empty(context)
    return hash_index.extended(context, index, keys)


def without(context: Context, index: Value, items: Value, slot: Value) -> list[Value]:
    """The list and its index, less one slot. A list that is too short for an index stays in order."""
    items = lists.as_list(context, items)
    after = raw(context, vsa.AddOp, slot, 1)
    kept = context.branch(
        hash_index.is_used(context, index),
        lambda: lists.swap_remove(context, items, slot),
        lambda: lists.splice(context, items, slot, after, context.zero(items.type)),
    )
    return [kept, hash_index.without(context, index, slot)]


def make(context: Context, members: Value) -> Value:
    """The set of a list with no two items equal."""
    members = sequences.plain(context, members)
    return kinds.wrap("set", members, extended(context, hash_index.empty(context), members))


def has(context: Context, set_: Value, item: Value) -> Value:
    """A bool: whether `item` is a member."""
    members, *indexed = kinds.expect(context, set_, "set").parts
    index = indexed[0] if indexed else hash_index.empty(context)  # a plugin's set may be just a wrapped list
    return find(context, index, members, item, lambda _: context.literal(True), lambda: context.literal(False))


def _added(context: Context, set_: Value, item: Value) -> Value:
    members = lists.append(context, set_.parts[0], item)
    return kinds.wrap("set", members, extended(context, set_.parts[1], members))


def put(context: Context, set_: Value, item: Value) -> Value:
    """The set with `item` as a member."""
    set_ = kinds.expect(context, set_, "set")
    return context.branch(has(context, set_, item), lambda: set_, lambda: _added(context, set_, item))


def delete(context: Context, set_: Value, item: Value) -> Value:
    """The set without `item`, which need not be a member."""
    set_ = kinds.expect(context, set_, "set")
    members, index = set_.parts
    members = lists.as_list(context, members)
    return find(
        context,
        index,
        members,
        item,
        lambda slot: kinds.wrap("set", *without(context, index, members, slot)),
        lambda: set_,
    )


def distinct(context: Context, items: Value, key: Value) -> Value:
    """The first item with each key."""

    def step(state: Value, item: Value) -> Value:
        (seen, kept), its = state.parts, functions.call(context, key, item)
        return context.branch(
            has(context, seen, its),
            lambda: state,
            lambda: tuple_of([_added(context, seen, its), lists.append(context, kept, item)]),
        )

    start = tuple_of([make(context, items_of([])), items_of([])])
    return lists.fold(context, step, start, sequences.walked(context, items)).parts[1]
