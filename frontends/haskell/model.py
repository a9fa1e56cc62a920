"""What names stand for, and the typed terms that the translator makes of expressions."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from sutra.frontends.haskell import demand, types
from sutra.frontends.haskell.types import Ground
from sutra.plugin import CompileError, Location, tree, trees
from sutra.plugin.unification import Constructor, Declaration, Type, Variable

if TYPE_CHECKING:
    from sutra.frontends.haskell.monomorphise import Group, Output

Scope: TypeAlias = ChainMap[tuple[str, str], Any]
"""By namespace ("value", "type", "class", "module" or "variable", for a type variable) and name."""
Arguments: TypeAlias = Sequence[tree.Node]


@dataclass(frozen=True)
class Site:
    """Where code is being generated: what the type variables stand for, and the `let`s around it."""

    output: Output
    known: types.Substitution
    groups: Mapping[Binding, Group]
    in_library: bool

    def ground(self, type_: Type) -> Ground:
        return types.ground(type_, self.known)


@dataclass(frozen=True)
class Term:
    """An expression. `code` gives its tree, applied to some arguments, once for each set of types it is used at."""

    type: Type
    code: Callable[[Site, Arguments], tree.Node]

    def __call__(self, site: Site) -> tree.Node:
        return self.code(site, ())


def call(function: tree.Node, arguments: Arguments) -> tree.Node:
    return tree.Call(function, list(map(demand.eager, arguments))) if arguments else function


def term(type_: Type, make: Callable[[Site], tree.Node]) -> Term:
    return Term(type_, lambda site, arguments: call(make(site), arguments))


def invalid(type_: Type, error: CompileError) -> Term:
    return Term(type_, lambda *_: tree.Invalid(error))


def saturated(count: int, build: Callable[..., tree.Node], arguments: Arguments) -> tree.Node:
    """`build` of `count` arguments, as a curried function."""
    if len(arguments) >= count:
        return call(build(*arguments[:count]), arguments[count:])
    return call(trees.function_of(count, lambda given: build(*given)), arguments)


@dataclass(frozen=True)
class TypeName:
    """A data type or a synonym. `make` takes the `arity` arguments that a synonym cannot do without."""

    arity: int
    make: Callable[[Sequence[Type]], Type]

    @staticmethod
    def of(declaration: Declaration) -> TypeName:
        return TypeName(0, lambda _: declaration())


@dataclass(eq=False)
class Binding:
    """A value. A variable, a constructor, a method or a primitive has `emit`; a definition has `define`."""

    name: str
    declared: Callable[[], Type] | None = None
    emit: Callable[[Site, Ground, Arguments], tree.Node] | None = None
    define: Callable[[], Term] | None = None
    """Infers the definition, when first called."""
    params: Sequence[str] = ()
    is_strict: bool = False
    """It is written with a `!`, so it is evaluated even if it is not used."""
    alias: Callable[[], Binding] | None = None
    """What it is just another name for."""
    constructor: Constructor | None = None
    is_newtype: bool = False
    """Its constructor, so matching it demands nothing."""
    fields: Sequence[str] = ()
    fixity: tuple[int, Literal["left", "right", "none"]] = (9, "left")
    location: Location | None = None
    """None in the library."""

    @property
    def type(self) -> Type:
        if self.declared:
            return self.declared()
        assert self.define
        return self.define().type


@dataclass(eq=False)
class Class:
    name: str
    methods: dict[str, Binding] = field(default_factory=dict)
    defaults: dict[str, Binding] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.variable = Variable(classes=frozenset([self.name]))


@dataclass(eq=False)
class Instance:
    type: Type
    methods: Callable[[], Mapping[str, Binding]]
    derived: bool = False
