"""sutra-opt and sutra-translate."""

import ast
import re
from pathlib import Path

import pytest

SQUARE = """\
func.func @main(%a: !vsa.int) -> !vsa.int {
  %b = vsa.mul %a, %a : !vsa.int
  %c = vsa.mul %a, %a : !vsa.int
  %d = vsa.add %b, %c : !vsa.int
  func.return %d : !vsa.int
}
"""


@pytest.mark.parametrize("pipeline", ["cse", "inline, cse", "builtin.module(inline,cse)", " builtin.module( cse ) "])
def test_pipelines_wrapped_or_bare(sh, pipeline):
    status, out, _ = sh("sutra-opt", f"--pass-pipeline={pipeline}", stdin=SQUARE)
    assert (status, out.count("vsa.mul")) == (0, 1)


@pytest.mark.parametrize(
    ("pipeline", "message"),
    [
        ("inlin", "unknown pass 'inlin'; did you mean 'inline'?"),
        ("builtin.module(func.func(cse))", "cannot be nested"),
        ("cse{", "cannot read the pipeline"),
        ("cse{speed=3}", "bad options for the pass 'cse'"),
    ],
)
def test_bad_pipelines(sh, pipeline, message):
    status, out, err = sh("sutra-opt", "-p", pipeline, stdin=SQUARE)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("vsa.add", "vsa.adds", "<stdin>:4:3: error: unknown operation 'vsa.adds'; did you mean 'vsa.add'?"),
        ("-> !vsa.int", "-> !vsa.number", "<stdin>:5:3: error: 'func.return'"),
        ("%b, %c", "%b, %nowhere", "<stdin>:4:"),
        ("%b, %c", "%b %c", "<stdin>:4:"),
        (
            "vsa.mul %a, %a : !vsa.int",
            '"vsa.mul"(%d, %a) : (!vsa.int, !vsa.int) -> !vsa.int',
            "<stdin>:2:3: error: 'vsa.mul' uses %d before its definition",
        ),
    ],
)
def test_invalid_ir_is_located(sh, old, new, message):
    status, out, err = sh("sutra-opt", stdin=SQUARE.replace(old, new, 1))
    assert (status, out) == (1, "")
    assert err.startswith(message)
    assert err.endswith("^\n")


def test_each_part_of_a_split_file_stands_alone(sh):
    parts = [SQUARE, "nonsense\n", SQUARE.replace("@main", "@last")]
    status, out, err = sh("sutra-opt", "--split-input-file", stdin="// -----\n".join(parts))
    assert status == 1
    assert re.findall(r"@\w+|// -----", out) == ["@main", "// -----", "@last"]
    assert err.startswith("<stdin>:8:1: error:")


def test_a_split_source_file_keeps_its_line_numbers(sh):
    Path("two.su").write_text("function int main() { return 1; }\n// -----\nfunction int main() { return x; }\n")
    status, out, err = sh("sutra-opt", "two.su", "--split-input-file")
    assert (status, out.count("func.func @main")) == (1, 1)
    assert err.startswith("two.su:3:30: error:")


def test_locations_come_from_the_text_unless_it_gives_them(sh):
    out = sh("sutra-opt", "--print-debuginfo", stdin=SQUARE).out
    assert 'loc("<stdin>":4:3)' in out
    assert sh("sutra-opt", "--print-debuginfo", stdin="\n\n" + out).out.count('loc("<stdin>":4:3)') == 1


def test_timing_and_dumps_name_each_step_and_leave_the_output_alone(sh):
    plain = sh("sutra-opt", "-p", "sutra-lower", stdin=SQUARE)
    noisy = sh("sutra-opt", "-p", "sutra-lower", "--timing", "--print-ir-after-all", stdin=SQUARE)
    assert noisy.out == plain.out
    assert "tensor_op." in plain.out
    assert "// IR after vsa-to-tensor" in noisy.err
    assert re.search(r"ms +[\d.]+%  hoist-constants", noisy.err)


def test_outside_passes(sh, folder, monkeypatch):
    Path("stamping.py").write_text(
        "from xdsl.dialects.builtin import UnitAttr\n"
        "from xdsl.passes import ModulePass\n"
        "class Stamp(ModulePass):\n"
        "    name = 'stamp'\n"
        "    def apply(self, ctx, op):\n"
        "        op.attributes['my.stamp'] = UnitAttr()\n"
    )
    Path("stamping-1.dist-info").mkdir()
    Path("stamping-1.dist-info/METADATA").write_text("Name: stamping\nVersion: 1\n")
    Path("stamping-1.dist-info/entry_points.txt").write_text(
        "[sutra.passes]\nstamp = stamping:Stamp\nbroken = not_installed:Pass\n"
    )
    monkeypatch.syspath_prepend(folder)
    status, out, err = sh("sutra-opt", "-p", "cse,stamp", stdin=SQUARE)
    assert status == 0
    assert "my.stamp" in out
    assert err.startswith("warning: the pass plugin 'broken'")


@pytest.mark.parametrize("passes", ["", "inline,vsa-to-kleene,vsa-to-softmux", "sutra-lower"])
def test_ir_at_any_stage_runs_and_translates(sh, passes):
    assert sh("sutra-opt", "p.su", "-p", passes, "-o", "p.mlir").status == 0
    assert sh("sutra", "run", "p.mlir") == (0, "red\n", "")
    code = sh("sutra-translate", "--emit=torch", stdin=Path("p.mlir").read_text()).out
    assert "Program" in [node.name for node in ast.parse(code).body if isinstance(node, ast.ClassDef)]


def test_ir_written_by_hand_runs(sh):
    Path("square.mlir").write_text(SQUARE)
    assert sh("sutra", "run", "square.mlir", "3").out == "18\n"
    assert sh("sutra", "run", "square.mlir", "3", "--interpret").out == "18\n"


def test_translate_to_vsa(sh):
    assert "vsa.bind" in sh("sutra-translate", "p.su", "--emit=vsa").out
    lowered = sh("sutra-opt", "-p", "sutra-lower", stdin=SQUARE).out
    status, _, err = sh("sutra-translate", "--emit=vsa", stdin=lowered)
    assert status == 1
    assert "from a later stage" in err


def test_translate_writes_the_codebook_only_beside_a_file(sh, folder):
    code = sh("sutra-translate", "p.su").out
    assert [path.name for path in folder.iterdir()] == ["p.su"]
    assert sh("sutra-translate", "p.su", "-o", "x.py") == (0, "", "")
    assert sorted(path.name for path in folder.iterdir()) == ["p.su", "x.py", "x.sdb"]
    assert Path("x.py").read_text() == code


@pytest.mark.parametrize("command", ["sutra-opt", "sutra-translate"])
def test_the_input_is_never_overwritten(sh, command, source):
    assert sh(command, "p.su", "-o", "./p.su").status == 2
    assert Path("p.su").read_text() == source
