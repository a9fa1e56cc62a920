"""The options of a compilation."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields, replace
from typing import Any

from sutra.base import limits
from sutra.base.diagnostics import CompileError, did_you_mean

BINDINGS = ("angular", "qr", "map", "signs", "hadamard")
DTYPES = ("float32", "float64")
PICTURES = (".png", ".svg", ".pdf")
DEFAULT_EMBEDDING = "all-minilm"
DEFAULT_CAPACITY = 256
AMPLE_CAPACITY = 100_000_000
"""The default of languages whose lists have no limit of their own."""
_PADDED_CAPACITY = 1_000_000

_REVISION = re.compile(r"\w[\w.+-]*(/\w[\w.+-]*)*")
_RANGES = {
    "dim": (1, limits.DIM),
    "seed": (0, 2**63 - 1),
    "capacity": (1, limits.CAPACITY),
    "max_steps": (1, 2**63 - 1),
    "max_depth": (1, limits.DEPTH),
    "max_states": (1, limits.STATES),
}


@dataclass(frozen=True)
class Options:
    """Everything but the source that decides what a program computes.

    `embedding`, `dim` and `capacity` are None until the user, the source file or its language sets them.
    """

    embedding: str | None = None
    dim: int | None = None
    binding: str = "angular"
    seed: int = 0
    capacity: int | None = None
    max_steps: int | None = None
    max_depth: int = 100_000
    optimize: bool = True
    subtract_mean: bool = False
    """Whether every embedding loses the mean of those that the program embeds."""
    dtype: str = "float32"
    """The precision of vectors, in the build as well as in the module."""
    revision: str | None = None
    """A branch, a tag or a commit of a hub model."""
    encoder: str | None = None
    """The mark of the encoder that the program's trained values belong to. Another one is refused."""
    max_states: int = 1_000_000
    """The most joint states of uncertain values."""
    prompt: str = ""
    """What goes before every text that is embedded."""
    separator: str | None = None
    """What stands between the tags in a table's cell."""

    def __post_init__(self) -> None:
        if self.binding not in BINDINGS:
            raise CompileError(f"unknown binding {self.binding!r}; choose one of {', '.join(BINDINGS)}")
        if self.dtype not in DTYPES:
            raise CompileError(f"unknown dtype {self.dtype!r}; choose one of {', '.join(DTYPES)}")
        if not isinstance(self.subtract_mean, bool):
            raise CompileError(f"subtract_mean must be True or False, not {self.subtract_mean!r}")
        if self.revision is not None and not (isinstance(self.revision, str) and _REVISION.fullmatch(self.revision)):
            raise CompileError(f"the revision must be the name of a branch, a tag or a commit, not {self.revision!r}")
        if not isinstance(self.encoder, str | None):
            raise CompileError(f"encoder must be a text that 'sutra train' wrote, not {self.encoder!r}")
        if not isinstance(self.prompt, str):
            raise CompileError(f"the prompt must be a text, not {self.prompt!r}")
        if self.separator is not None and not (isinstance(self.separator, str) and self.separator):
            raise CompileError(f"the separator must be a text such as '|', not {self.separator!r}")
        for name, (low, high) in _RANGES.items():
            value = getattr(self, name)
            if value is not None and not (type(value) is int and low <= value <= high):
                raise CompileError(f"{name} must be a whole number from {low} to {high:,}, not {value!r}")

    @property
    def padded_capacity(self) -> int:
        """The width of a growing list in an exported program, which cannot afford the ample default."""
        return _PADDED_CAPACITY if self.capacity == AMPLE_CAPACITY else self.capacity or DEFAULT_CAPACITY

    def updated(self, **changes: Any) -> Options:
        """A copy with `changes`, which come from the user and are checked."""
        known = [field.name for field in fields(self)]
        for name in changes.keys() - known:
            raise CompileError(f"unknown option '{name}'{did_you_mean(name, known)}")
        return replace(self, **changes)
