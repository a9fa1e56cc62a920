"""The ops that rearrange a tensor, alone and batched, against numpy."""

from itertools import product

import numpy as np
import pytest

from sutra.base.diagnostics import RunError
from sutra.base.source import SourceFile
from sutra.dialects import new_context, program
from sutra.driver import ir
from sutra.passes.support.vector_facts import VectorFacts
from tests.passes.compiled import DIM, WIDTH, check, function_of, spell


def arrays(*shape):
    return list(np.random.default_rng(shape).normal(size=(3, *shape)).astype(np.float32))


def test_reshape():
    check("vsa.reshape [2, -1, 2],", ["tensor<2>"], "tensor<3>", lambda m: m.reshape(2, 3, 2), product(arrays(3, 4)))
    check("vsa.reshape [-1],", ["tensor<3>"], "tensor<1>", np.ravel, product(arrays(2, 3, 2)))
    with pytest.raises(RunError, match="3 entries cannot have the sizes 2, -1"):
        function_of("vsa.reshape [2, -1],", ["tensor<1>"], "tensor<2>")([1.0, 2.0, 3.0])


def test_row_range():
    check("vsa.row_range 1, 3,", ["tensor<2>"], "tensor<2>", lambda m: m[1:3], product(arrays(4, 2)))
    check("vsa.row_range 2, 0,", ["vector"], "tensor<1>", lambda v: v[2:], product(arrays(WIDTH)))


def test_take_rows():
    rows = zip(arrays(4, 2, 3), [3, -5, 1], [0, 2, 9], strict=True)
    check("vsa.take_rows", ["tensor<3>", "int", "int"], "tensor<3>", lambda t, *i: t[np.clip(i, 0, 3)], rows)
    rows = zip(arrays(4, 2), np.float32([[3, 0, 3], [1.5, 1e30, -1], [2, 2, 2]]), strict=True)
    check("vsa.take_rows", ["tensor<2>", "tensor<1>"], "tensor<2>", lambda m, i: m[i.clip(0, 3).astype(int)], rows)


def test_roll():
    shifts = [1, -7, -(2**63)]
    rows = zip(arrays(5, 2), shifts, strict=True)
    check("vsa.roll", ["tensor<2>", "int"], "tensor<2>", lambda m, k: np.roll(m, k % 5, 0), rows)
    rows = zip(arrays(WIDTH), shifts, strict=True)
    check("vsa.roll", ["vector", "int"], "vector", lambda v, k: np.r_[np.roll(v[:DIM], k % DIM), v[DIM:]], rows)


def test_sorting_is_stable_and_puts_nan_on_top():
    entries = np.float32([2, np.nan, -1, 2, np.inf])
    check("vsa.ranking", ["tensor<1>"], "list<int>", lambda _: [1, 4, 0, 3, 2], [(entries,)] * 2)
    check("vsa.sort", ["tensor<1>"], "tensor<1>", np.sort, product([entries, *arrays(5)]))


def test_the_sizes_are_known_at_compile_time():
    text = """
    func.func @sutra.init() {
      %start = vsa.gaussian "k", [4, 5, 6] : tensor<3>
      %rule = vsa.trainable "rule", %start : tensor<3>
      vsa.define "rule", %rule
      func.return
    }
    func.func @main(%a: int) {
      %rule = vsa.global "rule" : tensor<3>
      %plane = vsa.row %rule, %a : tensor<2>
      %scores = vsa.row %plane, %a : tensor<1>
      %logs = vsa.log_softmax %scores : tensor<1>
      %sorted = vsa.sort %logs : tensor<1>
      %taken = vsa.take_rows %plane, %sorted : tensor<2>
      %pair = vsa.take_rows %rule, %a, %a : tensor<3>
      %rolled = vsa.roll %pair, %a : tensor<3>
      %rest = vsa.row_range 1, 0, %rule : tensor<3>
      %flat = vsa.reshape [20, 6], %rule : tensor<2>
      %zeros = vsa.zeros [2, "D"] : tensor<2>
      %written = vsa.constant [[[1.0, 2.0]]] : tensor<3>
      func.return
    }"""
    module = ir.parse(new_context(), SourceFile("test.mlir", spell(text)))
    facts, main = VectorFacts(module), program.functions(module)["main"]
    shapes = [facts.shape(result) for op in main.body.ops for result in op.results]
    assert shapes[:6] == [(4, 5, 6), (5, 6), (6,), (6,), (6,), (6, 6)]
    assert shapes[6:] == [(2, 5, 6), (2, 5, 6), (3, 5, 6), (20, 6), (2, "D"), (1, 1, 2)]
