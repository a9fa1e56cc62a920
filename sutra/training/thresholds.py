"""Searching for a constant's value, knowing only the answers that it leads to.

Each row's answer is taken to change at most once between two neighbouring values of `GRID`, as under a threshold.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Callable, Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Rows: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

GRID = sorted({sign * digit * 10.0**power for sign in (-1, 0, 1) for digit in (1, 3) for power in range(-2, 10)})


def between(low: float, high: float) -> float | None:
    """The midpoint, unless the two are as good as equal."""
    return (low + high) / 2 if abs(high - low) > 1e-7 * max(abs(low), abs(high), 1e-3) else None


def most_right(is_right: Callable[[float, Rows], Flags], on_grid: Mapping[float, Flags], weights: Rows) -> float:
    """A value whose right rows weigh the most. Intervals are halved, the most promising first, until none could win."""
    best, most = max(((value, int(weights @ flags)) for value, flags in on_grid.items()), key=lambda pair: pair[1])
    pending: list[tuple[int, float, float, int, Rows, Flags]] = []

    def consider(low: float, high: float, right: int, rows: Rows, at_low: Flags) -> None:
        """`rows` are those that change in the interval, and `right` weighs all rows at its low end."""
        heapq.heappush(pending, (-right - int(weights[rows] @ ~at_low), low, high, right, rows, at_low))

    for low, high in itertools.pairwise(on_grid):
        rows = np.flatnonzero(on_grid[low] != on_grid[high])
        consider(low, high, int(weights @ on_grid[low]), rows, on_grid[low][rows])
    while pending and -pending[0][0] > most:
        _, low, high, right, rows, at_low = heapq.heappop(pending)
        if (middle := between(low, high)) is not None:
            at_middle = is_right(middle, rows)
            changed, there = at_middle != at_low, right + int(weights[rows] @ at_middle) - int(weights[rows] @ at_low)
            best, most = (middle, there) if there > most else (best, most)
            consider(low, middle, right, rows[changed], at_low[changed])
            consider(middle, high, there, rows[~changed], at_low[~changed])
    return best


def last_where(holds: Callable[[float], bool], start: float, direction: int, grid: list[float]) -> float | None:
    """How far from `start` a condition goes on holding, or None if it holds to the end of the grid."""
    for outside in (value for value in grid[::direction] if (value - start) * direction > 0):
        if not holds(outside):
            while (middle := between(start, outside)) is not None:
                start, outside = (middle, outside) if holds(middle) else (start, middle)
            return start
        start = outside
    return None


def round_value(low: float | None, high: float | None) -> float:
    """A short decimal well inside a range. In one that is open at an end, it is just inside the other."""
    if low is None or high is None:
        edge = (high if low is None else low) or 0.0
        room = 0.02 * max(abs(edge), 0.01)
        low, high = (edge - room, edge) if low is None else (edge, edge + room)
    middle = (low + high) / 2
    candidates = (float(f"{middle:.{digits}g}") for digits in range(1, 10))
    return next((value for value in candidates if abs(value - middle) <= (high - low) / 4), middle)
