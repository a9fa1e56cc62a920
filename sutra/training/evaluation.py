"""How well an entry does on a labelled table. Rows are streamed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import torch

from sutra.base.diagnostics import DataError, Diagnostic, RunError
from sutra.base.tables import Row
from sutra.driver import arguments
from sutra.driver.calls import Function
from sutra.driver.executable import Executable
from sutra.training.classes import as_label, default_classes, known_classes, trained_classes
from sutra.training.data import Data, Examples, listing
from sutra.training.results import require_kind


@dataclass(frozen=True)
class Evaluation:
    """`accuracy` and `counts` are for classes, and the errors are for an entry that gives a number."""

    rows: int
    accuracy: float | None = None
    counts: dict[tuple[str, str], int] | None = None
    """The number of rows for each label and answer."""
    mean_squared_error: float | None = None
    mean_absolute_error: float | None = None

    def confusions(self) -> list[tuple[str, str, int]]:
        """Each label, a wrong answer to it and the number of such rows, the most frequent first."""
        wrong = [(label, answer, rows) for (label, answer), rows in (self.counts or {}).items() if label != answer]
        return sorted(wrong, key=lambda item: (-item[2], item))

    def classes(self) -> dict[str, tuple[int, int]]:
        """For each label, its rows that were answered rightly, and all its rows."""
        counts, totals = self.counts or {}, Counter[str]()
        for (label, _), rows in counts.items():
            totals[label] += rows
        return {label: (counts.get((label, label), 0), totals[label]) for label in sorted(totals)}


def evaluate(function: Function, data: Data, warn: Callable[[Diagnostic], None]) -> Evaluation:
    examples = Examples(data, function)
    for doubt in examples.doubts:
        warn(doubt)
    runner = function.runner_for(next(iter(examples))[1])
    assert isinstance(runner, Executable)
    kind = require_kind(function.name, runner.signatures[function.name].result, runner.unit.source.name)
    if kind == "number":
        return _errors(examples)
    if kind == "truth":
        answers = ((examples.truth(row), _checked(examples, row, truth)) for row, truth in _results(examples))
        return _tally(Counter((as_label(label, None), as_label(answer, None)) for label, answer in answers))
    rows_by_label = {examples.label(row): row for row in examples.table}
    labels = set(rows_by_label)
    for label in sorted(labels.difference(trained_classes(runner))):
        examples.refuse_tags(rows_by_label[label])
    classes, counts = known_classes(runner, labels), Counter[tuple[str, str]]()
    for row, result in _results(examples):
        if kind == "scores":
            if not counts or len(result) != len(classes or ()):
                classes = _classes_of_scores(examples, runner, labels, len(result))
            scores = torch.as_tensor(result, dtype=torch.float64)
            _checked(examples, row, float(scores.max()))
            result = (classes or [])[int(scores.argmax())]
        counts[examples.label(row), as_label(result, classes)] += 1
    answered = {answer for _, answer in counts}
    if strange := sorted(labels - answered - set(classes or ()) if classes or not labels & answered else ()):
        rows = sum(count for (label, _), count in counts.items() if label in strange)
        noun = "labels" if len(strange) > 1 else "label"
        message = f"'{function.name}' never gives the {noun} {listing(strange)}"
        warn(Diagnostic("warning", f"{message}; such rows ({rows:,}) count as wrong", examples.place))
    return _tally(counts)


def _classes_of_scores(examples: Examples, runner: Executable, labels: set[str], count: int) -> list[str]:
    if len(classes := known_classes(runner, labels, count) or default_classes(runner, labels, count)) != count:
        raise DataError(
            f"'{examples.function.name}' gives {count:,} scores, but the column {examples.label_name!r} has "
            f"{len(labels):,} labels ({listing(classes)}); name the classes with 'load_labels'",
            examples.place,
        )
    return classes


def _results(examples: Examples) -> Iterator[tuple[Row, Any]]:
    for batch in filter(None, arguments.batches(iter(examples))):
        rows = [row for row, _ in batch]
        with examples.naming(rows):
            results = examples.function.map(list(zip(*(values for _, values in batch), strict=True)))
        yield from zip(rows, (result for _, result in results), strict=True)


def _checked(examples: Examples, row: Row, value: float) -> float:
    if math.isnan(value):
        raise RunError(f"'{examples.function.name}' gives NaN for this row", examples.table.location(row))
    return value


def _tally(counts: Counter[tuple[str, str]]) -> Evaluation:
    right = sum(rows for (label, answer), rows in counts.items() if label == answer)
    return Evaluation(counts.total(), right / counts.total(), dict(counts))


def _errors(examples: Examples) -> Evaluation:
    rows, squared, absolute = 0, 0.0, 0.0
    for row, result in _results(examples):
        error = abs(_checked(examples, row, result) - examples.number(row))
        rows, squared, absolute = rows + 1, squared + error * error, absolute + error
    return Evaluation(rows, mean_squared_error=squared / rows, mean_absolute_error=absolute / rows)
