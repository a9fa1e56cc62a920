"""What the ONNX graph computes, against Python, numpy and the languages' own toolchains."""

import itertools
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from sutra.deploy.onnx import function, states
from sutra.dialects import tensor_op as t
from tests import oracles

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # numpy's, on the way to NaN

LOW, HIGH = -(2**63), 2**63 - 1
INTS = [7, LOW, -7, -1, 0, 2, 65, 2**31 + 5, 2**53 + 1, HIGH]
NUMBERS = [5.5, -math.inf, -2.5, -1.0, -0.0, 0.0, 0.1, 8.0, 1000.0, 710.0, 1e-300, math.inf, math.nan]


def one_op_each(names, takes, gives):
    """IR whose `main` gives each op of `vsa` on its arguments."""
    params = ", ".join(f"%x{i}: !vsa.{type_}" for i, type_ in enumerate(takes))
    operands, types = ", ".join(f"%x{i}" for i in range(len(takes))), ", ".join([f"!vsa.{gives}"] * len(names))
    lines = [f"%y{n} = vsa.{name} {operands} : !vsa.{gives}" for n, name in enumerate(names)]
    lines.append(f"func.return {', '.join(f'%y{n}' for n in range(len(names)))} : {types}")
    return f"func.func @main({params}) -> ({types}) {{\n" + "\n".join(lines) + "\n}"


def test_ints_are_exact(exported):
    formulas = {
        "mul": lambda a, b: a * b,
        "min": min,
        "max": max,
        "rem": lambda a, b: a - b * int(Fraction(a, b)) if b else 0,
        "mod": lambda a, b: a % b if b else 0,
        "quot": lambda a, b: int(Fraction(a, b)) if b else a,
        "floor_div": lambda a, b: a // b if b else a,
        "bit_xor": lambda a, b: a ^ b,
        "shift_left": lambda a, b: a << b % 64,
        "shift_right": lambda a, b: a >> b % 64,
    }
    rows = list(itertools.product(INTS, INTS))
    results = exported(one_op_each(formulas, ["int"] * 2, "int"), "mlir")(*zip(*rows, strict=True))
    assert results == [tuple((f(a, b) - LOW) % 2**64 + LOW for f in formulas.values()) for a, b in rows]


def test_numbers_have_double_precision(exported):
    names = "log2 log10 tan asin acos atan sinh cosh tanh trunc exp".split()  # noqa: SIM905
    program = exported(one_op_each([f'math "{name}"' for name in names], ["number"], "number"), "mlir")
    expected = np.array([getattr(np, name)(NUMBERS) for name in names]).T
    np.testing.assert_allclose(program(NUMBERS), expected, rtol=1e-12)
    assert (program(8.0)[0], program(1000.0)[1]) == (3, 3)


def test_special_numbers_keep_their_meaning(exported):
    formulas = {"min": np.minimum, "max": np.maximum, "rem": np.fmod, "mod": np.mod, "atan2": np.arctan2}
    a, b = np.array(list(itertools.product(NUMBERS, NUMBERS))).T
    results = exported(one_op_each(formulas, ["number"] * 2, "number"), "mlir")(a, b)
    np.testing.assert_allclose(results, np.array([f(a, b) for f in formulas.values()]).T, rtol=1e-14)


def test_a_branch_keeps_the_sign_of_zero(exported):
    program = exported("let main (first : bool) a b = 1. /. (if first then a else b)", "ml")
    assert program([True, False, True], [-0.0, 1.0, 0.0], [1.0, -0.0, -0.0]) == [-math.inf, -math.inf, math.inf]


TENSORS = """
const matrix weights = [[1, 2, 3], [4, 5, 6]];
function matrix main(vector x) {
    var mixed = matmul(reshape(weights, 3, 2), matmul(weights, x));
    return [softmax(x), log_softmax(x), sort(x), roll(x, 1), x[[2, 0, 0]], mixed];
}
"""


def test_tensors(exported):
    xs, weights = np.array([[3.0, -1.0, 2.0], [0.5, 0.5, 0.25]]), np.array([[1, 2, 3], [4, 5, 6]])
    for got, x in zip(exported(TENSORS, flags=["--args", "[[1, 2, 3]]"])(xs), xs, strict=True):
        shares = np.exp(x) / np.exp(x).sum()
        expected = [
            shares,
            np.log(shares),
            np.sort(x),
            np.roll(x, 1),
            x[[2, 0, 0]],
            weights.reshape(3, 2) @ weights @ x,
        ]
        np.testing.assert_allclose(got, expected, rtol=1e-5)


def test_every_op_has_a_rule():
    exported = {*function.RULES, *function.MODULE_RULES, *states.RULES, t.LoopOp, t.YieldOp}
    assert set(t.TENSOR_OP.operations) - exported == set(t.BUILD_TIME_OPS)


def test_an_op_with_no_rule_is_a_located_error(build, sh, monkeypatch):
    monkeypatch.delitem(function.RULES, t.RaggedConcatOp)
    build("function string main(string s) { return s + s; }")
    assert "p.su:1:43: error: cannot export tensor_op.ragged_concat" in sh("export m -o out", status=1)


@pytest.mark.parametrize(
    "name",
    ["ocaml/bank_accounts.ml", "rust/hanoi.rs", "haskell/quicksort.hs", "elixir/pascal.ex", "fsharp/statistics.fs"],
)
def test_whole_programs_give_what_their_toolchains_gave(exported, name):
    path = Path(__file__).parents[1] / "fixtures" / name
    result = exported(path.read_text(), path.suffix[1:]).call("main")
    assert oracles.same(result, oracles.recorded(path.parent.name)[path.stem])


@pytest.mark.parametrize("alphabet", ["", ', "abc"'])
def test_ngrams_count_what_two_texts_share(exported, alphabet):
    source = f"""// @embedding: none dim=2048
    function number main(string a, string b) {{ return similarity(ngrams(a, 2{alphabet}), ngrams(b, 2{alphabet})); }}"""
    cosines = exported(source, "su", dim=2048)(["abc", "abc", "aa", "a"], ["abc", "cab", "bcb", "a"])
    assert cosines == pytest.approx([1, 0.5, 0, 0], abs=0.08)
