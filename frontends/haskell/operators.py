"""Chains of operators, in expressions and in patterns, which are regrouped by the fixities in scope."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from sutra.frontends.haskell.names import look_up
from sutra.frontends.haskell.state import State
from sutra.plugin import precedence
from sutra.plugin.grammar import Syntax


def flatten_chain(state: State, node: Syntax) -> Iterator[tuple[str, Syntax]]:
    """Each "operand", "operator" and "minus" in the order written. The grammar's own grouping is wrong."""
    pending = [("operand", node)]
    while pending:
        kind, node = pending.pop()
        if kind == "operand" and node.type == "infix":
            left, right = state.field(node, "left_operand"), state.field(node, "right_operand")
            pending += [("operand", right), ("operator", state.field(node, "operator")), ("operand", left)]
        elif kind == "operand" and node.type == "negation" and node.child_by_field_name("expression"):
            pending += [("operand", state.field(node, "expression")), ("minus", node)]
        else:
            yield kind, node


def infix_operator(state: State, node: Syntax, build: Callable[..., object]) -> precedence.Operator[Any]:
    level, side = look_up(state, "value", node).fixity
    return precedence.Operator(state.name(node), level, side, build, state.location(node))
