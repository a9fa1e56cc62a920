"""Functions, arrows and recursion."""

import pytest

TWICE = "function number twice(function g, number x) { return g(g(x)); } "


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (TWICE + "function number main() { return twice((number t) => t * t, 3); }", 81.0),
        (
            TWICE + "function number inc(number x) { return x + 1; } function number main() { return twice(inc, 1); }",
            3.0,
        ),
        (TWICE + "function number main() { return twice(sqrt, 16) + twice(Math.sqrt, 81); }", 5.0),
        ("function int f() { return 1; } function int main() { int f = 5; return function.f() + f; }", 6),
        ("function int main() { function f = (int a): int => { return a + 1; }; return f(1); }", 2),
        ("function int main() { int k = 1; var f = (int a) => a + k; k = 10; return f(1); }", 11),
        ("function int main() { int k = 1; var f = () => { k = 5; return k; }; return f() + k; }", 6),
        ("function int main() { int k = 1; var f = () => k; var g = () => f() + 1; k = 3; return g(); }", 4),
        ("function int main() { int k = 1; var f = () => k; int k = 2; return f(); }", 1),
        ("function int main() { int k = 0; var f = () => k; int s = 0; loop (3) { k++; s += f(); } return s; }", 6),
        ("function int f(int f) { return f < 1 ? 7 : function.f(f - 1); } function int main() { return f(2); }", 7),
        ("function int main() { return ((int a) => a * 2)(4); }", 8),
        ("function function make() { return (int a) => a + 1; } function int main() { return make()(2); }", 3),
        ("int k = 4; var f = (int a) => a + k; function int main() { return f(1); }", 5),
        ("int k = 4; " + TWICE + "function number main() { return twice((number t) => t + k, 0); }", 8.0),
        (
            "function T first<T>(T a, T b) { return a; } "
            "function int main() { return first<int>(1, 2) + first(3, 4); }",
            4,
        ),
        ('function T id<T>(T a) { T b = (T) a; return b; } function string main() { return id("text"); }', "text"),
        ("intrinsic function number sqrt(number x); function number main() { return sqrt(9); }", 3.0),
        (
            "function int tri(int n) { return n < 1 ? 0 : n + tri(n - 1); } function int main() { return tri(100); }",
            5050,
        ),
        ("function int f(int n) { return n < 1 ? 0 : n - f(n - 1); } function int main() { return f(9); }", 5),
        (
            "function int f(int n) { if (n < 2) { return n; } return f(n - 1) + f(n - 2); } "
            "function int main() { return f(8); }",
            21,
        ),
        (
            "function bool even(int n) { return n == 0 ? true : odd(n - 1); }"
            "function bool odd(int n) { return n == 0 ? false : even(n - 1); }"
            "function bool main() { return odd(7); }",
            True,
        ),
        (
            "function vector e(string s) { return embed(s); } "
            'function number main() { return similarity(e("a"), "a"); }',
            1.0,
        ),
        (
            'function number f(vector v) { return similarity(v, embed("a")); } '
            'function number main() { return f("a"); }',
            1.0,
        ),
    ],
)
def test_values(su, source, expected):
    su.gives(source, expected)
    assert su.warnings(source) == []


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (TWICE + "function number main() { int k = 2; return twice((number t) => t * k, 3); }", "local 'k'"),
        (TWICE + "function number main() { int k = 2; var f = (number t) => t * k; return twice(f, 3); }", "local 'k'"),
        ("function function make(int k) { return (int a) => a + k; }", "local 'k'"),
        ("function int main(bool b) { var f = b ? (int a) => a : (int a) => 2; return f(1); }", "must be known"),
        ("intrinsic function int nothing(int a);", "no builtin"),
        ("int x = 1; return x(2);", "not a function"),
        ("var f = (int a) => a; return f(1, 2);", "1 argument"),
        ("function.nope(1)", "nope"),
    ],
)
def test_errors(su, case, words):
    su.refuses(case, words)


def test_a_function_that_suits_only_raw_tensors_is_exported_for_them(su):
    source = "matrix M = matrix_literal(vector_literal(1, 2), vector_literal(3, 4));"
    source += "function number f(vector v) { return Tensor.matmul(M, v)[1]; }"
    assert su.run("compiled", source, [1.0, 10.0], entry="f") == 43.0
