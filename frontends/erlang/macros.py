"""Macros, which are expanded where they stand, as syntax."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sutra.frontends.erlang.state import Rule, State
from sutra.plugin.dynamic import matching
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Node

_DEEPEST_MACRO = 50


def is_macro_argument(state: State, node: Syntax) -> bool:
    return node.type == "var" and bool(state.macro_arguments) and state.text(node) in state.macro_arguments[-1]


@contextmanager
def expand_macro(state: State, node: Syntax) -> Iterator[Syntax]:
    """What a macro, or one of its parameters, stands for."""
    outer = state.macro_arguments
    if node.type == "var":
        body = outer[-1][state.text(node)]
        state.macro_arguments = outer[:-1]
    else:
        body, arguments = _look_up(state, node)
        state.macro_arguments = [*outer, arguments]
    try:
        # Erlang pastes tokens, so an operator at the top of one could regroup with those around it.
        if body.type == "binary_op_expr" and node.parent and node.parent.type.endswith("_op_expr"):
            raise state.unsupported(node, "pasting a bare operation next to an operator", "put it in parentheses")
        if body.type == "binary_op_expr" and node.parent and node.parent.type in ("pp_define", "macro_expr"):
            raise state.unsupported(node, "passing a bare operation on to a macro", "put it in parentheses")
        yield body
    finally:
        state.macro_arguments = outer


def _look_up(state: State, node: Syntax) -> tuple[Syntax, dict[str, Syntax]]:
    """The body of the macro that `node` uses, and the argument for each of its parameters."""
    name, given = state.word(node, "name"), node.child_by_field_name("args")
    values = [state.field(argument, "expr") for argument in state.fields(given, "args")]
    form = state.macros.get((name, len(values) if given else None))
    if form is None or len(state.macro_arguments) > _DEEPEST_MACRO:
        raise state.unsupported(node, f"the macro ?{name}", "it is not defined in this file")
    params = state.fields(state.field(form, "lhs").child_by_field_name("args"), "args")
    return state.field(form, "replacement"), dict(zip(map(state.text, params), values, strict=True))


def _macro_call_expr(state: State, node: Syntax) -> Node:
    if state.text(node) == "?MODULE":
        return matching.atom(state.module)
    with expand_macro(state, node) as body:
        return state.translate(body)


RULES: dict[str, Rule] = {
    "macro_call_expr": _macro_call_expr,
}
