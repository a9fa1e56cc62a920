"""`--compile`: torch.compile for whole methods that have no loop, and for the ticks of loops that stay in torch."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.fusing.driver import batch_shape, fused_loop
from sutra.backends.torch.fusing.inductor import CompilerFault, compiled
from sutra.backends.torch.fusing.ticks import Ticks, Unfusable
from sutra.backends.torch.runtime.loops import loop
from sutra.backends.torch.runtime.ragged import Ragged
from sutra.backends.torch.runtime.stacks import new_stack, read_frame, write_frame
from sutra.backends.torch.tracing import is_traced

PATIENCE = 1000
"""The ticks that a loop runs eagerly, over all its calls, before it is worth compiling."""
_ROWS_PER_TICK = 256
"""This many rows cost about as much as the Python around them, so they count as one more tick."""


class _Hot(Exception):
    """A loop has used up its patience. Loops are pure, so it can start again."""


class Fuser:
    """Compiles the methods of one emitted module. What cannot be compiled runs as before, with the same results."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._entered = 0
        """How many loops and kernels have begun. Emitted code has no branches, so one run shows all that it holds."""
        self._spent: dict[str, int] = {}
        self.loops: dict[str, Ticks | None] = {}
        """By the name of its step, each loop that is fused, or None if it cannot be."""

    @property
    def helpers(self) -> dict[str, Any]:
        """What the module must be linked against. Its stacks must be of the class that our driver knows."""
        return {"loop": self._loop, "new_stack": new_stack, "read_frame": read_frame, "write_frame": write_frame}

    def counted(self, launch: Callable[..., Any]) -> Callable[..., Any]:
        """`launch`, such that what holds a kernel is left alone, as what holds a loop is."""

        def run(*arguments: Any) -> Any:
            self._entered += 1
            return launch(*arguments)

        return run

    def __call__(self, method: Any) -> Callable[..., Any]:
        """`method`, compiled from its second call on if its first has run no loop."""
        current: Callable[..., Any] | None = None

        def run(*arguments: Any) -> Any:
            nonlocal current
            if current is None:
                before, result = self._entered, method(*arguments)
                current = compiled(method) if self._entered == before else method
                return result
            try:
                return current(*arguments)
            except CompilerFault as fault:
                self._warn(str(fault))
                current = method
                return method(*arguments)

        return run

    def _loop(
        self,
        test: Callable[..., Tensor],
        step: Callable[..., Sequence[Any]],
        reach: Tensor,
        state: Sequence[Any],
        given: Sequence[Any] = (),
        ranks: Sequence[int] = (),
        capacity: int = 0,
    ) -> Sequence[Any]:
        """`runtime.loops.loop`, with fused ticks once the loop has run long enough."""
        ranks = ranks or [0] * (len(state) + len(given))
        arguments = reach, state, given, ranks
        if is_traced() or torch.is_grad_enabled():
            return loop(test, step, *arguments, capacity)
        self._entered += 1
        if not all(isinstance(value, Tensor | Ragged) for value in state):  # a recursion's stacks
            return loop(test, step, *arguments, capacity)
        if (site := step.__qualname__) not in self.loops:
            with contextlib.suppress(_Hot):
                return loop(test, self._metered(step, batch_shape(*arguments)), *arguments, capacity)
            self.loops[site] = Ticks()
        if (ticks := self.loops[site]) is not None:
            try:
                return fused_loop(ticks, test, step, *arguments)
            except CompilerFault as fault:
                self._warn(str(fault))
            except Unfusable:
                pass
            self.loops[site] = None
        return loop(test, step, *arguments, capacity)

    def _metered(self, step: Callable[..., Sequence[Any]], batch: Sequence[int]) -> Callable[..., Sequence[Any]]:
        site, cost = step.__qualname__, 1 + math.prod(batch) // _ROWS_PER_TICK

        def metered(*values: Any) -> Sequence[Any]:
            before, following = self._entered, step(*values)
            self._spent[site] = self._spent.get(site, 0) + cost
            if self._entered != before:
                self.loops[site] = None
            elif self._spent[site] > PATIENCE:
                raise _Hot
            return following

        return metered
