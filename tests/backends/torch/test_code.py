"""The text of `program.py`: pure, short, standalone, and safe from the user's names."""

import ast
import keyword
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import torch

import sutra
from sutra.backends.torch.printer.names import MODULE_ATTRIBUTES, Names
from sutra.backends.torch.printer.ops import RULES
from sutra.backends.torch.printer.text import data, wrapped
from sutra.dialects import tensor_op

EXAMPLES = Path(__file__).parents[3] / "examples"
MIXED = """
trainable number gain = 2;
function int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
function number scaled(vector x) { return gain * similarity(x, embed("owl")); }
function string main(int n, vector v) {
    string s = "";
    for (int i = 0; i < n; i++) { if (i % 2 == 0) { s = s + $"{fib(i) % n},"; } }
    return s + nearest_string(v);
}
"""


@pytest.fixture(scope="module")
def mixed(compiled):
    return compiled(MIXED)


def test_emitted_functions_are_pure(mixed, code_of):
    program = next(node for node in ast.parse(code_of(mixed)).body if getattr(node, "name", "") == "Program")
    host = (ast.If, ast.IfExp, ast.While, ast.For, ast.BoolOp, ast.Not, ast.Try, ast.Match, ast.comprehension)
    calls = set()
    for node in ast.walk(program):
        assert not isinstance(node, host)
        if isinstance(node, ast.Call):
            calls.add(ast.unparse(node.func).rpartition(".")[2] if "()." not in ast.unparse(node.func) else "")
            assert ast.unparse(node.func) not in ("float", "int", "bool", "len")
    assert "loop" in calls
    assert not calls & {"item", "tolist", "numpy", "tensor", "as_tensor", "cpu", "cuda"}


def test_nothing_is_unused_or_undefined(mixed, compiled, code_of):
    for program in (mixed, compiled("function int main() { return 1; }")):
        code = code_of(program)
        lint = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F,E501", "--line-length=120", "-"]
        done = subprocess.run(lint, input=code, text=True, capture_output=True)
        assert done.returncode == 0, done.stdout
        tree = ast.parse(code)
        defined = {node.name for node in tree.body if isinstance(node, ast.FunctionDef | ast.ClassDef)}
        assert defined <= {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def test_the_record_program_is_short(code_of):
    code = code_of(sutra.compile(EXAMPLES / "role_filler_record.su", embedding="random", dim=64))
    assert len(code.splitlines()) < 280


def test_building_twice_gives_the_same_files(compiled, tmp_path):
    for folder in "ab":
        compiled(MIXED).save(tmp_path / folder)
    for name in ("program.py", "program.sdb"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


def test_it_runs_with_torch_alone_and_refuses_another_codebook(mixed, compiled, tmp_path):
    mixed.save(tmp_path / "good")
    compiled(MIXED.replace("= 2", "= 3")).save(tmp_path / "mixed_up")
    shutil.copy(tmp_path / "good" / "program.sdb", tmp_path / "mixed_up")
    script = """
import runpy, sys
sys.modules.update(dict.fromkeys(["sutra", "xdsl", "numpy", "sentence_transformers"]))
for sys.argv in (["good/program.py", "7", "owl"], ["good/program.py", "x", "owl"], ["mixed_up/program.py", "7", "a"]):
    try:
        runpy.run_path(sys.argv[0], run_name="__main__")
    except SystemExit as stop:
        print(stop)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    answer, wrong_argument, wrong_codebook = done.stdout.splitlines()
    assert answer == "0,1,3,1,owl"
    assert wrong_argument.startswith("error: expected an int")
    assert "belongs to another program" in wrong_codebook


def test_users_names_and_text_never_become_code(compiled, code_of):
    text = '\\"\\"\\"\'); raise SystemExit # \\\\ \u202e\u2028\x0c, {x}'
    program = compiled(
        f"""
        trainable number training = 1;
        function int forward(int self, int torch) {{ int spread = self - torch; return spread * spread; }}
        function int lambda(int ﬁ, int fi, int as_int) {{ return ﬁ * 100 + fi * 10 + as_int; }}
        function int __init__(int None) {{ int step = 0; while (step < None) {{ step += 2; }} return step; }}
        function number check(number FAILURES) {{ return FAILURES * training; }}
        function string main(int test) {{ return ["{text}"][test]; }}
        """
    )
    assert program.call("forward", 5, 2) == program.module.forward_(5, 2) == 9
    assert program.call("lambda", 1, 2, 3) == program.module.lambda_(1, 2, 3) == 123
    assert program.call("__init__", 3) == 4
    assert program.module.check(3) == 3
    assert list(program.module.state_dict()) == ["training_"]
    assert program.call("main", 0) == '"""\'); raise SystemExit # \\ \u202e\u2028\x0c, {x}'
    assert all(line.isprintable() for line in code_of(program).split("\n"))


def test_names_are_distinct_identifiers():
    names = Names(MODULE_ATTRIBUTES)
    wanted = [
        "",
        "_",
        "__",
        "a b",
        "a_b",
        "1",
        "ª",
        "a",
        "a",
        "a_2",
        "class",
        "class_",
        "to",
        "__debug__",
        "_like",
        "\n",
    ]
    given = [names.fresh(name) for name in wanted]
    parsed = [ast.parse(f"{name} = 0").body[0].targets[0].id for name in given]
    assert parsed == given
    assert len(set(given)) == len(wanted)
    assert not any(keyword.iskeyword(name) or hasattr(torch.nn.Module(), name) for name in given)


def test_every_name_of_a_torch_module_is_avoided():
    owned = set(dir(torch.nn.Module())) - {"smart_apply"}  # transformers adds it when a model loads
    assert not owned & {Names(MODULE_ATTRIBUTES).fresh(name) for name in owned}


def test_long_lines_break_outside_text():
    value = ["a, b" * 20, "', \", ", "\\", "c, " * 50]
    lines = wrapped(data(value), 0)
    assert len(lines) > 1
    assert ast.literal_eval("\n".join(lines)) == value


def test_every_op_has_a_case():
    statements = {"constant", "global", "loop", "yield", "new_stack", "nearest_string", "joint_linear"}
    others = set(tensor_op.TENSOR_OP.operations) - set(RULES) - set(tensor_op.BUILD_TIME_OPS)
    assert {op.name.removeprefix("tensor_op.") for op in others} == statements


def test_a_shared_literal_is_not_named_after_a_variable(compiled, code_of):
    code = code_of(compiled("function int main(int n) { int sum = 0; while (n != 0) { sum += n; n--; } return sum; }"))
    assert "!= zero" in code
    assert "self.sum" not in code
