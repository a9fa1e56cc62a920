"""What is known of a program's functions and classes while it is compiled."""

from __future__ import annotations

import enum
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sutra.plugin import tree


@dataclass(eq=False, repr=False)
class Function(tree.Function):
    """Its parameters are the positional ones, then perhaps one for the rest, then those that need a keyword."""

    positional: int = 0
    positional_only: int = 0
    has_rest: bool = False
    optional: frozenset[str] = frozenset()
    """The parameters that have a default."""


class Role(enum.Enum):
    """What reading a member of a class gives."""

    METHOD = enum.auto()
    STATIC = enum.auto()
    CLASS = enum.auto()
    PROPERTY = enum.auto()
    VALUE = enum.auto()


class Member(NamedTuple):
    role: Role
    symbol: str
    """Its function, or its top-level variable."""
    in_library: bool


@dataclass(eq=False)
class Class:
    name: str
    key: str
    """A name that no other class has."""
    in_library: bool
    parent: Class | None = None
    members: dict[str, Member] = field(default_factory=dict)
    """A property's setter is under its name and `=`."""
    attributes: list[str] = field(default_factory=list)
    """Those that its own methods set on an instance."""
    initialised: frozenset[str] | None = None
    """Those that its own `__init__` sets before anything can read them."""
    match_args: tuple[str, ...] | None = None
    """What a class pattern reads by position: the fields of a dataclass."""
    is_frozen: bool = False
    abstract: set[str] | None = None
    """Its own abstract methods, if it descends from `ABC`."""

    def ancestry(self) -> Iterator[Class]:
        yield self
        if self.parent:
            yield from self.parent.ancestry()

    def find(self, name: str) -> Member | None:
        return next((each.members[name] for each in self.ancestry() if name in each.members), None)

    def unimplemented(self) -> list[str]:
        """The abstract methods that keep it from having instances."""
        own = ((each, name) for each in self.ancestry() for name in each.abstract or ())
        return sorted(name for each, name in own if self.find(name) is each.members[name])

    def is_a(self, key: str) -> bool:
        return key == "object" or any(each.key == key for each in self.ancestry())

    def all_attributes(self) -> list[str]:
        names = (name for each in reversed(list(self.ancestry())) for name in each.attributes)
        return [name for name in dict.fromkeys(names) if not self.find(f"{name}=")]

    def surely_initialised(self) -> frozenset[str]:
        return next((each.initialised for each in self.ancestry() if each.initialised is not None), frozenset())
