"""The benchmarks run, and their harness catches a wrong answer. Nothing here asserts a time."""

import json
import sys

import pytest
import torch

from experiments.benchmarks import compiling, report, sutra_dev, translate
from experiments.benchmarks.__main__ import main
from experiments.benchmarks.harness import Command, Contender, Settings, Skipped, Target, Workload, measure, peak_bytes


def test_a_reduced_run_agrees_and_writes_its_files(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("before\n<!-- results -->\nstale\n<!-- end of results -->\nafter\n")
    main(
        [
            "records",
            "rules",
            "native",
            "jit",
            "loops",
            "scaling",
            "--quick",
            "--cpu-time",
            "-o",
            str(tmp_path),
            "--page",
            str(page),
        ]
    )
    record = json.loads((tmp_path / "benchmarks.json").read_text())["workloads"][0]
    assert {"Sutra", "Sutra, map", "by hand, dense rotations"} <= set(record["contenders"])
    assert record["skipped"]["sutra-dev"] == "it is not installed"
    assert (tmp_path / "benchmarks.png").read_bytes().startswith(b"\x89PNG")
    text = page.read_text()
    assert text.startswith("before\n") and text.endswith("after\n") and "stale" not in text
    assert "| Record, one call | Sutra against sutra-dev | 60× as fast | not measured |" in text


def test_the_programs_that_are_timed_compile():
    assert "def rule(" in translate.translate(compiling.RULE)
    assert "def f1(" in translate.translate(compiling.program_of(20))


@pytest.mark.parametrize(
    "wrong", [torch.tensor([1.0, 2.1]), torch.tensor([1.0, torch.nan]), torch.tensor([[1.0, 2.0]])]
)
def test_a_wrong_answer_stops_the_run(wrong, tmp_path):
    contenders = {
        "Sutra": lambda: Contender(lambda: torch.tensor([1.0, 2.0])),
        "peer": lambda: Contender(lambda: wrong),
    }
    with pytest.raises(AssertionError, match="peer gives"):
        measure(Workload("test", contenders, tolerance=1e-3), Settings(tmp_path, quick=True))


def test_a_missing_peer_is_skipped_with_a_note(tmp_path):
    contenders = {"Sutra": lambda: Contender(lambda: 1), "peer": lambda: __import__("no_such_peer")}
    result = measure(Workload("test", contenders, 1, [Target("peer", 2)]), Settings(tmp_path, quick=True, rounds=2))
    assert result["skipped"] == {"peer": "no_such_peer is not installed"}
    assert result["targets"][0]["speedup"] is None


def test_a_missed_target_and_a_loss_are_shown():
    def timed(seconds):
        times = {"median": seconds, "low": 0.9 * seconds, "high": 1.1 * seconds, "samples": 9}
        return {"answers": True, "peak_bytes": 2_000_000, "seconds": {"1": times}}

    target = {"ours": "Sutra", "peer": "peer", "of": "time", "wanted": 1 / 1.2, "speedup": 0.5}
    workload = {"title": "W", "contenders": {"Sutra": timed(0.004), "peer": timed(0.002)}, "skipped": {}}
    results = {"machine": "M", "threads": [1], "cpu_time": False, "workloads": [{**workload, "targets": [target]}]}
    lines = report.markdown(results).splitlines()
    assert "| W | Sutra against peer | 1.2× the time | 2× the time | **no** |" in lines
    assert "| W | Sutra | 4 ms ± 10% | 2 MB |" in lines
    assert "- W: peer (2×)." in lines


def test_peak_memory_is_what_is_held_at_once():
    def twice():
        for _ in range(2):
            torch.zeros(1_000_000, dtype=torch.float32)

    assert 4e6 <= peak_bytes(Contender(twice)) < 5e6
    assert 50e6 < peak_bytes(Command([sys.executable, "-Sc", "b'x' * 50_000_000"])) < 100e6


def test_a_peer_compiler_that_hangs_is_stopped(tmp_path, monkeypatch):
    for name in ("SUTRA_EMBED_BACKEND", "SUTRA_QUIET"):
        monkeypatch.setenv(name, "")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "sutrac").write_text("import time; time.sleep(60)")
    with pytest.raises(Skipped, match="had not compiled"):
        sutra_dev.emit("", Settings(tmp_path, sutra_dev=tmp_path, time_limit=0.1))
