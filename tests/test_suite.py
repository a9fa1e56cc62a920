"""Ten algorithms, written in every language, give Python's answers, one at a time and batched.

`tests/suite/algorithms.<extension>` has a function for each key of `ALGORITHMS`, which takes and gives ints, or lists
of ints, or a bool. The names are single lower-case words, so that they are natural in all the languages.
"""

import functools
import math
from pathlib import Path

import pytest

import sutra


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def ackermann(m, n):
    return n + 1 if m == 0 else ackermann(m - 1, 1 if n == 0 else ackermann(m, n - 1))


def collatz(n):
    return 0 if n == 1 else 1 + collatz(3 * n + 1 if n % 2 else n // 2)


def kadane(xs):
    return max(sum(xs[i:j]) for i in range(len(xs)) for j in range(i + 1, len(xs) + 1))


ALGORITHMS = {
    "euclid": (math.gcd, [(1071, 462), (17, 5), (9, 0), (0, 4)]),
    "fib": (fib, [(0,), (1,), (7,), (10,)]),  # naive recursion
    "ackermann": (ackermann, [(0, 0), (1, 2), (2, 3)]),
    "collatz": (collatz, [(1,), (6,), (27,)]),  # steps to reach 1
    "prime": (lambda n: n > 1 and all(n % d for d in range(2, n)), [(1,), (2,), (91,), (97,)]),
    "powmod": (pow, [(2, 10, 1000), (7, 0, 13), (123, 456, 1009)]),  # by squaring
    "digitsum": (lambda n: sum(map(int, str(n))), [(0,), (7,), (98765,)]),
    "kadane": (kadane, [([-2, 1, -3, 4, -1, 2, 1, -5, 4],), ([-3],), ([2, 2],)]),  # best sum of a non-empty run
    "bisect": (lambda xs, x: xs.index(x) if x in xs else -1, [([1, 3, 5, 8], 5), ([1, 3, 5, 8], 4), ([2], 2)]),
    "mergesort": (sorted, [([5, -1, 9, 5, 0, 3],), ([1],), ([2, 1],)]),
}
SOURCES = sorted((Path(__file__).parent / "suite").glob("algorithms.*"))


@functools.cache
def compiled(path, backend):
    return sutra.compile(path, backend=backend)


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.suffix[1:])
@pytest.mark.parametrize("backend", ["torch", "native"])
def test_algorithm(path, name, backend):
    reference, rows = ALGORITHMS[name]
    expected = [reference(*row) for row in rows]
    assert [compiled(path, backend).call(name, *row) for row in rows] == expected
    assert compiled(path, backend).map(name, *zip(*rows, strict=True)) == expected
