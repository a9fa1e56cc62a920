"""A file and the prelude behind it: their types by name, and their impls by the type that they are for."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from sutra.frontends.rust import derive
from sutra.frontends.rust.annotations import Scope
from sutra.frontends.rust.items import Adt, Collector, Function, Impl, Module, Trait
from sutra.frontends.rust.paths import Resolver
from sutra.frontends.rust.solver import Solver
from sutra.frontends.rust.syntax import File
from sutra.frontends.rust.types import FLOATS, INTEGERS, OFFSET, Ty, args_of, head
from sutra.plugin import CompileError, SourceFile, preludes
from sutra.plugin.grammar import Syntax

_NUMBERS = {"{integer}": [name for name in INTEGERS if name != OFFSET], "{float}": list(FLOATS)}


class Crate:
    def __init__(self, file: File, library: Crate | None) -> None:
        self.library = library or self
        self.root = Module(file, "" if library else "std::", in_library=library is None)
        self.resolver = Resolver(self.library.root)
        self.adts: dict[str, Adt] = dict(library.adts) if library else {}
        self.functions: list[Function] = []
        self.impls: dict[str, list[Impl]] = defaultdict(list)
        """By the head of their type. Those for any type with some bounds are under the empty name."""
        self.objects: dict[str, Trait] = {}
        """The traits that are used as `dyn Trait`."""
        self.macros = set(re.findall(r"macro_rules!\s*(\w+)", file.source.text))
        self._derived: dict[tuple[str, int, str], list[Impl]] = {}
        self._blocks: dict[int, Module] = {}
        self._add(self.root, file.root)

    def block(self, parent: Module, name: str, node: Syntax) -> Module:
        """The items of a block in the function `name`."""
        if node.start_byte not in self._blocks:
            taken = {module.prefix for module in self._blocks.values()}
            module = self._blocks[node.start_byte] = parent.child(name, is_block=True)
            if module.prefix in taken:
                module.prefix += f"{len(taken)}::"
            self._add(module, node)
        return self._blocks[node.start_byte]

    def _add(self, module: Module, node: Syntax) -> None:
        found = Collector()
        found.collect(module, node)
        self.functions += found.functions
        self.adts |= {adt.key: adt for adt in found.adts}
        for impl in found.impls:
            try:
                self.impls[self._link(impl)].append(impl)
            except CompileError:
                continue  # it is for a type or a trait that no translated code can have

    def _link(self, impl: Impl) -> str:
        """Find an impl's trait, and give the head of its type."""
        scope = Scope.fresh(Solver(self), impl)
        if (node := impl.syntax.child_by_field_name("trait")) is not None:
            impl.trait = scope.trait(node)
            if impl.trait is None or len(scope.trait_arguments(node)) > len(impl.trait.generics.names):
                raise scope.file.unsupported(node)
        return head(scope.types["Self"])

    def lang(self, name: str) -> Trait:
        """A trait of the prelude."""
        trait = self.library.root.types[name]
        assert isinstance(trait, Trait)
        return trait

    def has_impl(self, name: str, *traits: str) -> bool:
        """Whether one of the library's `traits` is written out for the type called `name`."""
        impls = (impl for crate in (self, self.library) for impl in crate.impls.get(name, ()))
        return any(impl.trait in [self.lang(trait) for trait in traits] for impl in impls)

    def impls_for(self, type_: Ty, trait: Trait | None = None, member: str = "") -> Iterator[Impl]:
        """The impls that may be for `type_`, of `trait` or else with `member`."""
        names = _NUMBERS.get(head(type_), [head(type_)])
        for crate in dict.fromkeys((self, self.library)):
            for name in dict.fromkeys((*names, "")):
                for impl in crate.impls.get(name, ()):
                    is_wanted = (impl.trait is trait) if trait else (member in (impl.trait or impl).members)
                    if is_wanted:
                        yield impl
        for derivable in map(self.lang, derive.TRAITS):
            if derivable is trait or (trait is None and member in derivable.members):
                for name in names:
                    yield from self._derive(name, len(args_of(type_)), derivable.name)

    def _derive(self, name: str, size: int, trait: str) -> list[Impl]:
        adt = self.adts.get(name)
        made = (self if adt and not adt.module.in_library else self.library)._derived
        if (name, size, trait) not in made:
            if adt:
                text = derive.for_adt(adt, trait)
            elif name == "tuple":
                text = derive.for_tuple(size, trait)
            else:
                text = derive.conversions_to(name) if trait == "From" and name in (*INTEGERS, *FLOATS) else ""
            found = Collector()
            if text:
                file = File(SourceFile("derived.rs", text))
                module = Module(file, "std::", self.library.root, in_library=True)
                module.types = {derive.SUBJECT: adt} if adt else {}
                module.values = {derive.SUBJECT: adt.variants[adt.name]} if adt and not adt.is_enum else {}
                found.collect(module, file.root)
            for impl in found.impls:
                impl.trait = self.lang(trait)
            made[name, size, trait] = found.impls
        return made[name, size, trait]


@cache
def prelude() -> Crate:
    text = "\n".join(preludes.read(__name__, path).text for path in preludes.find(__name__, "prelude_*.rs"))
    return Crate(File(SourceFile("prelude.rs", text)), None)
