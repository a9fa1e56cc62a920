"""The few choices in which languages differ below the level of the tree."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from xdsl.dialects.builtin import ModuleOp

from sutra.frontends.core.model.tree import Function
from sutra.frontends.core.model.type_rules import TypeRules
from sutra.frontends.core.model.types import Type
from sutra.frontends.core.model.values import Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


class Language(TypeRules):
    """Override what differs. The defaults suit a small, statically scoped language."""

    whole_file = False
    """Report errors everywhere. Otherwise only in what the entry reaches, leaving other functions out."""
    curried = False
    """Too few arguments make a function, and extra ones go to the result."""
    advisory_types = False
    """The host may pass an argument of another type than its parameter declares."""
    boxes_closures = False
    """Closures may hold one another to any depth. Their functions must join: see `choices`."""
    joins_arguments = False
    """A recursion whose arguments keep changing type gets the types that `join` gives."""
    knows_strings = False
    """A constant list of ints stays known through calls, as a text does."""
    boxes_payloads = False
    """A constructor of a recursive type holds a box with the tuple of its values, and the host sees those."""
    capacity: int | None = None
    """The default for `--capacity`."""

    def coerce(self, context: Context, value: Value, target: Type) -> Value | None:
        """`value` as a `target` that `join` gave, or None to leave it to the core."""
        return None

    def order_key(self, context: Context, value: Value) -> Value:
        """A scalar or text whose natural order is the one that the language gives `value`."""
        return value

    def other_readings(self, params: Sequence[Type]) -> Sequence[Sequence[Type]]:
        """What else a function's declared types can mean, tried in order if it cannot be exported with them."""
        return ()

    def three_way(self, context: Context, a: Value, b: Value) -> Value | None:
        """`comparison.three_way` of two values or references, or None to leave it to the core."""
        return None

    def digest(self, context: Context, value: Value) -> Value | None:
        """`hashing.digest` of a value whose equality is not that of its parts, or None to leave it to the core."""
        return None

    def receive(self, context: Context, function: Function, arguments: Sequence[Value]) -> Sequence[Value]:
        """The host's arguments, as an exported function takes them."""
        return arguments

    def present(self, context: Context, value: Value) -> Value:
        """A result, or any part of one, as the host should see it."""
        return value

    def reference_in(self, value: Value) -> Value:
        """The reference that `value` only wraps, or else `value`."""
        return value

    def declared(self, context: Context, name: str, value: Value) -> None:
        """Told of each variable of the program's as it is declared."""

    def finish(self, module: ModuleOp) -> None:
        """Anything that needs the whole program."""
