"""Operators and conditionals."""

import math

import pytest


def conjunction(a, b):
    return (a + b + a * b - a * a - b * b + a * a * b * b) / 2


def disjunction(a, b):
    return (a + b - a * b + a * a + b * b - a * a * b * b) / 2


SOFT = "fuzzy a = 0.5; fuzzy b = -0.25; "
RAW = "vector r = vector_literal(1, 2); "


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("[1 + 2 * 3, 7 - 2 - 1, -9 % 4, +3]", [7, 4, -1, 3]),
        ("[2 ^ 3 ^ 2, -2 ^ 2, 2 ^ -1, 9 / 2, 5.5 % 2, 1 + 0.5]", [512.0, -4.0, 0.5, 4.5, 1.5, 1.5]),
        ("[1 / 0, -1 / 0, 0 / 0]", [math.inf, -math.inf, math.nan]),
        ("not true == false", True),
        ("[true || true && false, true || true xor true, false && true xor true]", [True, True, True]),
        ("false ? 1 : true ? 2 : 3", 2),
        ("[(1 + 2i) * (3 - 1i), (1 + 2i) / (3 - 4i), -(1 + 2i), 2 * 1i]", [5 + 5j, -0.2 + 0.4j, -1 - 2j, 2j]),
        ("[true + true, true * 0.5, -unknown + 0.25]", [2.0, 0.5, 0.25]),
        ("['a' + 2, 'c' - 1, 1 + 'a']", ["c", "b", "b"]),
        ("'c' - 'a'", 2),
        ("""['o' + 'k', "a" + 'b', "a" + "bc"]""", ["ok", "ab", "abc"]),
        (
            'vector v = embed("a"); return [Norm(v + v), Norm(3 * v), Norm(v * 3), Norm(v / 4), Norm(v - v)];',
            [2.0, 3.0, 3.0, 0.25, 0.0],
        ),
        ("vector v = 2 + 3i; complex z = v * v; return z;", 4 + 9j),
        ('vector v = embed("a") + 2; return [real(v), Norm(v), real(5 - v)];', [2.0, math.sqrt(5), 3.0]),
        (
            RAW + "return [r + 1, 1 - r, r * r, r / 2, -r];",
            [[2.0, 3.0], [0.0, -1.0], [1.0, 4.0], [0.5, 1.0], [-1.0, -2.0]],
        ),
        (RAW + "return matrix_literal(r, r * 2) + r;", [[2.0, 4.0], [3.0, 6.0]]),
        (
            "[2 < 2, 2 <= 2, 1 == 1.0, 'a' == 97, 'a' < 'b', 2 != 3, 2.5 > 2]",
            [False, True, True, True, True, True, True],
        ),
        ("[9007199254740993 == 9007199254740992.0, 9007199254740993 > 9007199254740992.0]", [False, True]),
        ("[1 + 2i == 1 + 2i, 1 + 2i == 1, 1 + 2i != 1, 1 + 9i < 2]", [True, False, True, True]),
        ("""["ab" < "b", "ab" < "abc", "a" == 'a', "b" >= "c"]""", [True, True, True, False]),
        (SOFT + "return [a == b, a == a, a == unknown, a != b, true == false];", [False, True, 0.0, True, False]),
        ("vector v = 3 + 4i; return [v == 1, v != 1, v == zero_vector()];", [0.6, -0.6, 0.0]),
        ("[0 <= 1 < 2, 0 <= 2 < 2, 1 == 1 == 1, 3 > 2 > 1 > 0]", [True, False, True, True]),
        (SOFT + "return [a && b, a & b, a nand b];", [conjunction(0.5, -0.25)] * 2 + [-conjunction(0.5, -0.25)]),
        (SOFT + "return [a || b, a | b, a nor b];", [disjunction(0.5, -0.25)] * 2 + [-disjunction(0.5, -0.25)]),
        (SOFT + "return [a xor b, a xnor b, !a, ~b];", [0.125, -0.125, -0.5, 0.25]),
        (SOFT + "return a && b && a;", conjunction(conjunction(0.5, -0.25), 0.5)),
        ("vector v = make_truth(0.5); return [0.5 && true, v && true];", [conjunction(0.5, 1)] * 2),
        (SOFT + "return [defuzzy(a), defuzzy(b), defuzzy(unknown)];", [True, False, 0.0]),
        ("unknown ? 10 : 20", 15.0),
        ("[0.5 ? 10 : 20, 7 ? 10 : 20]", [12.5, 10.0]),
        ("int x = 4; if (unknown) { x = 8; } return x;", 6.0),
        ("if (make_truth(0.5)) { return 8; } return 0;", 6.0),
        ('unknown ? "a" : "c"', "b"),
        ('Norm(unknown ? embed("a") : zero_vector())', 0.5),
        ('real(true ? 3 : embed("a"))', 3.0),
        ("int n = 0; while (true) { n++; if (0.1) { break; } } return n;", 1),
        ("int x = 0; if (1 > 2) { x = 1; } else if (2 > 1) { x = 2; } else { x = 3; } return x;", 2),
        ("select([0, 0], [10, 20])", 15.0),
        ("select([1, 0], [1, 0])", math.e / (1 + math.e)),
        ('Norm(select([0, 0], [embed("a"), zero_vector()]))', 0.5),
        ("select([0, 0], [2i, 4])", 2 + 1j),
    ],
)
def test_values(su, case, expected):
    su.gives(case, expected)
    assert su.warnings(case) == []


@pytest.mark.parametrize(
    ("case", "expected", "words"),
    [
        ("false < true", True, "truth"),
        ("vector v = 3; return v < 4;", True, "real ax"),
        ("defuzzy(0.7)", 0.0, "defuzzy"),
        ('defuzzy(embed("a"))', 0.0, "defuzzy"),
        ('real("a" * 2)', 194.0, "lifts"),
        ("vector v = 4; return real(2 / v);", 0.5, "lifts"),
        ('select([30, 0], ["left", "right"])', "left", r"options\[argmax\(scores\)\]"),
    ],
)
def test_warnings(su, case, expected, words):
    su.gives(case, expected)
    su.warns(case, words)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("int z = 0; return 1 % z;", "zero"),
        ("int z = 0; return false && 1 % z == 0;", "zero"),
        ("0 / 0 ? 1 : 2", "NaN"),
        ("unknown ? 9007199254740993 : 0", r"2\^53"),
        ("int z = 0; return unknown ? 1 : 1 % z;", "zero"),
    ],
)
def test_failures(su, case, words):
    su.fails(case, words)


def test_texts_in_a_list_of_unknown_length_cannot_blend(su):
    su.refuses('function list<string> main(list<string> xs, fuzzy c) { return c ? xs : ["a"]; }', "cannot blend")


@pytest.mark.parametrize("engine", ["interpreter", "compiled"])
@pytest.mark.parametrize(("c", "expected"), [(0.5, [2.0, 6.0, 3.0]), (1.0, [1.0, 6.0, 4.0]), (-1.0, [5.0, 6.0])])
def test_lists_of_unknown_length_blend_item_by_item(su, engine, c, expected):
    source = "function list<number> main(list<int> xs, fuzzy c) { if (c) { xs[0] = 1; xs = array_concat(xs, [4]); }"
    assert su.run(engine, source + " return xs; }", [5, 6], c) == expected


@pytest.mark.parametrize("engine", ["interpreter", "compiled"])
def test_a_dict_blends_cell_by_cell(su, engine):
    source = "function number main(int k, fuzzy c) { dict<int, int> d; d[k] = 2; if (c) { d[k] = 4; } return d[k]; }"
    assert su.run(engine, source, 7, 0.0) == 3.0


def test_select_needs_lists_of_equal_length(su):
    su.refuses("select([1, 2], [1])", "2 scores.*1 option")


def test_a_bool_from_the_host_keeps_ints_exact(su):
    su.gives("function int main(bool b) { return b ? 9007199254740993 : 0; }", 9007199254740993, True)
