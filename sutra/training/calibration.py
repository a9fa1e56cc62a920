"""Setting a named constant from validation data, and writing it into the source.

The program is compiled once with the constant as a parameter, so the constant may be used in any way.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from sutra.backends.torch.runtime.packing import leaves_of, pick_rows, unpack
from sutra.backends.torch.runtime.stacks import parts_of
from sutra.base.diagnostics import CompileError, DataError, Diagnostic, Location, RunError
from sutra.base.editing import number_literal
from sutra.driver.executable import Executable
from sutra.driver.settings import Settings
from sutra.training import thresholds, trade_off
from sutra.training.classes import as_label, known_classes
from sutra.training.data import Data, Examples, Loaded, listing
from sutra.training.model import Model, silent
from sutra.training.record import read_record
from sutra.training.results import require_kind
from sutra.training.thresholds import Flags, Rows
from sutra.training.trade_off import Point, Scope

DEFAULT_KEEP = 0.95
OBJECTIVES = ("accuracy", "balanced")
_RARE = 0.2
"""With a smaller share of rows out of scope, the most accurate value lets many of them in."""
_ROWS_AT_ONCE = 1024


@dataclass(frozen=True)
class Calibration:
    """The shares are those on the validation data, and None where it has no such rows."""

    constant: str
    value: float
    rows: int
    accuracy: float | None
    accepted: float | None
    """Of the rows that are in scope."""
    rejected: float | None
    """Of the rows that are out of scope."""
    in_scope_accuracy: float | None = None
    objective: str = "accuracy"
    """What chose the value: one of `OBJECTIVES`, or "keep"."""
    trade_off: tuple[Point, ...] = field(default=(), repr=False)
    """The figures at other values too, if the entry can refuse."""

    @property
    def out_of_scope_recall(self) -> float | None:
        return self.rejected


class _Probe:
    """The entry's answers for any value of the constant."""

    def __init__(self, model: Model, constant: str, entry: str | None, data: Data) -> None:
        (unit, knob), settings = model.with_knob(constant), silent(model.settings)
        source = unit.source
        built = Executable.build(unit, unit.to_ir(settings.warn, entry=entry), settings, model.executable.substrate)
        for name, written in built.codebook.metadata["trainables"].items():
            if written in model.tuned and written != constant:
                built.codebook.weights[name] = model.tuned[written]
        attribute = next(name for name, written in built.codebook.metadata["trainables"].items() if written == knob)
        self._knob = getattr(built.module, attribute)
        self.loaded = loaded = Loaded(examples := Examples(data, built.function(entry), needs_labels=False))
        for doubt in examples.doubts:
            model.settings.warn(doubt)
        self.kind = require_kind(loaded.name, loaded.result, source.name)
        if self.kind not in ("label", "truth"):
            message = f"'{loaded.name}' must give a label or a truth: calibrate the function that decides"
            raise DataError(message, Location(source.name))
        read = examples.label if self.kind == "label" else lambda row: as_label(examples.truth(row), None)
        self.labels = np.array([read(row) for row in loaded.rows], object) if examples.has_labels else None
        present = set() if self.labels is None else set(self.labels)
        self.classes = known_classes(model.executable, present) if self.kind == "label" else None
        loaded.embed()

    @torch.no_grad()
    def answers(self, value: float, rows: Rows | None = None, loaded: Loaded | None = None) -> NDArray[Any]:
        self._knob.fill_(value)
        loaded = loaded or self.loaded
        index = torch.arange(len(self.loaded)) if rows is None else torch.from_numpy(rows)
        return np.concatenate([self._decoded(loaded, loaded.apply(part)) for part in torch.split(index, _ROWS_AT_ONCE)])

    def _decoded(self, loaded: Loaded, results: Any) -> NDArray[Any]:
        """Decoding is slow and answers repeat, so each distinct one is decoded once."""
        parts = [part.reshape(len(part), -1).cpu().numpy() for leaf in leaves_of(results) for part in parts_of(leaf)]
        first: dict[bytes, int] = {}
        rows = [first.setdefault(row.tobytes(), n) for n, row in enumerate(np.concatenate(parts, 1))]
        distinct = unpack(loaded.result, pick_rows(results, list(first.values())), len(first))
        labels = {row: as_label(result, self.classes) for row, result in zip(first.values(), distinct, strict=True)}
        return np.array([labels[row] for row in rows], object)

    def on_grid(self) -> dict[float, NDArray[Any]]:
        """Without the values at which the program fails."""
        found = {}
        for value in thresholds.GRID:
            with suppress(RunError):
                found[value] = self.answers(value)
        return found or {1.0: self.answers(1.0)}

    def refusal(self, on_grid: dict[float, NDArray[Any]]) -> tuple[str, int] | None:
        """The answer that every row gets at one end of the range, if it is not a class, and which end that is."""
        ends = {-1: set(on_grid[min(on_grid)]), 1: set(on_grid[max(on_grid)])}
        taken = {"true"} if self.kind == "truth" else set(self.classes or ())
        found = [(min(end), side) for side, end in ends.items() if len(end) == 1 and not end & (taken | ends[-side])]
        if len(found) == 2 and self.labels is not None:
            found = [pair for pair in found if pair[0] not in self.labels]
        return found[0] if len(found) == 1 else None


def calibrate(
    folder: Path,
    constant: str,
    entry: str | None,
    data: Data,
    keep: float | None,
    settings: Settings,
    say: Callable[[str], None] = lambda _: None,
    force: bool = False,
    objective: str | None = None,
) -> Calibration:
    """With no `objective` it is the accuracy, and a warning says when that is a poor choice."""
    if objective not in (None, *OBJECTIVES):
        raise DataError(f"the objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    if objective == "balanced" and keep is not None:
        raise DataError("--keep and --objective balanced are two ways to choose the value; give one")
    if keep is not None and not 0 < keep <= 1:
        raise DataError(f"the share to keep must be above 0 and at most 1, not {keep!r}")
    if not folder.is_dir():
        raise DataError("calibrating needs a folder that 'sutra train' or 'sutra build' wrote", Location(str(folder)))
    model = Model.open(folder, None, {}, settings)
    model.claim(folder, force, keeps_record=True)
    probe = _Probe(model, constant, entry or model.entry, data)
    name, place, on_grid = probe.loaded.name, probe.loaded.examples.place, probe.on_grid()
    if all(np.array_equal(answers, on_grid[min(on_grid)]) for answers in on_grid.values()):
        raise DataError(f"no value of '{constant}' changes what '{name}' gives for these rows", place)
    refusal, side = probe.refusal(on_grid) or (None, 0)
    scope = _scope(probe, on_grid, refusal, settings)
    in_scope, outside = scope.in_scope, int((~scope.in_scope).sum())
    if objective == "balanced" and not 0 < outside < len(in_scope):
        lack = f"rows labelled {refusal!r}, and others" if refusal else f"an answer with which '{name}' refuses"
        raise DataError(f"--objective balanced needs {lack}", place)
    if keep is None and refusal is not None and not outside:
        say(f"no row is labelled {refusal!r}, so '{constant}' is set as for --keep {(keep := DEFAULT_KEEP)}")
    if keep is None and objective is None and 0 < outside < _RARE * len(in_scope):
        rare = (
            f"only {outside:,} of {len(in_scope):,} rows are {refusal!r}, so the most accurate value favours the rest"
        )
        settings.warn(Diagnostic("warning", f"{rare}; --objective balanced gives them half of the weight", place))

    if keep is None and scope.labels is not None:
        # In whole numbers, so that ties are exact.
        weights = np.where(in_scope, outside, len(in_scope) - outside) if objective == "balanced" else 1
        value = _most_right(probe, scope.labels, on_grid, np.ones(len(in_scope), np.int64) * weights)
    elif keep is None or refusal is None:
        raise DataError(f"no value of '{constant}' makes '{name}' reject every row, so --keep has no meaning", place)
    elif not in_scope.any():
        raise DataError("every row is out of scope, so there is none to keep", place)
    else:
        value = _keeping(probe, keep, np.flatnonzero(in_scope), refusal, side, list(on_grid))
    answers = probe.answers(value := float(number_literal(value)))
    points: tuple[Point, ...] = ()
    if refusal is not None:
        with suppress(RunError):  # The program may fail at some value that is of no use.
            points = trade_off.sweep(probe.answers, on_grid | {value: answers}, scope, value)

    def check(built: Executable) -> None:
        written = probe.answers(value, loaded=probe.loaded.through(built))
        if (written != answers).mean() > 0.01:  # rounding may move a row on the edge
            raise CompileError(f"'{constant}' does not act the same as a literal", Location(model.unit.source.name))

    record = read_record(folder)
    record["calibrated"] = {constant: value} | {k: v for k, v in record.get("calibrated", {}).items() if k != constant}
    if refusal is not None and probe.kind == "label":
        record["refusals"] = record.get("refusals", {}) | {name: refusal}
    model.write(folder, model.tuned, {constant: number_literal(value)}, record, check, force=force, keeps_record=True)
    at, chosen_by = scope.point(value, answers), "keep" if keep else objective or "accuracy"
    shares = at.accuracy, at.accepted, at.out_of_scope_recall, at.in_scope_accuracy
    return Calibration(constant, value, len(answers), *shares, chosen_by, points)


def _scope(probe: _Probe, on_grid: dict[float, NDArray[Any]], refusal: str | None, settings: Settings) -> Scope:
    examples, labels = probe.loaded.examples, probe.labels
    if labels is None:
        return Scope(None, np.ones(len(probe.loaded), bool), refusal)
    possible = {answer for answers in on_grid.values() for answer in answers}.union(probe.classes or ())
    if possible.isdisjoint(labels):
        message = f"'{probe.loaded.name}' gives none of the labels in {examples.label_name!r}; choose with --label"
        raise DataError(message, examples.place)
    if refusal is not None and probe.classes and (strange := sorted(set(labels) - possible)):
        message = f"rows labelled {listing(strange)} count as {refusal!r}, since the program has no such class"
        settings.warn(Diagnostic("warning", message, examples.place))
        labels = np.array([label if label in possible else refusal for label in labels], object)
    return Scope(labels, labels != refusal, refusal)


def _most_right(probe: _Probe, labels: NDArray[Any], on_grid: dict[float, NDArray[Any]], weights: Rows) -> float:
    def is_right(value: float, rows: Rows) -> Flags:
        return np.asarray(probe.answers(value, rows) == labels[rows])

    best = thresholds.most_right(is_right, {value: answers == labels for value, answers in on_grid.items()}, weights)
    return _centred(lambda value: int(weights @ (probe.answers(value) == labels)), best, list(on_grid))


def _keeping(probe: _Probe, keep: float, rows: Rows, refusal: str, side: int, grid: list[float]) -> float:
    """The strictest value that accepts the share `keep` of `rows`."""

    def accepted(value: float) -> int:
        return int((probe.answers(value, rows) != refusal).sum())

    wanted, mildest = math.ceil(keep * len(rows) - 1e-9), grid[::side][0]
    edge = thresholds.last_where(lambda value: accepted(value) >= wanted, mildest, side, grid)
    if edge is None or accepted(edge) < wanted:
        raise DataError(f"no value accepts {keep:.1%} of the rows", probe.loaded.examples.place)
    return _centred(accepted, edge, grid)


def _centred(count: Callable[[float], int], value: float, grid: list[float]) -> float:
    """A value that counts as `value` does, but is not on the edge of a row."""
    wanted = count(value)
    edges = (thresholds.last_where(lambda other: count(other) == wanted, value, side, grid) for side in (-1, 1))
    centre = thresholds.round_value(*edges)
    return centre if count(centre) == wanted else value
