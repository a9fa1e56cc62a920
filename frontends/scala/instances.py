"""Objects as values, and the calls of a template's parents' constructors."""

from __future__ import annotations

from sutra.frontends.scala import values
from sutra.frontends.scala.arguments import translate_arguments
from sutra.frontends.scala.dispatch import Call
from sutra.frontends.scala.model import MemberKind, Template
from sutra.frontends.scala.nodes import call_overloads
from sutra.frontends.scala.state import THIS, State
from sutra.plugin import Context, Value, tree


def this_value(state: State) -> tree.Node:
    return tree.Name(THIS) if THIS in state.locals else singleton(state, state.template)


def check_instantiable(state: State, template: Template) -> None:
    place = template.syntax if template.syntax and template.library == state.is_prelude else state.root
    for each in template.ancestry:
        if each.refusal:
            raise state.unsupported(place, each.refusal)
        for name in (name for name, member in each.members.items() if member.private):
            if sum(name in other.members for other in template.ancestry) > 1:
                raise state.unsupported(place, f"a private '{name}' beside an inherited member of that name")


def construct_parents(state: State, template: Template) -> list[tree.Node]:
    """Statements that run the constructors of a template's parents on `this`."""
    clause = template.syntax and template.syntax.child_by_field_name("extend")
    groups = [translate_arguments(state, each) for each in clause.children_by_field_name("arguments")] if clause else []
    found: list[tree.Node] = []
    done: set[Template] = set()
    for position, parent in enumerate(template.parents):
        if any(each in done and each.slots for each in parent.ancestry):
            raise state.unsupported(clause or state.root, "inheriting a trait with fields along two paths")
        done.update(parent.ancestry)
        bound = tree.Prim(_bind, [tree.Name(parent.qualify("init"), parent.library), tree.Name(THIS)])
        given = groups if position == 0 and groups else [[]]
        found.append(tree.Let(THIS, call_overloads(state, [bound], Call(parent.name), given)))
    return found


def singleton(state: State, template: Template) -> tree.Node:
    created = tree.Prim(lambda context: values.instance(context, template))
    check_instantiable(state, template)
    if not template.slots:
        return created
    inherited = [member for each in template.ancestry[1:] for member in each.members.values()]
    if template.has_identity and any(member.kind is MemberKind.VAR for member in inherited):
        raise state.unsupported(template.syntax or state.root, "an object that inherits a 'var'")
    outer = state.template, state.locals
    state.template, state.locals = template.outer or template, {}
    try:
        return tree.Block([tree.Let(THIS, created), *construct_parents(state, template), tree.Name(THIS)])
    finally:
        state.template, state.locals = outer


def _bind(context: Context, function: Value, this: Value) -> Value:
    return function.with_parts([*function.parts, this])
