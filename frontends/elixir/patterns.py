"""Elixir's patterns."""

from __future__ import annotations

from sutra.frontends.elixir.data import find_struct, list_items, map_entries, translate_key
from sutra.frontends.elixir.literals import bitstring_segments, constant_text
from sutra.frontends.elixir.state import State
from sutra.plugin import patterns
from sutra.plugin.dynamic import maps, matching
from sutra.plugin.dynamic.matching import Variables
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Pattern

_SCALARS = ("integer", "float", "char", "boolean", "nil")
_CONSTANTS = (*_SCALARS, "atom", "quoted_atom", "alias", "string", "charlist", "sigil")


def translate_pattern(state: State, node: Syntax, variables: Variables) -> Pattern:
    def inner(part: Syntax) -> Pattern:
        return translate_pattern(state, part, variables)

    operator, text = state.operator(node), state.text(node)
    if node.type in _CONSTANTS or operator in ("-", "+", "@") or text == "__MODULE__":
        return matching.equal_to(state.translate(node))
    match operator or node.type:
        case "identifier":
            return patterns.ANYTHING if text == "_" else variables.bind(text)
        case "^":
            return matching.equal_to(state.translate_field(node, "operand"))
        case "block" if len(state.children(node)) == 1:
            return inner(state.children(node)[0])
        case "\\\\":
            return inner(state.field(node, "left"))
        case "=":
            return patterns.AllOf(list(map(inner, state.sides(node))))
        case "<>" if state.field(node, "left").type == "string":
            return matching.prefixed(constant_text(state, state.field(node, "left")), inner(state.field(node, "right")))
        case "tuple":
            return matching.tuple_of(list(map(inner, state.children(node))))
        case "pair":
            key = matching.equal_to(matching.atom_or_bool(state.key(node)))
            return matching.tuple_of([key, inner(state.field(node, "value"))])
        case "list" | "keywords":
            items, tail = list_items(state, node)
            return matching.list_of(list(map(inner, items)), tail and inner(tail))
        case "..":
            first, last = map(inner, state.sides(node))
            fields = {
                maps.STRUCT: matching.equal_to(matching.atom(f"{maps.MODULE}Range")),
                "first": first,
                "last": last,
            }
            return matching.MapOf([(matching.atom(name), pattern) for name, pattern in fields.items()])
        case "map":
            return _map_pattern(state, node, variables)
        case "bitstring":
            return _binary_pattern(state, node, variables)
    raise state.unsupported(node, "this pattern")


def _map_pattern(state: State, node: Syntax, variables: Variables) -> Pattern:
    entries = []
    for key, value in map_entries(state, node)[1]:
        if not isinstance(key, str) and state.operator(key) == "^":
            key = state.field(key, "operand")
        entries.append((translate_key(state, key), translate_pattern(state, value, variables)))
    if struct := state.child(node, "struct"):
        name = state.children(struct)[0]
        if state.module_name(name, state.module):
            find_struct(state, name)  # refuses one that is not defined
        entries.insert(0, (matching.atom(maps.STRUCT), translate_pattern(state, name, variables)))
    return matching.MapOf(entries)


def _binary_pattern(state: State, node: Syntax, variables: Variables) -> Pattern:
    def part(value: Syntax) -> str | Pattern:
        return constant_text(state, value) if value.type == "string" else translate_pattern(state, value, variables)

    segments = bitstring_segments(state, node, in_pattern=True)
    if any(kind == "binary" and value.type != "string" for value, kind in segments[:-1]):
        raise state.unsupported(node, "a binary segment that is not the last")
    return matching.binary([(part(value), kind) for value, kind in segments])
