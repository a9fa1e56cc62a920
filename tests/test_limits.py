"""Large programs within the limits compile, and those past them are refused with a message."""

import re
from pathlib import Path

import pytest

import sutra
from sutra.base import limits


def doubling(type_, first, second):
    calls = (
        f"function {type_} f{n}({type_} x) {{ return f{n - 1}({first}) + f{n - 1}({second}); }}" for n in range(1, 31)
    )
    return f"function {type_} f0({type_} x) {{ return x; }}" + "\n".join(calls)


EXPLOSIONS = {
    "specialising": doubling("string", 'x + "a"', 'x + "b"') + 'function string main() { return f30(""); }',
    "nested lists": "function int main() { var s = [1, 2];" + "var s = [s, s];" * 40 + "return array_length(s); }",
    "unrolling": "function int main(int x) {"
    + "foreach (int a in [1, 2, 3]) {" * 30
    + "x *= a;"
    + "}" * 30
    + "return x; }",
    "blended returns": "function number main(fuzzy c, number x) {"
    + "if (c) { if (c) { return x; } x *= x; }" * 40
    + "}",
}


@pytest.mark.parametrize("source", EXPLOSIONS.values(), ids=EXPLOSIONS)
def test_code_that_explodes_is_refused(source, monkeypatch):
    monkeypatch.setattr(limits, "GROWTH", 1000)
    with pytest.raises(sutra.CompileError, match="grows past the limit") as refusal:
        sutra.compile_source(source)
    assert refusal.value.location.line > 0


PAIRED = "d (" * 40 + "1" + ")" * 40


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("ml", f"let d x = (x, x)\nlet main () = {PAIRED}"),
        ("hs", f"d x = (x, x)\nmain = {PAIRED}"),
        ("rs", f"fn d<T: Copy>(x: T) -> (T, T) {{ (x, x) }}\nfn main() {{ {PAIRED}; }}"),
    ],
    ids=["ml", "hs", "rs"],
)
def test_a_type_that_explodes_is_refused(language, source):
    with pytest.raises(sutra.CompileError, match="a type here grows past the limit") as refusal:
        sutra.compile_source(source, language=language).call("main")
    assert refusal.value.location.line == 2


@pytest.mark.parametrize(
    ("language", "source"),
    [("su", "function int main() { return 1" + " + 1" * 200 + "; }"), ("ml", "let main () = 1" + " + 1" * 200)],
)
def test_too_many_tokens_are_refused(language, source, monkeypatch):
    monkeypatch.setattr(limits, "TOKENS", 100)
    monkeypatch.setattr("sutra.plugin.limits.TOKENS", 100)
    with pytest.raises(sutra.CompileError, match="limit of 100 tokens"):
        sutra.compile_source(source, language)


def test_thirty_functions_that_each_call_the_last_twice_stay_small():
    program = sutra.compile_source(doubling("int", "x", "x + 1"))
    assert len(program.code.splitlines()) < 3000
    assert program.call("f8", 5) == 2**8 * 5 + 8 * 2**7


def test_a_chain_of_500_arms():
    arms = " else ".join(f"if (x == {n}) {{ return {n * n}; }}" for n in range(500))
    program = sutra.compile_source(f"function int main(int x) {{ {arms} return -1; }}")
    assert program.map("main", [0, 317, 499, 500]) == [0, 317**2, 499**2, -1]


def test_a_sum_of_5000_terms():
    assert sutra.compile_source("function int main(int x) { return x" + " + x" * 4999 + "; }").call("main", 3) == 15_000


def test_the_docs_state_every_limit():
    stated = set(re.findall(r"\d[\d,]*\d", (Path(__file__).parent.parent / "docs/reference/limits.md").read_text()))
    assert {f"{value:,}" for name, value in vars(limits).items() if re.fullmatch("[A-Z][A-Z_]+", name)} <= stated
