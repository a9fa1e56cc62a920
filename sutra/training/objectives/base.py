"""All that the training loop knows of an objective."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator

import torch
from torch import Tensor

from sutra.base.diagnostics import DataError, Diagnostic
from sutra.training.data import Loaded

ROWS_AT_ONCE = 1024


class Objective(ABC):
    """A subclass reads a target for each row, and gives `errors`. The rest has defaults."""

    is_tagged = False
    """Whether a row has any number of `classes`."""
    memory = 0.999
    """Adam's second beta."""
    reach = 1.0
    """How large a trainable may have to grow."""

    def __init__(self, loaded: Loaded, targets: Tensor, classes: list[str] | None = None) -> None:
        self.loaded = loaded
        self.targets = targets.to(loaded.runner.module._like.device)
        self.classes = classes or []
        """What each score stands for."""
        self._weights: Tensor | None = None

    def outputs(self, index: Tensor, loaded: Loaded | None = None) -> Tensor:
        """What the entry gives for the rows at `index`. `loaded` has the same rows, for another build."""
        result: Tensor = (loaded or self.loaded).apply(index)
        return result

    @abstractmethod
    def errors(self, outputs: Tensor, targets: Tensor) -> Tensor:
        """The loss of each target."""

    def answers(self, outputs: Tensor) -> Tensor | None:
        """What is compared with the targets, where there is an accuracy."""
        return None

    def strata(self) -> Tensor:
        """A whole number for each row. The same share of each is held out."""
        return self.targets.long()

    def doubts(self) -> Iterator[Diagnostic]:
        return iter(())

    def check_rows(self, index: Tensor) -> None:  # noqa: B027
        """Refuse any of these rows that cannot be learned from."""

    def balance(self) -> None:
        """Give each class the same weight in all: a row of class `c` counts `rows / (classes · rows of c)` times."""
        _, which, counts = torch.unique(self.targets, return_inverse=True, return_counts=True)
        self._weights = (len(which) / (len(counts) * counts))[which]

    def losses(self, outputs: Tensor, index: Tensor) -> Tensor:
        """One for each row."""
        errors = self.errors(outputs, self.targets[index])
        if self._weights is not None:
            errors = errors * self._weights[index]
        return errors.mean(1) if errors.ndim > 1 else errors

    @torch.no_grad()
    def measure(self, index: Tensor) -> tuple[float, float | None]:
        """The mean loss, and the accuracy if there is one."""
        loss, right, answers = 0.0, 0, None
        for part in torch.split(index, ROWS_AT_ONCE):
            outputs = self.outputs(part)
            loss += float(self.losses(outputs, part).double().sum())
            if (answers := self.answers(outputs)) is not None:
                right += int((answers == self.targets[part]).view(len(part), -1).all(1).sum())
        return loss / len(index), None if answers is None else right / len(index)

    def _error(self, message: str) -> DataError:
        return DataError(message, self.loaded.examples.place)

    def _warning(self, message: str) -> Diagnostic:
        return Diagnostic("warning", message, self.loaded.examples.place)

    def _if_constant(self) -> Iterator[Diagnostic]:
        examples, first = self.loaded.examples, self.loaded.rows[0]
        if len(self.targets) > 1 and bool((self.targets == self.targets[0]).all()):
            every = f"every row has {first.cells[examples.label_column].strip()[:40]!r} in {examples.label_name!r}"
            yield self._warning(
                f"{every}, so '{self.loaded.name}' will learn to give that for any input; add rows that differ"
            )
