"""What the experiments share: their options, their programs and their tables."""

import argparse
import re
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import torch

import sutra
from experiments.paper.report import markdown, mean_and_deviation, percent


def parser_for(name: str, description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python -m experiments.{name}", description=description)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--page", type=Path, help="the page whose tables to rewrite, in docs/measurements")
    return parser


def compile_program(name: str, seed: int, dim: int) -> sutra.Program:
    return sutra.compile(Path(__file__).with_name(f"{name}.su"), seed=seed, dim=dim, device="cpu")


def accuracy(answers: Sequence[int] | torch.Tensor, labels: torch.Tensor) -> float:
    return float((torch.as_tensor(answers) == labels).double().mean())


def by_seed(shares: Sequence[float]) -> list[str]:
    """Two cells: each seed's figure, and their mean and deviation."""
    return [", ".join(map(percent, shares)), mean_and_deviation(shares)]


def least_seconds(contenders: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The least CPU time of each, as they take turns."""
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, run in contenders.items():
            start = time.process_time()
            run()
            times[name].append(time.process_time() - start)
    return {name: min(seconds) for name, seconds in times.items()}


def publish(name: str, header: Sequence[str], rows: Sequence[Sequence[object]], page: Path | None) -> None:
    print(table := markdown(header, rows), end="\n\n")
    if page:
        between = rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)"
        text = re.sub(between, lambda found: f"{found[1]}{table}\n{found[2]}", page.read_text("utf-8"), flags=re.DOTALL)
        page.write_text(text, "utf-8")
