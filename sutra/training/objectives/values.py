"""Squared error, for an entry that gives a number or a truth."""

from __future__ import annotations

from collections.abc import Iterator

import torch
from torch import Tensor

from sutra.base.diagnostics import Diagnostic
from sutra.training.data import Loaded
from sutra.training.objectives.base import Objective


class _Squared(Objective):
    memory = 0.95  # These gradients shrink by orders of magnitude, so Adam must forget the first ones soon.

    def errors(self, outputs: Tensor, targets: Tensor) -> Tensor:
        return (outputs - targets).square()

    def doubts(self) -> Iterator[Diagnostic]:
        return self._if_constant()


class Number(_Squared):
    def __init__(self, loaded: Loaded) -> None:
        super().__init__(loaded, torch.tensor(list(map(loaded.examples.number, loaded.rows)), dtype=torch.float64))
        self.reach = max(1.0, float(self.targets.square().mean().sqrt()))

    def strata(self) -> Tensor:
        return torch.zeros_like(self.targets, dtype=torch.int64)

    def balance(self) -> None:
        raise self._error(f"--class-weight needs classes, but '{self.loaded.name}' gives a number")


class Truth(_Squared):
    """The targets are ±1."""

    def __init__(self, loaded: Loaded) -> None:
        truths = torch.tensor(list(map(loaded.examples.truth, loaded.rows)), dtype=torch.float64)
        super().__init__(loaded, 2 * truths - 1)

    def answers(self, outputs: Tensor) -> Tensor:
        return torch.where(outputs > 0, 1.0, -1.0)
