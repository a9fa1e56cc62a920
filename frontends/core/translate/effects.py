"""Which top-level code must run before the entry, in a language whose translator can tell what writes.

It is the code that may change a mutable value. The rest, such as tests and printing, is skipped, and so is everything
from the first use of `main` on. Where any call may write, see `statements`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeAlias

from sutra.frontends.core.model import tree
from sutra.frontends.core.model.scopes import children, uses


class Write(tree.Prim):
    """A primitive that may change an object."""


def contains(node: tree.Node, *kinds: type[tree.Node]) -> bool:
    """Whether `node`, or any node inside it, is of one of `kinds`."""
    return isinstance(node, kinds) or any(contains(child, *kinds) for child in children(node))


Definitions: TypeAlias = Callable[[str], tree.Node | None]
"""Gives the function or the constant of a name, the library's too, or None if there is none."""


def reachable(name: str, definition: Definitions) -> set[str]:
    """`name`, and the names that its definition mentions, directly or not."""
    found, pending = {name}, [name]
    for each in pending:
        if node := definition(each):
            used = uses(node)
            new = {*used.free, *used.library} - found
            found |= new
            pending += sorted(new)
    return found


def changes(
    constants: Iterable[str],
    definition: Definitions,
    main: str | None,
    is_mutable: Callable[[str], bool],
    writes: Callable[[str], bool],
) -> dict[str, set[str]]:
    """A value for `Program.changes`: a constant that reaches a write may change each mutable one that it reaches."""
    result = {}
    for name in constants:
        reached = reachable(name, definition)
        if main in reached:
            break
        changed = {other for other in reached - {name} if is_mutable(other)}
        if changed and any(map(writes, reached)):
            result[name] = changed
    return result
