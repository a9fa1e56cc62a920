"""The loop driver for fused ticks. Between kernels it checks for the halt and drops finished rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.fusing.ticks import Form, Ticks, Unfusable, sizes_of
from sutra.backends.torch.runtime.ragged import batch_of, common, each, spread
from sutra.backends.torch.runtime.stacks import parts_of

_SLACK = 0.75
"""Halted rows are dropped when those that run are fewer than this share."""


def batch_shape(reach: Tensor, state: Sequence[Any], given: Sequence[Any], ranks: Sequence[int]) -> list[int]:
    values = zip([*state, *given], ranks, strict=True)
    return common([reach.shape, *(batch_of(value, rank) for value, rank in values)])


def fused_loop(
    ticks: Ticks,
    test: Callable[..., Tensor],
    step: Callable[..., Sequence[Any]],
    reach: Tensor,
    state: Sequence[Any],
    given: Sequence[Any],
    ranks: Sequence[int],
) -> Sequence[Any]:
    """What `runtime.loops.loop` gives, without gradients. Raises `Unfusable`, with its arguments unchanged."""
    batch = batch_shape(reach, state, given, ranks)

    def as_rows(value: Any, rank: int) -> Any:
        """A fresh copy, since a kernel is specialised for strides, and for which of its inputs are the same."""
        value = each(lambda tensor: tensor.clone(memory_format=torch.contiguous_format), spread(value, batch, rank))
        return each(lambda tensor: tensor.flatten(0, len(batch) - 1), value) if len(batch) > 1 else value

    running = as_rows(reach & test(*state, *given), 0)
    values = list(map(as_rows, state, ranks))
    if running.any():
        batched = [bool(batch_of(value, rank)) for value, rank in zip(given, ranks[len(state) :], strict=True)]
        given = [
            as_rows(value, rank) if own else each(lambda tensor: tensor.detach().contiguous(), value)
            for value, rank, own in zip(given, ranks[len(state) :], batched, strict=True)
        ]
        form = Form(tuple(ranks[: len(state)]), tuple(map(len, sizes_of([running, *given]))))

        def advance(running: Tensor, values: list[Any], given: list[Any]) -> tuple[Tensor, list[Any]]:
            running, following = ticks.advance(form, test, step, running, values, given)
            if sizes_of(following) != sizes_of(values):
                raise Unfusable
            return running, following

        if batch:
            values = _run_rows(advance, running, values, given, batched, not reach.all())
        else:
            while running:
                running, values = advance(running, values, given)
    return [each(lambda tensor: torch.unflatten(tensor, 0, batch), v) if len(batch) > 1 else v for v in values]


def _run_rows(
    advance: Callable[..., tuple[Tensor, list[Any]]],
    running: Tensor,
    values: list[Any],
    given: list[Any],
    batched: list[bool],
    unreached: bool,
) -> list[Any]:
    """Runs rows along one axis. A halted row is frozen, so it can wait until it is worth dropping.

    Kernels go by the test alone, so rows that are `unreached` are dropped first.
    """
    results, rows = values, None
    while True:
        alive = int(running.count_nonzero())
        unfit = rows is None and (unreached or len(running) == 1)
        if unfit or max(alive, 2) < _SLACK * len(running) or not alive:
            if rows is None:
                results = values
            else:
                for result, value in zip(results, values, strict=True):
                    for whole, part in zip(parts_of(result), parts_of(value), strict=True):
                        whole.index_copy_(0, rows, part)
            if not alive:
                break
            kept = running.nonzero()[:, 0]
            kept = kept.repeat(2) if alive == 1 else kept  # A size of 1 would be compiled apart.

            def pick(value: Any, kept: Tensor = kept) -> Any:
                return each(lambda tensor: tensor.index_select(0, kept), value)

            rows, running, values = kept if rows is None else pick(rows), pick(running), list(map(pick, values))
            given = [pick(value) if own else value for value, own in zip(given, batched, strict=True)]
        running, values = advance(running, values, given)
    return results
