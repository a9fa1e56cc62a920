"""Which top-level code must run before a function is called: what may change the mutable values that it reads.

The rest, such as tests and printing, is skipped. So is everything from the first use of `main` on.
"""

from __future__ import annotations

from functools import cache

from sutra.frontends.ocaml import inference
from sutra.frontends.ocaml.environment import Binding, Output, Write
from sutra.plugin import tree, unification
from sutra.plugin.scopes import children, uses


def changes(output: Output, main: Binding | None) -> dict[str, set[str]]:
    """For each constant that may write to older ones, those."""
    held = {name: unification.declarations_in([type_]) for name, type_ in output.types.items()}
    # These types do not show what state a value hides, or whether using it writes.
    closures = {name for name, named in held.items() if named & {unification.ARROW, inference.TAGGED.head}}
    stateful = closures | {name for name, named in held.items() if any(each.mutable for each in named)}
    definitions: dict[str, tree.Node] = {**output.library, **output.functions, **output.constants}

    @cache
    def writes(name: str) -> bool:
        return name in closures or _has_write(definitions[name])

    def reach(name: str) -> set[str]:
        found, pending = {name}, [name]
        for each in pending:
            used = uses(definitions[each])
            pending += (new := {n for n in (*used.free, *used.library) if n in definitions} - found)
            found |= new
        return found

    result = {}
    for name in output.constants if stateful else ():
        reached = reach(name)
        if main and main.name in reached:
            break
        if (older := (reached - {name}) & stateful) and any(map(writes, reached)):
            result[name] = older
    return result


def _has_write(node: tree.Node) -> bool:
    return isinstance(node, Write) or any(map(_has_write, children(node)))
