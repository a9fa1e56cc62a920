"""Haskell's predefined types, and ground types: those with no variables, at which code is generated."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, reduce
from typing import Any, TypeAlias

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

Ground: TypeAlias = tuple[Any, ...]
"""A `Declaration`, then its arguments."""
Substitution: TypeAlias = Mapping[Variable, Ground]

TEXT: Ground = (LIST, (CHAR,))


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
            found = known.get(part) or (DOUBLE if part.classes & _FRACTIONAL else INTEGER,)
            check_written_size(size := size + sum(1 for _ in heads_in(found)))
            return found
        check_written_size(size := size + 1)
        parts = list(map(visit, part.arguments))
        return (*parts[0], parts[1]) if part.head is APPLY else (part.head, *parts)

    return visit(type_)


def match(type_: Type, wanted: Ground, known: dict[Variable, Ground]) -> bool:
    """Whether `wanted` is an instance of `type_`. What the variables stand for is added to `known`."""
    if isinstance(type_ := resolve(type_), Variable):
        known[type_] = wanted
        return True
    if type_.head is APPLY and len(wanted) == 1:
        return False
    parts = (wanted[:-1], wanted[-1]) if type_.head is APPLY else wanted[1:]
    alike = type_.head in (APPLY, wanted[0]) and len(parts) == len(type_.arguments)
    return alike and all(match(part, other, known) for part, other in zip(type_.arguments, parts, strict=True))


def head_of_value(type_: Ground) -> Declaration:
    """The head of a type that a value is to have. Kinds are not inferred, so its arguments are counted here."""
    head: Declaration = type_[0]
    in_tuple = head.name.count(",") + 1 if is_tuple(head) and head.name != "()" else 0
    wanted = 1 if head is LIST else in_tuple or len(head.parameters)
    if (head is LIST or is_tuple(head) or head.constructors) and len(type_) - 1 != wanted:
        raise CompileError(f"the type '{head.name}' takes {quantity(wanted, 'argument')}, but got {len(type_) - 1}")
    return head


def payload_of(whole: Ground, constructor: Constructor) -> list[Ground]:
    known = dict(zip(constructor.owner.parameters, whole[1:], strict=False))
    return [ground(part, known) for part in constructor.payload]


def heads_in(whole: Ground) -> Iterator[Declaration]:
    yield whole[0]
    for part in whole[1:]:
        yield from heads_in(part)


def held_in(whole: Ground) -> set[Declaration]:
    """Every named type that a value of `whole` may hold."""
    return declarations_in([head() for head in heads_in(whole)]) - {APPLY}


def show(type_: Type | Ground, nested: bool = False) -> str:
    if isinstance(type_, Variable | Applied):
        arguments: list[Type | Ground] = []
        while isinstance(type_ := resolve(type_), Applied) and type_.head is APPLY:
            arguments.insert(0, type_.arguments[1])
            type_ = type_.arguments[0]
        if isinstance(type_, Variable):
            return "_"
        type_ = (type_.head, *type_.arguments, *arguments)
    head, *parts = type_
    if head is LIST and parts:
        return f"[{show(parts[0])}]"
    if is_tuple(head):
        return f"({', '.join(map(show, parts))})"
    shown = [show(part, True) for part in parts]
    text = " -> ".join(shown) if head is ARROW else " ".join([head.name, *shown])
    return f"({text})" if nested and parts else text
