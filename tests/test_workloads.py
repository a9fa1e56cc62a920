"""The sorts, maps, sets and queues of every language give Python's answers, on long and on awkward inputs.

`tests/suite/workloads.<extension>` has functions of a list of ints, each written in the natural way. A language leaves
out those that need a collection that it lacks. `experiments/benchmarks/scaling.py` times the same functions.
"""

import bisect
import functools
import heapq
import random
import re
from collections import Counter, deque
from pathlib import Path

import pytest

import sutra


def ranked(xs):
    return sorted(xs, key=lambda x: x // 10)


def churn(xs):
    table = {}
    for i, x in enumerate(xs):
        if table.pop(x, None) is None:
            table[x] = i
    return len(table) + sum(table.get(x, 0) % 100 for x in xs)


def ordered(xs):
    return sorted(x for x, count in Counter(xs).items() if count % 2)


def arrivals(xs):
    """`ordered`, for a set that keeps the order of insertion."""
    found = {}
    for x in xs:
        if not found.pop(x, False):
            found[x] = True
    return list(found)


def neighbours(xs):
    seen, counts, total = [], Counter(), 0
    for x in xs:
        at = bisect.bisect_left(seen, x)
        total += (seen[at - 1] % 100 if at else 0) + (counts[seen[at]] if at < len(seen) else 0)
        seen.insert(at, x)
        counts[x] += 1
    return total


def tally(xs):
    return sum(count * count for count in Counter(xs).values())


def groups(xs):
    by_rest = [[x for x in dict.fromkeys(xs) if x % 3 == rest] for rest in range(3)]
    return sum(len(group) * (group[0] % 10) for group in by_rest if group)


def sieve(xs):
    return sum(all(n % d for d in range(2, int(n**0.5) + 1)) for n in range(2, len(xs)))


def table(xs):
    return sum(heapq.nlargest(4, (x % 1000 for x in xs)))


def search(xs):
    depths, queue = {0: 0}, deque([0])
    while queue:
        node = queue.popleft()
        for following in (n % len(xs) for n in (xs[node], 2 * node + 1, 2 * node + 2)):
            if following not in depths:
                depths[following] = depths[node] + 1
                queue.append(following)
    return sum(depths.values())


def tree(xs):
    return len(set(xs))


WORKLOADS = [ranked, churn, ordered, arrivals, neighbours, tally, groups, sieve, table, search, tree]
SUITE = Path(__file__).parent / "suite"
CASES = [
    pytest.param(path, workload, id=f"{path.suffix[1:]}-{workload.__name__}")
    for path in sorted(SUITE.glob("workloads.*"))
    for workload in WORKLOADS
    if re.search(rf"\b{workload.__name__}\b", path.read_text(encoding="utf-8"))
]


def awkward_inputs(size):
    """Sorted runs, ties, and keys whose low bits are all alike, as well as random ones."""
    generator = random.Random(size)
    yield generator.choices(range(size), k=size)
    yield generator.choices(range(20), k=size)
    yield [key << 16 for key in generator.choices(range(size), k=size)]
    yield [*range(size // 4), *range(size // 4, 0, -1)]
    yield [7] * size
    yield [0]


@functools.cache
def compiled(path, backend):
    return sutra.compile(path, backend=backend, capacity=1_000_000)


@pytest.mark.parametrize(("path", "workload"), CASES)
def test_long_inputs(path, workload):
    for xs in awkward_inputs(2000):
        assert compiled(path, "native").call(workload.__name__, xs) == workload(xs)


@pytest.mark.parametrize("backend", ["torch", "interpreter"])
@pytest.mark.parametrize("workload", [ranked, churn, ordered, neighbours, groups])
def test_every_back_end_hashes_and_splits_chunks_in_a_batch(workload, backend):
    rows = [random.Random(0).choices(range(400), k=100), [*range(12), 3, 11, 0], [5]]
    assert compiled(SUITE / "workloads.rs", backend).map(workload.__name__, rows) == list(map(workload, rows))


def test_an_old_version_of_a_map_is_unchanged():
    program = sutra.compile_source(
        """
        module M = Map.Make (Int)
        let versions (xs : int list) =
          let toggle all x = M.update x (function None -> Some x | _ -> None) (List.hd all) :: all in
          let all = List.fold_left toggle [ M.empty ] xs in
          List.rev_map (fun m -> M.fold (fun _ x total -> total + x) m 0) all
        """,
        language="ml",
    )
    xs, present, expected = random.Random(0).choices(range(600), k=1500), set(), [0]
    for x in xs:
        present ^= {x}
        expected.append(sum(present))
    assert program.call("versions", xs) == expected


def test_a_sort_keeps_every_item_whatever_the_comparison_says():
    source = "let shuffled (xs : int list) = List.stable_sort (fun a b -> (a * 31 + b * 17) mod 5 - 2) xs"
    assert sorted(sutra.compile_source(source, language="ml").call("shuffled", list(range(1000)))) == list(range(1000))


def test_a_short_part_of_an_array_is_overwritten_in_place():
    source = "pub fn flip(xs: &mut [i64], size: usize) { for part in xs.chunks_mut(size) { part.reverse() } }"
    program, xs = sutra.compile_source(source, language="rs"), list(range(100))
    for size in (1, 3, 7, 100):
        assert program.call("flip", xs, size) == [x for at in range(0, 100, size) for x in xs[at : at + size][::-1]]


@pytest.mark.parametrize(
    ("language", "source", "key"),
    [
        ("rs", "pub fn f(mut xs: Vec<i64>) -> Vec<i64> { xs.sort(); xs }", None),
        ("rs", "pub fn f(mut xs: Vec<i64>) -> Vec<i64> { xs.sort_by(|a, b| b.cmp(a)); xs }", lambda x: -x),
        ("rs", "pub fn f(mut xs: Vec<i64>) -> Vec<i64> { xs.sort_by_key(|x| *x as u64); xs }", lambda x: x % 2**64),
        ("hs", "import Data.List\nf :: [Int] -> [Int]\nf = sort", None),
        ("hs", "import Data.List\nf :: [Int] -> [Int]\nf = sortBy (flip compare)", lambda x: -x),
    ],
)
def test_only_the_natural_order_of_ints_is_sorted_by_digits(language, source, key):
    program, generator = sutra.compile_source(source, language=language), random.Random(0)
    for bits in (0, 1, 11, 12, 40, 63):
        xs = [-(2**bits), 2**bits - 1, *(generator.randrange(-(2**bits), 2**bits) for _ in range(3000))]
        assert program.call("f", xs) == sorted(xs, key=key)
    assert program.call("f", [5] * 3000) == [5] * 3000
