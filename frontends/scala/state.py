"""What translating one Scala file keeps, and what it shares with the prelude."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from sutra.frontends.scala.language import Scala
from sutra.frontends.scala.layout import without_layout
from sutra.frontends.scala.model import UNKNOWN, Declared, MemberKind, Template, TemplateKind
from sutra.plugin import SourceFile, tree
from sutra.plugin.grammar import Lazy, RuleTranslator, Syntax

_T = TypeVar("_T")
Rule = Callable[["State", Syntax], tree.Node]

VALUES = ("val_definition", "var_definition")
THIS = "this"


@dataclass
class World:
    """What the program and the prelude share."""

    language: Scala = field(default_factory=Scala)
    prelude: Template = field(default_factory=lambda: Template("scala", TemplateKind.OBJECT, library=True))
    library: Lazy[tree.Function] = field(default_factory=Lazy)
    functions: Lazy[tree.Function] = field(default_factory=Lazy)
    constants: Lazy[tree.Node] = field(default_factory=Lazy)
    mutable: set[str] = field(default_factory=set)
    exports: list[str] = field(default_factory=list)
    by_name: set[tuple[str, int, int | str]] = field(default_factory=set)
    """Each method's name, with the list and the position or name of a parameter that it takes by name."""
    lists: dict[str, int] = field(default_factory=dict)
    """The most parameter lists that a method of each name has."""
    candidates: dict[str, list[str]] = field(default_factory=dict)
    """The program's functions that a member of each name may be."""

    def add_aliases(self) -> None:
        """Give the prelude's classes and objects their other names."""
        prelude = self.prelude
        prelude.objects["mutable"] = mutable = Template("mutable", TemplateKind.OBJECT, prelude, library=True)
        for name in ("ArrayBuffer", "ListBuffer", "Queue", "HashSet", "HashMap", "StringBuilder"):
            for alias in (name, name.removeprefix("Hash")):
                mutable.types[alias], mutable.objects[alias] = prelude.types[name], prelude.objects[name]
        for alias, name in (("Math", "math"), ("Seq", "List"), ("IndexedSeq", "Vector")):
            prelude.objects[alias] = prelude.objects[name]
        prelude.types["IndexedSeq"] = prelude.types["Seq"]


def value_kind(definition: Syntax) -> MemberKind:
    """Of one of the `VALUES`."""
    return MemberKind.VAR if definition.type == "var_definition" else MemberKind.VAL


@dataclass(frozen=True)
class Local:
    kind: MemberKind = MemberKind.VAL
    type: Declared = UNKNOWN


class State(RuleTranslator):
    def __init__(
        self, source: SourceFile, grammar: object, rules: Mapping[str, Rule], world: World, file: Template
    ) -> None:
        self.is_prelude = file.library
        super().__init__(source, grammar, rules)
        file.syntax = self.root
        self.world = world
        self.templates = [file]
        """The file itself, and all its classes, traits and objects."""
        self.template = file
        """The one whose code is being translated."""
        self.locals: dict[str, Local] = {}
        """The variables in view. Where `return` is allowed, that key has the method's result type."""
        self.placeholders: list[str] = []
        """A name for each `_` so far in the expression at hand."""

    def as_parsed(self, source: bytes) -> bytes:
        return source if self.is_prelude else without_layout(source)  # The prelude reads the same either way.

    def members_of(self, template: Template) -> Iterator[Syntax]:
        """The definitions and statements in a template's body."""
        node = template.syntax
        if node is not None and template.outer is not None:
            node = node.child_by_field_name("body")
        return self._without_packages(node)

    def _without_packages(self, body: Syntax | None) -> Iterator[Syntax]:
        for child in self.children(body) if body else ():
            if child.type == "package_clause":
                yield from self._without_packages(child.child_by_field_name("body"))
            else:
                yield child

    def name(self, node: Syntax) -> str:
        return self.text(self.field(node, "name")).strip("`")

    def has(self, node: Syntax, word: str) -> bool:
        """Whether a definition has this keyword or modifier."""
        return any(c.type == word or (c.type == "modifiers" and self.has(c, word)) for c in node.children)

    @contextmanager
    def scope(self, *names: str) -> Iterator[None]:
        outer, imports = self.locals, self.template.imports
        self.locals = {**outer, **dict.fromkeys(names, Local())}
        try:
            yield
        finally:
            self.locals, self.template.imports = outer, imports

    def later(self, template: Template, make: Callable[[], _T]) -> Callable[[], _T]:
        """`make`, to be run when its result is first needed, as if from the body of `template`."""

        def run() -> _T:
            self.template, self.locals, self.placeholders = template, {}, []
            return make()

        return run

    def expression(self, node: Syntax) -> tree.Node:
        """A whole expression: a function of the placeholders in it, if it has any."""
        if node.type == "wildcard" or (node.type == "ascription_expression" and node.children[0].type == "wildcard"):
            return self.translate(node)
        outer, self.placeholders = self.placeholders, []
        body = self.translate(node)
        names, self.placeholders = self.placeholders, outer
        return tree.Function("", [tree.Param(n) for n in names], body, location=body.location) if names else body
