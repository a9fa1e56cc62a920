"""A function's arguments, from the words of a command line or the rows of a table."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from sutra.base.diagnostics import DataError, Location
from sutra.base.signature import Shape
from sutra.base.tables import Row, Table
from sutra.driver.calls import Function
from sutra.driver.shapes import array_sizes
from sutra.runtime.printing import parse_argument


def from_word(declared: Shape | None, word: str) -> Any:
    """A word as its parameter's type. An int may be given a number, and a vector a raw tensor."""
    if declared is None:
        with suppress(ValueError, RecursionError):
            return json.loads(word)
        return word
    value = parse_argument(declared, word)
    if isinstance(value, str) and declared == "int":
        return parse_argument("number", word)
    if isinstance(value, str) and declared == "vector" and array_sizes(nested := from_word(None, word)):
        return nested
    return value


def from_table(function: Function, table: Table) -> Iterator[tuple[Row, list[Any]]]:
    """Each row, with its arguments."""
    places = list(zip(_columns(function, table), (shape for _, shape in function.params), strict=True))
    for row in table:
        yield row, [_from_cell(table, row, column, shape) for column, shape in places]


def _columns(function: Function, table: Table) -> list[int]:
    """The column of each parameter: by name if all have one, or else by position."""
    names = [name for name, _ in function.params]
    found = [table.find(name) for name in names]
    if None not in found:
        return [column for column in found if column is not None]
    # A column that is named for one parameter must never feed another.
    if len(table.columns) >= len(names) and all(column in (None, n) for n, column in enumerate(found)):
        return list(range(len(names)))
    missing = ", ".join(repr(name) for name, column in zip(names, found, strict=True) if column is None)
    raise DataError(
        f"there is no column for {missing}: '{function.name}' takes ({', '.join(names)}), "
        f"and the columns are ({', '.join(map(repr, table.columns[:20]))})",
        Location(table.name),
    )


def _from_cell(table: Table, row: Row, column: int, declared: Shape | None) -> Any:
    match declared:
        case "number":
            return table.number(row, column)
        case ["int", *_]:
            return table.integer(row, column)
        case "int":
            with suppress(DataError):
                return table.integer(row, column)
            return table.number(row, column)
    return from_word(declared, row.cells[column])
