"""Accuracy on unseen words of the twenty categories, beside logistic regression."""

from __future__ import annotations

import copy
import statistics
import sys
from typing import Any

import numpy as np
import torch
from matplotlib.figure import Figure
from sklearn.linear_model import LogisticRegression
from torch import Tensor

from experiments.paper import report
from experiments.paper.report import Results, mean_and_deviation
from experiments.paper.setting import TEXT_MODELS, categories, compile_over, distinct, share

SUBSTRATES = TEXT_MODELS
RATE = 0.003
PENALTIES = (0.3, 1, 3, 10, 30, 100)
"""The values tried for scikit-learn's `C`."""

Data = tuple[Tensor, Tensor]


def _train(untrained: Any, entry: str, train: Data, check: Data, epochs: int) -> list[float]:
    """The accuracy on `check` after each epoch, from 0."""
    module = copy.deepcopy(untrained)
    optimiser, forward = torch.optim.Adam(module.parameters(), lr=RATE), getattr(module, entry)
    curve = [share(forward(check[0]).argmax(-1) == check[1])]
    for _ in range(epochs):
        optimiser.zero_grad()
        torch.nn.functional.cross_entropy(forward(train[0]), train[1]).backward()
        optimiser.step()
        curve.append(share(forward(check[0]).argmax(-1) == check[1]))
    return curve


def _regression(penalty: float, train: Data, check: Data) -> float:
    fitted = LogisticRegression(C=penalty, max_iter=1000).fit(train[0].numpy(), train[1].numpy())
    return float(fitted.score(check[0].numpy(), check[1].numpy()))


def _split(module: Any, vectors: Tensor, seed: int, epochs: int) -> dict[str, Any]:
    """Epochs and `C` are chosen on 8 of each category's 40 training words. The final models train on all 40."""
    order, category = distinct(np.random.default_rng(seed), 50, len(vectors), 50), torch.arange(len(vectors))

    def part(start: int, end: int) -> Data:
        return vectors[category[:, None], order[:, start:end]].flatten(0, 1), category.repeat_interleave(end - start)

    fitting, validation, train, test = part(0, 32), part(32, 40), part(0, 40), part(40, 50)
    accuracy, chosen = {"untrained": _train(module, "scores", train, test, 0)[0]}, {}
    for entry in ("rule", "scores"):
        chosen[entry] = int(np.argmax(_train(module, entry, fitting, validation, epochs)))
        accuracy[entry] = _train(module, entry, train, test, chosen[entry])[-1]
    penalty = max(PENALTIES, key=lambda penalty: _regression(penalty, fitting, validation))
    accuracy["logistic regression"] = _regression(penalty, train, test)
    return {"seed": seed, "accuracy": accuracy, "epochs": chosen, "C": penalty}


def run(name: str, seed: int, splits: int = 5, epochs: int = 100) -> dict[str, Any]:
    members = categories()
    program = compile_over("categories.su", name, list(members))
    vectors = program.embed([word for words in members.values() for word in words]).view(len(members), 50, -1)
    return {"splits": [_split(program.module, vectors, seed + i, epochs) for i in range(splits)]}


def _by_model(result: dict[str, Any]) -> dict[str, list[float]]:
    splits = result["splits"]
    return {model: [split["accuracy"][model] for split in splits] for model in splits[0]["accuracy"]}


def plot(results: Results, figure: Figure) -> None:
    for axes, _, result in report.panels(figure, results, "", "held-out accuracy (%): each split, and the mean"):
        for model, accuracies in _by_model(result).items():
            label = model.replace(" ", "\n")
            axes.plot([label] * len(accuracies), [100 * accuracy for accuracy in accuracies], "o", alpha=0.5)
            axes.plot([label], [100 * statistics.mean(accuracies)], "k_", markersize=24)
        axes.margins(x=0.15)


def table(results: Results) -> str:
    rows = [[name, *map(mean_and_deviation, _by_model(result).values())] for name, result in results.items()]
    return report.markdown(["Substrate", "Untrained", "`rule`", "`scores`", "Logistic regression"], rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
