"""Primitives on lists and tuples. They check the kinds of their operands, and take the program's functions."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import boxes, errors, functions, kinds, numbers, ordering, sets
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.library import ranges, sorting
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import NEVER, Items, List
from sutra.frontends.core.model.values import Value, items_of, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_UNROLLED, _UNROLLED_IF_MIXED = 3, 12


def plain(context: Context, value: Value) -> Value:
    """`value`, which must be a list."""
    return kinds.expect(context, value, "list")


def walked(context: Context, value: Value) -> Value:
    """A list to go through: item by item if it is short, so that each keeps its own kind, and else in a loop."""
    items = plain(context, value)
    if not isinstance(items.type, Items):
        return items
    longest = _UNROLLED if lists.is_uniform(items) else _UNROLLED_IF_MIXED
    return lists.as_list(context, items) if len(items.parts) > longest else items


def length(context: Context, items: Value) -> Value:
    """The number of items."""
    return lists.length(context, plain(context, items))


def concat(context: Context, a: Value, b: Value) -> Value:
    """The items of `a`, then those of `b`."""
    return lists.concat(context, plain(context, a), plain(context, b))


def prepend(context: Context, item: Value, items: Value) -> Value:
    """`[item | items]`"""
    improper = context.negate(kinds.is_a(context, items, "list"))
    errors.refuse_if(context, improper, "a list whose tail is not a list")
    return concat(context, items_of([item]), items)


def reverse(context: Context, items: Value) -> Value:
    """The items, last first."""
    return lists.reverse(context, plain(context, items))


def slice_of(context: Context, items: Value, start: Value, stop: Value) -> Value:
    """Of a list or a text. The bounds are limited to it."""
    bounds = numbers.integer(context, start), numbers.integer(context, stop)
    return kinds.accept(context, items, ("list", "text"), lambda found: lists.slice_of(context, found, *bounds))


def _checked(context: Context, items: Value, index: Value) -> tuple[Value, Value]:
    items, index = plain(context, items), numbers.integer(context, index)
    size = lists.length(context, items)
    outside = context.either(context.compare("lt", index, 0), context.compare("ge", index, size))
    errors.fail_if(context, context.literal(True) if size.constant == 0 else outside, lists.OUT_OF_RANGE)
    return items, index


def at(context: Context, items: Value, index: Value) -> Value:
    """The item at an index from 0. One out of range is a run-time error."""
    return lists.get_unchecked(context, *_checked(context, items, index))


def replace_at(context: Context, items: Value, index: Value, item: Value) -> Value:
    """The list with `item` at an index from 0. One out of range is a run-time error."""
    return lists.set_unchecked(context, *_checked(context, items, index), item)


def repeat(context: Context, item: Value, count: Value) -> Value:
    """A list of `count` copies of `item`."""
    return lists.repeat(context, item, numbers.integer(context, count))


def progression(context: Context, first: Value, count: Value, step: Value) -> Value:
    """`count` ints from `first` on, which the caller knows to fit."""
    first, count, step = (kinds.expect(context, value, "int") for value in (first, count, step))
    return ranges.progression(context, first, step, count)


def zip_lists(context: Context, a: Value, b: Value) -> Value:
    """Pairs, for as long as both lists last. Lists are held column by column, so this needs no loop."""
    a, b = plain(context, a), plain(context, b)
    if isinstance(a.type, Items) and isinstance(b.type, Items):
        return items_of([tuple_of(pair) for pair in zip(a.parts, b.parts, strict=False)])
    size = raw(context, vsa.MinOp, lists.length(context, a), lists.length(context, b))
    sides = [lists.slice_of(context, lists.as_list(context, side), context.literal(0), size) for side in (a, b)]
    elements = [Value(lists.element_of(side)) for side in sides]
    if any(element.type == NEVER for element in elements):
        return items_of([])
    columns = tuple(
        column for side, item in zip(sides, elements, strict=True) if item.type.leaves for column in side.leaves
    )
    return Value(List(tuple_of(elements).type), columns or sides[0].leaves)


def column(context: Context, tuples: Value, position: int) -> Value:
    """One item of each tuple in a list, with no loop."""
    return lists.column(context, tuples, position)


def fold(context: Context, items: Value, initial: Value, step: Value) -> Value:
    """`step(item, state)` for each item."""
    items = walked(context, items)
    return lists.fold(context, lambda state, item: functions.call(context, step, item, state), initial, items)


def loop(context: Context, state: Value, test: Value, step: Value) -> Value:
    """`while (test(state)) state = step(state)`"""
    return context.iterate(
        state, lambda now: _holds(context, test, now), lambda now: functions.call(context, step, now)
    )


def _holds(context: Context, test: Value, *arguments: Value) -> Value:
    result = functions.call(context, test, *arguments)
    return kinds.truthy(context, result) if kinds.rules(context).has_nil else kinds.expect(context, result, "bool")


def map_items(context: Context, items: Value, change: Value) -> Value:
    """`change(item)` for each item."""
    return lists.map_items(context, lambda item: functions.call(context, change, item), walked(context, items))


def filter_items(context: Context, items: Value, keep: Value) -> Value:
    """The items for which `keep(item)` holds."""
    return lists.filter_items(context, lambda item: _holds(context, keep, item), plain(context, items))


def flat_map(context: Context, items: Value, change: Value) -> Value:
    """The lists `change(item)`, one after another."""

    def step(done: Value, item: Value) -> Value:
        return concat(context, done, functions.call(context, change, item))

    return lists.fold(context, step, items_of([]), walked(context, items))


def search(context: Context, size: Value, holds: Callable[[Value], Value]) -> Value:
    """The first index below `size` for which `holds` gives true, or `size`."""
    if size.constant == 0:
        return size

    def step(state: Value) -> Value:
        index, end = state.parts
        found = holds(index)
        return tuple_of([raw(context, vsa.AddOp, index, 1), choose(context, found, index, end)])

    state = tuple_of([context.literal(0), size])
    return context.iterate(state, lambda state: context.compare("lt", *state.parts), step).parts[1]


def find(
    context: Context,
    items: Value,
    holds: Callable[[Value], Value],
    found: Callable[[Value, Value], Value],
    missing: Callable[[], Value],
) -> Value:
    """`found(index, item)` for the first item that `holds`, or `missing()`."""

    def from_item(index: int) -> Value:
        if index == len(items.parts):
            return missing()
        item = items.parts[index]
        return context.branch(holds(item), lambda: found(context.literal(index), item), lambda: from_item(index + 1))

    if isinstance(items.type, Items):
        return from_item(0)
    size = lists.length(context, items)
    index = search(context, size, lambda index: holds(lists.get_unchecked(context, items, index)))
    inside = context.compare("lt", index, size)
    return context.branch(inside, lambda: found(index, lists.get_unchecked(context, items, index)), missing)


def position(context: Context, items: Value, test: Value) -> Value:
    """The index of the first item that passes a test, or the length."""
    items = walked(context, items)
    size = lists.length(context, items)
    return find(context, items, lambda item: _holds(context, test, item), lambda index, _: index, lambda: size)


def contains(context: Context, items: Value, wanted: Value) -> Value:
    """A bool: whether an item is strictly equal to `wanted`."""
    items = plain(context, items)
    if len(items.type.parts) > _UNROLLED_IF_MIXED:
        items = lists.as_list(context, items)
    yes, no = context.literal(True), context.literal(False)
    return find(context, items, lambda item: ordering.equal(context, item, wanted), lambda *_: yes, lambda: no)


def distinct(context: Context, items: Value, key: Value) -> Value:
    """The first item with each `key(item)`."""
    return sets.distinct(context, items, key)


def sort(context: Context, items: Value, in_order: Callable[[Value, Value], Value]) -> Value:
    """A stable sort. `in_order(a, b)` says whether `a` may stay before `b`."""
    return sorting.sort(context, plain(context, items), in_order)


def sort_with(context: Context, items: Value, in_order: Value) -> Value:
    """`sort`, by a function of the program."""
    return sort(context, items, lambda a, b: _holds(context, in_order, a, b))


def sort_checked(context: Context, items: Value, in_order: Value) -> Value:
    """For a program's own function. If it is false of ties, their order would depend on the algorithm."""
    result = sort_with(context, items, in_order)

    def unsettled(index: Value) -> Value:
        a, b = (lists.get_unchecked(context, result, i) for i in (index, raw(context, vsa.AddOp, index, 1)))
        return context.negate(context.either(_holds(context, in_order, a, b), ordering.equal(context, a, b)))

    pairs = raw(context, vsa.MaxOp, raw(context, vsa.SubOp, lists.length(context, result), 1), 0)
    what = "sorting tied items with a function that is false of ties"
    errors.refuse_if(context, context.compare("lt", search(context, pairs, unsettled), pairs), what)
    return result


def on_tuple(context: Context, value: Value, work: Value) -> Value:
    """`work` of the list of a tuple's items, elaborated for each size that the tuple may have."""
    return kinds.accept(context, value, ["tuple"], lambda found: functions.call(context, work, items_of(found.parts)))


def to_tuple(context: Context, items: Value) -> Value:
    """The tuple of a list's items. Its length must be known at compile time."""
    if (known := lists.known_items(context, plain(context, items))) is None:
        raise context.unsupported("a tuple whose size is known only at run time", "use a list")
    return tuple_of(known)


def replace_in_tuple(context: Context, value: Value, index: Value, item: Value) -> Value:
    """The tuple with `item` at an index from 0. One out of range is a run-time error."""

    def work(found: Value) -> Value:
        position = _checked(context, items_of(found.parts), index)[1]

        def part(place: int, old: Value) -> Value:
            return context.branch(context.compare("eq", position, place), lambda: item, lambda: old)

        return boxes.made(context, tuple_of([part(place, old) for place, old in enumerate(found.parts)]))

    return kinds.accept(context, value, ["tuple"], work)
