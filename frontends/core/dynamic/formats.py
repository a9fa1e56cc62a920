"""Format strings, which are taken apart at compile time."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from sutra.frontends.core.dynamic import texts
from sutra.frontends.core.model.tree import Literal, Node, Prim

Writer = Callable[[re.Match[str], Node], Node | None]
"""Gives the text for a directive and its argument, or None if it does not know the directive."""


def expand(
    template: str, directive: str, escapes: dict[str, str], arguments: Sequence[Node], write: Writer
) -> Node | None:
    """The text of a template, or None if `write` refuses a directive or the arguments are not one for each."""
    parts: list[Node] = []
    end, unused = 0, list(arguments)
    for found in re.finditer(directive, template):
        part: Node | None = None
        if found[0] in escapes:
            part = Literal(escapes[found[0]])
        elif unused:
            part = write(found, unused.pop(0))
        if part is None:
            return None
        parts += [Literal(template[end : found.start()]), part]
        end = found.end()
    return None if unused else Prim(texts.concat, [*parts, Literal(template[end:])])
