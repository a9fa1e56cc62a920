"""The loop driver: the one place where emitted code looks at data while it runs."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.runtime.exporting import exported_loop
from sutra.backends.torch.runtime.ragged import (
    Ragged,
    align,
    batch_of,
    common,
    each,
    join,
    spread,
    trim,
)
from sutra.backends.torch.runtime.stacks import BatchStack, SoloStack, Stack


def loop(
    test: Callable[..., Tensor],
    step: Callable[..., Sequence[Any]],
    reach: Tensor,
    state: Sequence[Any],
    given: Sequence[Any] = (),
    ranks: Sequence[int] = (),
    capacity: int = 0,
) -> Sequence[Any]:
    """In each reached row, `state = step(running, *state, *given)` while `test(*state, *given)` holds.

    `ranks` has the rank of each value's type, unless all are 0. `capacity` matters only under export.
    """
    values = [*state, *given]
    ranks = ranks or [0] * len(values)
    batches = [batch_of(value, ranks[i]) for i, value in enumerate(values) if not isinstance(value, Stack)]
    batch = common([reach.shape, *batches])
    if torch.compiler.is_exporting():
        return exported_loop(test, step, reach.expand(batch), state, given, ranks, capacity)
    if torch._C._get_tracing_state():
        raise RuntimeError("a loop cannot go through torch.jit.trace, which would fix its ticks. Use torch.export")
    if torch._C._are_functorch_transforms_active():
        reach, test = not_mapped(reach), lambda *values, test=test: not_mapped(test(*values))
    if not batch:
        return solo_loop(test, step, reach, state, given) if reach else state

    def as_rows(value: Any, rank: int) -> Any:
        if isinstance(value, Stack) or not batch_of(value, rank):
            return value
        return each(lambda tensor: tensor.flatten(0, len(batch) - 1), spread(value, batch, rank))

    rows = torch.arange(math.prod(batch), device=reach.device)
    exits = batch_loop(test, step, rows, as_rows(reach, 0), list(map(as_rows, values, ranks)), len(state), ranks)
    order = torch.empty_like(rows).index_put_((torch.cat([left for left, _ in exits]),), rows).view(batch)
    results = list(state)
    for i, rank in enumerate(ranks[: len(state)]):
        if not isinstance(state[i], Stack):
            pieces = align([spread(last[i], left.shape, rank) for left, last in exits], rank)
            results[i] = each(lambda tensor: tensor[order], join(pieces, 0))
    return results


def not_mapped(going: Tensor) -> Tensor:
    if torch.func.debug_unwrap(going).ndim > going.ndim:
        raise RuntimeError(
            "torch.vmap cannot run a loop whose length differs between rows, and functions such as array_filter are "
            "loops; pass the batch itself, which every method takes"
        )
    return going


def solo_loop(
    test: Callable[..., Tensor], step: Callable[..., Any], running: Tensor, state: Sequence[Any], given: Sequence[Any]
) -> Sequence[Any]:
    has_lists = any(isinstance(value, Ragged) for value in state)
    state = [SoloStack(value) if isinstance(value, Stack) else value for value in state]
    while True:
        if not test(*state, *given):
            break
        state = step(running, *state, *given)
        if has_lists:
            state = [trim(value) if isinstance(value, Ragged) else value for value in state]
    return state


def batch_loop(
    test: Callable[..., Tensor],
    step: Callable[..., Sequence[Any]],
    rows: Tensor,
    running: Tensor,
    values: list[Any],
    count: int,
    ranks: Sequence[int],
) -> list[tuple[Tensor, list[Any]]]:
    """Runs rows along one axis. `values` is `count` of state, then the given. Gives who left with what state.

    A row's state is set aside on the tick that it halts, so nothing is frozen. With gradients the row is
    dropped at once. Without, it runs on unheeded until enough have halted to be worth a copy.
    """
    values = [BatchStack(value, rows) if isinstance(value, Stack) else value for value in values]
    stacks = [value for value in values if isinstance(value, BatchStack)]
    lists = [i for i in range(count) if isinstance(values[i], Ragged)]
    slack = 1.0 if torch.is_grad_enabled() else 0.75
    everyone = torch.ones((), dtype=torch.bool, device=rows.device)
    exits, waiting, alive = [], torch.ones_like(rows, dtype=torch.bool), len(rows)

    def pick(chosen: Tensor, values: list[Any]) -> list[Any]:
        return [
            each(lambda tensor: tensor.index_select(0, chosen), value)
            if not isinstance(value, BatchStack) and batch_of(value, rank)
            else value
            for value, rank in zip(values, ranks, strict=False)
        ]

    while True:
        going = test(*values) if running is everyone else running & test(*values)
        staying = int(going.count_nonzero()) * (1 if going.ndim else alive)
        if staying < alive or not alive:
            leaving = (waiting & ~going).nonzero()[:, 0]
            exits.append((rows[leaving], pick(leaving, values[:count])))
            if not staying:
                break
            running, waiting, alive = going, going, staying
            if alive < slack * len(rows):
                kept = going.nonzero()[:, 0]
                rows, values, running, waiting = rows[kept], pick(kept, values), everyone, going[kept]
                for stack in stacks:
                    stack.rows = stack.rows[kept]
            for stack in stacks:
                stack.running = waiting
        values[:count] = step(running, *values)
        for i in lists:
            values[i] = trim(values[i], running if values[i].length.ndim else None)
    return exits
