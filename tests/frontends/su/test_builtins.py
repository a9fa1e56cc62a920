"""The builtins, against their formulas."""

import cmath
import math

import pytest

ABC = 'vector a = "a"; vector b = "b"; vector c = "c"; '
M = "vector u = vector_literal(1, 2); matrix m = matrix_literal(u, vector_literal(3, 4)); "
REAL_FUNCTIONS = ("exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh")


def defuzzify_trit(t, n, beta):
    for _ in range(n):
        low, middle, high = (math.exp(-beta * (t - k) ** 2) for k in (-1, 0, 1))
        t, beta = (high - low) / (low + middle + high), beta * 2
    return t


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (ABC + "return [similarity(unbind(a, bind(a, b)), b), Norm(bind(a, b)), real(bind(a, 3))];", [1.0, 1.0, 3.0]),
        (ABC + "return abs(similarity(unbind(c, bind(a, b)), b)) < 0.3;", True),
        (ABC + "return [Norm(bundle(a, b, c)), Norm(bundle(3 * a)), Norm(bundle(zero_vector()))];", [1.0, 1.0, 0.0]),
        (ABC + 'return Norm(displacement(a, b) - (a - b)) + Norm(Embedding.embed("a") - a);', 0.0),
        ("[similarity(3 + 4i, 1), similarity(0, 1), similarity(true, false)]", [0.6, 0.0, -1.0]),
        (ABC + "return nearest_string(argmax_cosine(b + 0.3 * a, [a, b, c]));", "b"),
        (ABC + "return Norm(argmax_cosine(-a, [zero_vector(), a]));", 1.0),
        (ABC + 'return Norm(argmax_cosine(a, [2 * a, a])) + Norm(argmax_cosine(b, ["a", "b"]) - b);', 2.0),
        (
            ABC + "var vs = [a]; loop (1) { vs = array_concat(vs, [b]); } return nearest_string(argmax_cosine(b, vs));",
            "b",
        ),
        (ABC + "return Norm(hashmap_get(hashmap_set(hashmap_new(), a, 2 * b), a) + Memory.zero_vector());", 2.0),
        (M + "return [Tensor.Normalize(vector_literal(3, 4)), hadamard(u, u)];", [[0.6, 0.8], [1.0, 4.0]]),
        (M + "return [Tensor.Norm(m), Tensor.Dot(u, u), dot(m, m), dot(2, 3)];", [math.sqrt(30), 5.0, 30.0, 6.0]),
        (M + "return [Tensor.MatrixMul(m, u), Tensor.matmul(u, m)];", [[5.0, 11.0], [7.0, 10.0]]),
        (
            M + "return [matmul(m, m), Outer(u, u), Transpose(m)];",
            [[[7.0, 10.0], [15.0, 22.0]], [[1.0, 2.0], [2.0, 4.0]], [[1.0, 3.0], [2.0, 4.0]]],
        ),
        (M + "return [TensorProduct(u, u), Tensor.tensor_product(u, u)];", [[1.0, 2.0, 2.0, 4.0]] * 2),
        (M + "return Transpose(u);", [1.0, 2.0]),
        (ABC + "return similarity(matmul(RotationFor(a), b), bind(a, b));", 1.0),
        (ABC + "vector v = matmul(Tensor.rotation_for(a), b + 2); return real(unbind(a, v));", 2.0),
        (M + "return [sin_buf(u), cos_buf(u)];", [[math.sin(1), math.sin(2)], [math.cos(1), math.cos(2)]]),
        (
            ABC + 'permutation p = permutation_key("p"); '
            "return [Norm(permute(p, permute(p, a)) - a), real(permute(p, 3))];",
            [0.0, 3.0],
        ),
        ('permutation p = permutation_key("p"); return Norm(compose(p, p) - identity_permutation());', 0.0),
        ('similarity(permutation_key("p"), permutation_key("q")) < 0.6', True),
        ("[make_real(2) * 3 + 1, real(realvec(2 + 3i)), imag(Numbers.make_real(2 + 3i))]", [7.0, 2.0, 0.0]),
        ("[Norm(make_real(-2)), similarity(make_real(2), 1)]", [2.0, 1.0]),
        ("[make_complex(1, 2), Numbers.complex_mul(1 + 2i, 3i)]", [1 + 2j, -6 + 3j]),
        (
            "[real(1 + 2i), imag(1 + 2i), truth_axis(false), truth_axis(3), real(true), imag(2)]",
            [1.0, 2.0, -1.0, 0.0, 0.0, 0.0],
        ),
        ("make_truth(0.25)", 0.25),
        (
            "[defuzzify_trit(0.3, 2, 2), defuzzify_trit(0.7, 1, 2)]",
            [defuzzify_trit(0.3, 2, 2), defuzzify_trit(0.7, 1, 2)],
        ),
        (
            "[logical_not(true), logical_and(true, false), logical_or(true, false), logical_nand(true, true)]",
            [False, False, True, False],
        ),
        (
            "[logical_xor(true, false), logical_xnor(true, false), neq(1, 2), lt(1, 1), le(1, 1), gt(2, 1), ge(0, 1)]",
            [True, False, True, False, True, True, False],
        ),
        ("[eq(3 + 4i, 1), Equals(3 + 4i, 1), Equals(3 + 4i, 1, 0.5)]", [0.6, 0.6, 0.3]),
        ("[int_div(-7, 2), int_mod(-7, 2), Math.mod(7, -2), rotation_mod(7, 2), fmod(-7, 2)]", [-4, 1, -1, 1, -1]),
        ("int_div(9007199254740993, 1)", 9007199254740993),
        ("[int_div(7.5, 2), int_mod(-0.5, 2)]", [3.0, 1.5]),
        (
            "[" + ", ".join(f"Math.{f}(0.7)" for f in REAL_FUNCTIONS) + "]",
            [getattr(math, f)(0.7) for f in REAL_FUNCTIONS],
        ),
        (
            "[ln(2), Math.Sqrt(4), SQRT(-1), pow(2, 10), Math.PI, Math.TAU, Math.E]",
            [math.log(2), 2.0, math.nan, 1024.0, math.pi, math.tau, math.e],
        ),
        (
            "[floor(-1.5), ceil(1.2), trunc(-1.7), round(2.5), round(3.5), abs(-1.5), sign(-0.2)]",
            [-2.0, 2.0, -1.0, 2.0, 4.0, 1.5, -1.0],
        ),
        (
            "[floor(9007199254740993), abs(-3), sign(-3), min(1, 2), max(1, 2), clamp(9, 0, 5)]",
            [9007199254740993, 3, -1, 1, 2, 5],
        ),
        ("[Math.min(1, 0.5), Math.clamp(-1, 0.5, 2), abs(3 + 4i), sqrt((vector) 9)]", [0.5, 0.5, 5.0, 3.0]),
        (
            "[cexp(1 + 2i), csin(1 + 2i), ccos(1 + 2i), imaginaryExp(1 + 2i)]",
            [cmath.exp(1 + 2j), cmath.sin(1 + 2j), cmath.cos(1 + 2j), cmath.exp(2j)],
        ),
        ("Math.realExp(1 + 2i)", math.e),
        ("[Bits.band(12, 10), bor(12, 10), bxor(12, -1)]", [8, 14, -13]),
        ("""[make_string('a'), String.string_concat("a", "b"), Numbers.make_char(99)]""", ["a", "ab", "c"]),
        ("[int_to_string(-12), int_to_string(2.5), String.int_to_string(3.5)]", ["-12", "2", "4"]),
        (
            'string s = "a"; vector v = s; '
            "return [is_string(s), is_string(v), is_string_truth(3), is_number_truth(3)];",
            [True, True, False, True],
        ),
    ],
    ids=lambda value: str(value)[-60:],
)
def test_values(su, case, expected):
    su.gives(case, expected)
    assert su.warnings(case) == []


def test_sharpening_for_long_does_not_underflow(su):
    su.gives("defuzzify_trit(0.7, 40, 2000)", True)


def test_a_failure_in_a_builtin_is_located_at_the_call(su):
    source = "function int main() {\n  int z = 0;\n  return int_div(1, z);\n}"
    su.fails(source, r"\.su:3:10|>:3:10")


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("function vector main(string s) { return embed(s); }", "compile time"),
        ("bundle()", "at least 1"),
        ("nearest_string(1)", "embeds no"),
        ("argmax_cosine(1, [])", "candidate"),
        ("matrix_literal(vector_literal(1), vector_literal(1, 2))", "length"),
        ('load_matrix("absent.csv")', "absent.csv"),
        ("sqrt(sqrt)", "function"),
    ],
)
def test_errors(su, case, words):
    su.refuses(case, words)


def test_embed_needs_a_model(su):
    su.refuses('embed("a")', "none", embedding="none")


def test_every_embedded_text_is_in_the_codebook(su):
    source = 'vector a = "top"; function vector unused(function f) { return embed("idle"); }'
    su.gives(source + ' function string main() { if (false) { var x = "dead"; } return nearest_string(a); }', "top")
    module = su.lower(source + ' function int main() { if (false) { var x = "dead"; } return 1; var y = "late"; }')
    assert {text.data for text in module.attributes["sutra.strings"]} == {"top", "idle", "dead", "late"}
