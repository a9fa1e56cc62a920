"""Located messages, and the exceptions that carry them to the user."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

_EXCERPT_WIDTH = 160


@dataclass(frozen=True)
class Location:
    """A place in a file. Lines and columns count from 1, in code points; 0 means the whole file."""

    file: str
    line: int = 0
    column: int = 0
    text: str | None = field(default=None, compare=False, repr=False)
    """The source line, where it is known."""

    def __str__(self) -> str:
        return ":".join([self.file, *(str(n) for n in (self.line, self.column) if n)])

    def excerpt(self) -> str:
        """The source line with a caret under the column, or nothing if the line is not known."""
        if self.text is None or not self.column:
            return ""
        start = max(0, self.column - _EXCERPT_WIDTH // 2) if len(self.text) > _EXCERPT_WIDTH else 0
        shown = printable(self.text[start : start + _EXCERPT_WIDTH].replace("\t", " "))
        return f"\n{shown}\n{' ' * (self.column - 1 - start)}^"


def printable(text: str) -> str:
    """`text` with each control character replaced, so that it cannot steer a terminal or end a comment."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "\ufffd" for c in text)


@dataclass(frozen=True)
class Diagnostic:
    """One message for the user."""

    severity: Literal["error", "warning"]
    message: str
    location: Location | None = None

    def __str__(self) -> str:
        if self.location is None:
            return f"{self.severity}: {self.message}"
        return f"{self.location}: {self.severity}: {self.message}{self.location.excerpt()}"


class SutraError(Exception):
    """A fault in the user's program, data or run. Commands print it and exit with status 1."""

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message, location)
        self.message = message
        self.location = location
        self.diagnostics: tuple[Diagnostic, ...] = (Diagnostic("error", message, location),)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class CompileError(SutraError):
    """The program cannot be compiled. `diagnostics` has every error; `location` is the first one's."""

    @classmethod
    def of(cls, errors: Sequence[Diagnostic]) -> CompileError:
        """One error that carries all of `errors`, of which there is at least one."""
        error = cls(errors[0].message, errors[0].location)
        error.diagnostics = tuple(errors)
        return error

    def located(self, fallback: Location | None) -> CompileError:
        """A copy of this error, placed at `fallback` if it has no location of its own."""
        return type(self)(self.message, self.location or fallback)


class UnsupportedError(CompileError):
    """The program is valid in its language, but uses something that Sutra does not lower."""


class NoSuchFunction(CompileError):
    """The entry that was asked for is not in the program."""


class RunError(SutraError):
    """The program failed while running. `row` is the failing row of a batch, from 0."""

    def __init__(self, message: str, location: Location | None = None, row: int | None = None) -> None:
        super().__init__(message, location)
        self.row = row
        self.reason = message
        """The message, without the row that it may name."""


class DataError(SutraError):
    """A table, a stored build or a model cannot be read or written."""


def unsupported(what: str, location: Location | None, remedy: str = "") -> UnsupportedError:
    """The error `<what> is not supported[: <remedy>]`."""
    return UnsupportedError(f"{what} is not supported{': ' + remedy if remedy else ''}", location)


def quantity(count: int, noun: str) -> str:
    """`1 argument`, `2 arguments`."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """`; did you mean 'x'?` for the closest known name, or nothing if none is close."""
    by_folded = {candidate.lower(): candidate for candidate in known if candidate != name}
    close = difflib.get_close_matches(name.lower(), by_folded, n=1, cutoff=0.7)
    return f"; did you mean '{by_folded[close[0]]}'?" if close else ""


class Diagnostics:
    """Collects the messages of one compilation, each once, so that a run can report several errors."""

    def __init__(self) -> None:
        self._seen: dict[Diagnostic, None] = {}

    def warn(self, message: str, location: Location | None) -> None:
        """Record a warning."""
        self._seen[Diagnostic("warning", message, location)] = None

    def error(self, message: str, location: Location | None) -> None:
        """Record an error and go on. The compilation fails once the frontend is done."""
        self._seen[Diagnostic("error", message, location)] = None

    def add(self, error: SutraError) -> None:
        """Record a raised error, so that compilation can go on."""
        self._seen.update(dict.fromkeys(error.diagnostics))

    @property
    def all(self) -> list[Diagnostic]:
        """Every message, in source order."""
        return sorted(self._seen, key=lambda d: (d.location.line, d.location.column) if d.location else (0, 0))

    @property
    def warnings(self) -> list[Diagnostic]:
        """The warnings so far, in source order."""
        return [d for d in self.all if d.severity == "warning"]

    @property
    def errors(self) -> list[Diagnostic]:
        """The errors so far, in source order."""
        return [d for d in self.all if d.severity == "error"]

    def raise_errors(self) -> None:
        """Raise one `CompileError` with every error so far, if there is any."""
        if errors := self.errors:
            raise CompileError.of(errors)
