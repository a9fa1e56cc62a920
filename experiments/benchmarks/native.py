"""Ordinary programs as kernels, beside rustc with overflow checks, CPython and Numba."""

import ctypes
import importlib.util
import random
import shutil
import string
import subprocess
from array import array
from functools import partial
from pathlib import Path

import numpy as np

import sutra
from experiments.benchmarks.harness import OURS, Contender, Skipped, Target, Workload
from sutra.backends.native.calls import USAGE

PROGRAMS = Path(__file__).with_name("programs")
RUSTC = "rustc -O"
EIGHT = "The eight programs, geometric mean"
FROM_PYTHON = f"{OURS}, from Python"
_LANGUAGES = {"su": ".su", "rs": "Rust", "ml": "OCaml"}


def rust_library(settings):
    library = settings.scratch / "kernels.so"
    if settings.quick or not shutil.which("rustc"):
        raise Skipped("a quick run builds nothing" if settings.quick else "rustc is not installed")
    if not library.exists():
        flags = ["-O", "-C", "overflow-checks=on", "--edition=2021", "--crate-type=cdylib"]
        subprocess.run(["rustc", *flags, "-o", library, PROGRAMS / "host.rs"], check=True)
    return ctypes.CDLL(library)


def _input_bytes(arguments):
    return sum(len(value) * (1 if isinstance(value, str) else 8) for value in arguments if not isinstance(value, int))


def _sutra(extension, name, arguments):
    return _in_kernels(partial(sutra.compile(PROGRAMS / f"kernels.{extension}", capacity=10**8).call, name, *arguments))


def _in_kernels(run):
    """Its arguments are converted in the call, so they are among the Python objects that the harness counts."""

    def peak():
        USAGE.peak_bytes = 0
        run()
        return USAGE.peak_bytes

    return Contender(run, own_peak=peak)


def _rust(settings, name, arguments):
    library, words = rust_library(settings), []
    for value in arguments:
        if isinstance(value, int):
            words.append(ctypes.c_int64(value))
        else:
            data = value.encode() if isinstance(value, str) else array("q", value).tobytes()
            words += [data, ctypes.c_size_t(len(value))]
    function = getattr(library, name)
    function.restype = library.take_peak.restype = ctypes.c_int64

    def peak():
        library.take_peak()
        function(*words)
        return library.take_peak() + _input_bytes(arguments)

    return Contender(partial(function, *words), own_peak=peak)


def python_module():
    """A fresh one, so that Numba's recursion can find its own function in it."""
    spec = importlib.util.spec_from_file_location("kernels", PROGRAMS / "kernels.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _numba(settings, name, arguments):
    if settings.quick:
        raise Skipped("compiling takes too long for a quick run")
    import numba

    module = python_module()
    setattr(module, name, numba.njit(getattr(module, name)))
    return Contender(partial(getattr(module, name), *(np.array(v) if isinstance(v, list) else v for v in arguments)))


def _jitted(name, arguments):
    return _in_kernels(partial(sutra.jit(getattr(python_module(), name)), *arguments))


def _workload(settings, title, extensions, name, *arguments, ours=None, group=EIGHT):
    """The targets are those of the first of `extensions`. `ours` names Sutra's function, if the peers' is another."""
    names = [OURS, *(f"{OURS}, from {_LANGUAGES[extension]}" for extension in extensions[1:])]
    contenders = {
        "CPython": lambda: Contender(partial(getattr(python_module(), name), *arguments)),
        **{n: partial(_sutra, e, ours or name, arguments) for n, e in zip(names, extensions, strict=True)},
        RUSTC: partial(_rust, settings, name, arguments),
        "Numba": partial(_numba, settings, name, arguments),
    }
    targets = [Target(RUSTC, 1 / 5, group=group, group_speedup=1 / 2)] if group else []
    if group:
        contenders[FROM_PYTHON] = partial(_jitted, name, arguments)
        targets.append(Target("Numba", 1 / 1.5, FROM_PYTHON))
    if group and name not in ("checksum", "fib"):  # Those hold nothing on the heap.
        targets.append(Target(RUSTC, 1 / 3, of="memory"))
    title = f"{title} ({_LANGUAGES[extensions[0]]})"
    return Workload(title, contenders, targets=targets, threaded=False, most_rounds=5)


def workloads(settings):
    draw, scale = random.Random(0), 1000 if settings.quick else 1

    def text(letters, length):
        return "".join(draw.choices(letters, k=length))

    vocabulary = [text(string.ascii_lowercase, draw.randint(2, 10)) for _ in range(5000)]
    words = draw.choices(vocabulary, [1 / rank for rank in range(1, 5001)], k=10**5 // scale)
    items = [[draw.randint(1, 300) for _ in range(3 if settings.quick else 200)] for _ in range(2)]
    texts = [text("acgt", 20 if settings.quick else 2000) for _ in range(2)]
    one = partial(_workload, settings)
    yield one("One scalar loop of 10^7 ticks", ["su", "rs"], "checksum", 10**7 // scale)
    yield one("Fibonacci of 32", ["ml", "rs"], "fib", 10 if settings.quick else 32)
    yield one("A sieve to 10^7", ["rs"], "sieve", 10**7 // scale)
    yield one("Sorting 10^6 ints", ["rs"], "sort", 10**6 // scale, 42)
    yield one("Edit distance of two 2,000-character texts", ["su", "rs"], "edit_distance", *texts)
    yield one("A knapsack table of 200 × 10,000", ["ml", "rs"], "knapsack", *items, 10_000 // scale)
    yield one("Counting 10^5 words in a map", ["rs"], "count_words", " ".join(words))
    yield one("10^5 inserts into a search tree", ["ml"], "tree", 10**5 // scale, 42)
    persistent = {"ours": "persistent_tree", "group": None}
    yield one("The same tree, persistent only in Sutra", ["ml"], "tree", 10**5 // scale, 42, **persistent)
