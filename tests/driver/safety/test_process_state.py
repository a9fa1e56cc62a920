"""A library leaves the process as it found it, also while it works."""

import csv
import gc
import json
import logging
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

import sutra
from sutra.base.tables import read_table
from tests.driver.safety.conftest import python, write_table

ARMS = " else ".join(f"if (x == {n}) {{ return {n * n}; }}" for n in range(400))
IN_THREADS = """
import gc, sys, threading
from concurrent.futures import ThreadPoolExecutor
import sutra

def settings():
    return sys.getrecursionlimit(), threading.stack_size(), gc.get_threshold()

before, arms = settings(), sys.argv[1]
generic = sutra.compile_source(f"function T f<T>(T x) {{ {arms} return -1; }}")
jobs = [
    lambda: sutra.compile_source("function int main() { return 1; }").call("main"),
    lambda: sutra.compile_source(f"function int main(int x) {{ {arms} return -1; }}").call("main", 399),
    lambda: generic.call("f", 20),
    lambda: generic.call("f", 30),
]
with ThreadPoolExecutor(4) as pool:
    print(list(pool.map(lambda job: job(), jobs)), settings() == before)
"""


def test_threads_compile_deep_programs_at_once():
    assert python("-c", IN_THREADS, ARMS) == (0, f"[1, {399**2}, 400, 900] True\n", "")


def test_other_threads_keep_their_guard_while_one_compiles():
    """Under a raised limit, Python 3.11 crashes on deeply nested JSON."""
    from sutra.base.limits import with_deep_stack

    def depth(n):
        return n and 1 + sum(map(depth, [n - 1]))

    def beside():
        with pytest.raises(RecursionError):
            json.loads("[" * 20_000 + "]" * 20_000)
        return gc.get_threshold()

    with ThreadPoolExecutor(1) as host:
        assert with_deep_stack(lambda: (depth(300), host.submit(beside).result())) == (300, gc.get_threshold())


def test_a_long_chain_of_calls_leaves_the_recursion_limit(monkeypatch):
    from sutra.backends.torch.printer.module_info import ModuleInfo

    monkeypatch.setattr(ModuleInfo, "call_depths", lambda plan: dict.fromkeys(plan.functions, 5000))
    before = sys.getrecursionlimit()
    assert sutra.compile_source("function int main(int x) { return x + 1; }").module.main(1) == 2
    assert sys.getrecursionlimit() == before


def test_a_thread_gets_more_frames_and_gives_them_back():
    from sutra.base.frames import with_frames

    def depth(n):
        return n and 1 + depth(n - 1)

    assert with_frames(5000, depth, 5000) == 5000
    with pytest.raises(RecursionError):
        depth(5000)


def test_compiling_with_the_stack_sizes_of_windows():
    code = """
import threading, sutra
real = threading.stack_size
def stack_size(size=0):
    if size >= 0x10000000:  # THREAD_MAX_STACKSIZE in CPython's thread_nt.h
        raise ValueError(f"size not valid: {size} bytes")
    return real(size)
threading.stack_size = stack_size
from sutra import cli
raise SystemExit(cli.main(["check", "p.su"]))
"""
    assert python("-c", code) == (0, "", "")


def test_embedding_in_threads_swaps_nothing(snapshot, monkeypatch):
    from sentence_transformers import SentenceTransformer

    def state():
        levels = [logging.getLogger(name).level for name in ("transformers", "sentence_transformers")]
        return sys.stdout, list(warnings.filters), levels

    program = sutra.compile_source('function number f(vector text) { return similarity(text, "cat"); }')
    texts = [f"kitten {n} of thread {threading.get_ident()} in {id(program)}" for n in range(12)]
    before, during, encode = state(), [], SentenceTransformer.encode
    monkeypatch.setattr(SentenceTransformer, "encode", lambda *a, **k: during.append(state()) or encode(*a, **k))
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda text: program.call("f", text), texts))
    assert len(during) >= len(texts)
    assert all(each == before for each in (*during, state()))
    assert answers == pytest.approx((program.embed(texts) @ program.embed("cat")).tolist(), abs=1e-5)


def test_reading_a_table_leaves_the_csv_modules_limit():
    write_table("long.csv", "a,b", [("x" * 200_000, 1)])
    assert len(next(iter(read_table("long.csv"))).cells[0]) == 200_000
    assert csv.field_size_limit() == 128 * 1024  # Python's default
