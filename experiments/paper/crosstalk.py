"""Noise in nested records, unbound raw or snapped to a word at each level (the paper's 3.2.1 and Appendix D)."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from matplotlib.figure import Figure

from experiments.paper import published, report
from experiments.paper.report import Results, percent
from experiments.paper.setting import MODELS, MXBAI, compile_over, distinct, share

SUBSTRATES = (*MODELS, MXBAI)
DEPTHS = (1, 2, 4, 8, 16, 32)


def leaf_accuracy(module: Any, method: str, depth: int, trials: int, seed: int, same_roles: bool = False) -> float:
    """Wrap a word in `depth` records, and take each off again with `method`, a function of `nested.su`."""
    rng, words = np.random.default_rng([seed, depth]), module.vocabulary()
    leaves = torch.from_numpy(rng.integers(len(words), size=trials))
    roles, fillers = (distinct(rng, len(words), depth, trials, count) for count in (4, 3))
    roles = roles[:, 0] if same_roles else roles
    record = words[leaves]
    for level, others in zip(roles, fillers, strict=True):
        record = module.wrap(record, words[level[..., 0]], words[level[..., 1:]], words[others])
    for level in roles.flip(0):
        record = getattr(module, method)(record, words[level[..., 0]], words[level[..., 1:]])
    return share(module.best(record) == leaves)


def run(name: str, seed: int, depths: Sequence[int] = DEPTHS, trials: int = 20) -> dict[str, Any]:
    module = compile_over("nested.su", name, seed=seed).module
    accuracy = {
        way: [leaf_accuracy(module, way, depth, trials, seed) for depth in depths] for way in ("raw", "snapped")
    }
    return {"depths": list(depths), "trials": trials, "seed": seed, "accuracy": accuracy}


def plot(results: Results, figure: Figure) -> None:
    for axes, name, result in report.panels(figure, results, "depth"):
        for way, accuracy in result["accuracy"].items():
            report.curve(axes, result["depths"], accuracy, way)
        for (way, accuracy), marker in zip(published.CHAINS.get(name, {}).items(), "x+", strict=False):
            axes.plot(DEPTHS[:3], accuracy, f"k{marker}", label=f"paper, {way}")
        axes.set_xscale("log", base=2)
        axes.set_xticks(result["depths"], result["depths"])


def table(results: Results) -> str:
    rows: list[list[Any]] = []
    for name in dict.fromkeys([*results, *published.CHAINS]):
        if name not in results:
            rows.append([name, "not measured"])
        for way, accuracy in results.get(name, {}).get("accuracy", {}).items():
            by_depth = dict(zip(results[name]["depths"], accuracy, strict=True))
            rows.append([name, way, *(percent(by_depth.get(depth)) for depth in DEPTHS)])
        rows += [[name, f"*paper, {way}*", *accuracy] for way, accuracy in published.CHAINS.get(name, {}).items()]
    return report.markdown(["Substrate", "Reading", *DEPTHS], rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
