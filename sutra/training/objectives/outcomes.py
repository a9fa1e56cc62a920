"""Negative log-likelihood, for an entry that draws or observes."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator

import torch
from torch import Tensor

from sutra.backends.torch.runtime import packing
from sutra.backends.torch.runtime.ragged import Ragged
from sutra.base.diagnostics import DataError, Diagnostic
from sutra.dialects.prob import Question
from sutra.training.classes import as_label
from sutra.training.data import Loaded, listing
from sutra.training.objectives.base import ROWS_AT_ONCE, Objective


class _Likelihood(Objective):
    """An output is the logarithm of a row's probability."""

    def errors(self, outputs: Tensor, targets: Tensor) -> Tensor:
        return -outputs

    @torch.no_grad()
    def check_rows(self, index: Tensor) -> None:
        if len(impossible := index[self.outputs(index) == -math.inf]):
            raise self._impossible(int(impossible[0]))

    @abstractmethod
    def _impossible(self, row: int) -> DataError:
        """The error for a row whose probability is 0."""


class Evidence(_Likelihood):
    """A `void` entry: all that it observes of a row should hold."""

    def __init__(self, loaded: Loaded) -> None:
        super().__init__(loaded, torch.zeros(len(loaded), dtype=torch.int64))

    def outputs(self, index: Tensor, loaded: Loaded | None = None) -> Tensor:
        evidence: Tensor = (loaded or self.loaded).apply(index, Question.LOG_EVIDENCE)
        return evidence

    def balance(self) -> None:
        raise self._error(f"--class-weight needs classes, but '{self.loaded.name}' gives nothing")

    def _impossible(self, row: int) -> DataError:
        message = f"what '{self.loaded.name}' observes of this row cannot all hold, whatever is drawn"
        return DataError(f"{message}; correct the row, or observe less", self.loaded.location(row))


class Outcome(_Likelihood):
    """An uncertain int, bool or text should equal the row's label."""

    def __init__(self, loaded: Loaded) -> None:
        labels = [loaded.examples.outcome(row, loaded.result) for row in loaded.rows]
        self._labels = sorted(set(labels))
        self._numbers = {label: number for number, label in enumerate(self._labels)}
        super().__init__(loaded, torch.tensor([self._numbers[label] for label in labels]))

    def outputs(self, index: Tensor, loaded: Loaded | None = None) -> Tensor:
        values, logarithms = (loaded or self.loaded).apply(index, Question.DISTRIBUTION)
        is_label = self._numbered(self._texts(values)) == self.targets[index, None]
        chosen: Tensor = torch.where(is_label, logarithms.items[:, : is_label.shape[1]], -math.inf)
        return chosen.logsumexp(-1)

    def _texts(self, values: Ragged) -> list[list[str]]:
        """The value of each state, for each row. If all rows have the same, as is usual, the first stands for all."""
        count = 1 if _is_shared(values) else len(values.length)
        rows = packing.unpack(["list", self.loaded.result], packing.pick_rows(values, slice(count)), count)
        return [[as_label(value, None) for value in row] for row in rows]

    def _numbered(self, rows: list[list[str]]) -> Tensor:
        numbers = [[self._numbers.get(text, -1) for text in row] for row in rows]
        return torch.tensor(numbers, device=self.targets.device)

    @torch.no_grad()
    def measure(self, index: Tensor) -> tuple[float, float | None]:
        """The accuracy is that of the likeliest value, which the entry itself gives."""
        right = 0
        for part in torch.split(index, ROWS_AT_ONCE):
            likeliest = packing.unpack(self.loaded.result, self.loaded.apply(part), len(part))
            right += int((self._numbered([[as_label(value, None) for value in likeliest]]) == self.targets[part]).sum())
        return super().measure(index)[0], right / len(index)

    def strata(self) -> Tensor:
        """Labels that only one row has count as one class, or no row of a table of long sums would be held out."""
        return torch.where(self.targets.bincount()[self.targets] > 1, self.targets, -1)

    def doubts(self) -> Iterator[Diagnostic]:
        return self._if_constant()

    def _impossible(self, row: int) -> DataError:
        values, logarithms = self.loaded.apply(torch.tensor([row]), Question.DISTRIBUTION)
        states = zip(self._texts(values)[0], logarithms.items[0].tolist(), strict=False)
        possible = list(dict.fromkeys(text for text, logarithm in states if logarithm > -math.inf))
        label, examples = self._labels[self.targets[row]], self.loaded.examples
        message = f"'{self.loaded.name}' cannot give {label[:40]!r} for this row, whatever is drawn"
        message += f"; it can give {listing(possible, 10)}"
        return examples.table.cell_error(self.loaded.rows[row], examples.label_column, message)


def _is_shared(value: Ragged | Tensor) -> bool:
    if isinstance(value, Ragged):
        return _is_shared(value.items) and _is_shared(value.length)
    return bool((value == value[:1]).all())
