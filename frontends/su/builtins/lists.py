"""Whole-list operations. On a list of known length, or a tensor, they need no loop."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from xdsl.ir import Operation

from sutra.frontends.su.builtins.registry import builtin, register
from sutra.frontends.su.builtins.shapes import entry_count, reshaped
from sutra.frontends.su.semantics import containers, indexing, logic, views
from sutra.frontends.su.semantics.arithmetic import arithmetic, on_reals
from sutra.frontends.su.semantics.calls import call
from sutra.frontends.su.semantics.conversions import convert
from sutra.frontends.su.semantics.types import ANY, describe, is_list, is_raw, is_real, is_text, is_whole, sizes_of
from sutra.plugin import Context, Predicate, Value, lists, vsa
from sutra.plugin.types import NEVER, NUMBER, Items
from sutra.plugin.values import items_of, tuple_of

register("array_length", containers.length, 1, 1)
register("array_get", indexing.get, 2, 2)


def _list(context: Context, value: Value) -> Value:
    value = convert(context, views.as_sequence(context, value), ANY)
    if is_text(value.type):
        raise context.error(f"expected a list, got {describe(value.type)}")
    return value


@builtin("array_concat")
def array_concat(context: Context, a: Value, b: Value) -> Value:
    return lists.concat(context, _list(context, a), _list(context, b))


@builtin("array_map")
def array_map(context: Context, function: Value, items: Value) -> Value:
    return lists.map_items(context, lambda item: call(context, function, [item]), _list(context, items))


@builtin("array_filter")
def array_filter(context: Context, test: Value, items: Value) -> Value:
    items = _list(context, items)
    if not isinstance(items.type, Items):
        return lists.filter_items(context, lambda item: logic.is_positive(context, call(context, test, [item])), items)
    # Each item is written after those kept so far, and stays only if the count then moves past it.
    kept, count, zero = lists.as_list(context, items), context.literal(0), context.literal(0)
    for item in items.parts:
        keeps = logic.is_positive(context, call(context, test, [item]))
        kept = lists.set_unchecked(context, kept, count, item)
        count = views.choose(context, keeps, context.apply(vsa.AddOp, count, context.literal(1)), count)
    return lists.slice_of(context, kept, zero, count)


def _fold(context: Context, step: Callable[[Value, Value], Value], items: Value, empty: Callable[[], Value]) -> Value:
    """A fold from the left that starts at the first item."""
    if (known := lists.known_items(context, items)) is not None or lists.element_of(items) == NEVER:
        return reduce(step, known) if known else empty()
    size, zero = lists.length(context, items), context.literal(0)

    def fold() -> Value:
        rest = lists.slice_of(context, items, context.literal(1), size)
        return lists.fold(context, step, lists.get_unchecked(context, items, zero), rest)

    return context.branch(context.compare(Predicate.GT, size, 0), fold, empty)


def _no_items(context: Context) -> Value:
    context.fail("the list is empty")


def _reduce(context: Context, kind: str, tensor: Value) -> Value:
    """Over the items of a tensor, which are its entries or its rows."""
    sizes = sizes_of(tensor.type)
    if len(sizes) > 2:
        if sum(entry_count((size,)) is None for size in sizes) > 1:
            raise context.error(f"to take the '{kind}' of a tensor with {len(sizes)} axes, 'reshape' it to known sizes")
        return reshaped(
            context, _reduce(context, kind, reshaped(context, tensor, (sizes[0], entry_count(sizes[1:])))), sizes[1:]
        )
    along = context.apply(vsa.TransposeOp, tensor) if len(sizes) == 2 else tensor
    return views.tensor_of(context, context.apply(vsa.ReduceOp, kind, along), sizes[1:])


@builtin("sum")
def total(context: Context, items: Value) -> Value:
    if sizes_of((items := views.plain(context, items)).type):
        return _reduce(context, "sum", items)
    items = _list(context, items)
    zero = context.literal(0) if all(t == NEVER for t in items.type.parts) else context.zero(items.type.parts[0])
    return _fold(context, partial(arithmetic, context, "+"), items, lambda: zero)


@builtin("mean")
def mean(context: Context, items: Value) -> Value:
    if not sizes_of((items := views.plain(context, items)).type):
        items = _list(context, items)
        lists.check_index(context, items, context.literal(0), "the list is empty")
        if any(map(is_whole, items.type.parts)):  # a sum of ints could wrap
            items = lists.map_items(context, partial(views.as_number, context), items)
    return arithmetic(context, "/", total(context, items), containers.length(context, items))


def _normalise(context: Context, scores: Value, *, kind: type[Operation], name: str) -> Value:
    """`softmax` or `log_softmax`, of a list of numbers or along the last axis."""
    if sizes_of((scores := views.plain(context, scores)).type):
        return context.apply(kind, scores).typed(scores.type)
    scores = _list(context, scores)
    if not all(map(is_real, scores.type.parts)):
        return lists.map_items(context, partial(_normalise, context, kind=kind, name=name), scores)
    if any(type_ != NUMBER for type_ in scores.type.parts):
        scores = lists.map_items(context, partial(views.as_number, context), scores)
    return call(context, context.function(f"{name}_of_list", library=True), [scores])


register("softmax", partial(_normalise, kind=vsa.SoftmaxOp, name="softmax"), 1, 1)
register("log_softmax", partial(_normalise, kind=vsa.LogSoftmaxOp, name="log_softmax"), 1, 1)


def _extreme(context: Context, a: Value, b: Value | None = None, *, kind: str) -> Value:
    step = partial(on_reals, context, vsa.MaxOp if kind == "max" else vsa.MinOp)
    if b is not None:
        return step(a, b)
    if sizes_of((a := views.plain(context, a)).type):
        return _reduce(context, kind, a)
    return _fold(context, step, _list(context, a), lambda: _no_items(context))


register("Math.max", partial(_extreme, kind="max"), 1, 2)
register("Math.min", partial(_extreme, kind="min"), 1, 2)


@builtin("argmax")
def argmax(context: Context, items: Value) -> Value:
    if len(sizes_of((items := views.plain(context, items)).type)) == 1:
        return context.apply(vsa.ArgmaxOp, items)
    items, zero = _list(context, items), context.literal(0)
    if not all(is_real(type_) or type_ == NEVER for type_ in items.type.parts):
        raise context.error("'argmax' takes a list of scalars")
    lists.check_index(context, items, zero, "the list is empty")

    def step(state: Value, item: Value) -> Value:
        position, index, best = state.parts
        larger = on_reals(context, vsa.MaxOp, best, item)
        # As in a tensor, the first NaN counts as the largest.
        is_new = context.both(
            logic.compare_reals(context, Predicate.NE, larger, best), context.compare(Predicate.EQ, best, best)
        )
        following = context.apply(vsa.AddOp, position, context.literal(1))
        return tuple_of([following, views.choose(context, is_new, position, index), larger])

    first = lists.get_unchecked(context, items, zero)
    return lists.fold(context, step, tuple_of([zero, zero, on_reals(context, vsa.MaxOp, first, first)]), items).parts[1]


@builtin("max_of_others")
def max_of_others(context: Context, items: Value) -> Value:
    if is_raw((items := views.plain(context, items)).type):
        return context.apply(vsa.MaxOfOthersOp, items).typed(items.type)
    if (known := lists.known_items(context, items := _list(context, items))) is None:
        return call(context, context.function("max_of_others_in_list", library=True), [items])
    if len(known) < 2:
        return items_of([context.literal(float("-inf"))] * len(known))
    step = partial(on_reals, context, vsa.MaxOp)
    before, after = [known[0]], [known[-1]]
    for left, right in zip(known[1:-1], known[-2:0:-1], strict=True):
        before.append(step(before[-1], left))
        after.append(step(after[-1], right))
    return items_of([after[-1], *map(step, before[:-1], after[-2::-1]), before[-1]])


def _chain(context: Context, items: Value, operator: str) -> Value:
    items = _list(context, items)
    step = partial(logic.connect, context, operator)
    result = _fold(context, step, items, lambda: context.literal(operator == "&&"))
    if not (is_raw(result.type) or is_list(result.type)):
        result = views.as_truth(context, result)
    return logic.note_chain(result, len(items.type.parts))


register("all", partial(_chain, operator="&&"), 1, 1)
register("any", partial(_chain, operator="||"), 1, 1)
register("_fill", lists.fill, 2, 2)


@builtin("_lowest")
def lowest(context: Context, like: Value) -> Value:
    """The largest of no items. No int stands for it."""
    if is_whole(like.type):
        context.fail("there are no other items")
    return context.literal(float("-inf"))
