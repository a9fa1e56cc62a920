"""What a compilation learns about a source file, for the tools that write trained values back into it."""

from __future__ import annotations

from dataclasses import dataclass, field

from sutra.base.diagnostics import Location
from sutra.base.files import Loaded

STARTING_TEXTS = "starting_texts"
"""The constant in which a trained source keeps the texts of its starting values. They name no scores."""


@dataclass
class Notes:
    """What a program loads, lists and trains."""

    loads: dict[Location | None, set[Loaded]] = field(default_factory=dict)
    """What each `load_*` call read, by its place."""
    literals: list[tuple[Location, list[str]]] = field(default_factory=list)
    """The lists of texts that are written out in the source."""
    full_axes: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    """For each axis of each trainable, whether it is a full vector's."""
    types: dict[tuple[str, int, str], str] | None = None
    """If they are wanted, as an editor does: the type of each variable, by its file, its line and its name."""

    def loaded(self, *functions: str) -> list[tuple[Location | None, Loaded]]:
        """The calls of these functions, in a fixed order."""
        found = [(at, load) for at, loads in self.loads.items() for load in loads if load.request.function in functions]
        return sorted(found, key=lambda pair: (functions.index(pair[1].request.function), pair[1].texts))

    def labels(self) -> list[list[str]]:
        """The distinct results of `load_labels` and `load_tags`."""
        loads = self.loaded("load_labels", "load_tags")
        return [list(texts) for texts in dict.fromkeys(load.texts for _, load in loads)]

    def lists(self) -> list[tuple[Location | None, list[str]]]:
        """Every list of texts that could name scores, the likeliest first."""
        loaded = self.loaded("load_labels", "load_tags", "load_column", "load_lines")
        lists = [*((at, list(load.texts)) for at, load in loaded), *self.literals]
        return [(at, texts) for at, texts in lists if not is_starting_texts(at)]


def is_starting_texts(at: Location | None) -> bool:
    """Whether a place is on the line that declares `STARTING_TEXTS`."""
    return at is not None and (at.text or "").removeprefix("const ").startswith(STARTING_TEXTS)
