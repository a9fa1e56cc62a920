"""Draws and queries in the other languages. Each file of uncertain/ is the same program."""

import math
from pathlib import Path

import pytest
import torch

import sutra

PROGRAMS = sorted((Path(__file__).parent / "uncertain").glob("dice.*"))


def compiled(source, language, **options):
    return sutra.compile_source(source, language, embedding="random", dim=8, **options)


def declarations(language):
    """What the language's dice.* starts with."""
    source = next(path for path in PROGRAMS if path.suffix == f".{language}").read_text()
    return source[: source.rfind("\n", 0, source.index("die")) + 1]


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.suffix[1:])
def test_each_query_and_a_gradient(path):
    program = compiled(path.read_text(), path.suffix[1:], backend="torch")
    seven, mean, evidence, odds, likeliest, best = program.call("answers", 0.5, [3, 1])
    w = math.exp(0.5)  # the weight of a 1, where the other faces have 1 each
    assert seven == pytest.approx((2 * w + 4) / (w + 5) ** 2)
    assert mean == pytest.approx((4 + 2 * 5 + 3 * 6) / 6)
    assert evidence == pytest.approx(math.log(sum(a + b == 36 + 6 + 3 for a in range(36) for b in range(36)) / 36**2))
    assert (odds, list(likeliest), best) == (pytest.approx([0.4, 0.3]), [1, "pips"], "sun")
    assert program.distribution("die", 0.5)[0] == (1, pytest.approx(w / (w + 5)))

    lean = torch.tensor(0.5, dtype=torch.float64, requires_grad=True)
    # A dynamic language's parameters get their types from a call, so `program.module` has no such method.
    module = program._function("seven").runner_for([0.5]).module
    getattr(module, "seven", module)(lean).backward()
    assert lean.grad.item() == pytest.approx(w * (2 - 2 * w) / (w + 5) ** 3)


OWN_DRAW = {
    "ml": "let draw n = n + 1\nlet main () = draw 1",
    "rs": "fn draw(n: i32) -> i32 { n + 1 }\nfn main() -> i32 { draw(1) }",
    "ts": "function draw(n: number) { return n + 1; }\nfunction main() { return draw(1); }",
    "scala": "object Main { def draw(n: Int) = n + 1\n def main(): Int = draw(1) }",
    "fs": "let draw n = n + 1\nlet main () = draw 1",
    "hs": "import Sutra.Probability hiding (draw)\ndraw :: Int -> Int\ndraw n = n + 1\nmain = draw 1",
    "clj": "(defn draw [n] (inc n))\n(defn main [] (draw 1))",
    "ex": "defmodule Sutra do\n def draw(n), do: n + 1\n def main, do: Sutra.draw(1)\nend",
    "erl": "-module(own).\n-export([main/0]).\ndraw(N) -> N + 1.\nmain() -> draw(1).",
}


@pytest.mark.parametrize("language", OWN_DRAW)
def test_a_programs_own_draw_hides_the_builtin(language):
    assert compiled(OWN_DRAW[language], language, backend="interpreter").call("main") == 2


HASKELL = """import Control.Monad
import Sutra.Probability
die :: Dist Int
die = (+ 1) <$> draw (replicate 6 0)
mean :: Dist Int -> Double
mean m = expected (fromIntegral <$> m)
main :: Double
"""


@pytest.mark.parametrize(
    ("definition", "value"),
    [
        ("chance (let d = die in (==) <$> d <*> d)", 1 / 6),  # A shared Dist draws each time,
        ("chance (do { a <- die; let { b = a }; return (a == b) })", 1),  # and a shared outcome does not.
        ("chance ((== 3) . sum <$> replicateM 3 die)", 1 / 216),
        ("mean (do { a <- die; _ <- observe (a > 4); return a })", 5.5),  # Nothing needs the observation's value.
        ("mean (do { a <- die; let { unused = observe False }; when (a < 6) (observe (a == 1)); return a })", 3.5),
        ("mean (do { a <- die; let { q = 6 `div` (a - 1) }; return (if a > 1 then q else 0) })", 13 / 6),
        ("mean (go 2) where go n = die >>= \\d -> if d >= 4 || n == (0 :: Int) then return d else go (n - 1)", 4.625),
        ("mean (die >>= \\a -> case a of { 1 -> draw [0, 0]; 2 -> draw [0, 0, 0]; _ -> return 0 })", 1.5 / 6),
        ("exp (logEvidence (forM_ [1, 2] (\\n -> die >>= observe . (> n))))", 20 / 36),
    ],
)
def test_haskell_draws_once_for_each_bind(definition, value):
    assert compiled(f"{HASKELL}main = {definition}", "hs").call("main") == pytest.approx(value)


def test_haskell_has_no_pure_draw():
    with pytest.raises(sutra.CompileError, match=r"import Sutra\.Probability"):
        compiled('foreign import ccall "sutra.draw" draw :: [Double] -> Int\nmain = draw [0, 1]', "hs")


@pytest.mark.parametrize(
    ("language", "source", "value"),
    [
        ("ts", "const main = () => best_case(() => ({ n: [draw([0, 1]), 7] })).n.concat([2]);", [1, 7, 2]),
        ("ts", "const main = () => chances(() => [draw([0, 0]), 7], [[1, 7], [1, 8]]);", [0.5, 0]),
        ("ts", "function main() { let n = 0; chance(() => ++n > 0); return n; }", 0),
        ("rs", "fn main() -> Option<usize> { likeliest(|| Some(draw(&[0.0, 1.0]))) }", {"Some": 1}),
        ("ml", "let main () = likeliest (fun () -> if flip 0.1 then Some (draw [0.; 0.]) else None)", "None"),
        ("clj", "(defn main [] (sutra/chances #(sutra/draw [0 0.0] [nil 1]) [nil 1 :other]))", [0.5, 0.5, 0]),
    ],
)
def test_the_languages_own_values_leave_a_query(language, source, value):
    assert compiled(declarations(language) + source, language).call("main") == pytest.approx(value)
