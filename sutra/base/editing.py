"""Changing values in a source file, and nothing else: comments, spacing, line ends and encoding stay."""

from __future__ import annotations

import bisect
import codecs
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import ClassVar, NamedTuple

from sutra.base.diagnostics import Location
from sutra.base.source import SourceFile

_ENCODINGS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})


class Span(NamedTuple):
    """A range of offsets in `SourceFile.text`."""

    start: int
    end: int


def string_literal(text: str) -> str:
    """In double quotes, with C's escapes."""
    return f'"{text.translate(_ESCAPES)}"'


def number_literal(value: float) -> str:
    """A finite number, to nine digits. It never reads as an int."""
    return repr(float(f"{value:.9g}") + 0.0)


class SourceEditor(ABC):
    """Collects edits to `source`, whose file holds the bytes `data`. A subclass knows one language's syntax."""

    comment: ClassVar[str]
    """What starts a comment."""

    def __init__(self, source: SourceFile, data: bytes, others: Sequence[SourceFile] = ()) -> None:
        """`others` are the other files of the same program."""
        self._others = others
        self.source = source
        self._encoding = _ENCODINGS.get(data[:2], "utf-8")
        self._raw = data.decode(self._encoding)
        self._newline = found[0] if (found := re.search(r"\r\n?|\n", self._raw)) else "\n"
        self._edits: dict[Span, str] = {}
        self._appended: list[str] = []

    @abstractmethod
    def set_constant(self, name: str, literal: str) -> None:
        """Give a top-level number, if this file declares it, another value."""

    @abstractmethod
    def set_trainable(self, name: str, literal: str, is_file: bool) -> None:
        """Let a trainable, if this file declares it, start at a number or at what a file holds."""

    @abstractmethod
    def loads(self) -> Collection[Location]:
        """The places of the `load_*` calls that no edit has replaced."""

    @abstractmethod
    def set_load(self, at: Location, file: str, in_order: bool) -> None:
        """Make one of `loads` read another file. With `in_order` it becomes `load_column`, which does not sort."""

    @abstractmethod
    def keep_texts(self, name: str, texts: Sequence[str] | str) -> None:
        """Add a constant that embeds `texts`, or the lines of the file of that name."""

    @abstractmethod
    def make_trainable(self, constant: str) -> str | None:
        """Let a trainable decide a top-level number, and give its name. None if this file has no such name."""

    @abstractmethod
    def names(self) -> Collection[str]:
        """The top-level constants and trainables."""

    def imports(self) -> Sequence[tuple[str, Span]]:
        """The path of each file that it imports, and where that stands as a literal."""
        return ()

    def listed(self, texts: Sequence[str] | str, reader: str = "load_lines") -> str:
        """An expression for `texts`, or for the lines of the file of that name."""
        if isinstance(texts, str):
            return f"{reader}({string_literal(texts)})"
        return f"[{', '.join(map(string_literal, texts))}]"

    def unused_name(self, name: str) -> str:
        """`name`, made longer until no file of the program holds it."""
        while any(name in file.text for file in (self.source, *self._others)):
            name += "_"
        return name

    def is_replaced(self, span: Span) -> bool:
        """Whether an edit covers `span`."""
        return any(edit.start <= span.start and span.end <= edit.end for edit in self._edits)

    def replace(self, span: Span, text: str) -> None:
        """Write `text` in place of `span`."""
        self._edits[span] = text

    def line(self, number: int) -> Span:
        """Where a line is. They count from 1."""
        start = sum(len(line) + 1 for line in self.source.lines[: number - 1])
        return Span(start, start + len(self.source.lines[number - 1]))

    def append(self, *lines: str) -> None:
        """Add a paragraph at the end, so that every line keeps its number."""
        self._appended += ["", *lines]

    def result(self) -> bytes:
        """The file, with the edits so far."""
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
