"""A shape (see `signature`) as classes, for code that takes one apart or works one out.

A shape stays plain data wherever it is handed on or stored. `parse` and `to_shape` go between the two forms.
"""

from __future__ import annotations

import enum
from dataclasses import dataclass
from typing import TypeAlias

from sutra.base.signature import Shape


class Simple(enum.StrEnum):
    """A type with no parts."""

    INT = enum.auto()
    NUMBER = enum.auto()
    BOOL = enum.auto()
    TRUTH = enum.auto()
    TEXT = enum.auto()
    BYTES = enum.auto()
    CHAR = enum.auto()
    COMPLEX = enum.auto()
    VECTOR = enum.auto()
    UNIT = enum.auto()


@dataclass(frozen=True)
class RangedInt:
    """An int from `low` to `high`, which its language calls `name`."""

    name: str
    low: int
    high: int


@dataclass(frozen=True)
class Tensor:
    rank: int


@dataclass(frozen=True)
class Tuple:
    items: tuple[HostType, ...]


@dataclass(frozen=True)
class Record:
    name: str
    fields: tuple[str, ...]
    items: tuple[HostType, ...]


@dataclass(frozen=True)
class Case:
    name: str
    tag: int
    payload: Tuple


@dataclass(frozen=True)
class Variant:
    cases: tuple[Case, ...]


@dataclass(frozen=True)
class List:
    item: HostType
    length: int | None = None
    """The number of items, if it is fixed."""


@dataclass(frozen=True)
class Dict:
    entry: HostType
    """The tuple of a key and a value."""


HostType: TypeAlias = Simple | RangedInt | Tensor | Tuple | Record | Variant | List | Dict


def parse(shape: Shape) -> HostType:
    """Raises `ValueError` for what is not a shape."""
    match shape:
        case str():
            return Simple(shape)
        case ["int", name, low, high]:
            return RangedInt(name, low, high)
        case ["tensor", rank]:
            return Tensor(rank)
        case ["tuple", *items]:
            return _parse_tuple(items)
        case ["record", name, *fields]:
            return Record(name, tuple(field for field, _ in fields), tuple(parse(item) for _, item in fields))
        case ["variant", *cases]:
            return Variant(tuple(Case(name, tag, _parse_tuple(payload)) for name, tag, *payload in cases))
        case ["list", item]:
            return List(parse(item))
        case ["array", length, item]:
            return List(parse(item), length)
        case ["dict", entry]:
            return Dict(parse(entry))
    raise ValueError(f"not a shape: {shape!r}")


def _parse_tuple(items: list[Shape]) -> Tuple:
    return Tuple(tuple(map(parse, items)))


def to_shape(type_: HostType) -> Shape:
    match type_:
        case Simple():
            return type_.value
        case RangedInt(name, low, high):
            return ["int", name, low, high]
        case Tensor(rank):
            return ["tensor", rank]
        case Tuple(items):
            return ["tuple", *map(to_shape, items)]
        case Record(name, fields, items):
            return ["record", name, *([field, to_shape(item)] for field, item in zip(fields, items, strict=True))]
        case Variant(cases):
            return ["variant", *([case.name, case.tag, *map(to_shape, case.payload.items)] for case in cases)]
        case List(item, None):
            return ["list", to_shape(item)]
        case List(item, length):
            return ["array", length, to_shape(item)]
        case Dict(entry):
            return ["dict", to_shape(entry)]


def kind_of(type_: HostType) -> str:
    """The word that its shape starts with, for messages."""
    shape = to_shape(type_)
    return shape if isinstance(shape, str) else str(shape[0])
