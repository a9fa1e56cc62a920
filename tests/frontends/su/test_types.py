"""Values, conversions, declarations and scope."""

import pytest

CLEAN = [
    ("9223372036854775807 + 1", -(2**63)),
    ("number x = 3; float y = x; return y;", 3.0),
    ("complex z = 3; return z;", 3 + 0j),
    ("int n = 'a'; return n;", 97),
    ("string s = 'a'; return s + s;", "aa"),
    ('char c = "z"; return c + 0;', "z"),
    ("bool b = 0.4; trit t = b; return t;", 0.4),
    ("fuzzy f = 1; return f;", True),
    ('vector v = "cat"; return similarity(v, embed("cat"));', 1.0),
    ('string s = "cat"; vector v = s; string back = v; return back;', "cat"),
    ("vector v = 2 + 3i; complex z = v; number x = v; fuzzy t = v; return [z, x, t];", [2 + 3j, 2.0, 0.0]),
    ("vector v = false; fuzzy t = v; number x = v; return [t, x];", [False, 0.0]),
    ("vector v = 'k'; char c = v; return c;", "k"),
    ("[(number) true, (number) false, (number) unknown]", [1.0, -1.0, 0.0]),
    ("[(int) 2.9, (int) -2.9, (int) true, (int) 'a']", [2, -2, 1, 97]),
    ("(bool) 0.4", 0.4),
    ("(bool) 7", 7.0),
    ("[(string) 12, (string) 1.5, (string) 'c', (char) 98]", ["12", "1.5", "c", "b"]),
    ("(number) (2 + 3i)", 2.0),
    ("real((vector) 4)", 4.0),
    ("unsafeCast<number>(unsafeCast<vector>(2.5))", 2.5),
    ("unsafeCast<fuzzy>(0.5)", 0.5),
    ("int h = unsafeOverride(9 / 2); return h;", 4.5),
    ("function vector main() { return 2.5; }", 2.5),
    ("function vector main() { return make_real(2) + make_real(3); }", 5.0),
    ("function number f(number x) { return x; } function number main() { return f(2); }", 2.0),
    ("function vector id(vector m) { return m; } function number main() { return id(vector_literal(1, 2))[1]; }", 2.0),
    ("var x : number = 2; return x;", 2.0),
    ('var x = "owl"; return similarity(x, embed("owl"));', 1.0),
    ('const x = "owl"; return x;', "owl"),
    ('const vector x = "owl"; return similarity(x, embed("owl"));', 1.0),
    ('role r = "key"; return similarity(r, embed("key"));', 1.0),
    ("int a; number b; fuzzy c; string d; complex e; return [a, b, c, d, e];", [0, 0.0, 0.0, "", 0j]),
    ("vector v; var w : vector; list<int> xs; return Norm(v + w) + array_length(xs);", 0.0),
    ("var[3] xs : int; xs[1] = 5; return xs;", [0, 5, 0]),
    ("slot int x = 2; x++; x *= 4; x--; x -= 1; x += 2; return x;", 12),
    ("number x = 3; x /= 2; return x;", 1.5),
    ("number x = 0.5; x = 3; return x;", 3.0),
    ("int x = wait; int before = x; x = 4; return [before, x];", [0, 4]),
    ('vector v = wait; v = "cat"; return similarity(v, embed("cat"));', 1.0),
    ("var a = [1, 2]; var b = a; b[0] = 9; return a[0];", 1),
    ("function void f(int x) { x = 9; } function int main() { int x = 1; f(x); return x; }", 1),
    ("{ int x = 3; } return x;", 3),
    ("loop (3 as i) { int last = i * 2; } return [i, last];", [2, 4]),
    ("foreach (int x in [4, 5]) { int y = x + 1; } return [x, y];", [5, 6]),
    ("int x = 1; if (true) { int x = 2; x = 3; } return x;", 1),
    ('int x = 1; string x = "now " + (string) x; return x;', "now 1"),
    ("int n = f(2); n = n + 1; function int f(int k) { return k * 2; } function int main() { return n; }", 5),
    ("int n = 1; function int f() { n = 7; return n; } function int main() { return f() + n; }", 8),
    ("int n = 0; loop (4) { n += iterator; } @@ n", 10),
    ("function int main() { return late; } int late = 3;", 3),
    ("function int bind(int a) { return a + 1; } function int main() { return bind(1); }", 2),
    ("int sqrt = 4; return sqrt + 1;", 5),
]


@pytest.mark.parametrize(("case", "expected"), CLEAN)
def test_values(su, case, expected):
    su.gives(case, expected)
    assert su.warnings(case) == []


@pytest.mark.parametrize(
    ("case", "expected", "words"),
    [
        ("int h = 9 / 2; return h + 1;", 5.5, "number.*int"),
        ("int h = 1; h = h / 2; return h;", 0.5, "number.*int"),
        ("function int main() { return 2.5; }", 2.5, "number.*int"),
        ("function number f(int n) { return n; } function number main() { return f(0.5); }", 0.5, "number.*int"),
        ("number x = false; return x;", -1.0, "truth.*number"),
        ("fuzzy f = 2.5; return f;", 2.5, "outside"),
        ("fuzzy f = -2; return f;", -2.0, "outside"),
        ("const c = 1; c = 2; return c;", 2, "const"),
        ("Widget w = 3; return real(w);", 3.0, "unknown type 'Widget'"),
        ('int n = "text"; return n;', "text", "string.*int"),
        ('int n = 1; if (sqrt(4) > 3) { n = "text"; } return real(n);', 1.0, "string.*int"),
        ("string s = 4; return s;", 4, "int.*string"),
    ],
)
def test_types_advise(su, case, expected, words):
    su.gives(case, expected)
    su.warns(case, words)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ('(vector) "cat"', "embed"),
        ('(number) "1"', "cannot"),
        ('(bool) "true"', "cannot"),
        ("(string) true", "cannot"),
        ("unsafeCast(1)", "<T>"),
        ("int total = 1; return totl;", "'totl'; did you mean 'total'"),
        ("function int unused() { return nope; }", "nope"),
        ("function int unused(function f) { return nope; }", "nope"),
        ("return 1; missing(2);", "missing"),
        ("similarty(1, 2)", "did you mean 'similarity'"),
        ("Math.sqr(2)", "did you mean 'sqrt'"),
        ("PI", "Math.PI"),
        ("x = 1;", "'x'"),
        ("if (true) { int x = 1; } return x;", "'x'"),
        ("while (false) { int x = 1; } return x;", "'x'"),
        ("for (int i = 0; i < 1; i++) { } return i;", "'i'"),
        ("bind(1)", "2 arguments"),
        ("function int f(int a) { return a; } function int main() { return f(); }", "1 argument"),
        ("function int f() { return 1; } function int f() { return 2; }", "already"),
        ("var[3] xs : int = [1, 2, 3];", "no initialiser"),
        ("slot int x = 1; @@ 1", "top level"),
        ("var x = wait; x = 1;", "type"),
        ("int x = wait; x = 1; @@ 1", "top level"),
        ("int x = wait; return x;", "never assigned"),
        ("1 + wait", "wait"),
        ("return 1; @@ 1", "outside a function"),
    ],
)
def test_errors(su, case, words):
    su.refuses(case, words)


def test_a_function_that_ends_without_a_value(su):
    su.warns("function int main() { int x = 1; }", "no 'return'")
    su.fails("function int main(int x) { if (x > 0) { return 1; } }", "without returning", 0)


def test_several_unknown_names_in_one_run(su):
    errors = su.errors("function int f() { return a + b; }\nfunction int g() { if (false) { c(); } return 1; }")
    assert [error.message.split("'")[1] for error in errors] == ["a", "b", "c"]


def test_a_lift_holds_97_code_points(su):
    su.gives(f'string s = "{"x" * 97}"; vector v = s; string t = v; return t;', "x" * 97)
    su.refuses(f'string s = "{"x" * 98}"; vector v = s; return v;', "97")
    su.fails("function vector main(string s) { return s; }", "97", "x" * 98)


def test_a_literal_chosen_at_run_time_warns_that_it_is_not_embedded(su):
    su.warns('function vector main(bool b) { return b ? "cat" : "dog"; }', "lifted, not embedded")
    assert not su.warnings('function vector main(bool b) { return b ? embed("cat") : embed("dog"); }')


def test_comparing_an_axon_item_with_a_scalar_warns(su):
    su.warns('Axon a; a.add("n", 2); return a.item("n") == 3;', "is a cosine")
    assert not su.warnings('Axon a; a.add("n", embed("x")); return a.item("n") == embed("x");')


@pytest.mark.parametrize(
    ("case", "argument", "expected"),
    [
        ("function number main(vector v) { return real(v) + Norm(v); }", 1.5, 3.0),
        ("function number main(list<int> xs) { return sum(xs); }", [1, 2.5], 3.5),
        ('function int main(map<string, int> m) { return m["b"]; }', {"a": 1, "b": 2}, 2),
        ("function int main(map<int, int> m) { return m[7]; }", ([5, 7], [1, 2]), 2),
    ],
)
def test_the_host_is_a_typed_boundary_too(su, case, argument, expected):
    assert su.run("compiled", case, argument) == expected
