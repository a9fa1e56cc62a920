"""Programs with draws, in ONNX, against formulas."""

import math

import numpy as np
import pytest

COLUMNS = """
function void adds(matrix a, matrix b, list<int> digits) {
    int carry = 0;
    for (int i = 0; i < array_length(a); i++) {
        int column = draw(a[i], range(3)) + draw(b[i], range(3)) + carry;
        observe(column % 3 == digits[i]);
        carry = int_div(column, 3);
    }
    observe(carry == digits[array_length(a)]);
}
function number main(matrix a, matrix b, list<int> digits) { return log_evidence(adds(a, b, digits)); }
"""


def softmax(scores):
    return np.exp(scores) / np.exp(scores).sum(-1, keepdims=True)


def test_the_evidence_of_a_sum_is_a_convolution(exported):
    a, b = np.random.default_rng(0).normal(size=(2, 3, 2, 3)).astype(np.float32)
    digits, totals = [[1, 0, 1], [2, 1, 0], [2, 2, 1]], [10, 5, 17]
    got = exported(COLUMNS, flags=["--args", str([a[0].tolist(), b[0].tolist(), digits[0]])])(a, b, digits)
    for row in range(2):
        p, q = (np.outer(*softmax(x[row])[::-1]).ravel() for x in (a, b))
        assert got[row] == pytest.approx(math.log(np.convolve(p, q)[totals[row]]), rel=1e-5)
    assert got[2] == -math.inf


def test_an_uncertain_text_and_an_impossible_observation(exported):
    program = exported("""
    function string main(number lean, int least, string even) {
        int k = draw([0, lean, 0], [2, 3, 4]);
        observe(k >= least);
        return k % 2 == 0 ? even + "!" : "odd";
    }""")
    assert program([0.5, 1.0, 0.5, 9.0], [0, 0, 3, 4], ["a", "b", "c", "dd"]) == ["a!", "odd", "odd", "dd!"]
    with pytest.raises(RuntimeError, match=r"p.su:.*observations cannot all hold.* \(row 2\)"):
        program(0.0, [0, 5], "a")


def test_a_loop_and_a_query_in_each_state(exported):
    program = exported("""
    function int steps(int n) { int i = 0; while (n > 1) { n = int_div(n, 2); i++; } return i; }
    function number tail(number x) { return chance(draw([x, 0, 0]) == 0); }
    function number main(number x, int n) { return expected(tail(x) * steps(n * (1 + draw([x, 0, 1])))); }
    """)
    rows = [(0.5, 3), (-1.0, 100), (2.0, 1)]
    expected = [softmax([x, 0, 0])[0] * softmax([x, 0, 1]) @ np.floor(np.log2([n, 2 * n, 3 * n])) for x, n in rows]
    assert program(*zip(*rows, strict=True)) == pytest.approx(expected)
