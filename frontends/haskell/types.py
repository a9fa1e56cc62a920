"""Haskell's predefined types, and ground types: those with no variables, at which code is generated."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, reduce
from typing import NamedTuple, TypeAlias

from sutra.plugin import CompileError, quantity
from sutra.plugin.types import check_written_size
from sutra.plugin.unification import (
    ARROW,
    Applied,
    Constructor,
    Declaration,
    Type,
    Variable,
    arrow,
    declarations_in,
    resolve,
)

APPLY = Declaration("@")
"""A type is applied to one argument at a time, so that a variable can stand for `Maybe`."""
LIST = Declaration("[]")
INT, INTEGER, DOUBLE, CHAR, BOOL, IO, VECTOR = map(
    Declaration, ("Int", "Integer", "Double", "Char", "Bool", "IO", "Vector")
)
PLAIN = Declaration("Plain_")
"""Stands, in the library's instances, for every type that the core can compare by itself."""
ONLY_DOUBLE = frozenset(("Floating", "RealFrac", "RealFloat"))
"""The classes whose functions the library has for `Double` alone."""
_FRACTIONAL = ONLY_DOUBLE | {"Fractional"}


class Ground(NamedTuple):
    """A type with no variables. It is a tuple because it is hashed and compared at every use of a name."""

    head: Declaration
    arguments: tuple[Ground, ...] = ()

    @property
    def is_function(self) -> bool:
        return self.head is ARROW

    @property
    def parameter(self) -> Ground:
        return self.arguments[0]

    @property
    def result(self) -> Ground:
        return self.arguments[1]


Substitution: TypeAlias = Mapping[Variable, Ground]

TEXT = Ground(LIST, (Ground(CHAR),))


@cache
def tuple_head(size: int) -> Declaration:
    return Declaration(f"({',' * (size - 1)})")


def is_tuple(head: Declaration) -> bool:
    return head.name.startswith("(")


def applied(head: Declaration, *arguments: Type) -> Type:
    return reduce(APPLY, arguments, head())


def tuple_type(items: Sequence[Type]) -> Type:
    return applied(tuple_head(len(items)), *items)


def function_type(parameters: Sequence[Type], result: Type) -> Type:
    return reduce(lambda rest, parameter: arrow(parameter, rest), reversed(parameters), result)


def ground(type_: Type, known: Substitution) -> Ground:
    """A variable that nothing decides takes Haskell's default: `Integer`, or `Double` if it is fractional."""
    size = 0

    def visit(part: Type) -> Ground:
        nonlocal size
        if isinstance(part := resolve(part), Variable):
            found = known.get(part) or Ground(DOUBLE if part.classes & _FRACTIONAL else INTEGER)
            size += size_of(found)
            check_written_size(size)
            return found
        size += 1
        check_written_size(size)
        parts = tuple(map(visit, part.arguments))
        if part.head is not APPLY:
            return Ground(part.head, parts)
        function, argument = parts
        return Ground(function.head, (*function.arguments, argument))

    return visit(type_)


def match(type_: Type, wanted: Ground, known: dict[Variable, Ground]) -> bool:
    """Whether `wanted` is an instance of `type_`. What the variables stand for is added to `known`."""
    if isinstance(type_ := resolve(type_), Variable):
        known[type_] = wanted
        return True
    if type_.head is APPLY and wanted.arguments:
        parts: Sequence[Ground] = Ground(wanted.head, wanted.arguments[:-1]), wanted.arguments[-1]
    elif type_.head is wanted.head and len(type_.arguments) == len(wanted.arguments):
        parts = wanted.arguments
    else:
        return False
    return all(match(part, other, known) for part, other in zip(type_.arguments, parts, strict=True))


def head_of_value(type_: Ground) -> Declaration:
    """The head of a type that a value is to have. Kinds are not inferred, so its arguments are counted here."""
    head, given = type_.head, len(type_.arguments)
    if head is LIST:
        wanted = 1
    elif is_tuple(head):
        wanted = 0 if head.name == "()" else head.name.count(",") + 1
    elif head.constructors:
        wanted = len(head.parameters)
    else:
        return head
    if given != wanted:
        raise CompileError(f"the type '{head.name}' takes {quantity(wanted, 'argument')}, but got {given}")
    return head


def payload_of(whole: Ground, constructor: Constructor) -> list[Ground]:
    known = dict(zip(constructor.owner.parameters, whole.arguments, strict=False))
    return [ground(part, known) for part in constructor.payload]


def heads_in(whole: Ground) -> Iterator[Declaration]:
    yield whole.head
    for part in whole.arguments:
        yield from heads_in(part)


def size_of(whole: Ground) -> int:
    return 1 + sum(map(size_of, whole.arguments))


def held_in(whole: Ground) -> set[Declaration]:
    """Every named type that a value of `whole` may hold."""
    return declarations_in([head() for head in heads_in(whole)]) - {APPLY}


def _spine(type_: Type) -> tuple[Type, list[Type]]:
    """`f` and `[a, b]`, for `f a b`."""
    arguments: list[Type] = []
    while isinstance(type_ := resolve(type_), Applied) and type_.head is APPLY:
        type_, argument = type_.arguments
        arguments.insert(0, argument)
    return type_, arguments


def has_unknown_head(type_: Type) -> bool:
    """Whether it is a variable, or one that is applied to types, as in `m a`."""
    return isinstance(_spine(type_)[0], Variable)


def show(type_: Type | Ground, nested: bool = False) -> str:
    parts: Sequence[Type | Ground]
    if isinstance(type_, Ground):
        head, parts = type_
    else:
        function, arguments = _spine(type_)
        if isinstance(function, Variable):
            return "_"
        head, parts = function.head, [*function.arguments, *arguments]
    if head is LIST and parts:
        return f"[{show(parts[0])}]"
    if is_tuple(head):
        return f"({', '.join(map(show, parts))})"
    shown = [show(part, True) for part in parts]
    text = " -> ".join(shown) if head is ARROW else " ".join([head.name, *shown])
    return f"({text})" if nested and parts else text
