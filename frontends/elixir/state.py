"""What translating one Elixir file keeps, and the parts of its syntax that every file here reads."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from sutra.plugin import SourceFile
from sutra.plugin.dynamic.definitions import Definitions
from sutra.plugin.grammar import RuleTranslator, Syntax
from sutra.plugin.tree import Node

Rule = Callable[["State", Syntax], Node]


@dataclass
class Module:
    name: str
    aliases: dict[str, str] = field(default_factory=dict)
    imports: list[str] = field(default_factory=list)
    attributes: list[tuple[str, Syntax]] = field(default_factory=list)
    fields: dict[str, Syntax | None] | None = None
    """A struct's fields and their defaults."""
    is_exception: bool = False
    macros: set[str] = field(default_factory=set)
    computed: set[str] = field(default_factory=set)
    """The functions and `@attributes` that code in the module's body may define or add to."""


class State(RuleTranslator):
    def __init__(self, source: SourceFile, grammar: object, rules: Mapping[str, Rule], prelude: State | None) -> None:
        super().__init__(source, grammar, rules)
        self.is_prelude = prelude is None
        self.prelude: State = prelude or self
        self.definitions = Definitions(library=self.is_prelude)
        self.modules: dict[str, Module] = {}
        self.module = Module("Main")
        """The one whose code is being translated."""
        self.bound: frozenset[str] = frozenset()
        """The variables that the function being translated has bound so far."""
        self.leaked: frozenset[str] = frozenset()
        """Those bound inside an expression, which Elixir lets the code after it see and we do not."""

    def operator(self, node: Syntax) -> str | None:
        found = node.child_by_field_name("operator") if node.type.endswith("_operator") else None
        return found and " ".join(self.text(found).split())

    def sides(self, node: Syntax) -> tuple[Syntax, Syntax]:
        return self.field(node, "left"), self.field(node, "right")

    def callee(self, node: Syntax) -> str | None:
        return self.text(self.field(node, "target")) if node.type == "call" else None

    def arguments(self, node: Syntax) -> list[Syntax]:
        found = self.child(node, "arguments")
        return self.children(found) if found else []

    def key(self, pair: Syntax) -> str:
        return self.text(self.field(pair, "key")).rstrip().removesuffix(":").strip("\"'")

    def keywords(self, node: Syntax) -> list[tuple[str, Syntax]]:
        """The names and values of `a: 1, b: 2`."""
        return [(self.key(pair), self.field(pair, "value")) for pair in self.children(node)]

    def split_guard(self, node: Syntax) -> tuple[Syntax, Syntax | None]:
        """The two sides of `head when guard`. The guard may be missing."""
        return self.sides(node) if self.operator(node) == "when" else (node, None)

    def options(self, node: Syntax) -> dict[str, list[Syntax]]:
        """A call's keywords and the sections of its `do` block, each as a list of expressions or clauses."""
        found: dict[str, list[Syntax]] = {}
        arguments = self.arguments(node)
        if arguments and arguments[-1].type == "keywords":
            found = {name: [value] for name, value in self.keywords(arguments[-1])}
        if block := self.child(node, "do_block"):
            found["do"] = []
            for part in self.children(block):
                if part.type.endswith("_block"):
                    found[part.type.removesuffix("_block")] = self.children(part)
                else:
                    found["do"].append(part)
        return found

    def module_name(self, node: Syntax, module: Module) -> str | None:
        """None if `node` is not the name of a module."""
        first, dot, rest = "".join(self.text(node).split()).partition(".")
        if first == "__MODULE__" and node.type in ("identifier", "dot"):
            return module.name + dot + rest
        return module.aliases.get(first, first) + dot + rest if node.type in ("alias", "atom") else None

    def declare(self, names: Sequence[str]) -> None:
        self.bound = self.bound.union(names)
        self.leaked = self.leaked.difference(names)

    def start_function(self, module: Module) -> None:
        """Forget the variables of what was translated last."""
        self.module = module
        self.bound = self.leaked = frozenset()
