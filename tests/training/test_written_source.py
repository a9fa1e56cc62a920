"""The trained folder: its source, its side files, and how it is replaced."""

import codecs
import errno
import json
import os
import shutil
from pathlib import Path

import pytest
import torch

import sutra
from sutra.base.editing import number_literal
from sutra.base.source import SourceFile
from sutra.frontends.su.editing import Editor
from sutra.training.fitting import Fitter

TRAIN = "train router.su --entry scores --data train.csv -o model --epochs 2 --lr 0.03"
STORED = Path(__file__).parent / "stored"


@pytest.fixture
def fitted(monkeypatch):
    """The modules that were trained, which the written source must agree with."""
    modules, start = [], Fitter.check_start
    monkeypatch.setattr(Fitter, "check_start", lambda self: modules.append(self._runner.module) or start(self))
    return modules


def moved_away(*inputs):
    """`model/program.su`, compiled somewhere else, with the inputs and the build gone."""
    for name in (*inputs, "model/program.py", "model/program.sdb"):
        os.remove(name)
    return sutra.compile(Path(shutil.move("model", "elsewhere"), "program.su"))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.name != "checkpoint.sdb"}


def test_every_kind_of_value_comes_back(sh, fitted):
    Path("data").mkdir()
    Path("data/mix.csv").write_text("# a comment\n1,0.5,0\n0,1,0\n0,0,2\n")
    Path("data/roles.txt").write_text("left\nright\n")
    Path("router.su").write_text(
        """
        const roles = embed(load_lines("data/" + "roles.txt"));
        trainable matrix protos = random_vectors(3);
        trainable vector shift = "north";
        trainable vector bias = [0, 0, 0];
        trainable vector blank;
        trainable matrix turn = RotationFor("west");
        trainable matrix mix = load_matrix("data/mix.csv");
        trainable number gain = 5;
        trainable number second = gain * 2;
        number twice = gain * 2;
        vector moved = shift + blank;
        function vector scores(vector x) {
            vector seen = bind(roles[1], matmul(turn, x)) + moved;
            var near = matmul(matmul(mix, load_matrix("data/mix.csv")), similarity(seen, protos));
            return (twice + second) * near + bias;
        }
        function vector first() { return protos[0] + 1; }
        function string nearest(vector x) { return nearest_string(x); }
        function T later<T>(T n) { return n + array_length(load_lines("data/roles.txt")); }
        """
    )
    before = sutra.compile("router.su", embedding="random", dim=8, seed=7, binding="signs").module.state_dict()
    sh(f"{TRAIN} --embedding random --dim 8 --seed 7 --binding signs")
    again, [module] = moved_away("train.csv", "data/mix.csv", "data/roles.txt"), fitted
    assert all(not torch.equal(value, before[name]) for name, value in again.module.state_dict().items())
    assert torch.allclose(again.module.scores(["cod", "new"]), module.scores(["cod", "new"]), 0, 1e-5)
    assert again.signatures["first"].result == "vector"
    assert torch.allclose(again.module.first(), module.first())
    assert again.map("nearest", ["north", "west", "left"]) == ["north", "west", "left"]
    assert again.call("later", 1) == 3


@pytest.mark.parametrize(
    ("mark", "encoding", "end"),
    [(b"", "utf-8", "\n"), (codecs.BOM_UTF8, "utf-8", "\r\n"), (codecs.BOM_UTF16_BE, "utf-16-be", "\r")],
)
def test_only_the_values_change(mark, encoding, end):
    def saved(text):
        return mark + text.replace("\n", end).encode(encoding)

    data = saved('// é😀\nconst  a =\t(1 + /* one */\n  2) ;  # b\ntrainable number c;\nconst d = load_lines( "x" );')
    editor = Editor(SourceFile.decode("p.su", data), data)
    a, c, d = editor.declarations()
    editor.set_value(a, "-0.5")
    editor.set_value(c, "1e-09")
    editor.set_first_argument(d.value, '"y"')
    editor.append("// end")
    expected = (
        '// é😀\nconst  a =\t-0.5 /* one */\n   ;  # b\ntrainable number c = 1e-09;\nconst d = load_lines( "y" );'
    )
    assert editor.result() == saved(f"{expected}\n\n// end\n")


def test_a_windows_source_stays_one(sh):
    text = Path("router.su").read_text()
    Path("router.su").write_bytes(codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode())
    sh(TRAIN)
    sh("calibrate model bar --entry route --data train.csv")
    written = Path("model/program.su").read_bytes()
    assert written.startswith(codecs.BOM_UTF8 + b"// @embedding: random dim=16\r\n")
    assert written.count(b"\n") == written.count(b"\r\n")
    assert written.decode().splitlines()[5:11] == text.splitlines()[5:]
    assert b";   // set by calibrate\r\n" in written


def test_literals_read_back():
    values = [-3.0, 1e-300, -2.5e-7, 1e22, 0.1, 123456.789]
    source = f"function list<number> main() {{ return [{', '.join(map(number_literal, values))}]; }}"
    assert sutra.compile_source(source).call("main") == values


def test_awkward_labels_survive(sh, table):
    labels = ['say "hi"', "a, b", "NA", "x;y", "two\nlines", "#1", "\\n", "é", "1.50"]
    table("train.csv", "text,intent", [(f"word{n}", label) for n, label in enumerate(labels)])
    sh("train router.su --entry scores --data train.csv -o model --epochs 30 --lr 0.05")
    routed = moved_away("train.csv").map("route", [f"word{n}" for n in range(len(labels))])
    assert routed == [label.replace("\n", " ") for label in labels]


def test_a_flag_that_overrode_the_directive_is_written_into_it(sh, fitted):
    sh(f"{TRAIN} --dim 12")
    assert Path("model/program.su").read_text().startswith("// @embedding: random dim=12\n")
    assert "made for --dim 12, not 16" in sh("run model/program.su --entry route cod --dim 16", status=1).err
    assert torch.allclose(moved_away().module.scores("cod"), fitted[0].scores("cod"), 0, 1e-5)


@pytest.mark.parametrize("line", ["{", "[1]", '{"sead": 1}', '{"seed": -1}', '{"embedding": 3}'])
def test_a_wrong_options_line(sh, line):
    Path("p.su").write_text(f"function int main() {{ return 1; }}\n// @options: {line}\n")
    assert sh("run p.su", status=1).err.startswith("p.su:2:1: error: ")


@pytest.mark.parametrize("source", ["model", "model/program.su"])
def test_training_goes_on_from_a_trained_folder(sh, trained, source):
    first, loss = contents("model"), json.loads(Path("model/training.json").read_text())["loss"]
    os.rename("train.csv", "more.csv")
    sh(f"train {source} --entry scores --data more.csv -o model --epochs 2")
    second = contents("model")
    assert json.loads(second["training.json"])["history"][0]["loss"] <= loss
    assert first.keys() == second.keys()
    changed = set(second["program.su"].splitlines()) ^ set(first["program.su"].splitlines())
    assert [line.split(b"=")[0] for line in changed] == [b"trainable number gain "] * 2


def test_the_users_files_are_left_alone(sh):
    Path("model").mkdir()
    Path("model/protos.csv").write_text("mine")
    sh(TRAIN)
    assert 'load_matrix("protos_2.csv")' in Path("model/program.su").read_text()
    Path("router.su").write_text(Path("router.su").read_text().replace("protos", "centres"))
    sh(TRAIN)
    assert sorted(path.name for path in Path("model").glob("*.csv")) == ["centres.csv", "protos.csv"]
    assert Path("model/protos.csv").read_text() == "mine"
    shutil.copy("router.su", "program.su")
    assert "not from 'sutra train'" in sh("train program.su --entry scores --data train.csv -o .", status=1).err


def test_a_full_disk_leaves_the_old_folder_and_the_run(sh, trained, monkeypatch):
    before, write = contents("model"), Path.write_bytes

    def full(path, data):
        if path.name == "training.json":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", full)
        assert "No space left" in sh(TRAIN, status=1).err
    assert contents("model") == before
    assert "resuming after epoch 2" in sh(f"{TRAIN} --resume").err
    assert contents("model") != before


def test_a_kill_at_any_rename_leaves_one_whole_version(sh, trained, monkeypatch):
    def version():
        return {name: Path("model", name).read_bytes() for name in names}

    names = list(contents("model"))
    seen, rename = [old := version()], os.replace
    monkeypatch.setattr(os, "replace", lambda *paths: (rename(*paths), seen.append(version())))
    sh(TRAIN)
    assert len(seen) > len(names)
    assert version() != old
    assert all(each in (old, version()) for each in seen)


def test_an_edited_source_is_noticed(sh, trained):
    source = Path("model/program.su")
    source.write_text(source.read_text().replace("out of scope", "unsure"))
    assert "the build is older than this file" in sh("run model cod").err
    sh("calibrate model bar --entry route --data train.csv --keep 1")
    assert sh("run model --entry route lamp") == (0, "unsure\n", "")


def test_a_source_that_would_compute_something_else_is_not_written(sh, table):
    # Each key of an Axon gets its slots from the set of all keys, and "a" would vanish with the starting value.
    uses = 'function number f(int n) { Axon k; k.add("z", n); k.add("b", n); return similarity(k, v); }'
    line = "train p.su --entry f --data t.csv -o model --epochs 2 --lr 0.1 --embedding random --dim 8"
    table("t.csv", "n,y", [(1, 1), (2.5, 0)])
    Path("p.su").write_text(f'trainable vector v = axon_add(axon_new(), "a", 3); {uses}')
    assert "the only use of an Axon's key" in sh(line, status=1).err
    Path("p.su").write_text(f'trainable vector v = axon_add(axon_new(), "b", 3); {uses}')
    sh(line)


def test_one_call_that_reads_two_files_is_refused_before_training(sh):
    for name in "ab":
        Path(name).write_text("line")
    with open("router.su", "a") as file:
        file.write('int n = 0; foreach (string f in ["a", "b"]) { n += array_length(load_lines(f)); }')
    assert "a 'load_' call of its own" in sh(TRAIN, status=1).err


@pytest.mark.parametrize("path", ["built", "trained", "trained/program.su"])
def test_stored_folders_still_give_their_answers(sh, path):
    """These folders were written once, by format version 1. Never write them again: add new ones."""
    expected = json.loads((STORED / "answers.json").read_text())[path.partition("/")[0]]
    for word, (scores, route) in expected.items():
        assert json.loads(sh("run --entry scores --json", str(STORED / path), word).out) == pytest.approx(scores, 1e-4)
        assert sh("run --entry route", str(STORED / path), word) == (0, f"{route}\n", "")
    assert json.loads(sh("eval --entry scores --data train.csv --json", str(STORED / path)).out)["rows"] == 9


def test_a_stored_folder_can_be_calibrated_and_trained_again(sh):
    shutil.copytree(STORED / "trained", "model")
    sh("calibrate model bar --entry route --data train.csv --keep 1")
    sh("train model --data train.csv -o model --epochs 1 --lr 1e-6")
    assert sh("eval model --entry route --data train.csv").out.startswith("accuracy 100.00%")


def test_a_tensor_of_three_axes_is_written_matrix_by_matrix(sh, fitted):
    layers = """\
// @embedding: random dim=8
const intents = load_labels("train.csv", "intent");
trainable matrix layers = random_tensor(2, 3, array_length(zero_vector()));
trainable vector bias = zeros(3);
function vector scores(vector x) { return relu(matmul(layers[0], x)) + matmul(mean(layers), x) + bias; }
"""
    Path("router.su").write_text(layers)
    sh(TRAIN)
    lines = Path("model/layers.csv").read_text().splitlines()
    assert (lines[0], lines[1], lines[5], len(lines)) == ("# @shape: 2, 3, 108 full", "# [0]", "# [1]", 9)
    written = moved_away("train.csv").module
    assert written.bias.any() and torch.equal(written.layers, fitted[0].layers)
