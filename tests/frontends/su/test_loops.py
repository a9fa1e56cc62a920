"""Declared and inline loops."""

import pytest

HALVE = "while_loop halve(w > 1, number w, int cuts) { pass w / 2, cuts + 1; }"
PRODUCT = "foreach_loop product(xs, int p) { return product(p * element); }"


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (PRODUCT + " @@ loop product([2, 3, 5], 1)", 30),
        (PRODUCT + " @@ loop product([], 7)", 7),
        (PRODUCT + " @@ slot int q = 2; loop product([4], q); return q;", 8),
        (HALVE + " @@ (rest, cuts) = loop halve(true, 8, 0); return [rest, cuts];", [1.0, 3]),
        (HALVE + " @@ number w = 0; (w, n) = loop halve(false, 8, 0); return [w, n];", [1.0, 3]),
        (HALVE + " @@ number w = 0; if (true) { (w, n) = loop halve(w > 1, 8, 0); } return w;", 1.0),
        (HALVE + " @@ slot number w = 4; int n = 0; loop halve(w > 1, w, n); return [w, n];", [1.0, 2]),
        ("do_while up(x < 0, int x = 99) { pass x + 1; } @@ loop up(true, 5)", 6),
        ("do_while up(x < 11, int x) { x = x + 1; } @@ loop up(true, 9)", 11),
        ("while_loop up(x < 0, int x) { pass x + 1; } @@ loop up(true, 5)", 5),
        ("iterative_loop add(4, int s) { pass s + iterator; } @@ loop add(99, 0)", 10),
        ("iterative_loop add(2.9, int s) { pass s + iterator; } @@ loop add(1, 0)", 3),
        ("iterative_loop f(n, int n, int s) { pass replace, s + 1; } @@ (n, s) = loop f(0, 3, 0); return s;", 3),
        ("iterative_loop f(n, int n, int s) { pass n - 1, s + 1; } @@ (n, s) = loop f(0, 6, 0); return s;", 3),
        ("iterative_loop f(3, int a, int b) { pass b, a + b; } @@ (a, b) = loop f(3, 0, 1); return [a, b];", [2, 3]),
        ("iterative_loop f(3, int a) { a = a + 5; if (iterator == 3) { pass replace; } } @@ loop f(3, 1)", 1),
        ("iterative_loop f(3, int a) { pass a + 1; a = 100; } @@ loop f(3, 0)", 3),
        ("iterative_loop f(1, int a) { if (0.1) { pass 10; } pass 20; } @@ loop f(1, 0)", 10),
        ("iterative_loop f(2, int a) { loop (5 as i) { if (i == 2) { pass a + i; } } pass 99; } @@ loop f(2, 0)", 4),
        ("iterative_loop f(2, int a) { int a = a + 7; pass a + 1; } @@ loop f(2, 0)", 16),
        ("iterative_loop f(9, int a) { if (a > 2) { break; } a++; } @@ loop f(9, 0)", 3),
        ("iterative_loop f(4, int a) { if (iterator == 2) { continue; } a += iterator; } @@ loop f(4, 0)", 8),
        ("int step = 3; while_loop f(a < 10, int a) { pass a + step; } @@ loop f(true, 0)", 12),
        ("foreach_loop f(xs, int n) { pass n + array_length(xs); } @@ loop f([7, 7], 0)", 4),
        ('foreach_loop f(xs, string s) { pass element + s; } @@ loop f(["a", "bc"], "")', "bca"),
        (PRODUCT + " iterative_loop f(2, int a) { pass loop product([a, a], 1); } @@ loop f(2, 3)", 81),
        ("iterative_loop f(0) { pass; } @@ loop f(0); return 1;", 1),
        ("int n = 0; loop (3) { n = n * 10 + iterator; } return n;", 123),
        ("int n = 9; loop (3 as i) { n = n * 10 + i; } return n;", 9012),
        ("int n = 0; loop (2.9) { n++; } loop (-1) { n++; } return n;", 2),
        ("int n = 3; loop (n) { n++; } return n;", 6),
        ("int n = 0; loop (2) { loop (3) { n += iterator; } n += 100 * iterator; } return n;", 312),
        ("int n = 0; loop (n < 5) { n += 2; } return n;", 6),
        (
            "int n = 0; loop (5) { if (iterator == 2) { continue; } if (iterator == 4) { break; } "
            "n += iterator; } return n;",
            4,
        ),
        ("number s = 0; foreach (var x in [1, 2.5]) { s += x; } return s;", 3.5),
        ('string s; foreach (char c in "abc") { s = c + s; } return s;', "cba"),
        ('number s = 0; foreach (vector v in ["a", "b"]) { s += Norm(v); } return s;', 2.0),
        ('string s; foreach (var x in [1, "a", 2.5]) { s += $"{x} "; } return s;', "1 a 2.5 "),
        ("foreach (int x in [1, 5, 9]) { if (x > 2) { return x; } } return 0;", 5),
        ("int n = 0; do { n++; } while (false); return n;", 1),
        ("int n = 0; do { n++; if (n < 3) { continue; } n += 10; } while (n < 2); return n;", 2),
        ("int n = 0; for (;;) { n++; if (n == 4) { return n; } }", 4),
        ("int n = 0; while (unknown) { n++; } return n;", 0),
        ("int n = 0; fuzzy f = 0.1; while (f && f && n < 3) { n++; } return n;", 3),
        ("int n = 0; fuzzy f = -0.1; while (!(f || f) && n < 3) { n++; } return n;", 3),
        ("vector v = 0; int n = 0; loop (3) { v = v + 1; } return real(v);", 3.0),
    ],
)
def test_values(su, case, expected):
    su.gives(case, expected)
    assert su.warnings(case) == []


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("pass 1;", "outside a loop declaration"),
        ("iterator", "iterator"),
        ("element", "element"),
        ("loop (2 as i) { int x = iterator; }", "iterator"),
        ("break;", "outside a loop"),
        ("loop (2) { var f = () => { continue; }; }", "outside a loop"),
        (HALVE + " @@ loop halve(true, 8, 0)", "exactly one state"),
        (HALVE + " @@ (a, b, c) = loop halve(true, 8, 0);", "2 state"),
        (HALVE + " @@ (a, b) = loop halve(true, 8);", "3 arguments"),
        (HALVE + " @@ (a, b) = loop halve(nope, 8, 0);", "nope"),
        (PRODUCT + " @@ loop product([1], 2);", "variable"),
        (PRODUCT + " @@ loop prodct([1], 2)", "did you mean 'product'"),
        (PRODUCT + " @@ product([1], 2)", "loop product"),
        ("while_loop f(a < 1, int a) { pass 1, 2; } @@ 1", "1 value"),
        ("while_loop f(a < 1, int a) { return a; } @@ 1", "pass"),
    ],
)
def test_errors(su, case, words):
    su.refuses(case, words)


def test_an_ignored_first_argument_is_not_run(su):
    su.gives("iterative_loop f(2, int a) { pass a + 1; } @@ int z = 0; return loop f(1 % z, 0);", 2)
