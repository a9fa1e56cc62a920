"""The ways in which a piece of code ends: by completing, or by leaving for a label."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from xdsl.ir import Block

from sutra.frontends.core.model.values import Value


@dataclass(eq=False)
class Label:
    """Somewhere to leave for: the end of a "function", "loop", "tick" or "block"."""

    kind: str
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
