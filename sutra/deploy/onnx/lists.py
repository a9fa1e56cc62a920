"""Lists, texts and stacks: a `Ragged` of terms, padded as in the module. Each of its terms has its own batch size."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from xdsl.ir import Operation

from sutra.deploy.onnx import dense
from sutra.deploy.onnx.graph import Term, count_to, join, where
from sutra.deploy.onnx.scalars import compare, fmod, maximum, minimum, sign
from sutra.dialects import tensor_op as t


class Ragged(NamedTuple):
    """`length` is [rows, ...], and `items` is [rows, ..., width, ...]."""

    items: Any
    length: Term


Value: TypeAlias = Term | Ragged


def parts_of(value: Value) -> list[Term]:
    """A term alone, or a list's lengths from the outside in and then its items."""
    return [value.length, *parts_of(value.items)] if isinstance(value, Ragged) else [value]


def from_parts(parts: Sequence[Term]) -> Any:
    return Ragged(from_parts(parts[1:]), parts[0]) if len(parts) > 1 else parts[0]


def each(change: Callable[[Term], Term], value: Value) -> Any:
    return from_parts([change(part) for part in parts_of(value)])


def _width(xs: Ragged) -> Term:
    return parts_of(xs)[1].size(xs.length.rank)


def _places(xs: Ragged) -> Term:
    return count_to(_width(xs)).unsqueeze(0)


def _is_item(xs: Ragged) -> Term:
    return _places(xs) < xs.length.unsqueeze(-1)


def widen(xs: Ragged, width: Term) -> Ragged:
    return Ragged(each(lambda part: part.resized(xs.length.rank, width), xs.items), xs.length)


def _align(values: Sequence[Any]) -> list[Any]:
    """Values of one type, with the same widths."""
    if not isinstance(values[0], Ragged):
        return list(values)
    width = reduce(lambda a, b: a.apply("Max", b), map(_width, values))
    items = _align([widen(xs, width).items for xs in values])
    return [Ragged(padded, xs.length) for padded, xs in zip(items, values, strict=True)]


def _across(combine: Callable[[Sequence[Term]], Term], values: Sequence[Value]) -> Any:
    """`combine` of the values' first parts, of their second parts, and so on."""
    return from_parts([combine(parts) for parts in zip(*map(parts_of, _align(values)), strict=True)])


def choose(condition: Term, a: Value, b: Value) -> Any:
    """`a` in the rows where `condition` holds, else `b`."""
    return _across(lambda pair: where(condition.lifted(pair[0].rank), *pair), [a, b])


def take(xs: Ragged, index: Term) -> Any:
    """The item at each index; out of range, some item."""
    return each(lambda part: dense.take(part, index), xs.items)


def trim(xs: Value, heeded: Term | None = None) -> Any:
    """The lists at the width of the longest. Those that are not `heeded` become empty."""
    if not isinstance(xs, Ragged):
        return xs
    length = xs.length if heeded is None else where(heeded, xs.length, 0)
    xs = widen(Ragged(xs.items, length), length.greatest().apply("Max", 1))
    return Ragged(trim(xs.items, _is_item(xs)), length) if isinstance(xs.items, Ragged) else xs


def _alone(item: Value) -> Any:
    """As the items of a list of one."""
    return each(lambda part: part.unsqueeze(1), item)


def _repeat(item: Value, width: Term, length: Term) -> Ragged:
    return Ragged(each(lambda part: part.expand(1, width), _alone(item)), length)


def _copies(item: Value, count: int) -> Ragged:
    graph = parts_of(item)[0].graph
    return _repeat(item, graph.ints(max(count, 1)), graph.ints(count))


def _list_of(op: t.RaggedListOp, *items: Value) -> Ragged:
    joined = _across(lambda parts: join(parts, 1), [_alone(item) for item in items])
    return Ragged(joined, parts_of(joined)[0].graph.ints(len(items)))


def _set(xs: Ragged, index: Term, item: Value) -> Ragged:
    return Ragged(choose(_places(xs).equals(index.unsqueeze(1)), _alone(item), xs.items), xs.length)


def _concat(op: t.RaggedConcatOp, a: Ragged, b: Ragged) -> Ragged:
    both = Ragged(_across(lambda parts: join(parts, 1), [a.items, b.items]), a.length + b.length)
    places, split = _places(both), a.length.unsqueeze(1)
    return Ragged(take(both, where(places < split, places, places - split + _width(a))), both.length)


def _slice(op: t.RaggedSliceOp, xs: Ragged, start: Term, stop: Term) -> Ragged:
    start, stop = (minimum(maximum(bound, 0), xs.length) for bound in (start, stop))
    return Ragged(take(xs, start.unsqueeze(1) + _places(xs)), maximum(stop - start, 0))


def _reverse(xs: Ragged) -> Ragged:
    return Ragged(take(xs, (xs.length - 1).unsqueeze(1) - _places(xs)), xs.length)


def _digits(op: t.RaggedDigitsOp, n: Term) -> Ragged:
    """Least digit first. The sign is dropped digit by digit, since the smallest int has no opposite."""
    graph = n.graph
    shifted = (n.unsqueeze(1) / graph.ints(*(10**place for place in range(19)))).resized(1, graph.ints(20))
    count = maximum((~shifted.equals(0)).to(np.int64).reduce("Sum", 1), 1)
    digits = fmod(shifted, n.like(10)).apply("Abs") + ord("0")
    items = where(graph.ints(*range(20)) < count.unsqueeze(1), digits, ord("-"))
    return _reverse(Ragged(items, count + (n < 0).to(np.int64)))


def _padded(xs: Ragged) -> Term:
    items: Term = _padded(xs.items) if isinstance(xs.items, Ragged) else xs.items
    return where(_is_item(xs).lifted(items.rank), items, 0)


def _compare(op: t.RaggedCompareOp, a: Ragged, b: Ragged) -> Term:
    a, b = _align([a, b])
    order = (a.items > b.items).to(np.int64) - (a.items < b.items).to(np.int64)
    order = where(_is_item(a) & _is_item(b), order, 0)
    first = dense.take(order, order.apply("Abs").argmax())
    return compare(op.predicate.data, where(first.equals(0), sign(a.length - b.length), first), first.like(0))


def _write_frame(op: t.WriteFrameOp, stack: Ragged, depth: Term, item: Value, when: Term) -> Ragged:
    """A stack is a list that widens to the deepest frame."""
    place = where(when, depth, -1)
    return _set(widen(stack, _width(stack).apply("Max", place.greatest() + 1)), place, trim(item, when))


RULES: dict[type[Operation], Callable[..., Any]] = {
    t.RaggedListOp: _list_of,
    t.RaggedRepeatOp: lambda op, item: _copies(item, op.count.data),
    t.RaggedFillOp: lambda op, like, item: _repeat(item, _width(like), like.length),
    t.RaggedPackOp: lambda op, items, length: Ragged(dense.not_empty(items), length),
    t.RaggedItemsOp: lambda op, xs: _padded(xs),
    t.RaggedLengthOp: lambda op, xs: xs.length,
    t.RaggedGatherOp: lambda op, xs, indices: Ragged(take(xs, indices), indices.size(1)),
    t.RaggedSetOp: lambda op, xs, index, item: _set(xs, index, item),
    t.RaggedConcatOp: _concat,
    t.RaggedSliceOp: _slice,
    t.RaggedReverseOp: lambda op, xs: _reverse(xs),
    t.RaggedWhereOp: lambda op, condition, a, b: choose(condition, a, b),
    t.RaggedDigitsOp: _digits,
    t.RaggedCompareOp: _compare,
    t.NewStackOp: lambda op, like: _copies(like, 1),
    t.WriteFrameOp: _write_frame,
    t.ReadFrameOp: lambda op, stack, depth: take(stack, depth),
}
