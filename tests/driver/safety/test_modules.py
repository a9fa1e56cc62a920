"""The module and the `Program` give the right value or an error, wherever PyTorch users take them."""

import copy
import io
import multiprocessing
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
import torch

import sutra
from tests.driver.safety.conftest import ROWS, python

TEXTS, LABELS = (list(column) for column in zip(*ROWS, strict=True))
COLLATZ = """
function int steps(int n) { int k = 0; while (n != 1) { n = n % 2 == 0 ? int_div(n, 2) : 3 * n + 1; k++; } return k; }
function T twice<T>(T x) { return x + x; }
"""


def compiled(source, **options):
    return sutra.compile_source(source, embedding="random", dim=16, **options)


@pytest.mark.parametrize("options", [{}, {"backend": "interpreter"}], ids=str)
@pytest.mark.parametrize(
    ("call", "formula"),
    [("sign(V)", torch.sign), ("tanh(V)", torch.tanh), ("max(V, 0)", torch.relu), ("V ^ 2", torch.square)],
)
def test_functions_of_numbers_take_a_plain_vector_entry_by_entry(call, formula, options):
    vectors = ['embed("a")', "stored", 'bind("r", x)', 'bundle(x, "a")', "2 * stored - x"]
    source = 'vector stored = bind("r", "a");' + "".join(
        f"function vector v{n}(vector x) {{ return {v}; }} function vector f{n}(vector x) {{ return {call}; }}".replace(
            "V", f"({v})"
        )
        for n, v in enumerate(vectors)
    )
    program = compiled(source, **options)
    for n in range(len(vectors)):
        assert torch.allclose(program.call(f"f{n}", "b"), formula(program.call(f"v{n}", "b")), atol=1e-6)
    assert not program.warnings


def test_where_a_vector_may_be_a_number_there_is_a_warning():
    with pytest.warns(sutra.SutraWarning, match="only the real axis"):
        assert compiled("function number f(vector v) { return sign(v); }").call("f", -3) == -1
    entries = compiled("function vector f(vector v) { return sign(Tensor.Entries(v)); }")
    assert torch.equal(entries.call("f", "a"), entries.embed("a").sign())
    sure = compiled('function number f(int n) { Axon a; a.add("k", n); return abs(a.item("k")); }')
    assert (sure.call("f", -3), sure.warnings) == (3, [])


@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16])
@pytest.mark.parametrize(("type_", "value"), [("string", "東京"), ("int", 1999)])
def test_ints_and_texts_in_vectors_are_never_rounded(dtype, type_, value):
    program = compiled(f'function {type_} f({type_} x) {{ Axon a; a.add("k", x); return a.item("k"); }}')
    with pytest.raises(ValueError, match="keeps ints or texts in vectors"):
        program.module.to(dtype)
    assert program.call("f", value) == value
    with torch.autocast("cpu", dtype):
        assert program.call("f", value) == value


@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16, torch.float32])
def test_a_cosine_with_zero_is_zero(dtype):
    module = compiled('function number f(vector x) { return similarity(x, "a"); }').module.to(dtype)
    zero = torch.zeros(116, dtype=dtype, requires_grad=True)
    assert module.f(zero).item() == 0
    assert torch.autograd.grad(module.f(zero), zero)[0].isfinite().all()


@pytest.mark.parametrize("options", [{}, {"optimize": False}, {"backend": "interpreter"}], ids=str)
def test_lengths_do_not_matter(options):
    program = compiled(
        """function number same(vector x) { return similarity(x, x); }
        function number rows(vector x) { return similarity(x, [x, -x])[1]; }
        function number unit(vector x) { return Norm(Normalize(x)) + Norm(bundle(x, x)); }
        function number size(vector x) { return Norm(x); }
        function string near(vector x) { return nearest_string(argmax_cosine(x, [embed("b"), embed("a")])); }""",
        **options,
    )
    for scale in (1e-30, 1e-6, 1, 1e20, 1e30):
        x = program.embed("a") * scale
        answers = [program.call(name, x) for name in ("same", "rows", "unit", "size")]
        assert answers == pytest.approx([1, -1, 2, scale], rel=1e-6, abs=0)
        assert program.call("near", x) == program.nearest_string(x) == "a"


@pytest.mark.parametrize("body", ["return [1, 2, 3][i];", "int n = 1; while (n < i) { n += n; } return n;"])
def test_tracing_that_would_drop_a_check_or_fix_a_loop_is_refused(body):
    module = compiled(f"function int main(int i) {{ {body} }}").module
    with warnings.catch_warnings(action="ignore"):
        with pytest.raises(RuntimeError, match="cannot go"):
            torch.onnx.export(module, (torch.tensor(1),), io.BytesIO(), dynamo=False)
        with pytest.raises(RuntimeError, match="cannot go"):
            torch.jit.trace(module, (torch.tensor(1),))


@pytest.mark.parametrize("strict", [False, True])
def test_the_newer_onnx_exporter_is_refused_too(monkeypatch, strict):
    """It tries `torch.export` in both ways with this flag set, and then drops the assertions."""
    module = compiled("function int main(int i) { return [1, 2, 3][i]; }").module
    assert torch.export.export(module, (torch.tensor(1),), strict=strict).module()(torch.tensor(2)) == 3
    monkeypatch.setattr("torch.onnx._internal.exporter._flags._is_onnx_exporting", True)
    with pytest.raises(Exception, match="cannot go to ONNX"):
        torch.export.export(module, (torch.tensor(1),), strict=strict)


def test_call_ignores_the_callers_autocast():
    program = compiled('function number f(int n) { return real(matmul(RotationFor("a"), n + zero_vector())); }')
    with torch.autocast("cpu", torch.bfloat16):
        assert program.call("f", 1999) == 1999


def test_vmap_of_a_loop_that_nobody_wrote():
    source = "function int f(list<int> xs) { return sum(array_filter((int x) => x > 1, xs)); }"
    module, rows = compiled(source).module, torch.tensor([[1, 2, 3], [0, 0, 5]])
    with pytest.raises(RuntimeError, match=r"torch\.vmap cannot run .* pass the batch itself"):
        torch.vmap(module.f)(rows)
    assert module.f(rows).tolist() == [5, 5]


def test_a_generic_entry_compiles_at_its_first_call():
    Path("g.su").write_text(COLLATZ)
    program = sutra.compile("g.su", entry="twice")
    assert (program.call("twice", 2), program.call("twice", "a")) == (4, "aa")
    Path("g.su").write_text(COLLATZ + "function int bad() { return steps(1, 2); }")
    with pytest.raises(sutra.CompileError, match="takes 1 argument"):
        sutra.compile("g.su", entry="twice")


def test_one_long_row_does_not_widen_the_others(monkeypatch):
    from sutra.runtime import packing

    sizes, pack = [], packing.pack

    def measured(*arguments):
        sizes.append((packed := pack(*arguments)).items.numel())
        return packed

    monkeypatch.setattr(packing, "pack", measured)
    program = compiled('function string f(string s) { return similarity("a", "b") > 2 ? "" : s; }')
    texts = [*map(str, range(500)), "x" * 20_000, *map(str, range(500))]
    assert program.map("f", texts) == texts
    assert 0 < sum(sizes) < 10 * sum(map(len, texts))


def test_programs_and_modules_pickle(trained):
    program = sutra.load("m")
    with torch.no_grad():
        program.module.protos.copy_(program.module.protos.flip(0))
    scalar = sutra.compile_source(COLLATZ)
    assert scalar.call("steps", 27) == 111
    Path("programs.pkl").write_bytes(pickle.dumps((program, program.module, scalar)))
    torch.save(torch.nn.Sequential(program.module), "module.pt")
    code = """
import pickle, shutil, torch
shutil.rmtree("m")
program, module, scalar = pickle.load(open("programs.pkl", "rb"))
print(program.call("route", "visa"), module("visa").argmax().item(), scalar.call("steps", 27), scalar.call("twice", 2))
print(torch.load("module.pt", weights_only=False)("visa").argmax().item())
"""
    assert python("-c", code) == (0, "login 2 111 4\n2\n", "")


def test_a_copy_has_its_own_weights(trained):
    program = sutra.load("m")
    other, module = copy.deepcopy(program), copy.deepcopy(program.module.double())
    with torch.no_grad():
        program.module.protos.neg_()
    assert other.map("route", TEXTS) == LABELS
    assert module(TEXTS).dtype == torch.float64
    assert module(TEXTS).argmax(-1).tolist() == [0, 0, 1, 1, 2, 2]


def test_a_pool_of_processes():
    program = sutra.compile_source(COLLATZ)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(partial(program.call, "steps"), [1, 6, 27]) == [0, 8, 111]
        with pytest.raises(sutra.RunError, match="expected an int"):
            pool.apply(program.call, ("steps", "six"))


def test_threads_share_one_program_and_each_version_is_compiled_once(monkeypatch):
    from sutra.driver.unit import Unit

    program = compiled(COLLATZ + "trainable number gain = 3; function T scaled<T>(T x) { return gain * x; }")
    compilations, to_ir = [], Unit.to_ir
    monkeypatch.setattr(Unit, "to_ir", lambda *a, **k: compilations.append(repr(k)) or to_ir(*a, **k))
    calls = [("twice", 1), ("twice", "a"), ("scaled", 1.5), ("steps", 27)] * 8
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda call: program.call(*call), calls)) == [2, "aa", 4.5, 111] * 8
    assert len(compilations) == len(set(compilations))
