"""How well an entry does on a labelled table. Rows are streamed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import torch

from sutra.base.diagnostics import DataError, Diagnostic, RunError
from sutra.base.tables import Row, as_class
from sutra.dialects.prob import Question
from sutra.driver import arguments
from sutra.driver.calls import Function
from sutra.driver.executable import Executable
from sutra.driver.uncertain import asking, is_uncertain
from sutra.training.classes import as_label, default_classes, known_classes, trained_classes
from sutra.training.data import Data, Examples, listing
from sutra.training.metrics import ClassFigures
from sutra.training.metrics import Evaluation as Evaluation
from sutra.training.record import recorded_refusal
from sutra.training.results import require_kind

_USUAL_K = (3, 5)

Warn = Callable[[Diagnostic], None]


def evaluate(
    function: Function, data: Data, warn: Warn, top_k: int | Sequence[int] = (), refusal: str | None = None
) -> Evaluation:
    """`refusal` is the answer that stands for "out of scope", where it cannot be found."""
    ks = list(top_k) if isinstance(top_k, Iterable) else [top_k]
    if not all(isinstance(k, int | np.integer) and k > 0 for k in ks):
        raise DataError(f"top k must be a whole number from 1, not {top_k!r}")
    examples = Examples(data, function)
    for doubt in examples.doubts:
        warn(doubt)
    runner = examples.first_runner()
    result = runner.signatures[function.name].result
    kind = require_kind(function.name, result, runner.unit.source.name) if examples.has_labels else None
    is_tagged = kind == "tags" or (kind == "scores" and examples.has_tags(runner))
    if ks and (kind != "scores" or is_tagged):
        raise DataError("--top-k needs an entry that gives scores, and rows of one class", examples.place)
    if refusal is not None and kind != "label":
        raise DataError("--refusal needs an entry that gives a label", examples.place)
    if kind is None:
        return _evidence(examples)
    if is_tagged:
        return _of_tags(examples, runner, kind == "scores", warn)
    if kind == "number":
        return _errors(examples)
    if kind == "truth":
        answers = ((examples.truth(row), _checked(examples, row, truth)) for row, truth in results_of(examples))
        return _tally(Counter((as_label(label, None), as_label(answer, None)) for label, answer in answers))
    if result == "int" and refusal is None and is_uncertain(runner, function.name):  # a value, never an index
        return _tally(Counter((examples.outcome(row, result), str(value)) for row, value in results_of(examples)))
    rows_by_label = {examples.label(row): row for row in examples.table}
    for label in sorted(rows_by_label.keys() - trained_classes(runner)):
        examples.refuse_tags(rows_by_label[label])
    if kind == "scores":
        return _of_scores(examples, runner, set(rows_by_label), ks, warn)
    return _of_labels(examples, runner, set(rows_by_label), refusal, warn)


def _of_labels(examples: Examples, runner: Executable, labels: set[str], refusal: str | None, warn: Warn) -> Evaluation:
    classes = known_classes(runner, labels)
    counts = Counter((examples.label(row), as_label(result, classes)) for row, result in results_of(examples))
    answers, name = {answer for _, answer in counts}, examples.function.name
    refusal = _refusal(runner, name, labels, answers, classes) if refusal is None else as_class(refusal)
    strange = labels - answers - {refusal, *(classes or ())} if classes or not labels & answers else set()
    _warn_of(strange, counts, examples, warn)
    if refusal is None:
        return _tally(counts)
    outside = {refusal, *(strange if classes else ())}
    inner = Counter({pair: rows for pair, rows in counts.items() if pair[0] not in outside})
    outer, refused = counts.total() - inner.total(), sum(counts[label, refusal] for label in outside)
    in_scope = _tally(inner).accuracy if inner else None
    recall = refused / outer if outer else None
    return replace(_tally(counts), refusal=refusal, in_scope_accuracy=in_scope, out_of_scope_recall=recall)


def _refusal(
    runner: Executable, entry: str, labels: set[str], answers: set[str], classes: list[str] | None
) -> str | None:
    """The one that calibration found, or else the entry's only answer that is no class."""
    source = runner.unit.source

    def is_possible(answer: str) -> bool:
        return answer in answers or f'"{answer}"' in source.text

    if source.path and (recorded := recorded_refusal(source.path.parent, entry)) and is_possible(recorded):
        return recorded
    others = [answer for answer in (answers | labels).difference(classes or ()) if is_possible(answer)]
    return others[0] if classes and len(others) == 1 and not labels.isdisjoint(classes) else None


def _of_scores(examples: Examples, runner: Executable, labels: set[str], ks: list[int], warn: Warn) -> Evaluation:
    counts, places = Counter[tuple[str, str]](), Counter[int]()
    classes: list[str] = []
    for row, scores in scores_of(examples):
        if len(scores) != len(classes):
            classes = _classes_of_scores(examples, runner, labels, len(scores))
            numbers = {label: number for number, label in enumerate(classes)}
            owners = np.array([numbers[label] for label in classes])  # A class may have a score for each example.
        label = examples.label(row)
        counts[label, classes[int(scores.argmax())]] += 1
        if label in numbers:
            ranked = owners[np.argsort(scores, kind="stable")[::-1]]
            places[len(np.unique(ranked[: np.argmax(ranked == numbers[label])]))] += 1
    _warn_of(labels.difference(classes), counts, examples, warn)
    ks = sorted(map(int, ks)) or [k for k in _USUAL_K if k < len(set(classes))]
    top = {k: sum(rows for place, rows in places.items() if place < k) / counts.total() for k in ks}
    return replace(_tally(counts), top_k_accuracy=top)


def _of_tags(examples: Examples, runner: Executable, gives_scores: bool, warn: Warn) -> Evaluation:
    labels = {tag for row in examples.table for tag in examples.tags(row, runner)}
    right, wanted, answered = Counter[str](), Counter[str](), Counter[str]()
    classes, rows, exact = [] if gives_scores else known_classes(runner, labels) or [], 0, 0
    for row, result in scores_of(examples) if gives_scores else results_of(examples):
        if gives_scores:
            if len(result) != len(classes):
                classes = _classes_of_scores(examples, runner, labels, len(result))
            result = [classes[number] for number in np.flatnonzero(result > 0)]
        tags, answer = set(examples.tags(row, runner)), set(map(as_class, result))
        right.update(tags & answer)
        wanted.update(tags)
        answered.update(answer)
        rows, exact = rows + 1, exact + (tags == answer)
    if classes and (strange := sorted(labels.difference(classes, answered))):
        message = f"'{examples.function.name}' never gives {listing(strange)}; rows with such tags count as wrong"
        warn(Diagnostic("warning", message, examples.place))
    figures = {tag: ClassFigures(right[tag], wanted[tag], answered[tag]) for tag in sorted({*wanted, *answered})}
    return Evaluation(rows, exact / rows, tags=figures)


def _warn_of(strange: set[str], counts: Counter[tuple[str, str]], examples: Examples, warn: Warn) -> None:
    if strange:
        rows = sum(count for (label, _), count in counts.items() if label in strange)
        noun = "labels" if len(strange) > 1 else "label"
        message = f"'{examples.function.name}' never gives the {noun} {listing(sorted(strange))}"
        warn(Diagnostic("warning", f"{message}; such rows ({rows:,}) count as wrong", examples.place))


def _classes_of_scores(examples: Examples, runner: Executable, labels: set[str], count: int) -> list[str]:
    if len(classes := known_classes(runner, labels, count) or default_classes(runner, labels, count)) != count:
        raise DataError(
            f"'{examples.function.name}' gives {count:,} scores, but the column {examples.label_name!r} has "
            f"{len(labels):,} labels ({listing(classes)}); name the classes with 'load_labels' or 'load_tags'",
            examples.place,
        )
    return classes


def scores_of(examples: Examples) -> Iterator[tuple[Row, Any]]:
    for row, result in results_of(examples):
        if not len(result):
            raise RunError(f"'{examples.function.name}' gives no scores for this row", examples.table.location(row))
        plain = result if isinstance(result, torch.Tensor) else [-1.0 if x is False else x for x in result]
        scores = torch.as_tensor(plain, dtype=torch.float64, device="cpu").numpy()
        _checked(examples, row, float(scores.max()))
        yield row, scores


def results_of(examples: Examples, question: Question | None = None) -> Iterator[tuple[Row, Any]]:
    function = asking(examples.function, question) if question else examples.function
    for batch in filter(None, arguments.batches(iter(examples))):
        rows = [row for row, _ in batch]
        with examples.naming(rows):
            results = function.map(list(zip(*(values for _, values in batch), strict=True)))
        yield from zip(rows, (result for _, result in results), strict=True)


def _checked(examples: Examples, row: Row, value: float) -> float:
    if math.isnan(value):
        raise RunError(f"'{examples.function.name}' gives NaN for this row", examples.table.location(row))
    return value


def _tally(counts: Counter[tuple[str, str]]) -> Evaluation:
    right = sum(rows for (label, answer), rows in counts.items() if label == answer)
    return Evaluation(counts.total(), right / counts.total(), dict(counts))


def _evidence(examples: Examples) -> Evaluation:
    rows, total = 0, 0.0
    for _, evidence in results_of(examples, Question.LOG_EVIDENCE):
        rows, total = rows + 1, total + evidence
    return Evaluation(rows, mean_log_evidence=total / rows)


def _errors(examples: Examples) -> Evaluation:
    rows, squared, absolute = 0, 0.0, 0.0
    for row, result in results_of(examples):
        error = abs(_checked(examples, row, result) - examples.number(row))
        rows, squared, absolute = rows + 1, squared + error * error, absolute + error
    return Evaluation(rows, mean_squared_error=squared / rows, mean_absolute_error=absolute / rows)
