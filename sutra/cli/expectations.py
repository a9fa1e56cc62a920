"""`--verify-diagnostics`: holds the messages of a run to the `expected-error` comments in its input, as in MLIR."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sutra.base.diagnostics import CompileError, Diagnostic, Location
from sutra.base.source import SourceFile

_MARK = re.compile(r"expected-(?:error|warning|note|remark)\b(?=.*\{\{)")
_COMMENT = re.compile(
    r"expected-(?P<severity>\w+)(?P<regex>-re)? *(?:@(?P<where>[+-]\d+|above|below|unknown))? *\{\{(?P<text>.*)\}\}"
)


@dataclass(frozen=True)
class _Expectation:
    severity: str
    text: str
    pattern: re.Pattern[str]
    line: int | None
    """None for a message that names no line of this file."""
    written_at: Location

    def is_met_by(self, found: Diagnostic) -> bool:
        place = found.location
        line = place.line if place and place.line and place.file == self.written_at.file else None
        return (found.severity, line) == (self.severity, self.line) and bool(self.pattern.search(found.message))


def mismatches(source: SourceFile, start: int, end: int, found: Sequence[Diagnostic]) -> list[Diagnostic]:
    """An error for each message that `source.text[start:end]` does not expect, and for each that it expects in vain."""
    unmet = list(_expectations(source, start, end))
    errors = []
    for message in found:
        if met := next((expected for expected in unmet if expected.is_met_by(message)), None):
            unmet.remove(met)
        else:
            errors.append(Diagnostic("error", f"unexpected {message.severity}: {message.message}", message.location))
    for expected in unmet:
        complaint = f'expected {expected.severity} "{expected.text}" was not produced'
        errors.append(Diagnostic("error", complaint, expected.written_at))
    return errors


def _expectations(source: SourceFile, start: int, end: int) -> Iterator[_Expectation]:
    for mark in _MARK.finditer(source.text, start, end):
        place = source.location(mark.start())
        if (comment := _COMMENT.match(source.text, mark.start(), end)) is None:
            raise CompileError("cannot read this comment; write it as 'expected-error @+1 {{message}}'", place)
        text = comment["text"]
        pattern = _with_regexes(text, place) if comment["regex"] else re.compile(re.escape(text))
        yield _Expectation(comment["severity"], text, pattern, _line(source, place.line, comment["where"]), place)


def _line(source: SourceFile, line: int, where: str | None) -> int | None:
    if where == "unknown":
        return None
    if where not in ("above", "below"):
        return line + int(where or 0)
    step = 1 if where == "below" else -1
    line += step
    while 0 < line <= len(source.lines) and _MARK.search(source.lines[line - 1]):
        line += step
    return line


def _with_regexes(text: str, place: Location) -> re.Pattern[str]:
    """Plain text, but for what stands between `{{` and `}}`."""
    parts = re.split(r"\{\{(.*?\}*)\}\}", text)
    try:
        return re.compile("".join(f"(?:{part})" if index % 2 else re.escape(part) for index, part in enumerate(parts)))
    except re.error as error:
        raise CompileError(f"cannot read the regular expression: {error.msg}", place) from None
