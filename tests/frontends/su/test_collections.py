"""Text, lists, maps, dicts and Axons."""

import pytest

ABC = 'vector a = "a"; vector b = "b"; vector c = "c"; '


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ('int n = 3; string name = "x"; return $"{n} of {name}{\'!\'}";', "3 of x!"),
        ('$"{2 / 3} {4.0} {-1.5} {0.0000004} {-0.0000004} {0.9999999} {100.05}"', "0.666667 4 -1.5 0 0 1 100.05"),
        ('$"{1e20} {1 / 0} {-1 / 0} {0 / 0}"', "100000000000000000000 inf -inf nan"),
        ('$"{9007199254740993}"', "9007199254740993"),
        ('$""', ""),
        ("function int main() { return 'A'; }", 65),
        ('["héllo".string_length(), string_length(""), string_length(\'a\')]', [5, 0, 1]),
        (
            'string s = "ab"; return [s.string_char_at(1), string_char_at(s, 2), String.string_char_at(s, -1)];',
            [98, 0, 0],
        ),
        (r"""[string_length("a" + '\0'), string_length("a\0b")]""", [1, 2]),
        ('"abc"[1]', "b"),
        ("[[1, 2], [3]][0][1]", 2),
        ("var m = [[1, 2], [3]]; m[0][1] += 5; return m;", [[1, 7], [3]]),
        ("var xs = [1, 2]; xs[0] = 0.5; return xs;", [0.5, 2]),
        ("list<number> xs = [1, 2]; return xs;", [1.0, 2.0]),
        ('["a", "bcd"][1]', "bcd"),
        ("[4, 5, 6][4 / 2]", 6),
        ("list<int> xs = []; loop (3) { xs = array_concat(xs, [iterator]); } return xs;", [1, 2, 3]),
        ("var xs = []; loop (2) { xs = array_concat(xs, [iterator / 2]); } return xs;", [0.5, 1.0]),
        ("[array_length([]), array_length([1, 2]), array_get([4, 5], 1)]", [0, 2, 5]),
        ("array_map((int x) => x * x, [1, 2, 3])", [1, 4, 9]),
        ("array_filter((int x) => x % 2 == 1, [1, 2, 3])", [1, 3]),
        ("array_filter((number x) => x, [0.1, 0, -1])", [0.1]),
        ('array_map((int x) => $"<{x}>", array_filter((int x) => x > 1, [1, 2, 3]))', ["<2>", "<3>"]),
        ("array_map((int x) => x, [])", []),
        ('tuple t = [1, "two", true]; t[0] = 5; return [t[1], t[0], array_length(t)];', ["two", 5, 3]),
        ('tuple t = [1, "two"]; string s = t[(int) sqrt(1)]; return s;', "two"),
        ("vector v = vector_literal(1, 2); v[0] = 7; return v;", [7.0, 2.0]),
        ('list<vector> vs = ["a", "b"]; return similarity(vs[1], embed("b"));', 1.0),
        (ABC + 'map<vector, string> m = {a: "A", b: "B"}; return [m[b + 0.1 * a], m[a + 0.1 * c]];', ["B", "A"]),
        (ABC + "map<vector, int> m = {a: 1, a: 2}; return m[a];", 1),
        ('map<vector, int> m = {"a": 1, "b": 2}; return m["b"];', 2),
        ('map<string, int> m = {"a": 1, "b": 2}; return m["b"];', 2),
        ('var m = {1 + 1: "two", 3: "three"}; return m[2];', "two"),
        ('map<string, vector> m = {"k": "v"}; return similarity(m["k"], embed("v"));', 1.0),
        ("function int f(map<char, int> m) { return m['b']; } function int main() { return f({'b': 2}); }", 2),
        (ABC + "dict<vector, vector> t; t[a] = b; return similarity(t[a], b);", 1.0),
        (ABC + "dict<vector, vector> t = new dict(); t.Add(a, b); t.Add(b, c); return nearest_string(t[b]);", "c"),
        (ABC + "dict<vector, vector> t; t[a] = b; return Norm(t - bind(a, b));", 0.0),
        (
            "dict<int, int> t; t[3] = 1; t[3] = 9007199254740993; t.Add(255, 2); return [t[3], t[255], t[0]];",
            [9007199254740993, 2, 0],
        ),
        (
            "dict<number, number> t = new dict(); t[1.6] = 2.5; t[2] += 1; return [t[2], t[300], t[-1]];",
            [3.5, 0.0, 0.0],
        ),
        ("dict<int, int> t; loop (4) { t[iterator % 2] += iterator; } return [t[0], t[1]];", [6, 4]),
        (
            'Axon a; a.add("n", 5); a.add("s", "text"); a.add("t", false); a.add("z", 1 + 2i); a.add("v", embed("e"));'
            'number n = a.item("n"); string s = a.item("s"); bool t = a.item("t"); complex z = a.item("z");'
            'return [n, s, t, z, nearest_string(a.item("v")), real(a.item("absent")), truth_axis(a.item("n"))];',
            [5.0, "text", False, 1 + 2j, "e", 0.0, 0.0],
        ),
        ('Axon a; a.add("n", 5); a.add("n", 2); return real(a.item("n"));', 7.0),
        ('Axon a = axon_add(axon_new(), embed("n"), 5); a.add("m", 1); return real(axon_item(a, "n"));', 5.0),
        (
            'Axon a; a.add("k", embed("x")); a.add("j", embed("y")); return Norm(unbind(embed("k"), a) - a.item("k"));',
            0.0,
        ),
        (
            'Axon a; a.add("x", 1); a.add("y", 2); Axon b; b.add("z", a.item("x")); b.add("y", 5); '
            'return [real(b.item("z")), real(b.item("y"))];',
            [1.0, 5.0],
        ),
        (
            'Axon a; a.add("x", 1); a.add("y", 2); Axon b; b.add("in", a); b.add("y", 5); '
            'return [real(axon_item(b.item("in"), "y")), real(b.item("y"))];',
            [2.0, 5.0],
        ),
        (
            'vector k = "key"; function Axon make(vector v, string s) { Axon a; a.add(k, v); '
            'a.add("s", s + "!"); return a; }'
            'function string main() { Axon a = make(4, "hi"); return $"{real(a.item("key"))} '
            '{(string) a.item("s")}"; }',
            "4 hi!",
        ),
        (
            "function number get(Axon a, string k) { return a.item(k); }"
            'function number main() { Axon a; a.add("x", 1); a.add("y", 2); number s = 0;'
            ' foreach (string k in ["x", "y"]) { s = s * 10 + get(a, k); } return s; }',
            12.0,
        ),
    ],
)
def test_values(su, case, expected):
    su.gives(case, expected)
    assert su.warnings(case) == []


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("function int main(int i) { return [1, 2][i + 2]; }", "index"),
        ("function int main(int i) { var xs = [1]; xs[i - 1] = 2; return xs[0]; }", "index"),
        ("function number main(int i) { return vector_literal(1, 2)[i + 2]; }", "index"),
        ("function int main(int i) { return [1, 2][i + 0.5]; }", "index"),
        ("function int main(int i) { return {1: 2}[i]; }", "key"),
        ("function int main(int i) { dict<int, int> t; t[i + 256] = 1; return t[0]; }", "0 to 255"),
    ],
)
def test_failures(su, case, words):
    su.fails(case, words, 0)


def test_text_that_grows_in_a_loop_is_held_to_the_capacity(su):
    source = 'function string main(int n) { string s; loop (n) { s += "0123456789"; } return s; }'
    su.fails(source, "capacity", 26)
    su.gives(source, "0123456789" * 26, 26, capacity=260)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ('$"{true}"', "text or a number"),
        ('$"{embed("a")}"', "text or a number"),
        ("var m = {1: 2}; m[1] = 3;", "fixed"),
        ("function Axon main(vector k) { Axon a; a.add(k, 1); return a; }", "run-time key"),
        ("Axon a; " + "".join(f'a.add("k{i}", {i});' for i in range(101)) + "return a;", "fit"),
        ("Axon a; a.ad(1, 2);", "did you mean 'add'"),
    ],
    ids=lambda value: value[:50],
)
def test_errors(su, case, words):
    su.refuses(case, words)


def test_dict_warnings(su):
    twice = ABC + "dict<vector, vector> t; t[a] = b; t[a] = b; return Norm(t[a]);"
    su.gives(twice, 2.0)
    su.warns(twice, "twice")
    su.warns(ABC + "dict<vector, number> t; t[a] = 1; return t;", "sum of them all")


def test_a_hole_declared_int_rounds(su):
    su.gives('int h = 7 / 2; return $"{h}";', "4")


def test_axon_keys_need_no_model(su):
    su.gives('Axon a; a.add("x", 1); a.add("y", 2); return real(a.item("y"));', 2.0, embedding="none", dim=8)


def test_text_too_long_for_its_axon_slots_is_an_error(su):
    source = 'function string main(string s) { Axon a; a.add("s", s); a.add("t", s); return a.item("s"); }'
    su.gives(source, "x" * 40, "x" * 40)
    su.fails(source, "fit", "x" * 60)
