"""Every `vsa` op, through the compiled module, against its formula in Python or numpy."""

import base64
import math
import operator
import struct
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import torch

from sutra.base import layout
from sutra.base.diagnostics import RunError
from tests.passes.compiled import DIM, WIDTH, Compiled, check, check_constants, function_of

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # numpy's, on the way to NaN

LOW, HIGH = -(2**63), 2**63 - 1
INTS = [7, LOW, -7, -1, 0, 2, 65, 2**53 + 1, HIGH]
NUMBERS = [5.5, -math.inf, -2.5, -1.0, -0.0, 0.0, 0.1, 2.0, 1e18, math.inf, math.nan]
TEXTS = ["ab", "", "a", "abc", "b", "é😀"]
GRID = [-1.0, 0.0, 1.0]
PREDICATES = ["eq", "ne", "lt", "le", "gt", "ge"]


def arrays(*shape, count=3):
    return list(np.random.default_rng([count, *shape]).normal(size=(count, *shape)).astype(np.float32))


VECTORS = [*arrays(WIDTH), np.zeros(WIDTH, np.float32)]


def wrap(n):
    return (n - LOW) % 2**64 + LOW


def unit(v):
    return v / (np.linalg.norm(v) or 1)


def cosine(a, b):
    return float(a @ b / (np.linalg.norm(a) * np.linalg.norm(b) or 1))


def check_scalars(op, takes, gives, formula, rows, tolerance=0.0):
    rows = list(rows)
    check(op, takes, gives, formula, rows, tolerance)
    check_constants(op, takes, gives, formula, rows[:: 1 + len(rows) // 50], tolerance)


INT_OPS = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "min": min,
    "max": max,
    "rem": lambda a, b: a - b * int(Fraction(a, b)) if b else 0,
    "mod": lambda a, b: a % b if b else 0,
    "quot": lambda a, b: int(Fraction(a, b)) if b else a,
    "floor_div": lambda a, b: a // b if b else a,
    "bit_and": operator.and_,
    "bit_or": operator.or_,
    "bit_xor": operator.xor,
    "shift_left": lambda a, b: a << b % 64,
    "shift_right": lambda a, b: a >> b % 64,
}


@pytest.mark.parametrize("name", INT_OPS)
def test_ints_are_exact_and_total(name):
    check_scalars(f"vsa.{name}", ["int"] * 2, "int", lambda a, b: wrap(INT_OPS[name](a, b)), product(INTS, INTS))


NUMBER_OPS = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "min": np.minimum,
    "max": np.maximum,
    "rem": np.fmod,
    "mod": np.mod,
    "pow": np.power,
    "atan2": np.arctan2,
}


@pytest.mark.parametrize("name", NUMBER_OPS)
def test_numbers_follow_ieee(name):
    tolerance = 1e-15 if name in ("pow", "atan2") else 0.0
    check_scalars(f"vsa.{name}", ["number"] * 2, "number", NUMBER_OPS[name], product(NUMBERS, NUMBERS), tolerance)


@pytest.mark.parametrize("name", ["rem", "mod"])
def test_a_remainder_is_exact_however_large_the_quotient(name):
    rows = [(1e300, 3e-300), (-1e308, 0.007), (1e308, 1e-5), (1e308, 1.5e-323)] * 8  # enough for the vector kernel
    check(f"vsa.{name}", ["number"] * 2, "number", NUMBER_OPS[name], rows)


MATH = {
    **{name: getattr(np, name) for name in ("abs", "sign", "floor", "ceil", "trunc", "round", "sqrt", "exp")},
    **{name: getattr(np, name) for name in ("log", "log2", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"neg": np.negative, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan},
    "sigmoid": lambda x: 1 / (1 + np.exp(-x)),
    "single": lambda x: float(np.float32(x)),
}


@pytest.mark.parametrize("name", MATH)
def test_math(name):
    check_scalars(f'vsa.math "{name}",', ["number"], "number", MATH[name], product([*NUMBERS, 0.5, 1.5]), 1e-14)


@pytest.mark.parametrize("name, formula", [("neg", operator.neg), ("abs", abs), ("sign", lambda n: (n > 0) - (n < 0))])
def test_math_on_ints(name, formula):
    check_scalars(f'vsa.math "{name}",', ["int"], "int", lambda n: wrap(formula(n)), product(INTS))


@pytest.mark.parametrize("predicate", PREDICATES)
def test_comparisons(predicate):
    op, holds = f'vsa.compare "{predicate}",', getattr(operator, predicate)
    for type_, values in (("int", INTS[:5]), ("number", NUMBERS[4:]), ("bool", [True, False]), ("text", TEXTS)):
        check_scalars(op, [type_] * 2, "bool", holds, product(values, values))
    rows = product([np.float32([1, 2, 3])], [2.0, 0.5])
    check(op, ["tensor<1>", "number"], "tensor<1>", lambda v, x: np.where(holds(v, x), 1, -1), rows)


def saturate(x):
    return 0 if math.isnan(x) else int(max(LOW, min(HIGH, x)))


@pytest.mark.parametrize(
    "source, target, formula, values",
    [
        ("number", "int", saturate, [*NUMBERS, 2.0**63, 2.0**63 - 1024, -(2.0**63), -1e19]),
        ("int", "number", float, INTS),
        ("bool", "int", lambda b: 1 if b else -1, [True, False]),
        ("bool", "number", lambda b: 1.0 if b else -1.0, [True, False]),
        ("number", "bool", lambda x: x > 0, NUMBERS),
        ("int", "bool", lambda n: n > 0, INTS),
        ("text", "list<int>", lambda s: list(map(ord, s)), TEXTS),
    ],
)
def test_conversions(source, target, formula, values):
    check_scalars("vsa.convert", [source], target, formula, product(values))


def test_a_tensor_is_the_list_of_its_rows():
    check("vsa.convert", ["tensor<1>"], "list<number>", np.ndarray.tolist, product(arrays(4)))
    check("vsa.convert", ["tensor<2>"], "list<vector>", list, product(arrays(2, WIDTH)))


def test_a_tensor_of_another_width_is_no_vector():
    as_vector = function_of("vsa.convert", ["tensor<1>"], "vector")
    assert as_vector([1.0] * WIDTH).sum() == WIDTH
    with pytest.raises(RunError, match="width"):
        as_vector([1.0])


def both(a, b):
    return (a + b + a * b - a * a - b * b + a * a * b * b) / 2


def either(a, b):
    return (a + b - a * b + a * a + b * b - a * a * b * b) / 2


CONNECTIVES = {
    "and": (both, min),
    "or": (either, max),
    "nand": (lambda a, b: -both(a, b), lambda a, b: -min(a, b)),
    "nor": (lambda a, b: -either(a, b), lambda a, b: -max(a, b)),
    "xor": (lambda a, b: -a * b,) * 2,
    "xnor": (operator.mul,) * 2,
}


@pytest.mark.parametrize("name", CONNECTIVES)
def test_connectives(name):
    op, (polynomial, table) = f"vsa.{name}", CONNECTIVES[name]
    points = list(product([*GRID, -0.0], repeat=2))
    got = function_of(op, ["truth"] * 2, "truth").module(*torch.tensor(points, dtype=torch.float64).T)
    assert [x.hex() for x in got.tolist()] == [(table(a, b) + 0.0).hex() for a, b in points]
    check_scalars(op, ["truth"] * 2, "truth", polynomial, product([0.5, -0.3, 0.01, 1.7], repeat=2), 1e-12)
    check_scalars(
        op, ["bool"] * 2, "bool", lambda a, b: table(2 * a - 1, 2 * b - 1) > 0, product([True, False], repeat=2)
    )
    check(op, ["tensor<1>", "truth"], "tensor<1>", polynomial, zip(arrays(3), [0.5, -0.2, 0.0], strict=True))


@pytest.mark.parametrize("name, decisive", [("and", False), ("or", True)])
def test_a_decisive_operand_decides_exactly(name, decisive):
    rows = [row for n in range(-99, 100) for row in ((decisive, n / 100), (n / 100, decisive))]
    assert all(result is decisive for result in function_of(f"vsa.{name}", ["truth"] * 2, "truth").rows(rows))


def test_a_number_meets_every_entry_even_when_the_batch_is_as_long_as_the_row():
    rows = list(zip(arrays(3), [2.0, 3.0, -1.0], arrays(3, 3), strict=True))
    check("vsa.mul", ["tensor<1>", "number"], "tensor<1>", operator.mul, [row[:2] for row in rows])
    check("vsa.div", ["number", "tensor<2>"], "tensor<2>", operator.truediv, [row[1:] for row in rows])
    check("vsa.sub", ["tensor<1>", "tensor<2>"], "tensor<2>", operator.sub, [row[::2] for row in rows])


@pytest.mark.parametrize(
    "type_, values", [("int", [HIGH, 1]), ("text", ["abc", ""]), ("tensor<2>", arrays(2, 2, count=2))]
)
def test_choose(type_, values):
    rows = product([True, False], values, values)
    check("vsa.choose", ["bool", type_, type_], type_, lambda c, a, b: a if c else b, rows)


def test_blend():
    def blend(c, a, b):
        return a if c >= 1 else b if c <= -1 else (1 + c) / 2 * a + (1 - c) / 2 * b

    rows = product([0.5, -2.0, -1.0, 0.0, 1.0, 3.0], [10.0, math.inf, math.nan], [20.0, math.nan])
    check("softmux.blend", ["truth", "number", "number"], "number", blend, rows)
    check(
        "softmux.blend", ["truth", "vector", "vector"], "vector", blend, product([0.2, 1.0], VECTORS[:2], VECTORS[2:])
    )
    texts = {1.0: "abc", 0.999: "abc", -1.0: "e", 0.0: "c12"}
    check("softmux.blend", ["truth", "text", "text"], "text", lambda c, a, b: texts[c], product(texts, ["abc"], "e"))


def test_a_value_of_no_weight_sends_no_gradient():
    inputs = [torch.tensor(x, dtype=torch.float64, requires_grad=True) for x in (1.0, 3.0, math.nan)]
    function_of("softmux.blend", ["truth", "number", "number"], "number").module(*inputs).backward()
    assert [x.grad.item() for x in inputs] == [0.0, 1.0, 0.0]


@pytest.mark.parametrize(
    "type_, options", [("number", [1.5, -4.0, 9.0]), ("vector", VECTORS[:3]), ("tensor<2>", arrays(2, 3))]
)
def test_select(type_, options):
    def select(s, r, a, b):
        return a / (1 + np.exp(r - s)) + b / (1 + np.exp(s - r))

    rows = [(s, r, a, options[0]) for (s, r), a in zip([(0.0, 1.0), (900.0, 0.0), (2.0, 2.0)], options, strict=True)]
    check("vsa.select", ["number", "number", type_, type_], type_, select, rows, 1e-12)


def test_select_gives_a_clear_winners_text_intact():
    rows = product([40.0, -40.0], [0.0], TEXTS, ["other", ""])
    check("vsa.select", ["number", "number", "text", "text"], "text", lambda s, r, a, b: a if s > r else b, rows)


LISTS = [[1, 2, 3], [], [HIGH]]
PLACES = [1, LOW, -1, 0, 2, 3, HIGH]


def replaced(items, index, item):
    return [item if place == index else old for place, old in enumerate(items)]


@pytest.mark.parametrize(
    "op, takes, gives, formula, rows",
    [
        ("make_list", ["text"] * 2, "list<text>", lambda *items: items, product(TEXTS, TEXTS[:2])),
        ("repeat 3,", ["int"], "list<int>", lambda n: [n] * 3, product(INTS)),
        ("repeat 0,", ["text"], "list<text>", lambda s: [], product(TEXTS)),
        ("fill", ["list<int>", "text"], "list<text>", lambda xs, s: [s] * len(xs), product(LISTS, TEXTS[:2])),
        ("length", ["text"], "int", len, product(TEXTS)),
        ("get", ["list<text>", "int"], "text", operator.getitem, product([TEXTS, TEXTS[3:]], [0, 2])),
        ("set", ["list<int>", "int", "int"], "list<int>", replaced, product(LISTS, PLACES, [9])),
        ("concat", ["text"] * 2, "text", operator.add, product(TEXTS, TEXTS)),
        (
            "slice",
            ["text", "int", "int"],
            "text",
            lambda s, i, j: s[max(i, 0) : max(j, 0)],
            product(["abc", ""], PLACES, PLACES),
        ),
        ("reverse", ["list<int>"], "list<int>", lambda xs: xs[::-1], product(LISTS)),
        ("digits", ["int"], "text", str, product(INTS)),
    ],
)
def test_lists(op, takes, gives, formula, rows):
    check_scalars(f"vsa.{op}", takes, gives, formula, rows)


def max_of_others(v):
    return [max(np.delete(v, i), default=-math.inf) for i in range(len(v))]


def pairs(first, second):
    return list(zip(arrays(*first), arrays(*second, count=4)[:3], strict=True))


ROW, MATRIX = "tensor<1>", "tensor<2>"
TIED = np.float32([[1, 5, 5], [-math.inf, -math.inf, -math.inf], [3, 2, 1]])


@pytest.mark.parametrize(
    "op, takes, gives, formula, rows",
    [
        ("stack", ["number"] * 2, ROW, lambda *x: x, product([1.0, 0.1], [2.0, 3.0])),
        ("stack", [ROW] * 2, MATRIX, lambda *x: x, pairs([3], [3])),
        ("row", [ROW, "int"], "number", lambda v, i: v[max(0, min(i, 2))], product(arrays(3), PLACES)),
        ("row", [MATRIX, "int"], ROW, lambda m, i: m[max(0, min(i, 2))], product(arrays(3, 2), PLACES)),
        ("set_row", [ROW, "int", "number"], ROW, replaced, product(arrays(3), PLACES, [9.0])),
        ("set_row", [MATRIX, "int", ROW], MATRIX, replaced, product(arrays(3, 3), PLACES, arrays(3, count=2))),
        ("size", [MATRIX], "int", len, product(arrays(4, 2))),
        ("norm", [MATRIX], "number", np.linalg.norm, product(arrays(3, 2))),
        ("normalize", [MATRIX], MATRIX, unit, product(arrays(3, 3))),
        ("normalize", ["vector"], "vector", unit, product(VECTORS)),
        ("matmul", [ROW, ROW], "number", np.matmul, pairs([3], [3])),
        ("matmul", [ROW, MATRIX], ROW, np.matmul, pairs([3], [3, 3])),
        ("matmul", [MATRIX, ROW], ROW, np.matmul, pairs([3, 3], [3])),
        ("matmul", [MATRIX, MATRIX], MATRIX, np.matmul, pairs([2, 3], [3, 4])),
        ("outer", [ROW, ROW], MATRIX, np.outer, pairs([3], [2])),
        ("kron", [ROW, ROW], ROW, np.kron, pairs([3], [2])),
        ("kron", [ROW, MATRIX], MATRIX, np.kron, pairs([3], [2, 4])),
        ("kron", [MATRIX, ROW], MATRIX, np.kron, pairs([3, 2], [4])),
        ("kron", [MATRIX, MATRIX], MATRIX, np.kron, pairs([3, 2], [2, 4])),
        ("transpose", [MATRIX], MATRIX, np.transpose, product(arrays(3, 2))),
        ('reduce "sum",', [MATRIX], ROW, lambda m: m.sum(-1), product(arrays(3, 2))),
        ('reduce "max",', [ROW], "number", max, product(TIED)),
        ('reduce "min",', [ROW], "number", min, product(TIED)),
        ("argmax", [ROW], "int", np.argmax, product([*TIED, np.float32([9, math.nan, math.nan])])),
        ("softmax", [ROW], ROW, lambda v: np.exp(v) / np.exp(v).sum(), product(arrays(3))),
        ("max_of_others", [ROW], ROW, max_of_others, product(TIED)),
        ("max_of_others", [ROW], ROW, max_of_others, product(arrays(1))),
        ("max_of_others", [MATRIX], MATRIX, lambda m: list(map(max_of_others, m)), product(arrays(3, 3))),
        ("bundle", ["vector"] * 3, "vector", lambda *v: unit(sum(v)), product(VECTORS, VECTORS[2:], VECTORS[3:])),
        ("similarity", ["vector"] * 2, "number", cosine, product(VECTORS, VECTORS)),
    ],
)
def test_tensors(op, takes, gives, formula, rows):
    check(f"vsa.{op}", takes, gives, formula, rows, 1e-5)


def best(query, candidates):
    return int(np.argmax([cosine(query, c) if c.any() else -math.inf for c in candidates]))


def test_candidates():
    a, b, c, zero = VECTORS
    lists = [[zero, -a, b], [zero, -a], [b, 2 * a, a, a], [zero, zero], [100 * b, c]]
    matrices = [np.stack(rows[:2]) for rows in lists]

    def cosines(query, rows):
        return [cosine(query, row) for row in rows]

    for type_, scores, candidates in (("list<vector>", "list<number>", lists), (MATRIX, ROW, matrices)):
        check("vsa.argmax_cosine", ["vector", type_], "int", best, product([a, c, zero], candidates))
        check("vsa.similarity", ["vector", type_], scores, cosines, product([a, c, zero], candidates), 1e-5)


def test_equal_candidates_tie_whatever_their_places():
    nearest = function_of("vsa.argmax_cosine", ["vector", MATRIX], "int", dim=384).module
    queries = torch.tensor(np.stack(arrays(484, count=20)))
    for count in (2, 3, 5, 9, 17, 84):
        candidates = torch.tensor(arrays(484)[0]).repeat(count, 1)
        assert not nearest(queries, candidates).any()
        assert not any(nearest(query, candidates) for query in queries)


@pytest.mark.parametrize(
    "op, takes, gives",
    [
        ("normalize", ["vector"], "vector"),
        ("norm", ["vector"], "number"),
        ("bundle", ["vector"] * 2, "vector"),
        ("similarity", ["vector"] * 2, "number"),
        ("similarity", ["vector", MATRIX], ROW),
    ],
)
def test_gradients_at_the_zero_vector_are_finite(op, takes, gives):
    function = function_of(f"vsa.{op}", takes, gives).module
    for other in (0.0, 1.0):
        shapes = [(2, WIDTH) if type_ == MATRIX else (WIDTH,) for type_ in takes]
        inputs = [torch.full(shape, other * place, requires_grad=True) for place, shape in enumerate(shapes)]
        function(*inputs).sum().backward()
        assert all(x.grad.isfinite().all() for x in inputs)


def lifted(entries):
    vector = np.zeros(WIDTH, np.float32)
    for axis, value in entries:
        vector[DIM + axis] = value
    return vector


def lifted_text(text):
    return lifted([(layout.TEXT_FLAG, 1), *zip(layout.TEXT_AXES, map(ord, text), strict=False)])


def test_the_synthetic_block():
    texts = [*TEXTS, "x" * 96 + "y"]
    check("vsa.lift 2,", ["number"], "vector", lambda x: lifted([(2, x)]), product(NUMBERS))
    check("vsa.axis 99,", ["vector"], "number", lambda v: v[-1], product(VECTORS))
    check("vsa.lift_text", ["text"], "vector", lifted_text, product(texts))
    sources = [*range(1, 100), 0]
    check(
        f"vsa.shuffle {sources},",
        ["vector"],
        "vector",
        lambda v: np.r_[v[:DIM], np.roll(v[DIM:], -1)],
        product(VECTORS),
    )

    read = function_of("vsa.read_text", ["vector"], "text")
    assert read.rows([(lifted_text(text) + np.float32(0.3),) for text in texts]) == texts
    for stop in (-3, math.nan, 0x110000):
        assert read(lifted([(0, 104), (1, 105), (5, stop), (6, 33)])) == "hi"


def test_nearest_string_searches_listed_and_embedded_texts():
    nearest = Compiled("""
        builtin.module attributes {sutra.strings = ["unused"]} {
          func.func @main(%q: vector) -> text {
            %y = vsa.nearest_string %q : text
            func.return %y : text
          }
          func.func @words() -> tensor<2> {
            %m = vsa.embed_all ["cat", "é😀"] : tensor<2>
            func.return %m : tensor<2>
          }
        }""")
    texts = ["é😀", "unused", "cat"]
    assert nearest.rows([(text,) for text in texts]) == texts


def test_a_packed_tensor():
    entries = base64.b64encode(struct.pack("<4d", 1, -2.5, 3, 4)).decode()
    assert function_of(f'vsa.packed [2, 2], "{entries}"', [], MATRIX)().tolist() == [[1, -2.5], [3, 4]]
    with pytest.raises(Exception, match="8 bytes in Base64 for each entry"):
        function_of(f'vsa.packed [2, 3], "{entries}"', [], MATRIX)


def test_random_rows():
    def draw(kind, key="a", **options):
        return function_of(f'vsa.random "{kind}", "{key}", 5', [], MATRIX, **options)()

    units, signs = draw("unit"), draw("signs")
    assert torch.allclose(units.norm(dim=1), torch.ones(5)) and not units[:, DIM:].any()
    assert set(signs[:, :DIM].flatten().tolist()) == {-1, 1} and (signs[:, DIM:] == 1).all()
    assert torch.equal(units, draw("unit", optimize=False))
    assert not torch.equal(units, draw("unit", "b")) and not torch.equal(units, draw("unit", seed=1))
