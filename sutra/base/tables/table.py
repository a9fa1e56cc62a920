"""Tables: named columns, and rows of text that are read as they are needed."""

from __future__ import annotations

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sutra.base.diagnostics import DataError, Location, did_you_mean, printable
from sutra.base.tables.cells import Absent, Array, items_of
from sutra.base.tables.numbers import parse_decimal, parse_number


class Row(NamedTuple):
    line: int
    """The line of the file on which the row starts; where there are no lines, the row's number. Both count from 1."""
    cells: Sequence[str]
    """One text for each of the table's columns."""


def as_class(text: str) -> str:
    """A class name as tables spell it: with single plain spaces between words, and accents composed."""
    return unicodedata.normalize("NFC", " ".join(text.split()))


def folded(name: str) -> str:
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold())


class Table(ABC):
    """Each iteration reads the source afresh, in constant memory."""

    def __init__(self, name: str, columns: Iterable[str], header_line: int = 0) -> None:
        self.name = name
        self.columns = tuple(column.strip() for column in columns)
        self._header_line = header_line

    @abstractmethod
    def __iter__(self) -> Iterator[Row]: ...

    def _decimal_mark(self, column: int) -> str | None:
        return ""

    def _row_name(self, row: Row) -> str:
        """What a message calls the row, where its place is no line of a text."""
        return ""

    def find(self, name: str) -> int | None:
        """The index of the column `name`, ignoring case, spaces and underscores, or None."""
        matches = [n for n, column in enumerate(self.columns) if column == name]
        matches = matches or [n for n, column in enumerate(self.columns) if folded(column) == folded(name)]
        if len(matches) > 1:
            raise self._error(f"{len(matches)} columns are called {name!r}; rename one", self._header_line)
        return matches[0] if matches else None

    def column(self, name: str) -> int:
        """`find`, for a column that must be there."""
        index = self.find(name)
        if index is None:
            hint = did_you_mean(name, self.columns) or f"; the columns are {repr(list(self.columns))[1:-1][:300]}"
            raise self._error(f"there is no column {name!r}{printable(hint)}", self._header_line)
        return index

    def location(self, row: Row) -> Location:
        return Location(self.name, row.line)

    def text(self, row: Row, column: int) -> str:
        """A cell that is not missing."""
        if isinstance(cell := row.cells[column], Absent):
            raise self.cell_error(row, column, cell.reason)
        return cell

    def label(self, row: Row, column: int) -> str:
        """A cell as a class name, which is not empty."""
        if label := as_class(self.text(row, column)):
            return label
        raise self.cell_error(row, column, "the label is empty")

    def labels(self, column: int) -> list[str]:
        """The column's distinct labels, sorted by code point."""
        return sorted({self.label(row, column) for row in self})

    def holds_tags(self, row: Row, column: int) -> bool:
        """Whether a cell is plainly a list. Text such as `[1, 2]` may be a label too."""
        cell = row.cells[column]
        if isinstance(cell, Array):
            return True
        return (items := items_of(cell)) is not None and all(isinstance(item, str) for item in items)

    def tags(self, row: Row, column: int, separator: str | None = None) -> list[str]:
        """A cell's distinct tags, sorted: the items of its list, or its parts between separators."""
        cell = self.text(row, column)
        if (items := items_of(cell)) is not None:
            if not all(type(item) in (str, int) and str(item).strip() for item in items):
                raise self.cell_error(row, column, f"each tag must be a name or a whole number, in {cell[:40]!r}")
            if len(items) > len(set(items)) and set(items) <= {0, 1}:
                raise self.cell_error(row, column, f"{cell[:40]} has a flag for each tag; list the row's tags instead")
        elif re.match(r"""\s*[\[({]\s*['"]""", cell) or (cell.lstrip().startswith("[") and not separator):
            raise self.cell_error(row, column, f'expected a list such as ["a", "b"], but found {cell[:40]!r}')
        elif separator is None and (mark := re.search("[|;,]", cell)):
            raise self.cell_error(row, column, f"{cell[:40]!r} may be several tags; give --separator {mark[0]!r}")
        else:
            items = cell.split(separator) if separator else [cell]
        return sorted({tag for item in items if (tag := as_class(str(item)))})

    def number(self, row: Row, column: int) -> float:
        """A cell as a finite number. A form with two meanings is refused unless its column shows which is meant."""
        try:
            return parse_number(self.text(row, column), self._decimal_mark(column))
        except ValueError as error:
            raise self.cell_error(row, column, str(error)) from None

    def integer(self, row: Row, column: int) -> int:
        """A cell as an exact whole number."""
        try:
            value = parse_decimal(self.text(row, column), self._decimal_mark(column))
        except ValueError as error:
            raise self.cell_error(row, column, str(error)) from None
        if value != value.to_integral_value():
            raise self.cell_error(row, column, f"{row.cells[column][:40]!r} is not a whole number")
        return int(value)

    def cell_error(self, row: Row, column: int, message: str) -> DataError:
        place = f"{name}, " if (name := self._row_name(row)) else ""
        return self._error(f"{place}column {self.columns[column]!r}: {message}", row.line)

    def _error(self, message: str, line: int) -> DataError:
        return DataError(message, Location(self.name, line))
