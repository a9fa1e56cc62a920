"""Several ticks of a loop as one function of tensors whose sizes stay the same."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import FunctionType
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.fusing.inductor import compiled
from sutra.backends.torch.runtime.ragged import Ragged, each, ragged_where
from sutra.backends.torch.runtime.stacks import parts_of

MOST_TICKS = 64
_MOST_IN_A_BATCH = 24
"""Halted rows are computed until the kernel ends."""
_OPS_PER_KERNEL = 512
"""Compile time grows with the ops, so longer ticks are fused in smaller numbers."""
_ENTRIES_PER_KERNEL = 50_000
"""Per row. Beyond this the call costs nothing beside the work, and ticks after the halt would."""
_LONGEST_TICK = 2_000
_names = itertools.count()


class Unfusable(Exception):
    """The sizes of the loop's state change, or it is too long to compile."""


@dataclass(frozen=True)
class Form:
    """What a kernel is specialised for, other than its loop."""

    ranks: tuple[int, ...]
    """Of the state, without the stacks."""
    stacks: tuple[int, ...]
    """Their places in the state."""
    axes: tuple[int, ...]
    """How many each value has, which tells the shared values from those with a row axis."""


class _Stack:
    """A stack of scalars as [*rows, room], written in place. The last place takes the writes that do not count."""

    def __init__(self, frames: Tensor, deepest: Tensor) -> None:
        self.frames, self.deepest = frames, deepest
        self.rows = [torch.arange(count, device=frames.device) for count in deepest.shape]
        self.running = torch.ones_like(deepest, dtype=torch.bool)

    def _place(self, depth: Tensor) -> tuple[Tensor, ...]:
        return (*self.rows, depth.clamp(0, self.frames.shape[-1] - 1).expand_as(self.deepest).reshape(-1))

    def write(self, depth: Tensor, item: Tensor, when: Tensor) -> None:
        when = when & self.running & (depth >= 0)
        self.deepest = torch.where(when, depth.maximum(self.deepest), self.deepest)
        self.frames.index_put_(self._place(torch.where(when, depth, self.frames.shape[-1])), item)

    def read(self, depth: Tensor) -> Tensor:
        return self.frames[self._place(depth)].view_as(self.deepest)


def _advance(
    form: Form,
    count: int,
    test: Callable[..., Tensor],
    step: Callable[..., Sequence[Any]],
    running: Tensor,
    state: list[Any],
    given: list[Any],
    frames: list[Tensor],
) -> tuple[Tensor, list[Any], Tensor | None]:
    """`count` ticks in which halted rows are frozen. Gives who still runs, the state, and the deepest write."""
    stacks = [_Stack(part, torch.zeros_like(running, dtype=torch.int64)) for part in frames]
    values = list(state)
    for place, stack in zip(form.stacks, stacks, strict=True):
        values.insert(place, stack)
    places = [place for place in range(len(values)) if place not in form.stacks]
    for _ in range(count):
        for stack in stacks:
            stack.running = running
        following = step(running, *values, *given)
        for place, rank in zip(places, form.ranks, strict=True):
            if rank or isinstance(values[place], Ragged):
                values[place] = ragged_where(running, following[place], values[place], rank)
            else:
                values[place] = torch.where(running, following[place], values[place])
        running = test(*values, *given).expand_as(running)  # A frozen row fails its test again.
    deepest = torch.stack([stack.deepest for stack in stacks]).max() if stacks else None
    return running.contiguous(), [values[place] for place in places], deepest


class _Meter(torch.overrides.TorchFunctionMode):
    def __init__(self) -> None:
        super().__init__()
        self.ops = self.entries = 0

    def __torch_function__(self, func: Any, types: Any, args: Any = (), kwargs: Any = None) -> Any:
        result = func(*args, **kwargs or {})
        if isinstance(result, Tensor):
            self.ops += 1
            self.entries += result.numel()
        return result


def sizes_of(state: Sequence[Any]) -> list[torch.Size]:
    return [part.shape for value in state for part in parts_of(value)]


class Ticks:
    """The kernels of one loop. Each serves any trip count, number of rows, width of lists and depth of stacks."""

    def __init__(self) -> None:
        self.kernels: dict[Form, Callable[..., Any]] = {}

    def advance(
        self, form: Form, test: Any, step: Any, running: Tensor, state: list[Any], given: list[Any], frames: list[Any]
    ) -> tuple[Tensor, list[Any], Tensor | None]:
        """Run up to `MOST_TICKS` ticks."""
        if (kernel := self.kernels.get(form)) is None:
            with _Meter() as meter:
                trial = _advance(form, 1, test, step, running, state, given, [part.clone() for part in frames])
            if sizes_of(trial[1]) != sizes_of(state) or meter.ops > _LONGEST_TICK:
                raise Unfusable
            most = _MOST_IN_A_BATCH if running.ndim else MOST_TICKS
            count = min(most, _OPS_PER_KERNEL // meter.ops, _ENTRIES_PER_KERNEL * running.numel() // meter.entries)
            kernel = self.kernels[form] = _kernel(form, max(count, 1), [*_constants(test), *_constants(step)])
            # Known from the start to vary, these sizes cost no second compilation.
            running, state = _varying(running, running.ndim), [_varying(value, running.ndim) for value in state]
            given = [_varying(v, running.ndim * (parts_of(v)[0].shape[:1] == running.shape)) for v in given]
            frames = [_varying(part, part.ndim) for part in frames]
        return kernel(test, step, running, state, given, frames)  # type: ignore[no-any-return]


def _varying(value: Any, axes: int) -> Any:
    """A view of `value`, marked to vary in its first `axes` axes and in the widths of its lists."""

    def mark(tensor: Tensor) -> Tensor:
        torch._dynamo.maybe_mark_dynamic(tensor := tensor.detach(), list(range(min(axes, tensor.ndim))))
        return tensor

    if isinstance(value, Ragged):
        return Ragged(_varying(value.items, value.length.ndim + 1), mark(value.length))
    return each(mark, value)


def _constants(function: Any) -> list[Tensor]:
    """The ints that a loop's function takes from the module. Unlike its floats, they cannot be trained."""
    held = [cell.cell_contents for cell in function.__closure__ or ()]
    return [value for value in held if isinstance(value, Tensor) and not value.ndim and value.dtype == torch.int64]


def _kernel(form: Form, count: int, constants: list[Tensor]) -> Callable[..., Any]:
    def ticks(test: Any, step: Any, running: Tensor, state: list[Any], given: list[Any], frames: list[Any]) -> Any:
        return _advance(form, count, test, step, running, state, given, frames)

    # Dynamo counts recompilations per code object, so each kernel gets its own.
    code = ticks.__code__.replace(co_name=f"ticks_{next(_names)}")
    return compiled(FunctionType(code, ticks.__globals__, closure=ticks.__closure__), True, constants)
