"""Changing values in a source file, and nothing else: comments, spacing, line ends and encoding stay."""

from __future__ import annotations

import bisect
import codecs
import itertools
import re

from sutra.frontends.su import syntax
from sutra.frontends.su.lexer import Token, tokenize
from sutra.frontends.su.parser import parse
from sutra.frontends.su.syntax import Span
from sutra.plugin import Diagnostics, SourceFile
from sutra.plugin.limits import with_deep_stack

_ENCODINGS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_BRACKET_STEPS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})


def string_literal(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


def number_literal(value: float) -> str:
    """A finite number, to nine digits. It never reads as an int."""
    return repr(float(f"{value:.9g}") + 0.0)


class Editor:
    """Collects edits to `source`, whose file holds the bytes `data`."""

    def __init__(self, source: SourceFile, data: bytes) -> None:
        self.source = source
        self._encoding = _ENCODINGS.get(data[:2], "utf-8")
        self._raw = data.decode(self._encoding)
        self._newline = found[0] if (found := re.search(r"\r\n?|\n", self._raw)) else "\n"
        self._tokens = tokenize(source, Diagnostics())
        self._items = with_deep_stack(lambda: parse(source))
        self._edits: dict[Span, str] = {}
        self._appended: list[str] = []

    def nodes(self) -> list[syntax.Node]:
        return [node for item in self._items for node in syntax.walk(item)]

    def declarations(self) -> list[syntax.Declaration]:
        """Those of the top level, which bare blocks are part of."""
        found, pending = [], list(reversed(self._items))
        while pending:
            if isinstance(item := pending.pop(), syntax.Block):
                pending += reversed(item.statements)
            elif isinstance(item, syntax.Declaration):
                found.append(item)
        return found

    def unused_name(self, name: str) -> str:
        while name in self.source.text:
            name += "_"
        return name

    def is_replaced(self, span: Span) -> bool:
        return any(edit.start <= span.start and span.end <= edit.end for edit in self._edits)

    def replace(self, span: Span, text: str) -> None:
        """Write `text` in place of `span`, followed by the comments between the tokens that it held."""
        pairs = itertools.pairwise(self._tokens_in(span))
        gaps = (self.source.text[before.end : after.start] for before, after in pairs)
        self._edits[span] = text + "".join(gap for gap in gaps if gap.strip())

    def set_value(self, declaration: syntax.Declaration, text: str) -> None:
        if declaration.value_span is not None:
            self.replace(declaration.value_span, text)
            return
        end = self.line(declaration.at.line).start + declaration.at.column - 1 + len(declaration.name)
        self.replace(Span(end, end), f" = {text}")

    def set_first_argument(self, call: syntax.Call, text: str) -> None:
        tokens = self._tokens_in(call.span)
        inside = tokens[[token.kind for token in tokens].index("(") + 1 : -1]
        depths = itertools.accumulate(_BRACKET_STEPS.get(token.kind, 0) for token in inside)
        commas = (n for n, depth in enumerate(depths) if inside[n].kind == "," and not depth)
        self.replace(Span(inside[0].start, inside[next(commas, 0) - 1].end), text)

    def set_callee(self, call: syntax.Call, name: str) -> None:
        tokens = self._tokens_in(call.span)
        callee = tokens[[token.kind for token in tokens].index("(") - 1]
        self.replace(Span(callee.start, callee.end), name)

    def line(self, number: int) -> Span:
        start = sum(len(line) + 1 for line in self.source.lines[: number - 1])
        return Span(start, start + len(self.source.lines[number - 1]))

    def append(self, *lines: str) -> None:
        """Add a paragraph at the end, so that every line keeps its number."""
        self._appended += ["", *lines]

    def result(self) -> bytes:
        mark = 1 if self._raw.startswith("\ufeff") else 0
        # Where, in the normalised text, each CRLF became one character.
        joined = [found.start() - mark - n for n, found in enumerate(re.finditer("\r\n", self._raw))]
        parts, done = [], 0
        for span, text in sorted(self._edits.items()):
            start, end = (offset + mark + bisect.bisect_left(joined, offset) for offset in span)
            parts += [self._raw[done:start], text.replace("\n", self._newline)]
            done = end
        parts.append(self._raw[done:])
        if self._appended:
            if not self.source.text.endswith("\n"):
                parts.append(self._newline)
            parts += [line + self._newline for line in self._appended]
        return "".join(parts).encode(self._encoding)

    def _tokens_in(self, span: Span) -> list[Token]:
        first, last = (bisect.bisect_left(self._tokens, offset, key=lambda token: token.start) for offset in span)
        return self._tokens[first:last]
