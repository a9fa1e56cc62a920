"""Loops: the cost of a tick, a batch whose rows halt apart, and memory against ticks and against depth."""

import ctypes
import shutil
import subprocess
import sys
from functools import partial

import torch

import sutra
from experiments.benchmarks import sutra_dev
from experiments.benchmarks.harness import OURS, Command, Contender, Skipped, Target, Workload

FUSED = f"{OURS} --compile"
IN_TORCH = f"{OURS} --backend torch"

COUNT = """
while_loop climb(x < limit, number x, number limit) { pass x + 1, limit; }
function number count(number start, number stop) {
    slot number x = start;
    slot number limit = stop;
    loop climb(x < limit, x, limit);
    return x;
}
"""

COLLATZ = """
function int collatz(int n) {
    int steps = 0;
    while (n != 1) {
        if (n % 2 == 0) { n = int_div(n, 2); } else { n = 3 * n + 1; }
        steps++;
    }
    return steps;
}
"""

FADE = "function vector fade(vector v, int n) { for (int i = 0; i < n; i++) { v = 0.5 * v + 0.25 * v * v; } return v; }"

DESCEND = "function int descend(int n) { if (n == 0) { return 0; } return n - descend(n - 1); }"

RUST = """
#[no_mangle]
pub extern "C" fn count(mut x: f64, limit: f64) -> f64 {
    while x < limit { x += 1.0; }
    x
}

#[no_mangle]
pub unsafe extern "C" fn collatz(starts: *const i64, counts: *mut i64, rows: usize) {
    for row in 0..rows {
        let (mut n, mut steps) = (*starts.add(row), 0);
        while n != 1 {
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            steps += 1;
        }
        *counts.add(row) = steps;
    }
}
"""


def _method(source, name, settings, fused=False, backend="auto"):
    """A function with tensors in and out, and no gradients."""
    if fused and settings.quick:
        raise Skipped("compiling takes too long for a quick run")
    program = sutra.compile_source(source, embedding="none", dim=8, torch_compile=fused, backend=backend)
    return torch.inference_mode()(getattr(program.module, name))


def _rust(settings):
    library = settings.scratch / "loops.so"
    if settings.quick or not shutil.which("rustc"):
        raise Skipped("a quick run builds nothing" if settings.quick else "rustc is not installed")
    if not library.exists():
        library.with_suffix(".rs").write_text(RUST)
        subprocess.run(["rustc", "-O", "--crate-type=cdylib", "-o", library, library.with_suffix(".rs")], check=True)
    return ctypes.CDLL(library)


def _count(x, limit):
    while x < limit:
        x = x + 1.0
    return x


def _ticks(settings):
    ticks = 20 if settings.quick else 2_000
    bounds = [torch.tensor(float(bound), dtype=torch.float64) for bound in (0, ticks)]

    def timed(function, *arguments):
        return Contender(partial(function, *arguments), float, per=ticks)

    def rust():
        count = _rust(settings).count
        count.argtypes, count.restype = [ctypes.c_double] * 2, ctypes.c_double
        return timed(count, 0.0, float(ticks))

    def peer():
        count = torch.no_grad()(sutra_dev.load(COUNT, settings)["count"])
        return Contender(partial(count, 0.0, float(ticks)), lambda result: float(result.sum()), per=ticks)

    contenders = {
        OURS: lambda: timed(_method(COUNT, "count", settings), *bounds),
        IN_TORCH: lambda: timed(_method(COUNT, "count", settings, backend="torch"), *bounds),
        "PyTorch by hand": lambda: timed(torch.no_grad()(_count), *bounds),
        "CPython": lambda: timed(_count, 0.0, float(ticks)),
        "rustc -O": rust,
        "sutra-dev": peer,
    }
    targets = [Target("sutra-dev", 100), Target("sutra-dev", 15, IN_TORCH)]
    return Workload("A short scalar loop, per tick", contenders, float(ticks), targets, threaded=False)


def _fade(v, ticks):
    for _ in range(ticks):
        v = 0.5 * v + 0.25 * v * v
    return v


def _vector_ticks(settings):
    """It has no kernel. Its entries start at a fixed point of the step, so that none fades to a denormal."""
    ticks, start = 20 if settings.quick else 2_000, torch.full((108,), 2.0)

    def timed(function):
        return Contender(partial(function, start, ticks), per=ticks)

    contenders = {
        "PyTorch by hand": lambda: timed(torch.inference_mode()(_fade)),
        OURS: lambda: timed(_method(FADE, "fade", settings)),
        FUSED: lambda: timed(_method(FADE, "fade", settings, fused=True)),
    }
    return Workload("A loop over a vector, per tick", contenders, tolerance=1e-5, threaded=False)


def _collatz(n):
    steps = 0
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        steps += 1
    return steps


def _masked(n):
    steps = torch.zeros_like(n)
    while (running := n != 1).any():
        n = torch.where(running, torch.where(n % 2 == 0, n // 2, 3 * n + 1), n)
        steps += running
    return steps


def _dropping(n):
    counts, rows, steps = torch.zeros_like(n), torch.arange(len(n)), 0
    while len(n):
        if (done := n == 1).any():
            counts[rows[done]] = steps
            kept = (~done).nonzero()[:, 0]
            n, rows = n[kept], rows[kept]
        n, steps = torch.where(n % 2 == 0, n // 2, 3 * n + 1), steps + 1
    return counts


def _batch(settings):
    starts = torch.arange(1, 1 + (64 if settings.quick else 65_536))
    numbers = starts.tolist()

    def rust():
        collatz, counts = _rust(settings).collatz, torch.empty_like(starts)
        collatz.argtypes = [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t]
        return Contender(partial(collatz, starts.data_ptr(), counts.data_ptr(), len(starts)), lambda _: counts)

    contenders = {
        "CPython": lambda: Contender(lambda: list(map(_collatz, numbers)), torch.tensor),
        OURS: lambda: Contender(partial(_method(COLLATZ, "collatz", settings), starts)),
        IN_TORCH: lambda: Contender(partial(_method(COLLATZ, "collatz", settings, backend="torch"), starts)),
        "PyTorch, masked": lambda: Contender(partial(_masked, starts)),
        "PyTorch, rows dropped": lambda: Contender(partial(_dropping, starts)),
        "rustc -O": rust,
    }
    has_avx512 = torch.backends.cpu.get_cpu_capability() == "AVX512"
    targets = [
        Target("rustc -O", 1.5 if has_avx512 else 1),
        Target(OURS, 1.7, threads=2),
        Target("CPython", 3, IN_TORCH),
    ]
    return Workload(f"Collatz step counts for 1 to {len(starts):,}", contenders, targets=targets, most_rounds=5)


def _sized(title, unit, sizes, make):
    """One contender per size, to be compared by memory. Each checks its own answer."""
    contenders = {f"{OURS}, {size:,} {unit}": partial(make, size) for size in sizes}
    return Workload(title, contenders, expected=True, threaded=False, most_rounds=1)


def _memory(settings):
    descend, folder = _method(DESCEND, "descend", settings, backend="torch"), settings.scratch / "count"

    def depth(size):
        return Contender(partial(descend, size), lambda x: x.item() == (size + 1) // 2, per=size)

    def ticks(size):
        """A process, since the profiler's own record of a million ticks would fill the memory."""
        return Command([sys.executable, folder / "program.py", "0", str(size)], lambda x: float(x) == size)

    yield _sized("A recursion in torch, per call", "deep", (10, 100) if settings.quick else (20, 200, 2_000), depth)
    if not settings.quick:
        sutra.compile_source(COUNT, entry="count", embedding="none", dim=8).save(folder)
        yield _sized("A shipped program.py that runs one loop", "ticks", (1_000, 1_000_000), ticks)


def workloads(settings):
    yield _ticks(settings)
    yield _vector_ticks(settings)
    yield _batch(settings)
    yield from _memory(settings)
