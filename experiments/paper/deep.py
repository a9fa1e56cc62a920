"""Nested records, peeled one level at a time with `unbind_nested`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from experiments.paper import report
from experiments.paper.crosstalk import leaf_accuracy
from experiments.paper.report import Results, percent
from experiments.paper.setting import MODELS, compile_over

SUBSTRATES = MODELS
DEPTHS = (2, 4, 8, 16, 24, 32)


def run(name: str, seed: int, depths: Sequence[int] = DEPTHS, trials: int = 40) -> dict[str, Any]:
    single, double = (compile_over("nested.su", name, seed=seed, dtype=d).module for d in ("float32", "float64"))
    ways = {
        "unbind": (single, "raw"),
        "unbind_nested": (single, "peeled"),
        "unbind_nested, float64": (double, "peeled"),
    }
    accuracy = {
        label: [leaf_accuracy(*way, depth, trials, seed, same_roles=True) for depth in depths]
        for label, way in ways.items()
    }
    return {"depths": list(depths), "trials": trials, "seed": seed, "accuracy": accuracy}


def plot(results: Results, figure: Figure) -> None:
    for axes, _, result in report.panels(figure, results, "depth"):
        for way, accuracy in result["accuracy"].items():
            report.curve(axes, result["depths"], accuracy, way)


def table(results: Results) -> str:
    rows = [
        [name, way, *map(percent, row)] for name, found in results.items() for way, row in found["accuracy"].items()
    ]
    return report.markdown(["Substrate", "Reading", *next(iter(results.values()))["depths"]], rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
