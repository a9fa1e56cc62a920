"""What a CSV and a sheet share: a header somewhere near the top, and rows below it."""

from __future__ import annotations

import itertools
import re
from abc import abstractmethod
from collections.abc import Iterator
from typing import TypeAlias

from sutra.base.diagnostics import DataError, Location, quantity
from sutra.base.tables.cells import MISSING, Absent
from sutra.base.tables.numbers import is_number
from sutra.base.tables.table import Row, Table

Record: TypeAlias = tuple[int, list[str]]
"""The line on which a record starts, and its cells."""

SAMPLE_ROWS = 200
TITLE_ROWS = 10
_NOTE = re.compile(r"#.*: ")


class GridTable(Table):
    def __init__(self, name: str, header: Record, too_wide: str) -> None:
        """`too_wide` is the remedy for a row with more cells than the header."""
        line, self._header = header
        self._too_wide = too_wide
        # A column with no name is a margin, or the index that pandas and R write.
        self._named = [n for n, name in enumerate(self._header) if name.strip()]
        super().__init__(name, [self._header[n] for n in self._named], line)

    @abstractmethod
    def _body(self) -> Iterator[Record]:
        """Every record below the header."""

    def __iter__(self) -> Iterator[Row]:
        width = self._named[-1] + 1
        for line, cells in self._body():
            # In a one-column file, "" is how an empty text is written.
            if is_empty(cells) and not (width == 1 and cells == [""]):
                continue
            if len(cells) < width or (len(cells) > width and not is_empty(cells[width:])):
                count, remedy = quantity(len(cells), "cell"), self._too_wide if len(cells) > width else ""
                raise self._error(f"the row has {count}, but the header has {width}{remedy}", line)
            if width > 1 and cells == self._header:
                raise self._error("the header is repeated here; remove this row", line)
            yield Row(line, tuple([cells[n] for n in self._named]))


def is_empty(cells: list[str]) -> bool:
    """A sheet's error value reads as empty, but its row must not vanish."""
    return not "".join(cells).strip() and not any(isinstance(cell, Absent) and cell is not MISSING for cell in cells)


def _width(cells: list[str]) -> int:
    """The number of cells up to the last that holds anything."""
    return next((len(cells) - n for n, cell in enumerate(reversed(cells)) if cell.strip()), 0)


def _filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def fit(header: Record, body: list[Record]) -> float:
    """The share of rows that are as wide as the header."""
    width = _width(header[1])
    return sum(_width(cells) <= width <= len(cells) for _, cells in body) / len(body) if body else 1


def title_rows(sample: list[Record]) -> int:
    """How many records stand above the header."""
    for index in range(1, min(len(sample), TITLE_ROWS + 1)):
        header, body = sample[index], sample[index + 1 :]
        above = [cells for _, cells in sample[:index]]
        if _filled(header[1]) < 2 or not _are_names(header[1]) or fit(header, body) <= 0.5:
            continue
        apart = header[0] > sample[index - 1][0] + 1
        if not all(_is_title(cells, header[1], apart and bool(body)) for cells in above):
            continue
        # Bare lines above may be a one-column file, in which a few rows happen to hold the separator.
        if len(above[0]) > 1 or (len(body) >= index and (apart or not _is_prose(header[1]))):
            return index
    return 0


def _is_title(cells: list[str], header: list[str], apart: bool) -> bool:
    """Whether `cells` can be no header itself. `apart` says that an empty row stands above `header`."""
    if _NOTE.match(cells[0]) or (_filled(cells) == 1 and (cells[0].strip() or not header[0].strip())):
        return True
    text_with_commas = _is_prose(cells) and not _is_prose(header)
    return apart and (text_with_commas or _width(cells) < _width(header))


def _is_prose(cells: list[str]) -> bool:
    return all(cell.startswith(" ") for cell in cells[1:] if cell)


def _is_sentence(cell: str) -> bool:
    return len(cell.split()) > 4 or (len(cell.split()) > 2 and cell.rstrip().endswith((".", "?", "!")))


def _are_names(cells: list[str]) -> bool:
    return not any(is_number(cell) or _is_sentence(cell) for cell in cells)


def check_is_header(file: str, header: Record, body: list[Record]) -> None:
    """Refuse a first row that is plainly data, since taking it for the header would drop it."""
    line, names = header
    recurs = any(name.strip() and cells[n : n + 1] == [name] for _, cells in body for n, name in enumerate(names))
    if all(is_number(name) for name in names if name.strip()) or (recurs and not _are_names(names)):
        raise DataError(
            "the first row looks like data; add a row above it that names the columns", Location(file, line)
        )


def only_name(file: str, records: Iterator[Record]) -> Record:
    """The header of a table of one column."""
    filled = (record for record in records if not is_empty(record[1]))
    top = list(itertools.islice(itertools.dropwhile(lambda record: _NOTE.match(record[1][0]), filled), 3))
    if not top:
        raise DataError("the file is empty", Location(file))
    header = top[0]
    if len(top) == 3 and " " in header[1][0].strip() and top[1][0] - header[0] > top[2][0] - top[1][0]:
        message = "this line could be a title or the column's name; remove the title, or the empty row below it"
        raise DataError(message, Location(file, header[0]))
    check_is_header(file, header, [])
    return header
