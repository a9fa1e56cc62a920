"""What names mean. An environment and a module are both a dict, never changed once made, by (namespace, name)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from sutra.plugin import Location, tree
from sutra.plugin.unification import Type, Variable

Names: TypeAlias = Mapping[tuple[str, str], Any]
"""Namespaces: "value", "constructor", "field", "type", "module" and "signature"."""


@dataclass(eq=False)
class Binding:
    """A value name."""

    name: str
    """Its name in the core tree."""
    type: Type = field(default_factory=Variable)
    in_library: bool = False
    location: Location | None = None
    parameters: Sequence[str | None] = ()
    """The names that a function's definition gives its parameters."""
    pending: Callable[[], None] | None = None
    """Translates a library definition, when it is first used."""
    inline: tree.Node | None = None
    """The expression that stands for a library value that is not a function."""
    primitive: str | None = None
    """The string of an `external`."""
    is_new: bool = False
    """A local name for an object made on the spot, so that writing to it changes no top-level value."""
    is_recent: bool = False
    """Added to the library after 4.13, so `open` must not let it hide another name."""

    @property
    def is_local(self) -> bool:
        """`Output.unique` puts a `#` in the name of each top-level definition."""
        return "#" not in self.name and self.inline is None

    def force(self) -> Binding:
        if pending := self.pending:
            self.pending = None
            pending()
        return self

    def reference(self) -> tree.Node:
        self.force()
        if self.inline is not None:
            return tree.Block([self.inline])
        return NewObject(self.name, self.in_library) if self.is_new else tree.Name(self.name, self.in_library)


class NewObject(tree.Name):
    """A use of a binding that `is_new`."""


@dataclass(frozen=True)
class TypeConstructor:
    """A type's name, such as `list`. `make` takes `arity` types."""

    arity: int
    make: Callable[..., Type]


@dataclass
class Module:
    """`names()` is what it defines, or raises why that is not known. A functor has `apply` instead."""

    names: Callable[[], Names]
    apply: Callable[[Module, str, Location | None], Module] | None = None
    in_library: bool = False


@dataclass
class Output:
    """What the translators of a program and of its library make together."""

    functions: dict[str, tree.Function] = field(default_factory=dict)
    library: dict[str, tree.Function] = field(default_factory=dict)
    constants: dict[str, tree.Node] = field(default_factory=dict)
    types: dict[str, Type] = field(default_factory=dict)
    """Of each constant."""
    prelude: dict[str, Module] = field(default_factory=dict)
    embeds: bool = False
    exceptions: Counter[str] = field(default_factory=Counter)
    _counts: Counter[str] = field(default_factory=Counter)

    def unique(self, name: str) -> str:
        """A core name for a top-level definition. The plain name is left for the host's entry."""
        self._counts[name] += 1
        return f"{local_name(name)}#{self._counts[name] if self._counts[name] > 1 else ''}"

    def from_prelude(self, module: str, name: str) -> tree.Node:
        binding: Binding = self.prelude[module].names()["value", name]
        return binding.reference()


def local_name(name: str) -> str:
    """The core reserves some characters that an operator may start with."""
    return name if name[:1].isalpha() or name[:1] == "_" else f"op{name}"
