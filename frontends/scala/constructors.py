"""Constructors, which run a class's body."""

from __future__ import annotations

import re
from functools import partial

from sutra.frontends.scala import values
from sutra.frontends.scala.annotations import parameter_lists
from sutra.frontends.scala.arguments import translate_arguments
from sutra.frontends.scala.blocks import make_method, translate_definition
from sutra.frontends.scala.dispatch import Call
from sutra.frontends.scala.instances import check_instantiable, construct_parents
from sutra.frontends.scala.model import Declared, Method, Template
from sutra.frontends.scala.nodes import call_overloads, discard
from sutra.frontends.scala.patterns import bound_names
from sutra.frontends.scala.state import THIS, VALUES, State
from sutra.plugin import Context, Value, tree
from sutra.plugin.grammar import Syntax

_NOT_STATEMENTS = ("_definition", "_declaration", "self_type")
_EFFECTS = re.compile(r"\b(var|Array|mutable|StringBuilder|eq|ne)\b|(?<!case )\bclass\b")


def is_statement(node: Syntax) -> bool:
    return not node.type.endswith(_NOT_STATEMENTS)


def is_lazy_method(state: State, template: Template, node: Syntax) -> bool:
    """A lazy val is the same as a method in a file where nothing changes or has an identity."""
    if template.is_object or not state.has(node, "lazy"):
        return False
    return state.field(node, "pattern").type == "identifier" and not _EFFECTS.search(state.source.text)


def primary_constructor(state: State, template: Template, name: str) -> Method:
    assert template.syntax is not None
    arguments = [tree.Name(each.name) for each in template.parameters]

    def body() -> tree.Node:
        check_instantiable(state, template)
        if not template.parents and not _body_statements(state, template):
            return tree.Prim(lambda context, *fields: values.instance(context, template, fields), arguments)
        return _initialise(state, template, tree.Prim(lambda context: values.instance(context, template)))

    method = make_method(state, name, parameter_lists(state, template.syntax) or ((),), bound=False, body=body)
    method.type_params, method.location = template.type_params, state.location(template.syntax)
    method.result = Declared(template.name, tuple(map(Declared, template.type_params)), template)
    return method


def auxiliary_constructor(state: State, template: Template, node: Syntax, name: str) -> Method:
    """`def this(...)`"""

    def body() -> tree.Node:
        call = state.field(node, "body")
        if call.type == "block" and len(state.children(call)) == 1:
            call = state.children(call)[0]
        if call.type != "call_expression":
            raise state.unsupported(node, "a constructor that does more than call another")
        earlier = [tree.Name(each) for each in template.constructors[: template.constructors.index(name)]]
        arguments = translate_arguments(state, state.field(call, "arguments"))
        return call_overloads(state, earlier, Call(template.name), [arguments])

    return make_method(state, name, parameter_lists(state, node), bound=False, body=body)


def initialiser(state: State, template: Template, name: str) -> Method:
    """What a subclass's constructor calls, with the instance that it has made."""
    assert template.syntax is not None
    lists = parameter_lists(state, template.syntax) or ((),)
    return make_method(state, name, lists, bound=True, body=lambda: _initialise(state, template, tree.Name(THIS)))


def _body_statements(state: State, template: Template) -> list[Syntax]:
    found = [node for node in state.members_of(template) if node.type in VALUES or is_statement(node)]
    return [node for node in found if not is_lazy_method(state, template, node)]


def _initialise(state: State, template: Template, this: tree.Node) -> tree.Node:
    """Set the fields of `this` in Scala's order: parameters, the superclass, traits, then the body."""

    def assign(name: str) -> tree.Node:
        slot = name if name in template.members else template.qualify(name)
        if slot not in template.slots:
            raise state.unsupported(template.syntax or state.root, f"a field and a method both named '{name}'")
        return tree.Let(THIS, tree.Prim(partial(_set_field, template, slot), [tree.Name(THIS), tree.Name(name)]))

    parameters = [assign(each.name) for each in template.parameters]
    found = [tree.Let(THIS, this), *parameters, *construct_parents(state, template)]
    if template.parents:  # one may have set a field that a parameter overrides
        found += parameters
    with state.scope(THIS):
        for each in template.parameters:
            del state.locals[each.name]  # it is a field from here on
        for node in _body_statements(state, template):
            with state.scope():
                if node.type in VALUES:
                    found += translate_definition(state, node)
                    found += map(assign, bound_names(state, state.field(node, "pattern")))
                else:
                    found.append(discard(state.expression(node)))
    return tree.Block([*found, tree.Name(THIS)])


def _set_field(owner: Template, slot: str, context: Context, this: Value, value: Value) -> Value:
    def store(template: Template) -> Value:
        return values.with_field(context, this, template, slot, value)

    found = [each for each in values.classes(context, this) if owner in each.ancestry]
    return values.by_class(context, this, [([each], partial(store, each)) for each in found])
