"""The loss of an entry on a table: cross-entropy for scores, and squared error for a number or a truth."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

import torch
from torch import Tensor

from sutra.backends.torch.runtime.ragged import Ragged
from sutra.base.diagnostics import DataError, Diagnostic, Location
from sutra.training.classes import default_classes, is_numbered, trained_classes
from sutra.training.data import Loaded, listing
from sutra.training.results import require_kind

_ROWS_AT_ONCE = 1024


class Objective:
    def __init__(self, loaded: Loaded, lists: Sequence[list[str]] = ()) -> None:
        """`lists` are the program's own lists of texts, of which one may give its classes their order."""
        self.loaded, examples, file = loaded, loaded.examples, loaded.runner.unit.source.name
        self.kind = require_kind(loaded.name, loaded.result, file)
        self.classes: list[str] = []
        self.labels: set[str] = set()
        """Those of the table. A class that is a number may have no row."""
        if self.kind == "label" or loaded.result == "bool":
            message = f"'{loaded.name}' gives a decision, which has no gradient; train the function that gives scores"
            raise DataError(message, Location(file))
        if self.kind == "scores":
            for row in loaded.rows:
                examples.refuse_tags(row)
            labels = [examples.label(row) for row in loaded.rows]
            self.labels = set(labels)
            self.classes = self._ordered(lists)
            numbers = {label: number for number, label in enumerate(self.classes)}
            targets = torch.tensor([numbers[label] for label in labels])
        else:
            read = examples.number if self.kind == "number" else lambda row: 2.0 * examples.truth(row) - 1
            targets = torch.tensor([read(row) for row in loaded.rows], dtype=torch.float64)
        self.targets = targets.to(loaded.runner.module._like.device)

    def _ordered(self, lists: Sequence[list[str]]) -> list[str]:
        trained = trained_classes(self.loaded.runner)
        if set(trained) == self.labels or (is_numbered(trained) and self.labels < set(trained)):
            return trained
        if own := [texts for texts in lists if len(texts) == len(self.labels) and set(texts) == self.labels]:
            return sorted(self.labels) if sorted(self.labels) in own else own[0]
        return default_classes(self.loaded.runner, self.labels, self.loaded.score_count())

    def check_classes(self, known: Sequence[Sequence[str]]) -> None:
        """Refuse labels that are not the ones the program loaded, since its scores would get the wrong names."""
        column = self.loaded.examples.label_name
        rivals = [set(classes) for classes in known if len(classes) == len(self.classes)]
        if rivals and not any(self.labels <= classes for classes in rivals):
            strange = min((sorted(self.labels - classes) for classes in rivals), key=len)
            message = f"the column {column!r} has labels that the program did not load: {listing(strange)}"
            raise DataError(message, self.loaded.examples.place)
        if len(self.labels) == 1:
            message = f"every row has {listing([*self.labels])} in {column!r}; choose the labels' column with --label"
            raise DataError(message, self.loaded.examples.place)

    def doubts(self) -> Iterator[Diagnostic]:
        examples = self.loaded.examples
        if self.kind != "scores" and len(self.targets) > 1 and bool((self.targets == self.targets[0]).all()):
            every = f"every row has {examples.label(self.loaded.rows[0])!r} in {examples.label_name!r}"
            message = f"{every}, so '{self.loaded.name}' will learn to give that for any input; add rows that differ"
            yield Diagnostic("warning", message, examples.place)
        if unseen := [label for label in self.classes if label not in self.labels]:
            message = f"no row has the label {listing(unseen)}, whose score will only learn to be low"
            yield Diagnostic("warning", message, examples.place)
        if "0" in self.labels and all(map(str.isdigit, self.classes)) and not is_numbered(self.classes):
            number, label = next(pair for pair in enumerate(self.classes) if str(pair[0]) != pair[1])
            message = f"score {number} stands for the label {label}, so an index of the scores is not a label"
            yield Diagnostic("warning", message, examples.place)
        yield from self._lookalikes()

    def _lookalikes(self) -> Iterator[Diagnostic]:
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
