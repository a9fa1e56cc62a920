"""Variables, attributes, captures and operators."""

from __future__ import annotations

import re
from functools import partial

from sutra.frontends.elixir.calls import translate_call
from sutra.frontends.elixir.data import translate_in_module
from sutra.frontends.elixir.literals import module_atom
from sutra.frontends.elixir.names import call_named, call_prelude
from sutra.frontends.elixir.state import Rule, State
from sutra.plugin.dynamic import matching
from sutra.plugin.dynamic.primitives import PRIMITIVES
from sutra.plugin.grammar import Syntax
from sutra.plugin.operators import and_then, or_else
from sutra.plugin.tree import Function, Literal, Name, Node, Param, Prim
from sutra.plugin.trees import function_of

_UNARY = {
    "-": "Kernel.negate",
    "+": "Kernel.positive",
    "not": "Kernel.invert",
    "!": "Kernel.falsy",
    "~~~": "Bitwise.bnot",
}


def _identifier(state: State, node: Syntax) -> Node:
    name = state.text(node)
    if name == "__MODULE__":
        return module_atom(state, node)
    if name in state.leaked:
        raise state.unsupported(node, f"using '{name}' after the expression that binds it")
    return Name(name) if name in state.bound else call_named(state, node, None, name, [])


def _unary_operator(state: State, node: Syntax) -> Node:
    operator, operand = state.operator(node) or "", state.children(node)[0]
    if operator == "&":
        return _capture(state, node, operand)
    if operator == "@":
        return _attribute(state, node, state.text(operand))
    if operator == "-" and isinstance(literal := state.translate(operand), Literal) and operand.type == "integer":
        return Literal(-literal.value)
    if operator not in _UNARY:
        raise state.unsupported(node, f"the operator {operator} here")
    return call_prelude(state, _UNARY[operator], state.translate(operand))


def _attribute(state: State, node: Syntax, name: str) -> Node:
    """`@name`: the last value that it was given before `node`."""
    if f"@{name}" in state.module.computed:
        raise state.unsupported(node, "an attribute that code in the module's body sets")
    for key, value in reversed(state.module.attributes):
        if key == name and value.end_byte <= node.start_byte:
            return translate_in_module(state, state.module, value)
    return matching.nil()


def _capture(state: State, node: Syntax, operand: Syntax) -> Node:
    """`&1`, `&name/2` or `&(&1 + 1)`."""
    if operand.type == "integer":
        return Name(state.text(node))
    if state.operator(operand) == "/" and re.fullmatch(r"[^&(]+/\s*\d{1,3}|&+\s*/\s*2", state.text(operand)):
        target, count = state.sides(operand)
        return function_of(int(state.text(count)), partial(translate_call, state, target))
    arity = max(_placeholders(state, operand), default=0)
    return Function("", [Param(f"&{index + 1}") for index in range(arity)], state.translate(operand))


def _placeholders(state: State, node: Syntax) -> list[int]:
    if re.fullmatch(r"&\d{1,3}", state.text(node)):
        return [int(state.text(node)[1:])]
    return [number for child in node.named_children for number in _placeholders(state, child)]


def _binary_operator(state: State, node: Syntax) -> Node:
    operator = state.operator(node) or ""
    left, right = state.sides(node)
    if operator == "=":
        raise state.unsupported(node, "a match inside an expression", "give it a line of its own")
    if operator == "|>":
        result = translate_call(state, right, [state.translate(left)])
        result.location = result.location or state.location(right)
        return result
    if operator == "//" and state.operator(left) == "..":
        return call_prelude(state, "Range.new", *state.translate_all([*state.sides(left), right]))
    a, b = state.translate(left), state.translate(right)
    match operator:
        case "||":
            return matching.either(a, b)
        case "&&":
            return matching.both(a, b)
        case "or":
            return or_else(matching.boolean(a), b)
        case "and":
            return and_then(matching.boolean(a), b)
        case "..":
            return call_prelude(state, "Range.new", a, b)
        case "in":
            return call_prelude(state, "Enum.member?", b, a)
        case "not in":
            return Prim(PRIMITIVES["invert"], [call_prelude(state, "Enum.member?", b, a)])
    return call_named(state, node, None, operator, [a, b])


RULES: dict[str, Rule] = {
    "identifier": _identifier,
    "unary_operator": _unary_operator,
    "binary_operator": _binary_operator,
}
