"""Every example goes through a real `mlir-opt` and back, after each pass that changes it, and stays the same program.

`MLIR_OPT` names the tool. Without that, the tests are skipped where none is installed.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from sutra.backends.native.compiling import emit_llvm
from sutra.base.limits import with_deep_stack
from sutra.base.source import SourceFile
from sutra.dialects import new_context, program
from sutra.driver import ir
from sutra.driver.compiled import Compiled
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit
from sutra.frontends.registry import extensions
from sutra.passes import pipeline

MLIR_OPT = os.environ.get("MLIR_OPT") or shutil.which("mlir-opt-19") or shutil.which("mlir-opt")
EXAMPLES = Path(__file__).parents[2] / "examples"
SOURCES = sorted(str(path.relative_to(EXAMPLES)) for path in EXAMPLES.rglob("*.*") if path.suffix[1:] in extensions())
SOURCES = [source for source in SOURCES if not (source.startswith("plugin") and source.endswith(".py"))]
OPTIONS = {"embedding": "random", "dim": 32}
RUN_AFTER = ("the frontend", "thread-failures", "vsa-to-softhalt", "hoist-constants")
QUIET = Settings(lambda warning: None, torch_compile=False, backend="torch")

pytestmark = pytest.mark.skipif(not MLIR_OPT, reason="mlir-opt is not installed (Debian: mlir-19-tools)")


def stages(module, passes):
    """The name of each pass that changes the module, and a copy of the module after it."""
    found = [("the frontend", module.clone())]
    for step in passes:
        step.apply(new_context(), module)
        if not module.is_structurally_equivalent(found[-1][1]):
            found.append((step.name, module.clone()))
    return found


def through_mlir(modules):
    """What `mlir-opt` prints for each: its own syntax for functions, and aliases for locations."""
    text = "// -----\n".join(ir.to_text(module, debuginfo=True, generic=True) for module in modules)
    command = [MLIR_OPT, "--allow-unregistered-dialect", "--mlir-print-debuginfo", "--split-input-file"]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr[:2000]
    return [SourceFile("back.mlir", part) for part in done.stdout.split("// -----\n")]


def llvm_text(module):
    """LLVM numbers a type whose name it has met before in the process."""
    return re.sub(r"(%[A-Z]\w*)\.\d+", r"\1", emit_llvm(module))


def round_trips(unit, make_pipeline):
    """Gives the text that came back after each pass, by the name of the pass."""
    module = unit.to_ir(QUIET.warn)
    before = stages(module, make_pipeline(program.get_options(module)))
    texts = through_mlir([module for _, module in before])
    for (name, module), text in zip(before, texts, strict=True):
        back = ir.parse(new_context(), text)
        if name == "vsa-to-llvm":  # MLIR knows this dialect, so it checks the ops too, and adds their defaults.
            assert llvm_text(back) == llvm_text(module)
            continue
        assert back.is_structurally_equivalent(module), name
        for sent, returned in zip(module.walk(), back.walk(), strict=True):
            assert returned.location == sent.location or sent.location.name == "unknown_loc", name
    return {name: text for (name, _), text in zip(before, texts, strict=True)}


def printed(unit):
    function = Compiled(unit, QUIET).function(None)
    runner, result = function.call([])
    return runner.format(function.name, result)


@pytest.mark.parametrize("source", SOURCES)
def test_an_example_comes_back_at_every_stage(source):
    unit = Unit.read(EXAMPLES / source, OPTIONS)
    texts = with_deep_stack(lambda: round_trips(unit, pipeline.default_pipeline))
    assert "tensor_op." in list(texts.values())[-1].text
    if "func.func @main()" in texts["the frontend"].text:
        expected = printed(unit)
        for name in texts.keys() & RUN_AFTER:
            assert printed(Unit(texts[name], "mlir")) == expected, name


def test_kernels_come_back_at_every_stage():
    source = """
    function int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
    function string stars(int n) { string s = ""; while (n > 0) { s = s + "*"; n = n - 1; } return s; }
    function vector shrink(vector v, number x) { while (x > 1) { x = x / 2; } return x * v; }
    """
    unit = Unit(SourceFile("kernels.su", source), "su", OPTIONS)
    texts = with_deep_stack(lambda: round_trips(unit, pipeline.kernel_pipeline))
    assert "llvm.func" in texts["vsa-to-llvm"].text


def test_awkward_literals_come_back():
    source = r"""
    function string text() { return "é \" \\ \n 日本 😀"; }
    function number numbers(number x) { return ((x + 0.1) * 1e-300 + 1e300) * -0.0 + 5e-324 + 0.30000000000000004; }
    function int ints(int n) { return n * 9223372036854775807 + -9223372036854775807; }
    """
    unit = Unit(SourceFile("naïve file.su", source), "su", OPTIONS)
    assert len(with_deep_stack(lambda: round_trips(unit, pipeline.default_pipeline))) > 1
