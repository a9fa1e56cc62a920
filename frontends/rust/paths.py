"""From a path such as `std::cmp::Ordering::Less` to the item that it names."""

from __future__ import annotations

from dataclasses import dataclass, field

from sutra.frontends.rust.items import Adt, Item, Module
from sutra.frontends.rust.syntax import File
from sutra.frontends.rust.types import FLOATS, INTEGERS, OFFSET, STRING, VECTOR, Con
from sutra.plugin.grammar import Syntax

_PRIMITIVES = {name: Con(name) for name in (*INTEGERS, *FLOATS, "bool", "char", "Vec", "String")}
_PRIMITIVES |= {"str": STRING, "Vector": VECTOR, "Box": Con("Box"), "Rc": Con("Box"), "Arc": Con("Box")}

Found = tuple[Item, list[str]]
"""An item, and the rest of the path, which names a member of it."""


@dataclass
class Path:
    names: list[str] = field(default_factory=list)
    arguments: list[list[Syntax]] = field(default_factory=list)
    """The type arguments written after each name."""
    qualifier: Syntax | None = None
    """The `T` or `T as Trait` of a path that starts with one in angle brackets."""


def path_of(file: File, node: Syntax | None) -> Path:
    if node is None:
        return Path()
    if node.type in ("scoped_identifier", "scoped_type_identifier"):
        path = path_of(file, node.child_by_field_name("path"))
        return Path([*path.names, file.name(node)], [*path.arguments, []], path.qualifier)
    if node.type in ("generic_type", "generic_type_with_turbofish", "generic_function"):
        path = path_of(file, file.children(node)[0])
        path.arguments[-1] = file.operands(file.field(node, "type_arguments"))
        return path
    if node.type == "bracketed_type":
        return Path(qualifier=file.children(node)[0])
    return Path([file.text(node).removeprefix("r#")], [[]])


class Resolver:
    """Every name of the prelude is in view without a `use`, behind the program's own."""

    def __init__(self, library: Module) -> None:
        self._library = library
        self._searching: set[tuple[Module, str]] = set()

    def find(self, module: Module, names: list[str], is_value: bool) -> Found | None:
        first, rest = names[0], names[1:]
        if first in ("std", "core", "alloc"):
            return self._descend((self._library, []), rest, is_value)
        if first in ("crate", "super") or (first == "self" and rest):
            while module.parent and (module.is_block or first == "crate"):
                module = module.parent
            return self._descend((module.parent or module if first == "super" else module, []), rest, is_value)
        found = self._inside(module, first, is_value and not rest)
        if not found and (first != OFFSET or module.in_library):
            found = self._inside(self._library, first, is_value and not rest)
        return found and self._descend(found, rest, is_value)

    def _descend(self, found: Found, names: list[str], is_value: bool) -> Found | None:
        for index, name in enumerate(names):
            (item, rest), last = found, index == len(names) - 1
            if isinstance(item, Module):
                inner: Found | None = (item.parent, []) if name == "super" and item.parent else None
                if inner := inner or self._inside(item, name, is_value and last):
                    found = inner
                elif not (item.in_library and name.islower() and not (is_value and last)):
                    return None  # the library's modules that only group types are all its root
            elif isinstance(item, Adt) and item.is_enum and name in item.variants and not rest:
                found = item.variants[name], []
            elif isinstance(item, Con) and not rest and name in self._library.types:
                found = self._library.types[name], []  # `str` is a module too
            elif name != "consts":
                found = item, [*rest, name]
        return found

    def _inside(self, module: Module, name: str, is_value: bool) -> Found | None:
        if (item := (module.values if is_value else module.types).get(name)) is not None:
            return item, []
        if module is self._library and not is_value and name in _PRIMITIVES:
            return _PRIMITIVES[name], []
        found = None
        if (module, name) not in self._searching:
            self._searching.add((module, name))
            try:
                found = self._imported(module, name, is_value)
            finally:
                self._searching.remove((module, name))
        if not found and module.parent and (module.is_block or module.in_library):
            return self._inside(module.parent, name, is_value)
        return found

    def _imported(self, module: Module, name: str, is_value: bool) -> Found | None:
        if name in module.imports and (found := self.find(module, module.imports[name], is_value)):
            return found
        for glob in module.globs:
            found = self.find(module, [*glob, name], is_value) if glob and name != glob[0] else None
            is_constant = found and is_value and name.isupper() and isinstance(found[0], Con)
            if found and found[0] is not self._library and (is_constant or not found[1]):
                return found
        return None
