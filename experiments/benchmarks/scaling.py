"""How time grows with ten times the input, in every language of tests/suite, against how the algorithm's does.

A language's row is the program that grows most beyond its algorithm. Every program's growth goes to standard error.
"""

import math
import random
import re
import sys
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import sutra
from experiments.benchmarks.harness import Recorded, Target, Workload

SUITE = Path(__file__).parents[2] / "tests" / "suite"
PROGRAMS = {
    "algorithms": ("kadane", "mergesort"),
    "workloads": (
        *("ranked", "churn", "ordered", "arrivals", "neighbours", "tally", "groups", "sieve", "table", "search"),
        "tree",
    ),
}
LOG_LINEAR = ("mergesort", "ranked", "ordered", "neighbours", "tree")
"""The others are linear."""
CACHE_MISSES = 3
"""The allowance for larger data being slower to reach. Compiled by ocamlopt, `tree` and `tally` grow 40 times."""
_PATIENCE = 0.3
"""A program that takes this many seconds is not given a longer list."""


@dataclass(frozen=True)
class Growth:
    name: str
    size: int
    small: list[float]
    large: list[float]
    """Seconds for `size` items, and for ten times as many."""

    @property
    def measured(self):
        return min(self.large) / min(self.small)

    @property
    def expected(self):
        return 10 * math.log(10 * self.size, self.size) if self.name in LOG_LINEAR else 10


def _argument(name, size):
    lowest = -size // 2 if name == "kadane" else 0
    return random.Random(size).choices(range(lowest, lowest + size), k=size)


def _growth(program, name, settings, answers):
    """`answers` has those of the languages before, with which this one must agree."""
    clock = time.process_time if settings.cpu_time else time.perf_counter
    samples = {}
    program.call(name, _argument(name, 10))
    for size in (10, 100) if settings.quick else (1000, 10_000, 100_000):
        xs, samples[size] = _argument(name, size), []
        while len(samples[size]) < min(settings.rounds, 3) and sum(samples[size]) < _PATIENCE:
            start = clock()
            answer = program.call(name, xs)
            samples[size].append(clock() - start)
        if answers.setdefault((name, size), answer) != answer:
            raise AssertionError(f"the languages disagree on {name} of {size:,} items")
        if len(samples) > 1 and min(samples[size]) > _PATIENCE:
            break
    return Growth(name, size // 10, samples[size // 10], samples[size])


def _growths(extension, settings, answers):
    for stem, names in PROGRAMS.items():
        path = SUITE / f"{stem}{extension}"
        # `auto` would compile again in the middle of the first long call.
        program = sutra.compile(path, backend="native", capacity=10**8, max_depth=10**6)
        defined = set(re.findall(r"\w+", path.read_text(encoding="utf-8")))
        yield from (_growth(program, name, settings, answers) for name in names if name in defined)


def workloads(settings):
    answers = {}
    extensions = sorted({path.suffix for path in SUITE.glob("algorithms.*")})
    for extension in [".su"] if settings.quick else extensions:
        growths = list(_growths(extension, settings, answers))
        print(extension, *(f"{each.name} {each.measured:.0f}×" for each in growths), sep="  ", file=sys.stderr)
        worst = max(growths, key=lambda each: each.measured / each.expected)
        small, large = (f"Sutra, {worst.name} of {size:,}" for size in (worst.size, 10 * worst.size))
        yield Workload(
            f"Ten times the input in {extension}, worst of {len(growths)}",
            {small: partial(Recorded, worst.small, 0), large: partial(Recorded, worst.large, 0)},
            targets=[Target(small, 1 / (CACHE_MISSES * worst.expected), large)],
            threaded=False,
        )
