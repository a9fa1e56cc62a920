"""Data files as people save them: tables, lists of lines and matrices. docs/reference/tables.md gives the rules.

Each gives the clean file's result, or a `DataError` with the line and the cause.
"""

from sutra.base.tables.lists import matrix_rows, read_lines, read_matrix, read_shape
from sutra.base.tables.numbers import parse_number
from sutra.base.tables.table import Row, Table, as_class, read_table

__all__ = [
    "Row",
    "Table",
    "as_class",
    "matrix_rows",
    "parse_number",
    "read_lines",
    "read_matrix",
    "read_shape",
    "read_table",
]
