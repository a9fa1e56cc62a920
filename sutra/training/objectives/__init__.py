"""What training minimises. Each kind of result and label has its `Objective`, and `objective_for` picks it."""

from __future__ import annotations

from sutra.base import host_types
from sutra.base.diagnostics import DataError, Location
from sutra.driver.uncertain import is_uncertain
from sutra.training.data import Loaded
from sutra.training.objectives.base import Objective
from sutra.training.objectives.outcomes import Evidence, Outcome
from sutra.training.objectives.scores import Classes, Names, Tags
from sutra.training.objectives.values import Number, Truth
from sutra.training.results import kind_of, require_kind

__all__ = ["Names", "Objective", "objective_for"]


def objective_for(loaded: Loaded, names: Names | None = None) -> Objective:
    """`names` are the program's lists of texts, of which one may say what its scores stand for."""
    file = loaded.runner.unit.source.name
    if is_uncertain(loaded.runner, loaded.name):
        return _for_uncertain(loaded, Location(file))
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


def _for_uncertain(loaded: Loaded, file: Location) -> Objective:
    if loaded.result == "unit":
        return Evidence(loaded)
    if loaded.result == "bool" or kind_of(loaded.result) == "label":
        return Outcome(loaded)
    what = host_types.kind_of(host_types.parse(loaded.result))
    raise DataError(
        f"'{loaded.name}' gives an uncertain {what}, but only an int, a bool or a text is matched with a label; "
        "return expected(…), or observe the label in a void function",
        file,
    )
