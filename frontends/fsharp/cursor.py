"""The parser's place among the tokens, and the offside rule."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from sutra.frontends.fsharp.tokens import Token, Tokens
from sutra.plugin import CompileError, limits, printable
from sutra.plugin.grammar import nested_too_deeply

_T = TypeVar("_T")


class Cursor:
    def __init__(self, source: Tokens, start: int, stop: int) -> None:
        self.source = source
        self.tokens = source.between(start, stop)
        self.index = 0
        self.edge = -1
        """The column of the block being read. A line that starts there, or further left, ends an item of it."""
        self.opening = 0
        """The token that starts the item being read, which is never offside."""
        self._depth = 0

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    def ahead(self, count: int = 1) -> Token:
        return self.tokens[min(self.index + count, len(self.tokens) - 1)]

    @property
    def onside(self) -> bool:
        return not self.token.first or self.token.column > self.edge or self.index == self.opening

    def take(self) -> Token:
        if (token := self.token).kind == "end":
            raise self.error()
        self.index += 1
        return token

    def accept(self, *texts: str) -> bool:
        found = self.token.text in texts
        if found:
            self.index += 1
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.error(f": expected '{text}'")

    def error(self, detail: str = "") -> CompileError:
        place = f"'{printable(self.token.text[:30])}'" if self.token.text else "the end"
        return CompileError(f"syntax error at {place}{detail}", self.token.location)

    @contextmanager
    def indented(self, edge: int | None = None) -> Iterator[None]:
        """Read a block whose column is that of the next token."""
        outer = self.edge
        self.edge = self.token.column if edge is None else edge
        self.opening = self.index
        self._depth += 1
        try:
            if self._depth > limits.EXPRESSION_DEPTH:
                raise nested_too_deeply(self.token.location)
            yield
        finally:
            self.edge, self._depth = outer, self._depth - 1

    def separated(self, read: Callable[[], _T], *separators: str) -> list[_T]:
        items = [read()]
        while self.accept(*separators):
            self.opening = self.index
            items.append(read())
        return items

    def enclosed(self, read: Callable[[], _T], closer: str) -> list[_T]:
        """Items up to `closer`, parted by semicolons or lines."""
        items = []
        while not self.accept(closer):
            with self.indented():
                items.append(read())
            if not (self.accept(";") or self.token.first or self.token.text == closer):
                raise self.error(f": expected '{closer}'")
        return items

    def name(self) -> str:
        if self.token.kind != "name":
            raise self.error(": expected a name")
        return self.take().text.strip("`")

    def path(self) -> str:
        return ".".join(self.separated(self.name, "."))

    def operator_name(self) -> str | None:
        """`(+)`, or the `(|Even|Odd|)` of an active pattern."""
        if self.token.text != "(":
            return None
        count = 2
        while self.ahead().text == "|" and self.ahead(count).kind == "name" and self.ahead(count + 1).text == "|":
            count += 2
        if self.ahead(count).text != ")" or not (
            count > 2 or self.ahead().kind == "operator" or self.ahead().text == ":="
        ):
            return None
        return "".join([self.take().text for _ in range(count + 1)][1:-1])

    def modifiers(self, *words: str) -> frozenset[str]:
        """The `words`, access modifiers and names in attributes that come next."""
        found = set()
        while self.token.text in ("[<", "private", "internal", "public", "inline", *words):
            word = self.take().text
            found.add(word)
            while word == "[<" and not self.accept(">]"):
                found.add(self.take().text)
        return frozenset(found)
