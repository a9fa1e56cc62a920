"""What `kernel.launch` does in tensor code: a kernel on torch's own memory, with any batch axes."""

from __future__ import annotations

import ctypes
import math
from array import array
from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor
from xdsl.ir import Attribute

from sutra.backends.native.kernel import Kernel
from sutra.backends.native.loading import runtime
from sutra.backends.native.memory import LIST_WORDS, Column, address_of
from sutra.backends.torch.runtime.ragged import Ragged, batch_of, common, spread, width_of
from sutra.dialects import kernel, vsa

DTYPES: dict[Attribute, torch.dtype] = {
    vsa.INT: torch.int64,
    vsa.NUMBER: torch.float64,
    vsa.TRUTH: torch.float64,
    vsa.BOOL: torch.bool,
}


def launch(compiled: Kernel, first_code: int, reach: Tensor, arguments: Sequence[Any]) -> list[Any]:
    """The results, and then the status: the failure's code, counted from `first_code`, in the row that failed.

    Later rows get it too, since they may not have run. Only the first is ever reported. With no failure, it is one 0.
    """
    batch = common([reach.shape, *map(batch_of, arguments)])
    rows = math.prod(batch)
    inputs = [_column(type_, value, batch) for type_, value in zip(compiled.inputs, arguments, strict=True)]
    mask = None if not reach.ndim and reach else _column(vsa.BOOL, reach, batch)
    with compiled.launch(inputs, rows, mask) as outcome:
        results = [_read(t, _tensor(r, t, batch)) for t, r in zip(compiled.outputs, outcome.results, strict=True)]
    if outcome.failure is None:
        return [*results, torch.zeros((), dtype=torch.int64)]
    row, code = outcome.failure
    return [*results, ((torch.arange(rows) >= row) * (first_code + code - 1)).view(batch)]


def _column(type_: Attribute, value: Any, batch: Sequence[int]) -> Column:
    held: list[Tensor] = []
    laid = _lay_out(type_, value, held)
    if math.prod(own := batch_of(value)) == 1:
        return Column(laid.data_ptr(), 0, held)
    held.append(laid.expand((*batch, *laid.shape[len(own) :])).contiguous())
    return Column(held[-1].data_ptr(), kernel.size_of(type_), held)


def _lay_out(type_: Attribute, value: Any, held: list[Tensor]) -> Tensor:
    """A value in a kernel's layout. A list's padded items stay where they are, and `held` keeps them alive."""
    if type_ in DTYPES:
        held.append(value.detach().to(DTYPES[type_]).resolve_neg().contiguous())
        return held[-1]
    item, width, batch = vsa.element_of(type_), width_of(value), value.length.shape
    items = _lay_out(item, spread(value.items, (*batch, width)), held)
    starts = torch.arange(math.prod(batch)).view(batch) * (width * kernel.size_of(item)) + items.data_ptr()
    # The lengths of lists in padding are arbitrary.
    held.append(torch.stack([torch.zeros_like(starts), starts, value.length.clamp(0, width)], -1))
    return held[-1]


def _blank(type_: Attribute, batch: Sequence[int]) -> Tensor:
    if type_ in DTYPES:
        return torch.zeros(batch, dtype=DTYPES[type_])
    return torch.zeros((*batch, LIST_WORDS), dtype=torch.int64)


def _tensor(values: array[Any], type_: Attribute, batch: Sequence[int]) -> Tensor:
    if not values:
        return _blank(type_, batch)
    shape = batch if type_ in DTYPES else (*batch, LIST_WORDS)
    laid = torch.empty(shape, dtype=DTYPES.get(type_, torch.int64), device="cpu")
    # A copy by torch would wake its threads, which then spin on the cores that the next launch needs.
    ctypes.memmove(laid.data_ptr(), address_of(values), laid.nbytes)
    return laid


def _read(type_: Attribute, laid: Tensor) -> Any:
    if type_ in DTYPES:
        return laid
    item, length = vsa.element_of(type_), laid[..., 2].clone()
    width = max(1, int(length.max())) if length.numel() else 1
    items = _blank(item, (*length.shape, width))
    runtime().gather(laid.data_ptr(), length.numel(), kernel.size_of(item), width, items.data_ptr())
    return Ragged(_read(item, items), length)
