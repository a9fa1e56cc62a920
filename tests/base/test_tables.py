import csv
import io
import os
import random
import tracemalloc

import pytest

from sutra.base import limits
from sutra.base.diagnostics import DataError
from sutra.base.tables import parse_number, read_lines, read_matrix, read_table

HEADER = ("text", "label")
ROWS = [("Café, please; “now”", "007"), ('two\n\nlines, "quoted"', "NA"), ("a|b", "x")]


def written(rows, **options):
    out = io.StringIO()
    csv.writer(out, **{"lineterminator": "\n", **options}).writerows(rows)
    return out.getvalue()


CLEAN = written([HEADER, *ROWS])
SEMICOLONS = written([HEADER, *ROWS], delimiter=";")


@pytest.fixture
def save(tmp_path):
    def save(data, name="data.csv"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return tmp_path / name

    return save


def cells(path):
    table = read_table(path)
    return [table.columns, *(row.cells for row in table)]


SAME = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    **{f"separator {mark!r}": written([HEADER, *ROWS], delimiter=mark) for mark in ";\t|"},
    "declared": "sep=:\n" + written([HEADER, *ROWS], delimiter=":"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "double spaced": written([HEADER, *ROWS], lineterminator="\r\r\n"),
    "no last newline": CLEAN.rstrip(),
    "all quoted": written([HEADER, *ROWS], quoting=csv.QUOTE_ALL),
    "empty rows": written([(), ("", ""), HEADER, ("", " "), *ROWS, (), ("", "")]),
    "title": "Report\n" + CLEAN,
    "padded title": "March report,\n,\n" + CLEAN,
    "title with a comma": "Tickets, March\n\n" + CLEAN,
    "title with another separator": "Tickets, March\n" + SEMICOLONS,
    "notes": "# Exported: Friday, noon\n# Source: desk\n" + CLEAN,
    "header spaces": CLEAN.replace("text,label", " text ,label "),
    "trailing separators": written([(*row, "") for row in [HEADER, *ROWS]]),
    "index column": written([("", *HEADER), *((n, *row) for n, row in enumerate(ROWS))]),
    "margin and title": written([("", "Report", ""), *(("", *row) for row in [HEADER, *ROWS])]),
}


@pytest.mark.parametrize("form", SAME)
def test_each_form_gives_the_clean_result(save, form):
    assert cells(save(SAME[form])) == [HEADER, *ROWS]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ('text, label\nhi, "a, b"\n', [HEADER, ("hi", "a, b")]),
        ("text,label\n a ,\n", [HEADER, (" a ", "")]),
        ("text,label\n", [HEADER]),
        (",text\n0,hi\n1,ho\n", [("text",), ("hi",), ("ho",)]),
        ("#,text\none,hi\ntwo,ho\n", [("#", "text"), ("one", "hi"), ("two", "ho")]),
        ("text,label\n\nhi,a\nho,b\n", [HEADER, ("hi", "a"), ("ho", "b")]),
        ("By,me\nOn,Friday\n\na,b,c\n1,2,3\n", [("a", "b", "c"), ("1", "2", "3")]),
        ('text\tlabel\n"Hi" she said\ta\n"open\tb\n', [HEADER, ('"Hi" she said', "a"), ('"open', "b")]),
        ('text\n"a, b"\n\n""\nc;d\n', [("text",), ("a, b",), ("",), ("c;d",)]),
        ("my text\nhello, you\nbye, you\n", [("my text",), ("hello, you",), ("bye, you",)]),
        ("amount\n1,5\n2,5\n", [("amount",), ("1,5",), ("2,5",)]),
        ("# Source: desk\ntext\nhi\n", [("text",), ("hi",)]),
    ],
)
def test_layouts(save, data, expected):
    assert cells(save(data)) == expected


def test_what_the_csv_module_writes_is_read_back(save):
    draw = random.Random(0)
    pieces = ["a", "word", " ", ",", ";", "\t", "|", '"', "\n", "é", "1", "#"]
    for _ in range(400):
        header = tuple("abcd"[: draw.randint(2, 4)])
        rows = [
            ("x" + "".join(draw.choices(pieces, k=3)), *("".join(draw.choices(pieces, k=2)) for _ in header[1:]))
            for _ in range(draw.randint(0, 5))
        ]
        assert cells(save(written([header, *rows], delimiter=draw.choice(",;\t|")))) == [header, *rows]


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        ("", 0, "empty"),
        ("a,b\n1,2\n\n3\n", 4, "has 1 cell, but the header has 2"),
        ("a,b\n1,2\nx, y,3\n", 3, "has 3 cells.*quote any cell"),
        ("a,b\nx,y,z\nu,v,w\n", 2, "has 3 cells"),
        ('a,b\n1,2\n"open,3\n4,5\n', 3, "never closed"),
        ('a,b\n"x" y,2\n', 2, "after its closing quote"),
        ('a\tb\n"x ""y"""\t1\n"x" y\t2\n', 3, "after its closing quote"),
        ("a,b\n1,2\n\ufeffa,b\n", 3, "header is repeated"),
        ("1,2\n3,4\n", 1, "looks like data"),
        ("Where is my card?,card\nIt is lost,card\n", 1, "looks like data"),
        ("a,b;c\n1,2;3\n", 1, "could be the separator"),
        ("March report\n\ntext\nhi\n", 1, "could be a title"),
        ("a,b\né,1\n".encode() + b"\xe9,2\n", 3, "neither UTF-8 nor Windows-1252"),
        ("a,b\nпривет,1\n".encode("cp1251"), 2, "neither UTF-8 nor Windows-1252"),
        ("a,b\ncafé,1\n".encode("mac-roman"), 2, "neither UTF-8 nor Windows-1252"),
        (CLEAN.encode("utf-16")[:-1], 0, "not valid UTF-16"),
        (b"PK\x03\x04abc", 0, "save the sheet as CSV"),
        ("a,b\n1,2\n3,\0\n", 3, "not text"),
        ('{"a": 1}\n{"b": 2}\n', 2, "no key 'a'"),
        ('{"a": 1}\n\n{"a": \n', 3, "one JSON object on each line"),
        ('{"a": 1, "a": 2}\n', 1, "key is repeated"),
        ('{"a": 1}\n[{"a": 1}]\n', 2, "this is an array"),
        pytest.param('{"a": ' + "[" * 5000, 1, "one JSON object", id="deep"),
    ],
)
def test_faults_name_their_line_and_cause(save, data, line, cause):
    with pytest.raises(DataError, match=cause) as raised:
        cells(save(data))
    assert raised.value.location.line == line


def test_missing_file(tmp_path):
    with pytest.raises(DataError, match=r"none\.csv: error: cannot read"):
        read_table(tmp_path / "none.csv")


def test_rows_know_their_line(save):
    assert [row.line for row in read_table(save("sep=,\nReport\n\n" + CLEAN))] == [5, 6, 9]


def test_json_lines_keep_their_spelling(save):
    data = '\ufeff{"a": 1.50, "b": "007"}\r\n\r\n{"B": null, "a": [1, {"é": true}], "c": 0}\r\n'
    assert cells(save(data, "data.jsonl")) == [("a", "b"), ("1.50", "007"), ('[1, {"é": true}]', "")]


def test_long_cells(save, monkeypatch):
    path = save(written([HEADER, ("x" * 300_000, "a")]))
    assert cells(path)[1] == ("x" * 300_000, "a")
    monkeypatch.setattr(limits, "CELL_LENGTH", 1000)
    with pytest.raises(DataError, match=":2: error: the line is over the limit"):
        cells(path)


def test_an_accent_far_down_decides_the_encoding(save):
    assert cells(save(b"a,b\n" + (b"x" * 1000 + b",1\n") * 600 + b"caf\xe9,2\n"))[-1] == ("café", "2")


def test_memory_does_not_follow_the_file(save):
    path = save("a,b\n" + ("x" * 1000 + ",1\n") * 8000)
    tracemalloc.start()
    count = sum(1 for _ in read_table(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 8000
    assert peak < path.stat().st_size / 3


def test_a_pipe_can_be_read_twice():
    reading, writing = os.pipe()
    os.write(writing, CLEAN.encode())
    os.close(writing)
    table = read_table(f"/dev/fd/{reading}")
    os.close(reading)
    assert [row.cells for row in table] == [row.cells for row in table] == ROWS


def test_columns_by_name(save):
    table = read_table(save("Customer Text, CATEGORY ,x,X,y,y\n"))
    assert [table.column(name) for name in ("customer_text", "category", "x", "X")] == [0, 1, 2, 3]
    for name, message in [("catgory", "did you mean 'CATEGORY'"), ("zzz", "the columns are"), ("y", "2 columns")]:
        with pytest.raises(DataError, match=message):
            table.column(name)


def test_labels(save):
    table = read_table(save("n,label\n1,NA\n2,007 \n3,7\n4,e\u0301\xa0b\n5,é b\n"))
    assert table.labels(1) == ["007", "7", "NA", "é b"]
    with pytest.raises(DataError, match=":3: error: column 'label': the label is empty"):
        read_table(save("n,label\n1,a\n2, \n")).labels(1)


NUMBERS = {" 007 ": 7, "-.5": -0.5, "1E3": 1000, "1.234": 1.234, "1,5": 1.5, "0,125": 0.125, "−2": -2}
NUMBERS |= {"1,234.5": 1234.5, "1.234,5": 1234.5, "1\xa0234,5": 1234.5, "1,234,567": 1234567, "1'234": 1234}


@pytest.mark.parametrize("text", NUMBERS)
def test_numbers(text):
    assert parse_number(text) == NUMBERS[text]


@pytest.mark.parametrize("text", ["", ".", "1,234", "nan", "inf", "1e999", "5%", "$5", "1_0", "1,2,3", "1 2", "0x10"])
def test_not_numbers(text):
    with pytest.raises(ValueError):
        parse_number(text)


def test_a_column_settles_its_decimal_mark(save):
    table = read_table(save("a;b;c\n1.234;1.234;1.234\n2,5;2.5;2\n"))
    first = next(iter(table))
    assert (table.number(first, 0), table.number(first, 1)) == (1234, 1.234)
    with pytest.raises(DataError, match=r":2: error: column 'c': '1\.234' is ambiguous: write 1234 or 1\.2340"):
        table.number(first, 2)


def test_integers_are_exact(save):
    table = read_table(save("a,b,c\n9007199254740993,3.0,3.5\n"))
    [row] = table
    assert (table.integer(row, 0), table.integer(row, 1)) == (2**53 + 1, 3)
    with pytest.raises(DataError, match="not a whole number"):
        table.integer(row, 2)


def test_lines(save):
    assert read_lines(save('a, b\r\n\r\n \r\n "é" \r\n# c\r\na, b'.encode("utf-16"))) == ["a, b", '"é"', "# c", "a, b"]


@pytest.mark.parametrize(
    "data",
    [
        "# note, here\n1.5, -2\n\n3e2,4.125\n",
        "\ufeff1.5,-2,\r\n,,\r\n300,4.125,\r\n",
        "1,5;-2\n300;4,125\n",
        "1.5\t-2\n300\t4.125\n",
        "1.5  -2\n300 4.125\n",
        'sep=,\n"1.5","-2"\n"300","4.125"',
    ],
)
def test_matrices(save, data):
    assert read_matrix(save(data)) == [[1.5, -2], [300, 4.125]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("# nothing\n", "no rows"),
        ("1,2\n3\n", ":2: error: the row has 1 numbers, but the first has 2"),
        ("a,b\n1,2\n", ":1: error: 'a' is not a number; start a title or a header with #"),
        ("1,2\n#DIV/0!,3\n", ":2: error: '#DIV/0!' is not a number"),
        ("1,nan\n", "not a number"),
        ("1,,2\n", "found nothing"),
        ("1.234;2\n", "ambiguous"),
    ],
)
def test_bad_matrices(save, data, message):
    with pytest.raises(DataError, match=message):
        read_matrix(save(data))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["Hyvää päivää, äänestää", "½ ± 2° ™ © ®", "5 €", "ÅÄÖ"])
def test_text_that_is_dense_with_accents_or_symbols(save, encoding, text):
    lines = ["text", *[text] * 30]
    assert read_lines(save("\n".join(lines).encode(encoding))) == lines


@pytest.mark.parametrize(
    ("encoding", "text"), [("sjis", "カードが届きません"), ("euc-kr", "안녕하세요"), ("cp1253", "κάρτα")]
)
def test_other_code_pages_are_refused(save, encoding, text):
    with pytest.raises(DataError, match="save it as UTF-8"):
        read_lines(save(f"text\n{text}\n".encode(encoding)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
@pytest.mark.parametrize("shift", range(2))
def test_the_sample_is_cut_between_characters(save, encoding, shift):
    lines = ["x" * (1 + shift), *["🦩" * 99] * 500]
    assert read_lines(save("\n".join(lines).encode(encoding))) == lines
