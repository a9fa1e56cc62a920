"""Data that is read at compile time."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from sutra.base import layout, tables
from sutra.base.diagnostics import DataError, printable
from sutra.base.source import SourceFile
from sutra.frontends.core.context import Context
from sutra.frontends.core.values import Value
from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.builtins.text import list_of_texts
from sutra.frontends.su.language import notes_of
from sutra.frontends.su.notes import Load
from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.types import FULL, raw

_T = TypeVar("_T")


def find_file(source: SourceFile, written: str) -> Path | None:
    places = [*([source.path.parent / written] if source.path else []), Path(written)]
    return next(filter(os.path.isfile, places), None)


def read_labels(path: Path, column: str) -> Load:
    table = tables.read_table(path)
    if not (labels := table.labels(table.column(column))):
        raise DataError("the table has a header, but no rows")
    return Load(path, tuple(labels), column)


def _read(context: Context, name: Value, read: Callable[[Path], _T]) -> _T:
    written = views.known(context, name, str, "the name of the file")
    if (path := find_file(context.unit.source, written)) is None:
        raise context.error(f"there is no file '{printable(written)}' beside the source or in the working directory")
    try:
        return read(path)
    except DataError as error:
        line = f", line {error.location.line}" if error.location and error.location.line else ""
        raise context.error(f"in '{printable(written)}'{line}: {error.message}") from None


def _noted(context: Context, load: Load) -> list[str]:
    notes_of(context).loads.setdefault(context.location, set()).add(load)
    return list(load.texts or ())


@builtin("load_matrix")
def load_matrix(context: Context, name: Value) -> Value:
    def read(path: Path) -> Value:
        _noted(context, Load(path))
        rows, dim = tables.read_matrix(path), context.unit.options.dim
        shape = tables.read_shape(path) or [(len(rows), False), (len(rows[0]), False)]
        sizes = [size for size, _ in shape]
        if (math.prod(sizes[:-1]), sizes[-1]) != (len(rows), len(rows[0])):
            raise DataError(f"its '@shape' line does not fit its {len(rows)} rows of {len(rows[0])} numbers")
        for size, full in shape:
            if full and dim is not None and size != dim + layout.SYNTHETIC:
                raise DataError(f"its vectors were made for --dim {size - layout.SYNTHETIC}, not {dim}")
        nested: Any = tuple(map(tuple, rows))
        for size in reversed(sizes[:-1]):
            nested = tuple(nested[start : start + size] for start in range(0, len(nested), size))
        literal = context.literal(nested[0], raw(tuple(sizes)))
        return views.tensor_of(context, literal, tuple(FULL if full else size for size, full in shape))

    return _read(context, name, read)


@builtin("load_lines")
def load_lines(context: Context, name: Value) -> Value:
    load = _read(context, name, lambda path: Load(path, tuple(tables.read_lines(path))))
    return list_of_texts(context, _noted(context, load))


@builtin("load_labels")
def load_labels(context: Context, name: Value, column: Value) -> Value:
    header = views.known(context, column, str, "the name of the column")
    return list_of_texts(context, _noted(context, _read(context, name, lambda path: read_labels(path, header))))
