"""The code for a GPU, without one: the same LLVM IR is compiled for this processor, and run thread by thread.

This covers the kernels, their runtime and the host's side of a launch, but not the calls of CUDA's driver.
"""

import ctypes
import math
import re
import shutil
import subprocess

import pytest
import torch
from llvmlite import binding

import sutra
from sutra.backends.native import compiling, cuda, ptx, tensors
from sutra.backends.native.loading import Library, processor
from sutra.backends.torch.runtime.ragged import batch_of, common
from sutra.cli.translate import main

SOURCE = """
function int collatz(int n) {
    int steps = 0;
    while (n != 1) { if (n % 2 == 0) { n = int_div(n, 2); } else { n = 3 * n + 1; } steps++; }
    return steps;
}
function int fib(int n) { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }
function int fibs(int n) { int total = 0; for (int i = 0; i < n; i++) { total += fib(i % 5); } return total; }
function int descend(int n) { if (n == 0) { return 0; } return n - descend(n - 1); }
function int share(int n, int by) {
    while (n < 0) { n = n - 1; }
    for (int i = 0; i < n; i++) { by--; }
    return int_div(9, by);
}
function number root(number x, bool twice) {
    const steps = [0.5, 0.5];
    number guess = x;
    for (int i = 0; i < 40; i++) { guess = steps[i % 2] * (guess + x / guess); }
    return twice ? Math.sqrt(guess) : guess;
}
function string spell(int n) { string s = ""; for (int i = 0; i < n; i++) { s = s + "ab"; } return s; }
"""
_REGISTERS = """
define i32 @ctaid() { %n = load i32, ptr @number
  %block = udiv i32 %n, 128
  ret i32 %block }
define i32 @ntid() { ret i32 128 }
define i32 @tid() { %n = load i32, ptr @number
  %thread = urem i32 %n, 128
  ret i32 %thread }
@number = global i32 0
define i64 @become(i32 %n) { store i32 %n, ptr @number
  ret i64 0 }
"""


def simulated(compiled):
    text = re.sub(r"(?m)^(target |declare .*nvvm).*", "", str(ptx.link(compiled.module))).replace("ptx_kernel ", "")
    module = binding.parse_assembly(re.sub(r"llvm\.nvvm\.read\.ptx\.sreg\.(\w+)\.x", r"\1", text) + _REGISTERS)
    module.triple = processor()[0]
    library = Library(compiling.to_object(module, 2))

    def start(arguments, threads):
        entry = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 5)(library.address(ptx.entry_name(compiled.module)))
        for number in range(math.ceil(threads / 128) * 128):
            library.function("become", 1)(number)
            entry(*arguments)

    return start


@pytest.fixture(scope="module")
def program():
    return sutra.compile_source(SOURCE, embedding="random", backend="native")


@pytest.fixture
def rows_on_the_cpu(monkeypatch):
    """Sends every launch the GPU's way, and lists how many rows each one handed to the CPU."""
    handed, on_cpu = [], tensors.launch

    def counted(compiled, first_code, reach, arguments):
        results = on_cpu(compiled, first_code, reach, arguments)
        handed.append(math.prod(common([reach.shape, *map(batch_of, arguments)])))
        return results

    monkeypatch.setattr(cuda, "tensors", type("Tensors", (), {"launch": counted, "DTYPES": tensors.DTYPES}))
    monkeypatch.setattr(tensors, "launch", cuda.launch)
    monkeypatch.setattr(cuda, "_start_of", lambda kernel, _: None if ptx.obstacle(kernel.module) else simulated(kernel))
    monkeypatch.setattr(cuda, "_ROWS", 200)
    monkeypatch.setattr(cuda, "TICKS", 20_000)
    return handed


def collatz(n):
    return 0 if n == 1 else 1 + collatz(3 * n + 1 if n % 2 else n // 2)


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def test_loops_and_recursion_stay_on_the_device(program, rows_on_the_cpu):
    module = program.module
    assert module.collatz(torch.arange(1, 451).view(9, 50)).flatten().tolist() == list(map(collatz, range(1, 451)))
    assert module.fib(torch.arange(16)).tolist() == list(map(fib, range(16)))
    assert module.fibs(torch.tensor([0, 100])).tolist() == [0, 20 * 7]  # Each call takes the stacks that the last left.
    assert module.root(torch.tensor([16.0, 81.0]), torch.tensor([[False], [True]])).tolist() == [[4, 9], [2, 3]]
    assert rows_on_the_cpu == []


def test_a_row_that_runs_long_or_deep_ends_on_the_cpu(program, rows_on_the_cpu):
    assert program.module.fib(torch.tensor([3, 25, 4])).tolist() == [2, 75_025, 3]
    assert program.module.descend(torch.tensor([1000, 60, 70])).tolist() == [500, 30, 35]
    assert rows_on_the_cpu == [1, 2]


def test_a_kernel_with_lists_runs_on_the_cpu(program, rows_on_the_cpu):
    assert program.module.spell(torch.tensor([1, 3])).length.tolist() == [2, 6]
    assert rows_on_the_cpu == [2]


@pytest.mark.parametrize(("n", "by"), [([1, 2, -1], [9, 2, 1]), ([1, 50_000, 2], [9, 50_000, 2])])
def test_the_first_row_that_fails_is_reported(program, rows_on_the_cpu, n, by):
    """Even if a later one would never end, or fails sooner."""
    with pytest.raises(sutra.RunError, match=r":13:\d+: .*division by zero") as failure:
        program.module.share(torch.tensor(n), torch.tensor(by))
    assert failure.value.row == 1


@pytest.mark.skipif(not shutil.which("ptxas"), reason="it needs the CUDA toolkit")
def test_every_scalar_op_assembles(tmp_path):
    ints = "int_div(n, k) + int_mod(n, k) + n % k + Bits.bor(n, k) + abs(n) + min(n, k) + (int) x"
    floats = (
        " + ".join(f"Math.{name}(x)" for name in ("floor", "ceil", "round", "sqrt", "abs")) + " + min(x, n) / sign(x)"
    )
    (path := tmp_path / "all.su").write_text(
        f"function number f(int n, int k, number x) {{ while (n < 9) {{ n = {ints}; x = {floats}; }} return x; }}"
    )
    assert main([str(path), "--emit=ptx", "-o", str(tmp_path / "all.ptx")]) == 0
    subprocess.run(["ptxas", "-arch=sm_80", "all.ptx"], cwd=tmp_path, check=True)
