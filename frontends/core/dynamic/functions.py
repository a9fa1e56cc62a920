"""Calls of values: a closure, a union of closures, or a function with a closure for each of several arities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from sutra.frontends.core.dynamic import errors, kinds
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.model.types import Closure, Items
from sutra.frontends.core.model.values import Value, items_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_OVERLOADED, _VARIADIC = "function/overloaded", "function/variadic"


class _Arity(NamedTuple):
    closure: Value
    fixed: int
    variadic: bool


def overloaded(context: Context, *closures: Value, variadic: bool) -> Value:
    """One function of several arities. With `variadic`, the last closure's last parameter is a list of the rest."""
    identity = [id(closure.type.function) for closure in closures if isinstance(closure.type, Closure)]
    return kinds.wrap(f"{_VARIADIC if variadic else _OVERLOADED}/{identity}", *closures)


def _arities(function: Value) -> list[_Arity]:
    closures = [function] if isinstance(function.type, Closure) else function.parts
    found = [_Arity(c, len(c.type.function.params), False) for c in closures if isinstance(c.type, Closure)]
    if (kinds.kind_of(function.type) or "").startswith(_VARIADIC):
        found[-1] = _Arity(found[-1].closure, found[-1].fixed - 1, True)
    return found


def call(context: Context, callee: Value, *arguments: Value) -> Value:
    """`callee(arguments)`. The wrong number of arguments is a run-time error."""
    return spread(context, callee, items_of(arguments))


def spread(context: Context, callee: Value, arguments: Value) -> Value:
    """A call with the items of a list, whose length may be known only at run time."""
    arguments = kinds.expect(context, arguments, "list")
    count = lists.length(context, arguments)

    def attempt(arities: Sequence[_Arity]) -> Value:
        if not arities:
            errors.fail(context, "the function is called with the wrong number of arguments")
        closure, fixed, variadic = arities[0]

        def run() -> Value:
            values = [lists.get_unchecked(context, arguments, context.literal(index)) for index in range(fixed)]
            rest = [lists.slice_of(context, arguments, context.literal(fixed), count)] if variadic else []
            return context.call(closure, values + rest)

        fits = context.compare("ge" if variadic else "eq", count, fixed)
        return context.branch(fits, run, lambda: attempt(arities[1:]))

    def work(function: Value) -> Value:
        if kinds.family(function) == "function":
            return attempt(_arities(function))
        if not isinstance(arguments.type, Items):
            return kinds.expect(context, function, "function")
        return kinds.rules(context).call_data(context, function, arguments.parts)

    return kinds.dispatch(context, callee, work)


def has_arity(context: Context, value: Value, count: Value) -> Value:
    """A bool: whether `value` is a function of `count` arguments."""

    def work(found: Value) -> Value:
        if not isinstance(found.type, Closure):
            return context.literal(False)
        return context.compare("eq", kinds.expect(context, count, "int"), len(found.type.function.params))

    return kinds.dispatch(context, value, work)
