"""The tensor basics. Expected values are torch's, or Python's."""

import math

import numpy as np
import pytest
import torch

import sutra

V = "vector_literal(3, -1, 4, 1.5)"
M = "matrix_literal([1, 2, 3], [6, 5, 4])"
T = "reshape(range(12), 2, 3, 2)"
SCORES = torch.tensor([3, -1, 4, 1.5], dtype=torch.float64)
CUBE = torch.arange(12.0).reshape(2, 3, 2)

VALUES = {
    "ranges": (
        "[range(3), range(2, 5), range(9, 0, -4), range(4, 2), range(1000)[997:]]",
        [[0, 1, 2], [2, 3, 4], [9, 5, 1], [], [997, 998, 999]],
    ),
    "a range is known at compile time": ("zeros(range(10)[2], array_length(range(1, 400, 133)))", [[0.0] * 3] * 2),
    "softmax": (f"[softmax({V}), softmax([3, -1, 4, 1.5])]", [SCORES.softmax(0).tolist()] * 2),
    "log_softmax": (f"[log_softmax({V}), log_softmax([3, -1, 4, 1.5])]", [SCORES.log_softmax(0).tolist()] * 2),
    "softmax takes the last axis": (f"softmax({T})", CUBE.softmax(-1).tolist()),
    "large scores": ("[softmax([1000, 0]), log_softmax([1000, 0]), softmax([])]", [[1.0, 0.0], [0.0, -1000.0], []]),
    "sigmoid": (f"[sigmoid({V}), Math.sigmoid([3, -1, 4, 1.5])]", [SCORES.sigmoid().tolist()] * 2),
    "sigmoid's tails": ("[log(sigmoid(-50)), sigmoid(-1000), sigmoid(1000)]", [-50.0, 0.0, 1.0]),
    "relu": (f"[relu({V}), relu([-2, 2]), relu(-0.5)]", [[3.0, 0.0, 4.0, 1.5], [0, 2], 0.0]),
    "mean": (f"[mean([1, 2]), mean({V}), mean({M})]", [1.5, 1.875, [3.5, 3.5, 3.5]]),
    "a mean does not wrap": ("mean([9223372036854775807, 9223372036854775807])", 2.0**63),
    "reducing three axes": (f"[mean({T}), max({T})]", [CUBE.mean(0).tolist(), CUBE.amax(0).tolist()]),
    "reshape": (f"reshape({M}, -1, 2)", [[1.0, 2.0], [3.0, 6.0], [5.0, 4.0]]),
    "writing into three axes": ("var t = zeros(2, 1, 2); t[1][0][1] = 7; return t;", [[[0.0, 0.0]], [[0.0, 7.0]]]),
    "sort": (
        f'[sort({V}), sort([3, -1, 2]), sort(["b", "ab", ""]), sort([])]',
        [[-1.0, 1.5, 3.0, 4.0], [-1, 2, 3], ["", "ab", "b"], []],
    ),
    "a NaN is the largest": ("[sort([0 / 0, 2, 1]), top_k([1, 0 / 0, 2], 2)]", [[1.0, 2.0, math.nan], [1, 2]]),
    "top_k": (f"[top_k({V}, 2), top_k([5, 7, 5, 7], 3), top_k([], 0)]", [[2, 0], [1, 3, 0], []]),
    "the best labels": (f'["a", "b", "c", "d"][top_k({V}, 3)]', ["c", "a", "d"]),
    "index_of": (
        f'[index_of([4, 7, 7], 7), index_of(["a", "b"], "c"), index_of({V}, 1.5), index_of({V}, 2), index_of([], 1)]',
        [1, -1, 3, -1, -1],
    ),
    "index_of in a text": (
        """[index_of("hello", 'l'), index_of("hello", "lo"), index_of("he", "hello")]""",
        [2, 3, -1],
    ),
    "roll": (
        f'[roll({V}, 1), roll([1, 2, 3], -4), roll("abc", 1), roll({M}, 1)[0], roll([], 3)]',
        [SCORES.roll(1).tolist(), [2, 3, 1], "cab", [6.0, 5.0, 4.0], []],
    ),
    "rolling leaves a lifted number alone": ("vector v = 2.5; return real(roll(v, 3));", 2.5),
    "slices": (
        f'[{V}[1:3], {V}[:1], {M}[1:], "hello"[1:4], [1, 2, 3][2:], {V}[2:2]]',
        [[-1.0, 4.0], [3.0], [[6.0, 5.0, 4.0]], "ell", [3], []],
    ),
    "a conditional in a slice": ("[1, 2, 3][true ? 1 : 0 : 2]", [2]),
    "indexing by a list": (
        f'[{V}[[2, 2, 0]], {M}[[1]], "abc"[[2, 0]], "abc"[[]], [5, 6][[1, 1]], {V}[[]]]',
        [[4.0, 4.0, 3.0], [[6.0, 5.0, 4.0]], "ca", "", [6, 6], []],
    ),
    "a full vector's width as a size": (
        'const width = array_length(zero_vector()); @@ matmul(zeros(2, width), embed("a"))',
        [0.0, 0.0],
    ),
    "a program's own names come first": (
        "const range = 2; function int mean(int x) { return x; } function int main() { int zeros = 3; "
        "return mean(range + zeros); }",
        5,
    ),
}


@pytest.mark.parametrize(("case", "expected"), VALUES.values(), ids=VALUES)
def test_values(su, case, expected):
    su.gives(case, expected)


LISTS = """
function tuple main(list<number> xs, int k) {
    return [sort(xs), top_k(xs, k), roll(xs, k), xs[k:], xs[range(k - 1, -1, -1)], softmax(xs), mean(xs),
            index_of(xs, 2)];
}"""


@pytest.mark.parametrize("backend", ["torch", "native", "interpreter"])
def test_lists_of_any_length_in_one_batch(backend):
    rows = [([2.0, 7.0, -1.0, 7.0], 3), ([5.0], 0), ([0.5, 2.0], 2)]
    results = sutra.compile_source(LISTS, backend=backend).map("main", *zip(*rows, strict=True))
    for (xs, k), (*exact, weights, mean, place) in zip(rows, results, strict=True):
        best = sorted(range(len(xs)), key=lambda i: -xs[i])[:k]
        assert exact == [sorted(xs), best, np.roll(xs, k).tolist(), xs[k:], xs[:k][::-1]]
        assert weights == pytest.approx(torch.tensor(xs, dtype=torch.float64).softmax(0).tolist(), rel=1e-12)
        assert (mean, place) == (pytest.approx(np.mean(xs)), xs.index(2) if 2 in xs else -1)


NETWORK = """
trainable matrix w = random_tensor(2, 3, 4);
trainable matrix bias = zeros(3, 4);
trainable matrix other = zeros(3, 4);
function vector main(matrix x, int k) {
    var flat = reshape(sigmoid(w[k]) * relu(x) + bias, 12);
    var best = flat[top_k(flat, 3)];
    return log_softmax(roll(sort(flat), k + 1)[2:5] + best) + mean(softmax(x + other))[k + range(3)];
}"""


def by_hand(w, bias, other, x, k):
    flat = (w[k].sigmoid() * x.relu() + bias).flatten()
    scores = flat.sort().values.roll(k + 1)[2:5] + flat.topk(3).values
    return scores.log_softmax(0) + (x + other).softmax(-1).mean(0)[k : k + 3]


def test_a_batch_has_the_values_and_gradients_of_torch():
    module = sutra.compile_source(NETWORK, embedding="none", dim=4).module
    generator = torch.Generator().manual_seed(0)
    with torch.no_grad():
        module.bias += torch.randn(3, 4, generator=generator)
    assert not module.other.any()
    x, k = torch.randn(5, 3, 4, generator=generator, requires_grad=True), [0, 1, 1, 0, 1]
    inputs, weights = [module.w, module.bias, module.other, x], torch.randn(5, 3, generator=generator)
    got = module(x, torch.tensor(k))
    expected = torch.stack([by_hand(*inputs[:3], *row) for row in zip(x, k, strict=True)])
    torch.testing.assert_close(got, expected)
    torch.testing.assert_close(*(torch.autograd.grad((y * weights).sum(), inputs) for y in (got, expected)))


def test_random_tensors_are_standard_normal_and_fixed_by_their_place(su):
    case = "var a = random_tensor(20, 10, 25); @@ [a, random_tensor(20, 10, 25)]"
    (a, b), again = np.array(su.run("compiled", case)), np.array(su.run("interpreter", case))
    np.testing.assert_array_equal([a, b], again)
    assert abs(a.mean()) < 0.05 and abs(a.std() - 1) < 0.05 and abs((a * b).mean()) < 0.05
    assert not np.allclose(a, su.run("interpreter", case, seed=1)[0])


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("zeros(2, 0)", "a size must be 1 or more, not 0"),
        ("zeros(100000, 100000)", "over the limit"),
        ("function vector main(int n) { return random_tensor(n); }", "a size must be known at compile time"),
        ("array_map(random_tensor, [1])", "must be called by its name"),
        (f"reshape({M}, 4, -1)", "6 entries cannot have the sizes 4, -1"),
        (f"reshape({M}, -1, -1)", "only one size"),
        ("reshape(2, 1)", "expected a tensor or a list"),
        ("range(1, 5, 0)", "step of a range cannot be 0"),
        (f"sort({M})", "takes a list or a vector"),
        ('sort([1, "a"])', "a list of numbers or a list of texts"),
        ('softmax("a")', "expected a list"),
        ('index_of([1], "a")', "cannot be equal"),
        ('index_of([embed("a")], embed("a"))', "argmax"),
        ("[1, 2][[true, true]]", "array_filter"),
        (f"{V}[{V} > 0]", "a list of ints"),
        ("2[0:1]", "expected a list, a text or a tensor"),
        ("var xs = [1]; xs[0:1] = [2]; return xs;", "can be assigned"),
    ],
)
def test_refusals(su, case, words):
    su.refuses(case, words)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (f"{V}[[0, n]]", "index out of range"),
        (f"{V}[range(n + 1)]", "index out of range"),
        (f"{V}[1:n + 1]", "slice is out of range"),
        ('"abc"[n:]', "slice is out of range"),
        (f"{V}[0:5]", "slice is out of range"),
        (f"top_k({V}, n + 1)", "a count from 0"),
        ("range(0, 9, n - 4)", "cannot be 0"),
        ("mean(range(n - 4))", "the list is empty"),
    ],
)
def test_failures(su, result, words):
    su.fails(f"function T main<T>(int n) {{ return {result}; }}", words, 4)
