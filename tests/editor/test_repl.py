"""`sutra repl` on piped input, and `%%sutra` in a real IPython."""

import io
import subprocess
import sys

from sutra.cli import main


def session(text, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO(text))
    status = main(["repl", "--embedding", "random", "--dim", "64"])
    printed = capsys.readouterr()
    return status, printed.out.splitlines(), printed.err


def test_declarations_persist_and_expressions_print(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lib.su").write_text("const ten = 10;")
    text = """import "lib.su";
int n = 3  // no semicolon
function int twice(int x)
{
    return 2 * x;
}
twice(n) +
  ten
if (n > 5) { n = 0; }
else { n += 1; }
function int twice(int x) { return x + x + 1; }
[twice(n), n];  // again
$"n is {n}"
unbind("role", bind("role", embed("cat")))
"""
    assert session(text, monkeypatch, capsys) == (0, ["16", "[9, 4]", "n is 4", "cat (cosine 1.000)"], "")


def test_an_error_loses_nothing(monkeypatch, capsys):
    text = "int n = 3;\nn = n % 0;\nint m = ;\n1 + nope\nn\n:source\n:quit\n7"
    status, out, err = session(text, monkeypatch, capsys)
    assert (status, out) == (1, ["3", "int n = 3;"])
    assert err.count("error:") == 3 and "<repl>:2:5: error: unknown name 'nope'\n1 + nope\n" in err


NOTEBOOK = r"""
from IPython.core.interactiveshell import InteractiveShell
shell = InteractiveShell.instance()
shell.run_cell("%load_ext sutra").raise_error()
graph = shell.run_cell("%%sutra doubler --dot\nfunction int main(int n) { return 2 * n; }").result
assert repr(graph).startswith("digraph") and "<svg" in (graph._repr_svg_() or "<svg")
assert shell.run_cell("doubler.call('main', 21)").result == 42
shell.run_cell("%%sutra doubler\nfunction int main() { return nope; }")
shell.run_cell("def helper(n):\n    return doubled * n", store_history=True)
shell.run_cell("import sutra\ndoubled = 2\n@sutra.jit\ndef f(n):\n    return helper(n) + 1", store_history=True)
assert shell.run_cell("f(4), doubler.call('main', 1)").result == (9, 2)
assert shell.run_cell("def helper(n):\n    return 0\nf(4)", store_history=True).result == 1
"""


def test_a_notebook(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    done = subprocess.run([sys.executable, "-c", NOTEBOOK], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "<cell>:2:30: error: unknown name 'nope'" in done.stderr and "Traceback" not in done.stdout + done.stderr
