"""The loop driver under `torch.export`, where every size is fixed before the first tick."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.runtime.ragged import (
    Ragged,
    align,
    each,
    item_rank,
    ragged_repeat,
    ragged_where,
    spread,
    widen,
    width_of,
)
from sutra.backends.torch.runtime.stacks import Stack, from_parts, parts_of


def exported_loop(
    test: Callable[..., Tensor],
    step: Callable[..., Sequence[Any]],
    reach: Tensor,
    state: Sequence[Any],
    given: Sequence[Any],
    ranks: Sequence[int],
    capacity: int,
) -> Sequence[Any]:
    """The soft-halt cell as a `torch.while_loop`: all rows tick together, and halted ones are frozen.

    A tick copies its state. So stacks start small, and the loop starts again with more room when one is full.
    A stack is a list whose length is the most frames that it has held.
    """
    if not torch.compiler.is_dynamo_compiling():
        home = sys.modules.get(globals().get("__name__", ""))
        if home is None or vars(home) is not globals():
            globals().pop("__name__", None)  # This file was loaded by its path, but tracing would import it by name.
    stacks = [i for i, value in enumerate(state) if isinstance(value, Stack)]
    limit = max([state[i].limit for i in stacks] + [0])
    rooms = [room for room in (128, 4096) if 2 * room < limit] + [limit]
    state = [
        Ragged(ragged_repeat(v.blank, rooms[0], v.rank).items, reach.new_zeros((), dtype=torch.int64))
        if isinstance(v, Stack)
        else v
        for v in state
    ]
    state = [spread(value, reach.shape, ranks[i]) for i, value in enumerate(state)]
    given = [each(torch.clone, value) for value in given]  # No two inputs may be views of one tensor.
    # Trial ticks find the sizes. Their results are unused, and room can pass along one value per trial.
    for _ in [value for i, value in enumerate(state) if isinstance(value, Ragged) or ranks[i]]:
        trial = step(torch.zeros_like(reach), *state, *given)
        before = [part.shape for value in state for part in parts_of(value)]
        state = [make_room(value, trial[i], ranks[i], capacity) for i, value in enumerate(state)]
        if before == [part.shape for value in state for part in parts_of(value)]:
            break
    counts = [len(parts_of(value)) for value in state]

    def carried(running: Tensor, values: Sequence[Any]) -> tuple[Tensor, ...]:
        parts = [running & test(*values, *given), *[part for value in values for part in parts_of(value)]]
        return tuple([part.clone(memory_format=torch.contiguous_format) for part in parts])

    def restored(parts: Sequence[Tensor]) -> list[Any]:
        return [from_parts(list(parts[sum(counts[:i]) : sum(counts[: i + 1])])) for i in range(len(counts))]

    def tick(running: Tensor, *parts: Tensor) -> tuple[Tensor, ...]:
        old = restored(parts)
        new = step(running, *old, *given)
        frozen = [fit(ragged_where(running, new[i], value, ranks[i]), value) for i, value in enumerate(old)]
        return carried(running, frozen)

    def goes_on(running: Tensor, *parts: Tensor) -> Tensor:
        going, values = running.any(), restored(parts)
        for i in stacks if room < limit else ():
            going = going & (values[i].length < room).all()
        return going

    for room in rooms:
        state = [widen(value, room) if i in stacks else value for i, value in enumerate(state)]
        state = restored(torch.while_loop(goes_on, tick, carried(reach, state))[1:])  # type: ignore[no-untyped-call]
    return state


def make_room(value: Any, after: Any, rank: int, capacity: int) -> Any:
    """`value` with room for what a tick makes of it. A list that widens gets the capacity."""
    if not isinstance(value, Ragged):
        return align([value, after], rank)[0]
    if width_of(after) > width_of(value):
        # A list that grows is wider after every tick, but the program fails before it outgrows the capacity.
        grows = width_of(value) >= capacity and width_of(after) <= 2 * width_of(value)
        value = value if grows else widen(value, max(capacity, width_of(after)))
    return Ragged(make_room(value.items, after.items, item_rank(value), capacity), value.length)


def fit(value: Any, like: Any) -> Any:
    """`value` at the widths of `like`. A list is never cut short in silence."""
    if not isinstance(value, Ragged):
        return value
    if width_of(value) > width_of(like):
        message = "a list outgrew its room in an exported loop: compile with a larger --capacity"
        torch._assert_async((value.length <= width_of(like)).all(), message)
    return Ragged(fit(widen(value, width_of(like)).items, like.items), value.length)
