"""Which names a piece of the tree uses from outside, and which it assigns."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from sutra.base.diagnostics import Diagnostic, Location
from sutra.frontends.core.model import tree


@dataclass
class Uses:
    """The names in a piece of the tree."""

    free: dict[str, Location | None] = field(default_factory=dict)
    """Names from outside, each with its first use."""
    assigned: set[str] = field(default_factory=set)
    """The free names that are assigned or borrowed."""
    mutated: set[str] = field(default_factory=set)
    """Every name that is assigned or borrowed, local ones too."""
    declared: set[str] = field(default_factory=set)
    library: set[str] = field(default_factory=set)
    invalid: list[Diagnostic] = field(default_factory=list)
    """Not the errors themselves: their tracebacks hold the tree, which would then never leave `_cache`."""


_cache: WeakKeyDictionary[tree.Node, Uses] = WeakKeyDictionary()


def children(node: tree.Node) -> list[tree.Node]:
    """The nodes directly inside `node`, in the order in which they are written."""
    found = []
    for value in vars(node).values():
        if isinstance(value, tree.Node):
            found.append(value)
        elif isinstance(value, (list, tuple)):
            found += [item for item in value if isinstance(item, tree.Node)]
    return found


def uses(node: tree.Node) -> Uses:
    """The names that `node` uses, assigns and declares. The answer is kept, so the node must not change later."""
    if node not in _cache:
        walk = _Walk()
        walk.enter(node, node.location)
        _cache[node] = walk.uses
    return _cache[node]


class _Walk:
    def __init__(self) -> None:
        self.uses = Uses()
        self.bound: Counter[str] = Counter()
        self.scope: list[str] = []

    def declare(self, name: str) -> None:
        self.bound[name] += 1
        self.scope.append(name)
        self.uses.declared.add(name)

    def use(self, name: str, location: Location | None, assigns: bool) -> None:
        if assigns:
            self.uses.mutated.add(name)
        if not self.bound[name]:
            self.uses.free.setdefault(name, location)
            if assigns:
                self.uses.assigned.add(name)

    def visit(self, node: tree.Node, location: Location | None) -> None:
        location = node.location or location
        if not isinstance(node, (tree.Function, tree.Loop, tree.ForEach)):
            return self.enter(node, location)
        inner = uses(node)  # asked for again when the node is elaborated, so walk it once
        for name, place in inner.free.items():
            self.use(name, place or location, name in inner.assigned)
        self.uses.mutated |= inner.mutated
        self.uses.declared |= inner.declared
        self.uses.library |= inner.library
        self.uses.invalid += inner.invalid

    def scoped(self, names: list[str], nodes: list[tree.Node], location: Location | None) -> None:
        outer, self.scope = self.scope, []
        for name in names:
            self.declare(name)
        for node in nodes:
            self.visit(node, location)
        self.bound.subtract(self.scope)
        self.scope = outer

    def enter(self, node: tree.Node, location: Location | None) -> None:
        match node:
            case tree.Block():
                return self.scoped([], children(node), location)
            case tree.Function():
                return self.scoped([param.name for param in node.params], children(node), location)
            case tree.ForEach():
                self.visit(node.items, location)
                return self.scoped([node.name], [node.body], location)
            case tree.Name(library=True):
                self.uses.library.add(node.name)
            case tree.Name() | tree.Assign() | tree.Borrow():
                self.use(node.name, location, not isinstance(node, tree.Name))
            case tree.LetFunctions():
                for function in node.functions:
                    self.declare(function.name)
            case tree.Invalid():
                self.uses.invalid += node.error.diagnostics
        for child in children(node):
            self.visit(child, location)
        if isinstance(node, tree.Let):
            self.declare(node.name)


@dataclass(frozen=True)
class Variable:
    """A variable in view: its cell in the store, and whether it is ever assigned."""

    cell: int
    mutable: bool


class Scope:
    """The variables in view."""

    def __init__(self, parent: Scope | None = None) -> None:
        self.parent = parent
        self.variables: dict[str, Variable] = {}

    def find(self, name: str) -> Variable | None:
        """The nearest variable of this name, or None."""
        scope: Scope | None = self
        while scope is not None:
            if name in scope.variables:
                return scope.variables[name]
            scope = scope.parent
        return None
