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
SOURCES = sorted((Path(__file__).parent / "suite").glob("workloads.*"))
CASES = [
    pytest.param(path, workload, id=f"{path.suffix[1:]}-{workload.__name__}")
    for path in SOURCES
    for workload in WORKLOADS
    if re.search(rf"\b{workload.__name__}\b", path.read_text(encoding="utf-8"))
]


@functools.cache
def compiled(path):
    return sutra.compile(path)


@pytest.mark.parametrize(("path", "workload"), CASES)
def test_workload(path, workload):
    xs = random.Random(0).choices(range(40), k=30)
    assert compiled(path).call(workload.__name__, xs) == workload(xs)
