"""What the Haskell fixtures cannot show: entries, host values, batches, gradients, laziness and refusals."""

from pathlib import Path

import pytest
import torch

import sutra
from sutra.base.source import SourceFile
from sutra.driver.unit import Unit

EXAMPLES = Path(__file__).parent.parent.parent / "examples"

LIBRARY = """
module Tools.Geometry where
import Data.List (find)
import Other.File (helper)

data Point = Point { x :: Double, y :: Double }
data Shape = Rect Int Int | Dot

norm p = sqrt (x p * x p + y p * y p)
area (Rect w h) = w * h
area Dot = 0
cube :: Double -> Double
cube v = v * v * v
firstAbove :: Int -> [Int] -> Maybe Int
firstAbove limit = find (> limit)
initials :: [String] -> (String, Char)
initials names = (map head names, last (last names))
twice v = (v, v)
double v = v + v
main = getLine >>= print . helper
"""


def compiled(source, **options):
    return sutra.compile_source(source, language="hs", **options)


@pytest.fixture(scope="module")
def library():
    return compiled(LIBRARY, entry="cube")


def test_entries_take_and_give_host_values(library):
    assert library.call("norm", {"x": 3, "y": 4}) == library.call("Tools.Geometry.norm", {"x": 3, "y": 4}) == 5
    assert library.call("initials", ["ab", "cd"]) == ("ac", "d")


def test_a_type_variable_takes_the_type_of_the_argument(library):
    assert library.call("twice", "a") == ("a", "a")
    assert [library.call("double", value) for value in (2, 0.25)] == [4, 0.5]


def test_batches(library):
    assert library.map("area", [{"Rect": [2, 3]}, "Dot", {"Rect": [2**32, 2**32]}]) == [6, 0, 0]
    assert library.map("firstAbove", [2, 0, 9], [[1, 5], [], [9]]) == [{"Just": 5}, "Nothing", "Nothing"]


def test_gradients(library):
    x = torch.tensor([1.0, 2.0], dtype=torch.float64, requires_grad=True)
    library.module.cube(x).sum().backward()
    assert x.grad.tolist() == [3, 12]


def test_vector_builtins():
    program = sutra.compile(EXAMPLES / "haskell/role_filler_record.hs")
    assert program.call("main") == "a doctor in Japan"
    assert program.call("describe", "Bruno", "attorney", "Paris") == "a lawyer in France"


def failure(source, **options):
    with pytest.raises(sutra.RunError) as caught:
        compiled(source, **options).call("main")
    assert caught.value.location.line
    return caught.value.message


@pytest.mark.parametrize("expression", ["product [1 .. 21]", "2 ^ 63", "9223372036854775808", "floor 1e19"])
def test_an_integer_must_fit_in_64_bits(expression):
    assert "does not fit in 64 bits is not supported" in failure(f"main = {expression}")


@pytest.mark.parametrize(
    "source",
    [
        "main = fst (1, 1 `div` 0)",
        "main = take 2 (map (10 `div`) [1, 2, 0])",
        "main = let { x = head []; pair = (x, 1) } in snd pair",
        "f 0 _ = 0\nf n y = f (n - 1) y\nmain = f 3 (1 `div` 0)",
        "newtype N = N Int\nf (N _) = 1\nmain = f (head [])",
    ],
)
def test_a_failure_that_laziness_might_avoid_says_so(source):
    assert "laziness is not supported" in failure(source)


def test_a_certain_failure_has_its_own_message():
    assert failure('f n = if n > 0 then error "too large" else n\nmain = 1 + f 1') == "too large"


def test_the_same_source_gives_the_same_ir():
    source = "main :: Int -> Int\nmain n = case 100 `div` n of { q | n > 5 -> q + 1 | n < -5 -> q; _ -> 0 }"
    unit = Unit(SourceFile("twice.hs", source), "hs")
    first, second = (str(unit.to_ir(pytest.fail)) for _ in range(2))
    assert first == second


def test_a_loop_that_laziness_might_avoid_has_a_limit(monkeypatch):
    monkeypatch.setattr("sutra.frontends.haskell.speculation._MAX_STEPS", 50)
    source = "steps k n = if n == 1 then k else steps (k + 1) (n `div` 2)\nmain = head (map (steps 0) [4, 0])"
    assert "did not end within 50 steps" in failure(source)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("main :: IO ()\nmain = print 1", "I/O is not supported"),
        ("import Other (f)\nmain = f 1", "'f', which may come from the import of Other, is not supported"),
        ("import Control.Exception\nmain = throw Overflow + 1", "the import of Control.Exception"),
        ("fibs = 0 : 1 : zipWith (+) fibs (tail fibs)\nmain = fibs !! 9", "defined in terms of itself"),
        ("from n = n : from (n + 1)\nmain = take 3 (from 1)", "builds an infinite list"),
        ("sieve (p : ns) = p : sieve [n | n <- ns, mod n p > 0]\nmain = head (sieve [2 ..])", "lazy evaluation"),
        ("main = length [1 ..]", "this use of an infinite list"),
        ("main = repeat 1", "this use of an infinite list"),
        ("main = fst (1, undefined)", "'undefined' where it may never be needed"),
        ("f ~(a, b) = 1\nmain = f (1, 2)", "a lazy pattern"),
        ('main = "a\\_z"', "syntax error"),
        ("f (length -> n) = n\nmain = f []", "view pattern"),
        ("main = ((,) <$> sum <*> length) [1]", "a function as a functor"),
        ("main = 1.5 + 1 :: Float", "the instance 'Num Float'"),
        ("main = sqrt (4 :: Int)", "the instance 'Floating Int'"),
        ("data T a = T a deriving Functor\nmain = fmap not (T True)", "the instance 'Functor T'"),
        ("f :: (forall a. a -> a) -> Int\nf g = g 1\nmain = f id", "a higher-rank type"),
        ('{-# LANGUAGE OverloadedStrings #-}\nmain = "a"', "the extension OverloadedStrings"),
        ("import Data.Map\nmain = singleton 1 2", "returning a value of type Map"),
        ("main = 1 == 2 == False", "need brackets"),
        ("main = not 'a'", "expected a value of type Bool, got Char"),
        ("main = lenght [1]", "did you mean 'length'"),
        ("main = (1 +", "syntax error"),
        ("main = if True then 1", "syntax error"),
    ],
)
def test_refused(source, message):
    with pytest.raises(sutra.CompileError, match=message) as refusal:
        compiled(source).call("main")
    assert refusal.value.location.line


@pytest.mark.parametrize("type_", ["[Int] Int", "[Int, Int]", "String Int", "[]", "Maybe", "[Maybe]", "(,) Int"])
def test_an_entry_whose_type_has_the_wrong_number_of_arguments(type_):
    with pytest.raises(sutra.CompileError, match=r"the type '.*' takes \d arguments?, but got") as refusal:
        compiled(f"f :: {type_} -> Int\nf _ = 1", entry="f").call("f", [1])
    assert refusal.value.location.line
