"""OCaml's types, and unification with levels for `let`-polymorphism."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from sutra.frontends.core.types import Case

GENERIC = 1 << 30
"""The level of a variable that each use of a name replaces."""


@dataclass(eq=False)
class Variable:
    level: int = GENERIC
    link: Type | None = None


@dataclass(eq=False)
class Declaration:
    """A named type. The types of its constructors and fields are over its `parameters`."""

    name: str
    parameters: Sequence[Variable] = ()
    constructors: dict[str, Constructor] = field(default_factory=dict)
    fields: dict[str, Type] = field(default_factory=dict)
    mutable: bool = False
    recursive: bool = False

    def __call__(self, *arguments: Type) -> Applied:
        return Applied(self, arguments)

    @property
    def contents(self) -> list[Type]:
        return [*self.fields.values(), *(part for case in self.constructors.values() for part in case.payload)]

    @property
    def is_object(self) -> bool:
        """Whether a record of this type is held by reference."""
        return self.mutable or self.recursive


@dataclass(eq=False)
class Constructor:
    case: Case
    owner: Declaration
    payload: Sequence[Type]
    boxed: bool = False
    """The payload leads back to its own type, so it is held by reference."""


@dataclass(eq=False)
class Applied:
    """`arguments head`. For a function, `label` is its parameter's: "", "name" or "?name"."""

    head: Declaration
    arguments: Sequence[Type] = ()
    label: str = ""


Type: TypeAlias = Variable | Applied

ARROW, TUPLE, LIST = Declaration("->"), Declaration("*"), Declaration("list", [Variable()])
ARRAY = Declaration("array", [Variable()], mutable=True)
FORMAT = Declaration("format4", [Variable() for _ in range(4)])
"""Its arguments: the function of the holes, what a `%a` printer takes and gives, and the function's result."""
OPTION = Declaration("option", [Variable()])
OPTION.constructors = {
    "None": Constructor(Case("None", 0), OPTION, []),
    "Some": Constructor(Case("Some", 1), OPTION, OPTION.parameters),
}
INT, INT32, INT64, FLOAT, BOOL, CHAR, STRING, UNIT, EXN, VECTOR, TAGGED = (
    Declaration(name)()
    for name in ("int", "int32", "int64", "float", "bool", "char", "string", "unit", "exn", "vector", "[> ]")
)
BYTES = Declaration("bytes", mutable=True)()


def arrow(parameter: Type, result: Type, label: str = "") -> Applied:
    return Applied(ARROW, (parameter, result), label)


def resolve(type_: Type) -> Type:
    while isinstance(type_, Variable) and type_.link is not None:
        type_ = type_.link
    return type_


def head_of(type_: Type) -> Declaration | None:
    return known.head if isinstance(known := resolve(type_), Applied) else None


def parameters_of(type_: Type) -> tuple[list[tuple[str, Type]], Type]:
    """The label and type of each parameter of a function, and its last result."""
    parameters = []
    while isinstance(type_ := resolve(type_), Applied) and type_.head is ARROW:
        parameters.append((type_.label, type_.arguments[0]))
        type_ = type_.arguments[1]
    return parameters, type_


def parts_of(type_: Type, into_functions: bool = True) -> Iterator[Type]:
    """A type and all the types written inside it, each once."""
    seen, pending = set(), [type_]
    while pending:
        if (part := resolve(pending.pop())) not in seen:
            seen.add(part)
            if isinstance(part, Applied) and (into_functions or part.head is not ARROW):
                pending += part.arguments
            yield part


def declarations_in(types: Sequence[Type]) -> set[Declaration]:
    """Every named type that a value of one of `types` may hold."""
    found: set[Declaration] = set()
    pending = list(types)
    for type_ in pending:
        for part in parts_of(type_, into_functions=False):
            if isinstance(part, Applied) and part.head not in found:
                found.add(part.head)
                pending += part.head.contents
    return found


def unify(a: Type, b: Type) -> bool:
    a, b = resolve(a), resolve(b)
    if a is b:
        return True
    if isinstance(a, Variable):
        inner = [part for part in parts_of(b) if isinstance(part, Variable)]
        if a in inner:
            return False
        for variable in inner:
            variable.level = min(variable.level, a.level)
        a.link = b
        return True
    if isinstance(b, Variable):
        return unify(b, a)
    alike = (a.head, a.label, len(a.arguments)) == (b.head, b.label, len(b.arguments))
    return alike and all(map(unify, a.arguments, b.arguments))


def set_level(type_: Type, above: int, level: int) -> None:
    for part in parts_of(type_):
        if isinstance(part, Variable) and part.level > above:
            part.level = level


def instantiate(type_: Type, level: int, chosen: dict[Type, Type]) -> Type:
    """`type_` with its generic variables replaced, by what `chosen` has for them or else by new ones."""
    if (type_ := resolve(type_)) not in chosen:
        if isinstance(type_, Variable):
            chosen[type_] = Variable(level) if type_.level == GENERIC else type_
        else:
            chosen[type_] = Applied(type_.head, [instantiate(a, level, chosen) for a in type_.arguments], type_.label)
    return chosen[type_]


def inside(whole: Applied, part: Type) -> Type:
    """The type of a field or a payload of `whole`."""
    return instantiate(part, GENERIC, dict(zip(whole.head.parameters, whole.arguments, strict=True)))


def show(type_: Type, depth: int = 0) -> str:
    if isinstance(type_ := resolve(type_), Variable) or depth > 6:
        return "_"
    if type_.head is ARROW:
        parameter, result = type_.arguments
        text = f"{type_.label}{':' * bool(type_.label)}{show(parameter, depth + 1)} -> {show(result)}"
    elif type_.head is TUPLE:
        text = " * ".join(show(part, depth + 1) for part in type_.arguments)
    else:
        parts = ", ".join(show(part, depth + 1) for part in type_.arguments)
        return f"{f'({parts})' if len(type_.arguments) > 1 else parts} {type_.head.name}".lstrip()
    return f"({text})" if depth else text
