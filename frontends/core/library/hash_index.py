"""Hash maps and sets: an index beside a plain list of distinct keys, which finds a key's *slot* in that list.

The index is three lists of ints, whatever the keys are: the first slot in each bucket, the next slot in the same
bucket, and each slot's hash. It either covers every key or is empty. An empty one is always right, since the keys are
then searched one by one, and it stays empty while they are few. Updates take constant time if the old index is dead.
"""

from __future__ import annotations

from collections.abc import Callable

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.loops import repeat_while
from sutra.frontends.core.library.hashing import hash_of
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import INT, NEVER, List, Tuple
from sutra.frontends.core.model.values import Value, tuple_of

TYPE = Tuple((List(INT),) * 3)
"""The type of an index."""
_FEW = 8
_HASH_BITS = 31
_NO_SLOT = -1


def empty(context: Context) -> Value:
    """The index that covers no key."""
    return context.zero(TYPE)


def is_used(context: Context, index: Value) -> Value:
    """A bool: whether the index covers the keys."""
    return context.compare(Predicate.GT, lists.length(context, index.parts[0]), 0)


def find(context: Context, index: Value, keys: Value, key: Value, equal: Callable[[Value, Value], Value]) -> Value:
    """The slot of `key`, or -1. Keys that are `equal` must have the same `hash_of`."""
    (heads, links, _), keys, none = index.parts, lists.as_list(context, keys), context.literal(_NO_SLOT)
    if lists.element_of(keys) == NEVER:
        return none
    is_hashed = is_used(context, index)

    def probe(slot: Value, _: Value) -> list[Value]:
        matches = equal(lists.get_unchecked(context, keys, slot), key)
        link = lists.get_unchecked(context, links, slot)
        following = choose(context, is_hashed, link, raw(context, vsa.SubOp, slot, 1))
        return [choose(context, matches, none, following), choose(context, matches, slot, none)]

    first = context.branch(
        is_hashed,
        lambda: lists.get_unchecked(context, heads, _bucket(context, heads, _hash(context, key))),
        lambda: raw(context, vsa.SubOp, lists.length(context, keys), 1),
    )
    return repeat_while(context, [first, none], lambda slot, _: context.compare(Predicate.GE, slot, 0), probe)[1]


def extended(context: Context, index: Value, keys: Value) -> Value:
    """The index of `keys`, given that of some first part of them."""
    count = lists.length(context, keys)

    def add_hash(hashes: Value) -> Value:
        key = lists.get_unchecked(context, keys, lists.length(context, hashes))
        return lists.append(context, hashes, _hash(context, key))

    def cover() -> Value:
        heads, links, hashes = index.parts
        hashes = context.iterate(hashes, lambda hashes: _lacks(context, hashes, count), add_hash)

        def grown() -> Value:
            twice = lists.concat(context, hashes, hashes)
            buckets = lists.fill(context, lists.concat(context, twice, twice), context.literal(_NO_SLOT))
            return tuple_of([buckets, context.zero(links.type)])

        def link(heads: Value, links: Value) -> list[Value]:
            slot = lists.length(context, links)
            bucket = _bucket(context, heads, lists.get_unchecked(context, hashes, slot))
            links = lists.append(context, links, lists.get_unchecked(context, heads, bucket))
            return [lists.set_unchecked(context, heads, bucket, slot), links]

        is_crowded = _lacks(context, heads, raw(context, vsa.MulOp, count, 2))
        state = context.branch(is_crowded, grown, lambda: tuple_of([heads, links])).parts
        return tuple_of([*repeat_while(context, state, lambda _, links: _lacks(context, links, count), link), hashes])

    is_wanted = context.either(context.compare(Predicate.GT, count, _FEW), is_used(context, index))
    return context.branch(is_wanted, cover, lambda: index)


def without(context: Context, index: Value, slot: Value) -> Value:
    """The index of the keys after `lists.swap_remove` of a slot."""
    slot = slot.typed(INT)

    def work() -> Value:
        heads, links, hashes = index.parts

        def redirect(heads: Value, links: Value, old: Value, new: Value) -> tuple[Value, Value]:
            """Whatever leads to the slot `old` leads to `new`. Of the two writes, one is out of range."""
            bucket, none = _bucket(context, heads, lists.get_unchecked(context, hashes, old)), context.literal(_NO_SLOT)
            previous, _ = repeat_while(
                context,
                [none, lists.get_unchecked(context, heads, bucket)],
                lambda _, here: context.compare(Predicate.NE, here, old),
                lambda _, here: [here, lists.get_unchecked(context, links, here)],
            )
            head = choose(context, context.compare(Predicate.LT, previous, 0), bucket, none)
            return lists.set_unchecked(context, heads, head, new), lists.set_unchecked(context, links, previous, new)

        last = raw(context, vsa.SubOp, lists.length(context, links), 1)
        heads, links = redirect(heads, links, slot, lists.get_unchecked(context, links, slot))
        moved = context.branch(
            context.compare(Predicate.LT, slot, last),
            lambda: tuple_of(redirect(heads, links, last, slot)),
            lambda: tuple_of([heads, links]),
        ).parts
        return tuple_of([moved[0], *(lists.swap_remove(context, column, slot) for column in (moved[1], hashes))])

    return context.branch(is_used(context, index), work, lambda: index)


def _lacks(context: Context, items: Value, count: Value) -> Value:
    return context.compare(Predicate.LT, lists.length(context, items), count)


def _hash(context: Context, key: Value) -> Value:
    """The top bits of the key's hash, which are the well mixed ones."""
    top = raw(context, vsa.ShiftRightOp, hash_of(context, key), 64 - _HASH_BITS)
    return raw(context, vsa.BitAndOp, top, 2**_HASH_BITS - 1)


def _bucket(context: Context, heads: Value, hash_: Value) -> Value:
    """hash · buckets / 2³¹"""
    return raw(context, vsa.ShiftRightOp, raw(context, vsa.MulOp, hash_, lists.length(context, heads)), _HASH_BITS)
