"""A trained gain, written back into the source as a literal, and what it contributes (the paper's 3.7)."""

from __future__ import annotations

import sys
from functools import partial
from typing import Any

import torch
from matplotlib.figure import Figure

from experiments.paper import report, rule
from experiments.paper.report import Results, mean_and_deviation
from experiments.paper.setting import TEXT_MODELS, share

SUBSTRATES = TEXT_MODELS
CLASSES, WORDS, RATE, EPOCHS = 3, 8, 0.02, 30
CONDITIONS = {"both": ("prototypes", "gain"), "prototypes only": ("prototypes",), "gain only": ("gain",)}
_PAPER = {
    "both": ("33.3 ± 5.9", "100.0 ± 0.0", "1.434 ± 0.004", "2e-07"),
    "prototypes only": ("", "100.0 ± 0.0", "1"),
    "gain only": ("", "33.3 ± 5.9", "0.421 ± 0.012"),
}


def run(name: str, seed: int, seeds: int = 2) -> dict[str, Any]:
    program = rule.compile_rule(name, rule.rule_source(CLASSES, "w"))
    inputs, labels = rule.examples(program, CLASSES, WORDS)

    def train(trained: tuple[str, ...], seed: int) -> dict[str, Any]:
        prototypes, gain = rule.random_prototypes(CLASSES, inputs, seed), torch.ones((), dtype=torch.float64)
        forward = partial(rule.logits, program.module, inputs, prototypes, gain)
        parameters = [{"prototypes": prototypes, "gain": gain}[which] for which in trained]
        curves = rule.fit(forward, labels, parameters, RATE, EPOCHS)
        source = rule.rule_source(CLASSES, round(gain.item(), 6))
        baked = rule.logits(rule.compile_rule(name, source).module, inputs, prototypes)
        return {
            "seed": seed,
            **curves,
            "gain": gain.item(),
            "baked_source": source,
            "baked_accuracy": share(baked.argmax(-1) == labels),
            "baked_difference": (baked - forward()).abs().max().item() / rule.SHARPNESS,
        }

    return {label: [train(trained, seed + i) for i in range(seeds)] for label, trained in CONDITIONS.items()}


def plot(results: Results, figure: Figure) -> None:
    for axes, _, result in report.panels(figure, results, "epoch", "cross-entropy, for each seed"):
        for index, (label, runs) in enumerate(result.items()):
            for each in runs:
                axes.plot(each["loss"], color=f"C{index}", label=label)
        axes.set_yscale("log")


def table(results: Results) -> str:
    rows = []
    for name, result in results.items():
        for label, runs in result.items():
            accuracies = (mean_and_deviation([each["accuracy"][epoch] for each in runs]) for epoch in (0, -1))
            gain = mean_and_deviation([each["gain"] for each in runs], 1, 3)
            rows.append([name, label, *accuracies, gain, f"{max(each['baked_difference'] for each in runs):.0e}"])
    if "nomic-embed-text" not in results:
        rows.append(["nomic-embed-text", "not measured"])
    rows += [["*paper, nomic-embed-text*", label, *figures] for label, figures in _PAPER.items()]
    return report.markdown(["Substrate", "Trained", "Before", "After", "Gain", "Baked against trained"], rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
