"""Tokens, the grammar, and syntax errors."""

import pytest

from sutra.base import limits
from sutra.base.source import SourceFile
from sutra.frontends.su import syntax
from sutra.frontends.su.parser import parse


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("1 /* a\n * b */ + # c\n 2 // d\n", 3),
        ("int größe = 2; int _世界 = 3; int नमस्ते = 4; int Größe = 5; return größe * _世界 * नमस्ते * Größe;", 120),
        (
            "int role = 1; int iterator = 2; int element = 3; int break = 4; return role + iterator + element + break;",
            10,
        ),
        ("int number = 5; int and = 1; int not = 3; int i = 2; return [(number) - 1, and + and, not - i];", [4, 2, 1]),
        ("int trainable = 2; trainable = trainable + 1; return trainable;", 3),
        ("[true AND false, true Or false, NOT false, true XoR true]", [False, True, True, False]),
        ("[1.5, 2e-3, 1E2]", [1.5, 0.002, 100.0]),
        ("1 + 0.5i", 1 + 0.5j),
        (r'"a\n\t\r\q\\\"b"', 'a\n\t\rq\\"b'),
        (r"[(int) '\0', (int) '\'', (int) '😀']", [0, 39, 0x1F600]),
        (r'$"\{{1 + 1}} {"in" + $"{3}"}"', "{2} in3"),
        ("int n = 5; return (n) - 1;", 4),
        ("(int) -2.5", -2),
        ("int a = 1; int b = 2; int c = 3; return a < b && c > (a);", True),
        ("var xs : list<int>= [1]; return xs[0];", 1),
        ("public static function void f() { } private function int main() { f(); return 1; }", 1),
        ("function public static int main() { { return 2; } }", 2),
        (" + ".join(["1"] * 2500), 2500),
    ],
    ids=lambda value: str(value)[:50],
)
def test_values(su, case, expected):
    su.gives(case, expected)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("function int main() { return 1; } /* open", "never closed"),
        ("'ab'", "exactly one code point"),
        ("''", "exactly one code point"),
        ('return "open;\n', "not closed"),
        ('return $"{1}a;\n', "not closed"),
        ("1 |> 2", "no meaning"),
        ("1 -> 2", "no meaning"),
        ("a::b", "no meaning"),
        (".5", "expected an expression"),
        ("5.", "expected a name"),
        ("0x10", "decimal"),
        ("9223372036854775808", "out of range"),
        ("9" * 5000, "out of range"),
        ("1e999", "range"),
        ("1 ` 2", "unexpected character"),
        ("[1, 2,]", "trailing comma"),
        ("if (true) return 1;", "braces"),
        ("int pass = 1;", "reserved"),
        ("var int x = 1;", "'var x : T'"),
        ("1 + 1 = 2;", "can be assigned"),
        ("(1, 2)", r"no '\(a, b\)' value"),
        ("public private function int main() { return 1; }", "both"),
        ("function int main() { if (true) { return 1; }\nfunction int f() { return 2; }", "never closed"),
        ("(" * (limits.NESTING + 1) + "1" + ")" * (limits.NESTING + 1), "nested more than"),
        ("-" + " -" * limits.NESTING + "1", "nested more than"),
        ("[1]" + "[0]" * (limits.NESTING + 1), "nested more than"),
    ],
    ids=lambda value: value[:50],
)
def test_errors(su, case, words):
    su.refuses(case, words)


@pytest.mark.parametrize(
    ("case", "feature"),
    [
        ("async function int main() { return 1; }", "async"),
        ("await 1", "await"),
        ("Promise<int> p; return 1;", "Promise"),
        ("try { return 1; } catch { return 2; }", "try"),
        ("recur(1);", "recur"),
        ("recurring int n = 0;", "recurring"),
        ("ramRead(1)", "ramRead"),
        ("ramWrite(1, 2);", "ramWrite"),
        ("BigInt n; return 1;", "BigInt"),
        ("Array<int, 4> n; return 1;", "Array"),
        ("JavaScriptObject.wrap(1)", "JavaScriptObject"),
        ("new JavaScriptInt(1)", "JavaScriptInt"),
        ("method int f() { return 1; } @@ 1", "method"),
        ("function operator +(int a, int b) { return a; } @@ 1", "function operator"),
        ("function int main() { function int f() { return 1; } return 1; }", "nested"),
        ("implicit function int f() { return 1; }", "implicit"),
        ("snap(1)", "snap"),
        ("Math.sawtooth_mod(1, 2)", "sawtooth_mod"),
        ("hasOrder(1, 2)", "hasOrder"),
    ],
)
def test_later_features_are_named(su, case, feature):
    su.refuses(case, f"{feature}.* not supported")


def test_several_syntax_errors_in_one_run(su):
    source = "function int f() {\n int x = ;\n x = 3\n if (x) { x = 1 +; }\n}\nfunction int g( { }\nint y = 2 2;"
    assert [(e.location.line, e.location.column) for e in su.errors(source)] == [
        (2, 10),
        (3, 7),
        (4, 18),
        (6, 17),
        (7, 11),
    ]


def test_a_file_that_is_not_sutra_is_given_up_on(su):
    assert len(su.errors("? ; " * 10_000)) <= 100


def test_spans_cover_initialisers_and_calls():
    text = 'const names = load_labels( "a.csv", "b" ) ;\ntrainable number gain = (2 + 3) * 4; // note'
    names, gain = parse(SourceFile("a.su", text))
    assert text[slice(*gain.value_span)] == "(2 + 3) * 4"
    (call,) = (node for node in syntax.walk(names) if isinstance(node, syntax.Call))
    assert text[slice(*call.span)] == 'load_labels( "a.csv", "b" )'
