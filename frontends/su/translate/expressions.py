"""Expressions, one case for each kind."""

from __future__ import annotations

from functools import partial, reduce

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins import text
from sutra.frontends.su.semantics import calls, containers, conversions, indexing, views
from sutra.frontends.su.semantics.types import LITERAL
from sutra.frontends.su.translate.calls import loop_value, translate_call, translate_new
from sutra.frontends.su.translate.names import (
    declared_type,
    function_name,
    report_unknown,
    resolve_type,
    translate_member,
    translate_name,
)
from sutra.frontends.su.translate.operands import translate_chain, translate_condition
from sutra.frontends.su.translate.routines import translate_arrow
from sutra.frontends.su.translate.state import State, prim
from sutra.frontends.su.vocabulary import COMPARISONS
from sutra.plugin import Context, Value, lists, tree, vsa
from sutra.plugin.types import CHAR, TRUTH


def _join_texts(context: Context, *parts: Value) -> Value:
    return reduce(partial(context.apply, vsa.ConcatOp), parts) if parts else context.literal("")


def translate_expression(state: State, node: syntax.Expression) -> tree.Node:
    at = node.at
    match node:
        case syntax.Constant():
            return _constant(node)
        case syntax.Name():
            return translate_name(state, node)
        case syntax.TopLevelName() if state.find(node.name) and function_name(state, node.name, at):
            state.hidden.add(node.name)
            return tree.Name(f"function {node.name}", location=at)
        case syntax.TopLevelName():
            return function_name(state, node.name, at) or report_unknown(
                state, node.name, at, "function", [*state.functions]
            )
        case syntax.Interpolation():
            holes = [
                prim(
                    text.hole, state.expression(part), at=part.at, declared_int=declared_type(state, part).kind == "int"
                )
                for part in node.parts
            ]
            return prim(_join_texts, *holes, at=at)
        case syntax.Unary():
            return prim(calls.unary, state.expression(node.operand), at=at, operator=node.operator)
        case syntax.Chain() if node.links[0].operator in COMPARISONS and len(node.links) > 1:
            return _comparisons(state, node)
        case syntax.Chain():
            return translate_chain(node, state.expression, calls.binary)
        case syntax.Conditional():
            condition = translate_condition(state, node.condition)
            return tree.If(condition, state.expression(node.if_true), state.expression(node.if_false), location=at)
        case syntax.Cast():
            return prim(
                conversions.cast, state.expression(node.operand), at=at, declared=resolve_type(state, node.type)
            )
        case syntax.Member():
            return translate_member(state, node)
        case syntax.Index():
            return prim(indexing.get, state.expression(node.receiver), state.expression(node.index), at=at)
        case syntax.Slice():
            receiver = state.expression(node.receiver)
            start = state.expression(node.start) if node.start else tree.Literal(0)
            stop = [state.expression(node.stop)] if node.stop else []
            return prim(indexing.get_slice, receiver, start, *stop, at=at)
        case syntax.ListLiteral():
            return prim(lists.make_items, *map(state.expression, node.items), at=at)
        case syntax.MapLiteral():
            entries = (state.expression(part) for pair in zip(node.keys, node.values, strict=True) for part in pair)
            return prim(containers.make_map, *entries, at=at)
        case syntax.Arrow():
            return translate_arrow(state, node)
        case syntax.New():
            return translate_new(state, node)
        case syntax.LoopCall():
            return loop_value(state, node)
    assert isinstance(node, syntax.Call)
    return translate_call(state, node)


def _constant(node: syntax.Constant) -> tree.Node:
    value, at = node.value, node.at
    match node.kind:
        case "truth":
            return tree.Literal(value == 1, location=at) if value else tree.Literal(0.0, TRUTH, location=at)
        case "imaginary":
            return prim(lambda _, *parts: views.complex_of(*parts), tree.Literal(0.0), tree.Literal(value), at=at)
        case "char":
            return tree.Literal(ord(str(value)), CHAR, location=at)
    return tree.Literal(value, LITERAL if node.kind == "string" else None, location=at)


def _comparisons(state: State, node: syntax.Chain) -> tree.Node:
    """The `&&` of neighbouring pairs, with each operand evaluated once."""
    with state.nested() as statements:
        left, result = state.hold(state.expression(node.first)), None
        for link in node.links:
            right = state.hold(state.expression(link.operand))
            pair = prim(calls.binary, left, right, at=link.at, operator=link.operator)
            result = state.hold(prim(calls.binary, result, pair, at=link.at, operator="&&") if result else pair)
            left = right
    return tree.Block([*statements, result or left])
