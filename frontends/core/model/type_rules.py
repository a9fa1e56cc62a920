"""What a language may decide about types alone. `Language` adds what it may decide about values."""

from __future__ import annotations

from sutra.base.signature import Shape
from sutra.frontends.core.model.types import Type


class TypeRules:
    """The part of a `Language` that `lattice` and `shapes` consult."""

    widens_ints = False
    """Where an int and a number meet in a branch or a loop, both are numbers."""

    def join(self, a: Type, b: Type) -> Type | None:
        """A type that holds values of two types that the core cannot join."""
        return None

    def shape(self, type_: Type) -> Shape | None:
        """How the host sees a type, or None to leave it to the core."""
        return None

    def type_of(self, shape: Shape) -> Type | None:
        """The type of an argument for an untyped parameter, or None to leave it to the core."""
        return None
