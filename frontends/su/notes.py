"""What a compilation learns about a source file, for the tools that write trained values back into it."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sutra.base.diagnostics import Location


class Load(NamedTuple):
    """A file that a `load_*` read. `texts` are its lines or labels, and `column` is that of the labels."""

    path: Path
    texts: tuple[str, ...] | None = None
    column: str | None = None


@dataclass
class Notes:
    loads: dict[Location | None, set[Load]] = field(default_factory=dict)
    """By the place of the call."""
    full_axes: dict[str, tuple[bool, ...]] = field(default_factory=dict)
    """For each axis of each trainable, whether it is a full vector's."""

    def labels(self) -> list[list[str]]:
        """The distinct results of `load_labels`."""
        found = {load.texts for loads in self.loads.values() for load in loads if load.column is not None}
        return sorted(list(texts or ()) for texts in found)
