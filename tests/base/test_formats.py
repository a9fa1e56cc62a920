"""Parquet, workbooks, gzip, JSON arrays and tables in memory give what the same rows give as CSV."""

import datetime
import gzip
import json
import pickle
import random
import sys
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from sutra.base import limits
from sutra.base.diagnostics import DataError
from sutra.base.tables import json_rows, read_lines, read_matrix, read_table
from sutra.base.tables.cells import items_of
from sutra.base.tables.data_file import DataFile
from sutra.base.tables.text import TextFile

ROWS = [
    {"text": 'Café, "now"\nplease', "count": 2**40, "share": 1.234, "label": "007"},
    {"text": "NA", "count": -1, "share": 0.5, "label": "東京"},
]
CELLS = [tuple(ROWS[0]), ('Café, "now"\nplease', "1099511627776", "1.234", "007"), ("NA", "-1", "0.5", "東京")]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, content):
    with open(name, "wb") as file:
        file.write(content if isinstance(content, bytes) else content.encode())
    return name


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("t.xlsx")
    return "t.xlsx"


def parquet(rows):
    pq.write_table(pa.Table.from_pylist(rows), "t.parquet", row_group_size=1)
    return "t.parquet"


def dataset(rows):
    return pytest.importorskip("datasets").Dataset.from_list(rows)


FORMS = {
    "dicts": list,
    "columns": lambda rows: {key: [row[key] for row in rows] for key in rows[0]},
    "pandas": pd.DataFrame,
    "pandas, nullable": lambda rows: pd.DataFrame(rows).convert_dtypes(),
    "pandas, on Arrow": lambda rows: pa.Table.from_pylist(rows).to_pandas(types_mapper=pd.ArrowDtype),
    "pandas, categories": lambda rows: pd.DataFrame(rows).astype({"label": "category", "share": "float32"}),
    "polars": lambda rows: pl.DataFrame(rows).cast({"share": pl.Float32}),
    "arrow": lambda rows: pl.DataFrame(rows).cast({"share": pl.Float32}).to_arrow(),
    "dataset": dataset,
    "dataset, reordered": lambda rows: dataset(rows[::-1]).select([1, 0]).with_format("torch"),
    "dataset, streamed": lambda rows: dataset(rows).to_iterable_dataset(),
    "parquet": parquet,
    "xlsx": lambda rows: workbook(data=[list(rows[0]), *(list(row.values()) for row in rows)]),
    "json": lambda rows: save("t.json", json.dumps(rows)),
    "json, indented": lambda rows: save("t", json.dumps(rows, indent=2, ensure_ascii=False).encode("utf-16")),
    "json, gzip": lambda rows: save("t.json.gz", gzip.compress(json.dumps(rows).encode("utf-8-sig"))),
}


def cells(source):
    table = read_table(source)
    return [table.columns, *(tuple(table.text(row, n) for n in range(len(table.columns))) for row in table)]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_cells_of_the_csv(form):
    table = read_table(FORMS[form](ROWS))
    assert cells(table) == cells(table) == CELLS


def test_gzip():
    pd.DataFrame(ROWS).to_csv("t.csv.gz", sep=";")
    assert cells("t.csv.gz") == CELLS
    assert read_lines(save("l.gz", gzip.compress(b"a\r\nb"))) == ["a", "b"]


@pytest.mark.parametrize("column", ["text", "share", "label"])
@pytest.mark.parametrize("form", FORMS)
def test_a_missing_value_names_its_row_and_column(form, column):
    source = FORMS[form]([ROWS[0], ROWS[1] | {column: None}])
    row = 3 if form == "xlsx" else 2
    with pytest.raises(DataError, match=f"row {row}.*, column '{column}': the value is missing"):
        cells(source)
    table = read_table(source)  # It does no harm in a column that is not used.
    assert [table.integer(row, 1) for row in table] == [2**40, -1]


def test_a_row_of_pandas_is_named_by_its_index_too():
    with pytest.raises(DataError, match=r"<DataFrame>:1: error: row 1 \(index 70\), column 'x'"):
        cells(pd.DataFrame({"x": [pd.NaT, pd.Timestamp(0)]}, index=[70, 3]))


@pytest.mark.parametrize("form", ["dicts", "pandas", "polars", "arrow", "dataset", "parquet", "json"])
def test_lists(form):
    rows = [row | {"text": texts} for row, texts in zip(ROWS, (["b", "é'"], []), strict=True)]
    assert [json.loads(row[0]) for row in cells(FORMS[form](rows))[1:]] == [["b", "é'"], []]


@pytest.mark.parametrize("items", [[], ["a", "it's", 'x\n"y"\\'], ["one"] * 40, [1, -2], [0.5, 1e-7, 2.0]])
@pytest.mark.parametrize("make", [list, np.array, lambda items: list(np.array(items))])
def test_lists_as_pandas_writes_them(items, make):
    pd.DataFrame({"n": [1], "items": [make(items)]}).to_csv("t.csv")
    assert items_of(cells("t.csv")[1][1]) == items


@pytest.mark.parametrize("cell", ["[a, b]", "['a''b']", "[1 ... 9]", "[__import__('os')]", "['a'] and ['b']", "[007]"])
def test_what_is_no_list(cell):
    assert items_of(cell) is None


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (pd.Series([1]), "expected a path, a DataFrame"),
        (pl.DataFrame(ROWS).lazy(), "collect"),
        ([], "the table is empty"),
        ([("a", "b")], "a dict for each row"),
        ({"a": [1], "b": []}, "differ in length"),
        ({"a": "text"}, "a list of values"),
        ([{"a": 1}, {"a": 1, "b": 2}], "row 1.*column 'b': the value is missing"),
        ([{"a": np.array([1, np.nan])}], "an item of the list is missing"),
        ([{"a": object()}], "but found a object"),
    ],
)
def test_what_is_refused_in_memory(source, message):
    with pytest.raises(DataError, match=message):
        cells(source)


def test_a_dataset_of_several_splits():
    with pytest.raises(DataError, match=r"splits \(train\)"):
        read_table(pytest.importorskip("datasets").DatasetDict(train=dataset(ROWS)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"a": 1},\n{"a": ', ":2: error: the JSON array is damaged"),
        ('[{"a": 1}\n{"a": 2}]', ":2: .*expected ',' or ']'"),
        ('[{"a": 1}]\n[{"a": 2}]', "more follows"),
        ('[{"a": 1}, 2]', "this is not an object"),
        ('[{"a": 1}, {"b": 2}]', "row 2, column 'a': the value is missing"),
        ('{"a": NaN}', "the value is missing"),
        (pd.DataFrame(ROWS).to_json(), "orient='records'"),
        (gzip.compress(b"a,b\n1,2\n" * 99)[:-12], "is no gzip"),
        (gzip.compress(gzip.compress(b"a")), "compressed twice"),
        (b"PAR1\x15 and no more", "is no Parquet file"),
        (pickle.dumps(ROWS), "a pickle"),
    ],
    ids=range(11),
)
def test_damaged_files(content, message):
    with pytest.raises(DataError, match=message):
        cells(save("t.data", content))


def test_a_json_array_may_be_cut_anywhere(monkeypatch):
    draw = random.Random(0)
    for _ in range(60):
        monkeypatch.setattr(json_rows, "_PIECE", draw.randint(1, 9))
        items = draw.choices([1234.5, -1e-30, 'a"]', {"k": [1, {}]}, None], k=draw.randint(0, 6))
        file = TextFile(DataFile(save("t", json.dumps(items, indent=1))))
        assert [json.loads(text) for _, text in json_rows.array_items(file)] == items


@pytest.mark.parametrize("name", ["t.json", "t.json.gz"])
def test_a_json_array_on_one_line_streams(name, monkeypatch):
    monkeypatch.setattr(limits, "CELL_LENGTH", 10**5)
    content = json.dumps([{"a": "x" * 2000}] * 8000).encode()
    save(name, gzip.compress(content) if name.endswith("gz") else content)
    tracemalloc.start()
    count = sum(1 for _ in read_table(name))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (count, peak < len(content) / 3) == (8000, True)


def test_a_sheet_as_people_lay_it_out():
    day = datetime.datetime(2026, 3, 1)
    body = [[None, " Text ", "When", "Paid"], [None, "a_x000D_\nb", day, True], [], [None, 3.0, "soon", False, " "]]
    source = workbook(empty=[], data=[[], [None, "March report"], [], *body])
    assert cells(source) == [("Text", "When", "Paid"), ("a\nb", "2026-03-01", "true"), ("3", "soon", "false")]
    assert [row.line for row in read_table(source)] == [5, 7]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["a", "b"], ["#N/A", "#DIV/0!"]], "row 2, column 'a': the cell holds the error #N/A"),
        ([["a", "b"], [1, "=A2+1"]], "row 2, column 'b': the value is missing"),
        ([["a", "b"], [1, 2], [1, 2, 3]], ":3: error: the row has 3 cells"),
        ([[1, 2], [3, 4]], "looks like data"),
        ([], "empty"),
    ],
)
def test_faults_in_a_sheet(rows, message):
    with pytest.raises(DataError, match=message):
        cells(workbook(data=rows))


def test_one_of_several_sheets_is_named():
    workbook(Train=[["a"], ["x"]], Test=[["a"], ["y"]])
    assert cells("t.xlsx#test") == [("a",), ("y",)]
    for name, message in [("t.xlsx", "as in t.xlsx#Train"), ("t.xlsx#Dev", "the sheets are 'Train', 'Test'")]:
        with pytest.raises(DataError, match=message):
            read_table(name)


def test_what_expands_hugely_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(workbook(data=[["a"], [1]]), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more.xml", b" " * 10**7)
    pq.write_table(pa.table({"a": ["x" * 10**7]}), "t.parquet", compression="zstd")
    for name in ("t.xlsx", "t.parquet", save("t.gz", gzip.compress(b"a\n" * 10**7))):
        with pytest.raises(DataError, match="unpacks to over 1 MB and over 200 times"):
            read_table(name)
    assert (
        len(read_lines(save("t.gz", gzip.compress(random.Random(0).randbytes(10**6).hex("\n", 50).encode())))) == 20000
    )


@pytest.mark.parametrize(
    ("form", "module", "extra"), [("xlsx", "openpyxl", "excel"), ("parquet", "pyarrow.parquet", "parquet")]
)
def test_a_missing_library_names_its_extra(monkeypatch, form, module, extra):
    source = FORMS[form](ROWS)
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(DataError, match=rf"sutra-xdsl\[{extra}\]"):
        read_table(source)


def test_lines_and_matrices():
    matrix = [[1.5, -2], [300, 4]]
    assert read_matrix(workbook(data=[["# rates"], *matrix])) == matrix
    assert read_matrix(save("m.json", json.dumps(matrix))) == matrix
    assert read_matrix(parquet([{"a": a, "b": b} for a, b in matrix])) == matrix
    assert read_matrix(parquet([{"row": row} for row in matrix])) == matrix
    assert read_lines(workbook(data=[["a "], [], [7]])) == read_lines(save("l.json", '["a", "7"]')) == ["a", "7"]
    with pytest.raises(DataError, match="'load_column' reads one column"):
        read_lines(parquet(ROWS))
    with pytest.raises(DataError, match=":2: error: the value is missing"):
        read_matrix(parquet([{"a": 1, "b": 2}, {"a": 1, "b": None}]))
