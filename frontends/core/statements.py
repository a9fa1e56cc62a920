"""Top-level code in a language where any call may write: which of it must run before the entry does."""

from __future__ import annotations

from collections.abc import Collection

from sutra.frontends.core import tree
from sutra.frontends.core.mentions import Mentions


def changes(program: tree.Program, mutable: Collection[str]) -> dict[str, set[str]]:
    """A value for `Program.changes`: each constant may change all the `mutable` ones that it reaches."""
    if not mutable:
        return {}
    mentions = Mentions(program, program.constants)
    reached = {name: mentions.variables([name]).intersection(mutable) - {name} for name in program.constants}
    return {name: changed for name, changed in reached.items() if changed}
