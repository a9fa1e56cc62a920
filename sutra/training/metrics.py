"""The figures of an evaluation, by scikit-learn's definitions. A share of no rows is 0."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from statistics import fmean

_OVERALL = (
    "rows",
    "accuracy",
    "macro_f1",
    "top_k_accuracy",
    "in_scope_accuracy",
    "out_of_scope_recall",
    "mean_squared_error",
    "mean_absolute_error",
    "mean_log_evidence",
)


@dataclass(frozen=True)
class ClassFigures:
    right: int
    rows: int
    """Those that have the class."""
    answered: int
    """Those for which the entry gave it."""

    @property
    def precision(self) -> float:
        return self.right / (self.answered or 1)

    @property
    def recall(self) -> float:
        return self.right / (self.rows or 1)

    @property
    def f1(self) -> float:
        return 2 * self.right / (self.rows + self.answered or 1)


@dataclass(frozen=True, repr=False)
class Evaluation:
    """The errors are for an entry that gives a number, and the rest is for classes and tags."""

    rows: int
    accuracy: float | None = None
    """With tags, the share of rows that get exactly their own."""
    counts: dict[tuple[str, str], int] | None = None
    """The number of rows for each label and answer. Tags have none."""
    mean_squared_error: float | None = None
    mean_absolute_error: float | None = None
    top_k_accuracy: dict[int, float] = field(default_factory=dict)
    """For each `k`, the share of rows whose label has one of the `k` highest scores."""
    refusal: str | None = None
    """The answer that is no class, if the entry has one."""
    in_scope_accuracy: float | None = None
    out_of_scope_recall: float | None = None
    tags: dict[str, ClassFigures] | None = None
    mean_log_evidence: float | None = None
    """For a `void` entry: the logarithm of the probability of what it observes of a row."""

    def __repr__(self) -> str:
        """The overall figures that this kind of entry has."""
        shown = [f"{name}={value!r}" for name in _OVERALL if (value := getattr(self, name)) not in (None, {})]
        return f"Evaluation({', '.join(shown)})"

    @property
    def per_class(self) -> dict[str, ClassFigures]:
        """For each class or tag that is some row's label or answer."""
        if self.tags is not None:
            return self.tags
        counts, rows, answered = self.counts or {}, Counter[str](), Counter[str]()
        for (label, answer), count in counts.items():
            rows[label] += count
            answered[answer] += count
        return {x: ClassFigures(counts.get((x, x), 0), rows[x], answered[x]) for x in sorted({*rows, *answered})}

    @property
    def macro_f1(self) -> float | None:
        return fmean(figures.f1 for figures in each.values()) if (each := self.per_class) else None

    @property
    def micro_f1(self) -> float | None:
        """The F1 of all classes' counts together. Without tags it is the accuracy."""
        each = [(figures.right, figures.rows, figures.answered) for figures in self.per_class.values()]
        return ClassFigures(*map(sum, zip(*each, strict=True))).f1 if each else None

    def confusions(self) -> list[tuple[str, str, int]]:
        """Each label, a wrong answer to it and the number of such rows, the most frequent first."""
        wrong = [(label, answer, rows) for (label, answer), rows in (self.counts or {}).items() if label != answer]
        return sorted(wrong, key=lambda item: (-item[2], item))

    def classes(self) -> dict[str, tuple[int, int]]:
        """For each label, its rows that were answered rightly, and all its rows."""
        return {label: (figures.right, figures.rows) for label, figures in self.per_class.items() if figures.rows}
