"""Which top-level definitions mention which: recursion, and the globals that a function may reach."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sutra.frontends.core.elaborate.program import Program
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.scopes import uses


class _Key(NamedTuple):
    name: str
    in_library: bool


@dataclass(eq=False)
class Component:
    """Definitions that all reach each other."""

    recursive: bool
    variables: frozenset[str]
    """The top-level variables and constants that they mention, directly or not."""


class CallGraph:
    """The strongly connected components of the graph of mentions, found on demand by Tarjan's algorithm."""

    def __init__(self, program: Program, variables: Iterable[str]) -> None:
        self._program = program
        self._variables = frozenset(variables)
        self._components: dict[_Key, Component] = {}
        self._by_function: dict[tree.Node, Component] = {}
        self._open: dict[_Key, int] = {}

    def of_name(self, name: str, in_library: bool = False) -> Component | None:
        key = self._resolve(name, in_library)
        if key is not None and key not in self._components:
            self._visit(key)
        return self._components[key] if key else None

    def of_function(self, function: tree.Function) -> Component | None:
        """The component of a top-level function whose name has been looked up."""
        return self._by_function.get(function)

    def variables(self, names: Iterable[str]) -> set[str]:
        """The top-level variables and constants that the program's `names` are, or reach."""
        found: set[str] = set()
        for name in names:
            if name in self._variables:
                found.add(name)
            if component := self.of_name(name):
                found |= component.variables
        return found

    def _resolve(self, name: str, in_library: bool) -> _Key | None:
        if not in_library and (name in self._program.functions or name in self._program.constants):
            return _Key(name, False)
        if name in self._program.library:
            return _Key(name, True)
        return _Key(name, False) if name in self._program.functions else None

    def _definition(self, key: _Key) -> tree.Node:
        name, in_library = key
        if in_library:
            return self._program.library[name]
        return self._program.functions.get(name) or self._program.constants[name]

    def _successors(self, key: _Key) -> Iterator[_Key]:
        used = uses(self._definition(key))
        keys = [self._resolve(name, key.in_library) for name in used.free] + [
            self._resolve(n, True) for n in used.library
        ]
        return filter(None, keys)

    def _visit(self, key: _Key) -> int:
        index = lowest = self._open[key] = len(self._open)
        for successor in self._successors(key):
            if successor in self._open:
                lowest = min(lowest, self._open[successor])
            elif successor not in self._components:
                lowest = min(lowest, self._visit(successor))
        if lowest == index:
            self._close([self._open.popitem()[0] for _ in range(len(self._open) - index)])
        return lowest

    def _close(self, members: list[_Key]) -> None:
        successors = {successor for member in members for successor in self._successors(member)}
        variables: set[str] = set()
        for member in members:
            if not member.in_library:
                variables |= self._variables.intersection(uses(self._definition(member)).free)
        for successor in successors.difference(members):
            variables |= self._components[successor].variables
        component = Component(not successors.isdisjoint(members), frozenset(variables))
        for member in members:
            self._components[member] = self._by_function[self._definition(member)] = component
