"""Several tags to a row, and classes of unequal size."""

import json
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, softmax
from sklearn import metrics
from sklearn.preprocessing import MultiLabelBinarizer
from sklearn.utils.class_weight import compute_sample_weight

import sutra

TAGGER = """\
// @embedding: random dim=32
const tags = load_tags("t.csv", "tags");
trainable matrix protos = embed(tags);
function vector scores(vector text) { return 10 * similarity(text, protos); }
function list<string> tagged(vector text) {
    var score = scores(text);
    list<string> found = [];
    foreach (int i in range(array_length(tags))) { if (score[i] > 0) { found = array_concat(found, [tags[i]]); } }
    return found;
}
"""
ROWS = {"crash": ["bug"], "font": ["ui"], "blank": ["ui", "bug"], "hello": [], "slow": ["bug", "long wait"]}
FRAME = pd.DataFrame({"text": list(ROWS), "tags": list(ROWS.values())})
TRAIN = "train p.su --entry scores --data t.csv -o m --epochs 30 --lr 0.05"
STILL = {"epochs": 1, "learning_rate": 1e-12}
"""The loss of such a run is that of the starting values."""


@pytest.fixture(autouse=True)
def tagger(folder):
    Path("p.su").write_text(TAGGER)
    FRAME.to_csv("t.csv", index=False)


@pytest.mark.parametrize(("spell", "flags"), [(json.dumps, ""), (np.array, ""), (" | ".join, "--separator |")])
def test_each_row_gets_its_tags(sh, spell, flags):
    FRAME.assign(tags=FRAME.tags.map(spell)).to_csv("t.csv", index=False)
    assert sh(f"eval p.su --entry scores --data t.csv {flags}").out.startswith("accuracy ")
    assert "warning" not in sh(f"{TRAIN} {flags}").err
    assert json.loads(Path("m/training.json").read_text())["classes"] == ["bug", "long wait", "ui"]
    assert sutra.load("m").map("tagged", ROWS) == [sorted(tags) for tags in ROWS.values()]
    for entry in ("scores", "tagged"):
        assert sh(f"eval m --entry {entry} --data t.csv").out.startswith("accuracy 100.00% (5 of 5 rows get exactly")


def test_a_trained_program_knows_that_it_gives_tags(sh, table):
    sutra.train("p.su", "scores", FRAME, "m", epochs=30, learning_rate=0.05)
    table("u.csv", "text,tags", [("blank", "ui"), ("crash", "bug")])
    assert json.loads(sh("eval m --data u.csv --json").out)["classes"]["bug"]["precision"] == 0.5
    table("u.csv", "text,tags", [("blank", "ui;bug")])
    assert "u.csv:2: error: column 'tags': 'ui;bug' may be several tags" in sh("eval m --data u.csv", status=1).err
    assert json.loads(sh("eval m --data u.csv --separator ; --json").out)["accuracy"] == 1
    Path("m/tags.jsonl").write_text(Path("m/tags.jsonl").read_text().replace("bug", "wrong"))
    assert sutra.compile("m/program.su").call("tagged", "blank") == ["wrong", "ui"]


@pytest.mark.parametrize("weight", [None, "balanced"])
def test_the_loss_is_binary_cross_entropy(weight):
    wanted = MultiLabelBinarizer().fit_transform(FRAME.tags)
    chances = expit(np.stack(sutra.compile("p.su").map("scores", ROWS)).astype(float))
    losses = [
        metrics.log_loss(its, chance, sample_weight=compute_sample_weight(weight, its))
        for its, chance in zip(wanted.T, chances.T, strict=True)
    ]
    record = sutra.train("p.su", "scores", FRAME, "m", class_weight=weight, **STILL)
    assert record["loss"] == pytest.approx(np.mean(losses), rel=1e-4)


def test_balanced_classes(rows):
    texts, labels = zip(*rows[2:7], strict=True)
    chances = softmax(np.stack(sutra.compile("router.su").map("scores", texts)).astype(float), 1)
    expected = metrics.log_loss(labels, chances, sample_weight=compute_sample_weight("balanced", labels))
    data = {"text": texts, "intent": labels}
    assert sutra.train("router.su", "scores", data, "m", class_weight="balanced", **STILL)["loss"] == pytest.approx(
        expected, rel=1e-4
    )


def test_a_balanced_truth_and_a_number(sh, table):
    Path("p.su").write_text(
        """trainable number t = 0.5;
        function fuzzy f(number x) { return make_truth(t); }
        function number g(number x) { return t * x; }"""
    )
    table("t.csv", "x,y", [(0, 1), *[(0, 0)] * 9])
    sh("train p.su --entry f --data t.csv -o m --class-weight balanced --epochs 150")
    assert sutra.load("m").call("f", 0) == pytest.approx(0, abs=0.02)
    assert "needs classes" in sh("train p.su --entry g --data t.csv -o n --class-weight balanced", status=1).err


def test_the_figures_are_scikit_learns():
    draw, names = random.Random(0), ["bug", "long wait", "ui"]
    frame = pd.DataFrame(
        {"text": map(str, range(60)), "tags": [draw.sample(names, draw.randint(0, 3)) for _ in range(60)]}
    )
    program = sutra.compile("p.su")
    wanted, given = MultiLabelBinarizer().fit_transform(frame.tags), np.stack(program.map("scores", frame.text)) > 0
    for entry in ("scores", "tagged"):
        found = program.evaluate(entry, frame)
        each = [(its.precision, its.recall, its.f1, its.rows) for its in found.per_class.values()]
        np.testing.assert_allclose(np.transpose(each), metrics.precision_recall_fscore_support(wanted, given))
        assert found.accuracy == pytest.approx(metrics.accuracy_score(wanted, given))
        assert found.macro_f1 == pytest.approx(metrics.f1_score(wanted, given, average="macro"))
        assert found.micro_f1 == pytest.approx(metrics.f1_score(wanted, given, average="micro"))


def test_a_rare_tag_may_be_in_no_row():
    with pytest.warns(sutra.SutraWarning, match="no row has the tag 'long wait'"):
        assert sutra.train("p.su", "scores", FRAME[:4], "m", epochs=1)["classes"] == ["bug", "long wait", "ui"]


def test_tags_that_are_numbers(sh, table):
    Path("p.su").write_text(TAGGER.replace('load_tags("t.csv", "tags")', '["a", "b", "c"]'))
    table("t.csv", "text,tags", [("x", [2]), ("y", [0, 2]), ("z", [1])])
    sh(TRAIN)
    assert sutra.load("m").map("tagged", ["x", "y", "z"]) == [["c"], ["a", "c"], ["b"]]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (None, "row 2 .*column 'tags': the value is missing"),
        (["bug", None], "an item of the list is missing"),
        ([["bug"]], "each tag must be a name"),
        ([0, 1, 0], "a flag for each tag"),
        ("['bug'", "expected a list"),
        (["new"], "gives 3 scores, but the column 'tags' has 4 tags"),
    ],
)
def test_refusals(cell, message):
    with pytest.raises(sutra.DataError, match=message):
        sutra.train("p.su", "scores", FRAME.assign(tags=[["ui"], cell, *FRAME.tags[2:]]), "m")
