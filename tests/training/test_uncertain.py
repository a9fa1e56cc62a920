"""Entries that draw and observe, at the boundary: train, eval, --explain, --top and `distribution`."""

import json
import math
from pathlib import Path

import pandas as pd
import pytest

import sutra

# One coin, so every optimum has a formula.
COIN = """\
// @embedding: random dim=4
trainable number lean = 0;
function int heads(int base) { return base + draw([0, lean]) + draw([0, lean]); }
function bool both(int base) { return heads(base) == base + 2; }
function string given(int base) { int n = heads(0); observe(n > 0); return n == 2 ? "all  heads" : "mixed"; }
function void saw(int base, int total) { observe(heads(base) == total); }
function number share(int base) { return heads(base) / 2; }
"""
TICKETS = """\
// @embedding: random dim=16
const teams = ["low", "middle", "high"];
trainable matrix prototypes = random_vectors(3);
function string team_of(vector m) { return draw(8 * similarity(m, prototypes), teams); }
function string owner(list<vector> messages) {
    int worst = 0;
    foreach (vector m in messages) { worst = max(worst, index_of(teams, team_of(m))); }
    return teams[worst];
}
function number risk(list<vector> messages) { return chance(owner(messages) == "high"); }
"""
# "eel, or not" and "spy" are never alone.
ROWS = [
    ([], "low"),
    (["cod"], "low"),
    (["cod", "owl"], "middle"),
    (['"hen"', "cod", "eel, or not"], "middle"),
    (["eel, or not", "cod"], "low"),
    (["owl", '"hen"', "spy", "cod", "cod"], "high"),
]
QUICK = "--epochs 60 --lr 0.15"


@pytest.fixture(autouse=True)
def sources():
    Path("coin.su").write_text(COIN)
    Path("tickets.su").write_text(TICKETS)


def chance_of_heads(folder="model"):
    return float(sutra.load(folder).module.lean.detach().sigmoid())


@pytest.mark.parametrize(
    ("entry", "rows", "heads", "accuracy"),
    [
        ("heads", [(0, 2), (10, "12.0"), (-5, -3), (3, 3)], 6 / 8, 3 / 4),
        ("both", [(0, "yes"), (1, "False"), (2, 0), (3, "no"), (4, "no")], math.sqrt(1 / 5), 4 / 5),
        # p² / (1 - (1 - p)²) = 3 / 4
        ("given", [(0, "all heads")] * 3 + [(0, " mixed")], 6 / 7, 3 / 4),
    ],
)
def test_training_finds_the_likeliest_coin(sh, table, entry, rows, heads, accuracy):
    table("tosses.csv", "base,label", rows)
    sh(f"train coin.su --entry {entry} --data tosses.csv -o model {QUICK}")
    assert chance_of_heads() == pytest.approx(heads, abs=0.02)
    assert json.loads(sh("eval model --data tosses.csv --json").out)["accuracy"] == accuracy


def test_a_void_entry_is_trained_on_its_evidence(sh, table):
    table("tosses.csv", "id,base,total", [("a", 0, 2), ("b", 10, 12), ("c", 1, 3), ("d", 3, 3)])
    assert "warning" not in sh(f"train coin.su --entry saw --data tosses.csv -o model {QUICK}").err
    assert (p := chance_of_heads()) == pytest.approx(3 / 4, abs=0.02)
    found = json.loads(sh("eval model --data tosses.csv --json").out)
    assert found["mean_log_evidence"] == pytest.approx(math.log(p**6 * (1 - p) ** 2) / 4, rel=1e-5)
    assert sh("eval coin.su --entry saw --data tosses.csv").out == f"mean log evidence {math.log(0.25):.6g} (4 rows)\n"
    assert "gives nothing to compare" in sh("eval model --data tosses.csv --label id", status=1).err


def test_the_held_out_accuracy_is_that_of_the_likeliest_value():
    rows = pd.DataFrame({"base": range(0, 120, 3), "total": [n + (2 if n % 5 else 0) for n in range(0, 120, 3)]})
    record = sutra.train("coin.su", "heads", rows, "model", epochs=15, learning_rate=0.2, validation=0.5, refit=False)
    p, right = chance_of_heads(), record["validation_accuracy"]
    assert record["held_out"] == 20 and p > 2 / 3 and 0 < right < 1
    assert record["validation_loss"] == pytest.approx(-2 * (right * math.log(p) + (1 - right) * math.log(1 - p)))


@pytest.mark.parametrize(
    ("entry", "cells", "words"),
    [
        ("heads", (5, 8), "tosses.csv:3: error: column 'total': 'heads' cannot give '8' for this row"),
        ("heads", (5, 1), "it can give '5', '6', '7'"),
        ("heads", (5, "six"), "tosses.csv:3: error: column 'total'"),
        ("saw", (5, 8), "tosses.csv:3: error: what 'saw' observes of this row cannot all hold"),
        ("share", (5, 3), "gives an uncertain number"),
    ],
)
def test_a_label_that_cannot_be_learned_is_refused(sh, table, entry, cells, words):
    table("tosses.csv", "base,total", [(0, 1), cells])
    assert words in sh(f"train coin.su --entry {entry} --data tosses.csv -o model", status=1).err
    assert not Path("model").exists()


def test_lists_of_texts_from_each_kind_of_table(sh, table):
    table("tickets.csv", "messages,owner", [(json.dumps(messages), owner) for messages, owner in ROWS])
    frame = pd.DataFrame(ROWS, columns=["messages", "owner"])
    frame.to_json("tickets.jsonl", orient="records", lines=True)
    frame.to_csv("pandas.csv", index=False)
    sh("train tickets.su --entry owner --data tickets.csv -o model --epochs 40 --lr 0.05")
    program = sutra.load("model")
    assert program.map("team_of", ["spy", "eel, or not"]) == ["high", "low"]
    assert program.evaluate("owner", frame).accuracy == 1
    for name in ("tickets.csv", "tickets.jsonl", "pandas.csv"):
        assert sh(f"run model --data {name}").out.split() == [owner for _, owner in ROWS]
    for data in (frame, "tickets.jsonl"):
        sutra.train("tickets.su", "owner", data, "again", epochs=40, learning_rate=0.05)
        assert Path("again/prototypes.csv").read_text() == Path("model/prototypes.csv").read_text()

    # The chance that no message is above a team is a product.
    messages = ["a", "cod", "b", "c"]
    each = [dict(program.distribution("team_of", message)) for message in messages]
    low, middle = (math.prod(sum(map(p.get, teams)) for p in each) for teams in (["low"], ["low", "middle"]))
    expected = {"low": low, "middle": middle - low, "high": 1 - middle}
    assert dict(program.distribution("owner", messages)) == pytest.approx(expected, rel=1e-4)


def test_top_and_distribution_use_a_folders_own_weights(sh):
    program = sutra.compile("coin.su", entry="heads")
    assert program.distribution("heads", 7)[0] == (8, pytest.approx(0.5))
    program.module.lean.data.fill_(math.log(4))
    expected = [(9, pytest.approx(0.64)), (8, pytest.approx(0.32)), (7, pytest.approx(0.04))]
    assert program.distribution("heads", 7) == expected
    program.save("built")
    assert sutra.load("built").distribution("heads", 7) == expected
    assert sh("run built 7 --top 2").out == "0.64        9\n0.32        8\n"
    assert [tuple(x.values()) for x in json.loads(sh("run built 7 --top 9 --json").out)] == expected
    assert sh("run built --entry both 7 --top 1").out == "0.64        true\n"
    assert "draw 2, line 3 = 1  (probability 0.8)" in sh("run built 7 --explain").out
    for backend in ("auto", "interpreter"):
        assert sh(f"run coin.su --entry given 0 --top 1 --backend {backend}").out == "0.666667    mixed\n"


def test_explain_shows_the_best_world_even_if_its_result_is_not_the_likeliest(sh):
    Path("dice.su").write_text("""\
function string main(number t) {
    int k = draw([0, Math.log(1.5), 0, 5], [2, 3, 4, 5]);
    bool lucky = flip(t);
    observe(k < 5);
    return k % 2 == 0 && lucky ? "even" : "odd";
}""")
    assert sh("run dice.su 0.9 --explain").out.splitlines() == [
        "t              = 0.9",
        "k              = 3",
        "lucky          = true",
        f"draw 1, line 2 = 3  (probability {1.5 / (3.5 + math.exp(5)):.3g})",
        "flip 2, line 3 = true  (probability 0.95)",
        'best case      = "odd"',
        "even",
    ]
    flip = json.loads(sh("run dice.su 0.9 --explain --json").out)["values"][-2]
    assert flip == {"name": "flip 2, line 3", "times": 1, "probability": pytest.approx(0.95), "value": True}


def test_explain_takes_more_worlds_than_could_be_listed():
    program, messages = sutra.compile("tickets.su"), [f"word{n}" for n in range(400)]
    drawn = [line.split('"')[1] for line in program.explain("owner", messages).splitlines() if line.startswith("draw")]
    assert drawn == program.map("team_of", messages)
    _, chance, result = program.explain("risk", messages[:20]).splitlines()
    assert chance == f"chance, line 10 = {float(result):.6g}"
