"""sutra run, check and build."""

import json
import math
from pathlib import Path

import pytest

from sutra.cli import run


@pytest.mark.parametrize("mode", [[], ["--interpret"], ["-O0"]], ids=str)
@pytest.mark.parametrize(
    ("words", "printed"),
    [
        ([], "red"),
        (["--entry", "divide", "17", "5"], "2"),
        (["17", "--entry", "divide", "5"], "2"),
        (["--entry", "divide", "--args", "[17, 5]"], "2"),
        (["--entry", "half", "-3"], "-1.5"),
        (["--entry", "half", "-1e3"], "-500"),
        (["--entry", "next", "1.25"], "2.25"),
        (["--entry", "twice", str(2**61 + 1)], str(2**62 + 2)),
        (["--entry", "echo", "007"], "007"),
        (["--entry", "echo", "--", "--json"], "--json"),
        (["--entry", "echo", "naïve 日本", "--json"], '"naïve 日本"'),
        (["--entry", "positive", "-2"], "false"),
        (["--entry", "recall", "blue"], "blue (cosine 1.000)"),
        (["--entry", "self_dot", "[3, 4]"], "25"),
        (["--entry", "same", "[1, 2.5]"], "[1, 2.5]"),
        (["--entry", "same", "plain words"], "plain words"),
    ],
)
def test_results(sh, mode, words, printed):
    assert sh("sutra", "run", "p.su", *mode, *words) == (0, printed + "\n", "")


def test_json_is_strict():
    assert json.loads(run.json_text([math.inf, -math.inf, math.nan, "NaN"]), parse_constant=pytest.fail) == [
        math.inf,
        -math.inf,
        None,
        "NaN",
    ]


@pytest.mark.parametrize("mode", [[], ["--interpret"]], ids=str)
def test_a_run_time_error_shows_its_line(sh, mode):
    status, out, err = sh("sutra", "run", "p.su", "--entry", "divide", "1", "0", *mode)
    assert (status, out) == (1, "")
    first, line, caret = err.splitlines()
    assert first.startswith("p.su:7:")
    assert (line, caret.strip()) == ("    return a % b;", "^")


@pytest.mark.parametrize("command", [["run"], ["check"], ["build", "-o", "out"]], ids=str)
@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("bad.su", b"function int main() { return 1 +; }", "bad.su:1:33: error:"),
        ("bad.su", b"function int main() {\n return nope; }", "bad.su:2:9: error:"),
        ("bad.su", b"// caf\xe9\n", "bad.su:1:7: error: the file is not valid UTF-8"),
        ("bad.su", None, "bad.su: error: cannot read the file"),
        ("bad.txt", b"", "bad.txt: error:"),
        ("bad.mlir", b"\n  nonsense", "bad.mlir:2:3: error:"),
        ("bad.mlir", b"func.func @f()", "bad.mlir:1:1: error:"),
    ],
)
def test_bad_input_gets_one_located_message(sh, command, name, data, message):
    if data is not None:
        Path(name).write_bytes(data)
    status, out, err = sh("sutra", *command, name)
    assert (status, out, err.count("error:")) == (1, "", 1)
    assert err.startswith(message)
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--entry", "dvide"], 1, "did you mean 'divide'?"),
        (["--entry", "divide", "1"], 1, "takes 2 arguments (a, b), but got 1"),
        (["--entry", "divide", "1", "two"], 1, "argument 'b'"),
        (["--entry", "twice", str(2**63)], 1, "argument 'n'"),
        (["--device", "abacus"], 1, "cannot use the device 'abacus'"),
        (["--args", "[1"], 2, "not valid JSON"),
        (["--args", "3"], 2, "JSON array"),
        (["1", "--args", "[1]"], 2, "in one way"),
        (["--dim", "0"], 2, "dim must be"),
        (["--binding", "glue"], 2, "invalid choice"),
        (["--nope"], 2, "--nope"),
        (["\udcff"], 2, "not valid UTF-8"),
    ],
)
def test_wrong_calls(sh, words, status, message):
    outcome = sh("sutra", "run", "p.su", *words)
    assert outcome[:2] == (status, "")
    assert message in outcome.err


@pytest.mark.parametrize("words", [[], ["run"], ["check"], ["build"]])
def test_help(sh, words):
    status, out, _ = sh("sutra", *words, "--help")
    assert (status, out.startswith("usage: sutra")) == (0, True)
    assert sh("sutra", *words).status == 2


def test_an_internal_error_is_short_unless_asked_for(sh, monkeypatch):
    monkeypatch.setattr(run, "main", lambda argv: 1 // 0)
    status, _, err = sh("sutra", "run")
    assert (status, err.startswith("error: internal error: ZeroDivisionError")) == (1, True)
    monkeypatch.setenv("SUTRA_TRACEBACK", "1")
    with pytest.raises(ZeroDivisionError):
        sh("sutra", "run")


@pytest.mark.parametrize("by_flag", [True, False])
def test_compile_falls_back_without_a_compiler(sh, monkeypatch, by_flag):
    monkeypatch.setenv("CXX", "no-such-compiler")
    monkeypatch.setenv("SUTRA_TORCH_COMPILE", "0" if by_flag else "1")
    status, out, err = sh("sutra", "run", "p.su", *["--compile"] * by_flag)
    assert (status, out) == (0, "red\n")
    assert err.startswith("warning: running without torch.compile")


@pytest.mark.parametrize("mode", [[], ["--interpret"]], ids=str)
def test_a_program_without_vectors_needs_no_model(sh, monkeypatch, mode):
    from sutra.substrates.model import ModelEncoder

    monkeypatch.setattr(ModelEncoder, "encode", lambda *_: pytest.fail("the model was loaded"))
    Path("n.su").write_text("function int main(int n) { return n + 1; }")
    assert sh("sutra", "run", "n.su", "1", "--embedding", "some/model", *mode) == (0, "2\n", "")


def test_check_reports_every_file(sh):
    Path("bad.su").write_text("function int f() { return x; }\nfunction int g() { return y; }\n")
    assert sh("sutra", "check", "p.su") == (0, "", "")
    status, out, err = sh("sutra", "check", "--json", "gone.su", "bad.su", "p.su")
    assert (status, err) == (1, "")
    places = [(m["file"], m["line"], m["column"], m["severity"]) for m in json.loads(out)]
    assert places == [("gone.su", 0, 0, "error"), ("bad.su", 1, 27, "error"), ("bad.su", 2, 27, "error")]


def test_check_reads_an_unsaved_buffer(sh, source):
    assert sh("sutra", "check", "--json", "--language", "su", "-", stdin=source) == (0, "[]\n", "")


def test_a_missing_main_points_to_entry(sh):
    Path("lib.su").write_text("function int f() { return 1; }")
    assert sh("sutra", "run", "lib.su") == (
        1,
        "",
        "lib.su: error: there is no function 'main'; name another with --entry\n",
    )


def test_a_generic_main_is_checked_built_and_run(sh):
    Path("g.su").write_text("function T main<T>(T x) { return x + x; }")
    assert sh("sutra", "check", "g.su") == (0, "", "")
    assert sh("sutra", "build", "g.su", "-o", "out") == (0, "", "")
    assert sh("sutra", "run", "g.su", "4").out == sh("sutra", "run", "out", "4").out == "8\n"


def test_a_build_runs_moved_and_without_its_source(sh):
    assert sh("sutra", "build", "p.su", "--entry", "twice", "-o", "deep/out") == (0, "", "")
    Path("p.su").unlink()
    Path("deep/out").rename("moved")
    assert sh("sutra", "run", "moved", "21").out == "42\n"
    assert sh("sutra", "run", "moved", "0.25").out == "0.5\n"
    assert sh("sutra", "run", "moved", "--entry", "main", "--embedding", "random").out == "red\n"
    assert "    return a % b;\n" in sh("sutra", "run", "moved", "--entry", "divide", "1", "0").err
    assert sh("sutra", "run", "moved", "1", "--seed", "5").status == 2


def test_a_failed_build_leaves_the_last_one(sh):
    sh("sutra", "build", "p.su", "-o", "out")
    Path("out/notes.txt").write_text("mine")
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    Path("bad.su").write_text("int zero = 0;\nint x = 1 % zero;\nfunction int main() { return x; }")
    assert sh("sutra", "build", "bad.su", "-o", "out").status == 1
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before
    assert "not a folder" in sh("sutra", "build", "p.su", "-o", "out/notes.txt").err


@pytest.mark.parametrize("name", ["program.py", "program.sdb"])
@pytest.mark.parametrize("damage", ["missing", "empty", "cut", "foreign"])
def test_a_damaged_build_is_refused(sh, name, damage):
    Path("other.su").write_text("function int main() { return 1; }")
    sh("sutra", "build", "other.su", "-o", "other")
    Path("other.su").write_text("function int main() { return 2; }")
    sh("sutra", "build", "other.su", "-o", "out")
    path = Path("out", name)
    data = path.read_bytes()
    path.unlink()
    if damage != "missing":
        path.write_bytes(
            {"empty": b"", "cut": data[: len(data) // 3], "foreign": Path("other", name).read_bytes()}[damage]
        )
    status, out, err = sh("sutra", "run", "out")
    assert (status, out, "internal error" in err) == (1, "", False)
