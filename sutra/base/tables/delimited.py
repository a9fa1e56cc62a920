"""CSV and its kin: finding the separator and the header, and reading records."""

from __future__ import annotations

import importlib.util
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from sutra.base import limits
from sutra.base.diagnostics import DataError
from sutra.base.tables.numbers import is_number
from sutra.base.tables.text import TextFile

Record: TypeAlias = tuple[int, list[str]]
"""The line on which a record starts, and its cells."""

SEPARATORS = "\t;,|"
SAMPLE_ROWS = 200
_SAMPLE_LENGTH = 2**20
_TITLE_ROWS = 10
_WHOLE_LINE = "\0"
"""The separator of a one-column file: no text holds it."""
_NOTE = re.compile(r"#.*: ")
_DOUBLED_QUOTE = re.compile(r'(^|\t)"[^\t]*""[^\t]*"(\t|$)')
_DECLARATION = re.compile(r'"?sep=([^"\n])"?[,;\t ]*\n?', re.IGNORECASE)


def _own_csv() -> Any:
    """Another instance of the module behind `csv`. Each has its own limit on a cell, so the host's stays as it is."""
    spec = importlib.util.find_spec("_csv")
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.field_size_limit(limits.CELL_LENGTH)
    return module


csv = _own_csv()


class _StrayQuoteError(DataError):
    """A cell goes on after its closing quote."""


@dataclass(frozen=True)
class Dialect:
    separator: str
    padded: bool = False
    """Whether spaces follow each separator."""
    quoted: bool = True


def declared_separator(file: TextFile) -> str | None:
    """The separator that Excel's first line `sep=;` names."""
    match = _DECLARATION.fullmatch(next(file.lines(), ""))
    return match[1] if match else None


def records(file: TextFile, dialect: Dialect, after: int = 0) -> Iterator[Record]:
    """Every record below line `after`, the empty ones too."""
    reader = csv.reader(
        itertools.islice(file.lines(), after, None),
        delimiter=dialect.separator,
        skipinitialspace=dialect.padded,
        quoting=csv.QUOTE_MINIMAL if dialect.quoted else csv.QUOTE_NONE,
        strict=True,
    )
    line = after + 1
    try:
        for cells in reader:
            yield line, cells
            line = after + reader.line_num + 1
    except csv.Error as error:
        if "expected after" in str(error):  # `csv` has one class for all its errors
            message = 'a cell goes on after its closing quote; quote the whole cell, and write "" for a quote inside it'
            raise _StrayQuoteError(message, file.error("", line).location) from None
        raise file.error("a quote that opens in this row is never closed", line) from None


def split_line(line: str, separator: str) -> list[str]:
    cells: list[str] = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return cells


def is_empty(cells: list[str]) -> bool:
    return not "".join(cells).strip()


def find_header(file: TextFile) -> tuple[Dialect, Record]:
    """The file's dialect and header: the reading under which most rows are as wide as the header."""
    declared = declared_separator(file)
    after = 1 if declared else 0
    readings = [reading for mark in declared or SEPARATORS if (reading := _try(file, Dialect(mark), after))]
    if not readings:
        return _one_column(file, after, declared)
    readings.sort(key=lambda reading: reading.score, reverse=True)
    best = readings[0]
    if len(readings) > 1 and readings[1].score == best.score and best.dialect.separator != "\t":
        first, second = (reading.dialect.separator for reading in readings[:2])
        message = f"both {first!r} and {second!r} could be the separator; add a first line such as sep={first}"
        raise file.error(message, best.header[0])
    _check_is_header(file, best.header, best.body)
    line, names = best.header
    dialect = replace(best.dialect, padded=all(name.startswith(" ") for name in names[1:] if name))
    if dialect.separator == "\t" and _has_stray_quotes(file, dialect, line - 1):
        dialect = replace(dialect, quoted=False)
    return dialect, next(records(file, dialect, line - 1))


@dataclass(frozen=True)
class _Reading:
    dialect: Dialect
    header: Record
    body: list[Record]
    score: float


def _sample(file: TextFile, dialect: Dialect, after: int) -> list[Record]:
    """The first records that are not empty, up to any fault: that is reported when its row is read."""
    sample: list[Record] = []
    length = 0
    try:
        for record in records(file, dialect, after):
            if not is_empty(record[1]):
                sample.append(record)
                length += sum(map(len, record[1]))
            if len(sample) >= SAMPLE_ROWS or (length > _SAMPLE_LENGTH and len(sample) > _TITLE_ROWS):
                break
    except DataError:
        pass
    return sample


def _try(file: TextFile, dialect: Dialect, after: int) -> _Reading | None:
    """How the file reads with this separator, if it then has several columns."""
    sample = _sample(file, dialect, after)
    if not sample:
        return None
    skipped = _title_rows(sample)
    header, body = sample[skipped], sample[skipped + 1 :]
    if len(header[1]) < 2:
        return None
    # A header in the first row beats one under a title, unless it fits clearly fewer rows.
    return _Reading(dialect, header, body, _fit(header, body) - (0.25 if skipped else 0))


def _width(cells: list[str]) -> int:
    """The number of cells up to the last that holds anything."""
    return next((len(cells) - n for n, cell in enumerate(reversed(cells)) if cell.strip()), 0)


def _filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _fit(header: Record, body: list[Record]) -> float:
    """The share of rows that are as wide as the header."""
    width = _width(header[1])
    return sum(_width(cells) <= width <= len(cells) for _, cells in body) / len(body) if body else 1


def _title_rows(sample: list[Record]) -> int:
    """How many records stand above the header."""
    for index in range(1, min(len(sample), _TITLE_ROWS + 1)):
        header, body = sample[index], sample[index + 1 :]
        above = [cells for _, cells in sample[:index]]
        if _filled(header[1]) < 2 or not _are_names(header[1]) or _fit(header, body) <= 0.5:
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


def _check_is_header(file: TextFile, header: Record, body: list[Record]) -> None:
    """Refuse a first row that is plainly data, since taking it for the header would drop it."""
    line, names = header
    recurs = any(name.strip() and cells[n : n + 1] == [name] for _, cells in body for n, name in enumerate(names))
    if all(is_number(name) for name in names if name.strip()) or (recurs and not _are_names(names)):
        raise file.error("the first row looks like data; add a row above it that names the columns", line)


def _one_column(file: TextFile, after: int, declared: str | None) -> tuple[Dialect, Record]:
    dialect = Dialect(declared or _WHOLE_LINE)
    filled = (record for record in records(file, dialect, after) if not is_empty(record[1]))
    top = list(itertools.islice(itertools.dropwhile(lambda record: _NOTE.match(record[1][0]), filled), 3))
    if not top:
        raise file.error("the file is empty")
    header = top[0]
    if len(top) == 3 and " " in header[1][0].strip() and top[1][0] - header[0] > top[2][0] - top[1][0]:
        message = "this line could be a title or the column's name; remove the title, or the empty row below it"
        raise file.error(message, header[0])
    _check_is_header(file, header, [])
    return dialect, header


def _has_stray_quotes(file: TextFile, dialect: Dialect, after: int) -> bool:
    """Whether quotes are ordinary characters here, as they are in many tab-separated files."""
    try:
        for _ in records(file, dialect, after):
            pass
    except _StrayQuoteError:
        # Unless the file shows that it was written with quoting: then this row is at fault.
        header = next(itertools.islice(file.lines(), after, None))
        return '"' not in header and not any(map(_DOUBLED_QUOTE.search, file.lines()))
    except DataError:
        pass
    return False
