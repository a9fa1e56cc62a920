"""Data that nests without a bound, such as a tree built at run time.

No declaration says that a type is recursive, so it is found out: the same place in the program keeps making a value
that nests its own kind more deeply. Elaboration then starts again, and that place puts its values in a pool of
`objects`. `kinds.alternatives` takes them out, so no operation sees the difference.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from sutra.frontends.core.dynamic import kinds
from sutra.frontends.core.elaborate import objects
from sutra.frontends.core.model.types import Type
from sutra.frontends.core.model.values import Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_DEPTHS = 3
"""How many different depths one place may make."""


def _nesting(type_: Type, kind: str | None) -> int:
    return (kinds.kind_of(type_) == kind) + max((_nesting(part, kind) for part in type_.parts), default=0)


def _holds_box(type_: Type, kind: str | None) -> bool:
    return kinds.kind_of(type_) == f"box/{kind}" or any(_holds_box(part, kind) for part in type_.parts if part.cells)


def made(context: Context, value: Value) -> Value:
    """A tuple, a vector or a map that the program has just made, or a reference to it."""
    kind = kinds.kind_of(value.type)
    # A map's keys say what it is, so all that have them are pooled together. A tuple's size says too little.
    place = None if kinds.family(value) == "map" else context.location
    depths = kinds.rules(context).depths.setdefault((place, kind), set())
    if len(depths) > _DEPTHS or _holds_box(value.type, kind):
        return objects.box(context, value, kind, generic=False)
    depths.add(_nesting(value.type, kind))
    if len(depths) > _DEPTHS:
        raise objects.Restart
    return value


def always(context: Context, value: Value) -> Value:
    """A reference to a value that is known to be a node of a recursive type."""
    return objects.box(context, value, kinds.kind_of(value.type), generic=False)


def refuse_comparing(context: Context, a: Value, b: Value) -> None:
    """Such a comparison would have to recurse, to a depth that is known only at run time."""
    if a.type.cells and b.type.cells:
        raise context.unsupported("comparing two values of a recursive data type")
