"""What `sutra train` learns, and how a run stops and goes on."""

import json
import math
import os
import shutil
import socket
import subprocess
import sys
from collections import Counter
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest
import torch

import sutra
from sutra.codebook import read_codebook
from sutra.training.fitting import Fitter
from sutra.training.plan import Plan, split

NOISY = "train router.su --entry scores --data noisy.csv --epochs 4 --lr 0.003"


def weights(folder):
    return read_codebook(f"{folder}/program.sdb").weights


def record(folder):
    return json.loads(Path(folder, "training.json").read_text())


def test_training_learns_the_labels(sh, rows):
    words, labels = zip(*rows, strict=True)
    assert sutra.compile("router.su").map("route", words) != list(labels)
    sh("train router.su --entry scores --data train.csv -o model --epochs 200")
    assert sutra.load("model").map("route", words) == list(labels)
    assert record("model")["classes"] == ["007", "birds", "sea_life"]


def test_the_steps_are_those_of_a_loop_written_by_hand(rows):
    sutra.train("router.su", "scores", "train.csv", "model", epochs=5, learning_rate=0.01)
    embed = sutra.compile("router.su").embed
    protos = embed(["007", "birds", "sea life"]).requires_grad_()
    gain = torch.tensor(20.0, requires_grad=True)
    inputs, targets = embed([word for word, _ in rows]), torch.tensor([2, 1, 0]).repeat_interleave(3)
    adam = torch.optim.Adam([protos, gain], 0.01)
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(adam, 5)
    for _ in range(5):
        adam.zero_grad()
        scores = gain * torch.cosine_similarity(inputs[:, None], protos, dim=-1)
        torch.nn.functional.cross_entropy(scores, targets).backward()
        adam.step()
        schedule.step()
    assert weights("model")["protos"] == pytest.approx(protos.detach().numpy(), abs=1e-5)
    assert weights("model")["gain"] == pytest.approx(gain.item(), abs=1e-5)


def test_a_numeric_target_gets_least_squares(sh, table):
    Path("line.su").write_text(
        """trainable number slope = 0; trainable number base = 0; trainable number cod = 0;
        function number price(vector text, number amount) {
            return slope * amount + base + cod * similarity(text, "cod");
        }"""
    )
    rows = [(n / 4, -30 * n / 4 + 200 + 50 * (n % 2), "cod" if n % 2 else "owl") for n in range(-8, 8)]
    table("prices.csv", "sum,price,words", rows)
    columns = "--entry price --data prices.csv --input words --input sum --label price"
    sh(f"train line.su {columns} -o model --embedding random")
    assert weights("model")["slope"] == pytest.approx(-30, abs=0.05)
    assert "trainable number slope = -" in Path("model/program.su").read_text()
    assert json.loads(sh(f"eval model {columns} --json").out)["mean_squared_error"] < 0.01


def test_scores_may_be_a_list_and_inputs_are_found_by_name(sh, table):
    Path("p.su").write_text(
        "trainable number w = 0; trainable number b = 0;\n"
        "function list<number> f(int size) { number t = b; for (int i = 0; i < size; i++) { t += w; } return [t, 0]; }"
    )
    table("t.csv", "kind,Size", [("big" if n > 3 else "small", n) for n in range(8)])
    sh("train p.su --entry f --data t.csv -o model --epochs 40 --lr 0.2")
    assert json.loads(sh("eval model --data t.csv --json").out)["accuracy"] == 1
    assert json.loads(sh("eval model/program.su --entry f --data t.csv --json").out)["accuracy"] == 1


def test_a_truth_is_trained_towards_true_and_false(sh, table):
    Path("p.su").write_text("trainable number w = 0.1; function fuzzy cold(number t) { return tanh(w * t); }")
    table("t.csv", "t,cold", [(-2, "Yes"), (-1, "true"), (1, "no"), (3, "FALSE")])
    sh("train p.su --entry cold --data t.csv -o model --epochs 30")
    assert sh("eval model --data t.csv").out.startswith("accuracy 100.00% (4 of 4 rows)\n")


def test_a_seed_fixes_the_result(sh, noisy):
    for name, flags in {"a": "", "b": "", "c": "--shuffle-seed 1"}.items():
        sh(f"{NOISY} -o {name} {flags}")
    a, b, c = (Path(name, "protos.csv").read_text() for name in "abc")
    assert a == b != c


def test_the_best_epoch_is_kept(sh, noisy):
    sh("train router.su --entry scores --data noisy.csv -o model --epochs 12 --lr 0.3 --no-refit")
    losses = [epoch["validation_loss"] for epoch in record("model")["history"]]
    assert record("model")["best_epoch"] == losses.index(min(losses)) + 1 < 12
    words, labels = zip(*(line.split(",") for line in Path("noisy.csv").read_text().split()[1:]), strict=True)
    targets = np.unique(labels, return_inverse=True)[1]
    held = split(targets, 0.1, 0)[1]
    scores = sutra.load("model").module.scores([words[n] for n in held])
    loss = torch.nn.functional.cross_entropy(scores, torch.tensor(targets[held]))
    assert loss.item() == pytest.approx(min(losses), abs=1e-5)


def test_a_refit_is_a_run_on_all_rows(sh, noisy):
    gentle = "train router.su --entry scores --data noisy.csv --epochs 2 --lr 0.01"
    sh(f"{gentle} -o refitted")
    sh(f"{gentle} -o whole --validation 0")
    assert (record("refitted")["best_epoch"], record("refitted")["held_out"]) == (2, 12)
    assert np.array_equal(weights("refitted")["protos"], weights("whole")["protos"])


@pytest.mark.parametrize("share", [0.1, 0.5, 0.99])
def test_the_split_is_stratified_and_leaves_every_class_a_row(share):
    sizes = [1, 1, 2, 3, 50, 200]
    classes = np.repeat(range(len(sizes)), sizes)
    for seed in range(20):
        kept, held = split(classes, share, seed)
        assert sorted([*kept, *held]) == list(range(len(classes)))
        assert set(classes[kept]) == set(classes)
        assert all(abs(Counter(classes[held])[n] - size * share) <= 1 for n, size in enumerate(sizes))


def test_the_defaults_follow_the_size():
    plans = [Plan().for_rows(rows, 0) for rows in (20, 900, 10_000, 10**7)]
    assert [(p.epochs, p.batch_size, p.validation) for p in plans] == [
        (671, 16, 0),
        (100, 112, 0.1),
        (30, 128, 0.1),
        (3, 128, 0.1),
    ]


def test_a_nan_loss_names_its_row_and_keeps_the_last_good_weights(sh, table):
    Path("p.su").write_text("trainable number w = 1; function number f(number x) { return sqrt(w + x); }")
    table("t.csv", "x,y", [(5, 0), (0, -1)])
    error = sh("train p.su --entry f --data t.csv -o model --lr 0.3 --epochs 50", status=1).err
    assert "t.csv:3: error: training stopped in epoch" in error
    assert "loss is NaN" in error
    assert f"model holds the weights of epoch {record('model')['best_epoch']}" in error
    assert 0 <= weights("model")["w"] < 0.5
    assert math.isfinite(sutra.load("model").call("f", 0))


def test_a_nan_gradient_names_its_trainable(sh, table):
    Path("p.su").write_text("trainable number w = 0; function number f(number x) { return sqrt(w) * x; }")
    table("t.csv", "x,y", [(1, 1)])
    error = sh("train p.su --entry f --data t.csv -o model", status=1).err
    assert "the gradient of 'w' is NaN or infinite" in error
    assert "holds the starting weights" in error
    assert weights("model")["w"] == 0


@pytest.mark.parametrize("epochs_done", [2, 4, 5])  # the last is in the refit
def test_an_interrupted_run_resumes_to_the_same_weights(sh, noisy, monkeypatch, epochs_done):
    sh(f"{NOISY} -o whole")
    epoch, calls = Fitter.epoch, []

    def interrupted(self, *arguments):
        calls.append(loss := epoch(self, *arguments))
        if len(calls) == epochs_done + 1:
            raise KeyboardInterrupt
        return loss

    monkeypatch.setattr(Fitter, "epoch", interrupted)
    assert "--resume" in sh(f"{NOISY} -o model", status=130).err
    assert os.listdir("model") == ["checkpoint.sdb"]
    assert "differs in its settings" in sh(f"{NOISY} -o model --resume --batch-size 5", status=1).err
    assert f"resuming after epoch {epochs_done}" in sh(f"{NOISY} -o model --resume").err
    assert len(calls) == 4 + record("whole")["best_epoch"] + 1
    assert Path("model/protos.csv").read_text() == Path("whole/protos.csv").read_text()
    assert not Path("model/checkpoint.sdb").exists()


def test_a_checkpoint_of_the_first_release_is_resumed_in_its_order_of_classes(sh, monkeypatch):
    """Release 0.1 wrote this one after three of six epochs. `whole.csv` has the weights of its unbroken run."""
    shutil.copytree(Path(__file__).parent / "stored" / "interrupted", ".", dirs_exist_ok=True)
    line = "train numbers.su --entry scores --data numbers.csv --epochs 6 --lr 0.1 -o model --resume"
    with monkeypatch.context() as patch:
        patch.setattr(Fitter, "epoch", Mock(side_effect=KeyboardInterrupt))
        sh(line, status=130)  # The checkpoint is now in today's form.
    assert "resuming after epoch 3" in sh(line).err
    assert record("model")["classes"] == ["10", "11", "9"]
    written, whole = (np.loadtxt(name, delimiter=",") for name in ("model/protos.csv", "whole.csv"))
    np.testing.assert_allclose(written, whole, atol=1e-5)


def test_a_damaged_checkpoint_is_refused(sh, noisy):
    Path("model").mkdir()
    Path("model/checkpoint.sdb").write_text("rubbish")
    assert "checkpoint is damaged" in sh(f"{NOISY} -o model --resume", status=1).err


@pytest.mark.parametrize(
    ("rows", "flags", "message"),
    [
        ([("cod", "birds"), ("owl", "007")], "", "gives 3 scores, but the column 'intent' has 2 labels"),
        ([("a", "birds"), ("b", "007"), ("c", "Sea_life")], "", "labels that the program did not load: 'Sea_life'"),
        ([], "", "a header, but no rows"),
        ([("a", "birds"), ("b", " ")], "", "t.csv:3: error: column 'intent': the label is empty"),
        ([("a", "birds")], "--entry route", "has no gradient"),
        ([("a", "birds")], "--label intnet", "did you mean 'intent'"),
        ([("a", "birds")], "--input text --input intent", "once for each"),
        ([("a", "birds")], "--input text --label text", "both an input and the label"),
    ],
)
def test_refusals(sh, table, rows, flags, message):
    table("t.csv", "text,intent", rows)
    assert message in sh(f"train router.su --entry scores --data t.csv -o model {flags}", status=1).err
    assert not Path("model").exists()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("function number f(number x) { return x; }", "nothing to train"),
        ("trainable number w = 1; function number f(number x) { return x; }", "no gradient leads from 'f'"),
        ("trainable number w = 1; function number f(int x) { return w * (6 % x); }", "(the row at t.csv:3)"),
    ],
)
def test_programs_that_cannot_learn(sh, table, source, message):
    Path("p.su").write_text(source)
    table("t.csv", "x,y", [(1, 1), (0, 2)])
    assert message in sh("train p.su --entry f --data t.csv -o model", status=1).err


@pytest.mark.parametrize("flag", ["--epochs 0", "--lr nan", "--validation 1", "--batch-size -1"])
def test_wrong_flags(sh, flag):
    sh(f"train router.su --entry scores --data train.csv -o model {flag}", status=2)


def test_warnings(sh):
    with open("router.su", "a") as file:
        file.write('trainable number idle = 1; const names = ["birds", "007", "sea_life"];')
    warnings = sh("train router.su --entry scores --data train.csv -o model --epochs 1").err
    assert "'idle' got no gradient" in warnings
    assert "router.su:12:42: warning: scores are trained in the sorted order" in warnings


def test_doubtful_rows_are_pointed_out(sh, table, rows):
    table("train.csv", "text,intent", [*rows, ("emu", "Birds."), (" ", "007")])
    warnings = sh("train router.su --entry scores --data train.csv -o model --epochs 1").err
    assert "train.csv:11: warning: the labels 'Birds.' and 'birds' look alike" in warnings
    assert "train.csv:12: warning: column 'text' is empty" in warnings


@pytest.mark.parametrize(
    ("name", "encoding", "start", "row"),
    [
        ("t.csv", "utf-16", "Tickets\r\n\r\n Text ;INTENT\r\n", '"{}";{}\r\n;\r\n'),
        ("t.tsv", "cp1252", "text\tintent\n", "{}\t{}\n"),
        ("t.jsonl", "utf-8-sig", "", '{{"text": "{}", "intent": "{}"}}\n'),
    ],
)
def test_a_table_saved_another_way_trains_the_same(sh, table, rows, name, encoding, start, row):
    rows.append(("café", "007"))
    table("clean.csv", "text,intent", rows)
    Path(name).write_bytes((start + "".join(row.format(*cells) for cells in rows)).encode(encoding))
    for data in ("clean.csv", name):
        sh(f"train router.su --entry scores --data {data} --input text --label intent -o {data}.out --epochs 1")
    assert Path(f"{name}.out/protos.csv").read_text() == Path("clean.csv.out/protos.csv").read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="names Linux's loopback interface")
def test_two_processes_take_the_steps_of_one(sh, noisy, table, rows):
    # Batches of three divide unevenly, and the trainable `idle` takes no part.
    with open("router.su", "a") as file:
        file.write("trainable number idle = 1;")
    line = "train router.su --entry scores --data noisy.csv --epochs 2 --lr 0.01 --batch-size 3"
    alone = sh(f"{line} -o one").out
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    launch = f"-m torch.distributed.run --nproc-per-node 2 --master-addr 127.0.0.1 --master-port {port} -m sutra"
    done = subprocess.run(
        [sys.executable, *f"{launch} {line} -o two".split()],
        env=os.environ | {"GLOO_SOCKET_IFNAME": "lo"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert (done.returncode, done.stdout) == (0, alone.replace("one", "two")), done.stderr
    for name, weight in weights("one").items():
        assert weights("two")[name] == pytest.approx(weight, abs=1e-5)
