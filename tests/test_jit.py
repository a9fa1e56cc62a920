"""`@sutra.jit` gives what the function itself gives, or refuses."""

import functools
import math
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import NamedTuple

import pytest
import torch

import sutra
from sutra.lang import Vector, embed, similarity

SCALE = 2
TABLE = {"a": [1, 2], "b": []}
CAT = embed("cat")


@dataclass
class Box:
    width: int
    tags: list = field(default_factory=list)
    depth = 3

    @property
    def volume(self):
        return self.width * self.depth


class Span(NamedTuple):
    start: int
    end: int = 9


@functools.cache
def paths(n):
    return 1 if n < 2 else paths(n - 1) + paths(n - 2)


@sutra.jit
def collatz(n):
    steps = 0
    while n != 1:
        n = 3 * n + 1 if n % 2 else n // 2
        steps += 1
    return steps


@sutra.jit
def root(a, tolerance=1e-12):
    x = a
    while abs(x * x - a) > tolerance * a:
        x = (x + a / x) / 2
    return x


@sutra.jit
def same(value):
    return value


def test_helpers_classes_and_globals_are_compiled_too():
    offset = 5

    def work(box, *, key="a"):
        bigger = Box(box.width + offset)
        bigger.tags.append(Span(collatz(6)))
        return bigger, box.volume, math.floor(SCALE * math.pi), TABLE[key], paths(60)

    assert sutra.jit(work)(Box(1, ["x"]), key="a") == work(Box(1, ["x"]))


@pytest.mark.parametrize(
    "value",
    [
        [1, 2.5, None, "a", True],
        {3: (1, "x"), -1: (2, "y"), 0: ()},
        [{1, 2}, set(), frozenset("a")],
        ([[1], [], [0.5]], range(1, 9, 2), tuple(range(40)), {}),
        [Box(1), Span(2)],
    ],
    ids=repr,
)
def test_values_keep_their_types_and_order(value):
    assert repr(same(value)) == repr(value)


def test_a_changed_global_is_compiled_in_again(monkeypatch):
    @sutra.jit
    def scaled(x):
        return SCALE * x + sum(TABLE["b"])

    assert scaled(3) == 6
    monkeypatch.setattr(sys.modules[__name__], "SCALE", 0.5)
    assert scaled(3) == 1.5
    monkeypatch.setitem(TABLE, "b", [10])
    assert scaled(3) == 11.5


def test_what_would_differ_silently_is_refused():
    def clear(rows, n):
        rows[n][0] = 0
        return rows

    def count(n):
        global SCALE
        SCALE += n

    assert sutra.jit(clear)([[0], [1]], 0) == [[0], [1]]
    with pytest.raises(sutra.RunError, match="must not change its argument 'rows'"):
        sutra.jit(clear)([[0], [1]], 1)
    with pytest.raises(sutra.RunError, match="must not change the global 'TABLE'"):
        sutra.jit(lambda n: TABLE["b"].append(n))(1)
    with pytest.raises(sutra.CompileError, match="assigning to 'SCALE'") as refusal:
        sutra.jit(count)(1)
    assert (refusal.value.location.file, refusal.value.location.text.strip()) == (__file__, "SCALE += n")
    with pytest.raises(sutra.CompileError, match=r"'torch\.rand'"):
        sutra.jit(lambda n: torch.rand(n))(1)
    with pytest.raises(sutra.RunError, match="cannot take a value of type 'bytes'"):
        same(b"")


def test_an_error_points_into_the_helpers_file(tmp_path, monkeypatch):
    (tmp_path / "jit_helpers.py").write_text("RATE = 12\n\ndef share(n):\n    return RATE // n\n")
    monkeypatch.syspath_prepend(tmp_path)
    helpers = __import__("jit_helpers")
    share = sutra.jit(lambda n: helpers.share(n))
    assert share(5) == 2
    with pytest.raises(sutra.RunError, match="ZeroDivisionError") as failure:
        share(0)
    assert (failure.value.location.line, failure.value.location.text) == (4, "    return RATE // n")


def test_tensors_run_row_by_row_with_gradients():
    a = torch.tensor([[2.0, 9.0], [0.25, 1e6]], requires_grad=True)
    found = root(a)
    found.sum().backward()
    torch.testing.assert_close(found, a.sqrt())
    torch.testing.assert_close(a.grad, 0.5 / a.sqrt())
    assert collatz(torch.tensor([1, 6, 27])).tolist() == [0, 8, 111]


def test_an_annotation_says_what_a_row_is():
    @sutra.jit
    def positive(xs: list[float], scale):
        total = 0
        for x in xs:
            if x > 0:
                total += scale * x
        return total, len(xs)

    totals, sizes = positive(torch.tensor([[1.0, -2.0, 3.0], [-1.0, -1.0, -1.0]]), 2)
    assert (totals.tolist(), sizes.tolist()) == ([8, 0], [3, 3])
    with pytest.raises(sutra.RunError, match="row 2"):
        sutra.jit(lambda x: 1 / x)(torch.tensor([1.0, 0.0]))


def test_a_text_is_embedded_for_a_vector():
    @sutra.jit(embedding="random", dim=64)
    def is_cat(x: Vector):
        return similarity(x, CAT) > 0.9

    assert (is_cat("cat"), is_cat("dog")) == (True, False)


def test_threads_share_it_and_it_pickles():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(root, [4.0, 9, 16.0, 25])) == pytest.approx([2, 3, 4, 5])
    assert pickle.loads(pickle.dumps(root)) is root
