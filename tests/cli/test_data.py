"""sutra run --data."""

from pathlib import Path

import pytest

from sutra.driver import arguments
from sutra.driver.calls import Function


@pytest.fixture
def over(sh):
    def go(entry, text, *flags, name="t.csv"):
        Path(name).write_text(text, encoding="utf-8", newline="")
        return sh("sutra", "run", "p.su", "--entry", entry, "--data", name, *flags)

    return go


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.csv", "a,b\n17,5\n9,4\n"),
        ("t.csv", "note,B,A\nx,5,17\ny,4,9\n"),
        ("t.csv", "x,y,note\n17,5,u\n9,4,v\n"),
        ("t.csv", "\ufeffa;b\r\n17;5\r\n\r\n9;4\r\n"),
        ("t.jsonl", '{"b": 5, "a": 17}\n{"a": 9, "b": 4}\n'),
    ],
)
def test_columns_by_name_or_else_by_position(over, name, text):
    status, out, err = over("divide", text, name=name)
    assert (status, out) == (0, "2\n1\n")
    assert "the column 'x' for 'a', 'y' for 'b'" in err if text.startswith("x") else not err


@pytest.mark.parametrize("text", ["b,other\n5,17\n", "x\n1\n"])
def test_columns_are_never_guessed(over, text):
    status, out, err = over("divide", text)
    assert (status, out) == (1, "")
    assert "there is no column for 'a'" in err


@pytest.mark.parametrize("mode", [[], ["--interpret"]], ids=str)
def test_output_stops_at_the_first_failing_row(over, monkeypatch, mode):
    monkeypatch.setattr(arguments, "_BATCH_ROWS", 3)
    status, out, err = over("divide", "a,b\n7,2\n7,3\n\n7,4\n7,5\n7,0\n7,0\n7,6\n", *mode)
    assert (status, out) == (1, "1\n1\n3\n2\n")
    assert err.startswith("p.su:7:")
    assert "(row 5, at t.csv:7)\n    return a % b;\n" in err


def test_a_bad_cell_is_located(over):
    status, out, err = over("half", "x\n1\nmany\n3\n")
    assert (status, out) == (1, "0.5\n")
    assert err.startswith("t.csv:3: error: column 'x'")


def test_a_number_in_one_row_leaves_the_others_exact(over):
    assert over("twice", f"n\n{2**60 + 1}\n0.25\n3\n").out == f"{2**61 + 2}\n0.5\n6\n"


def test_each_row_gets_one_line(over):
    assert over("echo", 'words\n"two\nlines"\nNA\n').out == '"two\\nlines"\nNA\n'
    assert over("positive", "x\n1\n-1\n", "--json").out == "true\nfalse\n"
    assert over("half", "x\n") == (0, "", "")


def test_rows_run_in_bounded_batches(over, monkeypatch):
    sizes, real = [], Function.map
    monkeypatch.setattr(Function, "map", lambda self, columns: sizes.append(len(columns[0])) or real(self, columns))
    out = over("twice", "n\n" + "".join(f"{n}\n" for n in range(2500))).out
    assert out.split() == [str(2 * n) for n in range(2500)]
    assert sizes == [1024, 1024, 452]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.csv", 'words,counts\n"[""a"", ""12""]","[1, 2]"\n[],[]\n'),
        ("t.csv", "words,counts\n['a' '12'],[1 2]\n[],[]\n"),
        ("t.jsonl", '{"words": ["a", "12"], "counts": [1, 2]}\n{"words": [], "counts": []}\n'),
    ],
)
def test_lists_of_any_length(over, name, text):
    Path("p.su").write_text(
        """// @embedding: random dim=64
        function int f(list<vector> words, list<int> counts) {
            int total = 0;
            foreach (vector word in words) { total += similarity(word, "12") > 0.99 ? 100 : 10; }
            foreach (int count in counts) { total += count; }
            return total;
        }"""
    )
    assert over("f", text, name=name) == (0, "113\n0\n", "")
    assert "t.csv:2: error: column 'words': expected a JSON array" in over("f", "words,counts\nhello,[]\n").err
    assert "an array of texts" in over("f", "words,counts\n[12],[]\n").err
