"""The choices of a training run, and their defaults for a table's size."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from sutra.base.diagnostics import DataError

VECTOR_RATE = 2e-3
"""Adam's rate for full vectors, whose entries are small."""
NUMBER_RATE = 2e-2
"""Adam's rate for any other trainable."""
RELATIVE_RATE = 1e-3
"""The least rate of a large number, as a share of it."""
_FEWEST_TO_SPLIT = 100


@dataclass(frozen=True)
class Plan:
    """None stands for the default."""

    epochs: int | None = None
    batch_size: int | None = None
    learning_rate: float | None = None
    validation: float | None = None
    """The share of the rows that is held out."""
    refit: bool = True
    """Whether to start again on all rows, once the held-out ones have chosen the number of epochs."""
    shuffle_seed: int | None = None
    class_weight: str | None = field(default=None, repr=False)
    """It is not in the repr, whose digest earlier checkpoints hold."""

    def __post_init__(self) -> None:
        for name, least in (("epochs", 1), ("batch_size", 1), ("shuffle_seed", 0)):
            if (value := getattr(self, name)) is not None and not (type(value) is int and least <= value < 2**63):
                raise DataError(f"{name.replace('_', ' ')} must be a whole number from {least}, not {value!r}")
        if self.class_weight not in (None, "balanced"):
            raise DataError(f"the class weight must be 'balanced' or None, not {self.class_weight!r}")
        if self.learning_rate is not None and not 0 < self.learning_rate < math.inf:
            raise DataError(f"the learning rate must be above 0, not {self.learning_rate!r}")
        if self.validation is not None and not 0 <= self.validation < 1:
            raise DataError(f"the validation share must be at least 0 and under 1, not {self.validation!r}")

    def for_rows(self, rows: int, seed: int) -> Plan:
        """This plan with its defaults filled in. A small table gets small batches and many epochs."""
        validation = 0.1 if rows >= _FEWEST_TO_SPLIT else 0.0
        return replace(
            self,
            epochs=self.epochs or min(max(round(3000 / math.sqrt(rows)), 3), 1000),
            batch_size=self.batch_size or min(max(rows // 8, 16), 128),
            validation=validation if self.validation is None else self.validation,
            shuffle_seed=seed if self.shuffle_seed is None else self.shuffle_seed,
        )


def split(classes: NDArray[np.int64], share: float, seed: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The rows to train on and those held out: `share` of each class, but never the last of its rows."""
    random = np.random.default_rng([seed, 0])
    order = random.permutation(len(classes))
    order = order[np.argsort(classes[order], kind="stable")]
    # Rows are taken at even steps through the classes, so that fractions of a row add up over small ones.
    held = np.diff(np.floor(np.arange(len(order) + 1) * share + random.random())) > 0
    for rows in np.split(held, np.flatnonzero(np.diff(classes[order])) + 1):
        if rows.all():
            rows[0] = False
    return np.sort(order[~held]), np.sort(order[held])
