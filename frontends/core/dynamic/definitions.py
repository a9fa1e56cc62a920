"""The functions of a file, which are told apart by name and arity, and translated when first asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from sutra.base.diagnostics import CompileError, Location
from sutra.frontends.core.dynamic.conventions import DynamicConventions
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import vectors
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.values import Value
from sutra.frontends.core.translate.grammar import Lazy

_Maker = Callable[[str], tree.Function]


class _Pending(NamedTuple):
    name: str
    arity: int
    make: _Maker
    location: Location
    private: bool


class Definitions:
    """The first public arity of a name has the bare name as its key, so that `--entry` finds it; others `name/2`."""

    def __init__(self, library: bool) -> None:
        self.library = library
        """Whether the file is a prelude."""
        self.functions: Lazy[tree.Function] = Lazy()
        """By key, for `tree.Program`."""
        self.exports: list[str] = []
        """The keys of the public functions that take no arguments."""
        self.arities: dict[str, dict[int, str]] = {}
        """For each name, the key of each number of arguments."""
        self._pending: list[_Pending] = []

    def add(self, name: str, count: int, make: _Maker, location: Location, private: bool = False) -> None:
        """Add the function `name` of `count` arguments. `make` translates it, given its key."""
        self._pending.append(_Pending(name, count, make, location, private))

    def close(self) -> None:
        """Give out the keys, once every function is added."""
        self._pending.sort(key=lambda pending: (pending.private, pending.arity))
        for name, count, make, location, private in self._pending:
            arities = self.arities.setdefault(name, {})
            key = arities.setdefault(count, f"{name}/{count}" if arities else name)
            self.functions.add(key, partial(_make, make, key, count, location))
            if not private and not count:
                self.exports.append(key)
        self._pending.clear()

    def find(self, name: str, count: int) -> tree.Name | None:
        """The function of this name that takes `count` arguments, once `close` has given out the keys."""
        key = self.arities.get(name, {}).get(count)
        return None if key is None else tree.Name(key, self.library)


def _make(make: _Maker, key: str, count: int, location: Location) -> tree.Function:
    try:
        function = make(key)
    except CompileError as error:
        params = [tree.Param(f"argument {index + 1}") for index in range(count)]
        return tree.Function(key, params, tree.Invalid(error), location=location)
    function.location = function.location or location
    return function


def _embed_all(context: Context, texts: Value) -> Value:
    """`embed` needs each text to be known, which a loop over the list would not keep."""
    if (known := lists.known_items(context, texts)) is None:
        raise context.unsupported("embedding a list that is known only at run time")
    return lists.make(context, *(vectors.embed(context, text) for text in known))


def builtin(name: str, arguments: Sequence[tree.Node]) -> tree.Node | None:
    """A call of one of Sutra's builtins, if there is one of this name and arity."""
    builtins = {**DynamicConventions().builtins(), "embed_all": (_embed_all, 1)}
    if name not in builtins or not arguments:
        return None
    primitive, count = builtins[name]
    return tree.Prim(primitive, arguments) if count in (None, len(arguments)) else None
