"""`xs[i]` with a list of indices, and the slice `xs[a:b]`."""

from __future__ import annotations

from sutra.frontends.su.semantics import containers, views
from sutra.frontends.su.semantics.types import (
    Dictionary,
    Map,
    describe,
    is_list,
    is_raw,
    is_text,
    is_truth,
    raw,
    sizes_of,
)
from sutra.plugin import Context, Value, lists, vsa
from sutra.plugin.types import CHAR, TEXT, Items, List
from sutra.plugin.values import items_of

LISTED_ITEMS = 128
"""A list of known length up to this is held item by item, so that a loop over it is unrolled."""


def sequence_of(context: Context, value: Value) -> Value:
    """A list, a text or a tensor, as it is."""
    value = views.plain(context, value)
    if is_text(value.type):
        return views.as_text(context, value)
    if not (is_list(value.type) or sizes_of(value.type)):
        raise context.error(f"expected a list, a text or a tensor, got {describe(value.type)}")
    return value


def with_known_length(context: Context, sequence: Value, count: int | None) -> Value:
    """A list that the caller knows to have `count` items, with that length in its type if it is short."""
    if count is None or count > LISTED_ITEMS:
        return sequence
    return items_of([lists.get_unchecked(context, sequence, context.literal(index)) for index in range(count)])


def get(context: Context, container: Value, key: Value) -> Value:
    """`container[key]`"""
    if isinstance(views.base_of(context, container).type, Dictionary | Map):
        return containers.get_item(context, container, key)
    if is_list((indices := views.base_of(context, key)).type):
        return _take(context, sequence_of(context, container), indices)
    if is_raw(indices.type) and not views.may_be_full(indices.type):
        raise context.error(f"expected an int or a list of ints as the index, got {describe(indices.type)}")
    return containers.get_item(context, container, key)


def _take(context: Context, sequence: Value, indices: Value) -> Value:
    if any(map(is_truth, indices.type.parts)):
        raise context.error("expected a list of ints as the index, got truths; 'array_filter' keeps items by a test")
    if any(map(is_list, indices.type.parts)):
        raise context.error("expected a list of ints as the index, got a list of lists")
    known = lists.known_items(context, indices)
    if known and (sizes := sizes_of(sequence.type)):
        places = [containers.checked_index(context, sequence, index)[1] for index in known]
        return context.apply(vsa.TakeRowsOp, sequence, *places).typed(raw((len(places), *sizes[1:])))
    if known is not None and len(known) <= LISTED_ITEMS:
        indices = items_of(known)
    items = lists.map_items(context, lambda index: containers.get_item(context, sequence, index), indices)
    if not is_text(sequence.type):
        return items
    return context.apply(vsa.ConvertOp, context.coerce(items, List(CHAR)), result=vsa.TEXT).typed(TEXT)


def get_slice(context: Context, sequence: Value, start: Value, stop: Value | None = None) -> Value:
    """`sequence[start:stop]`. A tensor stays one if the bounds are known; otherwise it gives a list of rows."""
    sequence = sequence_of(context, sequence)
    size = containers.length(context, sequence)
    start = views.as_int(context, start, "the start of the slice")
    end = size if stop is None else views.as_int(context, stop, "the end of the slice")
    outside = context.either(context.compare("lt", start, 0), context.compare("gt", end, size))
    outside = context.either(outside, context.compare("gt", start, end))
    message = "the slice is out of range: it needs 0 <= start <= end <= length"
    if outside.constant or (end.constant or 0) < 0:
        context.fail(message)
    context.fail_if(outside, message)

    count = None if None in (start.constant, end.constant) else end.constant - start.constant
    if not (sizes := sizes_of(sequence.type)):
        part = lists.slice_of(context, sequence, start, end)
        return part if is_text(part.type) or isinstance(part.type, Items) else with_known_length(context, part, count)
    if count == 0:
        return items_of([])
    if count is None and (stop is not None or start.constant is None):
        rows = List(raw(sizes[1:]))
        return lists.slice_of(
            context, context.apply(vsa.ConvertOp, sequence, result=rows.leaves[0]).typed(rows), start, end
        )
    return context.apply(vsa.RowRangeOp, start.constant, end.constant or 0, sequence).typed(raw((count, *sizes[1:])))
