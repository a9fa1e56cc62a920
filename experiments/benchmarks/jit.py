"""`sutra.jit`: how long it compiles beside Numba, and its gradients beside a loop written in PyTorch.

`native` has the times of the same programs once they are compiled.
"""

import importlib.util
import os
import subprocess
import sys
import tempfile
import time
from functools import partial

import numpy as np
import torch

import sutra
from experiments.benchmarks import native
from experiments.benchmarks.harness import OURS, Contender, Recorded, Skipped, Target, Workload

_SMALL = {
    "checksum": [9],
    "fib": [9],
    "sieve": [9],
    "sort": [9, 42],
    "edit_distance": ["cat", "act"],
    "knapsack": [[1, 2], [3, 4], 2],
    "count_words": ["a b a"],
    "tree": [9, 42],
}


def newton(a):
    x = a
    while abs(x * x - a) > 1e-12 * a:
        x = (x + a / x) / 2
    return x


def masked_newton(a):
    x = a
    while (going := (x * x - a).abs() > 1e-12 * a).any():
        x = torch.where(going, (x + a / x) / 2, x)
    return x


def _gradient(function, a):
    return torch.autograd.grad(function(a).sum(), a)[0]


def _seconds_to_compile(tool):
    """Each is first given another function, so that its imports and its own start are left out."""
    if tool == "Numba":
        from numba import njit as jit
    else:
        jit = partial(sutra.jit, backend="native")  # It optimises at once, as Numba does.
    jit(newton)(2.0)
    module, start = native.python_module(), time.perf_counter()
    for name, arguments in _SMALL.items():
        setattr(module, name, jit(getattr(module, name)))
        getattr(module, name)(*(np.array(v) if isinstance(v, list) and tool == "Numba" else v for v in arguments))
    return time.perf_counter() - start


def _compiling(settings, tool):
    if settings.quick or (tool == "Numba" and not importlib.util.find_spec("numba")):
        raise Skipped("compiling takes too long for a quick run" if settings.quick else "numba is not installed")
    seconds = []
    for _ in range(min(settings.rounds, 3)):
        with tempfile.TemporaryDirectory() as cache:
            command = [sys.executable, "-m", __name__, tool]
            seconds.append(float(subprocess.check_output(command, env=os.environ | {"SUTRA_CACHE_DIR": cache})))
    return Recorded(seconds, 0)


def workloads(settings):
    if not settings.quick:
        contenders = {tool: partial(_compiling, settings, tool) for tool in (OURS, "Numba")}
        yield Workload(
            "Compiling the eight programs from Python", contenders, None, [Target("Numba", 1)], threaded=False
        )
    rows, draw = 100 if settings.quick else 100_000, torch.Generator().manual_seed(0)
    a = (10 ** (6 * torch.rand(rows, dtype=torch.float64, generator=draw) - 3)).requires_grad_()
    contenders = {
        OURS: lambda: Contender(partial(_gradient, sutra.jit(newton), a)),
        "PyTorch, masked": lambda: Contender(partial(_gradient, masked_newton, a)),
    }
    title = "Newton's method on 100,000 rows, forward and backward"
    yield Workload(title, contenders, 0.5 / a.detach().sqrt(), [Target("PyTorch, masked", 1)], tolerance=1e-6)


if __name__ == "__main__":
    print(_seconds_to_compile(sys.argv[1]))
