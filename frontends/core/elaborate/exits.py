"""The ways in which a piece of code ends: by completing, or by leaving for a label."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from xdsl.ir import Block

from sutra.frontends.core.model.values import Value

Work: TypeAlias = Callable[[], Value]
"""Emits the ops of a piece of code, and gives its value."""
LabelKind: TypeAlias = Literal["function", "block", "try", "loop", "tick", "end"]
"""A "tick" is one run of a loop's body. An "end" is for a loop's own test, which no `break` can name."""


@dataclass(eq=False)
class Label:
    """Somewhere to leave for: the end of a piece of code."""

    kind: LabelKind
    name: str | None
    last_cell: int
    """Variables with higher numbers are out of scope there."""


@dataclass(frozen=True)
class Exit:
    taken: Value
    """A bool. In each row that has not failed, it holds for exactly one exit."""
    value: Value


Exits: TypeAlias = dict[Label | None, Exit]
"""None stands for completing. With no exits at all, the code always fails."""


class Leave(Exception):
    """Raised where the code being elaborated cannot complete, so that what follows it is skipped."""

    def __init__(self, exits: Exits) -> None:
        self.exits = exits


@dataclass
class Arm:
    """One side of a branch, elaborated but not yet part of a `vsa.if`."""

    block: Block
    exits: Exits
    writes: dict[int, Value]
