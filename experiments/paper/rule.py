"""The paper's classifier: its source for any number of classes, its data, and training through it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor

import sutra
from experiments.paper.setting import categories, options_of, share

SHARPNESS = 10.0
"""Scales the rule's truths into logits. The paper does not give its value."""


def rule_source(classes: int, gain: str | float | None = None) -> str:
    """`own && !other && ...` over cosines. `gain` is a parameter's name or a literal that multiplies each."""
    others = [f"other{i}" for i in range(1, classes)]
    parameters = [f"vector {name}" for name in ("x", "own", *others)] + [f"number {gain}"] * isinstance(gain, str)
    terms = [f"similarity(x, {name})" for name in ("own", *others)]
    if gain is not None:
        terms = [f"({gain} * {term})" for term in terms]
    body = "\n        && !".join(terms)
    return f"function fuzzy rule({', '.join(parameters)}) {{\n    return {body};\n}}\n"


def compile_rule(name: str, source: str) -> sutra.Program:
    return sutra.compile_source(source, embedding=options_of(name)["embedding"], device="cpu")


def examples(program: sutra.Program, classes: int, words: int) -> tuple[Tensor, Tensor]:
    """The first words of the first categories, embedded, and their labels."""
    texts = [word for members in list(categories().values())[:classes] for word in members[:words]]
    return program.embed(texts), torch.arange(classes).repeat_interleave(words)


def random_prototypes(classes: int, inputs: Tensor, seed: int) -> Tensor:
    draws = np.random.default_rng(seed).standard_normal((classes, inputs.shape[-1] - 100), np.float32)
    return torch.nn.functional.normalize(torch.from_numpy(draws), dim=-1)


def logits(module: Any, inputs: Tensor, prototypes: Tensor, *gain: Tensor) -> Tensor:
    """One call of the emitted rule, for every input and class."""
    classes = range(len(prototypes))
    others = torch.tensor([[other for other in classes if other != own] for own in classes])
    return SHARPNESS * module.rule(inputs[..., None, :], prototypes, *prototypes[others.T], *gain)


def fit(
    forward: Callable[[], Tensor], labels: Tensor, parameters: Sequence[Tensor], rate: float, epochs: int
) -> dict[str, list[float]]:
    """Full-batch Adam on the cross-entropy. Gives the curves, from before the first step to after the last."""
    optimiser = torch.optim.Adam([parameter.requires_grad_() for parameter in parameters], lr=rate)
    curves: dict[str, list[float]] = {"accuracy": [], "loss": []}
    for epoch in range(epochs + 1):
        loss = torch.nn.functional.cross_entropy(scores := forward(), labels)
        curves["accuracy"].append(share(scores.argmax(-1) == labels))
        curves["loss"].append(loss.item())
        if epoch < epochs:
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
    return curves
