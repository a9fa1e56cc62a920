"""The table of builtins, which the modules beside this one fill."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from typing import TypeVar

from sutra.frontends.su.semantics.calls import Builtin, call
from sutra.plugin import Context, Value

_F = TypeVar("_F", bound=Callable[..., Value])

BARE: dict[str, Builtin] = {}
"""The builtins that have no class, by their exact names."""
MEMBERS: dict[str, dict[str, Builtin]] = {}
"""For each built-in class, its members by their names in lower case."""
METHODS: dict[str, Builtin] = {}
"""What can only be called on a receiver."""
PRIVATE: dict[str, Builtin] = {}
"""What only the standard library can call."""
SEEDED: dict[str, Builtin] = {}
"""The random builtins, whose functions also take the `key` that the place of the call gives."""
CONSTANTS = {"Math": {"PI": math.pi, "TAU": math.tau, "E": math.e}}


def register(names: str, function: Callable[..., Value], fewest: int, most: int | None, embeds: bool = False) -> None:
    """Each of `names` is `name`, `Class.name`, `.method` or `_private`."""
    for written in names.split():
        owner, dot, name = written.rpartition(".")
        entry = Builtin(name, function, fewest, most, embeds)
        if owner:
            MEMBERS.setdefault(owner, {})[name.lower()] = entry
        elif dot:
            METHODS[name] = entry
        elif name.startswith("_"):
            PRIVATE[name] = entry
        else:
            BARE[name] = entry


def _arity(function: Callable[..., Value]) -> tuple[int, int | None]:
    """The fewest and the most arguments that a primitive takes after its context."""
    _, *parameters = inspect.signature(function).parameters.values()
    parameters = [parameter for parameter in parameters if parameter.kind != parameter.KEYWORD_ONLY]
    fixed = [parameter for parameter in parameters if parameter.kind != parameter.VAR_POSITIONAL]
    fewest = sum(parameter.default is parameter.empty for parameter in fixed)
    return fewest, len(fixed) if fixed == parameters else None


def builtin(names: str, embeds: bool = False) -> Callable[[_F], _F]:
    """Registers a primitive, with the number of arguments that its signature takes."""

    def decorate(function: _F) -> _F:
        register(names, function, *_arity(function), embeds)
        return function

    return decorate


def seeded(name: str) -> Callable[[_F], _F]:
    """Registers a random builtin."""

    def refuse(context: Context, *arguments: Value) -> Value:
        raise context.error(f"'{name}' must be called by its name, since the place of the call seeds it")

    def decorate(function: _F) -> _F:
        SEEDED[name] = Builtin(name, function, *_arity(function))
        register(name, refuse, *_arity(function))
        return function

    return decorate


def in_library(names: str, arity: int) -> None:
    """Registers the function of the standard library that has the first of `names`."""
    symbol = names.split()[0].rpartition(".")[2]

    def function(context: Context, *arguments: Value) -> Value:
        return call(context, context.function(symbol, library=True), arguments)

    register(names, function, arity, arity)


def find(name: str, owner: str | None = None) -> Builtin | None:
    """A member of a built-in class or, with no `owner`, any builtin that can be called by its name alone."""
    if owner is not None:
        return MEMBERS.get(owner, {}).get(name.lower())
    return BARE.get(name) or next(filter(None, (find(name, owner) for owner in MEMBERS)), None)


def find_method(name: str) -> Builtin | None:
    return METHODS.get(name) or find(name, "String") or find(name, "Axon")


def names(owner: str | None = None) -> list[str]:
    tables = [BARE, *MEMBERS.values()] if owner is None else [MEMBERS.get(owner, {})]
    return [found.name for table in tables for found in table.values()]
