import csv
import random
from pathlib import Path
from typing import NamedTuple

import pytest

from sutra import cli

ROUTER = """\
// @embedding: random dim=16
const intents = load_labels("train.csv", "intent");
trainable matrix protos = embed(replace_text(intents, "_", " "));
trainable number gain = 20;
const bar = -1.0;   // set by calibrate

function vector scores(vector x) { return gain * similarity(x, protos); }
function string route(vector x) {
    var near = similarity(x, protos);
    return max(near) >= bar ? intents[argmax(near)] : "out of scope";
}
"""
# The random embedding gives each word a direction of its own, so only training can relate them.
WORDS = {"sea_life": ["cod", "eel", "ray"], "birds": ["owl", "hen", "jay"], "007": ["bond", "spy", "gadget"]}
ROWS = [(word, label) for label, words in WORDS.items() for word in words]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def write_table(name, header, rows):
    with open(name, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header.split(","), *rows])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in its own folder, which holds `router.su` and `train.csv`."""
    monkeypatch.chdir(tmp_path)
    Path("router.su").write_text(ROUTER)
    write_table("train.csv", "text,intent", ROWS)
    return tmp_path


@pytest.fixture
def table():
    return write_table


@pytest.fixture
def rows():
    return list(ROWS)


@pytest.fixture
def noisy():
    """`noisy.csv`: 120 rows, of which a fifth have a label drawn at random."""
    draw = random.Random(0)
    rows = [
        (word, draw.choice([*WORDS]) if draw.random() < 0.2 else label) for word, label in draw.choices(ROWS, k=120)
    ]
    write_table("noisy.csv", "text,intent", rows)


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
    """The folder `model`."""
    sh("train router.su --entry scores --data train.csv -o model --epochs 25 --lr 0.03")
