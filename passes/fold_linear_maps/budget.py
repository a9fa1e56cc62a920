"""Folding trades a call's time for a build's time and storage, so there is a bound on it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class Budget:
    """How many more rows of full width the build may compute."""

    rows: int

    def spend(self, rows: int) -> bool:
        """Take `rows`, if that many are left."""
        if rows > self.rows:
            return False
        self.rows -= rows
        return True
