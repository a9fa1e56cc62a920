"""Checks one function body, for one choice of its type parameters, and builds its core tree on the way.

What depends on a type that is not known yet, such as a literal's width or the impl that a call reaches, is a hole
in the tree, which is filled once inference is over.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from sutra.frontends.rust import types
from sutra.frontends.rust.annotations import Scope
from sutra.frontends.rust.items import Function
from sutra.frontends.rust.types import NEVER, Ty, args_of, head
from sutra.plugin import CompileError, Location, aggregates, limits, tree, unsupported
from sutra.plugin.grammar import Syntax, nested_too_deeply

if TYPE_CHECKING:
    from sutra.frontends.rust.instances import Instances


@dataclass
class Typed:
    type: Ty
    node: tree.Node
    place: Callable[[], tree.Node] | None = None
    """Makes a reference to where the value is kept, if it is kept anywhere."""

    def borrowed(self) -> Typed:
        """`&mut self`"""
        return Typed(types.mutable(self.type), self.place() if self.place else tree.Prim(aggregates.new, [self.node]))

    def target(self) -> Typed:
        """`*self`, for a `&mut`."""
        return Typed(args_of(self.type)[0], tree.Prim(aggregates.load, [self.node]), lambda: self.node)

    def peeled(self) -> Typed:
        """What is behind any number of `&mut`s."""
        return self.target().peeled() if head(self.type) == "&mut" else self


@dataclass(eq=False)
class Local:
    name: str
    """Its name in the core tree."""
    type: Ty
    mutations: int = 0
    uses: int = 0
    calls: int = 0
    """The uses that make no copy of it: calls and borrows."""


@dataclass
class Target:
    """A loop or a labelled block, which `break` leaves."""

    label: str | None
    type: Ty
    is_loop: bool = True
    is_left: bool = False


@dataclass
class Frame:
    """A function or a closure."""

    result: Ty
    targets: list[Target] = field(default_factory=list)


Rule: TypeAlias = Callable[["Body", Syntax, Ty | None], Typed]
"""Checks one kind of expression. It is told what type is expected, if any is."""


class Body:
    """Where the checking of one function stands. The rules of one file reach those of the others through `infer`."""

    def __init__(
        self, rules: Mapping[str, Rule], instances: Instances, function: Function, scope: Scope, result: Ty
    ) -> None:
        self.rules = rules
        self.instances = instances
        self.function = function
        self.scope = scope
        self.solver = scope.solver
        self.crate = scope.solver.crate
        self.file = scope.file
        self.in_library = function.module.in_library
        self.frame = Frame(result)
        self.locals: dict[str, Local] = {}
        self.stateful: dict[int, Ty] = {}
        """The types of the `move` closures that change what they captured, by identity."""
        self._holes: list[tuple[list[tree.Node], Callable[[], tree.Node], Location | None]] = []
        self._depth = 0

    def unsupported(self, what: str, remedy: str = "") -> CompileError:
        return unsupported(what, self.solver.location, remedy)

    def error(self, message: str) -> CompileError:
        return CompileError(message, self.solver.location)

    @contextmanager
    def at(self, node: Syntax) -> Iterator[None]:
        outer, self.solver.location = self.solver.location, self.file.location(node)
        self._depth += 1
        try:
            if self._depth > limits.EXPRESSION_DEPTH:
                raise nested_too_deeply(self.solver.location)
            yield
        finally:
            self._depth -= 1
            self.solver.location = outer

    def infer(self, node: Syntax, expected: Ty | None = None) -> Typed:
        kind = "break_expression" if self.file.split_break(node) else node.type
        if kind not in self.rules:
            raise self.file.unsupported(node)
        with self.at(node):
            typed = self.rules[kind](self, node, expected)
            typed.node.location = typed.node.location or self.solver.location
        return typed

    def check(self, node: Syntax, expected: Ty) -> Typed:
        """An expression as a value of `expected`. Its type is `NEVER` if it never completes."""
        typed = self.infer(node, expected)
        with self.at(node):
            return self.coerce(typed, expected)

    def part(self, node: Syntax, name: str, expected: Ty | None = None) -> Typed:
        child = self.file.field(node, name)
        return self.infer(child) if expected is None else self.check(child, expected)

    def coerce(self, typed: Typed, expected: Ty) -> Typed:
        if head(typed.type) == NEVER.name:
            return typed
        if head(expected) == "dyn" and head(self.solver.known(typed.type)) not in ("", "dyn"):
            value, trait = typed.peeled(), self.crate.objects[head(args_of(expected)[0])]
            if head(value.type) != "dyn":
                return Typed(expected, self.later(lambda: self.instances.to_object(trait, value.type, value.node)))
        while head(typed.type) == "&mut" and head(expected) and _indirections(typed.type) > _indirections(expected):
            typed = typed.target()
        wants_object = head(expected) == "&mut" and head(args_of(expected)[0]) == "dyn"
        if wants_object and head(typed.peeled().type) != "dyn":
            raise self.unsupported("making a '&mut dyn' of a value", "use a generic parameter or a 'Box<dyn ...>'")
        self.solver.unify(expected, typed.type)
        return Typed(expected, typed.node)

    def known(self, typed: Typed) -> Typed:
        """A value behind any `&mut`s, whose type must be known by now."""
        while True:
            if not head(self.solver.known(typed.type)):
                self.instances.reveal(self.solver)
            if head(typed.type) != "&mut":
                break
            typed = typed.target()
        if not head(typed.type):
            raise self.error("the type of this value must be known here; annotate it")
        return typed

    def later(self, make: Callable[[], tree.Node]) -> tree.Node:
        """A hole for what `make` gives once every type is known."""
        statements: list[tree.Node] = []
        self._holes.append((statements, make, self.solver.location))
        return tree.Block(statements, location=self.solver.location)

    def finish(self) -> None:
        self.solver.finish()
        for statements, make, location in self._holes:
            self.solver.location = location
            try:
                statements.append(make())
            except CompileError as error:
                statements.append(tree.Invalid(error.located(self.solver.location)))

    @contextmanager
    def nested(self) -> Iterator[None]:
        """A lexical scope."""
        outer, module = self.locals, self.scope.module
        self.locals = dict(outer)
        try:
            yield
        finally:
            self.locals, self.scope.module = outer, module

    def declare(self, name: str, type_: Ty) -> Local:
        # `crate::f` must still reach the function where a variable is called `f`.
        self.locals[name] = Local(f"{name}'" if name in self.crate.root.values else name, type_)
        return self.locals[name]


def _indirections(type_: Ty) -> int:
    return 1 + _indirections(args_of(type_)[0]) if head(type_) == "&mut" else 0
