"""Excel workbooks, through openpyxl. Formulas give their saved values, and nothing is computed."""

from __future__ import annotations

import datetime
import itertools
import os
import re
import weakref
from collections.abc import Iterator
from typing import Any

from sutra.base import extras, limits
from sutra.base.diagnostics import Location, printable
from sutra.base.tables import grids
from sutra.base.tables.cells import MISSING, Absent, as_cell
from sutra.base.tables.data_file import DataFile
from sutra.base.tables.grids import Record, is_empty
from sutra.base.tables.table import Row, folded

_WORKBOOK = ".xlsx workbook"


class Sheet:
    """The sheet that the file's name asks for, or else the only visible one that holds anything."""

    def __init__(self, file: DataFile) -> None:
        import zipfile

        self.file = file
        with file.parsing(f"{_WORKBOOK}; save the sheet as CSV"), zipfile.ZipFile(file.path) as archive:
            # zipfile reads no more of a part than its declared size.
            file.check_expansion(sum(part.file_size for part in archive.infolist()), os.path.getsize(file.path))
            if not any(name.endswith("workbook.xml") for name in archive.namelist()):
                raise file.error("the file is a zip archive, or a spreadsheet but no .xlsx; save the sheet as CSV")
        openpyxl = extras.require("openpyxl", "excel", "reading a workbook", Location(file.name))
        with file.parsing(_WORKBOOK):
            stream = open(file.path, "rb")  # noqa: SIM115  # By its name, openpyxl would go by its suffix.
            weakref.finalize(self, stream.close)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        self._sheet = self._choose(book.worksheets)

    def records(self) -> Iterator[Record]:
        """The rows that hold anything, each up to its last cell that does."""
        return self._records(self._sheet)

    def _choose(self, sheets: list[Any]) -> Any:
        if self.file.sheet is not None:
            found = [sheet for sheet in sheets if folded(sheet.title) == folded(self.file.sheet)]
            found = [sheet for sheet in found if sheet.title == self.file.sheet] or found
            fault = f"there is no sheet {self.file.sheet!r}"
        else:
            found = sheets = [one for one in sheets if one.sheet_state == "visible" and any(self._records(one))]
            if not found:
                raise self.file.error("the file is empty")
            fault = f"several sheets hold data; name one, as in {os.path.basename(self.file.name)}#{found[0].title}"
        if len(found) != 1:
            titles = ", ".join(repr(sheet.title) for sheet in sheets[:20])
            raise self.file.error(printable(f"{fault} (the sheets are {titles})"))
        return found[0]

    def _records(self, sheet: Any) -> Iterator[Record]:
        with self.file.parsing(_WORKBOOK):
            sheet.reset_dimensions()  # Some programs record a wrong size, which would cut rows off.
            for number, row in enumerate(sheet.iter_rows(), 1):
                if number > limits.SHEET_ROWS:
                    raise self.file.error(f"the sheet is over the limit of {limits.SHEET_ROWS:,} rows")
                cells = [_cell(cell) for cell in row]
                while cells and is_empty(cells[-1:]):
                    cells.pop()
                if cells:
                    yield number, cells


def _cell(cell: Any) -> str:
    if (value := cell.value) is None:
        return MISSING
    if cell.data_type == "e":
        return Absent.because(f"the cell holds the error {printable(str(value)[:20])}")
    if isinstance(value, str):
        return as_cell(re.sub(r"_x000D_\n?|\r\n?", "\n", value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return as_cell(value.date())
    return as_cell(int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value)


class SheetTable(grids.GridTable):
    def __init__(self, sheet: Sheet) -> None:
        self._sheet, name = sheet, sheet.file.name
        sample = list(itertools.islice(sheet.records(), grids.SAMPLE_ROWS))
        width = max((len(cells) for _, cells in sample), default=0)
        if width < 2:
            header = grids.only_name(name, iter(sample))
        else:
            padded = [(line, _padded(cells, width)) for line, cells in sample]
            skipped = grids.title_rows(padded)
            grids.check_is_header(name, padded[skipped], padded[skipped + 1 :])
            header = sample[skipped]
        if not "".join(header[1]).strip():
            raise sheet.file.error("the first row names no column", header[0])
        super().__init__(name, header, "; give each column a name")

    def _body(self) -> Iterator[Record]:
        records = self._sheet.records()
        return ((line, _padded(cells, len(self._header))) for line, cells in records if line > self._header_line)

    def _row_name(self, row: Row) -> str:
        return f"row {row.line}"

    def tags(self, row: Row, column: int, separator: str | None = None) -> list[str]:
        """A sheet has no empty text, so a blank cell is how it says that there are none."""
        return [] if row.cells[column] is MISSING else super().tags(row, column, separator)


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [MISSING] * (width - len(cells))
