"""Erlang's patterns."""

from __future__ import annotations

from sutra.frontends.erlang.macros import expand_macro, is_macro_argument
from sutra.frontends.erlang.records import read_record, record_pattern
from sutra.frontends.erlang.state import State
from sutra.frontends.erlang.terms import binary_segments, check_safe, list_items, unquote
from sutra.plugin import patterns
from sutra.plugin.dynamic import matching
from sutra.plugin.dynamic.matching import Variables
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Pattern
from sutra.plugin.tree import Literal, Name

_CONSTANTS = ("integer", "float", "char", "atom", "string", "concatables", "unary_op_expr", "record_index_expr")


def translate_pattern(state: State, node: Syntax, variables: Variables, shadows: bool) -> Pattern:
    """Unless the pattern `shadows`, as a fun's head does, a bound variable must match its value."""

    def inner(part: Syntax) -> Pattern:
        return translate_pattern(state, part, variables, shadows)

    if node.type in _CONSTANTS or state.text(node) == "?MODULE":
        return matching.equal_to(state.translate(node))
    if node.type == "macro_call_expr" or is_macro_argument(state, node):
        with expand_macro(state, node) as body:
            return inner(body)
    match node.type:
        case "var":
            return _variable(state, node, variables, shadows)
        case "paren_expr":
            return inner(state.field(node, "expr"))
        case "match_expr":
            return patterns.AllOf(list(map(inner, state.children(node))))
        case "tuple":
            return matching.tuple_of(list(map(inner, state.children(node))))
        case "list":
            items, tail = list_items(state, node)
            return matching.list_of(list(map(inner, items)), tail and inner(tail))
        case "binary_op_expr" if (prefix := state.field(node, "lhs")).type == "string":
            codes = [matching.equal_to(Literal(ord(char))) for char in unquote(state, prefix)]
            return matching.list_of(codes, inner(state.field(node, "rhs")))
        case "binary_op_expr":
            return matching.equal_to(state.translate(node))
        case "map_expr":
            entries = state.fields(node, "fields")
            return matching.MapOf([(state.translate_field(e, "key"), inner(state.field(e, "value"))) for e in entries])
        case "record_expr":
            name, fields, given = read_record(state, node)
            values = [given.get(field) or given.get("_") for field in fields]
            return record_pattern(state, name, [inner(value) if value else patterns.ANYTHING for value in values])
        case "binary":
            segments = [(v if isinstance(v, str) else inner(v), kind) for v, kind in binary_segments(state, node)]
            if any(kind == "binary" and not isinstance(value, str) for value, kind in segments[:-1]):
                raise state.unsupported(node, "a binary segment that is not the last")
            return matching.binary(segments)
    raise state.unsupported(node, "this pattern")


def _variable(state: State, node: Syntax, variables: Variables, shadows: bool) -> Pattern:
    name = state.text(node)
    if name == "_":
        return patterns.ANYTHING
    if not shadows:
        check_safe(state, node)
        if name in state.bound:
            return matching.equal_to(Name(name))
    return variables.bind(name)
