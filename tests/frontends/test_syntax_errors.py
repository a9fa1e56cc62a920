"""A parser that recovers from an error may drop a clause or a statement. That must never change an answer."""

import pytest

import sutra

MISLEADING = [
    ("ts", "let a = 1;\na = 2 3;\nfunction main() { return a; }", 2),
    ("ts", "\nenum E { A, (B = 5, C }\nfunction main() { return E.C; }", 2),
    ("ts", "\nconst [a b] = [1, 2];\nfunction main() { return b; }", 2),
    ("scala", "object A {\n  val xs = Array(0)\n  for (i <- 0 until 7 1) xs(i) = 1\n  def main() = xs(0)\n}", 3),
    ("ex", "defmodule A do\n  def f(0@), do: 1\n  def f(_), do: 2\n  def main, do: f(0)\nend", 2),
    ("ex", "defmodule A do\n  def f(0), 7 do: 1\n  def f(_), do: 2\n  def main, do: f(0)\nend", 2),
    ("erl", "main() -> f(0).\nf()0) -> 1;\nf(_) -> 2.", 2),
    ("ml", "let a = [| 0 |]\nlet () = for } i = 0 to 0 do a.(i) <- 1 done\nlet main () = a.(0)", 2),
    ("rs", "trait T { fn f(&self) -> i32 { 1 } }\nimpl T for i32 { fn ) f(&self) -> i32 { 2 } }\nfn main() {}", 2),
]

HARMLESS = [
    ("ts", "function unused() {\n  return 1 +;\n}\nfunction main() { return 3; }"),
    ("scala", "object A {\n  def unused() = List(1, , 2)\n  def main() = 3\n}"),
    ("ex", "defmodule A do\n  def unused do\n    [1, , 2]\n  end\n  def main, do: 3\nend"),
    ("erl", "unused() -> [1, , 2].\nmain() -> 3."),
    ("ml", "let unused () = (1 + ) * 2\nlet main () = 3"),
    ("rs", "fn unused() -> i32 {\n    let x = 1 +;\n    x\n}\nfn main() -> i32 { 3 }"),
]


@pytest.mark.parametrize(("language", "source", "line"), MISLEADING)
def test_an_error_outside_a_body_counts(language, source, line):
    with pytest.raises(sutra.CompileError, match="syntax error") as error:
        sutra.compile_source(source, language=language).call("main")
    assert error.value.location.line == line


@pytest.mark.parametrize(("language", "source"), HARMLESS)
def test_an_error_in_a_body_counts_only_if_it_is_reached(language, source):
    program = sutra.compile_source(source, language=language)
    assert program.call("main") == 3
    with pytest.raises(sutra.CompileError, match="syntax error"):
        sutra.compile_source(source, language=language, entry="unused").call("unused")
