"""Operators, conditions and parentheses."""

from __future__ import annotations

from sutra.frontends.typescript import operators, primitives, properties
from sutra.frontends.typescript.chains import translate_tested
from sutra.frontends.typescript.literals import translate_key
from sutra.frontends.typescript.names import find_class
from sutra.frontends.typescript.nodes import binary, logical
from sutra.frontends.typescript.state import Rule, State
from sutra.plugin import Context, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.operators import and_then, or_else


def _await_expression(state: State, node: Syntax) -> tree.Node:
    raise state.unsupported(node, "'await'")


def _parenthesized_expression(state: State, node: Syntax) -> tree.Node:
    return state.translate(state.children(node)[0])


def _type_assertion(state: State, node: Syntax) -> tree.Node:
    return state.translate(state.children(node)[1])


def _non_null_expression(state: State, node: Syntax) -> tree.Node:
    return tree.Prim(primitives.assert_present, [state.translate(state.children(node)[0])])


def _sequence_expression(state: State, node: Syntax) -> tree.Node:
    return tree.Block(state.translate_all(state.children(node)))


def translate_condition(state: State, node: Syntax) -> tree.Node:
    """Whether `node` is truthy."""
    while node.type == "parenthesized_expression":
        node = state.children(node)[0]
    if node.type == "binary_expression" and (operator := state.field(node, "operator").type) in ("&&", "||"):
        a = translate_condition(state, state.field(node, "left"))
        b = translate_condition(state, state.field(node, "right"))
        return and_then(a, b) if operator == "&&" else or_else(a, b)
    return tree.Prim(operators.truthy, [translate_tested(state, node)])


def _ternary_expression(state: State, node: Syntax) -> tree.Node:
    arms = [state.translate_field(node, name) for name in ("consequence", "alternative")]
    return tree.If(translate_condition(state, state.field(node, "condition")), *arms)


def _unary_expression(state: State, node: Syntax) -> tree.Node:
    operator, operand = state.field(node, "operator").type, state.field(node, "argument")
    if operator == "!":
        return tree.Prim(Context.negate, [translate_condition(state, operand)])
    if operator == "delete":
        key = operand.child_by_field_name("index")
        name = state.translate(key) if key else translate_key(state, state.field(operand, "property"))
        return tree.Prim(properties.delete, [state.translate_field(operand, "object"), name])
    value = translate_tested(state, operand) if operator == "typeof" else state.translate(operand)
    return tree.with_key(operators.unary, value, operator)


def _binary_expression(state: State, node: Syntax) -> tree.Node:
    left, operator, right = state.field(node, "left"), state.field(node, "operator").type, state.field(node, "right")
    if operator in ("&&", "||", "??"):
        return logical(operator, translate_tested(state, left), state.translate(right))
    if operator == "instanceof":
        return tree.with_key(properties.is_instance, state.translate(left), find_class(state, right).class_)
    if operator == "in":
        return tree.Prim(properties.has, [state.translate(left), state.translate(right)])
    if operator in ("==", "===", "!=", "!=="):
        return binary(operator, translate_tested(state, left), translate_tested(state, right))
    return binary(operator, state.translate(left), state.translate(right))


RULES: dict[str, Rule] = {
    "await_expression": _await_expression,
    "parenthesized_expression": _parenthesized_expression,
    "as_expression": _parenthesized_expression,
    "satisfies_expression": _parenthesized_expression,
    "type_assertion": _type_assertion,
    "non_null_expression": _non_null_expression,
    "sequence_expression": _sequence_expression,
    "ternary_expression": _ternary_expression,
    "unary_expression": _unary_expression,
    "binary_expression": _binary_expression,
}
