import io
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from sutra import cli
from sutra.cli import opt, translate

PROGRAM = """\
// @embedding: random dim=64
role colour = embed("colour");
vector red = embed("red");
vector blue = embed("blue");

function int divide(int a, int b) {
    return a % b;
}
function number half(number x) { return x / 2; }
function int twice(int n) { return n + n; }
function number next(int n) { return n + 1; }
function string echo(string words) { return words; }
function bool positive(number x) { return x > 0; }
function vector store(vector v) { return bind(colour, v); }
function vector recall(vector v) { return unbind(colour, bind(colour, v)); }
function number self_dot(vector v) { return dot(v, v); }
function T same<T>(T x) { return x; }
function string main() { return nearest_string(recall(red)); }
"""


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in its own folder, which holds `p.su`."""
    monkeypatch.chdir(tmp_path)
    Path("p.su").write_text(PROGRAM)
    return tmp_path


@pytest.fixture(scope="session")
def source():
    return PROGRAM


@pytest.fixture
def sh(capsys, monkeypatch):
    """Run one of our commands in this process."""

    def run(command, *argv, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        main = {"sutra": cli.main, "sutra-opt": opt.main, "sutra-translate": translate.main}[command]
        outcome = Outcome(main([str(word) for word in argv]), *capsys.readouterr())
        assert "Traceback" not in outcome.err
        return outcome

    return run
