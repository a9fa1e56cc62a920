"""Setting a module up, and keeping it right when it is moved."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

from sutra.base.frames import with_frames
from sutra.codebook.reader import read_sdb


def attach(program: Any, stored: dict[str, Any] | None, file: str, fingerprint: str) -> dict[str, Any]:
    """Give a module its codebook, which is `stored` or else lies beside `file`, and its constants as buffers."""
    stored = stored or read_sdb(Path(file).with_suffix(".sdb"), torch)
    if stored["metadata"].get("fingerprint") != fingerprint:
        raise ValueError("the .sdb file belongs to another program; build this one again")
    program._stored, program._embed = stored, None
    dtype = getattr(torch, stored["metadata"].get("dtype", "float32"))
    for name, constant in {"_like": torch.zeros(0, dtype=dtype), **stored["tensors"]}.items():  # `_like` follows `.to`.
        program._buffers[name] = None  # For the property that an earlier instance gave the class.
        program.register_buffer(name, constant, persistent=False)
        setattr(type(program), name, buffer_property(name))
    return stored


def buffer_property(name: str) -> property:
    """A module finds a buffer only after the usual lookup has failed, which takes half as long as a small op."""
    return property(lambda program: program._buffers[name])


def sparing(numbers: list[Tensor], move: Callable[[Tensor], Tensor]) -> Callable[[Tensor], Tensor]:
    """`move`, except that `numbers` and their gradients stay float64."""
    spared = [*numbers, *(number.grad for number in numbers if number.is_leaf)]

    def apply(tensor: Tensor) -> Tensor:
        moved = move(tensor)
        keep = moved.dtype != tensor.dtype and any(tensor is number for number in spared)
        return tensor.to(moved.device) if keep else moved

    return apply


def keep_exact(dtype: torch.dtype) -> None:
    if dtype.itemsize < 4:
        raise ValueError(f"this program keeps ints or texts in vectors, which {dtype} would change; use float32")


def deep_call(depth: int, method: Callable[..., Any], *arguments: Any) -> Any:
    """Call a method whose longest chain of calls is too long for Python's default limit."""
    return method(*arguments) if torch.compiler.is_compiling() else with_frames(depth, method, *arguments)
