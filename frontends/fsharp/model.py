"""What names mean, and what kind of thing a value is.

Apart from the numbers that `inference` finds, types are not inferred: an operator or a member goes by the kind of its
operand, which elaboration knows.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any, TypeAlias

from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, Context, Value, aggregates, tree, types
from sutra.plugin.grammar import Lazy
from sutra.plugin.integers import Integer

Names: TypeAlias = Mapping[tuple[str, str], Any]
"""By namespace and name: a "value" is a `Binding`, a "module" is `Names`, a "type" or a "field" is `Declaration`s."""

INT = Integer(32)
INTEGERS = {
    "int": INT,
    "byte": Integer(8, False, "byte"),
    "sbyte": Integer(8, True, "sbyte"),
    **{f"int{bits}": Integer(bits, True, f"int{bits}") for bits in (16, 64)},
    **{f"uint{bits}": Integer(bits, False, f"uint{bits}") for bits in (16, 32, 64)},
}
LEAVES: dict[str, types.Type] = {
    **{name: integer.type for name, integer in INTEGERS.items()},
    "float": types.NUMBER,
    "bool": types.BOOL,
    "char": types.CHAR,
    "string": types.TEXT,
    "unit": types.UNIT,
    "vector": types.VECTOR,
}
NUMBERS = (*INTEGERS, "float")
SEQUENCES = ("list", "array", "seq")
_LEAF_NAMES = {type_: name for name, type_ in LEAVES.items()}
BUILT_IN = "built-in "
"""Starts the kinds of the language's own types, so that a program's may have the same names."""
THIS = "%this"


@dataclass(frozen=True)
class UnionCase(types.Case):
    owner: str


@dataclass(eq=False)
class Declaration:
    """A type that the program or the prelude defines."""

    name: str
    form: Form
    names: Names = field(default_factory=dict)
    """What its definition sees."""
    group: Sequence[Declaration] = ()
    """The types defined together with it."""

    @cached_property
    def fields(self) -> dict[str, Form]:
        return {part.text: part for part in self.form.parts if part.kind == "field"}

    @cached_property
    def cases(self) -> list[Form]:
        return [part for part in self.form.parts if part.kind == "case"]

    @property
    def mutable(self) -> bool:
        return any("mutable" in part.flags for part in self.fields.values())

    def recurs_in(self, parts: Sequence[Form]) -> bool:
        """Whether these fields or cases may hold a value of this type, and so must be held by reference."""
        pending, found = list(parts), set[Declaration]()
        for part in pending:
            named = {form.text for form in part.walk() if form.kind == "type"}
            for other in self.group:
                if other.form.text in named and other not in found:
                    found.add(other)
                    pending += [inner for inner in other.form.parts if inner.kind != "function"]
        return self in found

    @cached_property
    def recursive(self) -> bool:
        return self.recurs_in([*self.fields.values(), *self.cases])


@dataclass(frozen=True)
class Annotation:
    """A type as an annotation gives it. One with no name may be any type."""

    name: str = ""
    arguments: Sequence[Annotation] = ()
    declaration: Declaration | None = None

    @staticmethod
    def of(form: Form, names: Names, depth: int = 0) -> Annotation:
        *modules, name = form.text.split(".")
        scope = names
        for module in modules:
            scope = scope.get(("module", module), {})
        arguments = [Annotation.of(part, names, depth) for part in form.parts]
        if ("type", name) not in scope:
            return scope.get(("variable", name)) or Annotation(_ALIASES.get(name, name), arguments)
        return Annotation(name, arguments, scope["type", name][0])._expanded(depth)

    def _expanded(self, depth: int) -> Annotation:
        assert self.declaration is not None
        if self.declaration.form.kind != "abbreviation":
            return self
        if (self.name, self.declaration.form.parts[0].text) == ("vector", "nativeint"):  # how an extern names Sutra's
            return Annotation("vector")
        return self.inside(self.declaration.form.parts[0], depth + 1) if depth < 20 else Annotation()

    def inside(self, form: Form, depth: int = 0) -> Annotation:
        """A type that stands in this one's definition."""
        assert self.declaration is not None
        variables = [("variable", part.text) for part in self.declaration.form.parts if part.kind == "variable"]
        return Annotation.of(
            form, {**self.declaration.names, **dict(zip(variables, self.arguments, strict=False))}, depth
        )

    @property
    def fields(self) -> list[Annotation]:
        return [self.inside(part.parts[0]) for part in self.declaration.fields.values()] if self.declaration else []

    @property
    def payloads(self) -> dict[str, Annotation]:
        """For each case of a union, the tuple of its fields."""
        cases = self.declaration.cases if self.declaration else []
        return {case.text: Annotation("*", [self.inside(part.parts[0]) for part in case.parts]) for case in cases}


_ALIASES = {"double": "float", "Double": "float", "int32": "int", "Int32": "int", "Int64": "int64", "uint": "uint32"}
_ALIASES |= {"String": "string", "Char": "char", "Boolean": "bool", "uint8": "byte", "int8": "sbyte", "List": "list"}


class Role(Enum):
    """What a value's name stands for."""

    VARIABLE = auto()
    FUNCTION = auto()
    PROPERTY = auto()
    """A function of nothing, which is called where it is named."""
    PRIMITIVE = auto()
    CASE = auto()
    """Of a union, or an exception."""
    FIELD = auto()
    """What a class's constructor binds, as its members see it."""
    BROKEN = auto()
    """A definition with an error, which is reported if the name is used."""


@dataclass(eq=False)
class Binding:
    role: Role
    name: str = ""
    """Its name in the core tree."""
    in_library: bool = False
    flags: frozenset[str] = frozenset()
    form: Form | None = None
    names: Names = field(default_factory=dict)
    """What its definition sees."""
    primitive: Callable[..., Value] | None = None
    arity: int = 0
    case: UnionCase | None = None
    owner: Declaration | None = None
    error: CompileError | None = None


@dataclass
class Output:
    """What the translators of a program and of the prelude make together."""

    functions: Lazy[tree.Function] = field(default_factory=Lazy)
    library: Lazy[tree.Function] = field(default_factory=Lazy)
    constants: Lazy[tree.Node] = field(default_factory=Lazy)
    members: defaultdict[str, list[tuple[str, Binding]]] = field(default_factory=lambda: defaultdict(list))
    """For a member's or an operator's name, each kind that has it."""
    variables: set[str] = field(default_factory=set)
    """The constants that are declared mutable."""
    records: list[Declaration] = field(default_factory=list)
    prelude: Names = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)

    def unique(self, name: str) -> str:
        self.counts[name] += 1
        return f"{name}{self.counts[name] if self.counts[name] > 1 else ''}"


def kind_of(context: Context, value: Value) -> str:
    match type_ := aggregates.plain(context, value).type:
        case types.Record():
            return type_.name
        case types.Variant(cases=[UnionCase() as case, *_]):
            return case.owner
        case types.List() | types.Items():
            return BUILT_IN + ("array" if isinstance(value.type, types.Ref) else "list")
    return BUILT_IN + _LEAF_NAMES.get(type_, "tuple" if type(type_) is types.Tuple else str(type_))


def describe(context: Context, value: Value) -> str:
    return kind_of(context, value).removeprefix(BUILT_IN)


def is_kind(context: Context, value: Value, kind: str) -> Value:
    return context.literal(kind in (kind_of(context, value), f"{BUILT_IN}obj"))


def local_name(name: str) -> str:
    """The core reserves some characters that an operator may start with."""
    return name if name[:1].isalpha() or name[:1] == "_" or name in ("%subject", THIS) else f"op{name}"
