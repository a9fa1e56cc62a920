"""Tuples, lists, maps and structs."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.elixir.names import call_prelude
from sutra.frontends.elixir.state import Module, Rule, State
from sutra.plugin import CompileError
from sutra.plugin.dynamic import maps, matching
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Node, Prim


def _tuple(state: State, node: Syntax) -> Node:
    made = matching.make_tuple(state.translate_all(state.children(node)))
    return made if state.is_prelude else matching.data(made)


def _keywords(state: State, node: Syntax) -> Node:
    return matching.make_list(state.translate_all(state.children(node)))


def _pair(state: State, node: Syntax) -> Node:
    return matching.make_tuple([matching.atom_or_bool(state.key(node)), state.translate_field(node, "value")])


def list_items(state: State, node: Syntax) -> tuple[list[Syntax], Syntax | None]:
    """A list's items, and what follows its `|`."""
    items: list[Syntax] = []
    for part in state.children(node):
        items += state.children(part) if part.type == "keywords" else [part]
    if items and state.operator(items[-1]) == "|":
        last, tail = state.sides(items[-1])
        return [*items[:-1], last], tail
    return items, None


def _list(state: State, node: Syntax) -> Node:
    items, tail = list_items(state, node)
    return matching.make_list(state.translate_all(items), tail and state.translate(tail))


def map_entries(state: State, node: Syntax) -> tuple[Syntax | None, list[tuple[str | Syntax, Syntax]]]:
    """What a map updates, if anything, and its keys and values. A key that is a string names an atom."""
    content = state.child(node, "map_content")
    parts = state.children(content) if content else []
    base = None
    if parts and state.operator(parts[0]) == "|":
        base, parts[0] = state.sides(parts[0])
    found: list[tuple[str | Syntax, Syntax]] = []
    for part in parts:
        if part.type == "keywords":
            found += state.keywords(part)
        elif state.operator(part) == "=>":
            found.append(state.sides(part))
        else:
            raise state.syntax_error(part)
    return base, found


def translate_key(state: State, key: str | Syntax) -> Node:
    return matching.atom_or_bool(key) if isinstance(key, str) else state.translate(key)


def find_struct(state: State, node: Syntax) -> Module:
    name = state.module_name(node, state.module) or state.text(node)
    module = state.modules.get(name) or state.prelude.modules.get(name)
    if module is None or module.fields is None:
        raise state.unsupported(node, f"the struct {name}", "it is not defined in this file")
    return module


def make_struct(state: State, node: Syntax, module: Module, given: Sequence[tuple[str | Syntax, Node]]) -> Node:
    owner = state if module.name in state.modules else state.prelude
    fields = {maps.STRUCT: matching.atom(maps.MODULE + module.name)}
    for name, default in (module.fields or {}).items():
        fields[name] = translate_in_module(owner, module, default) if default else matching.nil()
    for key, value in given:
        if not isinstance(key, str) or key not in fields:
            raise CompileError(f"{module.name} has no field '{key}'", state.location(node))
        fields[key] = value
    return Prim(maps.make, [part for key, value in fields.items() for part in (matching.atom(key), value)])


def translate_in_module(state: State, module: Module, node: Syntax) -> Node:
    """Code from the body of a module."""
    saved = state.module, state.bound
    state.module, state.bound = module, frozenset()
    try:
        return state.translate(node)
    finally:
        state.module, state.bound = saved


def _map(state: State, node: Syntax) -> Node:
    base, entries = map_entries(state, node)
    struct = state.child(node, "struct")
    if struct and not base:
        given = [(key, state.translate(value)) for key, value in entries]
        return make_struct(state, node, find_struct(state, state.children(struct)[0]), given)
    pairs = [(translate_key(state, key), state.translate(value)) for key, value in entries]
    if not base:
        return Prim(maps.make, [part for pair in pairs for part in pair])
    result = state.translate(base)
    if struct:
        name = matching.atom(maps.MODULE + find_struct(state, state.children(struct)[0]).name)
        result = call_prelude(state, "Kernel.expect_struct", result, name)
    for key, value in pairs:
        result = Prim(maps.replace, [result, key, value])
    return result


def _access_call(state: State, node: Syntax) -> Node:
    return call_prelude(state, "Access.get", state.translate_field(node, "target"), state.translate_field(node, "key"))


RULES: dict[str, Rule] = {
    "tuple": _tuple,
    "keywords": _keywords,
    "pair": _pair,
    "list": _list,
    "map": _map,
    "access_call": _access_call,
}
