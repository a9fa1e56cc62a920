"""Every `vsa` op on awkward values: the evaluator against compiled code, batched, alone, and folded."""

import itertools
import math
import random

import numpy as np
import pytest
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp, ReturnOp
from xdsl.utils.exceptions import VerifyException

from sutra.backends.interpreter import Evaluator
from sutra.backends.interpreter.host import shape_of
from sutra.backends.native.runner import NativeRunner
from sutra.backends.torch import Host, build, instantiate
from sutra.base.options import Options
from sutra.base.signature import Signature
from sutra.dialects import program, vsa
from sutra.dialects.support import PureOp
from sutra.dialects.vsa import BOOL, INT, MATRIX, NUMBER, ROW, TEXT, TRUTH, VECTOR, ListType
from sutra.dialects.vsa.logic import ConnectiveOp
from sutra.passes.pipeline import lower
from sutra.substrates import open_substrate

DIM = 5
VALUES = {
    INT: [0, 1, 2, -1, -7, 64, 2**53 + 1, 2**63 - 1, -(2**63)],
    NUMBER: [0.0, -0.0, 1.0, -1.0, 2.5, -0.3, 1e30, math.inf, -math.inf, math.nan],
    BOOL: [True, False],
    TRUTH: [1.0, 0.0, -1.0, 0.3, -1.5],
    TEXT: ["", "a", "ab", "b", "é世😀"],
    VECTOR: ["ant", "bee", [0.0] * DIM, [0.5, -2, 0, 1, 3, 104.2, 105, -1, *[0] * 97]],
    ROW: [[0.0, 0.0], [1.0, -2.5], [3.0, 3.0]],
    MATRIX: [[[1.0, 2.0], [-3.0, 0.5]], [[0.0, 0.0], [-1.0, 1.0]]],
    ListType(INT): [[], [4], [1, -2, 3]],
    ListType(TEXT): [[], [""], ["abc", "", "d"]],
    ListType(VECTOR): [["bee"], ["ant", "cat", "bee"]],
    ListType(NUMBER): [[0.5]],
}
LITERALS = {
    vsa.MathOp: vsa.MathOp.FUNCTIONS,
    vsa.CompareOp: vsa.CompareOp.PREDICATES,
    vsa.ReduceOp: ["sum", "max", "min"],
    vsa.RepeatOp: [0, 2],
    vsa.LiftOp: [2],
    vsa.AxisOp: [1],
    vsa.ShuffleOp: [[*range(1, 100), 0]],
    vsa.BundleOfBindsOp: [1],
    vsa.SumOfBindsOp: [1],
    vsa.EntryOp: [1],
    vsa.BestRowOp: [0, 1],
}
COUNTS = {vsa.SelectOp: 4, vsa.BundleOfBindsOp: 3, vsa.SumOfBindsOp: 3}
UNTESTED = (vsa.PaddedOp, vsa.TrainableOp, vsa.WriteFrameOp, vsa.ReadFrameOp)
# These need matrices of full vectors: tests/passes/test_vector_algebra.py runs them.
UNTESTED += (vsa.ProjectOp, vsa.TransformOp, vsa.LookupRowsOp)
# These have several literals, or a literal that decides their type: tests/passes/test_arranging.py runs them.
UNTESTED += (vsa.ReshapeOp, vsa.RowRangeOp)
UNTESTED += (vsa.NgramsOp,)  # tests/frontends/su/test_encodings.py
OPS = [
    op
    for op in vsa.VSA.operations
    if issubclass(op, PureOp) and op.get_irdl_definition().operands and op not in UNTESTED
]


def variants(op_type):
    """Each way to build the op that verifies, as (literals, result type)s by operand types."""
    operands = op_type.get_irdl_definition().operands
    count = COUNTS.get(op_type, 2 if operands[0][0] == "inputs" else len(operands))
    every = [(NUMBER, NUMBER, t, t) for t in VALUES] if count == 4 else itertools.product(VALUES, repeat=count)
    for types in every:
        # Raw tensors here are two wide, so they cannot meet full vectors.
        if ({VECTOR, ListType(VECTOR)} & set(types)) and {ROW, MATRIX} & set(types):
            continue
        if MATRIX in types and op_type in (vsa.BindOp, vsa.UnbindOp):
            continue
        found = []
        results = [t for t in VALUES if t not in (VECTOR, ListType(VECTOR))] if op_type is vsa.ConvertOp else [None]
        literals = [[literal] for literal in LITERALS.get(op_type, [])] or [[]]
        for literal, result in itertools.product(literals, results):
            try:
                op_type(*literal, *FuncOp("f", (types, [])).args, result=result).verify()
                found.append((literal, result))
            except (VerifyException, AttributeError):
                pass
        if found:
            yield types, found


def function_of(name, op_type, types, found, rows=None):
    """Applies the op to its arguments or, given `rows`, to each of them as constants."""
    function = FuncOp(name, ([] if rows else types, []))
    block, ops = function.body.block, []
    for row in rows or [None]:
        constants = [vsa.ConstantOp(value, result=t) for value, t in zip(row, types, strict=True)] if row else []
        operands = [constant.result for constant in constants] or block.args
        new = [op_type(*literal, *operands, result=result) for literal, result in found]
        block.add_ops([*constants, *new])
        ops += new
    block.add_op(ReturnOp(*ops))
    function.update_function_type()
    params = tuple((f"x{i}", shape_of(type_)) for i, type_ in enumerate(block.arg_types))
    program.set_signature(function, Signature(name, params, ["tuple", *(shape_of(op.result.type) for op in ops)]))
    return function


def is_specified(op_type, row):
    if issubclass(op_type, ConnectiveOp):  # whether an overflow gives NaN or infinity depends on the grouping
        return all(abs(value) < 10 for value in row if isinstance(value, float))
    if op_type is vsa.GetOp:
        return 0 <= row[1] < len(row[0])
    return op_type is not vsa.SelectOp or not isinstance(row[2], str) or all(map(math.isfinite, row[:2]))


def same(expected, actual, dense):
    if isinstance(expected, np.ndarray):
        return expected.shape == actual.shape and np.allclose(actual, expected, 1e-4, 1e-4, equal_nan=True)
    if isinstance(expected, list | tuple):
        return len(expected) == len(actual) and all(map(same, expected, actual, itertools.repeat(dense)))
    if isinstance(expected, float):
        return np.isclose(actual, expected, *((1e-5, 1e-6) if dense else (1e-14, 1e-15)), equal_nan=True)
    return type(expected) is type(actual) and expected == actual


@pytest.mark.parametrize("op_type", OPS, ids=lambda op: op.name)
def test_compiled_code_agrees_with_the_evaluator(op_type):
    pick, functions, calls = random.Random(0), [], []
    for index, (types, found) in enumerate(variants(op_type)):
        rows = [row for row in itertools.product(*(VALUES[t] for t in types)) if is_specified(op_type, row)]
        dense = any(type_ == ListType(VECTOR) or vsa.rank_of(type_) for type_ in types)
        rows = pick.sample(rows, min(len(rows), 12 if dense else 100))
        functions.append(function_of(f"f{index}", op_type, types, found))
        calls.append((f"f{index}", rows, dense))
        if not dense:
            functions.append(function_of(f"folded{index}", op_type, types, found, rows[: 40 // len(found)]))
            calls.append((f"folded{index}", [()], dense))
    assert functions
    module, substrate = ModuleOp(functions), open_substrate("random", DIM)
    program.set_options(module, Options("random", DIM))
    program.set_strings(module, ["ant", "bee"])
    evaluator = Evaluator(module.clone(), substrate)
    native = NativeRunner(module.clone())
    lower(module)
    built = build(module, substrate)
    host = Host(instantiate(built.code, built.codebook), embed=substrate.embed)

    wrong = []
    for name, rows, dense in calls:
        batched = host.map(name, list(zip(*rows, strict=True))) if rows[0] else []
        alone = [host.call(name, row) for row in rows[:2]]
        in_kernels = native.map(name, list(zip(*rows, strict=True))) if rows[0] and native.covers(name) else []
        for row, actual in itertools.chain(*(zip(rows, way, strict=False) for way in (batched, alone, in_kernels))):
            for place, pair in enumerate(zip(evaluator.call(name, *row), actual, strict=True)):
                if not same(*pair, dense):
                    wrong.append(f"{name}{row!r:.80}[{place}]: expected {pair[0]!r:.80}, got {pair[1]!r:.80}")
    assert not wrong, "\n".join(wrong[:6])
