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
    """Of the state."""
    axes: tuple[int, ...]
    """How many each value has, which tells the shared values from those with a row axis."""


def _advance(
    form: Form,
    count: int,
    test: Callable[..., Tensor],
    step: Callable[..., Sequence[Any]],
    running: Tensor,
    state: list[Any],
    given: list[Any],
) -> tuple[Tensor, list[Any]]:
    """`count` ticks in which halted rows are frozen. Gives who still runs, and the state."""
    for _ in range(count):
        state = [
            ragged_where(running, new, old, rank) if rank or isinstance(old, Ragged) else torch.where(running, new, old)
            for new, old, rank in zip(step(running, *state, *given), state, form.ranks, strict=True)
        ]
        running = test(*state, *given).expand_as(running)  # A frozen row fails its test again.
    return running.contiguous(), state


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
    """The kernels of one loop. Each serves any trip count, number of rows and width of lists."""

    def __init__(self) -> None:
        self.kernels: dict[Form, Callable[..., Any]] = {}

    def advance(
        self, form: Form, test: Any, step: Any, running: Tensor, state: list[Any], given: list[Any]
    ) -> tuple[Tensor, list[Any]]:
        """Run up to `MOST_TICKS` ticks."""
        if (kernel := self.kernels.get(form)) is None:
            with _Meter() as meter:
                trial = _advance(form, 1, test, step, running, state, given)
            if sizes_of(trial[1]) != sizes_of(state) or meter.ops > _LONGEST_TICK:
                raise Unfusable
            most = _MOST_IN_A_BATCH if running.ndim else MOST_TICKS
            count = min(most, _OPS_PER_KERNEL // meter.ops, _ENTRIES_PER_KERNEL * running.numel() // meter.entries)
            kernel = self.kernels[form] = _kernel(form, max(count, 1))
            # Known from the start to vary, these sizes cost no second compilation.
            running, state = _varying(running, running.ndim), [_varying(value, running.ndim) for value in state]
            given = [_varying(v, running.ndim * (parts_of(v)[0].shape[:1] == running.shape)) for v in given]
        return kernel(test, step, running, state, given)  # type: ignore[no-any-return]


def _varying(value: Any, axes: int) -> Any:
    """A view of `value`, marked to vary in its first `axes` axes and in the widths of its lists."""

    def mark(tensor: Tensor) -> Tensor:
        torch._dynamo.maybe_mark_dynamic(tensor := tensor.detach(), list(range(min(axes, tensor.ndim))))
        return tensor

    if isinstance(value, Ragged):
        return Ragged(_varying(value.items, value.length.ndim + 1), mark(value.length))
    return each(mark, value)


def _kernel(form: Form, count: int) -> Callable[..., Any]:
    def ticks(test: Any, step: Any, running: Tensor, state: list[Any], given: list[Any]) -> Any:
        return _advance(form, count, test, step, running, state, given)

    # Dynamo counts recompilations per code object, so each kernel gets its own.
    code = ticks.__code__.replace(co_name=f"ticks_{next(_names)}")
    return compiled(FunctionType(code, ticks.__globals__, closure=ticks.__closure__), whole=True)
