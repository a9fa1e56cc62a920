"""What the translators of tree-sitter grammars share: parsing, locations, and dispatch on a node's type."""

from __future__ import annotations

import bisect
import importlib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from types import ModuleType
from typing import Any, Generic, TypeVar

import tree_sitter

from sutra.base import limits
from sutra.base.diagnostics import CompileError, Location, printable, unsupported
from sutra.base.source import SourceFile
from sutra.frontends.core.model import tree

Syntax = tree_sitter.Node
"""A node of a tree-sitter parse."""
_T = TypeVar("_T")


def import_grammar(module: str, extra: str, source: SourceFile) -> ModuleType:
    """A grammar's package, which comes with one of our pip extras."""
    try:
        return importlib.import_module(module)
    except ImportError:
        remedy = f"run: pip install '.[{extra}]' in Sutra's folder, or pip install 'sutra-xdsl[{extra}]'"
        raise CompileError(f"this language needs its grammar; {remedy}", Location(source.name)) from None


def nested_too_deeply(location: Location | None) -> CompileError:
    """The error for code that is nested deeper than `limits.EXPRESSION_DEPTH`."""
    return CompileError(f"the code is nested deeper than the limit of {limits.EXPRESSION_DEPTH:,}", location)


class Translator:
    """`translate(node)` calls the method `on_<node type>`. A type with no method is "not supported".

    To translate by plain functions instead, override `apply_rule`. An error in either becomes a `tree.Invalid`, so it
    is reported only if the entry reaches that code.
    """

    def __init__(self, source: SourceFile, grammar: object) -> None:
        self.source = source
        self._bytes = source.text.encode(errors="replace")
        self._depth = 0
        self.root = tree_sitter.Parser(tree_sitter.Language(grammar)).parse(self.as_parsed(self._bytes)).root_node
        if self.root.descendant_count > 2 * limits.TOKENS:
            raise CompileError(f"the source is over the limit of {limits.TOKENS:,} tokens", Location(source.name))

    def as_parsed(self, source: bytes) -> bytes:
        """What the grammar is given. It may have other white space, but each token must keep its offset."""
        return source

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer(b"\n", self._bytes))]

    def text(self, node: Syntax) -> str:
        """The source text of a node."""
        return self._bytes[node.start_byte : node.end_byte].decode(errors="replace")

    def location(self, node: Syntax) -> Location:
        """Where a node starts."""
        line = bisect.bisect_right(self._line_starts, node.start_byte)
        column = len(self._bytes[self._line_starts[line - 1] : node.start_byte].decode(errors="replace"))
        return self.source.at(line, column + 1)

    def children(self, node: Syntax) -> list[Syntax]:
        """The named children, without comments."""
        return [child for child in node.named_children if not child.is_extra or child.is_error]

    def field(self, node: Syntax, name: str) -> Syntax:
        """A child that the grammar requires."""
        if (child := node.child_by_field_name(name)) is None:
            raise self.syntax_error(node)
        return child

    def unsupported(self, node: Syntax, what: str | None = None, remedy: str = "") -> CompileError:
        """The error that a node is not supported, for the caller to raise. `what` defaults to its type."""
        return unsupported(what or f"this {node.type.replace('_', ' ')}", self.location(node), remedy)

    def syntax_error(self, node: Syntax) -> CompileError:
        """The first error or missing token in `node`."""
        while not node.is_error and (inner := next((c for c in node.children if c.has_error), None)):
            node = inner
        if node.is_missing:
            return CompileError(f"syntax error: expected '{node.type}'", self.location(node))
        found = printable(re.split(r"\s", self.text(node), maxsplit=1)[0][:30])
        return CompileError(f"syntax error at '{found}'", self.location(node))

    def refuse_stray_errors(self, body_of: Callable[[Syntax], Syntax | None]) -> None:
        """Raise any syntax error but one that harms a single function, which matters only if that is reached.

        Elsewhere the parser's recovery may have dropped a clause or a statement, so no answer is safe. `body_of` gives
        the body of a function's definition, and None for any other node.
        """
        waiting = [self.root] if self.root.has_error else []
        while waiting:
            node = waiting.pop()
            broken = [child for child in node.children if child.has_error]
            if node.is_error or not broken:
                raise self.syntax_error(node)
            if not ((body := body_of(node)) and self._confines_errors(node, body)):
                waiting += reversed(broken)

    def _confines_errors(self, function: Syntax, body: Syntax) -> bool:
        """Whether only the body is broken, and the layout shows that it has swallowed no later definition."""
        inner = body
        while inner != function and (outer := inner.parent):
            if any(child.has_error and child != inner for child in outer.children):
                return False
            inner = outer
        start = self._bytes.rfind(b"\n", 0, function.start_byte) + 1
        first, *rest = self._bytes[start : function.end_byte].splitlines()
        margin = first[: len(first) - len(first.lstrip())]
        inside = (margin + b" ", margin + b"\t")
        return all(line.startswith(inside) or line.strip() in (b"", b"}", b"end") for line in rest)

    def apply_rule(self, node: Syntax) -> tree.Node:
        """Find what translates this type of node, and call it."""
        method: Callable[[Syntax], tree.Node] | None = getattr(self, f"on_{node.type}", None)
        if method is None:
            raise self.unsupported(node)
        return method(node)

    def translate(self, node: Syntax) -> tree.Node:
        """The tree for `node`, with its location."""
        return self.translate_by(self.apply_rule, node)

    def translate_by(self, rule: Callable[[Syntax], tree.Node], node: Syntax) -> tree.Node:
        """`translate`, with `rule` in place of `apply_rule`: for rules that are told more, such as a type."""
        self._depth += 1
        try:
            if node.has_error:
                raise self.syntax_error(node)
            if self._depth > limits.EXPRESSION_DEPTH:
                raise nested_too_deeply(self.location(node))
            result = rule(node)
        except CompileError as error:
            result = tree.Invalid(error)
        finally:
            self._depth -= 1
        result.location = result.location or self.location(node)
        return result


class RuleTranslator(Translator):
    """The state of a translation by plain functions: `rules[node.type](state, node)`. A subclass adds its fields."""

    def __init__(
        self, source: SourceFile, grammar: object, rules: Mapping[str, Callable[[Any, Syntax], tree.Node]]
    ) -> None:
        super().__init__(source, grammar)
        self.rules = rules

    def apply_rule(self, node: Syntax) -> tree.Node:
        """Call the rule for this type of node. A type with no rule is "not supported"."""
        if node.type not in self.rules:
            raise self.unsupported(node)
        return self.rules[node.type](self, node)

    def translate_all(self, nodes: Iterable[Syntax]) -> list[tree.Node]:
        """The tree for each of `nodes`."""
        return [self.translate(node) for node in nodes]

    def translate_field(self, node: Syntax, name: str) -> tree.Node:
        """The tree for a child that the grammar requires."""
        return self.translate(self.field(node, name))

    def child(self, node: Syntax, type_: str) -> Syntax | None:
        """The first named child of a type."""
        return next((child for child in node.named_children if child.type == type_), None)

    def text_between(self, start: int, end: int) -> str:
        """The source between two byte offsets, without any character that they cut."""
        return self._bytes[start:end].decode(errors="ignore")

    def texts_around(self, holes: Iterable[Syntax], start: int, end: int) -> list[str]:
        """The source between two byte offsets, split at `holes`: the fixed parts of an interpolated string."""
        texts = []
        for hole in holes:
            texts.append(self.text_between(start, hole.start_byte))
            start = hole.end_byte
        return [*texts, self.text_between(start, end)]


class Lazy(Mapping[str, _T], Generic[_T]):
    """Definitions that are translated when first asked for, so that unused ones cost nothing."""

    def __init__(self) -> None:
        self._makers: dict[str, Callable[[], _T]] = {}
        self._made: dict[str, _T] = {}

    def add(self, name: str, make: Callable[[], _T]) -> None:
        """Define `name` as what `make` gives, in place of any earlier definition."""
        self._makers[name] = make
        self._made.pop(name, None)

    def __getitem__(self, name: str) -> _T:
        if name not in self._made:
            self._made[name] = self._makers[name]()
        return self._made[name]

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)
