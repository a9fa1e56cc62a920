"""A function's arguments, from the words of a command line or the rows of a table."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from sutra.backends.torch.runtime.printing import parse_argument
from sutra.base.diagnostics import DataError
from sutra.base.signature import Shape
from sutra.base.tables import Row, Table
from sutra.driver.calls import Function
from sutra.driver.shapes import array_sizes

_SAMPLE_ROWS = 200
_EMBEDDING = re.compile(r"\s*\[(\s*-?\d+\.\d+([eE][-+]?\d+)?\s*,){7}")
"""How an embedding starts, and no message does."""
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


def _holds_arrays(table: Table, column: int) -> bool:
    """Whether a column is of vectors, not of texts: most of its first cells are, and `[12345]` may be either."""
    arrays = texts = doubtful = 0
    with suppress(DataError):  # reported when the row is reached
        for row in itertools.islice(table, _SAMPLE_ROWS):
            if isinstance(value := from_word("vector", row.cells[column]), str):
                texts += 1
            elif array_sizes(value) == (1,):
                doubtful += 1
            else:
                arrays += 1
    return arrays > texts or (doubtful > 1 and not texts)


def _vector_cell(table: Table, row: Row, column: int, of_arrays: bool) -> Any:
    cell = row.cells[column]
    if of_arrays:
        if not isinstance(value := from_word("vector", cell), str):
            return value
        fault = f"holds vectors, but {cell[:40]!r} is no array of numbers"
    elif _EMBEDDING.match(cell):
        fault = "holds texts, but this cell is a vector"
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
    return from_word(declared, row.cells[column])
