"""The argument lists of calls: named, spread and by-name arguments."""

from __future__ import annotations

from functools import partial

from sutra.frontends.scala.blocks import nested_function
from sutra.frontends.scala.dispatch import SPREAD, THUNK
from sutra.frontends.scala.matching import partial_function
from sutra.frontends.scala.nodes import Group
from sutra.frontends.scala.state import State
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax

_PARTIAL = ("collect", "collectFirst")


def translate_arguments(state: State, node: Syntax, name: str = "", position: int = 0) -> Group:
    """One list of arguments of a method called `name`."""
    found: list[tuple[str | None, tree.Node]] = []
    for index, each in enumerate(state.children(node) if node.type in ("arguments", "tuple_expression") else [node]):
        label = None
        if each.type == "vararg":
            label, each = SPREAD, state.children(each)[0]
        elif node.type == "arguments" and _is_named_argument(each):
            label, each = state.text(each.children[0]), state.field(each, "right")
        if (name, position, label or index) in state.world.by_name:
            found.append((label, nested_function(state, THUNK, [], partial(state.expression, each))))
        elif name in _PARTIAL and each.type == "case_block":
            found.append((label, partial_function(state, each)))
        else:
            found.append((label, state.expression(each)))
    return found


def _is_named_argument(node: Syntax) -> bool:
    return node.type == "assignment_expression" and node.children[0].type == "identifier"
