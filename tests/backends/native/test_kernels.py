"""Kernels under load and under bad input. Memory is read from the allocation counter; nothing here asserts a time."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import torch

import sutra
from sutra.backends.native import calls, kernel
from sutra.backends.native.calls import USAGE
from sutra.cli import main

RUST = """
use std::collections::VecDeque;

pub fn collatz(mut n: i64) -> i64 {
    let mut steps = 0;
    while n != 1 { n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 }; steps += 1; }
    steps
}
pub fn nested(n: i64, x: f64, halve: bool) -> (f64, bool) {
    let mut total = x;
    for i in 0..n % 5 { if i != 2 { for j in 0..i { total = if halve { total / 2.0 } else { total + j as f64 }; } } }
    (total, total > 1.0)
}
pub fn churn(n: i64) -> usize {
    let mut queue: VecDeque<String> = VecDeque::new();
    for i in 0..n {
        queue.push_back(i.to_string());
        if queue.len() > 10 { queue.pop_front(); }
    }
    queue.iter().map(|s| s.len()).sum()
}
pub fn grid(n: usize, fail_at: usize) -> i64 {
    let mut rows = vec![vec![1; n]; n];
    for i in 1..n { for j in 1..n { rows[i][j] = (rows[i - 1][j] + rows[i][j - 1]) % 1000; } }
    rows[n - 1][n - 1] + rows[fail_at][0]
}
fn bump(xs: &mut Vec<i64>, depth: usize) { if depth > 0 { bump(xs, depth - 1); } xs[depth] += 1; }
pub fn bumps(n: usize) -> i64 { let mut xs = vec![0; n]; for _ in 0..n { bump(&mut xs, 3); } xs[2] }
pub fn descend(n: i64) -> i64 { if n == 0 { 0 } else { n - descend(n - 1) } }
pub fn huge(n: usize) -> u8 { let mut xs = vec![1u8; n]; xs[n / 2] = 2; xs[n / 3] }
pub fn endless(n: i64) -> i64 { let mut x = n; while x != 0 { x = (x ^ 5) | 8; } x }
"""


@pytest.fixture(scope="module")
def program():
    return sutra.compile_source(RUST, "rs", backend="native")


def collatz(n):
    steps = 0
    while n != 1:
        n, steps = 3 * n + 1 if n % 2 else n // 2, steps + 1
    return steps


def peak_of(work):
    USAGE.peak_bytes = 0
    return work(), USAGE.peak_bytes


def test_a_long_loop_runs_in_constant_memory(program):
    result, peak = peak_of(lambda: program.call("churn", 10**6))
    assert result == 60
    assert 0 < peak < 10_000


def test_nested_lists_and_lists_in_a_recursion_are_updated_in_place(program):
    assert peak_of(lambda: program.call("grid", 300, 0))[1] < 1.1 * 300 * 300 * 8
    result, peak = peak_of(lambda: program.call("bumps", 10**5))
    assert result == 10**5
    assert peak < 1.1 * 10**5 * 8


def test_a_failure_frees_all_that_it_leaves(program, monkeypatch):
    teams, start = [], calls.Team.__init__
    monkeypatch.setattr(calls.Team, "__init__", lambda team: (teams.append(team), start(team))[1])
    with pytest.raises(sutra.RunError, match=r"index out of.*\(row 2\)"):
        program.map("grid", [20, 30, 40], [0, 30, 0])
    used = [call for team in teams for call in team.calls]
    assert max(call.peak_bytes for call in used) > 30 * 30 * 8
    assert not any(call.held_bytes or call.buffers for call in used)


def test_the_counter_sees_a_leak(monkeypatch):
    from sutra.passes.vsa_to_llvm.function import Function

    monkeypatch.setenv("SUTRA_CACHE_DIR", os.devnull)
    monkeypatch.setattr(Function, "_release", lambda self, values: None)
    sutra.compile_source(RUST, "rs").call("grid", 3, 0)
    leaked, USAGE.leaked = USAGE.leaked, 0
    assert leaked > 0


@pytest.mark.parametrize("threads", [1, 3])
def test_lanes_and_threads_give_each_row_its_answer_and_name_the_first_failure(threads, monkeypatch):
    monkeypatch.setattr(kernel, "thread_count", lambda: threads)
    monkeypatch.setattr(kernel.Kernel, "_choose_lanes", lambda self, *_: setattr(self, "_lanes", 32))
    program = sutra.compile_source(RUST, "rs", backend="native")
    starts = list(range(1, 5_012))
    assert program.map("collatz", starts) == list(map(collatz, starts))
    starts[4_000] = starts[1_234] = 2**62 + 1
    with pytest.raises(sutra.RunError, match=r"overflow.*\(row 1235\)"):
        program.map("collatz", starts)
    counts, halve = torch.arange(3_000), torch.arange(3_000) % 3 == 0
    plain = sutra.compile_source(RUST, "rs", backend="torch").module.nested(counts, 1.5, halve)
    assert all(map(torch.equal, program.module.nested(counts, 1.5, halve), plain))
    assert any(form.lanes for made in program._compiled.runner.kernels._prepared.values() for form in made._code)


def test_calls_from_many_threads():
    program = sutra.compile_source(RUST, "rs")
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: program.call("churn", n), range(10**4, 10**4 + 16))) == [
            sum(len(str(i)) for i in range(n - 10, n)) for n in range(10**4, 10**4 + 16)
        ]


def test_a_draft_that_runs_out_of_ticks_starts_again(monkeypatch):
    monkeypatch.setenv("SUTRA_CACHE_DIR", os.devnull)
    program = sutra.compile_source(RUST, "rs")
    made = program._compiled.runner.kernels._prepared
    assert program.call("churn", 12) == 12
    assert [form.level for each in made.values() for form in each._code] == [0]
    assert program.call("churn", 10**6) == 60
    assert [form.level for each in made.values() for form in each._code] == [0, 2]


def test_recursion_is_as_deep_as_its_limit(program):
    with pytest.raises(sutra.RunError, match="more than 100000 calls deep") as failure:
        program.call("descend", 10**9)
    assert "descend(n - 1)" in failure.value.location.text
    assert sutra.compile_source(RUST, "rs", max_depth=10**7).call("descend", 5 * 10**6) == 2_500_000


def start(tmp_path, *words, prefix=()):
    (tmp_path / "p.rs").write_text(RUST)
    command = [*prefix, sys.executable, *words]
    return subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_running_out_of_memory_is_a_located_error(tmp_path):
    code = """import resource, sutra
program = sutra.compile("p.rs", backend="native", capacity=10**9)
assert program.call("huge", 10) == 1
resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30))
try:
    program.call("huge", 10**9)
except sutra.RunError as error:
    print(error.message, error.location.text[:11], program.call("huge", 1))"""
    out, err = start(tmp_path, "-c", code).communicate()
    assert out == "the program ran out of memory pub fn huge 2\n", err


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
@pytest.mark.parametrize("rows", [[9], [0, 9], [9] * 4096], ids=["one", "in a helper thread", "many"])
def test_ctrl_c_stops_an_endless_loop(rows, tmp_path):
    code = f"""import os, signal, threading, sutra
os.environ["OMP_NUM_THREADS"] = "2"
program = sutra.compile("p.rs", backend="native")
program.call("endless", 0)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    program.map("endless", {rows})
except KeyboardInterrupt:
    print("stopped", program.call("endless", 0))"""
    with start(tmp_path, "-c", code) as process:
        try:
            assert process.communicate(timeout=120) == ("stopped 0\n", "")
        finally:
            process.send_signal(signal.SIGKILL)


def test_the_cache_is_used_and_no_fault_in_it_is_an_error(tmp_path, monkeypatch, capsys):
    (source := tmp_path / "p.rs").write_text(RUST)
    monkeypatch.setenv("SUTRA_CACHE_DIR", str(tmp_path / "cache"))
    compiled, compile_ = [], kernel.Kernel._compile
    monkeypatch.setattr(kernel.Kernel, "_compile", lambda self, form: compiled.append(form) or compile_(self, form))

    def compilations():
        del compiled[:]
        assert main(["run", str(source), "--entry", "collatz", "27"]) == 0
        assert capsys.readouterr() == ("111\n", "")
        return len(compiled)

    assert [compilations(), compilations()] == [1, 0]
    file = max((tmp_path / "cache" / "kernels").iterdir(), key=os.path.getmtime)
    whole = file.read_bytes()
    for damaged in (b"", whole[:-9], whole[:200] + bytes([whole[200] ^ 1]) + whole[201:]):
        file.write_bytes(damaged)
        assert [compilations(), compilations()] == [1, 0]
    file.unlink()
    file.mkdir()  # It can be neither read nor replaced, even by root.
    assert [compilations(), compilations()] == [1, 1]
    monkeypatch.setenv("SUTRA_CACHE_DIR", str(source))
    assert compilations() == 1


def test_the_printed_llvm_ir_stands_alone(tmp_path, capsys):
    from llvmlite import binding

    from sutra.cli import translate

    (source := tmp_path / "p.rs").write_text(RUST)
    assert translate.main([str(source), "--emit=llvm"]) == 0
    (module := binding.parse_assembly(capsys.readouterr().out)).verify()
    declared = {f.name for f in module.functions if f.is_declaration and not f.name.startswith("llvm.")}
    assert declared == {"malloc", "realloc", "free"}
