"""The syntax tree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sutra.plugin import CompileError, Location

LITERALS = ("number", "string", "char")
CLOSERS = {"(": ")", "[": "]", "[|": "|]", "{": "}", "{|": "|}", "begin": "end"}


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
