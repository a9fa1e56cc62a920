"""The files that a source loads. Each is read once, and a build stores what was read."""

from __future__ import annotations

import hashlib
import math
import os
from array import array
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sutra.base.diagnostics import DataError, printable
from sutra.base.source import IMPORT, SourceFile


class Request(NamedTuple):
    """A call such as `load_labels("t.csv", "intent")`."""

    function: str
    name: str
    column: str | None = None
    separator: str | None = None
    """What stands between the tags in a cell."""


@dataclass(frozen=True)
class Matrix:
    sizes: tuple[int, ...]
    full: tuple[bool, ...]
    """For each axis, whether it is a full vector's."""
    entries: array[float]
    """Row by row."""


@dataclass(frozen=True, eq=False)
class Loaded:
    """What a request gave."""

    request: Request
    sha256: str
    """Of the file."""
    texts: tuple[str, ...] = ()
    matrix: Matrix | None = None
    path: Path | None = None
    """None for what a build stored."""


class MissingFileError(DataError):
    """A file that a source loads is not there."""


class SideFiles:
    """Files are looked up in `folder`, then in the working directory. With `stored`, there are no files but those."""

    def __init__(self, folder: Path | None, stored: list[Loaded] | None = None) -> None:
        self._folders = [Path(os.path.abspath(place)) for place in (folder, ".") if place is not None]
        self.is_stored = stored is not None
        self.loaded = {loaded.request: loaded for loaded in stored or ()}

    def load(self, request: Request) -> Loaded:
        if request not in self.loaded:
            self.loaded.setdefault(request, _read(request, self._find(request.name, request.function == IMPORT)))
        return self.loaded[request]

    def _find(self, name: str, is_source: bool) -> Path:
        if self.is_stored:
            raise MissingFileError(f"the build does not hold '{printable(name)}'; name the file with a plain literal")
        if is_source:  # What a program means must not depend on where it is run from.
            if not os.path.isfile(path := self._folders[0] / name):
                raise MissingFileError("there is no such file beside the one that imports it")
            return path
        from sutra.base.tables.data_file import without_sheet

        for folder in self._folders:
            if os.path.isfile(without_sheet(str(path := folder / name))[0]):
                return path
        raise MissingFileError(f"there is no file '{printable(name)}' beside the source or in the working directory")


def digest_of(path: Path) -> str | None:
    """A file's SHA-256, or None if it cannot be read."""
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def _read(request: Request, path: Path) -> Loaded:
    digest = digest_of(path)
    whole = path if digest else None  # One sheet of a workbook is no file.
    if request.function == IMPORT:
        return Loaded(request, digest or "", (SourceFile.read(path).text,), path=whole)
    if request.function == "load_matrix":
        return Loaded(request, digest or "", matrix=_matrix(path), path=whole)
    return Loaded(request, digest or "", tuple(_texts(request, path)), path=whole)


def _texts(request: Request, path: Path) -> list[str]:
    from sutra.base import tables

    if request.column is None:
        return tables.read_lines(path)
    table = tables.read_table(path)
    column = table.column(request.column)
    if next(iter(table), None) is None:
        raise DataError("the table has a header, but no rows")
    if request.function == "load_labels":
        return table.labels(column)
    if request.function == "load_column":
        return [table.text(row, column) for row in table]
    if tags := sorted({tag for row in table for tag in table.tags(row, column, request.separator)}):
        return tags
    raise DataError(f"no row has a tag in the column {request.column!r}")


def _matrix(path: Path) -> Matrix:
    from sutra.base import tables

    entries, rows = array("d"), 0
    for row in tables.matrix_rows(path):
        entries.fromlist(row)
        rows += 1
    width = len(entries) // rows
    sizes, full = zip(*(tables.read_shape(path) or [(rows, False), (width, False)]), strict=True)
    if (math.prod(sizes[:-1]), sizes[-1]) != (rows, width):
        raise DataError(f"its '@shape' line does not fit its {rows} rows of {width} numbers")
    return Matrix(sizes, full, entries)
