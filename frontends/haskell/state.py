"""Where the translation of one file stands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeAlias

from sutra.frontends.haskell import types
from sutra.frontends.haskell.model import Scope, Term, invalid
from sutra.frontends.haskell.monomorphise import Output
from sutra.plugin import CompileError, Location, SourceFile, limits, unification
from sutra.plugin.grammar import Syntax, Translator, import_grammar, nested_too_deeply
from sutra.plugin.unification import Type, Variable

_IGNORED = ("pragma", "haddock", "comment")
_WRAPPERS = ("prefix_id", "infix_id", "field_name")


Rule: TypeAlias = Callable[["State", Syntax], Term]
"""Infers the type of one kind of expression."""


class State(Translator):
    def __init__(
        self, source: SourceFile, rules: Mapping[str, Rule], output: Output, scope: Scope, in_library: bool
    ) -> None:
        super().__init__(source, import_grammar("tree_sitter_haskell", "haskell", source).language())
        self.rules = rules
        self.output = output
        self.scope = scope
        self.in_library = in_library
        self.level = 0
        """How many definitions are being inferred, which tells what type variables each may generalise."""
        self.scopes_variables = False
        """Whether `ScopedTypeVariables` is on."""
        self.taken: Counter[str] = Counter()
        """The local names of the top-level definition that is being translated."""
        self.missing: list[str] = []
        """The imports and declarations that we could not take in, and from which an unknown name may come."""

    @contextmanager
    def nested(self, scope: Scope | None = None) -> Iterator[None]:
        """Work in `scope`, or in a new one. What is set inside it is put back at its end."""
        saved = self.scope, self.level, self.taken
        self.scope = self.scope.new_child() if scope is None else scope
        try:
            yield
        finally:
            self.scope, self.level, self.taken = saved

    def children(self, node: Syntax | None) -> list[Syntax]:
        return [child for child in node.named_children if child.type not in _IGNORED] if node else []

    def parts(self, node: Syntax, name: str) -> list[Syntax]:
        """The children of the field `name`, if there is one."""
        return self.children(node.child_by_field_name(name))

    def place(self, node: Syntax) -> Location | None:
        return None if self.in_library else self.location(node)

    def name(self, node: Syntax) -> str:
        """Without brackets or backticks."""
        while node.type in _WRAPPERS and self.children(node):
            node = self.children(node)[0]
        return self.text(node).strip("`() ")

    def unique(self, name: str) -> str:
        self.taken[name] += 1
        stem = name if name[0].isalpha() or name[0] == "_" else f"op{name}"
        return stem if self.taken[name] == 1 else f"{stem} {self.taken[name]}"

    def fresh(self, *classes: str) -> Variable:
        return Variable(self.level, classes=frozenset(classes))

    def unify(self, node: Syntax, found: Type, expected: Type) -> None:
        if not unification.unify(found, expected):
            heads = {unification.head_of(found), unification.head_of(expected)}
            if heads == {types.APPLY, unification.ARROW} and any(map(types.has_unknown_head, (found, expected))):
                raise self.unsupported(node, "a function as a functor or a monad")
            message = f"expected a value of type {types.show(expected)}, got {types.show(found)}"
            raise CompileError(message, self.location(node))

    def typed(self, node: Syntax, expected: Type) -> Term:
        found = self.expression(node)
        self.unify(node, found.type, expected)
        return found

    def expression(self, node: Syntax) -> Term:
        """The term for any expression. This is how the other files reach the rules in `expressions`.

        An error is reported only if the entry reaches this code.
        """
        self._depth += 1
        try:
            if self._depth > limits.EXPRESSION_DEPTH:
                raise nested_too_deeply(self.location(node))
            if node.type not in self.rules:
                raise self.unsupported(node)
            with self.nested(self.scope):
                return self.rules[node.type](self, node)
        except CompileError as error:
            return invalid(self.fresh(), error)
        finally:
            self._depth -= 1

    @property
    def module_name(self) -> str:
        header = next((node for node in self.root.children if node.type == "header"), None)
        return self.text(self.field(header, "module")) if header else "Main"
