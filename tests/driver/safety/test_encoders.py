"""A build knows its encoder, and one run has one."""

import json
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import torch

import sutra
from sutra.codebook import read_codebook
from sutra.substrates import open_substrate
from tests.driver.safety.conftest import MINILM, edit, python

PETS = """
const pets = ["cat", "dog"];
function string main(vector text) { return pets[argmax(similarity(text, embed(pets)))]; }
"""
WORDS = "the 1 1 1 0\ncat 1 0 0 0\ndog 0 1 0 0\nkitten 0.9 0.1 0 0\n"
SWAPPED = "the 1 1 1 0\ncat 0 1 0 0\ndog 1 0 0 0\nkitten 0.1 0.9 0 0\n"
CHANGED = "is not the one that this program was built or trained with"
FIRST, SECOND = "a" * 40, "b" * 40


def copy_model(snapshot, target, pooling="mean"):
    """The real model. With another pooling it is, in effect, another one."""
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(snapshot, target, copy_function=lambda source, copy: os.symlink(os.path.realpath(source), copy))
    config = Path(target, "1_Pooling", "config.json")
    chosen = {"pooling_mode_cls_token": pooling == "cls", "pooling_mode_mean_tokens": pooling == "mean"}
    text = json.dumps(json.loads(config.read_text()) | chosen)
    config.unlink()
    config.write_text(text)


@pytest.fixture(autouse=True)
def pets(folder, monkeypatch):
    Path("pets.su").write_text(PETS)


@pytest.fixture
def hub(snapshot, folder, monkeypatch):
    """A hub cache of our own with two revisions of `acme/pets`. Gives the file that says which is `main`."""
    model = folder / "hub" / "models--acme--pets"
    copy_model(snapshot, model / "snapshots" / FIRST)
    copy_model(snapshot, model / "snapshots" / SECOND, "cls")
    (model / "refs").mkdir()
    (model / "refs" / "main").write_text(FIRST)
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(folder / "hub"))
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", True)
    monkeypatch.setenv("SUTRA_CACHE_DIR", str(folder / "cache"))
    return model / "refs" / "main"


def test_replaced_word_vectors_are_refused(sh):
    Path("w.txt").write_text(WORDS)
    sh("build pets.su --embedding w.txt -o b")
    Path("w.txt").write_text("4 4\r\n" + WORDS.replace("\n", "\r\n"))  # the same vectors, saved another way
    assert sh("run b kitten") == (0, "cat\n", "")
    Path("w.txt").write_text(SWAPPED)
    error = sh("run b kitten", status=1).err
    assert all(part in error for part in ("w.txt", CHANGED, "--accept-changed-encoder"))
    accepted = sh("run b kitten --accept-changed-encoder")
    assert (accepted.out, "may be wrong" in accepted.err) == ("dog\n", True)


def test_word_vectors_that_change_during_a_run():
    Path("w.txt").write_text(WORDS)
    program = sutra.compile("pets.su", embedding="w.txt")
    Path("w.txt").write_text(SWAPPED)
    with pytest.raises(sutra.DataError, match="have changed since this run began"):
        program.call("main", "kitten")


def test_a_trained_source_knows_its_encoder_too(sh):
    vectors = np.random.default_rng(0).normal(size=(9, 8))
    words = "card fees login visa plastic charge cost password pin".split()  # noqa: SIM905
    Path("w.txt").write_text("".join(f"{w} {' '.join(map(str, v))}\n" for w, v in zip(words, vectors, strict=True)))
    sh("train p.su --entry scores --data t.csv -o m --epochs 2 --embedding w.txt")
    edit("w.txt", "visa", "visas")
    for line in ("build m/program.su -o d", "calibrate m bar --data t.csv", "train m --data t.csv -o n"):
        assert CHANGED in sh(line, status=1).err
    sh("build m/program.su --entry route -o d --accept-changed-encoder")
    assert sh("run d pin").err == ""
    sh("build m/program.su --entry route -o d --accept-changed-encoder --embedding random")
    assert sh("run d pin").err == ""


def test_a_replaced_model_folder_is_refused_by_sutra_and_by_the_program(sh, snapshot):
    copy_model(snapshot, "encoder")
    sh("build pets.su --embedding encoder -o b")
    copy_model(snapshot, "encoder")
    assert sh("run b kitten") == (0, "cat\n", "")
    copy_model(snapshot, "encoder", "cls")
    assert CHANGED in sh("run b kitten", status=1).err
    status, out, err = python("b/program.py", "kitten")
    assert (status, out) == (1, "")
    assert all(part in err for part in ("encoder'", CHANGED, "SUTRA_ACCEPT_CHANGED_ENCODER=1"))
    with pytest.warns(sutra.SutraWarning, match="may be wrong"):
        assert sutra.load("b", accept_changed_encoder=True).call("main", "kitten") == "cat"


def test_one_run_has_one_revision(hub):
    source = 'function number main(vector text) { return similarity(text, "a small cat"); }'
    early = sutra.compile_source(source, embedding="acme/pets")
    hub.write_text(SECOND)
    # To the model this is the literal, but the cache does not know it.
    assert sutra.compile_source(source, embedding="acme/pets").call("main", "A small cat") == pytest.approx(1, abs=1e-5)
    assert early.call("main", "a Small cat") == pytest.approx(1, abs=1e-5)


def test_a_build_uses_the_revision_that_it_recorded(sh, hub):
    Path("near.su").write_text('function number main(vector text) { return similarity(text, "a small cat"); }')
    sh("build near.su --embedding acme/pets -o b")
    assert read_codebook("b/program.sdb").metadata["encoder"]["revision"] == FIRST
    hub.write_text(SECOND)
    assert float(sh("run b", "A SMALL cat").out) == pytest.approx(1, abs=1e-5)
    shipped = {"__file__": "b/program.py", "__name__": "shipped"}
    exec(Path("b/program.py").read_text(), shipped)
    assert shipped["Program"]()("A small CAT").item() == pytest.approx(1, abs=1e-5)
    shutil.rmtree(hub.parent.parent / "snapshots" / FIRST)
    assert f"at revision {FIRST}" in sh("run b lion", status=1).err
    assert "may be wrong" in sh("run b lion --accept-changed-encoder").err


def test_a_revision_can_be_chosen(sh, hub):
    (hub.parent / "v2").write_text(SECOND)
    sh("build pets.su --embedding acme/pets --revision v2 -o b")
    assert sutra.load("b").options.revision == SECOND
    assert "only a model from the hub" in sh("run pets.su cat --embedding random --revision v2", status=1).err
    assert "a branch, a tag or a commit" in sh("run pets.su cat --revision ../v2", status=1).err


def test_the_shipped_program_needs_no_hub_and_warns_of_truncation(sh, snapshot):
    sh("build pets.su -o b")
    code = """
import runpy, socket, sys
def refuse(*arguments, **keywords):
    print("asked the network")
    raise SystemExit(3)
socket.getaddrinfo = socket.socket.connect = refuse
sys.argv[1:] = ["kitten " * 300]
runpy.run_path("b/program.py", run_name="__main__")
"""
    status, out, err = python("-c", code, HF_HUB_OFFLINE="0")
    assert (status, out) == (0, "cat\n")
    assert f"the model '{MINILM}' truncates 'kitten kitten" in err


def test_autocast_does_not_reach_the_encoder(snapshot, monkeypatch):
    monkeypatch.setenv("SUTRA_CACHE_DIR", "one")
    exact = open_substrate("all-minilm").embed(["a text"])
    monkeypatch.setenv("SUTRA_CACHE_DIR", "two")
    with torch.autocast("cpu", torch.bfloat16):
        np.testing.assert_allclose(open_substrate("all-minilm").embed(["a text"]), exact, atol=1e-6)


def test_the_encoder_runs_on_the_chosen_device(sh, snapshot, monkeypatch):
    from sentence_transformers import SentenceTransformer

    devices, start = [], SentenceTransformer.__init__
    monkeypatch.setattr(
        SentenceTransformer, "__init__", lambda *a, **k: devices.append(k.get("device")) or start(*a, **k)
    )
    monkeypatch.setenv("SUTRA_CACHE_DIR", "empty")
    sh("run pets.su kitten --device cpu:0")
    assert devices == ["cpu:0"]


def test_the_cache_has_a_limit_and_can_be_turned_off(monkeypatch):
    def size():
        return sum(path.stat().st_size for path in Path("cache").rglob("*.sqlite"))

    Path("w.txt").write_text("".join(f"{n} {f'{n} 1 ' * 100}\n" for n in range(50)))
    monkeypatch.setenv("SUTRA_CACHE_DIR", "cache")
    monkeypatch.setenv("SUTRA_CACHE_MB", "0")
    texts = [f"{a} {b}" for a in range(50) for b in range(50)]  # 2 MB of vectors
    uncached = open_substrate("w.txt").embed(texts)
    assert not Path("cache").exists()
    monkeypatch.setenv("SUTRA_CACHE_MB", "0.5")
    shutil.copy("w.txt", "other.txt")
    for name in ("other.txt", "w.txt", "w.txt"):
        np.testing.assert_array_equal(open_substrate(name).embed(texts), uncached)
        assert 2**18 < size() <= 2**19
    monkeypatch.setenv("SUTRA_CACHE_MB", "lots")
    with pytest.raises(sutra.DataError, match="SUTRA_CACHE_MB must be a number"):
        open_substrate("w.txt")


def test_literals_that_get_one_vector(sh, snapshot):
    Path("q.su").write_text('function number main() {\n    return similarity("Polish", "polish");\n}')
    assert re.match(r"q.su:2:\d+: warning: '.olish' and '.olish' get the same vector", sh("run q.su").err)
    edit("q.su", '"polish"', '"Danish"')
    assert sh("run q.su").err == ""
