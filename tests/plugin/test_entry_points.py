"""Plugins that are unlike the example: ones that build on each other, and ones that are broken or clash."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

from sutra import CompileError
from sutra.plugin.testing import run

NUMBERS = '''
from dataclasses import dataclass

from xdsl.ir import Dialect, Region
from xdsl.irdl import IRDLOperation, irdl_op_definition, operand_def, result_def
from xdsl.passes import ModulePass
from xdsl.pattern_rewriter import RewritePattern
from xdsl.utils.exceptions import PassFailedException
from xdsl.utils.target import Target

from sutra.plugin import apply_patterns, vsa
from sutra.plugin.dialects import PureOp
from sutra.plugin.passes import Builder, block_for


@irdl_op_definition
class GcdOp(PureOp):
    name = "euclid.gcd"
    a = operand_def()
    b = operand_def()


@irdl_op_definition
class LcmOp(IRDLOperation):
    """Declared with xdsl alone."""

    name = "multiples.lcm"
    a = operand_def(vsa.INT)
    b = operand_def(vsa.INT)
    result = result_def(vsa.INT)
    assembly_format = "$a `and` $b attr-dict"


EUCLID, MULTIPLES = Dialect("euclid", [GcdOp]), Dialect("multiples", [LcmOp])


def lowering(title, kind, rewrite):
    class Pattern(RewritePattern):
        def match_and_rewrite(self, op, rewriter):
            if isinstance(op, kind):
                rewrite(op, rewriter)

    @dataclass(frozen=True)
    class Lowering(ModulePass):
        name = title

        def apply(self, ctx, op):
            apply_patterns(op, Pattern())

    return Lowering


def to_loop(op, rewriter):
    test, body = Builder(block_for(op.operands), op.location), Builder(block_for(op.operands), op.location)
    test.add(vsa.YieldOp(test.compare("ne", test.block.args[1], 0)))
    body.add(vsa.YieldOp(body.block.args[1], body.value(vsa.ModOp(*body.block.args))))
    loop = vsa.WhileOp(op.operands, Region(test.block), Region(body.block))
    rewriter.replace(op, loop, loop.results[:1])


def to_gcd(op, rewriter):
    product, gcd = vsa.MulOp(op.a, op.b), GcdOp(op.a, op.b, result=vsa.INT)
    rewriter.replace(op, [product, gcd, vsa.FloorDivOp(product.result, gcd.result)])


def refuse(op, rewriter):
    raise PassFailedException("too hard")


ToLoop, ToGcd = lowering("to-loop", GcdOp, to_loop), lowering("to-gcd", LcmOp, to_gcd)
Idle = lowering("idle", GcdOp, lambda op, rewriter: None)
Raising = lowering("raising", GcdOp, lambda op, rewriter: 1 / 0)
Refusing = lowering("refusing", GcdOp, refuse)
Mistyping = lowering("mistyping", GcdOp, lambda op, rewriter: rewriter.replace(op, vsa.ConstantOp(0.5, result=vsa.INT)))
Circling = lowering(
    "circling", GcdOp, lambda op, rewriter: rewriter.replace(op, LcmOp(operands=op.operands, result_types=[vsa.INT]))
)


@dataclass(frozen=True)
class Dot(Target):
    name = "dot"

    def emit(self, ctx, module, output):
        output.write("not ours")
'''
DIALECTS = "[sutra.dialects]\neuclid = numbers_plugin:EUCLID\nmultiples = numbers_plugin:MULTIPLES\n"
GCD = """\
func.func @main(%a: !vsa.int, %b: !vsa.int) -> !vsa.int {
  %r = euclid.gcd %a, %b : !vsa.int
  func.return %r : !vsa.int
}
"""
NEXT_COPRIME = """\
func.func @main(%start: !vsa.int, %m: !vsa.int) -> !vsa.int {
  %one = vsa.constant 1 : !vsa.int
  %found = vsa.while (%start) test (%n) {
    %common = euclid.gcd %n, %m : !vsa.int
    %shares = vsa.compare "ne", %common, %one : !vsa.bool
    vsa.yield %shares
  } do (%k) {
    %next = vsa.add %k, %one : !vsa.int
    vsa.yield %next
  }
  func.return %found : !vsa.int
}
"""


@pytest.fixture
def install(tmp_path, use_site):
    """Installs a package with these entry points."""

    def with_entry_points(text):
        site = tmp_path / f"site{len(list(tmp_path.glob('site*')))}"
        (info := site / f"{site.name}-1.dist-info").mkdir(parents=True)
        (info / "METADATA").write_text(f"Name: {site.name}\nVersion: 1\n")
        (info / "entry_points.txt").write_text(text)
        (site / "numbers_plugin.py").write_text(NUMBERS)
        (site / "exploding.py").write_text("def explode():\n    raise RuntimeError('no licence')\nexplode()\n")
        (site / "exiting.py").write_text("raise SystemExit(3)\n")
        use_site(site)
        return site

    return with_entry_points


def lowerings(euclid):
    return f"{DIALECTS}[sutra.lowerings]\neuclid = numbers_plugin:{euclid}\nmultiples = numbers_plugin:ToGcd\n"


def test_a_lowering_may_make_a_loop_or_the_op_of_another_plugin(install):
    install(lowerings("ToLoop"))
    lcm = GCD.replace("euclid.gcd %a, %b : !vsa.int", "multiples.lcm %a and %b")
    assert run(GCD, "mlir", 1071, 462) == math.gcd(1071, 462)
    assert run(lcm, "mlir", 21, 6) == math.lcm(21, 6)


@pytest.mark.parametrize(("start", "expected"), [(2, 11), (13, 13)])
def test_an_op_in_the_test_of_a_loop_may_become_a_loop(install, start, expected):
    install(lowerings("ToLoop"))
    assert run(NEXT_COPRIME, "mlir", start, 2 * 3 * 5 * 7) == expected


@pytest.mark.parametrize(
    ("entry_points", "message"),
    [
        (DIALECTS, "<stdin>:2:3: error: 'euclid.gcd' has no lowering: its plugin must register a pass as 'euclid'"),
        (lowerings("Idle"), "<stdin>:2:3: error: 'euclid.gcd' is left after the lowering of 'euclid'"),
        (lowerings("Circling"), "<stdin>:2:3: error: 'euclid.gcd' is left after"),
        (lowerings("Mistyping"), "<stdin>:2:3: error: the IR is not valid after 'mistyping'"),
        (lowerings("Refusing"), "<stdin>:2:3: error: refusing: too hard"),
        (lowerings("Raising"), "error: the plugin 'numbers_plugin' failed: ZeroDivisionError"),
        (lowerings("EUCLID"), "<stdin>:2:3: error: the lowering plugin 'euclid' (numbers_plugin:EUCLID) cannot be"),
        ("[sutra.dialects]\neuclid = numbers_plugin:GcdOp", "cannot be used: it is not an instance of xdsl's Dialect"),
        ("[sutra.dialects]\neuclid = numbers_plugin:MULTIPLES", "cannot be used: the dialect is named 'multiples'"),
        ("[sutra.dialects]\neuclid = exiting:EUCLID", "<stdin>:2:3: error: the dialect plugin 'euclid' (exiting:"),
    ],
    ids=lambda value: value.split(":")[-1][:20],
)
def test_a_faulty_plugin_is_named(install, sh, entry_points, message):
    install(entry_points)
    status, _, err = sh("sutra", "run", "-", "4", "6", stdin=GCD)
    assert status == 1
    assert message in err
    assert "Traceback" not in err


NEEDED_BY = {
    "frontends": ("sutra", "check", "--language", "euclid", "-"),
    "dialects": ("sutra-opt",),
    "lowerings": ("sutra", "run", "-", "4", "6"),
    "passes": ("sutra-opt", "-p", "euclid"),
    "targets": ("sutra-translate", "--emit=euclid"),
}


@pytest.mark.parametrize("group", NEEDED_BY)
def test_a_plugin_that_fails_to_import_has_a_traceback_when_asked(install, sh, monkeypatch, capsys, group):
    install(f"{DIALECTS if group == 'lowerings' else ''}[sutra.{group}]\neuclid = exploding:Thing\n")
    status, _, err = sh(*NEEDED_BY[group], stdin=GCD)
    assert status == 1
    assert "plugin 'euclid' (exploding:Thing)" in err
    assert "RuntimeError: no licence (SUTRA_TRACEBACK=1 shows where)" in err
    assert "Traceback" not in err
    monkeypatch.setenv("SUTRA_TRACEBACK", "1")
    try:
        err = sh(*NEEDED_BY[group], stdin=GCD).err
    except CompileError as error:  # The variable also lets the command's own error through.
        err = f"{capsys.readouterr().err}{error}"
    assert 'exploding.py", line 2, in explode' in err


def test_broken_plugins_break_nothing_else(install, sh):
    install("".join(f"[sutra.{group}]\nbad = exploding:Thing\n" for group in NEEDED_BY))
    Path("one.su").write_text("function int main() { return 1; }")
    assert sh("sutra", "run", "one.su") == (0, "1\n", "")
    assert sh("sutra-translate", "one.su", "--emit=vsa")[::2] == (0, "")
    status, _, err = sh("sutra", "check", "one.su")
    assert status == 0
    for kind in ("frontend", "dialect", "lowering"):
        assert f"warning: the {kind} plugin 'bad' (exploding:Thing) is left out: RuntimeError" in err


def test_our_names_cannot_be_taken(install, sh):
    install(
        "[sutra.frontends]\nSU = exploding:Thing\n[sutra.dialects]\nvsa = numbers_plugin:EUCLID\n"
        "[sutra.lowerings]\nvsa = numbers_plugin:Raising\n[sutra.passes]\ncse = numbers_plugin:Idle\n"
        "[sutra.targets]\ndot = numbers_plugin:Dot\n"
    )
    Path("one.su").write_text("function int main() { return 1; }")
    status, out, err = sh("sutra", "run", "one.su")
    assert (status, out) == (0, "1\n")
    assert (
        err == "warning: the frontend plugin 'SU' (exploding:Thing) is left out: another frontend has that extension\n"
    )
    err = sh("sutra-opt", "--show-dialects").err
    assert all(f"another {kind} has that name" in err for kind in ("dialect", "lowering", "pass"))
    _, out, err = sh("sutra-translate", "one.su", "--emit=dot")
    assert out.startswith("digraph")
    assert "another target has that name" in err


def test_of_two_plugins_with_one_name_the_first_that_works_is_used(install, sh):
    install("[sutra.lowerings]\neuclid = numbers_plugin:Idle\n")
    install(lowerings("ToLoop"))
    install("[sutra.lowerings]\neuclid = exploding:Thing\n")
    status, out, err = sh("sutra", "run", "-", "4", "6", stdin=GCD)
    assert (status, out) == (0, "2\n")
    assert "(exploding:Thing) is left out: RuntimeError" in err
    assert "(numbers_plugin:Idle) is left out: another lowering has that name" in err


@pytest.mark.parametrize("target", ["nothing", "dot{size=3}", "dot{"])
def test_a_wrong_target_is_a_wrong_command_line(sh, target):
    assert sh("sutra-translate", f"--emit={target}").status == 2


def test_xdsl_opt_reads_our_ir_beside_a_package_that_has_one_of_our_names(install, sh):
    site = install("[xdsl.universe]\nother = other_universe:UNIVERSE\n")
    (site / "other_universe.py").write_text(
        "from xdsl.universe import Universe\n"
        "UNIVERSE = Universe(all_dialects={'kernel': list}, all_passes={'vectorize': list})\n"
    )
    root = Path(__file__).parents[2]
    Path("p.su").write_text((root / "examples/fuzzy_branching.su").read_text().replace("hot", "h\u00f6t"), "utf-8")
    assert sh("sutra-opt", "p.su", "--print-debuginfo", "-o", "p.mlir").status == 0
    script = f"import sys; sys.path[:0] = {[str(site), str(root)]}; from xdsl.tools.xdsl_opt import main; main()"
    command = [sys.executable, "-c", script, "p.mlir", "-p", "sutra-lower"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.strip() == sh("sutra-opt", "p.mlir", "-p", "sutra-lower").out.strip()
