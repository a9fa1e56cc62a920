"""What training minimises. Each kind of result and label has its `Objective`, and `objective_for` picks it."""

from __future__ import annotations

from sutra.base.diagnostics import DataError, Location
from sutra.training.data import Loaded
from sutra.training.objectives.base import Objective
from sutra.training.objectives.scores import Classes, Names, Tags
from sutra.training.objectives.values import Number, Truth
from sutra.training.results import require_kind

__all__ = ["Names", "Objective", "objective_for"]


def objective_for(loaded: Loaded, names: Names | None = None) -> Objective:
    """`names` are the program's lists of texts, of which one may say what its scores stand for."""
    file = loaded.runner.unit.source.name
    match require_kind(loaded.name, loaded.result, file):
        case "scores":
            kind = Tags if loaded.examples.has_tags(loaded.runner) else Classes
            return kind(loaded, names or Names())
        case "number":
            return Number(loaded)
        case "truth" if loaded.result != "bool":
            return Truth(loaded)
    message = f"'{loaded.name}' gives a decision, which has no gradient; train the function that gives scores"
    raise DataError(message, Location(file))
