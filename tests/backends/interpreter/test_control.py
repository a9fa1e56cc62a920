"""Branches, loops, calls and failure, on IR written by hand."""

import subprocess
import sys

import pytest
from xdsl.context import Context
from xdsl.dialects.builtin import Builtin
from xdsl.dialects.func import Func
from xdsl.parser import Parser

from sutra.backends.interpreter import interpret
from sutra.base.diagnostics import RunError
from sutra.base.options import Options
from sutra.dialects import program, vsa


def parse(text, **options):
    context = Context()
    for dialect in (Builtin, Func, vsa.VSA):
        context.load_dialect(dialect)
    module = Parser(context, text, "test.mlir").parse_module()
    module.verify()
    program.set_options(module, Options(**options))
    return module


def recursion(after):
    """f(n) = n == 0 ? 0 : `after`, in which %r is f(n - 1)."""
    return f"""
    func.func @f(%n: !vsa.int) -> !vsa.int {{
      %zero = vsa.constant 0 : !vsa.int
      %one = vsa.constant 1 : !vsa.int
      %done = vsa.compare "eq", %n, %zero : !vsa.bool
      %out = vsa.if %done : !vsa.int {{
        vsa.yield %zero
      }} else {{
        %less = vsa.sub %n, %one : !vsa.int
        %r = func.call @f(%less) : (!vsa.int) -> !vsa.int
        {after}
      }}
      func.return %out : !vsa.int
    }}"""


TAIL = recursion("vsa.yield %r")
FOLD = recursion("%s = vsa.add %n, %r : !vsa.int\n vsa.yield %s")
ALTERNATING = recursion("%s = vsa.sub %n, %r : !vsa.int\n vsa.yield %s")


def test_recursion_goes_deeper_than_python():
    assert interpret(parse(ALTERNATING), "f", 5001) == 2501


def test_only_waiting_calls_count_as_depth():
    assert interpret(parse(TAIL, max_depth=10), "f", 100) == 0
    assert interpret(parse(FOLD, max_depth=10), "f", 100) == 5050
    assert interpret(parse(ALTERNATING, max_depth=10), "f", 9) == 5
    with pytest.raises(RunError, match="recursion"):
        interpret(parse(ALTERNATING, max_depth=10), "f", 10)


def test_max_steps_ends_an_endless_tail_call():
    with pytest.raises(RunError, match="max-steps"):
        interpret(parse(TAIL, max_steps=50), "f", -1)


def countdown(result, extra=""):
    return f"""
    func.func @f(%n: !vsa.int) -> !vsa.int {{
      %zero = vsa.constant 0 : !vsa.int
      %one = vsa.constant 1 : !vsa.int
      %last, %ticks = vsa.while (%n, %zero) test (%k, %t) {{
        %more = vsa.compare "ne", %k, %zero : !vsa.bool
        vsa.yield %more
      }} do (%k, %t) {{
        {extra}
        %less = vsa.sub %k, %one : !vsa.int
        %next = vsa.add %t, %one : !vsa.int
        vsa.yield %less, %next
      }}
      func.return {result} : !vsa.int
    }}"""


def test_max_steps_allows_exactly_that_many_ticks():
    module = parse(countdown("%ticks"), max_steps=7)
    assert interpret(module, "f", 7) == 7
    with pytest.raises(RunError, match="max-steps"):
        interpret(module, "f", 8)


def test_an_unused_loop_runs_only_if_it_can_fail():
    assert interpret(parse(countdown("%n"), max_steps=9), "f", -1) == -1
    check = '%bad = vsa.compare "eq", %k, %one : !vsa.bool\n vsa.fail "at one", %bad loc("a.su":3:4)'
    with pytest.raises(RunError, match=r"a\.su:3:4: error: at one"):
        interpret(parse(countdown("%n", check)), "f", 5)


BLEND = """
func.func @f(%c: !vsa.truth, %a: !vsa.number, %b: !vsa.number) -> (!vsa.number, !vsa.text) {
  %x, %s = vsa.if %c : !vsa.number, !vsa.text {
    %t = vsa.constant "a" : !vsa.text
    vsa.yield %a, %t
  } else {
    %t = vsa.constant "e" : !vsa.text
    vsa.yield %b, %t
  }
  func.return %x, %s : !vsa.number, !vsa.text
}"""


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [((0, 10, 20), (15, "c")), ((0.5, 10, 20), (12.5, "b")), ((3, 10, float("nan")), (10, "a"))],
)
def test_a_fractional_condition_blends(arguments, expected):
    assert interpret(parse(BLEND), "f", *arguments) == expected


def test_the_initialiser_runs_first():
    module = parse("""
    func.func @main() -> !vsa.int {
      %g = vsa.global "g" : !vsa.int
      func.return %g : !vsa.int
    }
    func.func @sutra.init() {
      %x = vsa.constant 42 : !vsa.int
      vsa.define "g", %x
      func.return
    }""")
    assert interpret(module, "main") == 42


def test_the_interpreter_needs_neither_torch_nor_the_passes():
    code = "import sys, sutra.backends.interpreter; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "sutra.backends.interpreter" in loaded
    assert not {"torch", "sutra.passes", "sutra.backends.torch"} & set(loaded)
