"""Wide records, read field by field and with `unbind_all`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from matplotlib.figure import Figure

from experiments.paper import published, report, tuning
from experiments.paper.report import Results, percent
from experiments.paper.setting import MODELS, compile_over, share

SUBSTRATES = MODELS
WIDTHS = (8, 16, 32, 48, 64, 72, 80, 88, 96, 112, 128, 256, 384)
DECAY = 0.98
WIDEST_UNWEIGHTED = 128
"""Beyond it only weighted records are read, in a third of the trials."""


def _unweighted(module: Any, fillers: torch.Tensor) -> dict[str, float]:
    roles = module.roles()[: fillers.shape[-1]]
    records = module.write(roles, module.vocabulary()[fillers])
    read = {
        "unbind": module.best(module.single(roles, records)),
        "plain message passing": tuning.decode(module, roles, records, tuning.Variant()),
        "unbind_all": module.best(module.joint(roles, records)),
    }
    return {way: share(found == fillers) for way, found in read.items()}


def run(name: str, seed: int, widths: Sequence[int] = WIDTHS, trials: int = 30) -> dict[str, Any]:
    """`widths` must ascend."""
    module = compile_over("joint.su", name, seed=seed).module
    rng, words = np.random.default_rng(seed), module.vocabulary()
    accuracy: dict[str, list[float]] = {}
    for width in widths:
        count = trials if width <= WIDEST_UNWEIGHTED else max(trials // 3, 1)
        fillers = torch.from_numpy(rng.integers(len(words), size=(count, width)))
        measured = _unweighted(module, fillers) if width <= WIDEST_UNWEIGHTED else {}
        measured["unbind_all, weighted"] = tuning.weighted_accuracy(module, fillers, DECAY)
        for way, fraction in measured.items():
            accuracy.setdefault(way, []).append(fraction)
    return {"widths": list(widths), "trials": trials, "seed": seed, "accuracy": accuracy}


def plot(results: Results, figure: Figure) -> None:
    for axes, name, result in report.panels(figure, results, "fields in the record"):
        for way, accuracy in result["accuracy"].items():
            style = {"linestyle": ":", "marker": ""} if way.endswith("weighted") else {}
            report.curve(axes, result["widths"][: len(accuracy)], accuracy, way, **style)
        if name in published.ROTATION:
            axes.plot(published.WIDTHS, published.ROTATION[name], "kx", label="paper")
        axes.set(xlim=(0, WIDEST_UNWEIGHTED + 4), xticks=range(0, WIDEST_UNWEIGHTED + 1, 16))


def table(results: Results) -> str:
    rows = [
        [name, way, *map(percent, row)] for name, found in results.items() for way, row in found["accuracy"].items()
    ]
    return report.markdown(["Substrate", "Reading", *next(iter(results.values()))["widths"]], rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
