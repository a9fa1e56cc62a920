"""Runs the contenders of a workload in turns, checks that they agree, and measures their time and memory."""

import gc
import os
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import torch

OURS = "Sutra"


@dataclass(frozen=True)
class Settings:
    scratch: Path
    """A folder for the run's files."""
    quick: bool = False
    """Small sizes and no model: it checks the answers, and its times mean nothing."""
    rounds: int = 9
    sutra_dev: Path | None = None
    """The folder that sutra-dev is installed in."""
    time_limit: float = 150.0
    """Seconds that sutra-dev gets to compile a program. What it emits, or that it ran out of time, is kept."""
    cpu_time: bool = False
    """Measure CPU time, on one thread only, which is steadier than the clock on a busy machine."""
    release: Path | None = None
    """The folder that Sutra's first release is unpacked in."""
    device: str = "cuda"
    """For the suite `device`."""


class Skipped(Exception):
    """A contender cannot run here. The message says why."""


@dataclass(frozen=True)
class Contender:
    run: Callable[[], Any]
    """What is timed."""
    answer: Callable[[Any], Any] = lambda result: result
    """Puts the result of `run` in the form that the workload compares."""
    per: int = 1
    """Times are divided by this: the number of ticks, say."""
    own_peak: Callable[[], int] = lambda: 0
    """Runs once, and gives the peak of the memory that neither Python nor torch allocates."""


@dataclass(frozen=True)
class Command:
    """A contender that is a process. Its memory is the process's peak, and its answer is its output."""

    words: list[Any]
    answer: Callable[[str], Any] = str.strip
    per: int = 1

    def run(self):
        return subprocess.run(self.words, check=True, stdout=subprocess.PIPE, text=True).stdout


@dataclass(frozen=True)
class Recorded:
    """A contender that is too slow to run again and again, so that its suite has measured it already."""

    seconds: list[float]
    peak_bytes: int
    result: Any = None

    def run(self):
        return self.result

    def answer(self, result):
        return result


@dataclass(frozen=True)
class Target:
    """`ours` should be at least `speedup` times as fast as `peer`. So 1 / 3 means within 3x of it."""

    peer: str
    speedup: float
    ours: str = OURS
    of: str = "time"
    """Or "memory"."""
    threads: int = 1
    """How many `ours` has. The peer has one."""
    group: str | None = None
    """The targets of a group must also reach `group_speedup` in their geometric mean."""
    group_speedup: float = 1.0


@dataclass(frozen=True)
class Workload:
    title: str
    contenders: dict[str, Callable[[], Contender | Command | Recorded]]
    """How to set each one up, which may raise `Skipped` or `ImportError`. Ours have names that start with Sutra."""
    expected: Any = None
    """The right answer. If it is None, the first contender's stands in. An answer of None is not compared."""
    targets: list[Target] = field(default_factory=list)
    tolerance: float = 0.0
    threaded: bool = True
    """Whether it is measured on all threads too."""
    most_rounds: int = sys.maxsize
    misses: float = 0.0
    """The share of an answer's entries that may be wrong."""


def _clock(settings):
    if not settings.cpu_time:
        return time.perf_counter()
    used = os.times()
    return time.process_time() + used.children_user + used.children_system


def _seconds(contender, calls, settings):
    start = _clock(settings)
    for _ in range(calls):
        contender.run()
    return (_clock(settings) - start) / calls


def agree(answer, expected, tolerance=0.0, misses=0.0):
    if not isinstance(answer, torch.Tensor) and not isinstance(expected, torch.Tensor):
        return answer == expected
    answer, expected = torch.as_tensor(answer), torch.as_tensor(expected)
    if answer.shape != expected.shape:
        return False
    close = (answer - expected).abs() <= tolerance * expected.abs().max()
    return int((~close).sum()) <= misses * close.numel()


_PEAK_OF_CHILD = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


@contextmanager
def _silenced():
    """torch's profiler logs to standard error, from C++."""
    saved = os.dup(2)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


def peak_bytes(contender):
    """A process's peak resident size; or, for one call, the peak of its tensors plus that of its Python objects."""
    if isinstance(contender, Recorded):
        return contender.peak_bytes
    if isinstance(contender, Command):
        # A child of this process would start with this process's peak.
        return int(Command([sys.executable, "-Sc", _PEAK_OF_CHILD, *contender.words]).run())
    with _silenced(), torch.autograd.profiler.profile(profile_memory=True) as profile:
        tracemalloc.start()
        contender.run()
        objects = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    events = [event for event in profile.kineto_results.events() if event.name() == "[memory]"]
    held = peak = 0
    for event in sorted(events, key=lambda event: event.start_ns()):
        held += event.nbytes()
        peak = max(peak, held)
    return peak + objects + contender.own_peak()


def _prepare(workload):
    """The contenders that can run, why the others cannot, and which have an answer. Each answer must be right."""
    ready, skipped, answering, expected = {}, {}, set(), workload.expected
    for name, make in workload.contenders.items():
        try:
            ready[name] = contender = make()
        except (Skipped, ModuleNotFoundError) as reason:
            if name == OURS:
                raise
            skipped[name] = str(reason) if isinstance(reason, Skipped) else f"{reason.name} is not installed"
            continue
        if (answer := contender.answer(contender.run())) is None:
            continue
        answering.add(name)
        if expected is None:
            expected = answer
        if not agree(answer, expected, workload.tolerance, workload.misses):
            raise AssertionError(f"{workload.title}: {name} gives {answer}, not {expected}")
    return ready, skipped, answering


def _interleaved(contenders, rounds, settings):
    """Seconds per call: the median and quartiles of samples that last 20 ms or one call, taken in turns."""
    calls = dict.fromkeys(contenders, 1)
    for name, contender in contenders.items():
        if isinstance(contender, Contender) and not settings.quick:
            _seconds(contender, 1, settings)
            calls[name] = max(1, round(0.02 / max(_seconds(contender, 1, settings), 1e-6)))
    samples = {name: list(getattr(contender, "seconds", ())) for name, contender in contenders.items()}
    for _ in range(rounds):
        for name, contender in contenders.items():
            if not isinstance(contender, Recorded):
                samples[name].append(_seconds(contender, calls[name], settings) / contender.per)
    summary = {}
    for name, times in samples.items():
        low, median, high = statistics.quantiles(times, n=4, method="inclusive") if len(times) > 1 else times * 3
        summary[name] = {"median": median, "low": low, "high": high, "samples": len(times)}
    return summary


def thread_counts():
    return sorted({1, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1})


def measure(workload, settings):
    """The workload's results, as plain data."""
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        contenders, skipped, answering = _prepare(workload)
        results = {
            name: {"answers": name in answering, "peak_bytes": peak_bytes(contender), "seconds": {}}
            for name, contender in contenders.items()
        }
        gc.collect()
        for threads in thread_counts() if workload.threaded and not settings.cpu_time else [1]:
            torch.set_num_threads(threads)
            for name, times in _interleaved(contenders, min(settings.rounds, workload.most_rounds), settings).items():
                results[name]["seconds"][str(threads)] = times
    finally:
        torch.set_num_threads(before)
    targets = [_outcome(target, results) for target in workload.targets]
    return {"title": workload.title, "contenders": results, "skipped": skipped, "targets": targets}


def _outcome(target, results):
    def cost(name, threads):
        result = results.get(name, {"seconds": {}})
        if target.of == "memory":
            return result.get("peak_bytes")
        return result["seconds"].get(str(threads), {}).get("median")

    peer, ours = cost(target.peer, 1), cost(target.ours, target.threads)
    outcome = {
        "ours": target.ours if target.threads == 1 else f"{target.ours} on {target.threads} threads",
        "peer": target.peer,
        "of": target.of,
        "wanted": target.speedup,
        "speedup": peer / ours if peer and ours else None,
    }
    return outcome | ({"group": target.group, "group_wanted": target.group_speedup} if target.group else {})
