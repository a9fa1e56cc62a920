"""Training prototypes through the compiled rule (the paper's 3.6)."""

from __future__ import annotations

import statistics
import sys
import time
from functools import partial
from typing import Any

import torch
from matplotlib.figure import Figure
from torch import Tensor

from experiments.paper import report, rule
from experiments.paper.report import Results, mean_and_deviation
from experiments.paper.setting import TEXT_MODELS

SUBSTRATES = TEXT_MODELS
CLASSES, WORDS, RATE, EPOCHS = 5, 10, 0.01, 30


def _one_by_one(module: Any, inputs: Tensor, prototypes: Tensor) -> Tensor:
    """One call for each input and class."""
    orders = [(own, *prototypes[:i], *prototypes[i + 1 :]) for i, own in enumerate(prototypes)]
    return rule.SHARPNESS * torch.stack([torch.stack([module.rule(x, *order) for order in orders]) for x in inputs])


def _agreement(module: Any, inputs: Tensor, labels: Tensor, prototypes: Tensor) -> dict[str, float]:
    batched, single = rule.logits(module, inputs, prototypes.requires_grad_()), _one_by_one(module, inputs, prototypes)
    mapped = torch.vmap(lambda x: rule.logits(module, x, prototypes))(inputs)
    losses = (torch.nn.functional.cross_entropy(scores, labels) for scores in (batched, single))
    gradients = [torch.autograd.grad(loss, prototypes)[0] for loss in losses]
    return {
        "logit_difference": torch.maximum((batched - single).abs(), (mapped - single).abs()).max().item(),
        "gradient_difference": (gradients[0] - gradients[1]).abs().max().item(),
        "least_gradient_norm": gradients[0].norm(dim=-1).min().item(),
    }


def run(name: str, seed: int, seeds: int = 3) -> dict[str, Any]:
    program = rule.compile_rule(name, rule.rule_source(CLASSES))
    inputs, labels = rule.examples(program, CLASSES, WORDS)
    torch.optim.Adam([torch.zeros(1)])  # The first optimiser imports much of torch, which is not training.
    runs = []
    for each in range(seed, seed + seeds):
        prototypes = rule.random_prototypes(CLASSES, inputs, each)
        agreement = _agreement(program.module, inputs, labels, prototypes)
        started = time.perf_counter()
        curves = rule.fit(partial(rule.logits, program.module, inputs, prototypes), labels, [prototypes], RATE, EPOCHS)
        runs.append({"seed": each, "seconds": time.perf_counter() - started, **curves, **agreement})
    return {"runs": runs}


def plot(results: Results, figure: Figure) -> None:
    for axes, _, result in report.panels(figure, results, "epoch"):
        for each in result["runs"]:
            report.curve(axes, range(len(each["accuracy"])), each["accuracy"], f"seed {each['seed']}")


def table(results: Results) -> str:
    rows = []
    for name, result in results.items():
        runs = result["runs"]
        accuracies = (mean_and_deviation([each["accuracy"][epoch] for each in runs]) for epoch in (0, -1))
        differences = (f"{max(each[f'{what}_difference'] for each in runs):.0e}" for what in ("logit", "gradient"))
        loss, seconds = statistics.mean(each["loss"][-1] for each in runs), sum(each["seconds"] for each in runs)
        rows.append([name, *accuracies, f"{loss:.3f}", *differences, f"{seconds:.2f}"])
    if "nomic-embed-text" not in results:
        rows.append(["nomic-embed-text", "not measured"])
    rows.append(["*paper, nomic-embed-text*", "18.7 ± 9.5", "100.0 ± 0.0", "0.43", "below 1e-04", "", "230"])
    header = ["Substrate", "Before", "After", "Final loss", "Batched against single: logits", "gradients", "Seconds"]
    return report.markdown(header, rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
