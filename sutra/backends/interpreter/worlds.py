"""Queries by plain enumeration: the region runs again for each combination of outcomes."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from xdsl.ir import Operation

from sutra.base.diagnostics import RunError
from sutra.dialects import prob
from sutra.dialects.prob import Question
from sutra.dialects.support import location_of

_MOST_DRAWS = 1_000
"""In one world. Without a limit, a loop that flips until it succeeds would have worlds without end."""


class Dropped(Exception):
    """An observation does not hold."""


@dataclass
class World:
    """One run. It takes the `planned` outcomes, and after them the first that is possible."""

    query: prob.QueryOp
    planned: Sequence[int]
    outcomes: list[int] = field(default_factory=list)
    others: list[list[int]] = field(default_factory=list)
    """The plans of the worlds that branch off."""
    trail: list[int] = field(default_factory=list)
    weight: float = 0.0
    """The logarithm of its probability."""

    def draw(self, op: Operation, scores: Sequence[float]) -> int:
        if not (scores and all(score < math.inf for score in scores) and max(scores) > -math.inf):
            raise RunError(prob.NOT_A_SCORE, location_of(self.query))
        if (position := len(self.outcomes)) == _MOST_DRAWS:
            raise RunError(f"the interpreter takes at most {_MOST_DRAWS:,} draws in one world", location_of(op))
        first, *rest = (index for index, score in enumerate(scores) if score > -math.inf)
        if position < len(self.planned):
            first = self.planned[position]
        else:
            self.others += [[*self.outcomes, other] for other in reversed(rest)]
        self.outcomes.append(first)
        self.weight += scores[first] - _log_sum(scores)
        self.trail += (place.line, place.column, first) if (place := location_of(op)) else (0, 0, first)
        return first

    def flip(self, op: Operation, truth: float) -> bool:
        return bool(self.draw(op, [-math.inf if odds <= 0 else math.log(odds) for odds in (1 - truth, 1 + truth)]))


class Ending(NamedTuple):
    world: World
    values: tuple[Any, ...]


def _log_sum(weights: Sequence[float]) -> float:
    return float(np.logaddexp.reduce(weights)) if weights else -math.inf


def endings(query: prob.QueryOp, run: Callable[[World], tuple[Any, ...]], most: int) -> Iterator[Ending]:
    """The worlds that get to the end, in the order of their outcomes."""
    plans: list[list[int]] = [[]]
    for _ in range(most):
        world = World(query, plans.pop())
        with contextlib.suppress(Dropped):
            yield Ending(world, run(world))
        if not (plans := plans + world.others):
            return
    message = f"the interpreter runs each world, and this has more than {most:,}; raise --max-states"
    raise RunError(message, location_of(query))


def _key(value: Any) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.shape, _key(tuple(value.ravel().tolist()))
    return tuple(map(_key, value)) if isinstance(value, tuple) else "nan" if value != value else value


def answer(query: prob.QueryOp, found: list[Ending]) -> tuple[Any, ...]:
    evidence = _log_sum([ending.world.weight for ending in found])
    if query.asks == Question.LOG_EVIDENCE:
        return (evidence,)
    if not found:
        raise RunError(prob.IMPOSSIBLE, location_of(query))
    logarithms = [ending.world.weight - evidence for ending in found]
    chances, columns = np.exp(logarithms), list(zip(*(ending.values for ending in found), strict=True))
    match query.asks:
        case Question.CHANCE:
            return (float(chances @ columns[0]),)
        case Question.CHANCES:
            return (tuple(float(chances @ column) for column in columns),)
        case Question.EXPECTED:
            mean = sum(
                chance * np.asarray(value, np.float64) for chance, value in zip(chances, columns[0], strict=True)
            )
            return (np.asarray(mean, np.float32) if np.ndim(mean) else float(mean),)
        case Question.DISTRIBUTION:
            return (*columns, tuple(logarithms))
        case Question.LIKELIEST:
            totals: dict[Hashable, float] = {}
            for chance, ending in zip(chances, found, strict=True):
                totals[_key(ending.values)] = totals.get(_key(ending.values), 0.0) + chance
            return max(found, key=lambda ending: totals[_key(ending.values)]).values
    best = max(found, key=lambda ending: ending.world.weight)
    return (tuple(best.world.trail),) if query.asks == Question.OUTCOMES else best.values
