"""Which column of a table feeds each parameter, and which holds the labels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sutra.base.diagnostics import DataError, Diagnostic, Location
from sutra.base.tables import Table
from sutra.base.trained import Trained, trained_on
from sutra.driver.calls import Function


@dataclass(frozen=True)
class Columns:
    inputs: list[int]
    label: int | None
    doubts: list[Diagnostic]
    """They name the columns that were chosen by their position."""


def choose_columns(
    function: Function, table: Table, inputs: Sequence[str] = (), label: str | None = None, *, labelled: bool = True
) -> Columns:
    """Those that the user named; or else those of the program's training, those of the same names, or the first."""
    names, place = [name for name, _ in function.params], Location(table.name)
    if inputs and len(inputs) != len(names):
        raise DataError(f"'{function.name}' takes ({', '.join(names)}), so give --input once for each, in that order")
    trained = trained_on(function.unit.source) or Trained()
    chosen = [table.column(name) for name in inputs]
    answers = None if label is None else table.column(label)
    if answers in chosen:
        raise DataError(f"the column {label!r} cannot be both an input and the label", place)
    if answers is None and trained.label is not None:
        by_name = [table.find(name) for name in names if name not in trained.inputs]
        answers = None if (found := table.find(trained.label)) in (chosen or by_name) else found
    doubts = []
    if not chosen:
        named = [_named(function, table, trained, n, answers) for n in range(len(names))]
        chosen = _completed(function, table, named, answers)
        guesses = [f"{table.columns[chosen[n]]!r} for '{name}'" for n, name in enumerate(names) if named[n] is None]
        if guesses and len(table.columns) > 1:
            doubts.append(f"going by position, the input is the column {', '.join(guesses)}; --input names another")
    others = [column for column in range(len(table.columns)) if column not in chosen]
    if answers is None and others:
        answers = others[-1]
        if labelled and len(others) > 1:
            doubts.append(
                f"going by position, the label is the column {table.columns[answers]!r}; --label names another"
            )
    return Columns(chosen, answers, [Diagnostic("warning", doubt, place) for doubt in doubts])


def _named(function: Function, table: Table, trained: Trained, index: int, label: int | None) -> int | None:
    name, shape = function.params[index]
    wanted = [trained.inputs.get(name), name]
    # `route(vector message)` takes the text that `scores(vector text)` was trained on.
    if shape in ("vector", "text") and index < len(trained.inputs):
        other, column = list(trained.inputs.items())[index]
        wanted += [] if other in dict(function.params) else [column]
    found = (table.find(column) for column in wanted if column is not None)
    return next((column for column in found if column not in (None, label)), None)


def _completed(function: Function, table: Table, named: list[int | None], label: int | None) -> list[int]:
    if None not in named:
        return [column for column in named if column is not None]
    # A column that is named for one parameter must never feed another.
    first = [column for column in range(len(table.columns)) if column != label][: len(named)]
    if len(first) == len(named) and all(column in (None, n) for n, column in zip(first, named, strict=True)):
        return first
    names = [name for name, _ in function.params]
    missing = ", ".join(repr(name) for name, column in zip(names, named, strict=True) if column is None)
    raise DataError(
        f"there is no column for {missing}: '{function.name}' takes ({', '.join(names)}), "
        f"and the columns are ({', '.join(map(repr, table.columns[:20]))})",
        Location(table.name),
    )
