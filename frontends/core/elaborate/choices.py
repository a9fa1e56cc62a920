"""Functions that are chosen at run time, as a variant with one case for each. A call tests the tag."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sutra.frontends.core.elaborate import aggregates
from sutra.frontends.core.elaborate.language import Language
from sutra.frontends.core.model import lattice
from sutra.frontends.core.model.types import Case, Closure, Tuple, Type, Variant
from sutra.frontends.core.model.values import Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


@dataclass(frozen=True)
class Choice(Variant):
    """The type of a value that may be any of several functions."""

    def __str__(self) -> str:
        return "a function"


class ChoosesFunctions(Language):
    """A language in which different functions may meet in a branch, a loop or a list."""

    boxes_closures = True

    def __init__(self) -> None:
        self._tags: dict[object, int] = {}

    def _choice(self, type_: Closure) -> Choice:
        tag = self._tags.setdefault((type_.function, type_.names, len(type_.items)), len(self._tags))
        return Choice((Case(f"function {tag}", tag),), (Tuple((type_,)),))

    def join(self, a: Type, b: Type) -> Type | None:
        x, y = (self._choice(side) if isinstance(side, Closure) else side for side in (a, b))
        if not (isinstance(x, Choice) and isinstance(y, Choice)) or (x, y) == (a, b):
            return None
        if isinstance(a, Closure) and isinstance(b, Closure) and x.cases == y.cases:
            return None  # one function, whose captured values do not join
        return lattice.join(x, y, self)

    def coerce(self, context: Context, value: Value, target: Type) -> Value | None:
        if not (isinstance(value.type, Closure) and isinstance(target, Choice)):
            return None
        choice = self._choice(value.type)
        return context.coerce(aggregates.construct(context, choice.cases[0], value).typed(choice), target)


def dispatch(context: Context, choice: Value, call: Callable[[Value], Value], position: int = 0) -> Value:
    """`call(function)`, for the function that `choice` holds."""
    assert isinstance(choice.type, Choice)
    (function,) = choice.parts[position].parts
    if position == len(choice.type.cases) - 1:
        return call(function)
    chosen = aggregates.is_case(context, choice, choice.type.cases[position].name)
    return context.branch(chosen, lambda: call(function), lambda: dispatch(context, choice, call, position + 1))
