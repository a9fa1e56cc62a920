"""Reduced runs of the paper's experiments, on the real models."""

import importlib.util
import json
import math

import pytest

from experiments.paper import capacity, crosstalk, deep, gain, held_out, joint, report, setting, training, tuning

MINILM = "all-minilm"


@pytest.fixture
def run(tmp_path):
    """Runs an experiment, and gives what it wrote."""

    def run(experiment, name, **sizes):
        table = report.publish(experiment, {name: experiment.run(name, 0, **sizes)}, tmp_path)
        assert name in table and len({line.count("|") for line in table.splitlines()}) == 1
        stem = tmp_path / report.name_of(experiment)
        assert stem.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
        return json.loads(stem.with_suffix(".json").read_text())[name]

    return run


def test_vocabularies():
    assert [len(set(setting.vocabulary(name))) for name in setting.MODELS] == [84] * 3
    assert [len(words) for words in setting.categories().values()] == [50] * 20
    assert len({word for words in setting.categories().values() for word in words}) == 992


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_capacity(run):
    schemes = run(capacity, MINILM, widths=(8, 48), trials=5)["schemes"]
    for rotation in (schemes["qr"], schemes["angular"]):
        assert rotation["accuracy"][0] == 1 and 0.3 < rotation["accuracy"][1] < 0.65
        assert rotation["signal_cosine"] == pytest.approx([1 / math.sqrt(8), 1 / math.sqrt(48)], abs=0.02)
        assert 0 < rotation["round_trip"]["float64"] < 1e-14 < rotation["round_trip"]["float32"] < 1e-6
    assert schemes["hadamard"]["accuracy"][0] < 0.25
    assert schemes["signs"]["accuracy"][1] < 0.3 < schemes["map"]["accuracy"][1]
    baselines = ["map", "signs", *["TorchHD MAP", "TorchHD HRR"] * bool(importlib.util.find_spec("torchhd"))]
    assert all(schemes[baseline]["accuracy"][0] > 0.9 for baseline in baselines)


def test_proteins_need_the_mean_subtracted():
    centred, plain = (crosstalk.run(name, 0, depths=[1], trials=100) for name in ("esm2", setting.UNCENTRED_ESM))
    assert centred["accuracy"]["raw"][0] > 0.98 and plain["accuracy"]["raw"][0] < 0.7


def test_crosstalk(run):
    accuracy = run(crosstalk, MINILM, depths=(1, 2, 8), trials=50)["accuracy"]
    assert accuracy["raw"][0] == accuracy["snapped"][0] == 1
    assert accuracy["raw"][1] > 0.8 and max(accuracy["raw"][2], *accuracy["snapped"][1:]) < 0.2


def test_training(run):
    (result,) = run(training, MINILM, seeds=1)["runs"]
    assert result["accuracy"][0] < 0.4 and result["accuracy"][-1] == 1
    assert max(result["logit_difference"], result["gradient_difference"]) < 1e-5 < result["least_gradient_norm"]


def test_gain(run):
    (both,), (prototypes,), (alone,) = run(gain, MINILM, seeds=1).values()
    assert both["accuracy"][-1] == both["baked_accuracy"] == prototypes["accuracy"][-1] == 1
    assert both["gain"] > 1.2 and prototypes["gain"] == 1 and alone["accuracy"][-1] < 0.6
    assert both["baked_difference"] < 1e-5 and "number" not in both["baked_source"]


@pytest.mark.parametrize("name", [MINILM, "esm2"])
def test_joint(run, name):
    accuracy = run(joint, name, widths=(48, 64), trials=8)["accuracy"]
    assert min(accuracy["unbind_all"]) >= 0.99 and max(accuracy["unbind"]) < 0.6


def test_tuning(run):
    accuracy = run(tuning, "esm2", loads=(0.15, 0.4), trials=2)["accuracy"]
    assert all(accuracy[variant][0] == 1 and accuracy[variant][1] < 0.6 for variant in tuning.VARIANTS)
    assert accuracy["unbind_all, weights 0.98^i"] == [1, 1]


@pytest.mark.parametrize("name", [MINILM, "esm2"])
def test_deep(run, name):
    accuracy = run(deep, name, depths=(8,), trials=40)["accuracy"]
    assert accuracy["unbind_nested"][0] >= 0.95 and accuracy["unbind"][0] < 0.15


def test_held_out(run):
    (split,) = run(held_out, MINILM, splits=1, epochs=30)["splits"]
    untrained, *trained = split["accuracy"].values()
    assert min(trained) > max(untrained + 0.05, 0.75)


def test_a_model_that_cannot_be_loaded_is_not_measured(tmp_path, capsys):
    missing = str(tmp_path / "missing.txt")
    report.main(crosstalk, argv=["--embedding", missing, "--embedding", "random", "--out", str(tmp_path)])
    assert f"{missing}: not measured" in capsys.readouterr().err
    assert list(json.loads((tmp_path / "crosstalk.json").read_text())) == ["random"]
