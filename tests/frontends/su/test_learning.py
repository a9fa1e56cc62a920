"""Trainable values, data files and whole-list operations."""

import math

import pytest

import sutra
from sutra.backends.interpreter import interpret

ROUTER = """const intents = load_labels("train.csv", "category");
trainable matrix protos = embed(replace_text(intents, "_", " "));
trainable number gain = 20;
const bar = 0.5;
function vector scores(vector x) { return gain * similarity(x, protos); }
function vector rule(vector x) { var near = similarity(x, protos); return gain * (near && !max_of_others(near)); }
function string route(vector x) {
    return max(similarity(x, protos)) >= bar ? intents[argmax(scores(x))] : "out of scope";
}
"""


def conjunction(a, b):
    return (a + b + a * b - a * a - b * b + a * a * b * b) / 2


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("[[1, 2] + [10, 20], [1, 2] * 3, 10 - [1, 2], -[1, 2]]", [[11, 22], [3, 6], [9, 8], [-1, -2]]),
        ("[9007199254740993] + 1", [9007199254740994]),
        ("[1, 2] / 2", [0.5, 1.0]),
        ("[[1, 2] < 2, [1, 2] == [1, 3], ![true, false] || false]", [[True, False], [True, False], [False, True]]),
        ("[0.5, 1] && 0.5", [conjunction(0.5, 0.5), conjunction(1, 0.5)]),
        ("array_filter((int x) => x > 1, [1, 2, 3]) * 2", [4, 6]),
        ("vector v = [1, 2]; return v * v;", [1.0, 4.0]),
        ("vector_literal(1, 2) + [10, 20]", [11.0, 22.0]),
        ("vector_literal(1, 3) > 2", [-1.0, 1.0]),
        ("[sum([1, 2]), max([1, 5, 2]), min([3, 1]), argmax([1, 5, 5]), sum([])]", [3, 5, 1, 1, 0]),
        ("var v = vector_literal(1, 5, 2); return [sum(v), max(v), min(v), argmax(v) * 1.0];", [8.0, 5.0, 1.0, 1.0]),
        (
            "var xs = array_filter((int x) => x > 1, [1, 4, 9, 2]); return [sum(xs), max(xs), min(xs), argmax(xs)];",
            [15, 9, 2, 1],
        ),
        ("max_of_others([1, 5, 2])", [5, 2, 5]),
        ("max_of_others(vector_literal(1, 5, 2))", [5.0, 2.0, 5.0]),
        ("max_of_others(array_filter((int x) => x > 1, [1, 4, 9]))", [9, 4]),
        ("[all([true, false]), any([true, false]), all([]), any([])]", [False, True, True, False]),
        (
            "[all([0.5, 0.25, -0.5]), all(vector_literal(0.5, 0.25, -0.5))]",
            [conjunction(conjunction(0.5, 0.25), -0.5)] * 2,
        ),
        ("similarity(1, [2, 3 + 4i])", [1.0, 0.6]),
        ('matrix m = embed(["a", "b"]); list<vector> vs = m; matrix back = vs; return nearest_string(back[1]);', "b"),
        ('var m = embed(["a", "b"]); return [argmax(similarity("b", m)), array_length(m)];', [1, 2]),
        ('string s; foreach (vector v in embed(["a", "b"])) { s += nearest_string(v); } return s;', "ab"),
        ('nearest_string(select(20 * similarity("b", embed(["a", "b"])), embed(["c", "d"])))', "d"),
        ('[replace_text("a_b_c", "_", " "), replace_text(["x_y"], "_", "")[0]]', ["a b c", "xy"]),
        ("var m = random_vectors(3); return [Norm(m), Norm(m[2]), real(m[0])];", [math.sqrt(3), 1.0, 0.0]),
        ("abs(similarity(random_vectors(1)[0], random_vectors(1)[0])) < 0.3", True),
        ('trainable number g = 2; trainable vector v = "a"; number h = g * 3; @@ h * Norm(v)', 6.0),
    ],
)
def test_values(su, case, expected):
    su.gives(case, expected)
    assert su.warnings(case) == []


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("trainable number g = 1; return g;", "top level"),
        ("trainable int g = 1; @@ g", "number, vector or matrix"),
        ("[1, 2] + [1]", "2 .* 1"),
        ("snap(1)", "not supported"),
        ("function matrix main(int n) { return random_vectors(n); }", "compile time"),
    ],
)
def test_errors(su, case, words):
    su.refuses(case, words)


def test_random_vectors_follow_the_declaration_not_its_place(su):
    rows = "matrix keys = random_vectors(2); @@ keys[1][0]"
    first = su.run("interpreter", rows)
    assert su.run("interpreter", "matrix other = random_vectors(1);\n" + rows) == first
    assert su.run("interpreter", rows.replace("keys", "roles")) != first
    assert su.run("interpreter", rows, seed=1) != first


def test_a_long_chain_over_a_trainable_warns(su):
    def chain(first, terms):
        return f"trainable number w = 0.5; function fuzzy f(fuzzy x) {{ return {first}{' && x' * (terms - 1)}; }}"

    su.warns(chain("w", 9), "9 terms")
    assert su.warnings(chain("w", 8)) == su.warnings(chain("x", 9)) == []
    su.warns(
        "trainable matrix m = random_vectors(77); function fuzzy f(vector x) { return all(similarity(x, m)); }", "77"
    )


def test_files_are_found_beside_the_source(su, tmp_path):
    (tmp_path / "m.csv").write_bytes(b"\xef\xbb\xbf# weights\r\n1, 2\r\n\r\n3,4e-1\r\n")
    (tmp_path / "l.txt").write_bytes(b"\xef\xbb\xbfone\r\n\r\n  \r\ntwo words\r\n")
    (tmp_path / "ragged.csv").write_text("1,2\n3\n")
    (tmp_path / "words.csv").write_text("1,x\n")
    (tmp_path / "t.csv").write_text("text,category\nx,b\ny,a\nz,b\n")
    path = tmp_path / "p.su"

    def value(case):
        return interpret(su.lower(case, path=path), "main")

    assert value('load_matrix("m.csv")').ravel().tolist() == pytest.approx([1, 2, 3, 0.4])
    assert value('load_lines("l.txt")') == ["one", "two words"]
    assert value('load_labels("t.csv", "category")') == ["a", "b"]
    su.refuses('load_matrix("ragged.csv")', "line 2", path=path)
    su.refuses('load_matrix("words.csv")', "'x'", path=path)
    su.refuses('load_labels("t.csv", "categry")', "category", path=path)


def test_the_router_is_differentiable_and_vmaps(tmp_path):
    torch = pytest.importorskip("torch")
    (tmp_path / "train.csv").write_text("text,category\nx,card_lost\ny,top_up\n")
    (tmp_path / "router.su").write_text(ROUTER)
    program = sutra.compile(tmp_path / "router.su", embedding="random", dim=256)
    assert program.map("route", ["top up", "card lost", "weather"]) == ["top_up", "card_lost", "out of scope"]
    x = program.embed(["top up", "weather"])
    assert torch.allclose(torch.vmap(program.module.rule)(x), program.module.rule(x), atol=1e-5)
    program.module.scores(x).sum().backward()
    assert [bool(p.grad.abs().sum() > 0) for p in program.module.parameters()] == [True, True]
