"""What moves the width at which joint decoding breaks, on vocabularies and seeds that no other experiment reports."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from matplotlib.figure import Figure

from experiments.paper import report
from experiments.paper.report import Results, percent
from experiments.paper.setting import categories, compile_over, is_protein_model, share, vocabulary

SUBSTRATES = ("all-minilm", "esm2")
_SEEDS = 1000
"""Added to the seed, to keep clear of those that results are reported on."""


class Variant(NamedTuple):
    rounds: int = 30
    damping: float = 0.0
    rescale: bool = False
    whiten: bool = False


VARIANTS = {
    "plain, 30 rounds": Variant(),
    "100 rounds": Variant(100),
    "+ damping 0.3": Variant(100, 0.3),
    "+ scale refitted": Variant(100, 0.3, True),
    "+ covariance": Variant(100, 0.3, True, True),
}
DECAYS = {f"unbind_all, weights {decay}^i": decay for decay in (0.995, 0.99, 0.98)}


def _other_vocabulary(name: str, rng: np.random.Generator) -> list[str]:
    if is_protein_model(name):
        return ["".join(rng.choice(list("ACDEFGHIKLMNPQRSTVWY"), rng.integers(8, 31))) for _ in range(84)]
    unseen = {word for words in categories().values() for word in words} - set(vocabulary(name))
    return rng.choice(sorted(unseen), 84, replace=False).tolist()


def _whitening(module: Any, roles: torch.Tensor) -> torch.Tensor:
    """S^(-1/2), where S is the covariance of a record of random candidates, scaled to a mean variance of 1."""
    words = module.vocabulary()
    bound = module.bound(roles, (words - words.mean(0))[:, None]).flatten(0, 1)[:, :-100]
    variances, axes = torch.linalg.eigh(bound.T @ bound)
    return torch.block_diag(axes * (variances / variances.mean()).rsqrt() @ axes.T, torch.eye(100))


def decode(module: Any, roles: torch.Tensor, records: torch.Tensor, variant: Variant) -> torch.Tensor:
    """The index of each field's filler."""
    whitening = _whitening(module, roles) if variant.whiten else torch.eye(records.shape[-1])
    return module.variant(roles, records, variant.rounds, variant.damping, variant.rescale, whitening).argmax(-1)


def weighted_accuracy(module: Any, fillers: torch.Tensor, decay: float) -> float:
    """Of `unbind_all`, on records whose field i was written with the weight decay^i."""
    width = fillers.shape[-1]
    roles, weights = module.roles()[:width], decay ** torch.arange(width)[None]
    records = module.write_weighted(roles, module.vocabulary()[fillers], weights)
    return share(module.best(module.joint_weighted(roles, records, weights)) == fillers)


def run(name: str, seed: int, loads: Sequence[float] = (0.22, 0.25, 0.28), trials: int = 30) -> dict[str, Any]:
    """`loads` are the numbers of fields for each axis of the embedding."""
    rng = np.random.default_rng(seed + _SEEDS)
    module = compile_over("joint.su", name, _other_vocabulary(name, rng), seed=seed + _SEEDS).module
    words = module.vocabulary()
    widths = [min(round(load * (words.shape[-1] - 100)), 128) for load in loads]
    accuracy: dict[str, list[float]] = {label: [] for label in [*VARIANTS, *DECAYS]}
    for width in widths:
        roles, fillers = module.roles()[:width], torch.from_numpy(rng.integers(len(words), size=(trials, width)))
        records = module.write(roles, words[fillers])
        for label, variant in VARIANTS.items():
            accuracy[label].append(share(decode(module, roles, records, variant) == fillers))
        for label, decay in DECAYS.items():
            accuracy[label].append(weighted_accuracy(module, fillers, decay))
    return {"widths": widths, "trials": trials, "seed": seed + _SEEDS, "accuracy": accuracy}


def plot(results: Results, figure: Figure) -> None:
    for axes, _, result in report.panels(figure, results, "fields in the record"):
        for label, accuracy in result["accuracy"].items():
            report.curve(axes, result["widths"], accuracy, label)


def table(results: Results) -> str:
    header = [f"{name}, {width}" for name, result in results.items() for width in result["widths"]]
    labels = [*VARIANTS, *DECAYS]
    rows = [[v, *(percent(a) for result in results.values() for a in result["accuracy"][v])] for v in labels]
    return report.markdown(["Decoder", *header], rows)


if __name__ == "__main__":
    report.main(sys.modules[__name__])
