"""Top-level code in a language where any call may write: which of it must run before the entry does."""

from __future__ import annotations

from collections.abc import Collection

from sutra.frontends.core.elaborate.call_graph import CallGraph
from sutra.frontends.core.elaborate.program import Program


def changes(program: Program, mutable: Collection[str]) -> dict[str, set[str]]:
    """A value for `Program.changes`: each constant may change all the `mutable` ones that it reaches."""
    if not mutable:
        return {}
    call_graph = CallGraph(program, program.constants)
    reached = {name: call_graph.variables([name]).intersection(mutable) - {name} for name in program.constants}
    return {name: changed for name, changed in reached.items() if changed}
