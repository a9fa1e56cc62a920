"""A build holds what it needs, and Sutra replaces only what is its own."""

import json
import os
import pathlib
import shutil
import sys
import threading
import tomllib
from pathlib import Path

import numpy as np
import pytest
import torch

import sutra
from sutra.cli import translate
from sutra.codebook import Codebook, index, read_codebook, write_codebook
from tests.driver.safety.conftest import ROWS, TRAIN, edit, write_table

PROJECT = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text())["project"]
STORED = Path(__file__).parents[2] / "training" / "stored"
RATES = """
const r = load_matrix("rates.csv");
function number main(int n) { return n * r[0][0]; }
function T later<T>(T n) { return n + array_length(load_lines("names.txt")); }
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def test_a_build_never_reads_the_working_directory(sh, monkeypatch):
    for name, text in {"r.su": RATES, "rates.csv": "10\n", "names.txt": "a\nb\n"}.items():
        Path(name).write_text(text)
    sh("build r.su -o b")
    compiled = sutra.compile("r.su")
    Path("rates.csv").write_text("1000\n")
    Path("names.txt").write_text("a\n")
    assert sh("run b 2.5") == (0, "25\n", "")
    for program in (sutra.load("b"), compiled):
        assert (program.call("main", 2.5), program.call("later", 1)) == (25, 3)


def test_a_build_holds_a_tables_labels_but_not_its_rows(sh):
    sh("build p.su -o b")
    assert b"password" not in Path("b/program.sdb").read_bytes()


@pytest.mark.parametrize("target", ["m", "new"])
def test_save_writes_the_source_too(sh, trained, target):
    program = sutra.load("m")
    with torch.no_grad():
        program.module.protos.copy_(program.module.protos.flip(0))
    program.save(target)
    assert contents(target).keys() == contents("m").keys()
    assert torch.equal(sutra.compile(f"{target}/program.su").module.protos, program.module.protos)
    assert sh(f"run {target} --entry route visa") == (0, "login\n", "")
    program.save(target)


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("build p.su -o .", "program.py"),
        ("build p.su -o .", "program.sdb"),
        (f"{TRAIN} -o .", "program.py"),
        (f"{TRAIN} -o .", "checkpoint.sdb"),
        (f"{TRAIN} -o .", "training.json"),
        ("eval p.su --entry route --data t.csv --plot", "confusion.png"),
    ],
)
def test_a_file_of_the_users_is_kept(sh, line, name):
    Path(name).write_text("mine")
    before = contents(".")
    error = sh(line, status=1).err
    assert f"{name}: error: this file is not from" in error
    assert "--force" in error
    assert contents(".") == before
    sh(f"{line} --force")
    assert contents(".").get(name) != b"mine"
    sh(line)


def test_a_build_of_release_0_1_without_its_side_files_is_still_saved():
    shutil.copytree(STORED / "trained", "deploy", ignore=lambda _, names: set(names) - {"program.py", "program.sdb"})
    program = sutra.load("deploy")
    with pytest.warns(sutra.SutraWarning, match="only the build is saved"):
        program.save("copy")
    assert torch.equal(sutra.load("copy").module.protos, program.module.protos)


def test_a_codebook_of_the_users_is_kept(sh, capsys):
    for name in ("checkpoint.sdb", "x.sdb"):
        write_codebook(name, Codebook({"mine": True}))
    assert "checkpoint.sdb: error" in sh(f"{TRAIN} -o .", status=1).err
    assert translate.main(["p.su", "-o", "x.py"]) == 1
    assert read_codebook("x.sdb").metadata == read_codebook("checkpoint.sdb").metadata == {"mine": True}


def test_an_edited_program_py_is_kept(sh):
    sh("build p.su -o b")
    Path("b/program.py").write_bytes(Path("b/program.py").read_bytes().replace(b"\n", b"\r\n"))  # as git may
    os.remove("b/program.sdb")
    sh("build p.su -o b --seed 1")
    edit("b/program.py", "class Program", "# reviewed\nclass Program")
    assert "has been edited" in sh("build p.su -o b", status=1).err
    with pytest.raises(sutra.DataError, match="has been edited"):
        sutra.compile("p.su").save("b")
    sutra.compile("p.su").save("b", force=True)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("program.su", "20 *", "30 *"),
        ("labels.jsonl", "login", "logon"),
        ("training.json", '"rows"', '"note": 1,\n "rows"'),
    ],
)
def test_edits_in_a_trained_folder_are_kept(sh, trained, name, old, new):
    edit(f"m/{name}", old, new)
    sh("build m/program.su --entry scores -o m")
    before = contents("m")
    assert f"{name}: error: this file has been edited" in sh(TRAIN, status=1).err
    assert contents("m") == before
    sutra.load("m").save("m")  # which takes the edits over, so they still count
    assert new in Path("m", name).read_text()
    assert "has been edited" in sh(TRAIN, status=1).err
    sh(f"{TRAIN} --force")
    sh(TRAIN)


def test_an_edited_source_can_be_trained_further(sh, trained):
    edit("m/program.su", "20 *", "30 *")
    sh("train m/program.su --entry scores --data t.csv -o m --epochs 1")
    assert "30 *" in Path("m/program.su").read_text()


def test_a_folder_is_read_whole_while_it_is_written(sh):
    programs = [sutra.compile_source(f"function number main() {{ return dot([{n}, 0], [1, 0]); }}") for n in (1, 2)]
    programs[0].save("b")
    writer = threading.Thread(target=lambda: [programs[n % 2].save("b") for n in range(30)])
    writer.start()
    while writer.is_alive():
        assert sutra.load("b").call("main") in (1, 2)
    assert sorted(os.listdir("b")) == ["program.py", "program.sdb"]


def test_a_build_on_a_windows_share(sh, monkeypatch):
    sh("build p.su --entry route -o b")
    # As for \\\\tmp\\...: the first part of the path becomes the host.
    monkeypatch.setattr(pathlib.Path, "as_uri", lambda path: f"file:/{path}")
    assert sh("run b fees") == (0, "fees\n", "")


def test_a_large_matrix_stays_one_array(sh):
    write_table("t.csv", "text,intent", [(f"word{n}", f"class{n}") for n in range(600)])
    sh("train p.su --entry scores --data t.csv -o m --epochs 1")
    from sutra.dialects import vsa
    from sutra.driver.unit import Unit

    module = Unit.read("m/program.su", {}).to_ir(print)
    assert not any(isinstance(op, vsa.ConstantOp) and vsa.rank_of(op.result.type) for op in module.walk())
    written = np.loadtxt("m/protos.csv", np.float32, delimiter=",")
    assert np.array_equal(read_codebook("m/program.sdb").weights["protos"], written)
    assert translate.main(["m/program.su", "--emit=vsa", "--entry=scores", "-o", "m.mlir"]) == 0
    expected = json.loads(sh("run m word7 --json").out)
    for line in ("m.mlir", "m/program.su --entry scores --interpret", "m/program.su --entry scores -O0"):
        assert json.loads(sh(f"run {line} word7 --json").out) == pytest.approx(expected, abs=1e-4)


def test_hnswlib_is_an_extra(sh, monkeypatch):
    extras = PROJECT["optional-dependencies"]
    assert not any("hnswlib" in requirement for requirement in PROJECT["dependencies"])
    assert all("hnswlib" in " ".join(extras[name]) for name in ("index", "dev"))
    assert "index" in extras["all"][0]
    monkeypatch.setitem(sys.modules, "hnswlib", None)
    monkeypatch.setattr(index, "INDEXED_FROM", 3)
    with open("p.su", "a") as file:
        file.write("function string main(vector text) { return nearest_string(text); }")
    assert "pip install hnswlib" in sh("build p.su -o b").err
    outcome = sh("run b fees")
    assert (outcome.out, "pip install hnswlib" in outcome.err) == ("fees\n", True)


def test_sentence_transformers_must_ask_before_running_a_models_code(sh, snapshot, monkeypatch):
    assert "sentence-transformers>=6" in PROJECT["dependencies"]
    # Where only program.py is shipped, nothing has read our requirements.
    monkeypatch.setattr("sentence_transformers.__version__", "5.1.0")
    assert "6 or later is needed" in sh("run p.su --entry route cat --embedding", str(snapshot), status=1).err


def test_a_build_of_release_0_1_says_when_it_reads_the_working_directory(sh):
    shutil.copytree(STORED / "built", "b")
    write_table("train.csv", "text,intent", ROWS)
    assert "reads 'train.csv' from the working directory" in sh("run b --entry route cod --explain").err
