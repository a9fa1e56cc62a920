"""What translating one Clojure file keeps, and the parts of its syntax that every file here reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from sutra.plugin import CompileError, SourceFile
from sutra.plugin.dynamic import matching
from sutra.plugin.dynamic.definitions import Definitions
from sutra.plugin.grammar import Lazy, RuleTranslator, Syntax
from sutra.plugin.tree import Block, Node

Rule = Callable[["State", Syntax], Node]

Form = Syntax | Node
"""A threading macro puts what it has already translated among the forms."""


@dataclass
class RecurTarget:
    """Where `recur` goes. It assigns temporaries, so that closures still capture the program's names by value."""

    slots: list[str]
    label: str
    used: bool = False


@dataclass
class Multimethod:
    dispatch: Syntax
    methods: list[Sequence[Syntax]] = field(default_factory=list)
    """Each is a dispatch value, and then what a `fn` takes."""


class State(RuleTranslator):
    def __init__(self, source: SourceFile, grammar: object, rules: Mapping[str, Rule], prelude: State | None) -> None:
        super().__init__(source, grammar, rules)
        self.is_prelude = prelude is None
        self.prelude: State = prelude or self
        self.definitions = Definitions(library=self.is_prelude)
        """The arity of `f` that takes any number of arguments is defined as `f&`, with the rest as a vector."""
        self.constants: Lazy[Node] = Lazy()
        self.multimethods: dict[str, Multimethod] = {}
        self.aliases: dict[str, str] = {}
        """The full name of each symbol that is referred, and of each namespace's alias with its slash."""
        self.starts: dict[str, int] = {}
        """The byte offset from which each name is defined or declared."""
        self.refused: dict[str, str] = {}
        """The names that are an error to use, each with what is not supported."""
        self.locals: frozenset[str] = frozenset()
        self.recur_target: RecurTarget | None = None

    def items(self, node: Syntax) -> list[Syntax]:
        return node.children_by_field_name("value")

    def list_items(self, form: Form) -> list[Syntax]:
        """The items of a list, and none for any other form."""
        return self.items(form) if not isinstance(form, Node) and form.type == "list_lit" else []

    def symbol(self, node: Syntax) -> str:
        """A symbol or a keyword without its metadata, and nothing for any other form."""
        if node.type != "sym_lit":
            return self.text(node) if node.type == "kwd_lit" else ""
        parts = node.children_by_field_name("namespace") + node.children_by_field_name("name")
        return "/".join(map(self.text, parts))

    def is_variadic(self, params: Syntax) -> bool:
        return "&" in map(self.symbol, self.items(params))

    def expression(self, form: Form) -> Node:
        return form if isinstance(form, Node) else self.translate(form)

    def expressions(self, forms: Sequence[Form]) -> list[Node]:
        return [self.expression(form) for form in forms]

    def body(self, forms: Sequence[Form]) -> Node:
        return Block(self.expressions(forms) or [matching.nil()])

    def part(self, node: Syntax, forms: Sequence[Form], index: int) -> Syntax:
        """One of the `forms` in `node`, which must be there and not yet translated."""
        if index >= len(forms) or isinstance(form := forms[index], Node):
            raise CompileError("this form lacks a part", self.location(node))
        return form

    def pairs(self, node: Syntax) -> list[tuple[Syntax, Syntax]]:
        if node.type not in ("vec_lit", "map_lit") or len(items := self.items(node)) % 2:
            raise CompileError("expected a vector of pairs", self.location(node))
        return list(zip(items[::2], items[1::2], strict=True))

    @contextmanager
    def scope(self, *names: str) -> Iterator[None]:
        saved = self.locals, self.recur_target
        self.locals |= {*names}
        try:
            yield
        finally:
            self.locals, self.recur_target = saved
