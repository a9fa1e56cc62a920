"""Tables: named columns, and rows of text that are read as they are needed."""

from __future__ import annotations

import itertools
import json
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from sutra.base.diagnostics import DataError, Location, did_you_mean, printable, quantity
from sutra.base.tables import delimited
from sutra.base.tables.numbers import decimal_mark, parse_decimal, parse_number
from sutra.base.tables.text import TextFile


class Row(NamedTuple):
    line: int
    """The line of the file on which the row starts, from 1."""
    cells: tuple[str, ...]
    """One text for each of the table's columns."""


class _Array(str):
    """The text of a JSON array."""


def read_table(path: str | Path) -> Table:
    """Open a CSV, TSV or JSON Lines file. Faults in a row are raised when the row is reached."""
    file = TextFile(path)
    first = next((line for line in file.lines() if line.strip()), "")
    if Path(path).suffix.lower() in (".jsonl", ".ndjson", ".json") or re.match(r'\s*\[?\s*\{\s*"', first):
        return _JsonTable(file)
    return _DelimitedTable(file)


def as_class(text: str) -> str:
    """A class name as tables spell it: with single plain spaces between words, and accents composed."""
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _folded(name: str) -> str:
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold())


class Table(ABC):
    """Each iteration reads the file afresh, in constant memory."""

    columns: tuple[str, ...]

    def __init__(self, file: TextFile) -> None:
        self.name = file.name
        self._file = file
        self._header_line = 0

    @abstractmethod
    def __iter__(self) -> Iterator[Row]: ...

    @abstractmethod
    def _decimal_mark(self, column: int) -> str | None: ...

    def find(self, name: str) -> int | None:
        """The index of the column `name`, ignoring case, spaces and underscores, or None."""
        matches = [n for n, column in enumerate(self.columns) if column == name]
        matches = matches or [n for n, column in enumerate(self.columns) if _folded(column) == _folded(name)]
        if len(matches) > 1:
            raise self._file.error(f"{len(matches)} columns are called {name!r}; rename one", self._header_line)
        return matches[0] if matches else None

    def column(self, name: str) -> int:
        """`find`, for a column that must be there."""
        index = self.find(name)
        if index is None:
            hint = did_you_mean(name, self.columns) or f"; the columns are {repr(list(self.columns))[1:-1][:300]}"
            raise self._file.error(f"there is no column {name!r}{printable(hint)}", self._header_line)
        return index

    def location(self, row: Row) -> Location:
        return Location(self.name, row.line)

    def label(self, row: Row, column: int) -> str:
        """A cell as a class name, which is not empty."""
        if label := as_class(row.cells[column]):
            return label
        raise self._cell_error(row, column, "the label is empty")

    def holds_tags(self, row: Row, column: int) -> bool:
        """Whether a cell is an array in JSON Lines, or a list of quoted texts, as pandas writes one into a CSV."""
        cell = row.cells[column]
        return isinstance(cell, _Array) or re.fullmatch(r"""\s*\[\s*(['"].*['"]\s*)?\]\s*""", cell) is not None

    def labels(self, column: int) -> list[str]:
        """The column's distinct labels, sorted by code point."""
        return sorted({self.label(row, column) for row in self})

    def number(self, row: Row, column: int) -> float:
        """A cell as a finite number. A form with two meanings is refused unless its column shows which is meant."""
        try:
            return parse_number(row.cells[column], self._decimal_mark(column))
        except ValueError as error:
            raise self._cell_error(row, column, str(error)) from None

    def integer(self, row: Row, column: int) -> int:
        """A cell as an exact whole number."""
        try:
            value = parse_decimal(row.cells[column], self._decimal_mark(column))
        except ValueError as error:
            raise self._cell_error(row, column, str(error)) from None
        if value != value.to_integral_value():
            raise self._cell_error(row, column, f"{row.cells[column][:40]!r} is not a whole number")
        return int(value)

    def _cell_error(self, row: Row, column: int, message: str) -> DataError:
        return DataError(f"column {self.columns[column]!r}: {message}", self.location(row))


class _DelimitedTable(Table):
    def __init__(self, file: TextFile) -> None:
        super().__init__(file)
        self._dialect, (self._header_line, self._header) = delimited.find_header(file)
        # A column with no name is a margin, or the index that pandas and R write.
        self._named = [n for n, name in enumerate(self._header) if name.strip()]
        self.columns = tuple(self._header[n].strip() for n in self._named)

    def __iter__(self) -> Iterator[Row]:
        width = self._named[-1] + 1
        records = delimited.records(self._file, self._dialect, self._header_line - 1)
        for line, cells in itertools.islice(records, 1, None):
            # In a one-column file, "" is how an empty text is written.
            if delimited.is_empty(cells) and not (width == 1 and cells == [""]):
                continue
            if len(cells) < width or (len(cells) > width and not delimited.is_empty(cells[width:])):
                remedy = f"; quote any cell that holds {self._dialect.separator!r}" if len(cells) > width else ""
                count = quantity(len(cells), "cell")
                raise self._file.error(f"the row has {count}, but the header has {width}{remedy}", line)
            if width > 1 and cells == self._header:
                raise self._file.error("the header is repeated here; remove this row", line)
            yield Row(line, tuple([cells[n] for n in self._named]))

    def _decimal_mark(self, column: int) -> str | None:
        return self._decimal_marks[column]

    @cached_property
    def _decimal_marks(self) -> list[str | None]:
        sample = list(itertools.islice(self, delimited.SAMPLE_ROWS))
        separator = self._dialect.separator
        return [decimal_mark((row.cells[n] for row in sample), separator) for n in range(len(self.columns))]


class _JsonTable(Table):
    """One object per line. The first one's keys are the columns."""

    def __init__(self, file: TextFile) -> None:
        super().__init__(file)
        self._header_line, first = next(self._objects(), (0, {}))
        if not first:
            raise file.error("the first object has no keys" if self._header_line else "the file is empty")
        self._keys = list(first)
        self.columns = tuple(key.strip() for key in first)

    def __iter__(self) -> Iterator[Row]:
        for line, cells in self._objects():
            yield Row(
                line, tuple([cells[key] if key in cells else self._other(cells, key, line) for key in self._keys])
            )

    def _other(self, cells: dict[str, str], key: str, line: int) -> str:
        """The value under another spelling of `key`."""
        found = [cell for name, cell in cells.items() if _folded(name) == _folded(key) and name not in self._keys]
        if len(found) != 1:
            raise self._file.error(f"the object has no key {key!r}, which the first one has", line)
        return found[0]

    def _decimal_mark(self, column: int) -> str | None:
        return ""

    def _objects(self) -> Iterator[tuple[int, dict[str, str]]]:
        for number, line in enumerate(self._file.lines(), 1):
            if line.strip():
                try:
                    yield number, _cells(line.strip())
                except (ValueError, RecursionError) as error:
                    cause = getattr(error, "msg", None) or ("too deep" if isinstance(error, RecursionError) else error)
                    raise self._file.error(f"expected one JSON object on each line ({cause})", number) from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        raise ValueError("a key is repeated")
    return result


_AS_WRITTEN = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_unique)


def _cells(line: str) -> dict[str, str]:
    """An object's values as text: numbers as written, null as nothing, and the rest as JSON."""
    if line.startswith("["):
        raise ValueError("this is an array")
    values = _AS_WRITTEN.decode(line)
    if not isinstance(values, dict):
        raise ValueError("this is not an object")
    others = [key for key, value in values.items() if not isinstance(value, str)]
    parsed = json.loads(line) if others else {}
    for key in others:
        text = "" if parsed[key] is None else json.dumps(parsed[key], ensure_ascii=False)
        values[key] = _Array(text) if isinstance(parsed[key], list) else text
    return values
