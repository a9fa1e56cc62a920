"""From what the user gave to a table."""

from __future__ import annotations

import os
from typing import Any, TypeAlias

from sutra.base.tables.data_file import DataFile
from sutra.base.tables.delimited import DelimitedTable
from sutra.base.tables.frames import frame_table, parquet_table
from sutra.base.tables.json_rows import JsonTable
from sutra.base.tables.sheets import Sheet, SheetTable
from sutra.base.tables.table import Table
from sutra.base.tables.text import TextFile

TableLike: TypeAlias = Any
"""A path, a pandas or Polars DataFrame, an Arrow table, a Hugging Face dataset, a list of dicts or a dict of lists."""


def read_table(path: TableLike) -> Table:
    """Open a table, in a file or in memory. Faults in a row are raised when the row is reached."""
    if isinstance(path, Table):
        return path
    if not isinstance(path, str | os.PathLike):
        return frame_table(path)
    file = DataFile(path)
    if file.format == "workbook":
        return SheetTable(Sheet(file))
    if file.format == "parquet":
        return parquet_table(file)
    text = TextFile(file)
    if file.suffix in (".jsonl", ".ndjson", ".json") or text.opening().startswith(('{"', '[{"')):
        return JsonTable(text)
    return DelimitedTable(text)
