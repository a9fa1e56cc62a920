"""The loss of an entry on a table: cross-entropy for scores, and squared error for a number or a truth."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

import torch
from torch import Tensor

from sutra.backends.torch.runtime.ragged import Ragged
from sutra.base.diagnostics import DataError, Diagnostic, Location
from sutra.training.data import Loaded, listing
from sutra.training.results import require_kind

_ROWS_AT_ONCE = 1024


class Objective:
    def __init__(self, loaded: Loaded) -> None:
        self.loaded, examples, file = loaded, loaded.examples, loaded.runner.unit.source.name
        self.kind = require_kind(loaded.name, loaded.result, file)
        self.classes: list[str] = []
        if self.kind == "label" or loaded.result == "bool":
            message = f"'{loaded.name}' gives a decision, which has no gradient; train the function that gives scores"
            raise DataError(message, Location(file))
        if self.kind == "scores":
            labels = [examples.label(row) for row in loaded.rows]
            self.classes = sorted(set(labels))
            numbers = {label: number for number, label in enumerate(self.classes)}
            targets = torch.tensor([numbers[label] for label in labels])
        else:
            read = examples.number if self.kind == "number" else lambda row: 2.0 * examples.truth(row) - 1
            targets = torch.tensor([read(row) for row in loaded.rows], dtype=torch.float64)
        self.targets = targets.to(loaded.runner.module._like.device)

    def check_classes(self, known: Sequence[Sequence[str]]) -> None:
        """Refuse labels that are not the ones the program loaded, since its scores would get the wrong names."""
        column = self.loaded.examples.label_name
        rivals = [set(classes) for classes in known if len(classes) == len(self.classes)]
        if rivals and set(self.classes) not in rivals:
            strange = min((sorted(set(self.classes) - classes) for classes in rivals), key=len)
            message = f"the column {column!r} has labels that the program did not load: {listing(strange)}"
            raise DataError(message, self.loaded.examples.place)
        if len(self.classes) == 1:
            message = f"every row has {listing(self.classes)} in {column!r}; choose the labels' column with --label"
            raise DataError(message, self.loaded.examples.place)

    def lookalikes(self) -> Iterator[Diagnostic]:
        """Labels that are probably one class, typed in two ways."""
        seen: dict[str, str] = {}
        for number, label in enumerate(self.classes):
            plain = re.sub(r"[\s_]+|[.,;]$", "", unicodedata.normalize("NFKC", label).casefold())
            if (other := seen.setdefault(plain, label)) != label:
                rows = min((self.targets == n for n in (number, self.classes.index(other))), key=torch.sum)
                message = f"the labels {other!r} and {label!r} look alike, but are trained as two classes"
                yield Diagnostic("warning", message, self.loaded.location(int(rows.nonzero()[0])))

    def outputs(self, index: Tensor, loaded: Loaded | None = None) -> Tensor:
        result: Tensor | Ragged = (loaded or self.loaded).apply(index)
        if self.kind != "scores":
            assert isinstance(result, Tensor)
            return result
        counts = set(result.length.tolist()) if isinstance(result, Ragged) else {result.shape[-1]}
        if wrong := counts - {len(self.classes)}:
            examples = self.loaded.examples
            raise DataError(
                f"'{self.loaded.name}' gives {min(wrong):,} scores, but the column {examples.label_name!r} has "
                f"{len(self.classes):,} labels ({listing(self.classes)}); there must be one score for each",
                examples.place,
            )
        scores: Tensor = result.items[:, : len(self.classes)] if isinstance(result, Ragged) else result
        return scores

    def losses(self, outputs: Tensor, index: Tensor) -> Tensor:
        """One for each row."""
        if self.kind == "scores":
            return torch.nn.functional.cross_entropy(outputs, self.targets[index], reduction="none")
        return (outputs - self.targets[index]).square()

    @torch.no_grad()
    def measure(self, index: Tensor) -> tuple[float, float | None]:
        """The mean loss, and the accuracy if there is one."""
        loss = right = 0.0
        for part in torch.split(index, _ROWS_AT_ONCE):
            outputs = self.outputs(part)
            loss += float(self.losses(outputs, part).double().sum())
            answers = outputs.argmax(-1) if self.kind == "scores" else torch.where(outputs > 0, 1.0, -1.0)
            right += int((answers == self.targets[part]).sum())
        return loss / len(index), None if self.kind == "number" else right / len(index)
