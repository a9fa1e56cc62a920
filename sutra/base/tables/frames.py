"""Tables of values, not of text: DataFrames, Arrow tables, datasets, dicts and Parquet files.

No library is imported for a table that is in memory: its own methods read it.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from sutra.base import extras
from sutra.base.diagnostics import DataError, Location
from sutra.base.tables.cells import as_cell
from sutra.base.tables.data_file import DataFile
from sutra.base.tables.table import Row, Table

_BATCH_ROWS = 1024
_INDEX = re.compile(r"Unnamed: \d+|__index_level_\d+__|\s*")
"""What pandas calls a column with no name, which a CSV's reader leaves out too."""

Block = Sequence[Sequence[Any]]
"""Some rows, as one sequence of values for each column."""


def is_named(column: str) -> bool:
    return not _INDEX.fullmatch(column)


class _Cells(Sequence[str]):
    """A row's cells. Each becomes text when it is first used, so a column of images or embeddings costs nothing."""

    __slots__ = ("_block", "_known", "_row")

    def __init__(self, block: Block, row: int) -> None:
        self._block, self._row = block, row
        self._known: dict[int, str] = {}

    def __len__(self) -> int:
        return len(self._block)

    def __getitem__(self, column: Any) -> Any:
        if column not in self._known:
            self._known[column] = as_cell(self._block[column][self._row])
        return self._known[column]


class FrameTable(Table):
    def __init__(
        self, name: str, columns: Iterable[Any], blocks: Callable[[], Iterable[Block]], index: Any = None
    ) -> None:
        """`index` has the names that pandas gives the rows."""
        named = {n: str(column) for n, column in enumerate(columns) if is_named(str(column))}
        if not named:
            raise DataError("the table is empty", Location(name))
        super().__init__(name, named.values())
        self._named, self._blocks, self._index = list(named), blocks, index

    def __iter__(self) -> Iterator[Row]:
        done = 0
        for whole in self._blocks():
            block = [whole[n] for n in self._named]
            for row in range(len(block[0])):
                yield Row(done + row + 1, _Cells(block, row))
            done += len(block[0])

    def _row_name(self, row: Row) -> str:
        return f"row {row.line} (index {row.line - 1 if self._index is None else self._index[row.line - 1]})"


def frame_table(data: Any) -> Table:
    libraries = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    name = f"<{type(data).__name__}>"
    if "pandas" in libraries and hasattr(data, "columns"):
        block = [column.array for _, column in data.items()]
        return FrameTable(name, data.columns, lambda: [block], data.index)
    if "polars" in libraries and hasattr(data, "iter_slices"):
        return FrameTable(name, data.columns, lambda: (_polars_block(part) for part in data.iter_slices(_BATCH_ROWS)))
    if "pyarrow" in libraries and hasattr(data, "column_names"):
        return FrameTable(name, data.column_names, lambda: [data.columns])
    if "datasets" in libraries and not isinstance(data, Mapping):
        arrow = data.with_format("arrow")
        columns = data.column_names or list(next(iter(data), ()))
        return FrameTable(name, columns, lambda: ([part[c] for c in columns] for part in arrow.iter(_BATCH_ROWS)))
    if "datasets" in libraries:
        raise DataError(f"choose one of the splits ({', '.join(map(str, data))}), as in data['train']", Location(name))
    if isinstance(data, Mapping):
        return _of_columns(name, data)
    if isinstance(data, list | tuple | Iterator):
        return _of_rows(name, list(data))
    remedy = "; call its collect()" if hasattr(data, "collect") else ""
    raise DataError(f"expected a path, a DataFrame, an Arrow table, a dataset or a list of dicts, not a {name}{remedy}")


def _polars_block(frame: Any) -> Block:
    return [series.to_numpy() if str(series.dtype) == "Float32" else series.to_list() for series in frame]


def _of_columns(name: str, data: Mapping[Any, Any]) -> Table:
    if any(isinstance(column, str | Mapping) or not isinstance(column, Iterable) for column in data.values()):
        raise DataError("expected a list of values under each key, or else a list of dicts", Location(name))
    block = [list(column) for column in data.values()]
    if len({len(column) for column in block}) > 1:
        lengths = ", ".join(f"{key!r} has {len(column):,}" for key, column in zip(data, block, strict=True))
        raise DataError(f"the columns differ in length: {lengths}", Location(name))
    return FrameTable(name, data, lambda: [block])


def _of_rows(name: str, rows: list[Any]) -> Table:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise DataError(f"expected a dict for each row, but found a {type(row).__name__}", Location(name, number))
    keys = dict.fromkeys(key for row in rows for key in row)
    return _of_columns(name, {key: [row.get(key) for row in rows] for key in keys})


def parquet_table(file: DataFile) -> Table:
    parquet = extras.require("pyarrow.parquet", "parquet", "reading Parquet", Location(file.name))
    with file.parsing("Parquet file"), parquet.ParquetFile(file.path) as opened:
        metadata, columns = opened.metadata, opened.schema_arrow.names
        groups = [metadata.row_group(n) for n in range(metadata.num_row_groups)]
        leaves = [opened.schema.column(n) for n in range(metadata.num_columns)]
        # A run of equal values is stored as one, so each value counts as a byte at least.
        values = sum(group.column(n).num_values for group in groups for n in range(len(leaves)))
        file.check_expansion(max(values, sum(group.total_byte_size for group in groups)), os.path.getsize(file.path))
        # A long text that many rows share stays one text.
        shared = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]

    def blocks() -> Iterator[Block]:
        with (
            file.parsing("Parquet file"),
            parquet.ParquetFile(file.path, read_dictionary=shared, buffer_size=2**20, pre_buffer=False) as opened,
        ):
            for batch in opened.iter_batches(_BATCH_ROWS, use_threads=False):
                yield batch.columns

    return FrameTable(file.name, columns, blocks)
