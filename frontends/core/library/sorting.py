"""The sort of every language: a stable merge of the runs that are already in order, or `radix` for plain ints."""

from __future__ import annotations

from collections.abc import Callable

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.loops import repeat_while
from sutra.frontends.core.library import radix
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import NEVER
from sutra.frontends.core.model.values import Value

InOrder = Callable[[Value, Value], Value]
"""A bool: whether an item may stay before one that came after it."""


def sort(context: Context, items: Value, in_order: InOrder) -> Value:
    """The items as a sorted `List`, in n log(runs) comparisons. Whatever `in_order` says, it is a permutation."""
    items = lists.as_list(context, items)
    if lists.element_of(items) == NEVER:
        return items
    if not radix.is_natural_order(context, lists.element_of(items), in_order):
        return _merge_sort(context, items, in_order)
    is_long = context.compare(Predicate.GE, lists.length(context, items), radix.SHORTEST)
    return context.branch(is_long, lambda: radix.sort(context, items), lambda: _merge_sort(context, items, in_order))


def _merge_sort(context: Context, items: Value, in_order: InOrder) -> Value:
    ends, runs = _runs(context, items, in_order)
    zero = context.literal(0)

    def merge_pairs(source: Value, target: Value, stride: Value) -> list[Value]:
        """Each `stride` runs are one by now. The two lists swap roles, so no pass allocates."""

        def end_of(count: Value) -> Value:
            return lists.get_unchecked(context, ends, raw(context, vsa.SubOp, raw(context, vsa.MinOp, count, runs), 1))

        def merge_pair(merged: Value, done: Value, start: Value) -> list[Value]:
            half = raw(context, vsa.AddOp, done, stride)
            done = raw(context, vsa.AddOp, half, stride)
            end = end_of(done)
            return [_merge(context, source, merged, start, end_of(half), end, in_order), done, end]

        merged, _, _ = repeat_while(
            context, [target, zero, zero], lambda _, done, __: context.compare(Predicate.LT, done, runs), merge_pair
        )
        return [merged, source, raw(context, vsa.AddOp, stride, stride)]

    state = [items, items, context.literal(1)]
    return repeat_while(context, state, lambda _, __, stride: context.compare(Predicate.LT, stride, runs), merge_pairs)[
        0
    ]


def _runs(context: Context, items: Value, in_order: InOrder) -> tuple[Value, Value]:
    """A list that starts with the end of each run, and how many runs there are."""
    size = lists.length(context, items)

    def step(ends: Value, run: Value, index: Value) -> list[Value]:
        before = lists.get_unchecked(context, items, raw(context, vsa.SubOp, index, 1))
        goes_on = in_order(before, lists.get_unchecked(context, items, index))
        run = choose(context, goes_on, run, raw(context, vsa.AddOp, run, 1))
        index = raw(context, vsa.AddOp, index, 1)
        return [lists.set_unchecked(context, ends, run, index), run, index]

    one = context.literal(1)
    state = [lists.fill(context, items, one), context.literal(0), one]
    ends, last, _ = repeat_while(context, state, lambda _, __, index: context.compare(Predicate.LT, index, size), step)
    return ends, raw(context, vsa.AddOp, last, 1)


def _merge(
    context: Context, source: Value, target: Value, start: Value, middle: Value, end: Value, in_order: InOrder
) -> Value:
    """`target`, with the merge of the two runs of `source` that meet at `middle` in their place."""

    def both_last(_: Value, left: Value, right: Value, __: Value) -> Value:
        return context.both(context.compare(Predicate.LT, left, middle), context.compare(Predicate.LT, right, end))

    def move(merged: Value, index: Value, place: Value) -> Value:
        return lists.set_unchecked(context, merged, place, lists.get_unchecked(context, source, index))

    def take_least(merged: Value, left: Value, right: Value, place: Value) -> list[Value]:
        # Indices are chosen, not branched on: no processor can predict this comparison.
        stays = in_order(lists.get_unchecked(context, source, left), lists.get_unchecked(context, source, right))
        return [
            move(merged, choose(context, stays, left, right), place),
            choose(context, stays, raw(context, vsa.AddOp, left, 1), left),
            choose(context, stays, right, raw(context, vsa.AddOp, right, 1)),
            raw(context, vsa.AddOp, place, 1),
        ]

    def take_next(merged: Value, index: Value, place: Value) -> list[Value]:
        return [move(merged, index, place), raw(context, vsa.AddOp, index, 1), raw(context, vsa.AddOp, place, 1)]

    merged, left, right, place = repeat_while(context, [target, start, middle, start], both_last, take_least)
    state = [merged, choose(context, context.compare(Predicate.LT, left, middle), left, right), place]
    return repeat_while(context, state, lambda _, __, place: context.compare(Predicate.LT, place, end), take_next)[0]
