"""On another device, programs give the CPU's answers: `pytest tests/test_device.py --device cuda`.

Without the option, or without that device, all are skipped. `--device cpu` checks the tests themselves.
"""

import json
import subprocess
import sys
import warnings

import pytest
import torch

import sutra
from sutra.cli import main
from sutra.training import checkpoint
from tests import oracles, test_examples, test_pitfalls, test_suite
from tests.backends.native.test_cuda import SOURCE

TICKETS = test_examples.EXAMPLES / "tickets"
TRAINING = [TICKETS / "tickets.su", "owner", TICKETS / "train.jsonl"]
MESSAGES = ["Does it come in green?", "You billed me twice", "The courier never came", "Someone has my password"]


@pytest.fixture(autouse=True)
def device(request):
    if (name := request.config.getoption("--device")) is None:
        pytest.skip("it needs --device")
    if torch.device(name).type == "cuda" and not torch.cuda.is_available():
        pytest.skip("there is no CUDA device")
    return name


@pytest.fixture
def cuda(device):
    if torch.device(device).type != "cuda":
        pytest.skip("it is about CUDA")
    return device


@pytest.mark.parametrize("case", test_pitfalls.CASES, ids=lambda case: case["name"])
def test_pitfall(case, device, tmp_path, capsys):
    test_pitfalls.test_pitfall(case, f"--backend torch --device {device}", tmp_path, capsys)


@pytest.mark.parametrize("path", test_suite.SOURCES, ids=lambda path: path.suffix)
def test_algorithms(path, device):
    program = sutra.compile(path, backend="torch", device=device)
    for name, (function, rows) in test_suite.ALGORITHMS.items():
        assert oracles.same(program.map(name, *zip(*rows, strict=True)), [function(*row) for row in rows]), name


@pytest.mark.parametrize("name", test_examples.PRINTS)
def test_example(name, device, capsys):
    assert main(["run", str(test_examples.EXAMPLES / f"{name}.su"), "--device", device]) == 0
    assert capsys.readouterr().out == test_examples.PRINTS[name] + "\n"


@pytest.mark.parametrize("backend", ["auto", "native"])
def test_a_module_moves_there_and_back(backend, device):
    module, starts = sutra.compile_source(SOURCE, embedding="random", backend=backend).module, torch.arange(1, 22)
    expected = [module.collatz(starts), module.descend(starts * 9), module.spell(starts).length]
    for place in (device, "cpu"):
        module, given = module.to(place), starts.to(place)
        results = [module.collatz(given), module.descend(given * 9), module.spell(given).length]
        assert all(result.device == given.device for result in results)
        assert [result.tolist() for result in results] == [result.tolist() for result in expected]
        with pytest.raises(sutra.RunError, match="division by zero") as failure:
            module.share(given, given.flip(0))
        assert failure.value.row == 10


def test_kernels_follow_the_current_stream(cuda):
    module = sutra.compile_source(SOURCE, embedding="random", backend="native", device=cuda).module
    with torch.cuda.stream(torch.cuda.Stream()):
        late = (torch.ones(4096, 4096, device=cuda) @ torch.ones(4096, 4096, device=cuda))[0].long()
        assert module.collatz(late).tolist() == [12] * 4096


def test_the_encoder(device, monkeypatch, tmp_path):
    def vectors(place):
        monkeypatch.setenv("SUTRA_CACHE_DIR", str(tmp_path / str(len(list(tmp_path.iterdir())))))
        return sutra.compile(TRAINING[0], device=place).embed(MESSAGES).cpu()

    torch.testing.assert_close(vectors(device), vectors("cpu"), atol=1e-4, rtol=0)


@pytest.mark.parametrize("trains_there", [True, False])
def test_a_folder_trained_on_one_runs_on_the_other(trains_there, device, tmp_path):
    places = [device, "cpu"] if trains_there else ["cpu", device]
    sutra.train(*TRAINING, tmp_path, device=places[0])
    for place in places:
        assert sutra.load(tmp_path, device=place).map("team_of", MESSAGES) == [
            "advice",
            "billing",
            "delivery",
            "security",
        ]


def test_resuming_on_the_cpu(device, tmp_path, monkeypatch):
    whole = sutra.train(*TRAINING, tmp_path / "whole", epochs=4, device="cpu")
    save = checkpoint.save

    def interrupted(*arguments, **keywords):
        save(*arguments, **keywords)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(checkpoint, "save", interrupted)
        sutra.train(*TRAINING, tmp_path / "parts", epochs=4, device=device)
    resumed = sutra.train(*TRAINING, tmp_path / "parts", epochs=4, device="cpu", resume=True)
    assert resumed.keys() == whole.keys()
    weights = (sutra.load(tmp_path / name).module.prototypes for name in ("whole", "parts"))
    torch.testing.assert_close(*weights, atol=1e-3, rtol=0)


def test_torchrun(device, tmp_path):
    """CUDA's processes talk by NCCL, which takes a card for each."""
    if device.startswith("cuda") and torch.cuda.device_count() < 2:
        pytest.skip("it needs two cards")
    run = [
        sys.executable,
        "-m",
        "torch.distributed.run",
        "--standalone",
        "--local-addr=127.0.0.1",
        "--nproc-per-node=2",
    ]
    train = ["train", TRAINING[0], "--entry", "owner", "--data", TRAINING[2], "-o", tmp_path, "--device", device]
    subprocess.run([*run, "-m", "sutra", *train], check=True)
    assert json.loads((tmp_path / "training.json").read_text())
    assert sutra.load(tmp_path).call("team_of", MESSAGES[1]) == "billing"


def test_tf32_is_noticed(cuda, monkeypatch):
    monkeypatch.setattr(torch.backends.cuda.matmul, "fp32_precision", "tf32")
    with warnings.catch_warnings(record=True, action="always") as caught:
        sutra.compile(TRAINING[0], device=cuda).call("team_of", MESSAGES[0])
    assert any("TF32 is on" in str(warning.message) for warning in caught)


def test_small_work_stays_on_the_cpu(cuda):
    assert sutra.compile(TRAINING[0]).module.prototypes.is_cpu
