"""Files with no header, for `load_lines` and `load_matrix`."""

from __future__ import annotations

import contextlib
import itertools
import json
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from sutra.base.tables.cells import MISSING, Absent, Array, as_cell
from sutra.base.tables.data_file import DataFile
from sutra.base.tables.delimited import SEPARATORS, declared_separator, split_line
from sutra.base.tables.frames import parquet_table
from sutra.base.tables.grids import Record, is_empty
from sutra.base.tables.json_rows import array_items
from sutra.base.tables.numbers import decimal_mark, is_number, parse_number
from sutra.base.tables.sheets import Sheet
from sutra.base.tables.text import TextFile

# A spreadsheet's error value starts with # too, but stands in a row that must not vanish.
_COMMENT = re.compile(r'"?#(?!N/A|NAME\?|[A-Z/0]+!)')


def read_lines(path: str | Path) -> list[str]:
    """The lines that are not blank, without the spaces around them."""
    file = DataFile(path)
    if (rows := _rows(file)) is None:
        return [text for line in TextFile(file).lines() if (text := line.strip())]
    texts = []
    for number, cells in rows:
        if len(cells) > 1:
            raise file.error(f"the row has {len(cells)} cells; 'load_column' reads one column of a table", number)
        texts += [text for cell in cells if (text := cell.strip())]
    return texts


def read_matrix(path: str | Path) -> list[list[float]]:
    """One row of numbers per line. Blank lines and those that start with `#` are skipped."""
    return list(matrix_rows(path))


def matrix_rows(path: str | Path) -> Iterator[list[float]]:
    """`read_matrix`, a row at a time."""
    file = DataFile(path)
    rows = _rows(file)
    return _text_matrix(TextFile(file)) if rows is None else _cell_matrix(file, rows)


def _rows(file: DataFile) -> Iterator[Record] | None:
    """The rows of a sheet, a Parquet file or a JSON array, with any list in them spread out. None for other files."""
    rows: Iterable[tuple[int, Iterable[str]]]
    if file.format == "workbook":
        rows = Sheet(file).records()
    elif file.format == "parquet":
        rows = parquet_table(file)
    elif file.suffix == ".json" and (text := TextFile(file)).opening().startswith("["):
        rows = ((line, [as_cell(json.loads(item))]) for line, item in array_items(text))
    else:
        return None

    def spread(number: int, cell: str) -> list[str]:
        if isinstance(cell, Absent) and (cell is not MISSING or file.format != "workbook"):
            raise file.error(cell.reason, number)
        return list(map(as_cell, json.loads(cell))) if isinstance(cell, Array) else [cell]

    return ((number, [part for cell in cells for part in spread(number, cell)]) for number, cells in rows)


def _cell_matrix(file: DataFile, rows: Iterator[Record]) -> Iterator[list[float]]:
    width = 0
    for number, cells in rows:
        if is_empty(cells) or _COMMENT.match(cells[0]):
            continue
        if len(cells) != (width := width or len(cells)):
            raise file.error(f"the row has {len(cells)} numbers, but the first has {width}", number)
        try:
            yield [parse_number(cell) for cell in cells]
        except ValueError as error:
            hint = "" if any(map(is_number, cells)) else "; start a title or a header with #"
            raise file.error(f"{error}{hint}", number) from None
    if not width:
        raise file.error("the file has no rows of numbers")


def _text_matrix(file: TextFile) -> Iterator[list[float]]:
    declared = declared_separator(file)

    def lines() -> Iterator[tuple[int, str]]:
        for number, line in itertools.islice(enumerate(file.lines(), 1), bool(declared), None):
            if (line := line.strip()).strip(SEPARATORS + '" ') and not _COMMENT.match(line):
                yield number, line

    start, first = next(lines(), (0, ""))
    if not start:
        raise file.error("the file has no rows of numbers")
    separator = declared or next((mark for mark in ";\t|," if mark in first.replace(",\t", ",")), None)
    width = len(_split(first, separator))
    # Looking for a decimal comma is slow, and a comma-separated file can hold one only in quotes.
    plain = separator in (",", None) and not any('"' in line for _, line in lines())
    every_cell = (cell for _, line in lines() for cell in _split(line, separator))
    mark = "" if plain else decimal_mark(every_cell, separator or ",")
    for number, line in lines():
        if len(cells := _split(line, separator)) != width:
            raise file.error(f"the row has {len(cells)} numbers, but the first has {width}", number)
        try:
            yield (mark == "" and "_" not in line and _plain_numbers(cells)) or [parse_number(c, mark) for c in cells]
        except ValueError as error:
            hint = "; start a title or a header with #" if number == start and not any(map(is_number, cells)) else ""
            raise file.error(f"{error}{hint}", number) from None


def read_shape(path: str | Path) -> list[tuple[int, bool]] | None:
    """From a first line such as `# @shape: 77, 484 full`: each size, and whether it is that of a full vector."""
    file = DataFile(path)
    rows = _rows(file)
    first = next(TextFile(file).lines(), "") if rows is None else ",".join(next(rows, (0, [""]))[1])
    if not (found := re.match(r'"?#\s*@shape:(.*)', first)):
        return None
    axes = [re.fullmatch(r"\s*([1-9][0-9]{0,8})\s*(full)?\s*", axis) for axis in found[1].rstrip('",; \t').split(",")]
    if not all(axes):
        raise file.error("expected sizes, as in '# @shape: 77, 484 full'", 1)
    return [(int(axis[1]), bool(axis[2])) for axis in axes if axis]


def _split(line: str, separator: str | None) -> list[str]:
    cells = split_line(line, separator) if separator else line.split()
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def _plain_numbers(cells: list[str]) -> list[float] | None:
    """The quick way, if Python reads every cell as a finite number."""
    with contextlib.suppress(ValueError):
        if math.isfinite(sum(row := list(map(float, cells)))):
            return row
    return None
