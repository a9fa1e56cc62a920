"""The states of uncertain values, as one more batch axis: the last."""

from __future__ import annotations

from typing import Any

from sutra.backends.torch.runtime.ragged import Ragged, batch_of, each, ragged_from, spread, widen


def in_every_state(value: Any, rank: int = 0) -> Any:
    """A value that all rows share needs no new axis."""
    axis = len(batch_of(value, rank))
    return each(lambda tensor: tensor.unsqueeze(axis), value) if axis else value


def across_states(xs: Any, count: int, rank: int = 0) -> Any:
    """Item i of a list or row i of a tensor, in state i. A wrong length has failed the row already."""
    if not rank:
        return widen(xs, count).items
    return xs if xs.shape[-rank] == count else widen(ragged_from(xs, rank), count).items


def collect_states(value: Any, count: int, rank: int = 0) -> Any:
    """What each of `count` states holds, along a tensor's first axis or as a list of lists."""
    if (batch := batch_of(value, rank))[-1:] != (count,):
        value = spread(value, (*batch[:-1], count), rank)
    return ragged_from(value, 1) if isinstance(value, Ragged) else value
