"""Dense ops whose torch call depends on which operands have batch axes. Only shapes are read."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.runtime.ragged import Ragged, common, lookup, ragged_from, ragged_get, take


def dot(a: Tensor, b: Tensor) -> Tensor:
    if a.shape[-1] != b.shape[-1]:
        raise RuntimeError(f"a product of sizes that do not match: {a.shape[-1]} and {b.shape[-1]}")
    return a @ b if b.ndim == 1 else (a * b).sum(-1)


def times(row: Tensor, matrix: Tensor) -> Tensor:
    """A row vector times a matrix. One matrix for the whole batch makes one product."""
    return row @ matrix if matrix.ndim == 2 else (row.unsqueeze(-2) @ matrix).squeeze(-2)


def joint_linear(parts: Sequence[Tensor], weight: Tensor, bias: Tensor | None = None) -> Any:
    """`linear` of the parts, side by side. Joining single vectors is cheap; joining batches is not."""
    if max([part.ndim for part in parts]) == 1:
        total = torch.mv(weight, torch.cat(list(parts)))
    else:
        total = reduce(torch.add, (x @ block.mT for x, block in zip(parts, weight.chunk(len(parts), -1), strict=True)))
    return total if bias is None else total + bias


def best_row(table: Tensor, scores: Tensor) -> Tensor:
    """A copy of the entry of a shared table at the highest score's place, limited to the table."""
    index = scores.argmax(-1)
    if table.ndim == 2 and scores.shape[-1] <= table.shape[0]:
        return torch.embedding(table, index)
    return take_row(table, index, table.ndim)


def best_item(table: Ragged, scores: Tensor) -> Any:
    """The same for a shared list. One row's scalar or text takes the fewest calls."""
    items, index = table.items, scores.argmax(-1)
    flat = items if isinstance(items, Tensor) else items.length
    if scores.ndim == 1 and flat.ndim == 1 and scores.numel() <= flat.numel():
        if flat is items:
            return flat.gather(0, index)
        if isinstance(items.items, Tensor) and items.items.ndim == 2:
            return Ragged(torch.embedding(items.items, index), flat.gather(0, index))
    return lookup(table, index)


def take_row(tensor: Tensor, index: Tensor, rank: int) -> Tensor:
    """Entry `index`, limited to the axis, along the first of a tensor's `rank` axes."""
    if tensor.ndim == rank and tensor.shape[0]:
        return tensor[index.clamp(0, tensor.shape[0] - 1)[..., None]].squeeze(index.ndim)
    if not index.ndim and tensor.shape[-rank]:  # the same entry in every row, as for a loop's counter
        return tensor.index_select(-rank, index.clamp(0, tensor.shape[-rank] - 1)).squeeze(-rank)
    row: Tensor = ragged_get(ragged_from(tensor, rank), index)
    return row


def take_rows(tensor: Tensor, indices: Tensor, rank: int) -> Tensor:
    """The entries at `indices`, each limited to the axis, along the first of a tensor's `rank` axes."""
    if tensor.ndim == rank or indices.ndim == 1:
        rows = tensor.index_select(-rank, indices.clamp(0, tensor.shape[-rank] - 1).flatten())
        return rows.reshape(*tensor.shape[:-rank], *indices.shape, *tensor.shape[tensor.ndim - rank + 1 :])
    taken: Tensor = take(ragged_from(tensor, rank), indices)
    return taken


def reshape_rows(tensor: Tensor, rank: int, sizes: Sequence[int]) -> Tensor:
    """Other sizes in place of a tensor's last `rank`. One may be -1."""
    count, given = math.prod(tensor.shape[-rank:]), abs(math.prod(sizes))
    if count % given or (count != given and -1 not in sizes):
        raise RuntimeError(f"{count} entries cannot have the sizes {', '.join(map(str, sizes))}")
    return tensor.reshape(*tensor.shape[:-rank], *[count // given if size == -1 else size for size in sizes])


def bag(weights: Tensor, table: Tensor, indices: Tensor) -> Tensor:
    """The weighted sum of a table's rows at `indices`, which are never copied."""
    sizes = common([weights.shape, indices.shape])
    weights, indices = weights.expand(sizes).reshape(-1, sizes[-1]), indices.expand(sizes).reshape(-1, sizes[-1])
    sums = torch.nn.functional.embedding_bag(indices, table, mode="sum", per_sample_weights=weights)
    return sums.reshape(*sizes[:-1], table.shape[-1])


def bag_of_products(weights: Tensor, tables: Sequence[Tensor], indices: Sequence[Tensor]) -> Tensor:
    """The weighted sum of the products of one row from each table. It goes piece by piece, to stay in the cache."""
    sizes, width = common([weights.shape, *[index.shape for index in indices]]), tables[0].shape[-1]
    columns = [column.expand(sizes).reshape(-1, sizes[-1]) for column in (weights, *indices)]

    def piece(weights: Tensor, *indices: Tensor) -> Tensor:
        product = reduce(torch.mul, map(torch.embedding, tables, indices))
        return (weights.unsqueeze(-2) @ product).squeeze(-2)

    if torch.compiler.is_compiling():
        return piece(*columns).reshape(*sizes[:-1], width)
    places = max(1, 2**17 // width)
    sums = []
    for rows in zip(*[torch.split(column, max(1, places // sizes[-1])) for column in columns], strict=True):
        sums.append(reduce(torch.add, map(piece, *[torch.split(column, places, -1) for column in rows])))
    return torch.cat(sums).reshape(*sizes[:-1], width)


def stack_rows(rows: Sequence[Tensor], rank: int) -> Tensor:
    """Tensors of `rank` axes and of one size, along a new first axis."""
    return torch.stack(torch.broadcast_tensors(*rows), -1 - rank)  # type: ignore[no-untyped-call]


def side_by_side(parts: Sequence[Tensor]) -> Tensor:
    """`torch.cat` along the last axis, with the others broadcast."""
    others = common([part.shape[:-1] for part in parts])
    return torch.cat([part.expand(*others, -1) for part in parts], -1)


def repeated(keys: Tensor) -> Tensor:
    """Whether an earlier entry along the last axis is equal."""
    ordered, order = keys.sort(dim=-1, stable=True)
    again = torch.nn.functional.pad(ordered[..., 1:] == ordered[..., :-1], (1, 0))
    return again.scatter(-1, order, again)


def full_width(program: Any, tensor: Tensor) -> Tensor:
    width = program._stored["metadata"]["dim"] + 100
    if tensor.shape[-1] != width:
        raise RuntimeError(f"expected a full vector, of width {width}, got a tensor of width {tensor.shape[-1]}")
    return tensor
