"""What translating one Erlang file keeps, and the parts of its syntax that every file here reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from sutra.plugin import SourceFile
from sutra.plugin.dynamic.definitions import Definitions
from sutra.plugin.grammar import RuleTranslator, Syntax
from sutra.plugin.tree import Node

Rule = Callable[["State", Syntax], Node]


class State(RuleTranslator):
    def __init__(self, source: SourceFile, grammar: object, rules: Mapping[str, Rule], prelude: State | None) -> None:
        super().__init__(source, grammar, rules)
        self.is_prelude = prelude is None
        self.prelude: State = prelude or self
        self.definitions = Definitions(library=self.is_prelude)
        self.module = "main"
        """The one being read or translated. The prelude holds several, each after its `-module`."""
        self.records: dict[str, dict[str, Syntax | None]] = {}
        """The fields of each, with their defaults."""
        self.macros: dict[tuple[str, int | None], Syntax] = {}
        self.imports: dict[tuple[str, int], str] = {}
        self.exports: set[tuple[str, int]] = set()
        self.clauses: dict[tuple[str, int], list[Syntax]] = {}
        """The forms that define each function."""
        self.bound: set[str] = set()
        """The variables in view."""
        self.unsafe: set[str] = set()
        """Variables bound in a part of an expression, which Erlang may let later code see and we do not."""
        self.macro_arguments: Sequence[dict[str, Syntax]] = ()
        """Those of each macro that is being expanded, the innermost last."""

    def fields(self, node: Syntax | None, name: str) -> list[Syntax]:
        return [child for child in node.children_by_field_name(name) if child.is_named] if node else []

    def arguments(self, node: Syntax) -> list[Syntax]:
        """Of a call, or the parameters of a clause."""
        return self.fields(self.field(node, "args"), "args")

    def word(self, node: Syntax, name: str) -> str:
        """The atom in a field, perhaps inside a wrapper such as `#name` or `module:`."""
        return self.text(self.field(node, name)).strip("#.: ").strip("'")

    def name_and_arity(self, node: Syntax) -> tuple[str, int]:
        count = self.text(self.field(node, "arity")).strip("/ ")
        if not count.isdecimal() or len(count) > 3:
            raise self.unsupported(node, "an arity that is not a small integer")
        return self.word(node, "fun"), int(count)

    @contextmanager
    def scope(self, sealed: bool) -> Iterator[set[str]]:
        """Yields the set that will hold the variables bound inside. Those of a fun or a comprehension are `sealed`."""
        bound, unsafe, new = set(self.bound), set(self.unsafe), set[str]()
        try:
            yield new
        finally:
            new |= self.bound - bound
            self.bound = bound
            if sealed:
                self.unsafe = unsafe
