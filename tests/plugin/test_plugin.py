"""The example plugin, installed beside a broken one, works through our commands with no change to our code."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from sutra import plugin
from sutra.plugin import dynamic

EXAMPLE = Path(__file__).parents[2] / "examples" / "plugin"
PROGRAM = str(EXAMPLE / "powers.tally")


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugin")
    site, copy = folder / "site", shutil.copytree(EXAMPLE, folder / "source")
    install = ["install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", site, copy]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    (broken := site / "broken-1.dist-info").mkdir()
    (broken / "METADATA").write_text("Metadata-Version: 2.1\nName: broken\nVersion: 1\n")
    (broken / "entry_points.txt").write_text("[sutra.frontends]\nbad = no_such_module:Bad\nsu = sutra_tally:Tally\n")

    def run(name, *arguments):
        tool = sys.executable if name == "python" else Path(sysconfig.get_path("scripts"), name)
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.run([tool, *arguments], capture_output=True, text=True, cwd=folder, env=environment)

    return run


def test_the_example_is_small():
    assert len((EXAMPLE / "sutra_tally.py").read_text().splitlines()) < 150


def test_sutra_run_takes_the_new_language(command):
    done = command("sutra", "run", PROGRAM)
    assert (done.returncode, done.stdout) == (0, "[3, 6, 3072]\n")


def test_sutra_opt_takes_the_new_language_and_the_new_pass(command):
    assert "vsa.mul" in command("sutra-opt", PROGRAM).stdout
    done = command("sutra-opt", PROGRAM, "--pass-pipeline=double-by-adding")
    assert "vsa.add %x, %x" in done.stdout
    assert "vsa.mul" not in done.stdout


def test_a_broken_plugin_warns_and_breaks_no_other_language(command, tmp_path):
    (path := tmp_path / "one.su").write_text("function int main() { return 1; }")
    done = command("sutra", "check", path)
    assert done.returncode == 0
    assert "warning: the frontend plugin 'bad' (no_such_module:Bad) is left out" in done.stderr
    assert "another frontend has that extension" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_helper_for_tests(command):
    script = """
import pytest, sutra
from sutra.plugin.testing import run, to_vsa

fib = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))"
assert run(fib, "tally", 10, entry="fib") == 55
assert "vsa.constant 3" in to_vsa("(define (main) (+ 1 2))", "tally")
with pytest.raises(sutra.RunError, match="test.tally:1:18: error: index out of range"):
    run("(define (main i) (nth (list 1 2) i))", "tally", 2)
with pytest.raises(sutra.CompileError, match="unknown name 'conz'; did you mean 'cons'"):
    run("(define (main) (conz 1 (list)))", "tally")
"""
    done = command("python", "-c", script)
    assert done.returncode == 0, done.stderr


def test_every_name_of_the_api_is_there():
    for module in (plugin, dynamic):
        assert all(hasattr(module, name) for name in module.__all__)
