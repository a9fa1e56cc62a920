"""A function's arguments, from the words of a command line or the rows of a table."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from sutra.backends.torch.runtime.printing import parse_argument
from sutra.base.diagnostics import DataError, Location
from sutra.base.signature import Shape
from sutra.base.tables import Row, Table
from sutra.driver.calls import Function
from sutra.driver.shapes import array_sizes

_BATCH_ROWS = 1024
_BATCH_CHARACTERS = 2**22
"""Rows are padded to the longest in their batch, so a batch with a long row holds fewer."""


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


def from_table(function: Function, table: Table, columns: Sequence[int]) -> Iterator[tuple[Row, list[Any]]]:
    """Each row, with its arguments. `columns` has one for each parameter."""
    places = list(zip(columns, (shape for _, shape in function.params), strict=True))
    for row in table:
        yield row, [_from_cell(table, row, column, shape) for column, shape in places]


def batches(rows: Iterator[tuple[Row, list[Any]]]) -> Iterator[list[tuple[Row, list[Any]]]]:
    """`rows` in groups of a bounded size. Those before a faulty row are given before it is raised."""
    batch: list[tuple[Row, list[Any]]] = []
    longest = 0
    try:
        for row, values in rows:
            size = sum(map(len, row.cells))
            if len(batch) == _BATCH_ROWS or len(batch) * max(longest, size) > _BATCH_CHARACTERS:
                yield batch
                batch, longest = [], 0
            batch.append((row, values))
            longest = max(longest, size)
    except DataError:
        yield batch
        raise
    yield batch


def columns_for(function: Function, table: Table, label: int | None = None) -> list[int]:
    """The column of each parameter: by name if all have one, or else by position. None gets the `label` column."""
    names = [name for name, _ in function.params]
    found = [None if (column := table.find(name)) == label else column for name in names]
    if None not in found:
        return [column for column in found if column is not None]
    # A column that is named for one parameter must never feed another.
    first = [column for column in range(len(table.columns)) if column != label][: len(names)]
    if len(first) == len(names) and all(column in (None, n) for n, column in zip(first, found, strict=True)):
        return first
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
