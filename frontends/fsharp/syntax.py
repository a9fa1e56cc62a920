"""The syntax tree, and the first layer of its parser: the offside rule, types and patterns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TypeVar

from sutra.frontends.fsharp.tokens import Token, Tokens
from sutra.plugin import CompileError, Location, limits, printable, unsupported

LITERALS = ("number", "string", "char")
CLOSERS = {"(": ")", "[": "]", "[|": "|]", "{": "}", "{|": "|}", "begin": "end"}
_IN_TYPES = ("<", ",", "*", "->", "(", ")", "[", "]", ".", ":", "when", "and", "^")
_T = TypeVar("_T")


@dataclass(eq=False)
class Form:
    """An expression, a pattern, a type or a declaration."""

    kind: str
    location: Location
    parts: Sequence[Form] = ()
    text: str = ""
    flags: frozenset[str] = frozenset()
    """Modifiers and attributes."""
    error: CompileError | None = None
    types: Sequence[Form] = ()
    """The type arguments written after a name."""

    def walk(self) -> Iterator[Form]:
        pending = [self]
        for form in pending:
            pending += form.parts
            yield form


class Cursor:
    def __init__(self, source: Tokens, start: int, stop: int) -> None:
        self.source, self.tokens, self.index = source, source.between(start, stop), 0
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
        self.index += found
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
        outer, self.edge, self.opening = self.edge, self.token.column if edge is None else edge, self.index
        self._depth += 1
        try:
            if self._depth > limits.EXPRESSION_DEPTH:
                message = f"the code is nested deeper than the limit of {limits.EXPRESSION_DEPTH:,}"
                raise CompileError(message, self.token.location)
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
            found.add(word := self.take().text)
            while word == "[<" and not self.accept(">]"):
                found.add(self.take().text)
        return frozenset(found)

    def type_arguments(self, in_type: bool = False) -> list[Form]:
        """`<...>` straight after a name. As in F#, it is a comparison if anything in it could not be in a type."""
        if self.token.text != "<" or not self.token.touches:
            return []
        depth = brackets = 0
        for count in range(200):
            text = (token := self.ahead(count)).text
            closed = len(text) - len(text.lstrip(">")) if text != ">]" else 0
            depth, brackets = depth + (text == "<") - closed, brackets + (text in "([") - (text in ")]")
            typelike = closed or token.kind == "name" or text in _IN_TYPES
            if (
                not typelike
                or brackets < 0
                or (depth < 0 and not in_type)
                or (closed and text[closed:] not in ("", "."))
            ):
                return []
            if depth <= 0:
                break
        else:
            return []
        self.take()
        arguments = self.separated(self.type, ",")
        while not self.token.text.startswith(">"):  # constraints
            self.take()
        if rest := self.token.text[1:]:
            self.tokens[self.index] = replace(self.token, text=rest, first=False, touches=True)
        else:
            self.take()
        return arguments

    def type(self) -> Form:
        location, parts = self.token.location, self.separated(self.simple_type, "*")
        whole = parts[0] if len(parts) == 1 else Form("type", location, parts, "*")
        return Form("type", location, [whole, self.type()], "->") if self.accept("->") else whole

    def simple_type(self) -> Form:
        location = self.token.location
        self.accept("#", "^")
        if self.accept("("):
            with self.indented(-1):
                result = self.type()
            self.expect(")")
        else:
            name = self.path()
            result = Form("type", location, self.type_arguments(in_type=True), name)
        while self.onside:
            if self.token.kind == "name":
                result = Form("type", location, [result], self.path())
            elif self.token.text == "[" and self.ahead().text in ("]", ","):
                self.take()
                result = Form("type", location, [result], "Array2D" if self.accept(",") else "array")
                self.expect("]")
            else:
                break
        return result

    def pattern(self) -> Form:
        result = self._joined("or", "|", lambda: self._joined("tuple", ",", self._typed_pattern))
        while self.accept("as"):
            result = Form("both", result.location, [result, self.simple_pattern()])
            if self.accept(","):
                result = Form("tuple", result.location, [result, *self.separated(self._typed_pattern, ",")])
            elif self.token.text in ("|", "::"):
                raise unsupported(f"'{self.token.text}' after 'as'", self.token.location, "add brackets")
        return result

    def _joined(self, kind: str, separator: str, read: Callable[[], Form]) -> Form:
        parts = self.separated(read, separator)
        return parts[0] if len(parts) == 1 else Form(kind, parts[0].location, parts)

    def _typed_pattern(self) -> Form:
        result = self._joined("both", "&", lambda: self._joined("cons", "::", self._applied_pattern))
        return Form("typed", result.location, [result, self.type()]) if self.accept(":") else result

    def _applied_pattern(self) -> Form:
        if self.accept(":?"):
            return Form("instance", self.token.location, text=self.path())
        is_name, result = self.token.kind == "name", self.simple_pattern()
        if is_name and not result.parts:
            result.parts = self.parameters()
        return result

    def parameters(self) -> list[Form]:
        found = []
        while self.onside and (self.token.kind in ("name", *LITERALS) or self.token.text in (*CLOSERS, "-", "struct")):
            found.append(self.simple_pattern())
        return found

    def simple_pattern(self) -> Form:
        location = self.token.location
        if self.token.kind == "name":
            return Form("name", location, text=self.path())
        sign = "-" * self.accept("-")
        if self.token.kind in LITERALS:
            return Form(self.token.kind, location, text=sign + self.take().text)
        if name := self.operator_name():
            return Form("name", location, text=name)
        if self.token.text in ("null", "struct", "?"):
            raise unsupported("an optional parameter" if self.token.text == "?" else f"'{self.token.text}'", location)
        if self.token.text not in ("(", "[", "[|", "{"):
            raise self.error(": expected a pattern")
        opener = self.take().text
        parts = self.enclosed(self._pattern_item if opener in "({" else self.pattern, CLOSERS[opener])
        if opener == "(" and not any(part.kind == "field" for part in parts):
            return parts[0] if len(parts) == 1 else Form("tuple", location, parts)
        return Form({"(": "named", "[": "list", "[|": "array", "{": "record"}[opener], location, parts)

    def _pattern_item(self) -> Form:
        result = self.pattern()
        if result.kind == "name" and self.accept("="):
            return Form("field", result.location, [self.pattern()], result.text)
        return result
