"""A picture of an evaluation: the most confused classes, as a confusion matrix."""

from __future__ import annotations

import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from sutra.base.diagnostics import printable
from sutra.driver import ownership
from sutra.training.evaluation import Evaluation

_CREATOR = "sutra eval"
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


def claim_picture(path: Path) -> None:
    """An editor that saves a PNG does not keep both of these notes."""
    if ownership.holds_anything(path):
        with open(path, "rb") as file:
            start = file.read(4096)
        if not (f"Creator\0{_CREATOR}".encode() in start and b"Software\0Matplotlib" in start):
            raise ownership.not_ours(path)


def save_confusions(evaluation: Evaluation, name: str, path: Path) -> None:
    with warnings.catch_warnings(record=True) as missing:
        warnings.filterwarnings("always", "Glyph")
        confusion_figure(evaluation, name).savefig(path, dpi=120, bbox_inches="tight", metadata={"Creator": _CREATOR})
    if any("Glyph" in str(warning.message) for warning in missing) and path.suffix.lower() != ".svg":
        warnings.warn("the plot's font lacks some of the labels' characters", stacklevel=2)


def _short(label: str) -> str:
    return printable(label if len(label) <= _LONGEST_NAME else f"{label[: _LONGEST_NAME - 1]}…")
