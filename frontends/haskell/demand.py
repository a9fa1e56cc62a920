"""Lazy bindings in a strict tree: a value that can fail is computed where it is certain to be needed.

Local names are unique within a top-level definition, so code can move without capturing any.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cache, partial

from sutra.frontends.haskell import speculation
from sutra.plugin import aggregates, objects, tree, unsupported
from sutra.plugin.scopes import children
from sutra.plugin.types import Case

Needs = frozenset[str] | None
"""None stands for every name, which is what a failed match may be said to need."""

NEEDS_LAZINESS = "it needs lazy evaluation"
_PENDING, _DONE = Case("pending", 0), Case("done", 1)


class Partial(tree.Prim):
    """A primitive that can fail, or run for ever."""


class Bottom(Partial):
    """`error` or `undefined`."""


class Deferred(tree.Name):
    """A local whose use may do work that can fail: a lazy binding or a function."""


class Thunk(tree.Function):
    """A function that is called once at most."""


class Speculated(tree.Prim):
    """An expression that is evaluated here, though Haskell may never need it."""

    @property
    def expression(self) -> tree.Node:
        return inner.body if isinstance(inner := self.arguments[0], Thunk) else inner


@dataclass(eq=False)
class Force(tree.Call):
    """The call of a thunk, with what its body needs."""

    needs: Needs
    surely_needs: Needs


class Demand:
    def __init__(self) -> None:
        self.partial: set[str] = set()
        """The top-level functions that can fail."""
        self.names: Callable[[tree.Node], frozenset[str]] = cache(self._names)
        self.needs: Callable[[tree.Node, bool], Needs] = cache(self._needs)

    def _names(self, node: tree.Node) -> frozenset[str]:
        if isinstance(node, tree.Name):
            return frozenset([node.name])
        return frozenset().union(*map(self.names, children(node)))

    def _needs(self, node: tree.Node, surely: bool) -> Needs:
        """The names that evaluating `node` reads on every path. With `surely`, only those that Haskell would."""
        match node:
            case tree.Name():
                return frozenset([node.name])
            case tree.Fail():
                return None
            case tree.Function():
                return frozenset()
            case Force():
                return node.surely_needs if surely else node.needs
            case Speculated():
                return frozenset() if surely else self.needs(node.expression, surely)
            case tree.If(otherwise=tree.Node() as otherwise):
                a, b = self.needs(node.then, surely), self.needs(otherwise, surely)
                parts = [self.needs(node.condition, surely), _in_both(a, b)]
            case _:
                parts = [self.needs(child, surely) for child in children(node)]
        return None if None in parts else frozenset().union(*filter(None, parts))

    def demands(self, node: tree.Node, name: str, surely: bool = False) -> bool:
        return name in self.names(node) and ((needs := self.needs(node, surely)) is None or name in needs)

    def is_total(self, node: tree.Node, safe: Collection[str] = ()) -> bool:
        """Whether `node`, and any function in it, surely gives a value. The lazy bindings in `safe` do."""
        if isinstance(node, Partial | tree.Fail | tree.Invalid | tree.LetFunctions):
            return False
        if isinstance(node, tree.Name):
            return node.name in safe if isinstance(node, Deferred) else node.name not in self.partial
        return all(self.is_total(child, safe) for child in children(node))

    def arrange(self, definitions: Mapping[str, tree.Node], body: tree.Node) -> tree.Node:
        """A `let` whose definitions may name each other in any order."""
        reach = {name: {name} | (self.names(node) & definitions.keys()) for name, node in definitions.items()}
        for middle in reach:
            for reached in reach.values():
                if middle in reached:
                    reached |= reach[middle]
        groups: dict[frozenset[str], list[str]] = {}
        for name in sorted(reach, key=lambda name: len(reach[name])):
            groups.setdefault(frozenset(reach[name]), []).append(name)
        safe: set[str] = set()
        for first, *others in groups.values():
            is_recursive = others or first in self.names(definitions[first])
            if not is_recursive and self.is_total(definitions[first], safe):
                safe.add(first)
        for names in reversed(groups.values()):
            nodes = [definitions[name] for name in names]
            functions = [node for node in nodes if isinstance(node, tree.Function)]
            if len(functions) == len(nodes):
                body = tree.Block([tree.LetFunctions(functions), body])
            elif len(nodes) > 1 or names[0] in self.names(nodes[0]):
                return knot(next(node for node in nodes if node not in functions))
            elif names[0] in safe:
                body = tree.Block([tree.Let(names[0], nodes[0]), body])
            else:
                body = self.bind(names[0], nodes[0], body)
        return body

    def bind(self, name: str, value: tree.Node, body: tree.Node) -> tree.Node:
        """`body`, with `value` computed once at most, and only on paths that read `name`."""
        sites, most = self._count(body, name)
        if sites <= 1 and most <= 1:
            return self._sink(body, name, value)
        setup: list[tree.Node] = []
        thunk = tree.temporary()
        force = Force(tree.Name(thunk), [], self.needs(value, False), self.needs(value, True))
        if most > 1:
            memory = tree.Name(tree.temporary())
            pending = tree.Prim(lambda context: objects.new(context, aggregates.construct(context, _PENDING)))
            setup.append(tree.Let(memory.name, pending, location=value.location))
            done = tree.Prim(lambda context, result: aggregates.construct(context, _DONE, result), [value])
            is_pending = tree.with_key(aggregates.is_case, memory, _PENDING.name)
            fill = tree.If(is_pending, tree.Prim(aggregates.store, [memory, done]), tree.Literal(None))
            payload = tree.with_key(aggregates.payload, tree.Prim(aggregates.load, [memory]), _DONE.name)
            value = tree.Block([fill, tree.with_key(aggregates.item, payload, 0)])
        setup.append(tree.Let(thunk, Thunk(name, [], value)))
        return tree.Block([*setup, self._sink(body, name, force)])

    def _count(self, node: tree.Node, name: str) -> tuple[int, float]:
        """At how many places `name` comes to be needed, and how often they may be reached in one run."""
        if name not in self.names(node):
            return 0, 0
        if self.demands(node, name):
            return 1, 1
        sites, runs = zip(*(self._count(child, name) for child in children(node)), strict=True)
        if isinstance(node, tree.Function) and not isinstance(node, Thunk):
            return sum(sites), math.inf
        return sum(sites), runs[0] + max(runs[1:]) if isinstance(node, tree.If) else sum(runs)

    def _sink(self, node: tree.Node, name: str, value: tree.Node) -> tree.Node:
        if name not in self.names(node):
            return node
        if self.demands(node, name):
            return tree.Block([tree.Let(name, value if self.demands(node, name, surely=True) else eager(value)), node])
        node, sink = copy.copy(node), partial(self._sink, name=name, value=value)
        for key, part in vars(node).items():
            if isinstance(part, tree.Node):
                setattr(node, key, sink(part))
            elif isinstance(part, list | tuple):
                setattr(node, key, [sink(item) if isinstance(item, tree.Node) else item for item in part])
        return node


def _in_both(a: Needs, b: Needs) -> Needs:
    if a is None:
        return b
    return a if b is None else a & b


def knot(value: tree.Node) -> tree.Node:
    error = unsupported("a value that is defined in terms of itself", value.location, NEEDS_LAZINESS)
    return tree.Invalid(error)


def eager(argument: tree.Node) -> tree.Node:
    """An argument that is evaluated whether or not Haskell would need it."""
    if isinstance(argument, Bottom):
        what = "passing 'error' or 'undefined' where it may never be needed"
        return tree.Invalid(unsupported(what, argument.location, NEEDS_LAZINESS))
    if isinstance(argument, tree.Literal | tree.Function | Speculated):
        return argument
    if _does_work(argument):
        return Speculated(speculation.force, [Thunk("", [], argument)])
    return Speculated(lambda _, value: value, [argument])


def _does_work(node: tree.Node) -> bool:
    if isinstance(node, tree.Function | Speculated):
        return False
    return isinstance(node, tree.Call | tree.Fail | Partial) or any(map(_does_work, children(node)))
