"""What surrounds the compiler: a model is never silently wrong, and the host and its files are never harmed."""

import csv
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from sutra import cli

ROUTER = """\
// @embedding: random dim=32
const labels = load_labels("t.csv", "intent");
trainable matrix protos = embed(labels);
function vector scores(vector text) { return 20 * similarity(text, protos); }
function string route(vector text) { return labels[argmax(scores(text))]; }
"""
WORDS = {"card": ["visa", "plastic"], "fees": ["charge", "cost"], "login": ["password", "pin"]}
ROWS = [(word, label) for label, words in WORDS.items() for word in words]
TRAIN = "train p.su --entry scores --data t.csv -o m --epochs 30 --lr 0.05"
MINILM = "sentence-transformers/all-MiniLM-L6-v2"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def write_table(name, header, rows):
    with open(name, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header.split(","), *rows])


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def python(*words, **environment):
    """Run Python in a process of its own."""
    command = [sys.executable, *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200, env=os.environ | environment)
    return Outcome(done.returncode, done.stdout, done.stderr)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in its own folder, which holds `p.su` and `t.csv`."""
    monkeypatch.chdir(tmp_path)
    Path("p.su").write_text(ROUTER)
    write_table("t.csv", "text,intent", ROWS)
    return tmp_path


@pytest.fixture
def sh(capsys):
    """Run `sutra` in this process. `line` is split at spaces, and `words` are taken as they are."""

    def run(line, *words, status=0):
        outcome = Outcome(cli.main([*line.split(), *words]), *capsys.readouterr())
        assert "internal error" not in outcome.err
        assert outcome.status == status, outcome.err
        return outcome

    return run


@pytest.fixture
def trained(sh):
    """The folder `m`."""
    sh(TRAIN)


@pytest.fixture(scope="session")
def snapshot():
    """The folder of the real default model, downloaded if need be."""
    from huggingface_hub import try_to_load_from_cache

    from sutra.substrates import open_substrate

    open_substrate("all-minilm").embed(["download it"])
    return Path(try_to_load_from_cache(MINILM, "modules.json")).parent
