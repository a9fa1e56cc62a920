"""The order of items: ranges, rolling, sorting and finding."""

from __future__ import annotations

from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.semantics import containers, views
from sutra.frontends.su.semantics.calls import call
from sutra.frontends.su.semantics.indexing import LISTED_ITEMS, sequence_of, with_known_length
from sutra.frontends.su.semantics.types import FULL, describe, is_list, is_real, is_text, is_whole, raw, sizes_of
from sutra.plugin import Context, Value, lists, ranges, sorting, vsa
from sutra.plugin.types import BOOL, INT, NEVER, List
from sutra.plugin.values import items_of


@builtin("range")
def range_of(context: Context, first: Value, second: Value | None = None, third: Value | None = None) -> Value:
    bounds = (context.literal(0), first) if second is None else (first, second)
    start, stop, step = (
        views.as_int(context, v, "a bound of the range") for v in (*bounds, third or context.literal(1))
    )
    if step.constant == 0:
        raise context.error("the step of a range cannot be 0")
    if None not in (start.constant, stop.constant, step.constant):
        known = range(start.constant, stop.constant, step.constant)
        if not known[LISTED_ITEMS:]:
            return items_of([context.literal(item) for item in known])
    context.fail_if(context.compare("eq", step, 0), "the step of a range cannot be 0")
    rises = context.compare("gt", step, 0)
    is_filled = views.choose(context, rises, context.compare("lt", start, stop), context.compare("gt", start, stop))
    last = context.apply(vsa.SubOp, stop, views.choose(context, rises, context.literal(1), context.literal(-1)))
    return ranges.through(context, start, step, last, is_filled)


@builtin("roll")
def roll(context: Context, items: Value, shift: Value) -> Value:
    items, shift = sequence_of(context, items), views.as_int(context, shift, "the shift")
    if sizes_of(items.type):
        return context.apply(vsa.RollOp, items, shift).typed(items.type)
    size = lists.length(context, items)
    cut = context.apply(vsa.SubOp, size, context.apply(vsa.ModOp, shift, size))
    tail, head = lists.slice_of(context, items, cut, size), lists.slice_of(context, items, context.literal(0), cut)
    rolled = lists.concat(context, tail, head)
    return rolled if is_text(items.type) else with_known_length(context, rolled, size.constant)


def _comparable(context: Context, value: Value, name: str) -> Value:
    """A tensor of rank 1, or a list of scalars or of texts."""
    value = views.plain(context, value)
    if len(sizes_of(value.type)) == 1:
        return value
    if not is_list(value.type):
        raise context.error(f"'{name}' takes a list or a vector, not {describe(value.type)}")
    kinds = [kind for kind in value.type.parts if kind != NEVER]
    if not (all(map(is_real, kinds)) or all(map(is_text, kinds))):
        raise context.error(f"'{name}' takes a list of numbers or a list of texts")
    return value


def _at_most(context: Context, a: Value, b: Value) -> Value:
    """a <= b, where a NaN is the largest."""
    if is_text(a.type) or is_whole(a.type) or a.type == BOOL:
        return context.compare("le", a, b)
    return context.either(context.compare("le", a, b), context.compare("ne", b, b))


def _count(context: Context, items: Value) -> int | None:
    count: int | None = containers.length(context, items).constant
    return count


@builtin("sort")
def sort(context: Context, items: Value) -> Value:
    if sizes := sizes_of((items := _comparable(context, items, "sort")).type):
        return context.apply(vsa.SortOp, items).typed(raw((None if sizes[0] == FULL else sizes[0],)))
    ordered = sorting.sort(context, items, lambda a, b: _at_most(context, a, b))
    return with_known_length(context, ordered, _count(context, items))


def _ranking(context: Context, items: Value) -> Value:
    """The indices of the items, from the largest to the smallest."""
    if sizes_of(items.type):
        return context.apply(vsa.RankingOp, items).typed(List(INT))
    items = lists.as_list(context, items)

    def in_order(first: Value, second: Value) -> Value:
        return _at_most(context, *(lists.get_unchecked(context, items, index) for index in (second, first)))

    return sorting.sort(context, range_of(context, lists.length(context, items)), in_order)


@builtin("top_k")
def top_k(context: Context, items: Value, count: Value) -> Value:
    items, count = _comparable(context, items, "top_k"), views.as_int(context, count, "the count")
    size = containers.length(context, items)
    outside = context.either(context.compare("lt", count, 0), context.compare("gt", count, size))
    message = "'top_k' needs a count from 0 to the number of items"
    if outside.constant:
        context.fail(message)
    context.fail_if(outside, message)
    best = lists.slice_of(context, _ranking(context, items), context.literal(0), count)
    return with_known_length(context, best, count.constant)


@builtin("index_of")
def index_of(context: Context, items: Value, wanted: Value) -> Value:
    items, wanted = sequence_of(context, items), views.plain(context, wanted)
    if is_text(items.type):
        if not is_text(wanted.type):
            raise context.error(f"expected a char or a text to find in a text, got {describe(wanted.type)}")
        return call(context, context.function("index_in_text", library=True), [items, views.as_text(context, wanted)])
    if sizes_of(wanted.type) or len(sizes_of(items.type)) > 1:
        raise context.error("'index_of' finds a number or a text; for a vector, write 'argmax(similarity(v, xs))'")
    items = _comparable(context, items, "index_of")
    if sizes_of(items.type):
        return call(
            context, context.function("index_in_tensor", library=True), [items, views.as_number(context, wanted)]
        )
    for kind in set(items.type.parts) - {NEVER}:
        if not ((is_real(kind) and is_real(wanted.type)) or (is_text(kind) and is_text(wanted.type))):
            raise context.error(f"{describe(wanted.type)} cannot be equal to an item, which is {describe(kind)}")
    return containers.position_of(context, items, wanted)
