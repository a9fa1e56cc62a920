"""Type annotations. They never change what a program does; they say what the host passes to a function."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.typescript.state import State
from sutra.frontends.typescript.syntax import member_name
from sutra.plugin import host
from sutra.plugin.grammar import Syntax
from sutra.plugin.types import BOOL, NUMBER, TEXT, VECTOR, Type

_SIMPLE: dict[str, Type] = {"number": NUMBER, "string": TEXT, "boolean": BOOL, "true": BOOL, "false": BOOL}
_WRAPPERS = ("type_annotation", "parenthesized_type", "readonly_type", "literal_type", "type_alias_declaration")


def host_type(state: State, node: Syntax | None, open_: frozenset[str] = frozenset()) -> Type | None:
    """None if the argument must decide. `open_` are the named types that this one is inside."""
    if node is None:
        return None
    inner, written = state.children(node), state.text(node)

    def part(each: Syntax) -> Type | None:
        return host_type(state, each, open_)

    if node.type in _WRAPPERS:
        return part(inner[-1]) if inner else None
    match node.type:
        case "type_identifier":
            return _named_type(state, written, open_)
        case "enum_declaration":
            return TEXT if '"' in written or "'" in written else NUMBER
        case "array_type":
            return host.list_type(part(inner[0]))
        case "generic_type" if state.text(inner[0]) in ("Array", "ReadonlyArray"):
            arguments = [part(each) for each in state.children(inner[1])]
            return host.list_type(arguments[0]) if arguments and all(arguments) else None
        case "tuple_type" if inner:
            return host.tuple_type(map(part, inner))
        case "union_type":
            members = {part(each) for each in inner}
            return members.pop() if len(members) == 1 else None
        case "object_type":
            return _record_type(state, inner, open_)
        case "interface_declaration" if len(inner) == 2:
            return _record_type(state, state.children(inner[1]), open_)
    return _SIMPLE.get(node.type) or _SIMPLE.get(written)


def _named_type(state: State, name: str, open_: frozenset[str]) -> Type | None:
    declaration = state.types.get(name)
    if name.lower() == "vector" and (declaration is None or "unknown" in state.text(declaration)):
        return VECTOR
    return None if name in open_ else host_type(state, declaration, open_ | {name})


def _record_type(state: State, members: Sequence[Syntax], open_: frozenset[str]) -> Type | None:
    if not members or any(each.type != "property_signature" or state.modifier(each, "?") for each in members):
        return None
    names = [member_name(state, each) for each in members]
    return host.record_type("", names, [host_type(state, each.child_by_field_name("type"), open_) for each in members])
