"""The example plugin, installed by pip from outside the checkout, works through our commands."""

import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import sutra
from sutra.plugin.testing import run, to_vsa

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "plugin"
POWERS, GRADES = EXAMPLE / "powers.tally", EXAMPLE / "grades.tally"
CLAMPED = """\
func.func @main(%x: !vsa.int) -> !vsa.int {
  %low = vsa.constant 0 : !vsa.int
  %high = vsa.constant 9 : !vsa.int
  %y = tally.clamp %x, %low, %high : !vsa.int
  func.return %y : !vsa.int
}
"""


@pytest.fixture(scope="module")
def installed(pip_install):
    return pip_install(EXAMPLE)


@pytest.fixture(autouse=True)
def plugin(installed, use_site):
    use_site(installed[1])


@pytest.fixture
def process(installed, tmp_path):
    """Runs a command in a process of its own, and gives what it prints."""

    def output(name, *arguments):
        tool = sys.executable if name == "python" else Path(sysconfig.get_path("scripts"), name)
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (installed[1], ROOT)))}
        done = subprocess.run([tool, *arguments], capture_output=True, text=True, cwd=tmp_path, env=environment)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return output


def test_a_plain_sutra_run_takes_the_new_language_and_the_new_op(process):
    assert process("sutra", "run", GRADES, "10") == "[0, 60, 100]\n"


def test_its_own_lit_test(installed, process):
    assert "Passed: 1" in process("lit", "-v", installed[0] / "lit_tests")


def test_a_program_that_needs_no_plugin_imports_none(process, tmp_path):
    (tmp_path / "one.su").write_text("function int main() { return 1; }")
    script = "import sys, sutra.cli; sutra.cli.main(['run', 'one.su']); print('sutra_tally' in sys.modules)"
    assert process("python", "-c", script) == "1\nFalse\n"


@pytest.mark.parametrize("backend", ["auto", "torch", "native", "interpreter"])
def test_the_op_runs_on_every_back_end(sh, backend):
    assert sh("sutra", "run", GRADES, "10", "--backend", backend) == (0, "[0, 60, 100]\n", "")
    assert sh("sutra", "run", "-", "12", "--backend", backend, stdin=CLAMPED) == (0, "9\n", "")


def test_the_op_is_checked_and_built(sh, monkeypatch, installed):
    Path("clamped.mlir").write_text(CLAMPED)
    assert sh("sutra", "check", "clamped.mlir", POWERS) == (0, "", "")
    Path("nine.tally").write_text("(define (up n) (if (< n 20) (up (+ n 1)) (clamp n 0 9)))\n(define (main) (up 0))")
    assert sh("sutra", "build", "nine.tally", "-o", "from_source").status == 0
    assert sh("sutra", "build", "clamped.mlir", "-o", "from_ir").status == 0
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder != str(installed[1])])
    assert "no installed package has the dialect 'tally'" in sh("sutra", "check", "clamped.mlir").err
    assert sh("sutra", "run", "from_source") == (0, "9\n", ""), "a build needs no plugin"
    assert sh("sutra", "run", "from_ir", "-3") == (0, "0\n", "")


def test_sutra_opt_shows_the_op_and_runs_the_passes(sh):
    Path("p.tally").write_text("(define (f n) (if (< n 1) 0 (f (clamp (- n 1) 0 5))))\n(define (main) (f 9))")
    assert "tally.clamp" in sh("sutra-opt", "p.tally").out
    for pipeline, made in (("func.func(tally-to-vsa)", "vsa.min"), ("sutra-lower", "tensor_op.")):
        out = sh("sutra-opt", "p.tally", "-p", pipeline).out
        assert made in out
        assert "tally." not in out.replace("p.tally", "")
    doubled = sh("sutra-opt", POWERS, "--pass-pipeline=double-by-adding").out
    assert "vsa.add %x, %x" in doubled
    assert "vsa.mul" not in doubled
    assert ",tally," in sh("sutra-opt", "--show-dialects").out
    assert "Writes the ops of `tally`" in sh("sutra-opt", "--list-passes").out


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("torch", "torch.minimum("),
        ("vsa", "vsa.min"),
        ("llvm", "define "),
        ("dot", "tally.clamp"),
        ("census", "1 func.func\n1 func.return\n1 tally.clamp\n2 vsa.constant\n"),
        ("census{lowered=true}", "1 tensor_op.min"),
    ],
)
def test_every_target_takes_the_op(sh, target, expected):
    status, out, err = sh("sutra-translate", f"--emit={target}", stdin=CLAMPED)
    assert (status, err) == (0, "")
    assert expected in out


def test_the_helper_for_tests():
    fib = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))"
    assert run(fib, "tally", 10, entry="fib") == 55
    assert run("(define (main) (clamp 12 0 9))", "tally") == 9
    assert "vsa.constant 3" in to_vsa("(define (main) (+ 1 2))", "tally")
    with pytest.raises(sutra.RunError, match=r"test\.tally:1:18: error: index out of range"):
        run("(define (main i) (nth (list 1 2) i))", "tally", 2)
    with pytest.raises(sutra.CompileError, match="unknown name 'conz'; did you mean 'cons'"):
        run("(define (main) (conz 1 (list)))", "tally")
    with pytest.raises(sutra.CompileError, match=r"test\.tally:1:16: error: "):
        run('(define (main) (clamp "a" 0 9))', "tally")


def test_the_guide_quotes_the_example():
    guide = (ROOT / "docs/guides/plugins.md").read_text(encoding="utf-8")
    files = "".join(path.read_text() for pattern in ("*.toml", "*/*.py") for path in EXAMPLE.glob(pattern))
    for block in re.findall(r"```(?:python|toml)\n(.*?)```", guide, re.DOTALL):
        if "def test_" not in block:
            assert all(line.strip() in files for line in block.splitlines()), block
