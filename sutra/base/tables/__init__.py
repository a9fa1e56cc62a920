"""Data as people hold it: tables, lists of lines and matrices. docs/reference/tables.md gives the rules.

Each gives the clean CSV's result, or a `DataError` with the row and the cause. `opening` picks the reader: `delimited`
and `sheets` (both `grids`), `json_rows`, or `frames`. All give a `Table`, whose `cells` are text.
"""

from sutra.base.tables.lists import matrix_rows, read_lines, read_matrix, read_shape
from sutra.base.tables.numbers import parse_number
from sutra.base.tables.opening import TableLike, read_table
from sutra.base.tables.table import Row, Table, as_class

__all__ = [
    "Row",
    "Table",
    "TableLike",
    "as_class",
    "matrix_rows",
    "parse_number",
    "read_lines",
    "read_matrix",
    "read_shape",
    "read_table",
]
