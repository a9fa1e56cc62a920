"""Score `i` means one thing, and a table's columns are those that were meant."""

import json
import shutil
from pathlib import Path

import pytest

import sutra
from sutra.codebook import read_codebook
from tests.driver.safety.conftest import ROWS, TRAIN, edit, write_table

STORED = Path(__file__).parents[2] / "training" / "stored"
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
NUMBERED = f"""\
// @embedding: random dim=32
const names = {json.dumps([month.upper() for month in MONTHS])};
trainable matrix protos = random_vectors(12);
function vector scores(vector text) {{ return 20 * similarity(text, protos); }}
function string route(vector text) {{ return names[argmax(scores(text))]; }}
"""
TEXTS, LABELS = (list(column) for column in zip(*ROWS, strict=True))


def accuracy(sh, line):
    return json.loads(sh(f"eval {line} --json").out)["accuracy"]


@pytest.mark.parametrize("missing", [None, 0, 4, 11])
@pytest.mark.parametrize("spelling", ["{}", "{}.0"])
def test_score_i_is_label_i(sh, missing, spelling):
    present = [number for number in range(12) if number != missing]
    Path("p.su").write_text(NUMBERED)
    write_table("t.csv", "text,intent", [(MONTHS[n], spelling.format(n)) for n in present])
    assert (f"no row has the label '{missing}'" in sh(TRAIN).err) == (missing is not None)
    assert sutra.load("m").map("route", [MONTHS[n] for n in present]) == [MONTHS[n].upper() for n in present]
    sh("build m/program.su --entry scores -o elsewhere")
    write_table("few.csv", "text,intent", [("nov", spelling.format(10)), ("mar", spelling.format(2))])
    assert accuracy(sh, "elsewhere --data few.csv") == 1


def test_numbers_from_one_are_in_their_own_order(sh):
    Path("p.su").write_text(NUMBERED)
    write_table("t.csv", "text,intent", [(month, n) for n, month in enumerate(MONTHS, 1)])
    sh(TRAIN)
    assert sutra.load("m").map("route", MONTHS) == [month.upper() for month in MONTHS]


def test_a_list_of_the_programs_own_gives_the_order(sh):
    edit("p.su", 'load_labels("t.csv", "intent")', '["login", "card", "fees"]')
    sh(TRAIN)
    assert sutra.load("m").map("route", TEXTS) == LABELS
    assert read_codebook("m/program.sdb").metadata["classes"] == ["login", "card", "fees"]


def test_the_trained_columns_are_used(sh):
    write_table("t.csv", "id,message,intent,agent", [(n, *row, "kim") for n, row in enumerate(ROWS)])
    with open("p.su", "a") as file:
        file.write('const bar = 0.0; function string gate(vector x) { return max(scores(x)) > bar ? route(x) : "no"; }')
    sh(f"{TRAIN} --input message --label intent")
    sh("build m/program.su --entry route -o d")
    for target in ("m", "d", "m/program.su --entry scores"):
        _, out, err = sh(f"eval {target} --data t.csv")
        assert (out.splitlines()[0], err) == ("accuracy 100.00% (6 of 6 rows)", "")
    assert sh("run d --data t.csv") == (0, "".join(f"{label}\n" for label in LABELS), "")
    assert "accuracy 100.0%" in sh("calibrate m bar --entry gate --data t.csv --keep 1").out
    assert sutra.load("m").evaluate("gate", "t.csv").accuracy == 1


def test_a_column_that_is_chosen_by_position_is_named(sh, trained):
    write_table("u.csv", "id,message,agent,answer", [(n, text, "kim", label) for n, (text, label) in enumerate(ROWS)])
    warnings = sh("eval m --data u.csv").err
    assert "the input is the column 'id' for 'text'" in warnings
    assert "the label is the column 'answer'" in warnings
    assert "the input is the column 'id'" in sh("run m --data u.csv").err
    assert sh("run m --entry route --data u.csv --input message") == (0, "".join(f"{x}\n" for x in LABELS), "")


def test_a_renamed_label_keeps_its_row(sh, trained):
    edit("m/labels.jsonl", '"card"', '"payment card"')
    assert "labels.jsonl: warning: the build is older than this file" in sh("run m visa").err
    sh("build m/program.su --entry scores -o m")
    assert sutra.load("m").map("route", TEXTS) == [label.replace("card", "payment card") for label in LABELS]
    write_table("u.csv", "text,intent", [(text, label.replace("card", "payment card")) for text, label in ROWS])
    sh("train m --data u.csv -o m --epochs 1 --lr 1e-6")
    assert accuracy(sh, "m --data u.csv") == accuracy(sh, "m --entry route --data u.csv") == 1


def test_a_label_goes_only_with_its_row(sh, trained):
    edit("m/labels.jsonl", '{"intent": "card"}\n', "")
    error = sh("build m/program.su -o m", status=1).err
    assert "program.su:2:" in error
    assert "'labels.jsonl' has 2 labels, but the program was trained for 3" in error
    shape, _, *rows = Path("m/protos.csv").read_text().splitlines(keepends=True)
    Path("m/protos.csv").write_text("".join([shape.replace("3,", "2,"), *rows]))
    assert sutra.compile("m/program.su").map("route", TEXTS[2:]) == LABELS[2:]


@pytest.mark.parametrize("listed", ['load_labels("t.csv", "intent")', '["card", "fees", "login"]'])
def test_eval_and_explain_follow_an_edited_source(sh, listed):
    edit("p.su", 'load_labels("t.csv", "intent")', listed)
    sh(TRAIN)
    lines = Path("m/program.su").read_text().splitlines()
    Path("m/program.su").write_text("\n".join([lines[0], 'const labels = ["login", "card", "fees"];', *lines[2:]]))
    shape, card, fees, login = Path("m/protos.csv").read_text().splitlines(keepends=True)
    Path("m/protos.csv").write_text(shape + login + card + fees)
    sh("build m/program.su --entry scores -o m")
    assert accuracy(sh, "m --data t.csv") == accuracy(sh, "m --entry route --data t.csv") == 1
    assert "scores(...) = card " in sh("run m visa --explain").out


def test_load_column_keeps_order_and_repeats():
    write_table("c.csv", "n,name", [(1, "b"), (2, "a"), (3, "b")])
    source = 'function list<string> main() { return load_column("c.csv", "name"); }'
    assert sutra.compile_source(source).call("main") == ["b", "a", "b"]


def test_tags_are_not_classes(sh):
    tags = [("crash", ["bug"]), ("font", ["ui"]), ("blank", ["bug", "ui"])]
    Path("t.jsonl").write_text("".join(json.dumps({"text": text, "intent": tag}) + "\n" for text, tag in tags))
    write_table("t.csv", "text,intent", tags)
    for name in ("t.csv", "t.jsonl"):
        edit("p.su", "t.csv", name)
        assert "'load_tags'" in sh(f"train p.su --entry scores --data {name} -o m", status=1).err
        assert "'load_tags'" in sh(f"eval p.su --entry scores --data {name}", status=1).err
        assert "is a list of tags" in sh(f"eval p.su --entry route --data {name}", status=1).err
    edit("p.su", "load_labels", "load_tags")
    sh(TRAIN)
    assert [(scores > 0).tolist() for scores in sutra.load("m").map("scores", ["font", "blank"])] == [[0, 1], [1, 1]]


def test_a_table_that_is_all_true(sh):
    Path("p.su").write_text('trainable vector v = "a"; function fuzzy scores(vector text) { return text == v; }')
    write_table("t.csv", "text,urgent", [("now", "true"), ("today", "yes")])
    assert "warning: every row has 'true' in 'urgent'" in sh(f"{TRAIN} --embedding random").err
    write_table("t.csv", "text,urgent", [("now", "true"), ("later", "no")])
    assert "warning" not in sh(f"{TRAIN} --embedding random").err


@pytest.mark.parametrize("place", [0, 3])
def test_a_message_that_looks_like_an_array_is_text(sh, place):
    write_table("t.csv", "text,intent", [*ROWS[:place], ("[12345]", "fees"), ("[1, 2]", "card"), *ROWS[place:]])
    sh(TRAIN)
    assert accuracy(sh, "m --data t.csv") == 1
    assert sutra.load("m").call("route", "[12345]") == "fees"


def test_a_column_of_vectors_stays_one(sh, trained):
    vectors = [json.dumps(row) for row in sutra.load("m").embed(TEXTS).tolist()]
    write_table("v.csv", "text,intent", zip(vectors, LABELS, strict=True))
    assert accuracy(sh, "m --data v.csv") == 1
    write_table("v.csv", "text,intent", zip([*vectors[:5], vectors[5][:-9]], LABELS, strict=True))
    assert "v.csv:7: error: column 'text' holds vectors" in sh("eval m --data v.csv", status=1).err
    write_table("v.csv", "text,intent", zip([*TEXTS[:5], vectors[5]], LABELS, strict=True))
    assert "v.csv:7: error: column 'text' holds texts" in sh("eval m --data v.csv", status=1).err


@pytest.mark.parametrize("rebuilt", [False, True])
def test_a_folder_that_release_0_1_trained_on_numbers(sh, rebuilt):
    """Its scores are in the order 0, 1, 10, 11, 2, ... Never write it again: add new ones."""
    shutil.copytree(STORED / "numbered", "m")
    expected = json.loads((STORED / "numbered.json").read_text())
    if rebuilt:
        sh("build m/program.su --entry scores -o m")
    write_table("t.csv", "text,intent", [(month, n) for n, month in enumerate(MONTHS)])
    program = sutra.load("m")
    for month, (scores, route) in expected.items():
        assert program.call("scores", month).tolist() == pytest.approx(scores, abs=1e-4)
        assert program.call("route", month) == route
    assert accuracy(sh, "m --data t.csv") == 1
    assert "score 2 stands for the label 10" in sh("train m --data t.csv -o m --epochs 1 --lr 1e-6").err
    assert accuracy(sh, "m --data t.csv") == 1


def test_labels_that_are_edited_in_a_folder_of_release_0_1(sh):
    shutil.copytree(STORED / "trained", "m")
    edit("m/labels.jsonl", "birds", "wings")
    assert "write 'load_column'" in sh("check m/program.su").err
    edit("m/labels.jsonl", '{"intent": "wings"}\n', "")
    assert "has 2 labels, but the program was trained for 3" in sh("check m/program.su", status=1).err
