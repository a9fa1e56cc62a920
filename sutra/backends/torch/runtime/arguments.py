"""What a public method does to each argument. A wrong one is a ValueError."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.runtime.dense import joint_linear
from sutra.backends.torch.runtime.embedding import embed_texts
from sutra.backends.torch.runtime.ragged import Ragged, each, ragged_from, ragged_of


def as_int(program: Any, value: Any) -> Tensor:
    tensor = torch.as_tensor(value, device=program._like.device)
    if (tensor.is_floating_point() or tensor.dtype == torch.bool) and tensor.numel():
        raise ValueError(f"expected an int, got {tensor.dtype}")
    return tensor.long()


def as_bool(program: Any, value: Any) -> Tensor:
    tensor = torch.as_tensor(value, device=program._like.device)
    if tensor.dtype != torch.bool and tensor.numel():
        raise ValueError(f"expected True, False or a tensor of torch.bool, got {tensor.dtype}")
    return tensor.bool()


def as_number(program: Any, value: Any) -> Tensor:
    """A number or a truth. False is -1."""
    tensor = torch.as_tensor(value, dtype=torch.float64, device=program._like.device)
    return 2 * tensor - 1 if torch.as_tensor(value).dtype == torch.bool else tensor


def as_complex(value: Any) -> tuple[Any, ...]:
    """The real and imaginary parts of a Python number or a tensor, unless they come as a pair already."""
    if isinstance(value, Tensor) and not value.is_complex():
        return value, 0
    return value if isinstance(value, tuple) else (value.real, value.imag)


def as_tensor(program: Any, value: Any, rank: int) -> Tensor:
    tensor = torch.as_tensor(value, dtype=program._like.dtype, device=program._like.device)
    if tensor.ndim < rank:
        raise ValueError(f"expected a tensor of rank {rank}, got one of rank {tensor.ndim}")
    return tensor


def as_vector(program: Any, value: Any, synthetic: bool = True) -> Tensor:
    """A full vector, or only its semantic block, from one, from an embedding, or from one or more texts."""
    like, dim = program._buffers["_like"], program._stored["metadata"]["dim"]
    if not (isinstance(value, Tensor) and value.dtype is like.dtype and value.device == like.device):
        if isinstance(value, str):
            return as_vector(program, [value], synthetic)[0]
        if isinstance(value, list | tuple) and value and all(isinstance(item, str) for item in value):
            value = program._embed(list(value)) if program._embed else embed_texts(program, list(value))
        value = torch.as_tensor(value, dtype=like.dtype, device=like.device)
    tensor: Tensor = value
    if (width := tensor.shape[-1] if tensor.ndim else 0) == dim:
        return torch.nn.functional.pad(tensor, (0, 100)) if synthetic else tensor
    if width != dim + 100:
        raise ValueError(f"expected a vector of width {dim} or {dim + 100}, got width {width}")
    return tensor if synthetic else tensor[..., :dim]


def linear_of_arguments(program: Any, values: list[Any], weight: Tensor, bias: Tensor | None = None) -> Any:
    """`joint_linear` of the arguments' semantic blocks. Like single vectors are joined first, and checked as one."""
    dim = program._stored["metadata"]["dim"]
    try:
        sizes = None if torch.compiler.is_compiling() else set(map(Tensor.numel, values))
        if sizes == {dim} or (sizes == {dim + 100} and values[0].ndim == 1):
            joined = torch.cat(values) if dim in sizes else torch.stack(values)[:, :dim].flatten()
            if joined.ndim == 1 and joined.dtype is weight.dtype:
                return weight.mv(joined) if bias is None else bias.addmv(weight, joined)
    except (TypeError, RuntimeError):  # Not all are tensors, of one rank and on this device.
        pass
    return joint_linear([as_vector(program, value, synthetic=False) for value in values], weight, bias)


def as_list(program: Any, value: Any, depth: int, rank: int, convert: Callable[..., Tensor]) -> Any:
    """Lists nested `depth` deep, from a `Ragged`, texts, or a plain tensor whose lists are all full."""
    if not depth:
        return convert(program, value, rank) if convert is as_tensor else convert(program, value)
    if isinstance(value, Ragged):
        return Ragged(as_list(program, value.items, depth - 1, rank, convert), as_int(program, value.length))
    if isinstance(value, str) and convert is as_int:
        value = [ord(character) for character in value]
    if isinstance(value, list | tuple) and value and isinstance(value[0], str) and convert is as_int and depth < 3:
        texts = ragged_of([as_list(program, text, 1, 0, as_int) for text in value])
        return texts.items if depth == 1 else texts  # A batch of texts, or one list of them.
    if (
        depth == 2
        and convert is as_int
        and isinstance(value, list | tuple)
        and all(map(holds_texts, value))
        and any(value)
    ):
        width = max(map(len, value))  # A batch of lists of texts.
        texts = as_list(program, [text for row in value for text in (*row, *[""] * (width - len(row)))], 2, 0, as_int)
        rows = each(lambda tensor: torch.unflatten(tensor, 0, (-1, width)), texts.items)
        return Ragged(rows, as_int(program, list(map(len, value))))
    items = as_list(program, value, depth - 1, rank, convert)
    if (items.length.ndim if depth > 1 else items.ndim - rank) < 1:
        raise ValueError("expected a list, got one item")
    return ragged_from(items, 1 if depth > 1 else rank + 1)


def holds_texts(value: Any) -> bool:
    return isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)
