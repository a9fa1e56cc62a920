"""Ordered maps and sets: the entries in order, cut into chunks.

A look-up is two bisections. An update rewrites one chunk, and now and then the list of chunks, which together move
about the cube root of n entries. A table whose old version is kept shares its other chunks with the new one.

No chunk is empty. A *place* is one int, chunk · 2³² + offset, so places compare as their entries do. The first is 0.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import aggregates, lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.loops import repeat_while
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import NEVER, List, Tuple
from sutra.frontends.core.model.values import Value, tuple_of

_OFFSET_BITS = 32
_CHUNK = 64
"""A chunk of this many entries is never split."""
_SPLIT_COST = 32
"""A longer one is split once its length squared passes this times the number of chunks, which a split moves."""


@dataclass(frozen=True)
class SortedTable(Tuple):
    """The list of chunks, and the number of entries."""

    def __str__(self) -> str:
        return "a map or a set"


def _table(chunks: Value, count: Value) -> Value:
    return tuple_of([chunks, count], SortedTable)


def of_sorted(context: Context, items: Value) -> Value:
    """The table of a list that is in order, with no key twice."""
    items = lists.as_list(context, items)
    count = lists.length(context, items)

    if count.constant is not None and count.constant <= _CHUNK:
        return _table(lists.make(context, items) if count.constant else context.zero(List(items.type)), count)

    def cut(chunks: Value, start: Value) -> list[Value]:
        stop = raw(context, vsa.AddOp, start, _CHUNK)
        return [lists.append(context, chunks, lists.slice_of(context, items, start, stop)), stop]

    state = [context.zero(List(items.type)), context.literal(0)]
    return _table(
        repeat_while(context, state, lambda _, start: context.compare(Predicate.LT, start, count), cut)[0], count
    )


def entries(context: Context, table: Value) -> Value:
    """The `List` of the entries, in order."""
    chunks = table.parts[0]
    none = context.zero(lists.element_of(chunks))
    return lists.fold(context, lambda found, chunk: lists.concat(context, found, chunk), none, chunks)


def size(context: Context, table: Value) -> Value:
    """The number of entries."""
    return table.parts[1]


def locate(context: Context, table: Value, order: Callable[[Value], Value]) -> Value:
    """The place of the first entry for which the int `order(entry)` is not negative, and whether it is 0 there."""
    chunks, zero, no = table.parts[0], context.literal(0), context.literal(False)
    if lists.element_of(chunks) == List(NEVER):
        return tuple_of([zero, no])

    def bisect(count: Value, entry_at: Callable[[Value], Value]) -> list[Value]:
        def halve(low: Value, high: Value, found: Value) -> list[Value]:
            middle = raw(context, vsa.ShiftRightOp, raw(context, vsa.AddOp, low, high), 1)
            outcome = order(entry_at(middle))
            is_before = context.compare(Predicate.LT, outcome, 0)
            return [
                choose(context, is_before, raw(context, vsa.AddOp, middle, 1), low),
                choose(context, is_before, high, middle),
                context.either(found, context.compare(Predicate.EQ, outcome, 0)),
            ]

        return repeat_while(
            context, [zero, count, no], lambda low, high, _: context.compare(Predicate.LT, low, high), halve
        )

    def last_of(number: Value) -> Value:
        chunk = lists.get_unchecked(context, chunks, number)
        return lists.get_unchecked(context, chunk, _last_index(context, chunk))

    number, _, _ = bisect(_last_index(context, chunks), last_of)
    chunk = lists.get_unchecked(context, chunks, number)
    offset, _, found = bisect(_length_at(context, chunks, number), lambda i: lists.get_unchecked(context, chunk, i))
    return tuple_of([_place(context, number, offset), found])


def at(context: Context, table: Value, place: Value) -> Value:
    """The entry at a place. Given a reference to a table, a reference to the entry."""
    number, offset = _parts(context, place)
    chunk = aggregates.index_unchecked(context, aggregates.item(context, table, 0), number)
    return aggregates.index_unchecked(context, chunk, offset)


def end(context: Context, table: Value) -> Value:
    """The place after the last entry."""
    chunks = table.parts[0]
    number = raw(context, vsa.MaxOp, _last_index(context, chunks), 0)
    return _place(context, number, _length_at(context, chunks, number))


def after(context: Context, table: Value, place: Value) -> Value:
    """The place of the next entry, or `end`."""
    chunks, (number, offset) = table.parts[0], _parts(context, place)
    is_last = context.compare(Predicate.EQ, offset, _last_index(context, lists.get_unchecked(context, chunks, number)))
    moves_on = context.both(is_last, context.compare(Predicate.LT, number, _last_index(context, chunks)))
    next_chunk = _place(context, raw(context, vsa.AddOp, number, 1), context.literal(0))
    return choose(context, moves_on, next_chunk, raw(context, vsa.AddOp, place, 1))


def before(context: Context, table: Value, place: Value) -> Value:
    """The place of the entry before, for any place but the first."""
    number, offset = _parts(context, place)
    number = raw(context, vsa.SubOp, number, 1)
    last = _place(context, number, _last_index(context, lists.get_unchecked(context, table.parts[0], number)))
    return choose(context, context.compare(Predicate.EQ, offset, 0), last, raw(context, vsa.SubOp, place, 1))


def replace(context: Context, table: Value, place: Value, entry: Value) -> Value:
    """The table with another entry of the same key at a place."""
    (chunks, count), (number, offset) = table.parts, _parts(context, place)
    chunk = lists.set_unchecked(context, lists.get_unchecked(context, chunks, number), offset, entry)
    return _table(lists.set_unchecked(context, chunks, number, chunk), count)


def insert(context: Context, table: Value, place: Value, entry: Value) -> Value:
    """The table with a new entry at the place that `locate` gave for it."""
    (chunks, count), (number, offset) = table.parts, _parts(context, place)
    chunk = lists.get_unchecked(context, chunks, number)
    chunk = lists.slice_of(context, chunk, context.literal(0), _length_at(context, chunks, number))
    chunk = lists.splice(context, chunk, offset, offset, lists.make(context, entry))
    length, total = lists.length(context, chunk), lists.length(context, chunks)
    longest_squared = raw(context, vsa.MaxOp, raw(context, vsa.MulOp, total, _SPLIT_COST), _CHUNK**2)
    is_long = context.compare(Predicate.GT, raw(context, vsa.MulOp, length, length), longest_squared)

    def halves(chunk: Value) -> Value:
        """The first entry of a table is the one half."""
        half = raw(context, vsa.ShiftRightOp, raw(context, vsa.AddOp, length, 1), 1)
        zero = context.literal(0)
        pair = [lists.slice_of(context, chunk, zero, half), lists.slice_of(context, chunk, half, length)]
        return lists.slice_of(context, lists.make(context, *pair), zero, length)

    is_recut = context.either(is_long, context.compare(Predicate.EQ, total, 0))
    return _table(_with_chunk(context, chunks, number, chunk, is_recut, halves), raw(context, vsa.AddOp, count, 1))


def settled(context: Context, table: Value, place: Value) -> Value:
    """Where the entry that was just inserted at a place is, since its chunk may have been split."""
    number, offset = _parts(context, place)
    beyond = raw(
        context, vsa.SubOp, offset, lists.length(context, lists.get_unchecked(context, table.parts[0], number))
    )
    moved = _place(context, raw(context, vsa.AddOp, number, 1), beyond)
    return choose(context, context.compare(Predicate.LT, beyond, 0), place, moved)


def remove(context: Context, table: Value, place: Value) -> Value:
    """The table without the entry at a place."""
    (chunks, count), (number, offset) = table.parts, _parts(context, place)
    chunk = lists.get_unchecked(context, chunks, number)
    chunk = lists.splice(context, chunk, offset, raw(context, vsa.AddOp, offset, 1), context.zero(chunk.type))
    is_empty = context.compare(Predicate.EQ, lists.length(context, chunk), 0)
    chunks = _with_chunk(context, chunks, number, chunk, is_empty, lambda _: context.zero(chunks.type))
    return _table(chunks, raw(context, vsa.SubOp, count, 1))


def _locate_by_call(context: Context, table: Value, order: Value) -> Value:
    return locate(context, table, lambda entry: context.call(order, [entry]))


def _with_chunk(
    context: Context, chunks: Value, number: Value, chunk: Value, is_recut: Value, recut: Callable[[Value], Value]
) -> Value:
    """`chunks` with `chunk` at `number`, or else the chunks `recut(chunk)`."""

    def spliced(chunks: Value, _: Value) -> list[Value]:
        head = lists.concat(context, lists.slice_of(context, chunks, context.literal(0), number), recut(chunk))
        tail = lists.slice_of(context, chunks, raw(context, vsa.AddOp, number, 1), lists.length(context, chunks))
        return [lists.concat(context, head, tail), context.literal(False)]

    # A loop of at most one tick, since tensors would compute the rare arm of a branch every time.
    state = [lists.set_unchecked(context, chunks, number, chunk), is_recut]
    return repeat_while(context, state, lambda _, is_due: is_due, spliced)[0]


def _last_index(context: Context, items: Value) -> Value:
    return raw(context, vsa.SubOp, lists.length(context, items), 1)


def _length_at(context: Context, chunks: Value, number: Value) -> Value:
    """The length of a chunk, or 0 in an empty table."""
    length = lists.length(context, lists.get_unchecked(context, chunks, number))
    return choose(context, context.compare(Predicate.GT, lists.length(context, chunks), 0), length, context.literal(0))


def _place(context: Context, number: Value, offset: Value) -> Value:
    return raw(context, vsa.AddOp, raw(context, vsa.ShiftLeftOp, number, _OFFSET_BITS), offset)


def _parts(context: Context, place: Value) -> tuple[Value, Value]:
    return raw(context, vsa.ShiftRightOp, place, _OFFSET_BITS), raw(context, vsa.BitAndOp, place, 2**_OFFSET_BITS - 1)


PRIMITIVES: dict[str, Callable[..., Value]] = {
    "locate": _locate_by_call,
    **{f.__name__: f for f in (of_sorted, entries, size, at, end, after, before, insert, replace, remove)},
}
"""By name, for a prelude."""
