"""Data that is read at compile time."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from sutra.base import tables
from sutra.base.diagnostics import DataError, printable
from sutra.frontends.core.context import Context
from sutra.frontends.core.values import Value
from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.builtins.text import list_of_texts
from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.types import raw

_T = TypeVar("_T")


def _read(context: Context, name: Value, read: Callable[[Path], _T]) -> _T:
    written, source = views.known(context, name, str, "the name of the file"), context.unit.source.path
    places = [*([source.parent / written] if source else []), Path(written)]
    if (path := next(filter(os.path.isfile, places), None)) is None:
        raise context.error(f"there is no file '{printable(written)}' beside the source or in the working directory")
    try:
        return read(path)
    except DataError as error:
        line = f", line {error.location.line}" if error.location and error.location.line else ""
        raise context.error(f"in '{printable(written)}'{line}: {error.message}") from None


@builtin("load_matrix")
def load_matrix(context: Context, name: Value) -> Value:
    if not (rows := _read(context, name, tables.read_matrix)):
        raise context.error("the file has no rows")
    return context.literal(tuple(map(tuple, rows)), raw((len(rows), len(rows[0]))))


@builtin("load_lines")
def load_lines(context: Context, name: Value) -> Value:
    return list_of_texts(context, list(_read(context, name, tables.read_lines)))


@builtin("load_labels")
def load_labels(context: Context, name: Value, column: Value) -> Value:
    header = views.known(context, column, str, "the name of the column")

    def labels(path: Path) -> list[str]:
        table = tables.read_table(path)
        return list(table.labels(table.column(header)))

    return list_of_texts(context, _read(context, name, labels))
