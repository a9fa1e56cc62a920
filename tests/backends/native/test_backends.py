"""Choosing a back end: the same answers from each, and kernels only where nothing needs the tensor graph."""

import copy
import itertools
import subprocess
import sys

import numpy as np
import pytest
import torch

import sutra
from sutra.backends.base import Backend, Runner
from sutra.backends.native.kernel import Kernel
from sutra.backends.signatures import public_signatures
from sutra.dialects import program as ir_program

BACKENDS = ["auto", "torch", "native", "interpreter"]
SCALAR = """
function int collatz(int n) {
    int steps = 0;
    while (n != 1) { n = n % 2 == 0 ? int_div(n, 2) : 3 * n + 1; steps++; }
    return steps;
}
function int divides(int n) { int sum = 0; for (int i = 0; i < 90; i++) { sum += 7 % (n - i); } return sum; }
function list<string> stars(list<int> counts) {
    list<string> rows = [];
    foreach (int n in counts) {
        string s = "";
        for (int i = 0; i < n; i++) { s = s + "*"; }
        rows = array_concat(rows, [s]);
    }
    return rows;
}
function number root(number x) { while (x > 1.5) { x = Math.sqrt(x - 1); } return x; }
function int descend(int n) { return n == 0 ? 0 : n - descend(n - 1); }
"""
MIXED = f"""{SCALAR}
trainable number gain = 2;
const table = stars([1, 2, 3]);
function number weighed(vector v, int n) {{
    int start = similarity(v, embed("cat")) > 0.9 ? n : 0;
    number total = 0;
    if (start > 0) {{ for (int i = 0; i < collatz(start); i++) {{ total += gain * table[i % 3].string_length(); }} }}
    return total * norm(v) + divides(n + 90);
}}
"""


def collatz(n):
    return 0 if n == 1 else 1 + collatz(3 * n + 1 if n % 2 else n // 2)


def weighed(is_cat, n, gain=2):
    ticks = collatz(n) if is_cat and n > 0 else 0
    return sum(gain * (i % 3 + 1) for i in range(ticks)) + sum(7 % (n + 90 - i) for i in range(90))


@pytest.fixture
def launches(monkeypatch):
    """The number of rows of each launch."""
    seen, launch = [], Kernel.launch
    monkeypatch.setattr(
        Kernel, "launch", lambda self, inputs, rows, *reach: seen.append(rows) or launch(self, inputs, rows, *reach)
    )
    return seen


@pytest.fixture(scope="module")
def mixed():
    return sutra.compile_source(MIXED, embedding="random", dim=16)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("source", [SCALAR, MIXED], ids=["scalar", "mixed"])
def test_each_back_end_gives_the_same_answers_and_errors(source, backend, launches):
    program = sutra.compile_source(source, embedding="random", dim=16, backend=backend)
    assert program.map("collatz", [1, 6, 27]) == [0, 8, 111]
    assert program.map("stars", [[], [2, 0, 1]]) == [[], ["**", "", "*"]]
    assert program.map("collatz", []) == []
    with pytest.raises(sutra.RunError, match=r"zero.*\(row 2\)") as failure:
        program.map("divides", [100, 80, 3])
    assert (failure.value.row, failure.value.location.line) == (1, 7)
    with pytest.raises(sutra.RunError, match=r"\(row 3\)"):
        program.map("stars", [[1], [2], ["x"]])
    with pytest.raises(sutra.RunError, match=r"'collatz' takes 1 argument \(n\), but got 2"):
        program.call("collatz", 1, 2)
    assert bool(launches) == (backend in ("auto", "native"))


@pytest.mark.parametrize(
    ("limit", "name", "arguments"),
    [
        *(({"max_steps": n}, "collatz", [[6], [27]]) for n in (8, 110, 111)),
        *(({"max_steps": n}, "descend", [[4], [5], [6]]) for n in (5, 9, 10, 11)),
        *(({"max_depth": n}, "descend", [[4], [5], [6]]) for n in (4, 5, 6)),
        *(({"capacity": n}, "stars", [[[3]], [[1, 1, 1, 1]], [[5]]]) for n in (3, 4, 5)),
    ],
)
def test_limits_agree_with_torch_to_the_tick(limit, name, arguments):
    def outcome(backend):
        try:
            return sutra.compile_source(SCALAR, backend=backend, **limit).map(name, *zip(*arguments, strict=True))
        except sutra.RunError as error:
            return str(error), error.row

    assert outcome("auto") == outcome("torch")


def test_a_loop_between_vector_operations_is_a_kernel(mixed, launches):
    rows = [("cat", 27), ("dog", 27), ("cat", 0), ("cat", 6)]  # Collatz would never end on 0.
    expected = [weighed(text == "cat", n) for text, n in rows]
    assert mixed.map("weighed", *zip(*rows, strict=True)) == pytest.approx(expected)
    assert 4 in launches
    with pytest.raises(sutra.RunError, match=r"zero.*\(row 2\)"):
        mixed.map("weighed", ["cat", "dog", "cat"], [3, -5, -7])


def test_the_module_uses_kernels_on_any_batch_axes(mixed, launches):
    vectors, counts = mixed.embed(["cat", "dog"])[:, None], torch.tensor([[3, 7], [9, 1]]).mT[0]
    with torch.no_grad():
        grid = mixed.module.weighed(vectors, n=counts)
        texts = mixed.module.stars(torch.tensor([[1, 0], [2, 3]]))
        assert mixed.module.collatz(torch.zeros(0, 3, dtype=torch.int64)).shape == (0, 3)
    assert grid.tolist() == [pytest.approx([weighed(is_cat, n) for n in (3, 9)]) for is_cat in (True, False)]
    assert texts.items.length.tolist() == [[1, 0], [2, 3]]
    assert launches


def test_gradients_and_tracing_get_the_tensor_graph(mixed, launches):
    mixed.module.zero_grad()
    mixed.module.weighed(mixed.embed("cat"), 6).backward()
    assert mixed.module.gain.grad.item() == pytest.approx(15)
    x = torch.tensor(9.0, dtype=torch.float64)
    with torch.no_grad():
        assert torch.func.jvp(mixed.module.root, (x,), (torch.ones_like(x),))[1] > 0
    program = sutra.compile_source(SCALAR, entry="collatz")
    assert torch.export.export(program.module, (torch.tensor([6, 7]),)).module()(torch.tensor([27, 1])).tolist() == [
        111,
        0,
    ]
    assert not launches
    assert "_launch" not in mixed.code


@pytest.mark.parametrize("backend", BACKENDS)
def test_calls_follow_the_module_s_weights(backend, tmp_path):
    program = sutra.compile_source(MIXED, embedding="random", dim=16, backend=backend)
    assert program.call("weighed", "cat", 6) == pytest.approx(weighed(True, 6))
    untouched = copy.deepcopy(program.module)
    with torch.no_grad():
        program.module.gain.fill_(5)
        assert untouched.weighed(program.embed("cat"), 6).item() == pytest.approx(weighed(True, 6))
    assert program.call("weighed", "cat", 6) == pytest.approx(weighed(True, 6, gain=5))
    program.save(tmp_path)
    assert sutra.load(tmp_path, backend=backend).call("weighed", "cat", 6) == pytest.approx(weighed(True, 6, gain=5))


def test_a_build_gets_kernels_unless_its_code_was_edited(tmp_path, launches):
    sutra.compile_source("function int f(int n) { while (n < 9) { n += 2; } return n; }").save(tmp_path)
    assert (sutra.load(tmp_path).call("f", 0), launches) == (10, [1])
    code = tmp_path / "program.py"
    code.write_text(code.read_text().replace("    def f(self, n):\n", "    def f(self, n):\n        n = n + 1\n"))
    assert (sutra.load(tmp_path).call("f", 0), launches) == (9, [1])


def test_top_level_code_runs_as_a_kernel_in_a_build_too(launches):
    source = (
        "let total = let t = ref 0 in for i = 1 to 3_000_000 do t := !t + 6 / (i - LAST) done; !t\nlet f x = x + total"
    )
    program = sutra.compile_source(source.replace("LAST", "0"), "ml")
    assert program.call("f", 1) == program.module.f(1).item() == 15
    assert "_launch" not in program.code
    with pytest.raises(sutra.CompileError, match="Division_by_zero") as failure:
        sutra.compile_source(source.replace("LAST", "2_999_999"), "ml")
    assert failure.value.location.line == 1


@pytest.mark.parametrize("vectors", ["", "function number size(vector v, int n) { return norm(v) * outer(n); }"])
def test_a_kernel_calls_a_public_function_that_is_too_large_to_inline(vectors):
    source = f"""
    const steps = [3, 1, 2];
    function int inner(int n) {{ while (n < 500) {{ {"n += steps[n % 3];" * 60} }} return n; }}
    function int outer(int n) {{ return inner(n) + inner(n + 7); }}
    {vectors}"""

    def inner(n):
        while n < 500:
            for _ in range(60):
                n += [3, 1, 2][n % 3]
        return n

    program = sutra.compile_source(source, embedding="random")
    assert program.map("outer", [0, 4]) == [inner(n) + inner(n + 7) for n in (0, 4)]
    assert program.module.outer(2).item() == inner(2) + inner(9)
    if vectors:
        assert program.call("size", "cat", 2) == pytest.approx(inner(2) + inner(9))


def test_a_program_with_no_vectors_imports_neither_torch_nor_numpy(tmp_path):
    (tmp_path / "p.su").write_text(SCALAR)
    code = """import sys, sutra
from sutra.cli import main
assert main(["run", "p.su", "--entry", "stars", "[1, 2]"]) == 0
print(sutra.compile("p.su").map("collatz", [27]), {"torch", "numpy"} & set(sys.modules))"""
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == '["*", "**"]\n[111] set()\n', done.stderr


RUST = """
#[derive(Clone)] pub enum Shape { Dot, Line(u8, String), Group(Vec<(char, bool)>) }
#[derive(Clone)] pub struct Item { pub shape: Option<Shape>, pub big: u64, pub pair: [f64; 2] }
pub fn flip(items: Vec<Item>) -> Vec<Item> { items.into_iter().rev().collect() }
pub fn total(xs: &[i64]) -> i64 { xs.iter().sum() }
"""


def test_nested_values_go_in_and_come_out():
    shapes = ["None", {"Some": "Dot"}, {"Some": {"Line": [255, "größe 😀"]}}, {"Some": {"Group": [("世", True)]}}]
    items = [{"shape": shape, "big": 2**64 - 1 - n, "pair": [n / 2, -0.0]} for n, shape in enumerate(shapes)]
    rows = [list(row) for count in range(3) for row in itertools.permutations(items, count)]
    program = sutra.compile_source(RUST, "rs")
    assert program.map("flip", rows) == [row[::-1] for row in rows]
    assert program.map("total", [np.arange(10**5), torch.arange(4), range(3), (1, 2)]) == [4999950000, 6, 3, 3]


def test_a_back_end_from_outside():
    class Echo(Runner):
        def __init__(self, module):
            self.options = ir_program.get_options(module)
            self.signatures, self.entry = public_signatures(module)

        def run_one(self, name, arguments):
            if arguments[0] < 0:
                raise sutra.RunError("below zero")
            return arguments[0]

    class EchoBackend(Backend):
        def build(self, module, job):
            return Echo(module)

    program = sutra.compile_source(SCALAR, backend=EchoBackend())
    assert program.map("collatz", [5, 6]) == [5, 6]
    with pytest.raises(sutra.RunError, match=r"below zero \(row 2\)"):
        program.map("collatz", [5, -6])
    assert program.module.collatz(6).item() == 8
    with pytest.raises(sutra.CompileError, match="unknown backend 'fast'; choose one of auto, torch"):
        sutra.compile_source(SCALAR, backend="fast")


LONG_RUNS = {
    "ml": """let go n =
      let total = ref 0 in
      for i = 1 to n do
        if i mod 7 = 0 || i mod 11 = 0 then total := !total + i
      done;
      !total""",
    "ts": """export function go(n: number): number {
      const years: number[] = []
      for (let y = 0; y < n; y++) years.push(y)
      return years.filter((y) => y % 4 === 0).length
    }""",
}


@pytest.mark.parametrize(("language", "n", "printed"), [("ml", 10**6, 110389889610), ("ts", 10**5, 25000)])
def test_a_long_run_needs_no_flag(language, n, printed, launches):
    """OCaml 4.13 and Node printed these."""
    assert sutra.compile_source(LONG_RUNS[language], language).call("go", n) == printed
    assert launches
