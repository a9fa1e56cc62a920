"""Pictures: an evaluation's most confused classes, and a calibration's trade-off."""

from __future__ import annotations

import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from sutra.base.diagnostics import DataError, Location, printable
from sutra.base.options import PICTURES
from sutra.driver import ownership
from sutra.training.calibration import Calibration
from sutra.training.metrics import Evaluation

_MOST_CLASSES = 16
_LONGEST_NAME = 40


def confusion_figure(evaluation: Evaluation, name: str) -> Figure:
    counts = evaluation.counts or {}
    every = sorted({label for pair in counts for label in pair})
    confused = dict.fromkeys(label for *pair, _ in evaluation.confusions() for label in pair)
    shown = every if len(every) <= _MOST_CLASSES else [*(confused | dict.fromkeys(every))][:_MOST_CLASSES]
    cells = np.array([[counts.get((label, answer), 0) for answer in shown] for label in shown])
    wrong = cells * (1 - np.eye(len(shown)))

    side = 1.5 + 0.4 * len(shown)
    figure = Figure(figsize=(side, side))
    axes = figure.subplots()
    # Right answers would outshine the mistakes, so they have no part in the scale.
    axes.imshow(wrong, cmap="Reds", vmin=0, vmax=1.4 * max(wrong.max(), 1))
    axes.imshow(np.where(np.eye(len(shown)), 0.2, np.nan), cmap="Greys", vmin=0, vmax=1)
    for label, answer in np.argwhere(cells):
        axes.text(answer, label, f"{cells[label, answer]:,}", ha="center", va="center", fontsize=9)
    names = [_short(label) for label in shown]
    axes.set_xticks(range(len(shown)), names, rotation=45, ha="right", rotation_mode="anchor", parse_math=False)
    axes.set_yticks(range(len(shown)), names, parse_math=False)
    axes.set(xlabel="answer", ylabel="label")
    part = f"\nthe {len(shown)} most confused of {len(every):,} classes" if len(shown) < len(every) else ""
    axes.set_title(f"{name}: {evaluation.accuracy:.1%} right, of {evaluation.rows:,} rows{part}", parse_math=False)
    return figure


def trade_off_figure(found: Calibration) -> Figure:
    if not found.trade_off:
        raise DataError(f"'{found.constant}' is set, but there is no trade-off to plot: the entry never refuses")
    figure = Figure(figsize=(6, 3.6))
    axes = figure.subplots()
    curves = {"in_scope_accuracy": "in-scope accuracy", "out_of_scope_recall": "out-of-scope recall"}
    if found.rejected is None:
        curves["accepted"] = "accepted"
    for name, label in curves.items():
        if (share := getattr(found, name)) is not None:
            shares = [100 * getattr(point, name) for point in found.trade_off]
            [line] = axes.plot([point.value for point in found.trade_off], shares, label=f"{label}: {share:.1%}")
            axes.plot(found.value, 100 * share, "o", color=line.get_color())
    axes.axvline(found.value, color="0.6", linestyle=":")
    axes.set(xlabel=found.constant, ylabel="% of rows", ylim=(-3, 103))
    axes.set_title(f"{found.constant} = {found.value!r}, on {found.rows:,} rows")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2, frameon=False)  # The curves fill the axes.
    return figure


def check_picture(path: Path, replaces_any: bool) -> None:
    """Unless `replaces_any`, a file that is there must be a picture of ours."""
    if path.suffix.lower() not in PICTURES:
        raise DataError(f"a plot needs a file name that ends in one of {', '.join(PICTURES)}", Location(str(path)))
    if not replaces_any and ownership.holds_anything(path):
        with open(path, "rb") as file:
            start = file.read(4096)
        # An editor that saves a PNG does not keep both of these notes.
        if not (b"Creator\0sutra" in start and b"Software\0Matplotlib" in start):
            raise ownership.not_ours(path)


def save_figure(figure: Figure, path: Path) -> None:
    try:
        figure.savefig(path, dpi=120, bbox_inches="tight", metadata={"Creator": "sutra"})
    except OSError as error:
        raise DataError(f"cannot write the plot: {error.strerror}", Location(str(path))) from None


def save_confusions(evaluation: Evaluation, name: str, path: Path) -> None:
    with warnings.catch_warnings(record=True) as missing:
        warnings.filterwarnings("always", "Glyph")
        save_figure(confusion_figure(evaluation, name), path)
    if any("Glyph" in str(warning.message) for warning in missing) and path.suffix.lower() != ".svg":
        warnings.warn("the plot's font lacks some of the labels' characters", stacklevel=2)


def _short(label: str) -> str:
    return printable(label if len(label) <= _LONGEST_NAME else f"{label[: _LONGEST_NAME - 1]}…")
