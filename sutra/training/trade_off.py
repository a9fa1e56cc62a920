"""What a threshold trades: rows in scope that are answered rightly, against rows out of scope that are refused."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sutra.training import thresholds
from sutra.training.thresholds import Flags, Rows

_TRIED = 120
_RECALLS = (0.25, 0.5, 0.75, 0.9, 0.95, 0.99)
_KEPT = (1.0, 0.99, 0.95, 0.9, 0.8)


@dataclass(frozen=True)
class Point:
    """The figures at one value of the constant. A share is None where the table has no such rows."""

    value: float
    accuracy: float | None
    accepted: float | None
    """Of the rows that are in scope."""
    in_scope_accuracy: float | None
    out_of_scope_recall: float | None


@dataclass(frozen=True)
class Scope:
    """The right answers to a table. `labels` is None if it has none."""

    labels: NDArray[Any] | None
    in_scope: Flags
    refusal: str | None

    def point(self, value: float, answers: NDArray[Any]) -> Point:
        right = np.zeros(0, bool) if self.labels is None else answers == self.labels
        if self.refusal is None:
            return Point(value, _share(right), None, None, None)
        refused = answers == self.refusal
        in_scope = _share(right[self.in_scope]) if len(right) else None
        return Point(value, _share(right), _share(~refused[self.in_scope]), in_scope, _share(refused[~self.in_scope]))


def _share(flags: Flags) -> float | None:
    return float(flags.mean()) if len(flags) else None


def sweep(
    answers_at: Callable[[float, Rows], NDArray[Any]], known: Mapping[float, NDArray[Any]], scope: Scope, chosen: float
) -> tuple[Point, ...]:
    """Points in the order of their values. The interval in which the most rows change is halved, again and again."""
    # Rows out of scope may be few, but they are half of the picture.
    weights = 1 / np.where(scope.in_scope, scope.in_scope.sum(), (~scope.in_scope).sum())
    points = [scope.point(value, answers) for value, answers in known.items()]
    pending: list[tuple[float, float, float, NDArray[Any], NDArray[Any]]] = []

    def consider(low: float, high: float, at_low: NDArray[Any], at_high: NDArray[Any]) -> None:
        if (changed := at_low != at_high).sum() > 1:
            heapq.heappush(pending, (-float(weights[changed].sum()), low, high, at_low, at_high))

    for low, high in itertools.pairwise(sorted(known)):
        consider(low, high, known[low], known[high])
    while pending and len(points) < len(known) + _TRIED:
        _, low, high, at_low, at_high = heapq.heappop(pending)
        if thresholds.between(low, high) is not None:
            middle, rows, there = thresholds.round_value(low, high), np.flatnonzero(at_low != at_high), at_low.copy()
            there[rows] = answers_at(middle, rows)
            points.append(scope.point(middle, there))
            consider(low, middle, at_low, there)
            consider(middle, high, there, at_high)
    points.sort(key=lambda point: point.value)
    alike = itertools.groupby(points, lambda point: (point.accuracy, point.accepted, point.out_of_scope_recall))
    return tuple(min(group, key=lambda point: abs(point.value - chosen)) for _, group in alike)


def landmarks(points: Sequence[Point], chosen: float) -> list[Point]:
    """A few points to print: the chosen one, and the best that reach some round shares."""
    shown = {point for point in points if point.value == chosen}
    if points and points[0].out_of_scope_recall is not None:
        for share in _RECALLS:
            if enough := [point for point in points if (point.out_of_scope_recall or 0) >= share]:
                shown.add(max(enough, key=lambda point: (point.in_scope_accuracy, point.out_of_scope_recall)))
    else:
        for share in _KEPT:
            if enough := [point for point in points if (point.accepted or 0) >= share]:
                shown.add(min(enough, key=lambda point: point.accepted or 0))
    return sorted(shown, key=lambda point: point.value)
