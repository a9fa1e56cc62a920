"""Prefix, infix and postfix operators, which are nearly all methods."""

from __future__ import annotations

from typing import NamedTuple

from sutra.frontends.scala import numbers, values
from sutra.frontends.scala.arguments import translate_arguments
from sutra.frontends.scala.assignments import compound_assignment
from sutra.frontends.scala.dispatch import Call
from sutra.frontends.scala.names import static_object
from sutra.frontends.scala.nodes import call_member, send
from sutra.frontends.scala.state import Rule, State
from sutra.plugin import Context, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.operators import and_then, or_else
from sutra.plugin.trees import evaluate_once


def _postfix_expression(state: State, node: Syntax) -> tree.Node:
    operand, name = state.children(node)
    return send(state, state.translate(operand), state.text(name))


def _prefix_expression(state: State, node: Syntax) -> tree.Node:
    operator, operand = state.text(node.children[0]), state.translate(state.children(node)[0])
    return send(state, operand, f"unary_{operator}")


def _infix_expression(state: State, node: Syntax) -> tree.Node:
    left, operator, right = (state.field(node, name) for name in ("left", "operator", "right"))
    name = state.text(operator)
    if name in ("&&", "||"):
        a, b = state.translate(left), state.translate(right)
        return and_then(a, b) if name == "&&" else or_else(a, b)
    if name in ("==", "!="):
        same = _equal(state, left, right)
        return same if name == "==" else tree.Prim(Context.negate, [same])
    if name == "by" and (bounds := written_range(state, node)):
        return send(state, bounds.start, "to" if bounds.inclusive else "until", bounds.end, bounds.step)
    if name.endswith(":"):  # a method of the right operand
        return evaluate_once([state.translate(left)], lambda first: send(state, state.translate(right), name, first))
    # A placeholder in an operand belongs to the whole expression, unless it is in parentheses or braces.
    whole = right.type in ("tuple_expression", "case_block") or (name, 0, 0) in state.world.by_name
    assigns = name.endswith("=") and name not in ("<=", ">=") and not name.startswith("=")
    receiver = None if assigns else state.translate(left)
    operands = translate_arguments(state, right, name) if whole else [(None, state.translate(right))]
    if receiver is None:
        return compound_assignment(state, left, name, operands)
    result = call_member(state, receiver, Call(name), [operands])
    result.location = state.location(operator)
    return result


def _equal(state: State, left: Syntax, right: Syntax) -> tree.Node:
    singleton = static_object(state, right)
    if singleton and not singleton.find("equals"):
        return tree.with_key(values.is_instance, state.translate(left), singleton)
    return tree.Prim(numbers.equal, [state.translate(left), state.translate(right)])


class Range(NamedTuple):
    start: tree.Node
    end: tree.Node
    step: tree.Node
    inclusive: bool


def written_range(state: State, node: Syntax) -> Range | None:
    """`a to b` or `a until b`, perhaps with `by c`."""
    step: tree.Node = tree.Literal(1, values.INT.type)
    if _infix_operator(state, node) == "by":
        step = state.translate_field(node, "right")
        node = state.field(node, "left")
        while node.type == "parenthesized_expression":
            node = state.children(node)[0]
    operator = _infix_operator(state, node)
    if operator not in ("to", "until"):
        return None
    return Range(state.translate_field(node, "left"), state.translate_field(node, "right"), step, operator == "to")


def _infix_operator(state: State, node: Syntax) -> str | None:
    return state.text(state.field(node, "operator")) if node.type == "infix_expression" else None


RULES: dict[str, Rule] = {
    "postfix_expression": _postfix_expression,
    "prefix_expression": _prefix_expression,
    "infix_expression": _infix_expression,
}
