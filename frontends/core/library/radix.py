"""Sorting a long list of ints by their digits, which takes a few passes where merging takes twenty."""

from __future__ import annotations

from collections.abc import Callable

from xdsl.ir import Block

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.loops import repeat_while
from sutra.frontends.core.library.integers import raw
from sutra.frontends.core.model.types import Type, is_leaf
from sutra.frontends.core.model.values import Value, tuple_of

_DIGIT_BITS = 11
SHORTEST = 1 << _DIGIT_BITS
"""A shorter list is quicker to merge than the digits are to count."""


def is_natural_order(context: Context, type_: Type, in_order: Callable[[Value, Value], Value]) -> bool:
    """Whether `in_order(a, b)` is a ≤ b on ints: it only compares the two, and agrees in the three cases."""
    if not is_leaf(type_, vsa.INT):
        return False

    def only_compares() -> bool:
        block, mark = Block(arg_types=[vsa.INT, vsa.INT]), context.store.mark()
        a, b = (Value(type_, (argument,)) for argument in block.args)
        arm = context.flow.run_apart(lambda: in_order(a, b), block, mark)
        is_pure = list(arm.exits) == [None] and vsa.is_plain(block) and all(cell > mark.cell for cell in arm.writes)
        users = [use.operation for argument in block.args for use in argument.uses]
        compares = all(isinstance(op, vsa.CompareOp) and set(op.operands) == set(block.args) for op in users)
        block.drop_all_references()
        return is_pure and compares

    def outcome(a: int, b: int) -> object:
        pair = context.literal(a, type_), context.literal(b, type_)
        arm = context.flow.run_apart(lambda: in_order(*pair), Block(), context.store.mark())
        arm.block.drop_all_references()
        return arm.exits[None].value.constant

    return only_compares() and [outcome(0, 1), outcome(0, 0), outcome(1, 0)] == [True, True, False]


def sort(context: Context, items: Value) -> Value:
    """A list of ints that is not empty, in rising order. There is one pass for each digit of its range."""
    zero = context.literal(0)
    first = lists.get_unchecked(context, items, zero).typed(zero.type)

    def widen(bounds: Value, item: Value) -> Value:
        low, high = bounds.parts
        return tuple_of([raw(context, vsa.MinOp, low, item), raw(context, vsa.MaxOp, high, item)])

    least, greatest = lists.fold(context, widen, tuple_of([first, first]), items).parts
    span = raw(context, vsa.SubOp, greatest, least)  # as unsigned

    def has_digits(_: Value, __: Value, shift: Value) -> Value:
        is_left = context.compare(Predicate.NE, raw(context, vsa.ShiftRightOp, span, shift), 0)
        return context.both(context.compare(Predicate.LT, shift, 64), is_left)

    def by_digit(source: Value, target: Value, shift: Value) -> list[Value]:
        def digit(item: Value) -> Value:
            # The copies of the sign that fill the last digit keep its order.
            shifted = raw(context, vsa.ShiftRightOp, raw(context, vsa.SubOp, item, least), shift)
            return raw(context, vsa.BitAndOp, shifted, SHORTEST - 1)

        return [_distribute(context, source, target, digit), source, raw(context, vsa.AddOp, shift, _DIGIT_BITS)]

    return repeat_while(context, [items, items, zero], has_digits, by_digit)[0]


def _distribute(context: Context, source: Value, target: Value, digit: Callable[[Value], Value]) -> Value:
    """`target`, overwritten with `source` in a stable order of the items' digits."""
    zero = context.literal(0)

    def bumped(counts: Value, item: Value) -> Value:
        count = lists.get_unchecked(context, counts, digit(item))
        return lists.set_unchecked(context, counts, digit(item), raw(context, vsa.AddOp, count, 1))

    def accumulate(starts: Value, index: Value, total: Value) -> list[Value]:
        following = raw(context, vsa.AddOp, total, lists.get_unchecked(context, starts, index))
        return [lists.set_unchecked(context, starts, index, total), raw(context, vsa.AddOp, index, 1), following]

    def move(state: Value, item: Value) -> Value:
        moved, starts = state.parts
        place = lists.get_unchecked(context, starts, digit(item))
        return tuple_of([lists.set_unchecked(context, moved, place, item), bumped(starts, item)])

    counts = lists.fold(context, bumped, lists.repeat(context, zero, context.literal(SHORTEST)), source)
    starts, _, _ = repeat_while(
        context, [counts, zero, zero], lambda _, i, __: context.compare(Predicate.LT, i, SHORTEST), accumulate
    )
    return lists.fold(context, move, tuple_of([target, starts]), source).parts[0]
