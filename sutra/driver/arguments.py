"""A function's arguments, from the rows of a table."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from sutra.base.diagnostics import DataError
from sutra.base.signature import Shape
from sutra.base.tables import Row, Table
from sutra.base.tables.cells import Array, items_of
from sutra.driver.calls import Function
from sutra.driver.shapes import array_sizes
from sutra.driver.words import from_word

_SAMPLE_ROWS = 200
_FRACTION = r"\s*-?\d+\.\d+([eE][-+]?\d+)?[\s,]"
_EMBEDDING = re.compile(rf"\s*\[(({_FRACTION}){{7}}|({_FRACTION}){{3}}\s*\.\.\.)")
"""How an embedding starts, also one that NumPy has cut short, and no message does."""
_BATCH_ROWS = 1024
_BATCH_CHARACTERS = 2**22
"""Rows are padded to the longest in their batch, so a batch with a long row holds fewer."""


def from_table(function: Function, table: Table, columns: Sequence[int]) -> Iterator[tuple[Row, list[Any]]]:
    """Each row, with its arguments. `columns` has one for each parameter."""
    places = list(zip(columns, (shape for _, shape in function.params), strict=True))
    of_arrays = {column: _holds_arrays(table, column) for column, shape in places if shape == "vector"}

    def read(row: Row, column: int, shape: Shape | None) -> Any:
        if shape == "vector":
            return _vector_cell(table, row, column, of_arrays[column])
        return _from_cell(table, row, column, shape)

    for row in table:
        yield row, [read(row, column, shape) for column, shape in places]


def batches(rows: Iterator[tuple[Row, list[Any]]]) -> Iterator[list[tuple[Row, list[Any]]]]:
    """`rows` in groups of a bounded size. Those before a faulty row are given before it is raised."""
    batch: list[tuple[Row, list[Any]]] = []
    longest = 0
    try:
        for row, values in rows:
            size = sum(map(_size, values))
            if len(batch) == _BATCH_ROWS or len(batch) * max(longest, size) > _BATCH_CHARACTERS:
                yield batch
                batch, longest = [], 0
            batch.append((row, values))
            longest = max(longest, size)
    except DataError:
        yield batch
        raise
    yield batch


def _size(value: Any) -> int:
    """About as many characters as `value` takes in a file."""
    if isinstance(value, dict):
        value = list(value.values())
    if not isinstance(value, list):
        return len(value) if isinstance(value, str) else 8
    return 8 * len(value) if value and isinstance(value[0], int | float) else sum(8 + _size(item) for item in value)


def _array_or_text(cell: str) -> Any:
    items = items_of(cell)
    if items and all(type(item) in (int, float) for item in items):
        return items
    return items if items and isinstance(items[0], list) and array_sizes(items) else cell


def _holds_arrays(table: Table, column: int) -> bool:
    """Whether a column is of vectors, not of texts: most of its first cells are, and `[12345]` may be either."""
    arrays = texts = doubtful = 0
    with suppress(DataError):  # reported when the row is reached
        for row in itertools.islice(table, _SAMPLE_ROWS):
            if isinstance(value := _array_or_text(row.cells[column]), str):
                texts += 1
            elif array_sizes(value) == (1,):
                doubtful += 1
            else:
                arrays += 1
    return arrays > texts or (doubtful > 1 and not texts)


def _vector_cell(table: Table, row: Row, column: int, of_arrays: bool) -> Any:
    cell = table.text(row, column)
    if of_arrays:
        if not isinstance(value := _array_or_text(cell), str):
            return value
        fault = f"holds vectors, but {cell[:40]!r} is no array of numbers"
    elif _EMBEDDING.match(cell):
        fault = "holds texts, but this cell is a vector"
        if "..." in cell:
            fault += " that was cut short when it was saved"
    elif isinstance(cell, Array):
        fault = f"holds the list {cell[:40]}, but feeds one vector; declare the parameter as a list<vector>"
    else:
        return cell
    raise DataError(f"column {table.columns[column]!r} {fault}", table.location(row))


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
        case ["list" | "array", *_, item]:
            return _list_cell(table, row, column, item)
    return from_word(declared, table.text(row, column))


def _list_cell(table: Table, row: Row, column: int, item: Shape) -> list[Any]:
    if (items := items_of(cell := table.text(row, column))) is None:
        raise table.cell_error(row, column, f"expected a JSON array, or [] for none, but found {cell[:40]!r}")
    if item == "vector" and not all(isinstance(one, str | list) for one in items):
        raise table.cell_error(row, column, f"expected an array of texts or of vectors, but found {cell[:40]}")
    return items
