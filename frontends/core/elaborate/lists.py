"""Primitives on sequences: `Items`, `List`, text and, where it makes sense, the rows of a tensor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import TYPE_CHECKING

from xdsl.ir import Operation, SSAValue

from sutra.base import limits
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import loops
from sutra.frontends.core.model import lattice
from sutra.frontends.core.model.types import CHAR, NEVER, Items, Leaf, List, Type, is_leaf
from sutra.frontends.core.model.values import UNIT_VALUE, Progression, Value, items_of, leaf, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

OUT_OF_RANGE = "index out of range"
"""The default message for a bad index."""
_SHORT_PART = 16


def _columns(context: Context, item: Value) -> tuple[SSAValue, ...]:
    return item.leaves or (context.literal(0).ssa,)


def build(context: Context, items: Sequence[Value], element: Type) -> Value:
    """The `List` of items that are all of the type `element`."""
    if not items:
        return context.zero(List(element))
    columns = zip(*(_columns(context, item) for item in items), strict=True)
    return Value(List(element), tuple(context.emit(vsa.ListOp(*column)) for column in columns))


def make(context: Context, *items: Value) -> Value:
    """`[a, b, ...]` as a `List`."""
    return as_list(context, items_of(items))


def make_items(context: Context, *items: Value) -> Value:
    """`[a, b, ...]` as a list of known length, whose items may differ in type."""
    return items_of(items)


def is_uniform(items: Value) -> bool:
    """Whether a list of known length can be a `List` with no item changing its type."""
    try:
        return not lattice.element_type(Items(items.type.parts), None).cells
    except lattice.Mismatch:
        return False


def is_tensor(value: Value) -> bool:
    """Whether a value is a vector or a tensor, whose rows can be read as a list's items are."""
    return isinstance(value.type, Leaf) and vsa.rank_of(value.type.ir) > 0


def as_list(context: Context, value: Value) -> Value:
    """A `List` or a text. The rows of a tensor become a list of numbers or tensors."""
    if isinstance(value.type, Items):
        return context.coerce(value, List(reduce(context.join, value.type.items, NEVER)))
    if isinstance(value.type, List) or is_leaf(value.type, vsa.TEXT):
        return value
    if not is_tensor(value):
        raise context.error(f"expected a list, got {value.type}")
    rank = vsa.rank_of(value.ssa.type) - 1
    rows = List(Leaf(vsa.tensor(rank) if rank else vsa.NUMBER))
    return context.apply(vsa.ConvertOp, value, result=rows.leaves[0]).typed(rows)


def element_of(sequence: Value) -> Type:
    """The type of the items of a `List` or a text."""
    return sequence.type.element if isinstance(sequence.type, List) else CHAR


def known_items(context: Context, value: Value) -> list[Value] | None:
    """The items of a list whose length is known, or None."""
    if isinstance(value.type, Items):
        return value.parts
    if not isinstance(value.type, List):
        return None
    columns: list[Sequence[SSAValue]] = []
    for column in value.leaves:
        if isinstance(column.owner, vsa.ListOp):
            columns.append(column.owner.inputs)
        elif isinstance(column.owner, vsa.ConstantOp | vsa.ZeroOp):
            ir = vsa.element_of(column.type)
            columns.append([context.constant(item, ir) for item in vsa.constant_value(column) or ()])
        else:
            return None
    element = value.type.element
    return [Value(element, row[: len(element.leaves)]) for row in zip(*columns, strict=True)]


def length(context: Context, sequence: Value) -> Value:
    """The number of items, as an int."""
    if isinstance(sequence.type, Items):
        return context.literal(len(sequence.type.items))
    if is_tensor(sequence):
        return context.apply(vsa.SizeOp, sequence)
    sequence = as_list(context, sequence)
    if element_of(sequence) == NEVER:
        return context.literal(0)
    if isinstance(op := sequence.leaves[0].owner, vsa.ListOp):
        return context.literal(len(op.inputs))
    if known := context.progressions.get(sequence.leaves[0]):
        return known.count
    return leaf(context.emit(vsa.LengthOp(sequence.leaves[0])))


def check_index(context: Context, sequence: Value, index: Value, message: str = OUT_OF_RANGE) -> None:
    """Fail unless `index` is an int that is in range."""
    if not is_leaf(index.type, vsa.INT):
        raise context.error(f"expected an int as the index, got {index.type}")
    check_below(context, index, length(context, sequence), message)


def check_below(context: Context, index: Value, size: Value, message: str = OUT_OF_RANGE) -> None:
    """Fail unless 0 ≤ index < size."""
    outside = context.either(context.compare(Predicate.LT, index, 0), context.compare(Predicate.GE, index, size))
    if outside.constant or size.constant == 0:
        context.fail(message)
    context.fail_if(outside, message)


def get(context: Context, sequence: Value, index: Value, message: str = OUT_OF_RANGE) -> Value:
    """`sequence[index]`, failing out of range."""
    check_index(context, sequence, index, message)
    return get_unchecked(context, sequence, index)


def get_unchecked(context: Context, sequence: Value, index: Value) -> Value:
    """`sequence[index]`, where the caller knows that the index is in range or that the result is not used."""
    if isinstance(sequence.type, Items) and index.constant in range(len(sequence.type.items)):
        return sequence.parts[int(index.constant)]
    if is_tensor(sequence):
        return context.apply(vsa.RowOp, sequence, index)
    sequence = as_list(context, sequence)
    element = element_of(sequence)
    if element == NEVER:
        context.fail(OUT_OF_RANGE)
    columns = sequence.leaves[: len(element.leaves)]
    return Value(element, tuple(_item_of(context, column, index) for column in columns))


def _item_of(context: Context, column: SSAValue, index: Value) -> SSAValue:
    if known := context.progressions.get(column):
        return context.apply(vsa.AddOp, known.first, context.apply(vsa.MulOp, index, known.step)).ssa
    return context.emit(vsa.GetOp(column, index.ssa))


def set_item(context: Context, sequence: Value, index: Value, item: Value, message: str = OUT_OF_RANGE) -> Value:
    """The sequence with `item` at `index`, failing out of range."""
    check_index(context, sequence, index, message)
    return set_unchecked(context, sequence, index, item)


def set_unchecked(context: Context, sequence: Value, index: Value, item: Value) -> Value:
    """`set_item` with no check. Out of range, it changes nothing."""
    if isinstance(sequence.type, Items) and index.constant in range(len(sequence.type.items)):
        return items_of([item if i == index.constant else old for i, old in enumerate(sequence.parts)])
    if is_tensor(sequence):
        return context.apply(vsa.SetRowOp, sequence, index, item).typed(sequence.type)
    sequence = as_list(context, sequence)
    if isinstance(sequence.type, List):
        sequence = context.coerce(sequence, List(context.join(element_of(sequence), item.type)))
    pairs = zip(sequence.leaves, _columns(context, context.coerce(item, element_of(sequence))), strict=True)
    return Value(sequence.type, tuple(context.emit(vsa.SetOp(column, index.ssa, new)) for column, new in pairs))


def _each_column(context: Context, kind: Callable[..., Operation], sequence: Value, *operands: Value) -> Value:
    sequence = as_list(context, sequence)
    others = [operand.ssa for operand in operands]
    return Value(sequence.type, tuple(context.emit(kind(column, *others)) for column in sequence.leaves))


def concat(context: Context, a: Value, b: Value) -> Value:
    """The items of `a`, and then those of `b`."""
    if isinstance(a.type, Items) and isinstance(b.type, Items) and len(a.leaves + b.leaves) <= limits.TYPE_SIZE:
        return items_of(a.parts + b.parts)
    a, b = as_list(context, a), as_list(context, b)
    joined = context.join(a.type, b.type)
    for empty, other in ((a, b), (b, a)):
        if empty.type == List(NEVER):
            return other
    pairs = zip(context.coerce(a, joined).leaves, context.coerce(b, joined).leaves, strict=True)
    return Value(joined, tuple(context.emit(vsa.ConcatOp(x, y)) for x, y in pairs))


def prepend(context: Context, item: Value, sequence: Value) -> Value:
    """The sequence with `item` in front."""
    return concat(context, items_of([item]), sequence)


def append(context: Context, sequence: Value, item: Value) -> Value:
    """The sequence with `item` at its end."""
    return concat(context, sequence, items_of([item]))


def slice_of(context: Context, sequence: Value, start: Value, stop: Value) -> Value:
    """The items from `start` up to `stop`, each first limited to the sequence."""
    if isinstance(sequence.type, Items) and start.constant is not None and stop.constant is not None:
        return items_of(sequence.parts[max(start.constant, 0) : max(stop.constant, 0)])
    sequence = as_list(context, sequence)
    part = _each_column(context, vsa.SliceOp, sequence, start, stop)
    if (known := context.progressions.get(sequence.leaves[0])) and isinstance(part.leaves[0].owner, vsa.SliceOp):
        start = context.apply(vsa.MinOp, context.apply(vsa.MaxOp, start, context.literal(0)), known.count)
        stop = context.apply(vsa.MinOp, context.apply(vsa.MaxOp, stop, start), known.count)
        first = leaf(_item_of(context, sequence.leaves[0], start))
        context.progressions[part.leaves[0]] = Progression(first, known.step, context.apply(vsa.SubOp, stop, start))
    return part


def splice(context: Context, sequence: Value, start: Value, stop: Value, middle: Value) -> Value:
    """The sequence with `middle` in place of the items from `start` up to `stop`."""

    def spliced(whole: Value) -> Value:
        before = slice_of(context, whole, context.literal(0), start)
        return concat(context, concat(context, before, middle), slice_of(context, whole, stop, length(context, whole)))

    is_known = isinstance(sequence.type, Items) or sequence.constant is not None
    if is_known and start.constant is not None and stop.constant is not None:
        return spliced(sequence)
    # The padding doubles here, and only the loop driver trims it. So this is a loop of one tick.
    return context.iterate(
        tuple_of([sequence, context.literal(True)]),
        lambda state: state.parts[1],
        lambda state: tuple_of([spliced(state.parts[0]), context.literal(False)]),
    ).parts[0]


def overwrite(context: Context, sequence: Value, start: Value, part: Value) -> Value:
    """The sequence with the items of `part`, which fit, from `start` on. It takes time in proportion to `part`."""
    count = length(context, part)
    stop = context.apply(vsa.AddOp, start, count)

    def write(whole: Value, index: Value) -> list[Value]:
        place, following = (context.apply(vsa.AddOp, index, step) for step in (start, context.literal(1)))
        return [set_unchecked(context, whole, place, get_unchecked(context, part, index)), following]

    def one_by_one() -> Value:
        state = [sequence, context.literal(0)]
        return loops.repeat_while(context, state, lambda _, index: context.compare(Predicate.LT, index, count), write)[
            0
        ]

    # A long part is copied with all the rest, which on tensors is one op.
    size = length(context, sequence)
    is_short = context.compare(Predicate.LT, context.apply(vsa.MulOp, count, context.literal(_SHORT_PART)), size)
    if count.constant == 0 or isinstance(sequence.type, Items):
        is_short = context.literal(False)
    return context.branch(is_short, one_by_one, lambda: splice(context, sequence, start, stop, part))


def swap_remove(context: Context, sequence: Value, index: Value) -> Value:
    """The sequence without the item at `index`, whose place the last item takes."""
    last = context.apply(vsa.SubOp, length(context, sequence), context.literal(1))
    moved = set_unchecked(context, sequence, index, get_unchecked(context, sequence, last))
    return slice_of(context, moved, context.literal(0), last)


def column(context: Context, tuples: Value, position: int) -> Value:
    """One item of each tuple in a list, with no loop."""
    if isinstance(tuples.type, Items):
        return items_of([part.parts[position] for part in tuples.parts])
    if (element := element_of(tuples)) == NEVER:
        return tuples
    part = Value(element, tuples.leaves).parts[position]
    return Value(List(part.type), part.leaves or fill(context, tuples, part).leaves)


def reverse(context: Context, sequence: Value) -> Value:
    """The items from the last to the first."""
    if isinstance(sequence.type, Items):
        return items_of(sequence.parts[::-1])
    return _each_column(context, vsa.ReverseOp, sequence)


def repeat(context: Context, item: Value, count: Value) -> Value:
    """A `List` of `count` copies; none if `count` is negative."""
    if count.constant is not None:
        if count.constant > limits.CAPACITY:
            raise context.error(f"a list of {count.constant:,} items is over the limit of {limits.CAPACITY:,}")
        size = max(count.constant, 0)
        return Value(List(item.type), tuple(context.emit(vsa.RepeatOp(size, c)) for c in _columns(context, item)))
    # Only the loop driver may size a tensor by data, so a length known at run time is reached by doubling.
    zero = context.literal(0)
    ruler = context.iterate(
        make(context, zero),
        lambda ruler: context.compare(Predicate.LT, length(context, ruler), count),
        lambda ruler: slice_of(context, concat(context, ruler, ruler), zero, count),
    )
    return fill(context, slice_of(context, ruler, zero, count), item)


def fill(context: Context, like: Value, item: Value) -> Value:
    """A `List` as long as `like`, with `item` at every place."""
    first = as_list(context, like).leaves[0]
    return Value(List(item.type), tuple(context.emit(vsa.FillOp(first, c)) for c in _columns(context, item)))


def count_up(context: Context, count: Value, body: Callable[[Value], object], cells: Iterable[int] = ()) -> Value:
    """`body(i)` for each `i` from 0 up to `count`."""
    store, cell = context.store, context.store.allocate(context.literal(0))

    def tick() -> Value:
        index = store.contents[cell]
        store.write(cell, context.apply(vsa.AddOp, index, context.literal(1)))
        body(index)
        return UNIT_VALUE

    if count.constant is not None and count.constant <= 0:
        return UNIT_VALUE
    return loops.loop(context, lambda: context.compare(Predicate.LT, store.contents[cell], count), tick, [cell, *cells])


def for_each(context: Context, body: Callable[[Value], object], sequence: Value, cells: Iterable[int] = ()) -> Value:
    """`body(item)` for each item, as a loop."""
    if not is_tensor(sequence):
        sequence = as_list(context, sequence)
    return count_up(context, length(context, sequence), lambda i: body(get_unchecked(context, sequence, i)), cells)


def fold(context: Context, step: Callable[[Value, Value], Value], initial: Value, sequence: Value) -> Value:
    """`step(... step(initial, first) ..., last)`."""
    if isinstance(sequence.type, Items):
        return reduce(step, sequence.parts, initial)
    store, cell = context.store, context.store.allocate(initial)
    for_each(context, lambda item: store.write(cell, step(store.contents[cell], item)), sequence, [cell])
    return store.contents[cell]


def filter_map(context: Context, change: Callable[[Value], tuple[Value, Value]], sequence: Value) -> Value:
    """The new items that are kept, where `change(item)` gives a bool that keeps it and the new item.

    The result is written into a list as long as `sequence`, so it is never held to `--capacity`.
    """
    sequence = as_list(context, sequence)

    def step(state: Value, item: Value) -> Value:
        (results, count), (keep, new) = state.parts, change(item)
        if keep.type != NEVER and not is_leaf(keep.type, vsa.BOOL):
            raise context.error(f"expected a bool from the test of a filter, got {keep.type}")
        after = context.apply(vsa.AddOp, count, context.literal(1))
        kept = after if keep.constant else context.apply(vsa.ChooseOp, keep, after, count)
        return tuple_of([set_unchecked(context, results, count, new), kept])

    zero = context.literal(0)
    element = context.flow.type_of(lambda: change(get_unchecked(context, sequence, length(context, sequence)))[1])
    if element == NEVER:
        for_each(context, change, sequence)
        return context.zero(List(NEVER))
    results, count = fold(
        context, step, tuple_of([fill(context, sequence, context.zero(element)), zero]), sequence
    ).parts
    return slice_of(context, results, zero, count)


def map_items(context: Context, change: Callable[[Value], Value], sequence: Value) -> Value:
    """`change(item)` for each item, in order."""
    if isinstance(sequence.type, Items):
        return items_of([change(item) for item in sequence.parts])
    return filter_map(context, lambda item: (context.literal(True), change(item)), sequence)


def filter_items(context: Context, keep: Callable[[Value], Value], sequence: Value) -> Value:
    """The items for which `keep` gives a true bool, as a `List`."""
    return filter_map(context, lambda item: (keep(item), item), sequence)
