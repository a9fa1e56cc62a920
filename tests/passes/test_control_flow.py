"""Recursion, branches and loops from source to PyTorch, against the same functions in Python."""

import functools
import math

import pytest
import torch

import sutra

SOURCE = """
function int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
function int ack(int m, int n) {
    if (m == 0) { return n + 1; }
    if (n == 0) { return ack(m - 1, 1); }
    return ack(m - 1, ack(m, n - 1));
}
function bool even(int n) { if (n == 0) { return true; } return odd(n - 1); }
function bool odd(int n) { if (n == 0) { return false; } return even(n - 1); }
function int zigzag(int n) { return n < 1 ? 0 : n - zigzag(n - 1); }
function number harmonic(int n) { return n < 1 ? 0.0 : 1 / n + harmonic(n - 1); }
function int tri(int n) { return n < 1 ? 0 : n + tri(n - 1); }
function int hops(int n) {
    if (n > 3) { if (n % 2 == 0) { return hops(n - 3); } }
    if (n < 1) { return 7; }
    return hops(n - 1);
}
function int escapes(int n) {
    for (int i = 0; i < n; i++) { if (i == 1) { return 2 + escapes(n - 1); } }
    return n;
}
function int catalan(int n) {
    if (n == 0) { return 1; }
    int total = 0;
    for (int i = 0; i < n; i++) { total += catalan(i) * catalan(n - 1 - i); }
    return total;
}
function string binary(int n) { return n < 2 ? $"{n}" : binary(int_div(n, 2)) + $"{n % 2}"; }
function list<int> merge(list<int> xs, list<int> ys) {
    list<int> out;
    int i = 0;
    int j = 0;
    while (i < array_length(xs) || j < array_length(ys)) {
        bool left = j >= array_length(ys) ? true : i >= array_length(xs) ? false : xs[i] <= ys[j];
        if (left) { out = array_concat(out, [xs[i]]); i++; } else { out = array_concat(out, [ys[j]]); j++; }
    }
    return out;
}
function list<int> sort(list<int> xs) {
    if (array_length(xs) < 2) { return xs; }
    list<int> evens;
    list<int> odds;
    for (int i = 0; i < array_length(xs); i++) {
        if (i % 2 == 0) { evens = array_concat(evens, [xs[i]]); } else { odds = array_concat(odds, [xs[i]]); }
    }
    return merge(sort(evens), sort(odds));
}
function int tenth(int n) { return n == 0 ? 0 : 10 % (n - 3) - tenth(n - 1); }

function number guarded(number x) { return x > 0 ? Math.sqrt(x) + Math.log(x) : x * x; }
function number blended(number t, number x) { return make_truth(t) ? Math.sqrt(x) : x * x; }
function number shrink(number x) {
    while (x > 1) { x = Math.sqrt(x - 1); }
    return x;
}
function number nested(number x, int n) { return n < 1 ? x : Math.sin(nested(x * x, n - 1)) * x + nested(x, n - 2); }
"""


@functools.cache
def program(optimize):
    return sutra.compile_source(SOURCE, embedding="random", dim=8, max_depth=60, optimize=optimize)


def ack(m, n):
    return n + 1 if m == 0 else ack(m - 1, 1) if n == 0 else ack(m - 1, ack(m, n - 1))


def harmonic(n):
    return 1 / n + harmonic(n - 1) if n else 0.0


CASES = {
    "fib": [((n,), value) for n, value in enumerate([0, 1, 1, 2, 3, 5, 8, 13, 21, 34])],
    "ack": [((m, n), ack(m, n)) for m, n in [(0, 0), (1, 3), (2, 3), (3, 1)]],
    "even": [((n,), n % 2 == 0) for n in (0, 1, 6, 201)],
    "odd": [((n,), n % 2 == 1) for n in (0, 1, 6, 201)],
    "zigzag": [((n,), (n + 1) // 2) for n in (0, 1, 10, 60)],
    "harmonic": [((n,), harmonic(n)) for n in (0, 3, 50)],
    "tri": [((n,), n * (n + 1) // 2) for n in (0, 4, 200)],
    "hops": [((n,), 7) for n in (0, 5, 200)],
    "escapes": [((n,), max(0, 2 * n - 1)) for n in (0, 1, 2, 80)],
    "catalan": [((n,), math.comb(2 * n, n) // (n + 1)) for n in range(5)],
    "binary": [((n,), f"{n:b}") for n in (0, 1, 6, 2**40 + 5)],
    "sort": [((xs,), sorted(xs)) for xs in ([], [1], [3, 1, 2], [5, -2, 9, 9, 0, 4, 1])],
}


@pytest.mark.parametrize("optimize", [True, False])
@pytest.mark.parametrize("name", CASES)
def test_recursion_is_exact_alone_and_in_a_batch(name, optimize):
    rows, expected = zip(*CASES[name], strict=True)
    assert [program(optimize).call(name, *row) for row in rows] == list(expected)
    assert program(optimize).map(name, *zip(*rows, strict=True)) == list(expected)


def test_one_frame_too_many_fails_in_its_row():
    with pytest.raises(sutra.RunError, match=r"recursion.*--max-depth") as caught:
        program(True).map("zigzag", [60, 2, 61])
    assert caught.value.row == 2


def test_a_failure_ends_a_recursion_that_would_go_too_deep():
    with pytest.raises(sutra.RunError, match="zero"):
        program(True).call("tenth", 62)


def doubles(*values):
    return torch.tensor(values, dtype=torch.float64, requires_grad=True)


@pytest.mark.parametrize("optimize", [True, False])
def test_gradients_through_muxes_loops_and_stacks(optimize):
    module = program(optimize).module
    assert torch.autograd.gradcheck(module.guarded, [doubles(-2.0, 0.5, 3.0)])
    assert torch.autograd.gradcheck(module.blended, [doubles(-2.0, 0.3, 1.5), doubles(-4.0, 2.0, 3.0)])
    assert torch.autograd.gradcheck(module.shrink, [doubles(0.5, 1.5, 40.0)])
    depths = torch.tensor([0, 2, 4])
    assert torch.autograd.gradcheck(lambda x: module.nested(x, depths), [doubles(0.3, -0.7, 0.9)])


def test_an_unreached_arm_leaves_the_gradient_of_a_shared_parameter_finite():
    source = """
    trainable vector w = embed("owl");
    trainable number gain = 2;
    number squared = gain * gain;
    function number score(vector v) {
        number near = similarity(v, w);
        return near > 0 ? squared * Math.sqrt(similarity(w, v * 2)) : near;
    }
    """
    trained = sutra.compile_source(source, embedding="random", dim=8)
    v = trained.embed("owl") + 0.1 * trained.embed("lark")
    trained.module.score(torch.stack([v, -v])).sum().backward()
    gradients = {parameter.dim(): parameter.grad for parameter in trained.module.parameters()}
    root = torch.cosine_similarity(v, trained.embed("owl"), 0).sqrt().item()
    assert gradients[0].item() == pytest.approx(4 * root)
    assert gradients[1].isfinite().all()


@pytest.mark.parametrize("optimize", [True, False])
def test_frames_hold_matrices(optimize):
    source = """
    function matrix tower(matrix m, int n) { return n < 1 ? m : Tensor.MatrixMul(m, tower(m + 1, n - 1)); }
    function number corner(number x, int n) {
        return tower(matrix_literal(vector_literal(x, 0), vector_literal(0, 1)), n)[0][0];
    }
    """
    towers = sutra.compile_source(source, embedding="random", dim=8, optimize=optimize)
    m = torch.tensor([[2.0, 0], [0, 1]])
    expected = [m[0, 0].item(), (m @ (m + 1))[0, 0].item(), (m @ (m + 1) @ (m + 2))[0, 0].item()]
    assert [towers.call("corner", 2, n) for n in range(3)] == expected
    assert towers.map("corner", [2, 2, 2], range(3)) == expected
