"""CSV and its kin: finding the separator and the header, and reading records."""

from __future__ import annotations

import importlib.util
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sutra.base import limits
from sutra.base.diagnostics import DataError
from sutra.base.tables import grids
from sutra.base.tables.grids import SAMPLE_ROWS, Record, is_empty
from sutra.base.tables.numbers import decimal_mark
from sutra.base.tables.text import TextFile

SEPARATORS = "\t;,|"
_SAMPLE_LENGTH = 2**20
_WHOLE_LINE = "\0"
"""The separator of a one-column file: no text holds it."""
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


class DelimitedTable(grids.GridTable):
    def __init__(self, file: TextFile) -> None:
        self._file = file
        self._dialect, header = find_header(file)
        super().__init__(file.name, header, f"; quote any cell that holds {self._dialect.separator!r}")

    def _body(self) -> Iterator[Record]:
        return itertools.islice(records(self._file, self._dialect, self._header_line - 1), 1, None)

    def _decimal_mark(self, column: int) -> str | None:
        return self._decimal_marks[column]

    @cached_property
    def _decimal_marks(self) -> list[str | None]:
        sample = list(itertools.islice(self, SAMPLE_ROWS))
        separator = self._dialect.separator
        return [decimal_mark((row.cells[n] for row in sample), separator) for n in range(len(self.columns))]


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


def find_header(file: TextFile) -> tuple[Dialect, Record]:
    """The file's dialect and header: the reading under which most rows are as wide as the header."""
    declared = declared_separator(file)
    after = 1 if declared else 0
    readings = [reading for mark in declared or SEPARATORS if (reading := _try(file, Dialect(mark), after))]
    if not readings:
        dialect = Dialect(declared or _WHOLE_LINE)
        return dialect, grids.only_name(file.name, records(file, dialect, after))
    readings.sort(key=lambda reading: reading.score, reverse=True)
    best = readings[0]
    if len(readings) > 1 and readings[1].score == best.score and best.dialect.separator != "\t":
        first, second = (reading.dialect.separator for reading in readings[:2])
        message = f"both {first!r} and {second!r} could be the separator; add a first line such as sep={first}"
        raise file.error(message, best.header[0])
    grids.check_is_header(file.name, best.header, best.body)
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
            if len(sample) >= SAMPLE_ROWS or (length > _SAMPLE_LENGTH and len(sample) > grids.TITLE_ROWS):
                break
    except DataError:
        pass
    return sample


def _try(file: TextFile, dialect: Dialect, after: int) -> _Reading | None:
    """How the file reads with this separator, if it then has several columns."""
    sample = _sample(file, dialect, after)
    if not sample:
        return None
    skipped = grids.title_rows(sample)
    header, body = sample[skipped], sample[skipped + 1 :]
    if len(header[1]) < 2:
        return None
    # A header in the first row beats one under a title, unless it fits clearly fewer rows.
    return _Reading(dialect, header, body, grids.fit(header, body) - (0.25 if skipped else 0))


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
