"""sutra eval, sutra calibrate and sutra run --explain."""

import json
import random
from pathlib import Path

import pytest
import torch

import sutra
from sutra.training.evaluation import Evaluation
from sutra.training.plots import confusion_figure

GATE = """
const bar = 0;  // least
function string gate(number x) { return x >= bar ? (x > 50 ? "high" : "low") : "reject"; }
function bool under(number x) { return x < bar; }
function number shifted(number x) { return x + bar; }
function string fixed(number x) { return x > 0 ? "high" : "low"; }
int count = 3;
"""


@pytest.fixture
def gate(sh):
    Path("gate.su").write_text(GATE)
    sh("build gate.su -o gate")


@pytest.mark.parametrize("entry", ["scores", "route"])
def test_eval_counts_with_some_classes_missing_and_some_unseen(sh, trained, table, entry):
    rows = [("cod", "sea_life"), ("eel", "sea_life"), ("owl", "sea_life"), ("hen", "sea_life"), ("spy", "trees")]
    table("test.csv", "text,intent", rows)
    outcome = sh(f"eval model --entry {entry} --data test.csv")
    assert outcome.out.splitlines() == [
        "accuracy 40.00% (2 of 5 rows)",
        "macro F1 16.67%",
        "precision   recall       F1     rows  class",
        "     0.0%     0.0%     0.0%        0  007",
        "     0.0%     0.0%     0.0%        0  birds",
        "   100.0%    50.0%    66.7%        4  sea_life",
        "     0.0%     0.0%     0.0%        1  trees",
        "most confused (rows, label -> answer):",
        "     2  sea_life -> birds",
        "     1  trees -> 007",
    ]
    assert "never gives the label 'trees'" in outcome.err
    figures = json.loads(sh(f"eval model --entry {entry} --data test.csv --json").out)
    assert (figures["accuracy"], figures["rows"], figures["classes"]["sea_life"]["right"]) == (0.4, 5, 2)
    with pytest.warns(sutra.SutraWarning, match="trees"):
        assert sutra.load("model").evaluate(entry, "test.csv").accuracy == 0.4


def test_a_plain_build_remembers_its_labels(sh, table):
    sh("build router.su -o built")
    table("train.csv", "text,intent", [("sea life", "sea_life")])
    assert sh("eval built --entry scores --data train.csv").out.startswith("accuracy 100.00% (1 of 1 rows)\n")


@pytest.mark.parametrize(
    ("body", "rows", "message"),
    [
        ("list<number> f(number x) { return [x, 0, 1]; }", [(1, "a"), (2, "b")], "gives 3 scores"),
        ("list<number> f(number x) { return [0, sqrt(x)]; }", [(1, "a"), (-2, "b")], "t.csv:3: error: 'f' gives NaN"),
        ("int f(int x) { return 6 % x; }", [(1, 0), (0, 0)], "(the row at t.csv:3)"),
        ("bool f(int x) { return x > 0; }", [(1, "maybe")], "expected true or false"),
        ("complex f(int x) { return 1i; }", [(1, "a")], "but gives a complex"),
        ("int f(int x) { return x; }", [], "no rows"),
    ],
)
def test_eval_refusals(sh, table, body, rows, message):
    Path("p.su").write_text(f"function {body}")
    table("t.csv", "x,y", rows)
    assert message in sh("eval p.su --entry f --data t.csv", status=1).err


def test_the_plot_shows_the_most_confused_classes(sh, trained):
    counts = {(f"c{n}", f"c{n}"): 5 for n in range(40)} | {("c39", "$\\bad{$"): 7}
    figure = confusion_figure(Evaluation(207, 200 / 207, counts), "f")
    figure.draw_without_rendering()
    [axes] = figure.axes
    assert [label.get_text() for label in axes.get_yticklabels()][:2] == ["c39", "$\\bad{$"]
    assert {text.get_position(): text.get_text() for text in axes.texts}[1, 0] == "7"
    sh("eval model --data train.csv --plot")
    assert Path("confusion.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("seed", range(3))
def test_calibrate_finds_the_most_accurate_value(sh, gate, table, seed):
    draw = random.Random(seed)
    rows = [(x, "reject" if x + draw.gauss(0, 9) < 20 else "high" if x > 50 else "low") for x in range(-9, 90, 2)]
    table("t.csv", "x,y", rows)

    def right(bar):
        return sum(label == ("reject" if x < bar else "high" if x > 50 else "low") for x, label in rows)

    found = json.loads(sh("calibrate gate bar --entry gate --data t.csv --json").out)
    assert right(found["value"]) == max(map(right, range(-10, 91))) == round(found["accuracy"] * len(rows))
    assert f"const bar = {found['value']!r};  // least\n" in Path("gate/program.su").read_text()
    assert json.loads(sh("eval gate --entry gate --data t.csv --json").out)["accuracy"] == found["accuracy"]


@pytest.mark.parametrize(
    ("flags", "low", "high"),
    [("--entry gate", 5, 6), ("--entry gate --keep 1", 0.9, 1), ("--entry under --keep 0.8", 80, 81)],
)
def test_calibrate_keeps_a_share(sh, gate, table, flags, low, high):
    table("t.csv", "x", [[x] for x in range(1, 101)])
    assert low < json.loads(sh(f"calibrate gate bar --data t.csv --json {flags}").out)["value"] < high


def test_calibrate_takes_unknown_labels_for_out_of_scope(sh, trained, table, rows):
    table("t.csv", "text,intent", [*rows, ("lamp", "other")])
    protos = Path("model/protos.csv").read_text()
    outcome = sh("calibrate model bar --entry route --data t.csv")
    assert "rows labelled 'other' count as 'out of scope'" in outcome.err
    assert "accepts 100.0% of those in scope, rejects 100.0%" in outcome.out
    assert sutra.compile("model/program.su").map("route", ["lamp", "owl"]) == ["out of scope", "birds"]
    assert Path("model/protos.csv").read_text() == protos


def test_calibrate_and_explain_use_weights_that_python_saved(sh, trained):
    program = sutra.load("model")
    with torch.no_grad():
        program.module.gain.fill_(-3.25)
    program.save("model")
    assert "gain        = -3.25\n" in sh("run model cod --explain").out
    sutra.calibrate("model", "bar", "route", "train.csv", keep=1)
    assert "gain = -3.25;" in Path("model/program.su").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("gate barr --entry gate", "did you mean 'bar'"),
        ("gate count --entry gate", "only a number can be calibrated"),
        ("gate bar --entry shifted", "must give a label or a truth"),
        ("gate bar --entry fixed", "no value of 'bar' changes"),
        ("gate bar --entry gate", "gives none of the labels"),
        ("gate.su bar --entry gate", "needs a folder"),
    ],
)
def test_calibrate_refusals(sh, gate, table, words, message):
    table("t.csv", "x,y", [(1, "a"), (2, "b")])
    assert message in sh(f"calibrate {words} --data t.csv", status=1).err
    assert not Path("gate/program.su").exists()


def test_explain_works_in_other_languages(sh):
    Path("p.ml").write_text("let twice n = 2 * n\nlet f (n : int) = let a = n + 1 in twice a + 1")
    lines = sh("run p.ml --entry f 3 --explain").out.replace(" ", "").split()
    assert lines == ["n=3", "a=4", "twice(...)=8", "9"]


def test_explain_names_each_value(sh):
    Path("p.su").write_text(
        """// @embedding: random dim=4096
        const intents = load_labels("train.csv", "intent");
        const limit = 2;
        function int half(int n) { return int_div(n, 2); }
        function string f(vector x, int n) {
            vector both = bundle(x, "007");
            var near = similarity(x, embed(intents));
            int total = 0;
            for (int i = 0; i < n; i++) { total += i; }
            fuzzy unused = unknown;
            if (half(total) > limit) { string kind = "many"; return kind; }
            string other = "few";
            return other;
        }"""
    )
    *lines, result = sh("run p.su --entry f birds 4 --explain").out.splitlines()
    shown = dict(map(str.strip, line.split(" = ")) for line in lines)
    assert result == "many"
    assert shown.pop("x").startswith('a vector near "birds" 1.000, ')
    assert shown.pop("near").startswith("birds 1, ")
    assert shown.pop("both").count(" 0.7") == 2  # the cosine of half a right angle
    assert shown == {
        "n": "4",
        "limit": "2",
        "total": "6  (last of 5)",
        "i": "4  (last of 5)",
        "unused": "unknown",
        "half(...)": "3",
        "kind": '"many"',
    }
    figures = json.loads(sh("run p.su --entry f birds 1 --explain --json").out)
    assert (figures["result"], figures["values"][-1]["name"]) == ("few", "other")
    sh("run p.su --entry f --data train.csv --explain", status=2)
