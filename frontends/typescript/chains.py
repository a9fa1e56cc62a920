"""Chains of `.name`, `[key]` and calls, which a `?.` may cut short; and `new`."""

from __future__ import annotations

from collections.abc import Callable

from sutra.frontends.typescript import primitives, properties, values
from sutra.frontends.typescript.constructors import super_call
from sutra.frontends.typescript.literals import translate_items
from sutra.frontends.typescript.names import find_class, find_global, global_value
from sutra.frontends.typescript.nodes import Continuation, access, binary, call_value, read_item, undefined
from sutra.frontends.typescript.state import Global, Kind, Rule, State
from sutra.frontends.typescript.syntax import CHAIN, TRANSPARENT
from sutra.frontends.typescript.values import THIS
from sutra.plugin import CompileError, Value, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.trees import evaluate_once


def _whole_chain(state: State, node: Syntax, may_be_missing: bool = False) -> tree.Node:
    return _chain(state, node, lambda value: value, may_be_missing)


def translate_tested(state: State, node: Syntax) -> tree.Node:
    """A value that is about to be tested, so that an index may be out of range."""
    while node.type in TRANSPARENT:
        node = state.children(node)[0]
    if node.type != "subscript_expression" or node.has_error:
        return state.translate(node)
    result = _whole_chain(state, node, may_be_missing=True)
    result.location = result.location or state.location(node)
    return result


def _chain(state: State, node: Syntax, rest: Continuation, may_be_missing: bool = False) -> tree.Node:
    """`rest` of the value of `node`, or `undefined` if a `?.` in it finds nothing."""
    if node.type not in CHAIN:
        return rest(state.translate(node))
    if node.type == "call_expression":
        return _call(state, node, rest)
    holder = state.field(node, "object")
    if found := find_global(state, node):
        return rest(global_value(state, node, found))
    if (owner := find_global(state, holder)) and owner.kind is Kind.ENUM:
        return rest(_enum_member(state, node, owner))
    if node.type == "member_expression":
        return _property(state, node, rest, properties.get)
    index = state.translate_field(node, "index")
    lenient = may_be_missing or _is_optional(node)
    return _step(state, node, holder, lambda value: rest(_at(state, node, read_item(value, index, lenient))))


def _property(
    state: State, node: Syntax, rest: Continuation, work: Callable[..., Value], *operands: tree.Node
) -> tree.Node:
    """`rest` of `object.name`, which `work` reads or calls."""
    holder, name = state.field(node, "object"), state.field(node, "property")

    def use(value: tree.Node) -> tree.Node:
        return rest(_at(state, name, access(state, work, state.text(name), value, *operands)))

    return _step(state, node, holder, use)


def _at(state: State, node: Syntax, result: tree.Node) -> tree.Node:
    result.location = state.location(node)
    return result


def _is_optional(node: Syntax) -> bool:
    return any(each.type in ("optional_chain", "?.") for each in node.children)


def _step(state: State, node: Syntax, holder: Syntax, rest: Continuation) -> tree.Node:
    """`rest` of the value of `holder`, unless that is nullish and `node` has a `?.`."""
    if not _is_optional(node):
        return _chain(state, holder, rest)

    def guard(value: tree.Node) -> tree.Node:
        present = tree.Prim(values.without_atoms, [value])
        return tree.If(tree.Prim(values.is_nullish, [value]), undefined(), rest(present))

    return _chain(state, holder, lambda value: evaluate_once([value], guard), may_be_missing=True)


def _enum_member(state: State, node: Syntax, owner: Global) -> tree.Node:
    if node.type == "member_expression":
        if (name := state.text(state.field(node, "property"))) not in owner.members:
            raise CompileError(f"'{owner.name}' has no member '{name}'", state.location(node))
        return owner.members[name]

    def look_up(key: tree.Node) -> tree.Node:
        result = undefined()
        for name, value in owner.members.items():
            result = tree.If(binary("===", key, tree.Literal(name)), value, result)
            if not (isinstance(value, tree.Literal) and isinstance(value.value, str)):
                result = tree.If(binary("===", key, value), tree.Literal(name), result)
        return result

    return evaluate_once([state.translate_field(node, "index")], look_up)


def _call(state: State, node: Syntax, rest: Continuation) -> tree.Node:
    callee, written = state.field(node, "function"), state.field(node, "arguments")
    if written.type != "arguments":
        raise state.unsupported(node, "a tagged template")
    if state.is_prelude and callee.type == "identifier" and state.text(callee).startswith("__"):
        given = state.translate_all(state.children(written))
        return rest(tree.Prim(primitives.PRIMITIVES[state.text(callee)[2:]], given))
    arguments = translate_items(state, state.children(written))
    if callee.type == "super":
        return super_call(state, node, arguments)
    if callee.type != "member_expression" or find_global(state, callee) or _is_optional(node):
        return _step(state, node, callee, lambda value: rest(_at(state, callee, call_value(value, arguments))))
    holder, name = state.field(callee, "object"), state.field(callee, "property")
    if holder.type == "super":
        parent = state.owner and state.owner.class_ and state.owner.class_.parent
        if not parent or not (method := parent.find(state.text(name))):
            raise state.unsupported(callee, f"'{state.text(callee)}'")
        return rest(call_value(method, arguments, tree.Name(THIS)))
    return _property(state, callee, rest, properties.send, arguments)


def _new_expression(state: State, node: Syntax) -> tree.Node:
    found, written = find_class(state, state.field(node, "constructor")), node.child_by_field_name("arguments")
    arguments = translate_items(state, state.children(written) if written else [])
    name = f"{found.name}#new"
    if found.library and f"{found.name}.call" in state.world.prelude:
        if found.name != "Array":
            raise state.unsupported(node, f"'new {found.name}'")
        name = "Array.call"
    return call_value(tree.Name(name, found.library), arguments)


RULES: dict[str, Rule] = {
    "member_expression": _whole_chain,
    "subscript_expression": _whole_chain,
    "call_expression": _whole_chain,
    "new_expression": _new_expression,
}
