"""What a name or a dotted path refers to."""

from __future__ import annotations

import math

from sutra.frontends.typescript.state import Global, Kind, Rule, State
from sutra.frontends.typescript.values import THIS
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax

_NO_IO = "a compiled program has no I/O; return the value instead"
_CONSTANTS = {"NaN": math.nan, "Infinity": math.inf}


def _this(state: State, node: Syntax) -> tree.Node:
    if THIS not in state.locals:
        raise state.unsupported(node, "'this' as a value outside a method")
    return tree.Name(THIS)


def find_global(state: State, node: Syntax) -> Global | None:
    """The global that a name or a path refers to."""
    if node.type == THIS:
        return None if THIS in state.locals else state.owner
    if node.type == "member_expression" and (owner := find_global(state, state.field(node, "object"))):
        return _find_member(state, node, owner)
    if "identifier" not in node.type or (name := state.text(node)) in state.locals:
        return None
    path = state.namespace.split(".")[:-1]
    names = (".".join([*path[:depth], name]) for depth in range(len(path), -1, -1))
    return next((state.globals[full] for full in names if full in state.globals), state.world.prelude.get(name))


def _find_member(state: State, node: Syntax, owner: Global) -> Global | None:
    name = state.text(state.field(node, "property"))
    holders = [each.name for each in owner.class_.ancestry] if owner.class_ else [owner.name]
    table = state.world.prelude if owner.library else state.globals
    for holder in holders:
        if found := table.get(f"{holder}.{name}"):
            return found
    if owner.kind in (Kind.CLASS, Kind.NAMESPACE):
        remedy = _NO_IO if owner.name in ("console", "process") else ""
        raise state.unsupported(node, f"'{state.text(node)}'", remedy)
    return None


def global_value(state: State, node: Syntax, found: Global) -> tree.Node:
    if found.kind is Kind.IMPORT:
        raise state.unsupported(node, f"'{found.name}', which is imported from another file,")
    if found.kind in (Kind.FUNCTION, Kind.GETTER, Kind.CONST, Kind.LET):
        name = tree.Name(found.name, found.library)
        return tree.Call(name, []) if found.kind is Kind.GETTER else name
    if found.library and f"{found.name}.call" in state.world.prelude:
        return tree.Name(f"{found.name}.call", library=True)
    raise state.unsupported(node, f"using the {found.kind} '{found.name}' as a value")


def _identifier(state: State, node: Syntax) -> tree.Node:
    if (name := state.text(node)) in state.locals:
        return tree.Name(state.locals[name])
    if found := find_global(state, node):
        return global_value(state, node, found)
    if name in _CONSTANTS:
        return tree.Literal(_CONSTANTS[name])
    raise state.unsupported(node, f"'{name}'", "it is not in this file, nor in the part of the library that is")


def find_class(state: State, node: Syntax) -> Global:
    found = find_global(state, node)
    if found is None or found.class_ is None:
        raise state.unsupported(node, f"the class '{state.text(node)}'")
    return found


RULES: dict[str, Rule] = {
    "this": _this,
    "identifier": _identifier,
    "shorthand_property_identifier": _identifier,
}
