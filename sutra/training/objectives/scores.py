"""Cross-entropy, for an entry that gives a score for each class or each tag."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from sutra.backends.torch.runtime.ragged import Ragged
from sutra.base.diagnostics import DataError, Diagnostic
from sutra.training.classes import default_classes, is_numbered, trained_classes
from sutra.training.data import Loaded, listing
from sutra.training.objectives.base import Objective


@dataclass(frozen=True)
class Names:
    """A program's lists of texts."""

    every: Sequence[list[str]] = ()
    loaded: Sequence[list[str]] = ()
    """Those from `load_labels` and `load_tags`."""
    are_sorted: bool = False
    """Whether the classes are in the order of their code points whatever the lists say, as in release 0.1."""


class _Scores(Objective):
    noun = "label"

    def __init__(self, loaded: Loaded, targets: Tensor, classes: list[str], labels: set[str], names: Names) -> None:
        super().__init__(loaded, targets, classes)
        self._labels = labels
        """Those of the table. A class may have no row."""
        # Labels that are not the ones that the program loaded would give its scores the wrong names.
        rivals = [set(known) for known in (*names.loaded, trained_classes(loaded.runner)) if len(known) == len(classes)]
        if rivals and not any(labels <= known for known in rivals):
            strange = listing(min((sorted(labels - known) for known in rivals), key=len))
            column = loaded.examples.label_name
            raise self._error(f"the column {column!r} has {self.noun}s that the program did not load: {strange}")

    def outputs(self, index: Tensor, loaded: Loaded | None = None) -> Tensor:
        result: Tensor | Ragged = (loaded or self.loaded).apply(index)
        counts = set(result.length.tolist()) if isinstance(result, Ragged) else {result.shape[-1]}
        if wrong := counts - {len(self.classes)}:
            raise self._error(
                f"'{self.loaded.name}' gives {min(wrong):,} scores, but the column {self.loaded.examples.label_name!r} "
                f"has {len(self.classes):,} {self.noun}s ({listing(self.classes)}); there must be one score for each"
            )
        scores: Tensor = result.items[:, : len(self.classes)] if isinstance(result, Ragged) else result
        return scores

    def doubts(self) -> Iterator[Diagnostic]:
        if unseen := [label for label in self.classes if label not in self._labels]:
            yield self._warning(f"no row has the {self.noun} {listing(unseen)}, whose score will only learn to be low")
        if "0" in self._labels and all(map(str.isdigit, self.classes)) and not is_numbered(self.classes):
            number, label = next(pair for pair in enumerate(self.classes) if str(pair[0]) != pair[1])
            yield self._warning(
                f"score {number} stands for the label {label}, so an index of the scores is not a label"
            )
        yield from self._lookalikes()

    def _lookalikes(self) -> Iterator[Diagnostic]:
        """Labels that are probably one class, typed in two ways."""
        seen: dict[str, str] = {}
        for label in filter(self._labels.__contains__, self.classes):
            plain = re.sub(r"[\s_]+|[.,;]$", "", unicodedata.normalize("NFKC", label).casefold())
            if (other := seen.setdefault(plain, label)) != label:
                numbers = map(self.classes.index, (label, other))
                rows = min(
                    (self.targets[:, n] if self.is_tagged else self.targets == n for n in numbers), key=torch.sum
                )
                message = f"the {self.noun}s {other!r} and {label!r} look alike, but are trained as two classes"
                yield Diagnostic("warning", message, self.loaded.location(int(rows.nonzero()[0])))


class Classes(_Scores):
    """A row has one class, and the scores are the logits of a softmax."""

    def __init__(self, loaded: Loaded, names: Names) -> None:
        examples = loaded.examples
        for row in loaded.rows:
            examples.refuse_tags(row)
        labels = [examples.label(row) for row in loaded.rows]
        classes = _in_order(loaded, set(labels), names)
        numbers = {label: number for number, label in enumerate(classes)}
        super().__init__(loaded, torch.tensor([numbers[label] for label in labels]), classes, set(labels), names)
        if len(self._labels) == 1:
            every = f"every row has {listing(labels[:1])} in {examples.label_name!r}"
            raise self._error(f"{every}; choose the labels' column with --label")

    def errors(self, outputs: Tensor, targets: Tensor) -> Tensor:
        return functional.cross_entropy(outputs, targets, reduction="none")

    def answers(self, outputs: Tensor) -> Tensor:
        return outputs.argmax(-1)


class Tags(_Scores):
    """A row has any number of tags, and each score is a logit of its own: above 0, the row has that tag."""

    is_tagged = True
    noun = "tag"

    def __init__(self, loaded: Loaded, names: Names) -> None:
        examples, count = loaded.examples, loaded.score_count()
        rows = [examples.tags(row, loaded.runner) for row in loaded.rows]
        if not (tags := {tag for row in rows for tag in row}):
            raise DataError(f"no row has a tag in the column {examples.label_name!r}", examples.place)
        # A rare tag may be in no row of this part of the data.
        known_lists = (trained_classes(loaded.runner), *names.loaded, *names.every)
        wider = next(
            (known for known in known_lists if len(set(known)) == len(known) == count and tags < set(known)), None
        )
        classes = wider or _in_order(loaded, tags, names)
        numbers = {tag: number for number, tag in enumerate(classes)}
        targets = torch.zeros(len(rows), len(classes), dtype=torch.bool)
        targets[[n for n, row in enumerate(rows) for _ in row], [numbers[tag] for row in rows for tag in row]] = True
        super().__init__(loaded, targets, classes, tags, names)

    def errors(self, outputs: Tensor, targets: Tensor) -> Tensor:
        return functional.binary_cross_entropy_with_logits(outputs, targets.to(outputs.dtype), reduction="none")

    def answers(self, outputs: Tensor) -> Tensor:
        return outputs > 0

    def strata(self) -> Tensor:
        """Each row's rarest tag."""
        rarity, tag = torch.where(self.targets, -self.targets.sum(0), -len(self.targets) - 1).max(1)
        return torch.where(rarity < -len(self.targets), -1, tag)

    def balance(self) -> None:
        """For each tag, the rows that have it weigh as much as those that do not."""
        have = self.targets.sum(0)
        self._weights = len(self.targets) / (2 * torch.where(self.targets, have, len(self.targets) - have))

    def doubts(self) -> Iterator[Diagnostic]:
        yield from self._if_constant()
        yield from super().doubts()


def _in_order(loaded: Loaded, labels: set[str], names: Names) -> list[str]:
    if names.are_sorted:
        return sorted(labels)
    trained = trained_classes(loaded.runner)
    if set(trained) == labels or (is_numbered(trained) and labels < set(trained)):
        return trained
    if own := [texts for texts in names.every if len(texts) == len(labels) and set(texts) == labels]:
        return sorted(labels) if sorted(labels) in own else own[0]
    return default_classes(loaded.runner, labels, loaded.score_count())
