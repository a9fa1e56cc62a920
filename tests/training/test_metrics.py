"""What eval and calibrate report. The expected figures are scikit-learn's."""

import json
import random
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from sklearn import metrics

import sutra
from sutra.training.plots import trade_off_figure

SOURCE = """
const names = load_labels("t.csv", "y");
const bar = 0;
function list<number> scores(int x) { return [x % 2, x % 3, x % 4, x % 5, -1, x % 6]; }
function string route(int x) { return x >= bar ? names[argmax(scores(x))] : "no idea"; }
"""
NAMES = list("abcdef")


@pytest.fixture
def frame(sh, table):
    """Small `x` is often out of scope. Scores tie, no row gets 'e', and no row has 'a'."""
    table("t.csv", "y", NAMES)
    Path("p.su").write_text(SOURCE)
    sh("build p.su -o m")
    draw, answers = random.Random(1), sutra.load("m").map("route", range(200))
    labels = [answer if answer != "a" and draw.random() < 0.8 else draw.choice(NAMES[1:]) for answer in answers]
    return pd.DataFrame({"x": range(200), "y": labels})


@pytest.fixture
def scoped(frame):
    draw = random.Random(2)
    return frame.assign(y=frame.y.mask([draw.random() < 0.35 - x / 250 for x in frame.x], "no idea"))


def test_the_figures_of_scores(sh, frame):
    scores = np.array(sutra.load("m").map("scores", frame.x))
    answers = np.array(NAMES)[scores.argmax(1)]
    frame.to_parquet("t.parquet")
    found = json.loads(sh("eval m --entry scores --data t.parquet --json --top-k 2 --top-k 4").out)
    report = metrics.classification_report(frame.y, answers, output_dict=True, zero_division=0)
    assert found["macro_f1"] == pytest.approx(report["macro avg"]["f1-score"])
    assert list(found["classes"]) == NAMES[1:]
    for name, its in found["classes"].items():
        assert [its[key] for key in ("precision", "recall", "f1", "rows")] == pytest.approx([*report[name].values()])
    top = {k: metrics.top_k_accuracy_score(frame.y, scores, k=k, labels=NAMES) for k in (2, 3, 4, 5)}
    assert found["top_k_accuracy"] == pytest.approx({"2": top[2], "4": top[4]})
    usual = sutra.evaluate("p.su", "scores", frame)
    assert usual.top_k_accuracy == pytest.approx({3: top[3], 5: top[5]})
    assert (list(usual.per_class), usual.refusal) == (NAMES, None)


def test_a_class_may_have_a_score_for_each_example(table):
    table("t.csv", "y", "aabc")
    source = 'const y = load_column("t.csv", "y"); function list<number> f(int x) { return [4, 3, 2, 1]; }'
    found = sutra.compile_source(source).evaluate("f", {"x": [0, 0, 0], "y": ["a", "b", "c"]}, top_k=2)
    assert found.top_k_accuracy == {2: 2 / 3}


@pytest.mark.parametrize("bar", [0, 40])
def test_rows_in_and_out_of_scope_count_apart(scoped, bar):
    program = sutra.compile_source(SOURCE.replace("bar = 0", f"bar = {bar}"))
    answers, inside = np.array(program.map("route", scoped.x)), scoped.y != "no idea"
    found = program.evaluate("route", scoped)
    assert found.refusal == "no idea"
    assert found.in_scope_accuracy == metrics.accuracy_score(scoped.y[inside], answers[inside])
    assert found.out_of_scope_recall == metrics.recall_score(~inside, answers == "no idea")


def test_a_refusal_that_the_rows_do_not_show(sh, scoped):
    others = scoped.replace("no idea", "oos")
    with pytest.warns(sutra.SutraWarning, match="never gives the label 'oos'"):
        assert sutra.evaluate("m", "route", others).refusal is None
        assert sutra.evaluate("m", "route", others, refusal="no idea").out_of_scope_recall == 0
        sutra.calibrate("m", "bar", "route", scoped, keep=1)
        assert sutra.evaluate("m", "route", others).out_of_scope_recall == 0


def test_the_balanced_objective(sh, scoped):
    inside, open_ = (scoped.y != "no idea").to_numpy(), np.array(sutra.load("m").map("route", scoped.x))

    def figures(bar):
        answers = np.where(scoped.x >= bar, open_, "no idea")
        return metrics.accuracy_score(scoped.y[inside], answers[inside]), metrics.recall_score(
            ~inside, answers == "no idea"
        )

    with pytest.warns(sutra.SutraWarning, match="--objective balanced"):
        usual = sutra.calibrate("m", "bar", "route", scoped)
    found = sutra.calibrate("m", "bar", "route", scoped, objective="balanced", plot="t.svg")
    assert (found.in_scope_accuracy, found.out_of_scope_recall) == figures(found.value)
    assert sum(figures(found.value)) == max(sum(figures(bar)) for bar in range(201)) > sum(figures(usual.value))
    assert len(found.trade_off) > 50
    for point in found.trade_off:
        assert (point.in_scope_accuracy, point.out_of_scope_recall) == figures(point.value)
    curve = trade_off_figure(found).axes[0].lines[0]
    assert list(curve.get_ydata()) == [100 * point.in_scope_accuracy for point in found.trade_off]
    assert "out-of-scope recall" in Path("t.svg").read_text()

    scoped.to_csv("v.csv")
    outcome = sh("calibrate m bar --entry route --data v.csv --objective balanced --plot")
    _, _, titles, *lines = outcome.out.splitlines()
    assert titles.split() == ["bar", "accepted", "in-scope", "accuracy", "out-of-scope", "recall"]
    for value, _, *shares in map(str.split, lines):
        assert shares[:2] == [f"{share:.1%}" for share in figures(float(value))]
    assert [line.split()[0] for line in lines if line.endswith("<- chosen")] == [str(found.value)]
    assert Path("trade-off.png").exists() and not outcome.err
    assert f"out-of-scope recall {found.rejected:.2%}" in sh("eval m --entry route --data v.csv").out


def test_balanced_needs_rows_of_both_kinds(frame):
    with pytest.raises(sutra.DataError, match="needs rows labelled 'no idea'"):
        sutra.calibrate("m", "bar", "route", frame, objective="balanced")
    with pytest.raises(sutra.DataError, match="one of accuracy, balanced"):
        sutra.calibrate("m", "bar", "route", frame, objective="f1")


def test_explain_gives_what_the_command_prints(sh, trained):
    assert sutra.load("model").explain("route", "owl") + "\n" == sh("run model --entry route owl --explain").out
    assert sutra.compile_source("function T twice<T>(T x) { return x + x; }").explain("twice", 4) == "x = 4\n8"


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.Table.from_pylist, list])
def test_training_on_a_frame_gives_the_files_that_its_csv_gives(trained, rows, make):
    data = make([{"text": text, "intent": intent} for text, intent in rows])
    sutra.train("router.su", "scores", data, "other", epochs=25, learning_rate=0.03)
    for name in ("program.su", "protos.csv", "training.json"):
        assert Path("other", name).read_bytes() == Path("model", name).read_bytes()


def test_lists_of_very_different_lengths_are_embedded_once():
    calls = []

    def encode(texts):
        calls.extend(texts)
        return [[len(text), ord(text[0]), 1] for text in texts]

    Path("p.su").write_text(
        """trainable number gain = 0.5;
        function number f(list<vector> texts) { return gain * array_length(texts); }"""
    )
    frame = pd.DataFrame({"texts": [["a"] * 400, [], *[["b", "c"]] * 200], "y": [800, 0, *[4] * 200]})
    sutra.train("p.su", "f", frame, "m", embedding=encode, epochs=4, batch_size=32, learning_rate=0.2, validation=0)
    assert calls.count("b") == 1
    assert sutra.load("m", embedding=encode).call("f", ["z"]) == pytest.approx(2, abs=0.7)
