"""Tables of JSON objects: one on each line, or all in one array."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from sutra.base import limits
from sutra.base.tables.cells import MISSING, Array
from sutra.base.tables.table import Row, Table, folded
from sutra.base.tables.text import TextFile

_PIECE = 2**16
_SPACE = re.compile(r"[\s\ufeff]*")


class _NumberedRow(Row):
    """An item of an array, whose line may be that of all others."""

    number: int


class JsonTable(Table):
    """The first object's keys are the columns."""

    def __init__(self, file: TextFile) -> None:
        self._file, self._is_array = file, file.opening().startswith("[")
        line, first = next(self._objects(), (0, {}))
        if not first:
            raise file.error("the first object has no keys" if line else "the file is empty")
        if all(re.match(r'\{"\d+": ', cell) for cell in first.values()):
            raise file.error("expected an object for each row; with pandas, write to_json(orient='records')", line)
        self._keys = list(first)
        super().__init__(file.name, first, line)

    def __iter__(self) -> Iterator[Row]:
        for number, (line, cells) in enumerate(self._objects(), 1):
            ordered = tuple([cells[key] if key in cells else self._other(cells, key, line) for key in self._keys])
            row = _NumberedRow(line, ordered)
            row.number = number
            yield row

    def _row_name(self, row: Row) -> str:
        return f"row {row.number}" if self._is_array and isinstance(row, _NumberedRow) else ""

    def _other(self, cells: dict[str, str], key: str, line: int) -> str:
        """The value under another spelling of `key`."""
        found = [cell for name, cell in cells.items() if folded(name) == folded(key) and name not in self._keys]
        if len(found) == 1:
            return found[0]
        if self._is_array:
            return MISSING
        raise self._error(f"the object has no key {key!r}, which the first one has", line)

    def _objects(self) -> Iterator[tuple[int, dict[str, str]]]:
        if self._is_array:
            texts, null, expected = array_items(self._file), MISSING, "an array of JSON objects"
        else:
            lines = ((number, line.strip()) for number, line in enumerate(self._file.lines(), 1) if line.strip())
            texts, null, expected = lines, "", "one JSON object on each line"  # type: ignore[assignment]
        for line, text in texts:
            try:
                yield line, _cells(text, null)
            except (ValueError, RecursionError) as error:
                raise self._file.error(f"expected {expected} ({_cause(error)})", line) from None


def array_items(file: TextFile) -> Iterator[tuple[int, str]]:
    """The line and the text of each item of the array that is the file. Only a few are in memory at once."""
    reader = _Reader(file)
    reader.take("[")
    if reader.peek() != "]":
        yield reader.value()
        while reader.peek() == ",":
            reader.take(",")
            yield reader.value()
    reader.take("]")
    if reader.peek():
        raise file.error("expected one JSON array, but more follows it", reader.line)


class _Reader:
    """A window on a file of JSON."""

    def __init__(self, file: TextFile) -> None:
        self._file, self._pieces = file, file.pieces(_PIECE)
        self._text, self._at, self.line = "", 0, 1

    def peek(self) -> str:
        """The next character that is not white space, or nothing at the end."""
        while True:
            space = _SPACE.match(self._text, self._at)
            self._advance(space.end() if space else self._at)
            if self._at < len(self._text) or not self._extend():
                return self._text[self._at : self._at + 1]

    def take(self, mark: str) -> None:
        if (found := self.peek()) != mark:
            what = repr(found) if found else "the end of the file"
            raise self._file.error(f"the JSON array is damaged: expected ',' or ']', but found {what}", self.line)
        self._at += 1

    def value(self) -> tuple[int, str]:
        self.peek()
        while True:
            try:
                end = _SKIPPING.raw_decode(self._text, self._at)[1]
            except (ValueError, RecursionError) as error:
                if len(self._text) - self._at > limits.CELL_LENGTH:
                    limit = f"this item is damaged, or over the limit of {limits.CELL_LENGTH:,} characters"
                    raise self._file.error(limit, self.line) from None
                if not self._extend():
                    raise self._file.error(f"the JSON array is damaged ({_cause(error)})", self.line) from None
            else:
                # A number may go on in the next piece, even after its point or its exponent's sign.
                if end + 2 < len(self._text) or not self._extend():
                    found = self.line, self._text[self._at : end]
                    self._advance(end)
                    return found

    def _advance(self, end: int) -> None:
        self.line += self._text.count("\n", self._at, end)
        self._at = end

    def _extend(self) -> bool:
        """Double what is still to read, so that a long item is parsed only a few times."""
        parts = [self._text[self._at :]]
        wanted = max(len(parts[0]), _PIECE)
        while wanted > 0 and (piece := next(self._pieces, "")):
            parts.append(piece)
            wanted -= len(piece)
        if len(parts) > 1:
            self._text, self._at = "".join(parts), 0
        return len(parts) > 1


def _cause(error: Exception) -> object:
    return getattr(error, "msg", None) or ("too deep" if isinstance(error, RecursionError) else error)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        raise ValueError("a key is repeated")
    return result


def _constant(word: str) -> str:
    return MISSING if word == "NaN" else word


_SKIPPING = json.JSONDecoder(parse_int=str, parse_float=str)
_AS_WRITTEN = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=_constant, object_pairs_hook=_unique)


def _cells(text: str, null: str) -> dict[str, str]:
    """An object's values as text: numbers as written, and the rest as JSON."""
    values = _AS_WRITTEN.decode(text)
    if not isinstance(values, dict):
        raise ValueError("this is an array" if isinstance(values, list) else "this is not an object")
    others = [key for key, value in values.items() if not isinstance(value, str)]
    parsed = json.loads(text) if others else {}
    for key in others:
        cell = null if parsed[key] is None else json.dumps(parsed[key], ensure_ascii=False)
        values[key] = Array(cell) if isinstance(parsed[key], list) else cell
    return values
