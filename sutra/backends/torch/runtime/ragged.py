"""Lists and text as padded tensors. Nothing here looks at data: every width follows from shapes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import torch
from torch import Tensor


class Ragged(NamedTuple):
    """A list or text per row: `length` is [*batch], and `items` is [*batch, width, ...], padded with anything."""

    items: Any
    length: Tensor


def each(change: Callable[[Tensor], Tensor], value: Any) -> Any:
    """`value` with `change` applied to each tensor in it."""
    if isinstance(value, Ragged):
        return Ragged(each(change, value.items), change(value.length))
    return change(value)


def width_of(xs: Ragged) -> int:
    padded: Tensor = xs.items.length if isinstance(xs.items, Ragged) else xs.items
    return padded.shape[xs.length.ndim]


def batch_of(value: Tensor | Ragged, rank: int = 0) -> torch.Size:
    """The batch axes of a list, or of a tensor whose type has `rank` axes."""
    return value.length.shape if isinstance(value, Ragged) else value.shape[: value.ndim - rank]


def common(shapes: Sequence[Sequence[int]]) -> list[int]:
    """The shape that `shapes` broadcast to. `torch.broadcast_shapes` would import sympy."""
    sizes = [1] * max([len(shape) for shape in shapes])
    for shape in shapes:
        for axis, size in enumerate(shape, len(sizes) - len(shape)):
            sizes[axis] = sizes[axis] if size == 1 else size
    return sizes


def spread(value: Any, batch: Sequence[int], rank: int = 0) -> Any:
    """A view of `value` with the batch axes `batch`."""
    axes = len(batch_of(value, rank))
    return each(lambda tensor: tensor.expand((*batch, *tensor.shape[axes:])), value)


def places_of(xs: Ragged) -> Tensor:
    return torch.arange(width_of(xs), device=xs.length.device)


def take(xs: Ragged, index: Tensor) -> Any:
    """The items at `index`, which is [*batch, k], as [*batch, k, ...]. Shared items are not copied per row."""
    batch = xs.length.shape
    rows = [torch.arange(n, device=index.device).view(n, *[1] * (len(batch) - i)) for i, n in enumerate(batch)]
    return each(lambda tensor: tensor[(*rows, index.clamp(0, width_of(xs) - 1))], xs.items)


def widen(xs: Ragged, width: int) -> Ragged:
    """The same lists, cut or padded to `width`."""
    axis, extra = xs.length.ndim, width - width_of(xs)

    def pad(tensor: Tensor) -> Tensor:
        if extra <= 0:
            return tensor.narrow(axis, 0, width)
        return torch.cat([tensor, tensor.new_zeros((*tensor.shape[:axis], extra, *tensor.shape[axis + 1 :]))], axis)

    return Ragged(each(pad, xs.items), xs.length)


def align(values: Sequence[Any], rank: int) -> list[Any]:
    """Values of one type, with the same widths and sizes after their batch axes."""
    if not isinstance(first := values[0], Ragged):
        sizes = common([value.shape[value.ndim - rank :] for value in values])
        return [value.expand((*batch_of(value, rank), *sizes)) for value in values]
    width = max([width_of(xs) for xs in values])
    items = align([widen(xs, width).items for xs in values], item_rank(first))
    return [Ragged(padded, xs.length) for padded, xs in zip(items, values, strict=True)]


def item_rank(xs: Ragged) -> int:
    return 0 if isinstance(xs.items, Ragged) else xs.items.ndim - xs.length.ndim - 1


def join(values: Sequence[Any], axis: int) -> Any:
    """`torch.cat` for aligned values."""
    if isinstance(values[0], Ragged):
        return Ragged(join([xs.items for xs in values], axis), torch.cat([xs.length for xs in values], axis))
    return torch.cat(list(values), axis)


def ragged_from(items: Any, axes: int) -> Ragged:
    """The list of the rows of a tensor whose type has `axes` axes."""
    sizes = items.length if isinstance(items, Ragged) else items
    batch, count = sizes.shape[: sizes.ndim - axes], sizes.shape[-axes]
    xs = Ragged(items, torch.full(batch, count, device=sizes.device))
    return xs if count else widen(xs, 1)


def ragged_of(values: Sequence[Any], rank: int = 0) -> Ragged:
    """The list of `values`."""
    batch = common([batch_of(value, rank) for value in values])
    items = [each(lambda t: t.unsqueeze(len(batch)), spread(value, batch, rank)) for value in align(values, rank)]
    return ragged_from(join(items, len(batch)), rank + 1)


def ragged_repeat(item: Any, count: int, rank: int = 0) -> Ragged:
    """The list of `count` copies of `item`."""
    axis = len(batch_of(item, rank))
    return ragged_from(
        each(lambda t: t.unsqueeze(axis).expand(*t.shape[:axis], count, *t.shape[axis:]), item), rank + 1
    )


def ragged_fill(like: Ragged, item: Any, rank: int = 0) -> Ragged:
    """A list as long as `like`, with `item` at every place."""
    batch = common([like.length.shape, batch_of(item, rank)])
    return Ragged(ragged_repeat(spread(item, batch, rank), width_of(like), rank).items, like.length.expand(batch))


def ragged_get(xs: Ragged, index: Tensor) -> Any:
    """The item at `index`; out of range, some item."""
    axis = max(xs.length.ndim, index.ndim)
    return each(lambda tensor: tensor.squeeze(axis), take(xs, index[..., None]))


def scalars_get(xs: Ragged, index: Tensor) -> Tensor:
    """`ragged_get` for text and other lists of scalars."""
    items: Tensor = xs.items
    place = index.clamp(0, items.shape[-1] - 1).unsqueeze(-1)
    if items.ndim == 1:
        return (items[place] if index.ndim else items.gather(0, place)).squeeze(-1)
    if not index.ndim:
        return items.index_select(-1, place).squeeze(-1)
    batch = common([xs.length.shape, index.shape])
    if items.requires_grad and batch != list(xs.length.shape):  # The gradient of a gather would copy shared items.
        return ragged_get(xs, index)  # type: ignore[no-any-return]
    return items.expand(*batch, -1).gather(-1, place.expand(*batch, 1)).squeeze(-1)


def ragged_gather(xs: Ragged, indices: Tensor) -> Ragged:
    """The list of the items at `indices`."""
    indices = indices.expand(*common([xs.length.shape, indices.shape[:-1]]), -1)
    return Ragged(take(xs, indices), ragged_from(indices, 1).length)


def lookup(table: Ragged, index: Tensor) -> Any:
    """The item at `index` of a list that all rows share; out of range, some item."""
    place = index.clamp(0, width_of(table) - 1)[..., None]  # torch reads an index without axes on the host.
    return each(lambda tensor: tensor[place].squeeze(index.ndim), table.items)


def ragged_where(condition: Tensor, a: Any, b: Any, rank: int = 0) -> Any:
    """`a` in the rows where `condition` holds, else `b`."""
    if not isinstance(a, Ragged):
        return torch.where(condition[(..., *[None] * rank)], a, b)
    if width_of(a) != width_of(b):
        width = max(width_of(a), width_of(b))
        a, b = widen(a, width), widen(b, width)
    items = ragged_where(condition[..., None], a.items, b.items, item_rank(a))
    return Ragged(items, torch.where(condition, a.length, b.length))


def ragged_set(xs: Ragged, index: Tensor, item: Any) -> Ragged:
    """The list with `item` at `index`; out of range, the same list."""
    rank = item_rank(xs)
    items = ragged_where(places_of(xs) == index[..., None], ragged_repeat(item, 1, rank).items, xs.items, rank)
    return Ragged(items, xs.length.expand(batch_of(items, rank)[:-1]))


def scalars_set(xs: Ragged, index: Tensor, item: Tensor) -> Ragged:
    """`ragged_set` for text and other lists of scalars. A long list is copied, which is quicker than a mask."""
    items, index, item = xs.items, index.unsqueeze(-1), item.unsqueeze(-1)
    if torch.compiler.is_compiling() or items.numel() < 4096:
        items = torch.where(torch.arange(items.shape[-1], device=index.device) == index, item, items)
    else:
        batch = common([xs.length.shape, index.shape[:-1], item.shape[:-1]])
        items, place = items.expand(*batch, -1), index.clamp(0, items.shape[-1] - 1).expand(*batch, 1)
        items = items.scatter(-1, place, torch.where(place == index, item, items.gather(-1, place)))
    return Ragged(items, xs.length.expand(items.shape[:-1]) if items.ndim > 1 else xs.length)


def ragged_concat(a: Ragged, b: Ragged) -> Ragged:
    """The items of `a`, then those of `b`."""
    length = a.length + b.length
    parts = align([spread(a, length.shape).items, spread(b, length.shape).items], item_rank(a))
    both = Ragged(join(parts, length.ndim), length)
    places, split = places_of(both), a.length[..., None]
    return Ragged(take(both, torch.where(places < split, places, places - split + width_of(a))), length)


def scalars_concat(a: Ragged, b: Ragged) -> Ragged:
    """The items of `a`, then those of `b`, for text and other lists of scalars."""
    length, split = a.length + b.length, a.length[..., None]
    items = torch.cat([a.items.expand(*length.shape, -1), b.items.expand(*length.shape, -1)], -1)
    places = torch.arange(items.shape[-1], device=length.device)
    index = torch.where(places < split, places, places - split + a.items.shape[-1]).clamp(max=items.shape[-1] - 1)
    return Ragged(items.gather(-1, index.expand_as(items)), length)


def ragged_slice(xs: Ragged, start: Tensor, stop: Tensor) -> Ragged:
    """The items from `start` up to `stop`, both first limited to the list."""
    start, stop = start.clamp(min=0).minimum(xs.length), stop.clamp(min=0).minimum(xs.length)
    length = (stop - start).clamp(min=0)
    return Ragged(take(xs, start.expand(length.shape)[..., None] + places_of(xs)), length)


def ragged_reverse(xs: Ragged) -> Ragged:
    return Ragged(take(xs, xs.length[..., None] - 1 - places_of(xs)), xs.length)


def ragged_digits(n: Tensor) -> Ragged:
    """An int in decimal."""
    places = torch.arange(20, device=n.device)
    # Least digit first. The sign is dropped digit by digit, since the smallest int has no opposite.
    shifted = n[..., None].div(10 ** places.clamp(max=18), rounding_mode="trunc") * (places < 19)
    count = (shifted != 0).sum(-1).clamp(min=1)
    items = torch.where(places < count[..., None], shifted.fmod(10).abs() + ord("0"), ord("-"))
    return ragged_reverse(Ragged(items, count + (n < 0)))


def ragged_pack(items: Tensor, length: Tensor, rank: int = 1) -> Ragged:
    """The first `length` rows of a tensor whose type has `rank` axes."""
    batch = common([batch_of(items, rank), length.shape])
    return Ragged(ragged_from(spread(items, batch, rank), rank).items, length.expand(batch))


def ragged_items(xs: Ragged) -> Tensor:
    """The padded tensor, with 0 in all of its padding."""
    items: Tensor = ragged_items(xs.items) if isinstance(xs.items, Ragged) else xs.items
    padding = places_of(xs) >= xs.length[..., None]
    return items.masked_fill(padding[(..., *[None] * (items.ndim - padding.ndim))], 0)


def ragged_order(a: Ragged, b: Ragged) -> Tensor:
    """Below, at or above 0 as the list of ints `a` comes before `b`, equals it, or comes after it."""
    width = min(width_of(a), width_of(b))
    a, b = widen(a, width), widen(b, width)
    shared = places_of(a) < a.length.minimum(b.length)[..., None]
    signs = ((a.items > b.items).long() - (a.items < b.items).long()) * shared
    first = signs.gather(-1, signs.abs().argmax(-1, keepdim=True)).squeeze(-1)
    return torch.where(first != 0, first, a.length - b.length)


def trim(xs: Ragged, heeded: Tensor | None = None) -> Ragged:
    """The lists at the width of the longest. Those that are not `heeded` become empty."""
    length = xs.length if heeded is None else xs.length * heeded
    width = max(1, int(length.max() if length.ndim else length))
    xs = Ragged(xs.items, length)
    if width < width_of(xs):
        xs = widen(xs, width)
    if isinstance(xs.items, Ragged):
        return Ragged(trim(xs.items, places_of(xs) < length[..., None]), length)
    return xs
