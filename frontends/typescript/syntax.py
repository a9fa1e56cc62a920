"""The kinds of syntax node that several files ask about, and walks over them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sutra.frontends.typescript.state import State
from sutra.plugin.grammar import Syntax

CHAIN = ("member_expression", "subscript_expression", "call_expression")
TRANSPARENT = ("parenthesized_expression", "as_expression", "satisfies_expression")

FUNCTIONS = ("arrow_function", "function_expression")
SCOPES = (*FUNCTIONS, "function_declaration", "method_definition")


def descendants(node: Syntax, stop: Sequence[str] = ()) -> Iterator[Syntax]:
    """The nodes inside `node`, without looking into those of the types `stop`."""
    pending = node.named_children[::-1]
    while pending:
        each = pending.pop()
        yield each
        if each.type not in stop:
            pending += reversed(each.named_children)


def bound_names(state: State, node: Syntax) -> list[str]:
    """The names that a pattern or a declaration declares."""
    if node.type in ("identifier", "shorthand_property_identifier_pattern"):
        return [state.text(node)]
    field = {"pair_pattern": "value", "variable_declarator": "name", "function_declaration": "name"}.get(node.type)
    if part := node.child_by_field_name(field or ("left" if "assignment" in node.type else "pattern")):
        return bound_names(state, part)
    return [name for each in state.children(node) for name in bound_names(state, each)]


def member_name(state: State, member: Syntax) -> str:
    return state.text(state.field(member, "name")).strip("'\"")
