"""Types as a program declares them, and the core types that only `.su` has."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sutra.plugin import Location, Value, tree, vsa
from sutra.plugin.types import (
    BOOL,
    CHAR,
    COMPLEX,
    INT,
    NEVER,
    NUMBER,
    TRUTH,
    UNIT,
    VECTOR,
    Closure,
    Items,
    Leaf,
    List,
    Static,
    Tuple,
    Type,
    is_leaf,
)
from sutra.plugin.values import leaves_of


@dataclass(frozen=True)
class Declared:
    """A written type. `kind` is a value of `TYPE_NAMES`, "class", or "any" for one that is erased."""

    kind: str
    arguments: tuple[Declared, ...] = ()
    cls: Class | None = None

    def argument(self, position: int) -> Declared:
        return self.arguments[position] if position < len(self.arguments) else ANY

    def __str__(self) -> str:
        name = self.cls.name if self.cls else self.kind
        return f"{name}<{', '.join(map(str, self.arguments))}>" if self.arguments else name


ANY = Declared("any")
A_VECTOR = Declared("vector")


@dataclass(frozen=True)
class Method:
    """`symbol` names a core function, which takes `this` first unless the method is static."""

    symbol: str
    arity: int
    result: Declared
    static: bool

    @property
    def changes_receiver(self) -> bool:
        """A `void` method gives the new value of `this`."""
        return self.result.kind == "void" and not self.static

    def counts_on_receiver(self) -> tuple[int, int]:
        """The fewest and the most arguments of `o.m(...)`. A static method may take `o` as its first."""
        fewest = max(self.arity - 1, 0) if self.static else self.arity
        return fewest, self.arity


@dataclass(eq=False, repr=False)
class Class:
    name: str
    root: Declared
    """The built-in type that its first ancestor extends."""
    parent: Class | None = None
    fields: dict[str, Declared] = field(default_factory=dict)
    methods: dict[str, Method] = field(default_factory=dict)
    """An operator is listed as its symbol and its number of operands, such as `+2`."""

    def lineage(self) -> Iterator[Class]:
        cls: Class | None = self
        while cls:
            yield cls
            cls = cls.parent

    def all_fields(self) -> dict[str, Declared]:
        return {name: type_ for cls in reversed(list(self.lineage())) for name, type_ in cls.fields.items()}

    def all_methods(self) -> dict[str, Method]:
        return {name: method for cls in reversed(list(self.lineage())) for name, method in cls.methods.items()}


@dataclass(eq=False, repr=False)
class DeclaredFunction(tree.Function):
    """A core function whose callers convert their arguments to `declared`."""

    declared: Sequence[Declared] = ()
    captured: str | None = None
    """For an arrow, a local of the enclosing function that it mentions."""


@dataclass(frozen=True)
class UseSite:
    """What the source says about a value that crosses a typed boundary."""

    at: Location | None = None
    is_literal: bool = False
    quiet: bool = False


BASE = "this"
"""Where an `Instance` holds its value of the root type. No field can have this name."""


@dataclass(frozen=True)
class Instance(Tuple):
    """An instance. It holds only the fields that were written; the others are zero.

    `cls` is the declared class, and None while the instance is held as its root type.
    """

    cls: Class | None
    root: Declared
    fields: tuple[str, ...]

    def __str__(self) -> str:
        return self.cls.name if self.cls else str(self.root)


def object_of(cls: Class | None, root: Declared, fields: dict[str, Value]) -> Value:
    names = tuple(sorted(fields))
    return Value(Instance(tuple(fields[n].type for n in names), cls, root, names), leaves_of(fields[n] for n in names))


def fields_of(value: Value) -> dict[str, Value]:
    return dict(zip(value.type.fields, value.parts, strict=True)) if isinstance(value.type, Instance) else {BASE: value}


@dataclass(frozen=True)
class Map(Tuple):
    """A `map`: the list of its keys and the list of its values."""

    def __str__(self) -> str:
        return "map"


@dataclass(frozen=True)
class Dictionary(Tuple):
    """A `dict`. Its one item is a list of cells where the keys are numeric, and otherwise a full vector."""

    declared: Declared

    def __str__(self) -> str:
        return str(self.declared)


CELLS = 256
FULL = -1
"""The size of an axis that is as wide as a full vector."""
Sizes = tuple[int | None, ...]


@dataclass(frozen=True)
class Raw(Leaf):
    """A tensor, with the sizes that are known at compile time."""

    sizes: Sizes = ()

    def __str__(self) -> str:
        return "matrix" if len(self.sizes) > 1 else "raw vector"


LITERAL = Leaf(vsa.TEXT, "string literal")
"""A text that is embedded where a vector is wanted. It becomes plain text once it is stored or passed."""


def sizes_of(type_: Type) -> Sizes:
    """The sizes of a vector or tensor, and none for anything else."""
    if isinstance(type_, Raw):
        return type_.sizes
    if type_ == VECTOR:
        return (FULL,)
    return (None,) * vsa.rank_of(type_.ir) if isinstance(type_, Leaf) else ()


def raw(sizes: Sizes) -> Leaf:
    if not sizes:
        return NUMBER
    return VECTOR if sizes == (FULL,) else Raw(vsa.tensor(len(sizes)), "", sizes)


def is_raw(type_: Type) -> bool:
    return type_ != VECTOR and bool(sizes_of(type_))


def is_truth(type_: Type) -> bool:
    return type_ in (BOOL, TRUTH)


def is_whole(type_: Type) -> bool:
    return type_ in (INT, CHAR)


def is_real(type_: Type) -> bool:
    return type_ in (INT, CHAR, NUMBER, BOOL, TRUTH)


def is_scalar(type_: Type) -> bool:
    return is_real(type_) or type_ == COMPLEX


def is_text(type_: Type) -> bool:
    return type_ == CHAR or is_leaf(type_, vsa.TEXT)


def is_list(type_: Type) -> bool:
    return isinstance(type_, Items | List)


def is_function(type_: Type) -> bool:
    """A builtin, as a value, is a `Static`."""
    return isinstance(type_, Closure | Static)


def describe(type_: Type) -> str:
    """A type in the user's words, with its article."""
    if type_ in (UNIT, NEVER):
        return "no value"
    if is_truth(type_):
        return "a truth"
    if is_leaf(type_, vsa.TEXT):
        return "a string"
    if is_function(type_):
        return "a function"
    if is_list(type_):
        return "a list"
    word = str(type_)
    return f"{'an' if word[0] in 'aeiouAEIOU' else 'a'} {word}"
