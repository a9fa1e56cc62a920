"""Parentheses, tuples, placeholders and control flow."""

from __future__ import annotations

from sutra.frontends.scala import values
from sutra.frontends.scala.annotations import checked_type
from sutra.frontends.scala.language import conformed, undecided
from sutra.frontends.scala.nodes import UNIT, UndecidedCondition, discard
from sutra.frontends.scala.state import Rule, State
from sutra.plugin import aggregates, tree
from sutra.plugin.grammar import Syntax


def _wildcard(state: State, node: Syntax) -> tree.Node:
    name = tree.temporary()
    state.placeholders.append(name)
    return tree.Name(name)


def _parenthesized_expression(state: State, node: Syntax) -> tree.Node:
    return state.expression(state.children(node)[0])


def _ascription_expression(state: State, node: Syntax) -> tree.Node:
    value, type_ = state.children(node)[:2]
    return conformed(state.translate(value), checked_type(state, type_))


def _tuple_expression(state: State, node: Syntax) -> tree.Node:
    return tree.Prim(aggregates.make_tuple, [state.expression(each) for each in state.children(node)])


def _if_expression(state: State, node: Syntax) -> tree.Node:
    condition = state.translate_field(node, "condition")
    then = state.expression(state.field(node, "consequence"))
    otherwise = node.child_by_field_name("alternative")
    if otherwise is None:
        return tree.If(condition, discard(then))
    if not state.is_prelude:
        condition = UndecidedCondition(undecided, [condition])
    return tree.If(condition, then, state.expression(otherwise))


def _while_expression(state: State, node: Syntax) -> tree.Node:
    return tree.Loop(state.translate_field(node, "condition"), discard(state.translate_field(node, "body")))


def _do_while_expression(state: State, node: Syntax) -> tree.Node:
    leave = tree.If(state.translate_field(node, "condition"), UNIT, tree.Break())
    return tree.Loop(None, discard(state.translate_field(node, "body")), leave)


def _return_expression(state: State, node: Syntax) -> tree.Node:
    if "return" not in state.locals:
        raise state.unsupported(node, "'return' inside a function literal", "use a 'for' loop")
    inner = state.children(node)
    return tree.Return(conformed(state.expression(inner[0]), state.locals["return"].type) if inner else None)


def _throw_expression(state: State, node: Syntax) -> tree.Node:
    return tree.Prim(values.throw, [state.expression(state.children(node)[0])])


RULES: dict[str, Rule] = {
    "wildcard": _wildcard,
    "parenthesized_expression": _parenthesized_expression,
    "ascription_expression": _ascription_expression,
    "tuple_expression": _tuple_expression,
    "if_expression": _if_expression,
    "while_expression": _while_expression,
    "do_while_expression": _do_while_expression,
    "return_expression": _return_expression,
    "throw_expression": _throw_expression,
}
