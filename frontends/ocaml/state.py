"""Where the translation of one file stands."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeAlias

import tree_sitter_ocaml

from sutra.frontends.ocaml import predefined
from sutra.frontends.ocaml.environment import Names, Output
from sutra.plugin import CompileError, Location, SourceFile, tree, unification
from sutra.plugin.grammar import Syntax, Translator
from sutra.plugin.unification import Applied, Declaration, Type, Variable

_IGNORED = ("attribute", "item_attribute", "floating_attribute", "attribute_id", "shebang")


Rule: TypeAlias = Callable[["State", Syntax, Type], tree.Node]
"""Translates one kind of expression, given the type that is expected of it."""


class State(Translator):
    def __init__(
        self, source: SourceFile, rules: Mapping[str, Rule], output: Output, names: Names, in_prelude: bool
    ) -> None:
        super().__init__(source, tree_sitter_ocaml.language_ocaml())
        self.refuse_stray_errors(_function_body)
        self.rules = rules
        self.output = output
        self.names = names
        self.in_prelude = in_prelude
        self.site: Location | None = None
        """Where the program applied the prelude's functor that is being translated."""
        self.path = ""
        """The modules around the code, as a prefix."""
        self.level = 0
        """How many `let`s are being inferred, which tells what type variables each may generalise."""
        self.variables: dict[str, Type] = {}
        """The type variables that annotations have named."""

    @contextmanager
    def nested(self) -> Iterator[None]:
        """A scope: what is set inside it is put back at its end."""
        saved = self.names, self.site, self.path, self.level, self.variables
        try:
            yield
        finally:
            self.names, self.site, self.path, self.level, self.variables = saved

    def add(self, names: Names) -> None:
        self.names = {**self.names, **names}

    def children(self, node: Syntax) -> list[Syntax]:
        return [child for child in super().children(node) if child.type not in _IGNORED]

    def of_type(self, node: Syntax, *types: str) -> list[Syntax]:
        return [child for child in node.children if child.type in types]

    def place(self, node: Syntax) -> Location | None:
        """Where the user should look. That is never inside the prelude."""
        return self.site if self.in_prelude else self.location(node)

    def expression(self, node: Syntax, expected: Type) -> tree.Node:
        """The tree for any expression. This is how the rules of one file reach those of the others."""

        def apply_rule(node: Syntax) -> tree.Node:
            if node.type not in self.rules:
                raise self.unsupported(node)
            return self.rules[node.type](self, node, expected)

        with self.nested():
            result = self.translate_by(apply_rule, node)
        if self.in_prelude:
            result.location = self.site
        return result

    def fresh(self) -> Variable:
        return Variable(self.level)

    def instance(self, declaration: Declaration) -> Applied:
        return declaration(*(self.fresh() for _ in declaration.parameters))

    def unify(self, node: Syntax, found: Type, expected: Type) -> None:
        if not unification.unify(found, expected):
            message = f"expected a value of type {predefined.show(expected)}, got {predefined.show(found)}"
            raise CompileError(message, self.location(node))

    def name(self, node: Syntax) -> str:
        """The last part of a path, without an operator's brackets."""
        while node.type.endswith("_path") or node.type == "parenthesized_operator":
            node = self.children(node)[-1]
        return self.text(node)

    def unwrapped(self, node: Syntax) -> Syntax:
        """What is inside any brackets."""
        while node.type in ("parenthesized_pattern", "parenthesized_expression"):
            node = self.children(node)[0]
        return node


def _function_body(node: Syntax) -> Syntax | None:
    is_function = node.type == "let_binding" and any(child.type == "parameter" for child in node.children)
    return node.child_by_field_name("body") if is_function else None
