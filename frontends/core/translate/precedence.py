"""Regroups a flat chain of operands and operators by their fixities, for grammars that nest them wrongly."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from sutra.base.diagnostics import CompileError, Location

_T = TypeVar("_T")


@dataclass(frozen=True)
class Operator(Generic[_T]):
    """A higher `level` binds tighter. `build` takes the operands: one for a prefix operator, else two."""

    name: str
    level: float
    side: Literal["left", "right", "none", "prefix"]
    build: Callable[..., _T]
    location: Location | None = None


def regroup(chain: Iterable[_T | Operator[_T]]) -> _T:
    """The one operand that `a op b op c ...` makes. At one level, a prefix operator groups to the left."""
    operands: list[_T] = []
    waiting: list[Operator[_T]] = []

    def finish() -> None:
        operator = waiting.pop()
        count = 1 if operator.side == "prefix" else 2
        operands[-count:] = [operator.build(*operands[-count:])]

    for item in chain:
        if not isinstance(item, Operator):
            operands.append(item)
            continue
        while item.side != "prefix" and waiting and _goes_first(waiting[-1], item):
            finish()
        waiting.append(item)
    while waiting:
        finish()
    return operands[0]


def _goes_first(left: Operator[_T], right: Operator[_T]) -> bool:
    if left.level != right.level or left.side == "prefix":
        return left.level >= right.level
    if left.side != right.side or left.side == "none":
        raise CompileError(f"'{left.name}' and '{right.name}' need brackets to say which goes first", right.location)
    return left.side == "left"
