"""Turns the members of classes and objects into the program's functions and constants."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from sutra.frontends.scala.annotations import parameter_lists, read_type
from sutra.frontends.scala.blocks import note_method, translate_definition, translate_method
from sutra.frontends.scala.constructors import (
    auxiliary_constructor,
    initialiser,
    is_lazy_method,
    is_statement,
    primary_constructor,
)
from sutra.frontends.scala.declarations import add_template, collect_templates, link_parents
from sutra.frontends.scala.model import Member, MemberKind, Method, Template, TemplateKind
from sutra.frontends.scala.nodes import discard
from sutra.frontends.scala.patterns import bound_names
from sutra.frontends.scala.state import THIS, VALUES, State, value_kind
from sutra.plugin import aggregates, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.trees import defer_errors

_DRIVER = re.compile(r"(print\w*|assert|main)\b")
_SURELY_IMMUTABLE = re.compile(r'[-\d"\']|true|false')


def read_file(state: State) -> None:
    """Find the templates and their members. Each member is translated when it is first used."""
    state.refuse_stray_errors(lambda n: n.child_by_field_name("body") if n.type == "function_definition" else None)
    collect_templates(state, state.template)
    for template in state.templates:
        link_parents(state, template)
    for template in state.templates:
        if not template.is_object:
            _class(state, template)
    for template in state.templates:
        for node in state.members_of(template):
            _define(state, template, node)


def _add(state: State, template: Template, member: str, make: Callable[[str], Method]) -> str:
    """Adds a function under a name that is free, and gives that name. `make` is told it too."""
    table = state.world.library if state.is_prelude else state.world.functions
    name = template.qualify(member)
    while name in table:
        name += "'"
    table.add(name, state.later(template, partial(make, name)))
    return name


def _offer(state: State, template: Template, member: str, function: str) -> None:
    """Note a function that a call on an instance can reach."""
    if not state.is_prelude and (not template.is_object or template.parents or template.is_case):
        state.world.candidates.setdefault(member, []).append(function)


def _define(state: State, template: Template, node: Syntax) -> None:
    is_native = node.type == "function_declaration" and template.is_object
    if node.type == "function_definition" or is_native or is_lazy_method(state, template, node):
        _method(state, template, node)
    elif node.type in ("function_declaration", "val_declaration", "var_declaration"):
        template.members.setdefault(state.name(node), Member(MemberKind.ABSTRACT))
    elif node.type in VALUES:
        _value(state, template, node)
    elif template.is_object and is_statement(node) and not _DRIVER.match(state.text(node)):
        state.world.constants.add(tree.temporary(), state.later(template, lambda: discard(state.expression(node))))


def _method(state: State, template: Template, node: Syntax) -> None:
    name = state.text(state.field(node, "pattern")) if node.type in VALUES else state.name(node)
    if name == THIS:
        template.constructors.append(
            _add(state, template, "new", partial(auxiliary_constructor, state, template, node))
        )
        return
    if template.syntax and state.has(template.syntax, "implicit"):
        state.world.language.extensions.setdefault(name, []).append(template)
        _offer(state, template, name, template.qualify("new"))
    note_method(state, name, node)
    if name == "apply":
        note_method(state, template.name, node)
    is_launcher = name == "main" and any(parameter_lists(state, node, template))  # it must not be the entry
    make = partial(translate_method, state, node, bound=not template.is_object)
    function = _add(state, template, "main(args)" if is_launcher else name, make)
    if name not in template.members or template.members[name].kind is not MemberKind.DEF:
        template.members[name] = Member(MemberKind.DEF)
    template.members[name].functions.append(function)
    template.members[name].private = _is_private(state, node)
    _offer(state, template, name, function)
    if template.is_object and not (state.is_prelude or node.type == "function_declaration" or is_launcher):
        state.world.exports.append(function)


def _value(state: State, template: Template, node: Syntax) -> None:
    declared = read_type(state, node.child_by_field_name("type"), template)
    names = bound_names(state, state.field(node, "pattern"))
    for name in names:
        slot = "" if template.is_object else name
        template.members[name] = Member(value_kind(node), [], declared, slot, _is_private(state, node))
    if template.is_object and names:
        _globals(state, template, node, names)


def _is_private(state: State, node: Syntax) -> bool:
    return any(child.type == "modifiers" and "private" in state.text(child) for child in node.children)


def _globals(state: State, template: Template, node: Syntax, names: list[str]) -> None:
    """An object's values are constants. Those of one pattern are parts of a hidden tuple."""
    several = len(names) > 1

    def value() -> tree.Node:
        parts = [tree.Name(name) for name in names]
        result = tree.Prim(aggregates.make_tuple, parts) if several else parts[0]
        return tree.Block([*translate_definition(state, node), result])

    whole = tree.temporary() if several else template.qualify(names[0])
    state.world.constants.add(whole, state.later(template, lambda: defer_errors(value)))
    for position, name in enumerate(names):
        full = template.qualify(name)
        if several:
            state.world.constants.add(full, partial(tree.with_key, aggregates.item, tree.Name(whole), position))
        if node.type == "var_definition" or not _SURELY_IMMUTABLE.match(state.text(state.field(node, "value"))):
            state.world.mutable.add(full)
        if template.parents:
            reader = _add(state, template, f"{name}#get", partial(_reader, full))
            template.members[name].functions.append(reader)
            _offer(state, template, name, reader)


def _class(state: State, template: Template) -> None:
    node = template.syntax
    assert node is not None and template.outer is not None
    written = [each for clause in node.children_by_field_name("class_parameters") for each in state.children(clause)]
    template.parameters = tuple(each for group in parameter_lists(state, node, template) for each in group)
    for parameter, each in zip(template.parameters, written, strict=True):
        is_public = template.is_case or state.has(each, "val") or state.has(each, "var")
        slot = parameter.name if is_public else template.qualify(parameter.name)
        kind = MemberKind.VAR if state.has(each, "var") else MemberKind.VAL
        template.members[slot] = Member(kind, [], parameter.type, slot, _is_private(state, each))
    _add(state, template, "init", partial(initialiser, state, template))
    if not template.is_class:
        return
    constructor = _add(state, template, "new", partial(primary_constructor, state, template))
    template.constructors.append(constructor)
    if template.is_case:
        if template.name not in template.outer.objects:
            add_template(state, Template(template.name, TemplateKind.OBJECT, template.outer, state.is_prelude))
        template.outer.objects[template.name].members["apply"] = Member(MemberKind.DEF, [constructor])
        _offer(state, template, "copy", constructor)


def _reader(variable: str, name: str) -> Method:
    return Method(name, [], tree.Name(variable))
