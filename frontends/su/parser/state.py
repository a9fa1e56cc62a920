"""The state of parsing: the tokens, lookahead in constant time, the nesting limit and syntax errors."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from sutra.frontends.su import syntax
from sutra.frontends.su.lexer import MAX_ERRORS, RESERVED, Token, tokenize
from sutra.frontends.su.vocabulary import LATER_TYPES, TYPE_NAMES
from sutra.plugin import CompileError, Diagnostics, Location, SourceFile, limits, printable

_T = TypeVar("_T")
_CLOSERS = {")": "(", "]": "[", "}": "{"}
_DESCRIPTIONS = {
    "END": "the end of the file",
    "NAME": "a name",
    "INT": "a whole number",
    "END_HOLE": "'}'",
    "END_STRING": "'\"'",
}


class Abandon(Exception):
    """The statement being read has an error, which has been reported."""


@dataclass(slots=True)
class _Level:
    parser: Parser

    def __enter__(self) -> None:
        self.parser.depth += 1

    def __exit__(self, *_: object) -> None:
        self.parser.depth -= 1


class Parser:
    def __init__(
        self, source: SourceFile, diagnostics: Diagnostics, statement: Callable[[Parser], syntax.Statement]
    ) -> None:
        self.source = source
        self.diagnostics = diagnostics
        self.statement = statement
        """The rule for a statement, which the rules that it is built on call back."""
        self.tokens = tokenize(source, diagnostics)
        self.index = 0
        self.depth = 0
        self.errors = 0
        self.closer: dict[int, int] = {}
        """The index of the token that closes a bracket, or a `<` that could open type arguments."""
        self.numeric_angles: set[int] = set()
        """The `<`s that have a number before their `>`."""
        self.unclosed = 0
        """How many of the open blocks have no closing brace anywhere."""
        classes = (self.tokens[index + 1].value for index, token in enumerate(self.tokens) if token.kind == "class")
        self.types = {*TYPE_NAMES, *LATER_TYPES, *classes}
        self.type_parameters: list[str] = []
        self.variables: set[str] = set()
        """Names declared so far. One of them can hide a type's name, or `not`."""
        self._located = 0, source.location(0)
        self._match_brackets()

    def _match_brackets(self) -> None:
        opened: dict[str, list[int]] = {"(": [], "[": [], "{": []}
        angles: list[int] = []
        last_number = -1
        for index, token in enumerate(self.tokens):
            kind = token.kind
            if kind in opened:
                opened[kind].append(index)
            elif kind in _CLOSERS and opened[_CLOSERS[kind]]:
                self.closer[opened[_CLOSERS[kind]].pop()] = index
            if kind == "<":
                angles.append(index)
            elif kind == ">" and angles:
                self.closer[angle := angles.pop()] = index
                if last_number > angle:
                    self.numeric_angles.add(angle)
            elif kind == "INT":
                last_number = index
            elif kind not in ("NAME", "function", ","):
                angles.clear()

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    @property
    def here(self) -> Location:
        start = self.tokens[self.index].start
        if start != self._located[0]:  # Each rule that starts at a token asks for its place.
            self._located = start, self.source.location(start)
        return self._located[1]

    def peek(self, ahead: int = 0) -> Token:
        index = self.index + ahead
        return self.tokens[index if index < len(self.tokens) else -1]

    def sees(self, first: str, *following: str) -> bool:
        """Whether the next tokens are of these kinds, in order."""
        if self.tokens[self.index].kind != first:
            return False
        return not following or all(self.peek(ahead).kind == kind for ahead, kind in enumerate(following, 1))

    def advance(self) -> Token:
        token = self.token
        if token.kind != "END":
            self.index += 1
        return token

    def accept(self, kind: str) -> bool:
        found = self.tokens[self.index].kind == kind
        if found:
            self.index += 1
        return found

    def expect(self, kind: str, context: str = "") -> Token:
        if self.token.kind != kind:
            raise self.expected(f"{_DESCRIPTIONS.get(kind, repr(kind))} {context}".strip())
        return self.advance()

    def name(self) -> str:
        if self.token.kind in RESERVED:
            raise self.fail(f"expected a name, got '{self.token.kind}', which is a reserved word")
        return str(self.expect("NAME").value)

    def span_from(self, start: int) -> syntax.Span:
        return syntax.Span(start, self.tokens[self.index - 1].end)

    def report(self, message: str, at: Location | None = None) -> None:
        self.diagnostics.error(message, at or self.here)
        self.errors += 1
        if self.errors >= MAX_ERRORS:
            self.diagnostics.raise_errors()

    def fail(self, message: str, at: Location | None = None) -> Abandon:
        self.report(message, at)
        return Abandon()

    def expected(self, what: str) -> Abandon:
        token = self.token
        if token.kind == "BAD":
            return Abandon()
        written = printable(self.source.text[token.start : token.end][:40])
        got = _DESCRIPTIONS["END"] if token.kind == "END" else f"'{written}'"
        return self.fail(f"expected {what}, got {got}")

    def check_depth(self, extra: int = 0) -> None:
        if self.depth + extra > limits.NESTING:
            self.report(f"the program is nested more than {limits.NESTING:,} levels deep here")
            raise CompileError.of(self.diagnostics.errors)

    def nested(self) -> _Level:
        """One level deeper, for a `with` block."""
        self.check_depth(1)
        return _Level(self)

    def separated(self, item: Callable[[Parser], _T], closer: str) -> list[_T]:
        """Items with commas between them, and then `closer`."""
        items: list[_T] = []
        while not self.accept(closer):
            if items and not self.accept(","):
                raise self.expected(f"',' or '{closer}'")
            if items and self.token.kind == closer:
                raise self.fail(f"remove the comma before '{closer}': there are no trailing commas")
            items.append(item(self))
        return items
