"""Each straight-line op, against values worked out from its equation."""

import math

import numpy as np
import pytest
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp, ReturnOp

from sutra.backends.interpreter import Evaluator, host, interpret, rules
from sutra.base.diagnostics import RunError
from sutra.base.options import BINDINGS, Options
from sutra.base.signature import Signature
from sutra.dialects import program, vsa
from sutra.dialects.vsa import BOOL, INT, MATRIX, NUMBER, ROW, TEXT, TRUTH, VECTOR, ListType

LOW, HIGH = -(2**63), 2**63 - 1
INTS = ListType(INT)


def module_of(op_type, types, *literals, result=None, **options):
    function = FuncOp("f", (types, []))
    op = op_type(*literals, *function.args, result=result)
    function.body.block.add_ops([op, ReturnOp(op)])
    function.update_function_type()
    module = ModuleOp([function])
    module.verify()
    program.set_options(module, Options(**{"embedding": "random", "dim": 7, **options}))
    program.set_strings(module, ["ant", "bee"])
    return module


CASES = [
    (vsa.AddOp, [], INT, [HIGH, 1], LOW),
    (vsa.MulOp, [], INT, [2**32, 2**32 + 3], 3 * 2**32),
    (vsa.RemOp, [], INT, [-7, 3], -1),
    (vsa.RemOp, [], INT, [LOW, -1], 0),
    (vsa.RemOp, [], NUMBER, [-5.5, 2], -1.5),
    (vsa.ModOp, [], INT, [-7, 3], 2),
    (vsa.ModOp, [], INT, [5, 0], 0),
    (vsa.QuotOp, [], INT, [-7, 2], -3),
    (vsa.QuotOp, [], INT, [LOW, -1], LOW),
    (vsa.FloorDivOp, [], INT, [-7, 2], -4),
    (vsa.ShiftLeftOp, [], INT, [1, 127], LOW),
    (vsa.ShiftRightOp, [], INT, [-8, 1], -4),
    (vsa.DivOp, [], NUMBER, [-1, 0], -math.inf),
    (vsa.PowOp, [], NUMBER, [-8, 0.5], math.nan),
    (vsa.MinOp, [], NUMBER, [1, math.nan], math.nan),
    (vsa.MathOp, ["round"], NUMBER, [2.5], 2.0),
    (vsa.MathOp, ["single"], NUMBER, [2**24 + 1], 2.0**24),
    (vsa.MathOp, ["abs"], INT, [LOW], LOW),
    (vsa.CompareOp, ["lt"], TEXT, ["ab", "abc"], True),
    (vsa.CompareOp, ["ge"], NUMBER, [math.nan, 0], False),
    (vsa.CompareOp, ["lt"], [ROW, NUMBER], [[1, 3], 2], [1, -1]),
    (vsa.AndOp, [], TRUTH, [0.5, 0.5], 0.40625),
    (vsa.OrOp, [], TRUTH, [0, False], 0.0),
    (vsa.AndOp, [], TRUTH, [False, 0.3], False),
    (vsa.XorOp, [], BOOL, [True, True], False),
    (vsa.NorOp, [], BOOL, [False, False], True),
    (vsa.SliceOp, [], [TEXT, INT, INT], ["hello", -2, 3], "hel"),
    (vsa.SetOp, [], [INTS, INT, INT], [[1, 2], -1, 9], [1, 2]),
    (vsa.FillOp, [], [TEXT, INT], ["ab", 4], [4, 4]),
    (vsa.DigitsOp, [], INT, [LOW], "-9223372036854775808"),
    (vsa.RowOp, [], [MATRIX, INT], [[[1, 2], [3, 4]], 7], [3, 4]),
    (vsa.MatmulOp, [], [MATRIX, ROW], [[[1, 2], [3, 4]], [1, 1]], [3, 7]),
    (vsa.KronOp, [], ROW, [[1, 2], [1, 10]], [1, 10, 2, 20]),
    (vsa.MaxOfOthersOp, [], ROW, [[1, 5, 3]], [5, 3, 5]),
    (vsa.NormOp, [], ROW, [[3, 4]], 5.0),
    (vsa.ArgmaxOp, [], ROW, [[1, 5, 5]], 1),
    (vsa.SimilarityOp, [], [ROW, MATRIX], [[2, 0], [[-3, 0], [0, 1], [0, 0]]], [-1, 0, 0]),
    (vsa.ArgmaxCosineOp, [], [ROW, MATRIX], [[1, 0], [[0, 0], [-1, 0]]], 1),
    (vsa.SelectOp, [], NUMBER, [0, 0, 10, 20], 15.0),
    (vsa.SelectOp, [], [NUMBER, NUMBER, TEXT, TEXT], [20, 0, "no", "longer"], "no"),
    (vsa.NearestStringOp, [], VECTOR, ["bee"], "bee"),
]


@pytest.mark.parametrize(("op_type", "literals", "types", "arguments", "expected"), CASES)
def test_op(op_type, literals, types, arguments, expected):
    types = types if isinstance(types, list) else [types] * len(arguments)
    result = interpret(module_of(op_type, types, *literals), "f", *arguments)
    np.testing.assert_equal(result, expected)
    assert isinstance(expected, list) or type(result) is type(expected)


@pytest.mark.parametrize(("number", "expected"), [(-2.9, -2), (math.inf, HIGH), (-1e30, LOW), (math.nan, 0)])
def test_a_number_becomes_an_int_by_truncation(number, expected):
    assert interpret(module_of(vsa.ConvertOp, [NUMBER], result=INT), "f", number) == expected


def test_every_op_of_the_dialect_can_run():
    control = {vsa.IfOp, vsa.WhileOp, vsa.YieldOp, vsa.FailOp, vsa.DefineOp, vsa.GlobalOp}
    assert {op for op in vsa.VSA.operations if not rules.has_rule(op)} == control


def test_sizes_that_do_not_match_are_a_run_error():
    with pytest.raises(RunError, match=r"vsa\.add"):
        interpret(module_of(vsa.AddOp, [ROW, ROW]), "f", [1, 2], [1, 2, 3])


@pytest.mark.parametrize("binding", sorted(set(BINDINGS) - {"hadamard"}))
def test_a_role_is_a_rotation_of_the_semantic_block(binding):
    evaluator = Evaluator(module_of(vsa.RotationOp, [VECTOR], binding=binding))
    ant, bee = evaluator.call("f", "ant"), evaluator.call("f", "bee")
    np.testing.assert_allclose(ant @ ant.T, np.eye(107), atol=1e-6)
    np.testing.assert_array_equal(ant[7:, 7:], np.eye(100))
    assert not np.allclose(ant, bee)
    vector = np.arange(107.0)
    bound = interpret(module_of(vsa.BindOp, [VECTOR, VECTOR], binding=binding), "f", "ant", vector)
    np.testing.assert_allclose(bound, ant @ vector, atol=1e-5)


SHAPE = ["variant", ["None", 0], ["Some", 1, "char"], ["Rect", 2, "int", ["list", "text"]]]


@pytest.mark.parametrize(
    ("shape", "value"),
    [
        (["int", "u64", 0, 2**64 - 1], 2**64 - 1),
        (["tuple", "complex", "unit", "truth"], (1 - 2j, None, 0.25)),
        (["list", ["record", "P", ["x", "int"], ["name", "text"]]], [{"x": 1, "name": "é"}, {"x": 2, "name": ""}]),
        (["list", "unit"], [None, None]),
        (["list", SHAPE], ["None", {"Some": "x"}, {"Rect": [2, ["a", "bc"]]}]),
    ],
)
def test_host_values_pass_through_unchanged(shape, value):
    function = FuncOp("same", (host.flat_types(shape), host.flat_types(shape)))
    function.body.block.add_op(ReturnOp(*function.args))
    program.set_signature(function, Signature("same", (("x", shape),), shape))
    module = ModuleOp([function])
    assert interpret(module, "same", value) == value
    with pytest.raises(RunError, match="wrong argument"):
        interpret(module, "same", "text")
