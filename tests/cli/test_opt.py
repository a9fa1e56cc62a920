"""sutra-opt and sutra-translate."""

import ast
import re
import tomllib
from pathlib import Path

import pytest

from sutra.driver import pipelines
from sutra.passes.registry import PASSES

SQUARE = """\
func.func @main(%a: !vsa.int) -> !vsa.int {
  %b = vsa.mul %a, %a : !vsa.int
  %c = vsa.mul %a, %a : !vsa.int
  %d = vsa.add %b, %c : !vsa.int
  func.return %d : !vsa.int
}
"""


@pytest.mark.parametrize(
    "pipeline",
    [
        "cse",
        "inline, cse",
        "builtin.module(inline,cse)",
        " builtin.module( cse ) ",
        "builtin.module(func.func(cse))",
        "inline{ small=4 }, func.func(canonicalize, cse), dce",
    ],
)
def test_pipelines_wrapped_bare_or_nested(sh, pipeline):
    status, out, _ = sh("sutra-opt", f"--pass-pipeline={pipeline}", stdin=SQUARE)
    assert (status, out.count("vsa.mul")) == (0, 1)


@pytest.mark.parametrize(
    ("pipeline", "message"),
    [
        ("inlin", "unknown pass 'inlin'; did you mean 'inline'?"),
        ("builtin.module(func.func(inline))", "the pass 'inline' cannot run on a function"),
        ("func.func(sutra-lower)", "the pass 'sutra-lower' cannot run on a function"),
        ("vsa.if(cse)", "cannot be nested on 'vsa.if'"),
        ("func.func(func.func(cse))", "cannot stand inside"),
        ("cse{", "its brackets do not match"),
        ("cse)(", "its brackets do not match"),
        ("cse,,dce", "cannot read ''"),
        ("cse dce", "cannot read 'cse dce'"),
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


def dumped(err):
    return re.findall(r"^// IR (.*)", err, re.MULTILINE)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--print-ir-before=cse"], ["before cse", "before cse"]),
        (["--print-ir-after=inline,dce", "--print-ir-before", "dce"], ["after inline", "before dce", "after dce"]),
        (["--print-ir-before-all"], ["before inline", "before cse", "before cse", "before dce"]),
        (["--print-ir-after-change"], ["after cse"]),
        (["--mlir-print-ir-after-all", "-mlir-print-ir-after-change"], ["after cse"]),
        (["--print-ir-after=dce", "--print-ir-after-change"], []),
    ],
)
def test_which_dumps_are_printed(sh, flags, expected):
    assert dumped(sh("sutra-opt", "-p", "inline,cse,cse,dce", *flags, stdin=SQUARE).err) == expected


def test_dumps_around_a_whole_pipeline(sh):
    flags = ["--print-ir-before=sutra-lower", "--print-ir-after=sutra-lower,dce"]
    _, out, err = sh("sutra-opt", "-p", "sutra-lower", *flags, stdin=SQUARE)
    assert dumped(err) == ["before sutra-lower", "after dce", "after sutra-lower"]
    assert err.endswith(out + "\n")
    assert "did you mean 'cse'" in sh("sutra-opt", "--print-ir-after=csee", stdin=SQUARE).err


def test_several_pipelines_run_in_turn(sh):
    flags = ["-p", "dce", "--pass-pipeline=builtin.module(func.func(cse))", "--inline=small=4", "-canonicalize"]
    _, out, err = sh("sutra-opt", *flags, "--dump-pass-pipeline", "--print-ir-after-all", stdin=SQUARE)
    assert err.startswith("builtin.module(dce,func.func(cse),inline{small=4},canonicalize)\n")
    assert dumped(err) == ["after dce", "after cse", "after inline", "after canonicalize"]
    assert out.count("vsa.mul") == 1


def test_a_dumped_pipeline_can_be_run(sh):
    _, out, err = sh("sutra-opt", "p.su", "-p", "sutra-lower", "--dump-pass-pipeline")
    assert "sutra-lower" not in err
    assert sh("sutra-opt", "p.su", "-p", err).out == out


def test_a_nested_pipeline_changes_only_what_it_is_anchored_on(sh):
    loose = "%x = vsa.constant 7 : !vsa.int\n%y = vsa.constant 7 : !vsa.int\n"
    text = f"{loose}{SQUARE}builtin.module {{\n{SQUARE.replace('mul', 'sub')}}}\n"

    def counts(pipeline):
        out = sh("sutra-opt", "-p", pipeline, stdin=text).out
        assert out.index("vsa.constant") < out.index("vsa.mul") < out.index("vsa.sub")
        return [out.count(name) for name in ("vsa.constant", "vsa.mul", "vsa.sub")]

    assert counts("builtin.module(func.func(cse))") == [2, 1, 2]
    assert counts("builtin.module(builtin.module(func.func(cse)))") == [2, 2, 1]


def test_passes_that_run_on_functions_leave_the_rest_of_the_module_alone(sh):
    def outline(text):
        return [line for line in text.splitlines() if "func.func" in line]

    names = [name for name, load in PASSES.items() if pipelines.runs_on_functions(load())]
    assert {"cse", "canonicalize"} <= set(names)
    text = sh("sutra-opt", Path(__file__).parents[2] / "examples/do_while_adder.su").out
    for name in set(names) - {"vsa-to-softhalt"}:  # which needs other passes first
        status, out, _ = sh("sutra-opt", "-p", f"func.func({name})", stdin=text)
        assert (status, outline(out)) == (0, outline(text))


def test_lists_of_passes_and_dialects(sh):
    listed = sh("sutra-opt", "--list-passes").out
    assert re.search(r"^inline +\S.*\n  small=<int> +The most ops .*\(default: 256\)$", listed, re.MULTILINE)
    dialects = sh("sutra-opt", "--show-dialects").out.split()[-1].split(",")
    assert {"builtin", "func", "vsa", "kleene", "softmux", "softhalt", "tensor_op"} <= set(dialects)


@pytest.mark.parametrize("command", ["sutra", "sutra run", "sutra train", "sutra-opt", "sutra-translate"])
def test_version(sh, command):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert sh(*command.split(), "--version") == (0, f"{command.split()[0]} {project['version']}\n", "")


WRONG = "%x = vsa.constant 1.5 : !vsa.int"


@pytest.mark.parametrize(
    "text",
    [
        WRONG + " // expected-error {{does not fit}}",
        "// expected-error@+2{{does not fit !vsa.int}}\n\n" + WRONG,
        "// expected-error @below {{fit}}\n" + WRONG,
        WRONG + "\n// expected-error @above {{fit}}",
        WRONG + "\n// expected-error-re @-1 {{{{'vsa.[a-z]{8}'}}: the value {{.*}} !vsa.int}}",
        WRONG + ' loc("elsewhere.su":3:1) // expected-error @unknown {{fit}}',
        "// No expected-error here.\n" + SQUARE,
    ],
)
def test_expected_diagnostics(sh, text):
    status, _, err = sh("sutra-opt", "--verify-diagnostics", stdin=text)
    assert (status, err) == (0, "")


@pytest.mark.parametrize(
    ("text", "complaints"),
    [
        (WRONG, ["1:1: error: unexpected error: 'vsa.constant'"]),
        (SQUARE + "// expected-error {{fit}}", ['7:4: error: expected error "fit" was not produced']),
        (WRONG + " // expected-error {{does.not}}", ["unexpected error", "was not produced"]),
        (WRONG + " // expected-warning {{fit}}", ["unexpected error", 'expected warning "fit"']),
        ("// expected-error {{fit}}\n" + WRONG, ["unexpected error", "was not produced"]),
        ("// expected-error @+2 {{fit}}\n// -----\n" + WRONG, ["was not produced", "unexpected error"]),
        ("// expected-error @next {{fit}}", ["cannot read this comment"]),
        ("// expected-error-re {{a {{(}} b}}", ["cannot read the regular expression"]),
    ],
)
def test_diagnostics_that_are_not_as_expected(sh, text, complaints):
    status, _, err = sh("sutra-opt", "--verify-diagnostics", "--split-input-file", stdin=text)
    lines = [line for line in err.splitlines() if line.startswith("<stdin>:")]
    assert status == 1
    assert all(complaint in line for complaint, line in zip(complaints, lines, strict=True))


UNREGISTERED = """\
func.func @main(%a: !vsa.int) {
  %b = vsa.mul %a, %a : !vsa.int
  %c = "other.read"(%b) {how = #other.way<1>} : (!vsa.int) -> !other.thing
  %d = "other.read"(%b) {how = #other.way<1>} : (!vsa.int) -> !other.thing
  func.return
}
"""


def test_unregistered_ops_are_kept_with_what_they_use(sh):
    refused = sh("sutra-opt", stdin=UNREGISTERED)
    assert refused.err.startswith("<stdin>:3:3: error: unknown operation 'other.read'")
    status, out, _ = sh("sutra-opt", "--allow-unregistered-dialect", "-p", "canonicalize,cse,dce", stdin=UNREGISTERED)
    assert (status, out.count('"other.read"(%b)'), out.count("vsa.mul")) == (0, 2, 1)
    lowered = sh("sutra-opt", "--allow-unregistered-dialect", "-p", "sutra-lower", stdin=UNREGISTERED)
    assert lowered.err.startswith("<stdin>:3:3: error: 'other.read' is not registered")


@pytest.mark.parametrize("name", ["read", "thing", "way"])
def test_a_known_dialect_has_no_unregistered_members(sh, name):
    text = UNREGISTERED.replace(f"other.{name}", f"vsa.{name}")
    status, _, err = sh("sutra-opt", "--allow-unregistered-dialect", stdin=text)
    assert (status, err[:10]) == (1, "<stdin>:3:")


def test_location_aliases_may_come_last(sh):
    text = SQUARE.replace("%c : !vsa.int", "%c : !vsa.int loc(#sum)").replace("!vsa.int)", "!vsa.int loc(#loc1))")
    assert "undefined symbol alias '#loc1'" in sh("sutra-opt", stdin=text).err
    aliases = '#loc1 = loc("a.su":1:2)\n#loc2 = loc("a.su":3:4)\n#sum = loc(#loc2)\n'
    out = sh("sutra-opt", "--print-debuginfo", stdin=text + aliases).out
    assert '%c : !vsa.int loc("a.su":3:4)' in out
    assert '%a: !vsa.int loc("a.su":1:2)' in out
    assert "defined by itself" in sh("sutra-opt", stdin=text + "#loc1 = loc(#sum)\n#sum = loc(#loc1)\n").err


LIMITED = """\
function int depth(int n) { return n == 0 ? 0 : 1 + 2 * depth(n - 1) % 7; }
function int main(int n) {
    string s = "";
    for (int i = 0; i < n; i++) { s = s + "x"; }
    for (int i = 0; i < 7; i++) { n = n * 3; }
    return string_length(s) + n;
}
function number same(vector r, vector x) { return similarity(x, unbind(r, bind(r, x))); }
"""


@pytest.mark.parametrize(
    ("passes", "flag", "value"),
    [
        *[("sutra-lower", flag, "5") for flag in ("--max-steps", "--max-depth", "--capacity", "--seed")],
        ("sutra-lower", "--binding", "signs"),
        ("recursion-to-loop", "--max-depth", "5"),
        ("canonicalize,unroll-loops", "--max-steps", "5"),
        ("limit-loops", "--capacity", "1000"),
        ("limit-loops{max_steps=2}", "--max-steps", "5"),
        ("simplify-vectors", "--binding", "hadamard"),
    ],
)
def test_an_option_that_comes_too_late_is_refused(sh, passes, flag, value):
    lowered = sh("sutra-opt", "--language", "su", "-p", passes, stdin=LIMITED).out
    status, _, err = sh("sutra", "run", "-", "100", flag, value, stdin=lowered)
    assert status == 1
    assert err.startswith(f"<stdin>: error: {flag} can no longer apply")


def test_an_option_that_can_still_apply_does(sh):
    early = sh("sutra-opt", "--language", "su", "-p", "inline,cse,limit-loops", stdin=LIMITED).out
    status, _, err = sh("sutra", "run", "-", "100", "--max-steps", "9", "--embedding", "random", stdin=early)
    assert (status, "9 " in err, "no longer" in err) == (1, True, False)
    late = sh("sutra-opt", "--language", "su", "-p", "sutra-lower", "--max-steps", "9", stdin=LIMITED).out
    assert sh("sutra", "check", "-", "--max-steps", "9", "--capacity", "256", "--dim", "8", stdin=late).status == 0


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
