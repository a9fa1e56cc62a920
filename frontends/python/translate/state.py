"""The state of translating a program: what each name stands for, and the scope at hand."""

from __future__ import annotations

import ast
import builtins
import itertools
from collections.abc import Callable, Iterator, Mapping, MutableMapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from sutra.frontends.python.model import Class
from sutra.frontends.python.semantics import errors, values
from sutra.frontends.python.semantics.values import UNBOUND, Rules
from sutra.plugin import CompileError, Location, SourceFile, Value, did_you_mean, tree, unsupported
from sutra.plugin.dynamic import kinds
from sutra.plugin.grammar import Lazy

METHODS = "%methods"
"""A function that mentions every top-level variable that a method may reach. Any function may call a method."""
_WORDS = {
    ast.With: "'with'",
    ast.AsyncFunctionDef: "'async'",
    ast.Yield: "'yield'",
    ast.YieldFrom: "'yield from'",
    ast.ClassDef: "a class that is not at the top level",
    ast.Starred: "'*' here",
    ast.Slice: "a slice among several indices",
}


class Global(NamedTuple):
    symbol: str
    in_library: bool = False
    is_variable: bool = False


class Imported(NamedTuple):
    path: str
    """Such as "math" or "math.sqrt"."""


class Inline(NamedTuple):
    """A name that stands for an expression."""

    make: Callable[[], tree.Node]


class Namespace(NamedTuple):
    """A module of the program's."""

    names: Mapping[str, Binding]


Binding: TypeAlias = Global | Imported | Inline | Namespace | Class


class DataField(NamedTuple):
    name: str
    default: tree.Node | None
    """What is evaluated in each call that leaves it out."""
    annotation: ast.expr | None = None
    init: bool = True
    compare: bool = True
    repr: bool = True


@dataclass
class World:
    """What the modules of one program share."""

    rules: Rules
    translators: Mapping[type[ast.AST], Callable[[State, Any], Any]]
    open_prelude: Callable[[World, str], Mapping[str, Binding] | None]
    functions: Lazy[tree.Function] = field(default_factory=Lazy)
    library: Lazy[tree.Function] = field(default_factory=Lazy)
    exports: list[str] = field(default_factory=list)
    body: list[tree.Node] = field(default_factory=list)
    data_fields: dict[Class, list[DataField]] = field(default_factory=dict)
    preludes: dict[str, MutableMapping[str, Binding]] = field(default_factory=dict)
    numbers: Iterator[int] = field(default_factory=lambda: itertools.count(1))

    def add_function(self, symbol: str, make: Callable[[], tree.Function], in_library: bool) -> None:
        (self.library if in_library else self.functions).add(symbol, make)

    def unique(self, name: str) -> str:
        """A symbol that reads like `name`, and that no name of the source can hide."""
        return f"{name}'{next(self.numbers)}"


@dataclass
class Module:
    source: SourceFile
    names: Mapping[str, Binding]
    in_library: bool = False
    is_live: bool = False
    """Whether its variables are those of a running process, which a call must not change."""
    place: Location | None = None
    """For code that was generated, the location of all of it."""


@dataclass
class Finally:
    """A `try` with a `finally`, which a jump out of it must stop at."""

    loops: int
    label: str = field(default_factory=tree.temporary)
    choice: str = field(default_factory=tree.temporary)
    result: str = field(default_factory=tree.temporary)
    jumps: list[Callable[[], tree.Node]] = field(default_factory=list)


@dataclass
class Routine:
    """A function, or the top level."""

    name: str = ""
    owner: Class | None = None
    receiver: str | None = None
    per_tick: Mapping[ast.stmt, Sequence[str]] = field(default_factory=dict)
    loops: list[tuple[str, str]] = field(default_factory=list)
    """The labels for `break` and for `continue`."""
    finals: list[Finally] = field(default_factory=list)
    handled: list[str] = field(default_factory=list)
    """The variables that hold the exceptions being handled."""


@dataclass
class Scope:
    """That of a function, a comprehension or the body of a class."""

    parent: Scope | None
    symbols: dict[str, str]
    unsure: set[str] = field(default_factory=set)
    """Its names that may be read before they are assigned."""
    once: set[str] = field(default_factory=set)
    """Those that their one assignment declares."""
    shared: set[str] = field(default_factory=set)
    """Those that an inner function may assign."""
    globals: set[str] = field(default_factory=set)


def prim(function: Callable[..., Value], /, *arguments: tree.Node, **known: object) -> tree.Node:
    """A primitive of the values of `arguments`, and of keywords that are known now."""
    return tree.Prim(partial(function, **known) if known else function, arguments)


def atom(name: str) -> tree.Node:
    return prim(kinds.atom, name=name)


def none() -> tree.Node:
    return atom(kinds.NIL)


def class_node(class_: Class) -> tree.Node:
    return tree.Prim(lambda _: values.class_value(class_))


class State:
    def __init__(
        self, world: World, module: Module, scope: Scope | None = None, routine: Routine | None = None
    ) -> None:
        self.world, self.module, self.scope = world, module, scope
        self.routine = routine or Routine()
        self.declared_once: set[str] = set()
        """The top-level variables that their one assignment declares."""

    def location(self, node: ast.AST) -> Location:
        if self.module.place:
            return self.module.place
        line, offset, source = getattr(node, "lineno", 1), getattr(node, "col_offset", 0), self.module.source
        text = source.lines[line - 1]
        return source.at(line, 1 + (offset if text.isascii() else len(text.encode()[:offset].decode(errors="ignore"))))

    def error(self, node: ast.AST, message: str) -> CompileError:
        return CompileError(message, self.location(node))

    def unsupported(self, node: ast.AST, what: str, remedy: str = "") -> CompileError:
        return unsupported(what, self.location(node), remedy)

    def _translate(self, node: ast.AST) -> Any:
        if (translator := self.world.translators.get(type(node))) is None:
            raise self.unsupported(node, _WORDS.get(type(node)) or f"'{type(node).__name__}'")
        return translator(self, node)

    def expression(self, node: ast.expr) -> tree.Node:
        """An error in it counts only if the entry reaches it."""
        try:
            result: tree.Node = self._translate(node)
        except CompileError as error:
            return tree.Invalid(error.located(self.location(node)))
        if not self.module.in_library:
            result.location = result.location or self.location(node)
        return result

    def statements(self, nodes: Sequence[ast.stmt]) -> list[tree.Node]:
        made: list[tree.Node] = []
        for node in nodes:
            try:
                parts: list[tree.Node] = self._translate(node)
            except CompileError as error:
                parts = [tree.Invalid(error.located(self.location(node)))]
            for part in parts if not self.module.in_library else ():
                part.location = part.location or self.location(node)
            made += parts
        return made

    def block(self, nodes: Sequence[ast.stmt]) -> tree.Node:
        return tree.Block([*self.statements(nodes), tree.Literal(None)])

    @contextmanager
    def inside(self, scope: Scope) -> Iterator[None]:
        outer, self.scope = self.scope, scope
        try:
            yield
        finally:
            self.scope = outer

    def mangled(self, name: str) -> str:
        """An attribute's name, which is private to a class if it starts with two underscores."""
        owner = self.routine.owner
        return f"_{owner.name.lstrip('_')}{name}" if owner and name.startswith("__") and name[-2:] != "__" else name

    def scope_of(self, name: str) -> Scope | None:
        scope = self.scope
        while scope is not None and name not in scope.symbols:
            scope = None if name in scope.globals else scope.parent
        return scope

    def binding(self, node: ast.expr) -> Binding | None:
        """What a name, or an attribute of a module, stands for, unless it is a local variable."""
        match node:
            case ast.Name() if self.scope_of(node.id) is None:
                return self.module.names[node.id] if node.id in self.module.names else Imported(f"builtins.{node.id}")
            case ast.Attribute() if isinstance(base := self.binding(node.value), Namespace):
                if node.attr not in base.names:
                    raise self.error(node, f"the module has no attribute '{node.attr}'")
                return base.names[node.attr]
            case ast.Attribute() if isinstance(base := self.binding(node.value), Imported):
                is_class = isinstance(self._in_prelude(base.path), Class | Inline)
                return None if is_class else Imported(f"{base.path}.{node.attr}")
        return None

    def path(self, node: ast.expr) -> str:
        """Such as "builtins.len" or "dataclasses.field", for what is not the program's own."""
        binding = self.binding(node)
        return binding.path if isinstance(binding, Imported) else ""

    def _in_prelude(self, path: str) -> Binding | None:
        module, _, name = path.rpartition(".")
        names = self.world.open_prelude(self.world, module) or {}
        return names.get(name) if self.module.in_library or name[:1] != "_" else None

    def resolved(self, node: ast.expr) -> Binding | None:
        """`binding`, with what is imported looked up in the prelude."""
        if not isinstance(binding := self.binding(node), Imported):
            return binding
        if found := self._in_prelude(binding.path):
            return found
        module, _, name = binding.path.rpartition(".")
        if module == "builtins" and not hasattr(builtins, name):
            known = [*self.module.names, *(self.scope.symbols if self.scope else ()), *dir(builtins)]
            raise self.error(node, f"unknown name '{name}'{did_you_mean(name, known)}")
        raise self.unsupported(node, f"'{binding.path.removeprefix('builtins.')}'")

    def read(self, node: ast.expr, binding: Binding) -> tree.Node:
        match binding:
            case Global(symbol, in_library, is_variable):
                return _checked(symbol, ast.unparse(node)) if is_variable else tree.Name(symbol, in_library)
            case Inline(make):
                return tree.Block([make()])
            case Class():
                return class_node(binding)
        raise self.unsupported(node, "a module as a value")

    def variable(self, node: ast.Name) -> tree.Node:
        if (scope := self.scope_of(node.id)) is None:
            binding = self.resolved(node)
            assert binding is not None
            return self.read(node, binding)
        symbol = scope.symbols[node.id]
        return _checked(symbol, node.id) if node.id in scope.unsure else tree.Name(symbol)

    def assign(self, node: ast.AST, name: str, value: tree.Node) -> tree.Node:
        if scope := self.scope_of(name):
            return (tree.Let if name in scope.once else tree.Assign)(scope.symbols[name], value)
        binding = self.module.names.get(name)
        if self.module.is_live or not isinstance(binding, Global) or not binding.is_variable:
            raise self.unsupported(node, f"assigning to '{name}', which is not the function's own,")
        return (tree.Let if name in self.declared_once else tree.Assign)(binding.symbol, value)

    def declaration(self, symbol: str, is_unsure: bool) -> tree.Node:
        return tree.Let(symbol, atom(UNBOUND) if is_unsure else None)


def _checked(symbol: str, name: str) -> tree.Node:
    return prim(errors.bound, tree.Name(symbol), message=f"NameError: '{name}' is read before it is assigned")
