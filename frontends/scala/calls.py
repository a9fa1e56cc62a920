"""Names and calls. A name alone may be a call, so one rule serves both."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from sutra.frontends.scala import dispatch, values
from sutra.frontends.scala.annotations import read_type
from sutra.frontends.scala.arguments import translate_arguments
from sutra.frontends.scala.dispatch import Call
from sutra.frontends.scala.instances import singleton, this_value
from sutra.frontends.scala.language import conformed
from sutra.frontends.scala.model import Declared, MemberKind, Template, TemplateKind
from sutra.frontends.scala.names import resolve, static_object
from sutra.frontends.scala.nodes import Group, call_member, call_overloads
from sutra.frontends.scala.primitives import PRIMITIVES
from sutra.frontends.scala.state import THIS, Rule, State
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax


def _name_or_call(state: State, node: Syntax) -> tree.Node:
    lists: list[Syntax] = []
    type_args: tuple[Declared, ...] = ()
    while node.type == "call_expression":
        lists.insert(0, state.field(node, "arguments"))
        node = state.field(node, "function")
    if node.type == "generic_function":
        type_args = tuple(read_type(state, each) for each in state.children(state.field(node, "type_arguments")))
        node = state.field(node, "function")
    last = state.children(node)[-1] if node.type in ("field_expression", "stable_identifier") else node
    name = state.text(last).strip("`") if last.type.endswith("identifier") else "apply"
    used = state.world.lists.get(name, 1)
    result = _first_call(state, node, Call(name, type_args=type_args), lists[:used])
    result.location = state.location(last)
    for each in lists[used:]:
        result = call_member(state, result, Call("apply"), [translate_arguments(state, each)])
    return result


def _first_call(state: State, node: Syntax, call: Call, lists: list[Syntax]) -> tree.Node:
    """What `node` names, called with `lists`."""

    def groups() -> list[Group]:
        return [translate_arguments(state, each, call.name, position) for position, each in enumerate(lists)]

    def applied(value: tree.Node) -> tree.Node:
        return call_member(state, value, Call("apply"), groups()) if lists else value

    if template := static_object(state, node):
        if not lists:
            return singleton(state, template)
        return _member(state, node, template, replace(call, name="apply"), groups)
    if node.type in ("field_expression", "stable_identifier"):
        return _selection(state, node, call, groups)
    if node.type not in ("identifier", "type_identifier"):  # The grammar takes the name in a pattern for a type.
        return applied(state.translate(node))
    if local := state.locals.get(call.name):
        value: tree.Node = tree.Name(call.name)
        if local.kind is MemberKind.DEF:
            return call_overloads(state, [value], call, groups())
        if local.kind is MemberKind.BY_NAME:
            value = conformed(tree.Prim(dispatch.forced, [value]), local.type)
        return applied(value)
    if state.is_prelude and call.name.startswith("__"):
        return tree.Prim(PRIMITIVES[call.name[2:]], [argument for _, argument in groups()[0]])
    if found := resolve(state, call.name):
        return _member(state, node, found[0], replace(call, name=found[1]), groups)
    if call.name in ("copy", "toString") and THIS in state.locals:
        return call_member(state, this_value(state), replace(call, within=state.template), groups())
    raise state.unsupported(node, f"'{call.name}'", "it is not in this file, nor in the part of the library that is")


def _selection(state: State, node: Syntax, call: Call, groups: Callable[[], list[Group]]) -> tree.Node:
    """`before.name`"""
    before = state.children(node)[0]
    if state.text(before) == "super":
        return call_member(state, this_value(state), replace(call, within=state.template, is_super=True), groups())
    if owner := static_object(state, before):
        return _member(state, node, owner, call, groups)
    receiver = state.translate(before)
    if call.name == "isInstanceOf" and (class_ := call.type_args[0].template):
        return tree.with_key(values.is_instance, receiver, class_)
    within = state.template if state.text(before) == THIS and not state.is_prelude else None
    return call_member(state, receiver, replace(call, within=within), groups())


def _member(state: State, node: Syntax, owner: Template, call: Call, groups: Callable[[], list[Group]]) -> tree.Node:
    member = owner.own(call.name)
    if not owner.is_object:
        name = member.slot if member and member.slot else call.name
        within = None if state.is_prelude else owner
        return call_member(state, tree.Name(THIS), replace(call, name=name, within=within), groups())
    if member is None:
        if not owner.find(call.name) and call.name != "toString":
            raise state.unsupported(node, f"'{owner.name}.{call.name}'")
        return call_member(state, singleton(state, owner), call, groups())
    if member.kind is MemberKind.DEF:
        return call_overloads(state, [tree.Name(each, owner.library) for each in member.functions], call, groups())
    value = tree.Name(owner.qualify(call.name))
    return call_member(state, value, Call("apply"), given) if (given := groups()) else value


def _method_value(state: State, node: Syntax) -> tree.Node:
    return state.translate(state.children(node)[0])


def _instance_expression(state: State, node: Syntax) -> tree.Node:
    type_, *lists = state.children(node)
    declared = read_type(state, type_)
    if any(each.type != "arguments" for each in lists) or type_.type == "compound_type":
        raise state.unsupported(node, "an anonymous class")
    if (template := declared.template) is None:
        raise state.unsupported(type_, f"the class '{state.text(type_)}'")
    names = template.constructors
    if template.kind is TemplateKind.TRAIT:  # a built-in collection
        companion = template.outer and template.outer.objects.get(template.name)
        if not template.library or not companion or "create" not in companion.members:
            raise state.unsupported(node, f"'new {template.name}'")
        names = companion.members["create"].functions
    groups = [translate_arguments(state, each) for each in lists] or [[]]
    overloads = [tree.Name(name, template.library) for name in names]
    return call_overloads(state, overloads, Call(template.name, type_args=declared.args), groups)


RULES: dict[str, Rule] = {
    "call_expression": _name_or_call,
    "identifier": _name_or_call,
    "field_expression": _name_or_call,
    "generic_function": _name_or_call,
    "stable_identifier": _name_or_call,
    "method_value": _method_value,
    "instance_expression": _instance_expression,
}
