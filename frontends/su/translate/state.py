"""The state of translating one file: what is declared, and the variables in view."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from sutra.frontends.su import syntax
from sutra.frontends.su.semantics.types import Class, Declared
from sutra.plugin import Diagnostics, Location, Value, tree

_MOST_ERRORS = 200
"""Each "did you mean" searches every name, so reporting stops somewhere."""


class Origin(NamedTuple):
    """The node that declares a variable, and the name."""

    node: syntax.Node
    name: str


@dataclass(eq=False)
class Variable:
    symbol: str
    """Its name in the core tree."""
    declared: Declared | None
    """None where it takes the type of its first value."""
    origin: Origin
    routine: Routine
    scope: Scope
    constant: bool = False
    assigned: bool = False
    hoisted: bool = False


@dataclass(eq=False)
class Scope:
    parent: Scope | None
    leaks: bool = False
    """Whether its names stay visible after it."""
    is_open: bool = True
    variables: dict[str, Variable] = field(default_factory=dict)
    symbols: list[str] = field(default_factory=list)
    statements: list[tree.Node] = field(default_factory=list)


@dataclass
class DeclaredLoop:
    """The loop declaration whose body is being translated."""

    name: str
    label: str
    state: list[Variable]
    initial: list[str]


@dataclass(eq=False)
class Routine:
    """A function, method, arrow or loop declaration, or the top level."""

    parent: Routine | None = None
    result: Declared | None = None
    """None where there is no `return`."""
    is_method: bool = False
    cls: Class | None = None
    generics: tuple[str, ...] = ()
    receiver: Variable | None = None
    """The `this` of a `void` method, which is its result."""
    loop: DeclaredLoop | None = None
    loop_depth: int = 0
    returns: bool = False
    captured: str | None = None
    copies: dict[str, None] = field(default_factory=dict)
    """The variables from outside that it assigns, and so needs its own copy of."""


def prim(
    function: Callable[..., Value], *arguments: tree.Node, at: Location | None = None, **known: object
) -> tree.Node:
    """A primitive of the values of `arguments`, and of keywords that are known now."""
    return tree.Prim(partial(function, **known) if known else function, arguments, location=at)


class State:
    def __init__(
        self,
        diagnostics: Diagnostics,
        leaked: set[Origin],
        in_library: bool,
        expression: Callable[[State, syntax.Expression], tree.Node],
        statement: Callable[[State, syntax.Statement], None],
    ) -> None:
        self.diagnostics = diagnostics
        self.leaked = leaked
        """The variables that are used after the loop body that declares them."""
        self.in_library = in_library
        self.functions: dict[str, syntax.Function] = {}
        self.loops: dict[str, syntax.LoopDeclaration] = {}
        """By name, or by `Class.name`."""
        self.classes: dict[str, Class] = {}
        self.trainables: set[str] = set()
        self.top = self.routine = Routine()
        self.scope = self.top_scope = Scope(None)
        self.declaration = ""
        """The top-level declaration being translated, whose name seeds its random vectors."""
        self.draws: Counter[str] = Counter()
        """The calls of `random_vectors` so far, in each top-level declaration."""
        self.waiting: list[Variable] = []
        """The variables that start as `wait`, and so must be assigned."""
        self.hidden: set[str] = set()
        """The functions that `function.f` reaches past a variable of the same name."""
        self.embedded: dict[str, Location] = {}
        """The literals that are plainly embedded, even if no run reaches them."""
        self.definitions: dict[str, tree.Function] = {}
        self._expression = expression
        self._statement = statement
        self._live: Counter[str] = Counter()
        self._errors = 0

    def expression(self, node: syntax.Expression) -> tree.Node:
        return self._expression(self, node)

    def statements(self, nodes: Iterable[syntax.Statement]) -> None:
        """Translate `nodes` into the current scope."""
        for node in nodes:
            self._statement(self, node)

    def error(self, message: str, at: Location) -> tree.Node:
        """Report an error, and give a node to stand for the faulty code."""
        self.diagnostics.error(message, at)
        self._errors += 1
        if self._errors >= _MOST_ERRORS:
            self.diagnostics.raise_errors()
        return tree.Literal(None)

    @contextmanager
    def nested(self, leaks: bool = False) -> Iterator[list[tree.Node]]:
        """A new scope. Gives the list that its statements go into."""
        outer = self.scope
        scope = self.scope = Scope(outer, leaks)
        yield scope.statements
        self.scope, scope.is_open = outer, False
        if leaks:
            outer.variables |= scope.variables
            outer.symbols += scope.symbols
        else:
            self._live.subtract(scope.symbols)

    def emit(self, node: tree.Node) -> None:
        self.scope.statements.append(node)

    def hold(self, value: tree.Node) -> tree.Name:
        """Evaluate `value` now, into a temporary."""
        self.emit(tree.Let(name := tree.temporary(), value))
        return tree.Name(name)

    def introduce(self, node: syntax.Node, name: str, declared: Declared | None) -> Variable:
        """A new variable, with a symbol that hides nothing that the core can see."""
        symbol, count = name, self._live[name]
        redeclares_global = self.scope is self.top_scope and name in self.scope.variables
        if redeclares_global:
            symbol = self.scope.variables[name].symbol  # functions see whichever has run last
        while not redeclares_global and (self._live[symbol] or symbol in self.functions):
            count += 1
            symbol = f"{name}'{count + 1}"
        self.scope.symbols.extend({symbol, name})
        self._live.update({symbol, name})
        self.scope.variables[name] = Variable(symbol, declared, Origin(node, name), self.routine, self.scope)
        return self.scope.variables[name]

    def declare(self, node: syntax.Node, name: str, declared: Declared | None, value: tree.Node) -> Variable:
        variable = self.introduce(node, name, declared)
        home = self.scope
        while home.leaks and home.parent and variable.origin in self.leaked:
            home, variable.hoisted = home.parent, True
        if variable.hoisted:
            home.statements.append(tree.Let(variable.symbol, None, location=node.at))
            self.emit(tree.Assign(variable.symbol, value, location=node.at))
        else:
            self.emit(tree.Let(variable.symbol, value, location=node.at))
        return variable

    def _scopes(self) -> Iterator[Scope]:
        scope: Scope | None = self.scope
        while scope and not (scope is self.top_scope and self.routine.is_method):
            yield scope
            scope = scope.parent

    def find(self, name: str) -> Variable | None:
        return next((scope.variables[name] for scope in self._scopes() if name in scope.variables), None)

    def use(self, variable: Variable, assigns: bool = False) -> str:
        """Record a use of a variable, and give its symbol."""
        if not variable.scope.is_open:
            self.leaked.add(variable.origin)
        routine: Routine | None = self.routine
        if assigns and variable.routine is not routine:
            self.routine.copies[variable.symbol] = None
        if assigns:
            variable.assigned = True
        while routine and routine is not variable.routine and variable.routine is not self.top:
            routine.captured = routine.captured or variable.origin.name
            routine = routine.parent
        return variable.symbol

    def visible(self) -> list[str]:
        return [name for scope in self._scopes() for name in scope.variables]
