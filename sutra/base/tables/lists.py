"""Files with no header, for `load_lines` and `load_matrix`."""

from __future__ import annotations

import contextlib
import math
import re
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
    file = TextFile(path)
    separator = declared_separator(file)
    lines = [(number, line.strip()) for number, line in enumerate(file.lines(), 1)][1 if separator else 0 :]
    lines = [(number, line) for number, line in lines if line.strip(SEPARATORS + '" ') and not _COMMENT.match(line)]
    if not lines:
        raise file.error("the file has no rows of numbers")
    first = lines[0][1]
    separator = separator or next((mark for mark in ";\t|," if mark in first.replace(",\t", ",")), None)
    rows = [(number, _split(line, separator)) for number, line in lines]
    # Looking for a decimal comma is slow, and a comma-separated file can hold one only in quotes.
    plain = separator in (",", None) and not any('"' in line for _, line in lines)
    mark = "" if plain else decimal_mark((cell for _, cells in rows for cell in cells), separator or ",")
    matrix = []
    for number, cells in rows:
        if len(cells) != len(rows[0][1]):
            raise file.error(f"the row has {len(cells)} numbers, but the first has {len(rows[0][1])}", number)
        try:
            matrix.append([_number(cell, mark) for cell in cells])
        except ValueError as error:
            hint = (
                "; start a title or a header with #" if number == rows[0][0] and not any(map(is_number, cells)) else ""
            )
            raise file.error(f"{error}{hint}", number) from None
    return matrix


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


def _number(cell: str, mark: str | None) -> float:
    if mark == "" and "_" not in cell:
        with contextlib.suppress(ValueError):
            if math.isfinite(value := float(cell)):
                return value
    return parse_number(cell, mark)
