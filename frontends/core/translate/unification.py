"""Types for languages that infer them, and unification with levels for `let`-polymorphism."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from sutra.frontends.core.model.types import Case

GENERIC = 1 << 30
"""The level of a variable that each use of a name replaces."""


@dataclass(eq=False)
class Variable:
    """A type that is not known yet. Once it is, `link` leads to it."""

    level: int = GENERIC
    link: Type | None = None
    classes: frozenset[str] = frozenset()
    """The type classes that constrain it, in a language that has them."""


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
        """The types of all its fields and payloads."""
        return [*self.fields.values(), *(part for case in self.constructors.values() for part in case.payload)]

    @property
    def is_object(self) -> bool:
        """Whether a record of this type is held by reference."""
        return self.mutable or self.recursive


@dataclass(eq=False)
class Constructor:
    """One case of a declared variant type."""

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
"""An inferred type. Look at it through `resolve`."""

ARROW = Declaration("->")
"""The head of every function type."""


def arrow(parameter: Type, result: Type, label: str = "") -> Applied:
    """The type of a function of one parameter."""
    return Applied(ARROW, (parameter, result), label)


def resolve(type_: Type) -> Type:
    """What a type stands for by now: an `Applied`, or a variable that is still free."""
    while isinstance(type_, Variable) and type_.link is not None:
        type_ = type_.link
    return type_


def head_of(type_: Type) -> Declaration | None:
    """The named type that it is, or None if that is not known yet."""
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


def mark_recursion(declaration: Declaration) -> None:
    """Set `recursive` and `boxed`, once this type and those declared with it have their contents."""
    declaration.recursive = declaration in declarations_in(declaration.contents)
    for constructor in declaration.constructors.values():
        constructor.boxed = declaration in declarations_in(constructor.payload)


def unify(a: Type, b: Type) -> bool:
    """Make two types equal by binding variables, and say whether that could be done. A failure is not undone."""
    a, b = resolve(a), resolve(b)
    if a is b:
        return True
    if isinstance(a, Variable):
        inner = [part for part in parts_of(b) if isinstance(part, Variable)]
        if a in inner:
            return False
        for variable in inner:
            variable.level = min(variable.level, a.level)
        if isinstance(b, Variable):
            b.classes |= a.classes
        a.link = b
        return True
    if isinstance(b, Variable):
        return unify(b, a)
    alike = (a.head, a.label, len(a.arguments)) == (b.head, b.label, len(b.arguments))
    return alike and all(map(unify, a.arguments, b.arguments))


def set_level(type_: Type, above: int, level: int) -> None:
    """Move its variables whose level is over `above` to `level`. With `GENERIC`, this generalises the type."""
    for part in parts_of(type_):
        if isinstance(part, Variable) and part.level > above:
            part.level = level


def instantiate(type_: Type, level: int, chosen: dict[Type, Type]) -> Type:
    """`type_` with its generic variables replaced, by what `chosen` has for them or else by new ones."""
    if (type_ := resolve(type_)) not in chosen:
        if isinstance(type_, Variable):
            chosen[type_] = Variable(level, classes=type_.classes) if type_.level == GENERIC else type_
        else:
            chosen[type_] = Applied(type_.head, [instantiate(a, level, chosen) for a in type_.arguments], type_.label)
    return chosen[type_]


def inside(whole: Applied, part: Type) -> Type:
    """The type of a field or a payload of `whole`."""
    return instantiate(part, GENERIC, dict(zip(whole.head.parameters, whole.arguments, strict=True)))
