"""Class declarations: their parents, methods, static members and fields."""

from __future__ import annotations

import re
from functools import partial

from sutra.frontends.typescript.constructors import (
    call_parent,
    declared_fields,
    field_initialisers,
    new_function,
    parameter_fields,
)
from sutra.frontends.typescript.functions import translate_function
from sutra.frontends.typescript.names import find_global
from sutra.frontends.typescript.nodes import undefined
from sutra.frontends.typescript.state import Global, Kind, State
from sutra.frontends.typescript.syntax import descendants, member_name
from sutra.frontends.typescript.values import FORWARDED, THIS, Class, Function
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax


def declare_class(state: State, node: Syntax, name: str) -> None:
    class_ = Class(name, state.is_prelude)
    state.world.language.classes[class_.key] = class_
    state.owner = state.globals[name] = Global(Kind.CLASS, name, state.is_prelude, class_)
    state.members[name] = state.children(state.field(node, "body"))
    problem = _inherit(state, node, class_)
    for each in state.members[name]:
        if each.type in ("method_definition", "public_field_definition"):
            _member(state, each, class_)
    constructor = _find_method(state, class_, "constructor")
    _note_fields(state, class_, constructor)
    state.add_function(f"{name}#constructor", lambda: _constructor(state, class_, constructor))
    state.add_function(f"{name}#new", lambda: new_function(state, class_, node, problem))
    state.owner = None


def _find_method(state: State, class_: Class, name: str) -> Syntax | None:
    for member in state.members[class_.name]:
        if member.type == "method_definition" and member_name(state, member) == name:
            return member
    return None


def _inherit(state: State, node: Syntax, class_: Class) -> str:
    """Find the parent, and say what is not supported about the class, if anything."""
    for each in descendants(node, ["statement_block", "formal_parameters"]):
        if each.type in ("decorator", "class_static_block", "computed_property_name") and not state.is_prelude:
            return f"a class with a {each.type.replace('_', ' ').removeprefix('class ')}"
        if each.type == "extends_clause":
            written = state.field(each, "value")
            parent = find_global(state, written) if written.type == "identifier" else None
            if not parent or not parent.class_ or parent.class_ is class_:
                return f"extending {state.text(written)}"
            if parent.library and not state.is_prelude and "Error" not in parent.name:
                return f"extending {state.text(written)}"
            class_.parent = parent.class_
    return ""


def _member(state: State, node: Syntax, class_: Class) -> None:
    name, accessor = member_name(state, node), state.modifier(node, "get", "set")
    if state.modifier(node, "static"):
        full, value = f"{class_.name}.{name}", node.child_by_field_name("value")
        if node.type == "public_field_definition":
            state.add_variable(full, Kind.LET, value, lambda: state.translate(value) if value else undefined())
        elif accessor != "set":
            kind = Kind.GETTER if accessor else Kind.FUNCTION
            state.add_function(full, lambda: translate_function(state, node, full), kind)
    elif node.type == "method_definition" and name != "constructor":
        key = f"{accessor} {name}".lstrip()
        class_.methods[key] = full = f"{class_.name}#{key}"
        state.add_function(full, lambda: translate_function(state, node, full, is_method=True))
        state.methods.setdefault(name, []).append(full)


def _note_fields(state: State, class_: Class, constructor: Syntax | None) -> None:
    """List the fields, with those that are sure to be set first."""
    class_.fields = dict(class_.parent.fields) if class_.parent else {}
    class_.fields |= dict.fromkeys(parameter_fields(state, constructor), True)
    for each in declared_fields(state, class_):
        if each.child_by_field_name("value"):
            class_.fields[member_name(state, each)] = True
    for statement in state.children(state.field(constructor, "body")) if constructor else ():
        assigned = re.match(r"this\.(#?\w+)\s*=[^=]", state.text(statement))
        if assigned and not _find_method(state, class_, assigned[1]):
            class_.fields[assigned[1]] = True
    for each in declared_fields(state, class_):
        class_.fields.setdefault(member_name(state, each), False)


def _constructor(state: State, class_: Class, node: Syntax | None) -> Function:
    name = f"{class_.name}#constructor"
    if node is not None and class_.parent:  # the fields are set by its call of `super`
        return translate_function(state, node, name, is_method=True)
    if node is not None:
        return translate_function(
            state, node, name, is_method=True, first=partial(field_initialisers, state, class_, node)
        )
    first = [call_parent(class_, tree.Name(FORWARDED))] if class_.parent else []
    body = tree.Block([*first, *field_initialisers(state, class_, None), undefined()])
    return Function(name, [tree.Param(THIS), tree.Param(FORWARDED)], body, takes_this=True, has_rest=True)
