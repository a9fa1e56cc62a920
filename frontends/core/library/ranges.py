"""Ranges of ints, as lists.

`lists` reads the length, the items and the slices of one from its `Progression`, not from the list. So a search that
stops early does not pay for the rest: unless the list itself is passed on, the loop that fills it is dead code.
"""

from __future__ import annotations

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.loops import repeat_while
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import List
from sutra.frontends.core.model.values import Progression, Value, leaf

_CONSTANT_ITEMS = 4096


def progression(context: Context, first: Value, step: Value, count: Value) -> Value:
    """The `List` of `count` ints from `first` on, which the caller knows to fit."""
    if None not in (first.constant, step.constant, count.constant) and count.constant <= _CONSTANT_ITEMS:
        known = tuple(first.constant + index * step.constant for index in range(count.constant))
        return context.literal(known, List(first.type))
    count = raw(context, vsa.MaxOp, count, 0)

    def write(terms: Value, index: Value, term: Value) -> list[Value]:
        written = lists.set_unchecked(context, terms, index, term.typed(first.type))
        return [written, raw(context, vsa.AddOp, index, 1), raw(context, vsa.AddOp, term, step)]

    state = [lists.repeat(context, first, count), context.literal(0), leaf(first.ssa)]
    terms = repeat_while(context, state, lambda _, index, __: context.compare(Predicate.LT, index, count), write)[0]
    context.progressions[terms.ssa] = Progression(first, step, count)
    return terms


def through(context: Context, first: Value, step: Value, last: Value, is_filled: Value) -> Value:
    """The ints from `first` that do not pass `last`. The bool says whether there are any."""
    span = raw(context, vsa.SubOp, last, first)
    count = raw(context, vsa.AddOp, raw(context, vsa.QuotOp, span, step), 1)
    has_wrapped = context.both(
        context.compare(Predicate.NE, span, 0), context.compare(Predicate.LT, raw(context, vsa.BitXorOp, span, step), 0)
    )
    is_too_long = context.either(has_wrapped, context.compare(Predicate.LE, count, 0))
    context.fail_if(context.both(is_filled, is_too_long), "a range this long is not supported")
    return progression(context, first, step, choose(context, is_filled, count, context.literal(0)))
