"""Files with no header, for `load_lines` and `load_matrix`."""

from __future__ import annotations

import contextlib
import itertools
import math
import re
from collections.abc import Iterator
from pathlib import Path

from sutra.base.tables.delimited import SEPARATORS, declared_separator, split_line
from sutra.base.tables.numbers import decimal_mark, is_number, parse_number
from sutra.base.tables.text import TextFile

# A spreadsheet's error value starts with # too, but stands in a row that must not vanish.
_COMMENT = re.compile(r'"?#(?!N/A|NAME\?|[A-Z/0]+!)')


def read_lines(path: str | Path) -> list[str]:
    """The lines that are not blank, without the spaces around them."""
    return [text for line in TextFile(path).lines() if (text := line.strip())]


def read_matrix(path: str | Path) -> list[list[float]]:
    """One row of numbers per line. Blank lines and those that start with `#` are skipped."""
    return list(matrix_rows(path))


def matrix_rows(path: str | Path) -> Iterator[list[float]]:
    """`read_matrix`, a row at a time."""
    file = TextFile(path)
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
    file = TextFile(path)
    if not (found := re.match(r'"?#\s*@shape:(.*)', next(file.lines(), ""))):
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
