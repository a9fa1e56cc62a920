"""`--subtract-mean` and `--dtype`, in every place that embeds text or holds a vector."""

import json
import runpy

import numpy as np
import pytest
import torch

import sutra
from sutra.cli import main
from sutra.codebook import read_codebook
from sutra.substrates import open_substrate

SOURCE = """// @embedding: random dim=32
const known = embed(["cat", "dog", "cow"]);
function number main(vector x) { return similarity(x, known[0]); }
function vector put(vector x) { return bind(known[1], x); }
function vector get(vector x) { return unbind(known[1], x); }
function number generic<T>(vector x, T unused) { return similarity(x, embed("dog")); }
function string name(vector x) { return nearest_string(x); }
function vector tenth() { return vector_literal(0.1, 0.2) * 3; }
"""
RAW = open_substrate("random", 32).embed(["cat", "dog", "cow", "unseen"]).astype(float)
MEAN = RAW[:3].mean(0)
CENTRED = (RAW - MEAN) / np.linalg.norm(RAW - MEAN, axis=1, keepdims=True)
COSINE = pytest.approx(CENTRED[3] @ CENTRED[0], abs=1e-6)


def test_the_mean_leaves_constants_and_run_time_text(tmp_path):
    compiled = sutra.compile_source(SOURCE, subtract_mean=True)
    compiled.save(tmp_path)
    np.testing.assert_allclose(read_codebook(tmp_path / "program.sdb").metadata["mean"], MEAN, atol=1e-7)
    for program in (compiled, sutra.load(tmp_path)):
        assert program.call("main", "unseen") == COSINE
        assert program.map("main", ["unseen", "cat"]) == [COSINE, pytest.approx(1)]
        assert program.call("generic", "unseen", 1) == pytest.approx(CENTRED[3] @ CENTRED[1], abs=1e-6)
        np.testing.assert_allclose(program.embed("unseen")[:32], CENTRED[3], atol=1e-6)
    standalone = runpy.run_path(str(tmp_path / "program.py"))["Program"]()
    assert float(standalone("unseen")) == COSINE
    assert sutra.compile_source(SOURCE).call("main", "unseen") == pytest.approx(RAW[3] @ RAW[0], abs=1e-6)


@pytest.mark.parametrize("engine", [[], ["--interpret"]])
def test_the_flag(tmp_path, capsys, engine):
    (path := tmp_path / "p.su").write_text(SOURCE)
    assert main(["run", str(path), "unseen", "--subtract-mean", "--json", *engine]) == 0
    assert json.loads(capsys.readouterr().out) == COSINE


@pytest.mark.parametrize("body", ["x", 'x + embed("cat")'])
def test_a_mean_needs_a_vocabulary(body):
    with pytest.raises(sutra.SutraError, match="at least two texts"):
        sutra.compile_source(
            f"function vector f(vector x) {{ return {body}; }}", embedding="random", subtract_mean=True
        )


@pytest.mark.parametrize("binding", ["angular", "qr"])
def test_float64_constants_make_the_round_trip_exact(tmp_path, binding):
    def error(program):
        x = program.embed("unseen")
        return (program.call("get", program.call("put", x)) - x).norm()

    sutra.compile_source(SOURCE, binding=binding, dtype=torch.float64).save(tmp_path)
    double, moved = sutra.load(tmp_path), sutra.compile_source(SOURCE, binding=binding)
    moved.module.double()
    assert error(double) < 1e-14 < 1e-9 < error(moved)
    assert double.call("name", "cow") == "cow"
    assert double.call("tenth").tolist() == [0.1 * 3, 0.2 * 3]


def test_refusals(tmp_path, capsys):
    with pytest.raises(sutra.CompileError, match="unknown dtype 'float16'"):
        sutra.compile_source(SOURCE, dtype="float16")
    with pytest.raises(sutra.CompileError, match="True or False"):
        sutra.compile_source(SOURCE, subtract_mean="no")
    (path := tmp_path / "p.su").write_text(SOURCE)
    assert main(["run", str(path), "cat", "--dtype", "float64", "--interpret"]) == 1
    assert "float32 vectors only" in capsys.readouterr().err
