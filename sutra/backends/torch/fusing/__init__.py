"""`--compile`: torch.compile for whole methods that have no loop, and for the ticks of loops."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Sequence
from types import CodeType
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.fusing.driver import batch_shape, fused_loop
from sutra.backends.torch.fusing.inductor import CompilerFault, compiled
from sutra.backends.torch.fusing.ticks import Ticks, Unfusable
from sutra.backends.torch.runtime.loops import loop

PATIENCE = 1000
"""The ticks that a loop runs eagerly, over all its calls, before it is worth compiling."""
_ROWS_PER_TICK = 256
"""This many rows cost about as much as the Python around them, so they count as one more tick."""


class _Hot(Exception):
    """A loop has used up its patience. Loops are pure, so it can start again."""


class Fuser:
    """Compiles the methods of one emitted module. What cannot be compiled runs as before, with the same results."""

    def __init__(self, module: torch.nn.Module, warn: Callable[[str], None]) -> None:
        """From now on, the loops of `module` come here."""
        self._warn, self._methods = warn, vars(type(module))
        namespace = self._methods["__init__"].__globals__
        self._eager: Callable[..., Sequence[Any]] = namespace.get("loop", loop)
        namespace["loop"] = self._loop
        self._spent: dict[CodeType, int] = {}
        self.loops: dict[CodeType, Ticks | None] = {}
        """By the code of its step, each loop that is fused, or None if it cannot be."""

    def __call__(self, method: Any) -> Callable[..., Any]:
        """`method`, compiled if it has no loop."""
        if self._has_loop(method.__code__):
            return method  # type: ignore[no-any-return]
        current: Callable[..., Any] = compiled(method)

        def run(*arguments: Any) -> Any:
            nonlocal current
            try:
                return current(*arguments)
            except CompilerFault as fault:
                self._warn(str(fault))
                current = method
                return method(*arguments)

        return run

    def _has_loop(self, code: CodeType) -> bool:
        """Whether emitted code, or a method that it calls, hands a loop to the driver."""
        methods, pending, seen = self._methods, [code], set[str]()
        while pending:
            names = set(pending.pop().co_names) - seen
            seen |= names
            pending += [methods[name].__code__ for name in names if hasattr(methods.get(name), "__code__")]
        return "loop" in seen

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
        """Stands in for `sutra.backends.torch.runtime.loops.loop`."""
        ranks = ranks or [0] * (len(state) + len(given))
        arguments, site = (reach, state, given, ranks), step.__code__
        if torch.is_grad_enabled() or torch.compiler.is_compiling() or _is_transformed():
            return self._eager(test, step, *arguments, capacity)
        if site not in self._spent:
            self._spent[site] = 0
            if self._has_loop(site):
                self.loops[site] = None
        if site not in self.loops:
            with contextlib.suppress(_Hot):
                return self._eager(test, self._metered(step, batch_shape(*arguments)), *arguments, capacity)
            self.loops[site] = Ticks()
        if (ticks := self.loops[site]) is not None:
            try:
                return fused_loop(ticks, test, step, *arguments)
            except CompilerFault as fault:
                self._warn(str(fault))
            except Unfusable:
                pass
            self.loops[site] = None
        return self._eager(test, step, *arguments, capacity)

    def _metered(self, step: Callable[..., Sequence[Any]], batch: Sequence[int]) -> Callable[..., Sequence[Any]]:
        site, cost = step.__code__, 1 + math.prod(batch) // _ROWS_PER_TICK

        def metered(*values: Any) -> Sequence[Any]:
            self._spent[site] += cost
            if self._spent[site] > PATIENCE:
                raise _Hot
            return step(*values)

        return metered


def _is_transformed() -> bool:
    """Whether this runs under `torch.func`, whose derivatives need no gradient mode."""
    return bool(torch._C._are_functorch_transforms_active()) or torch.autograd.forward_ad._current_level >= 0
