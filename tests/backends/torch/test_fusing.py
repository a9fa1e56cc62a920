"""`--compile`. One test runs Inductor; in the others the kernels are the plain functions that it would compile."""

import itertools
import shutil

import pytest
import torch

import sutra
from sutra.backends.torch import fusing
from sutra.backends.torch.fusing import inductor, ticks

SOURCE = """
function int collatz(int n) {
    int steps = 0;
    while (n != 1) { if (n % 2 == 0) { n = int_div(n, 2); } else { n = 3 * n + 1; } steps++; }
    return steps;
}
function int guarded(int n) { return n > 0 ? collatz(n) : -1; }
function int total(int n) { int sum = 0; for (int i = 1; i <= n; i++) { sum += collatz(i); } return sum; }
function int descend(int n) { return n == 0 ? 0 : n - descend(n - 1); }
function int divides(int n) { int sum = 0; for (int i = 0; i < 90; i++) { sum += 7 % (n - i); } return sum; }
function list<int> sums(list<int> xs) {
    for (int i = 1; i < array_length(xs); i++) { xs[i] = xs[i] + xs[i - 1]; }
    return xs;
}
function string stars(int n) { string s = ""; for (int i = 0; i < n; i++) { s = s + "*"; } return s; }
function number root(number x) { while (x > 1.5) { x = Math.sqrt(x - 1); } return x; }
"""


def collatz(n):
    return 0 if n == 1 else 1 + collatz(3 * n + 1 if n % 2 else n // 2)


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    sutra.compile_source(SOURCE, embedding="none", dim=8).save(folder := tmp_path_factory.mktemp("fusing"))
    return folder


@pytest.fixture
def kernels(monkeypatch):
    """The functions that were handed to torch.compile."""
    made = []
    monkeypatch.setattr(ticks, "compiled", lambda function, whole: made.append(function) or function)
    monkeypatch.setattr(fusing, "PATIENCE", 0)
    monkeypatch.setattr(shutil, "which", lambda name: name)
    return made


@pytest.fixture
def program(build, kernels):
    return sutra.load(build, torch_compile=True, backend="torch")


def test_one_kernel_serves_every_batch_and_one_every_single_call(program, kernels):
    for starts in ([27], [1, 1], [1, 27], range(1, 200)):
        assert program.map("collatz", starts) == list(map(collatz, starts))
    with torch.no_grad():
        grid = program.module.collatz(torch.arange(1, 7).view(2, 3).mT)
    assert grid.tolist() == [[0, 2], [1, 5], [7, 8]]
    assert [program.call("collatz", n) for n in (1, 6, 27)] == [0, 8, 111]
    assert len(kernels) == 2


def test_unreached_rows_never_run(program):
    assert program.map("guarded", [0, 27, 6, 7, 9, -5, 3]) == [-1, 111, 8, 16, 19, -1, 7]


def test_only_the_inner_loop_is_fused(program, kernels):
    assert program.map("total", [0, 3, 9]) == [sum(map(collatz, range(1, n + 1))) for n in (0, 3, 9)]
    assert len(kernels) == 1


def test_a_recursion_with_frames_stays_eager(program, kernels):
    assert program.call("descend", 301) == 151
    assert program.map("descend", [0, 5, 300, 140]) == [0, 3, 150, 70]
    assert not kernels


def test_beside_kernels_only_a_loop_over_vectors_is_fused(kernels):
    source = (
        SOURCE
        + """
    function number fade(vector v, int n) {
        for (int i = collatz(n); i > 0; i--) { v = 0.5 * v; }
        for (int i = 1; i <= n; i++) { v = v * (1 + collatz(i)); }
        return norm(v);
    }"""
    )
    program = sutra.compile_source(source, embedding="random", dim=8, torch_compile=True)
    assert program.call("collatz", 27) == 111
    assert not kernels
    assert program.call("fade", "cat", 3) == pytest.approx(0.5**7 * 2 * 8)
    assert len(kernels) == 1


def test_the_first_failing_row_is_named(program):
    with pytest.raises(sutra.RunError, match=r"zero.*\(row 2\)"):
        program.map("divides", [100, 80, 3])


def test_lists_of_a_fixed_width_are_fused(program, kernels):
    rows = [[], [4], list(range(70))]
    assert program.map("sums", rows) == [list(itertools.accumulate(row)) for row in rows]
    assert kernels


def test_growing_lists_and_gradients_stay_eager(program, kernels):
    assert program.map("stars", [0, 30]) == ["", "*" * 30]
    x = torch.tensor([0.5, 9.0, 200.0], dtype=torch.float64, requires_grad=True)
    assert torch.autograd.gradcheck(program.module.root, x, check_forward_ad=False, fast_mode=True)
    del kernels[:]  # Its finite differences may run without gradients.
    program.module.root(x).sum().backward()
    with torch.no_grad():
        slope = torch.func.jvp(program.module.root, (x.detach()[1],), (torch.ones_like(x[1]),))[1]
    assert slope.item() == pytest.approx(x.grad[1].item())
    assert not kernels


def test_a_loop_is_compiled_once_it_has_run_long_enough(program, kernels, monkeypatch):
    monkeypatch.setattr(fusing, "PATIENCE", 150)
    assert (program.call("collatz", 27), len(kernels)) == (111, 0)
    assert (program.call("collatz", 27), len(kernels)) == (111, 1)


def test_a_fault_of_the_compiler_is_one_warning(program, monkeypatch):
    def fail(*arguments):
        raise inductor.CompilerFault("no disk")

    monkeypatch.setattr(ticks, "compiled", lambda function, whole: fail)
    with pytest.warns(match="without torch.compile: no disk") as caught:
        assert [program.call("collatz", n) for n in (27, 6)] == [111, 8]
    assert len(caught) == 1


@pytest.mark.skipif(not shutil.which("g++"), reason="needs a C++ compiler")
@pytest.mark.filterwarnings("error:.*without torch.compile")
def test_inductor_wraps_ints_and_divides_as_eager_torch_does(monkeypatch):
    source = """
    function list<int> edges(int a, int b) {
        int q = 0; int r = 0; bool rose = false;
        for (int i = 0; i < 9; i++) { q = int_div(a, b); r = a % b; rose = a + a > a; a = a * 3 - i; }
        return [a, q, r, rose ? 1 : 0];
    }"""
    monkeypatch.setattr(fusing, "PATIENCE", 0)
    monkeypatch.setattr(ticks, "_OPS_PER_KERNEL", 60)
    program = sutra.compile_source(source, embedding="none", dim=8, torch_compile=True, backend="torch")

    def wrap(n):
        return (n + 2**63) % 2**64 - 2**63

    def edges(a, b):
        for i in range(9):
            rest = abs(a) % abs(b) * (-1 if a < 0 else 1)
            last, a = (wrap(a // b), rest, wrap(a + a) > a), wrap(a * 3 - i)
        return [a, *last]

    rows = list(itertools.product([-(2**63), -7, 0, 2**49 + 1, 2**62, 2**63 - 1], [-(2**63), -3, -1, 2]))
    before = torch._dynamo.utils.counters["stats"]["unique_graphs"]
    for batch in (rows, rows[:1], rows[5:8]):
        assert program.map("edges", *zip(*batch, strict=True)) == list(itertools.starmap(edges, batch))
    assert torch._dynamo.utils.counters["stats"]["unique_graphs"] == before + 1
