"""Finds the classes, traits and objects of a file, and their parents."""

from __future__ import annotations

from sutra.frontends.scala.annotations import read_type, read_type_params
from sutra.frontends.scala.model import ORDERED, Template, TemplateKind
from sutra.frontends.scala.names import read_import
from sutra.frontends.scala.state import State

_TEMPLATES = {
    "class_definition": TemplateKind.CLASS,
    "trait_definition": TemplateKind.TRAIT,
    "object_definition": TemplateKind.OBJECT,
}
_IGNORED_PARENTS = ("App", "AnyRef", "AnyVal", "Product", "Serializable")


def collect_templates(state: State, outer: Template) -> None:
    for node in state.members_of(outer):
        if state.has(node, "implicit") and "Ordering" in state.text(node):
            raise state.unsupported(node, "an implicit Ordering")
        if node.type == "import_declaration":
            outer.imports += read_import(state, node)
        elif node.type == "type_definition" and (type_ := node.child_by_field_name("type")):
            outer.types[state.name(node)] = type_
        elif node.type in _TEMPLATES and outer.is_object and (state.is_prelude or state.name(node) != "SutraVector"):
            kind = TemplateKind.TRAIT if state.has(node, "abstract") else _TEMPLATES[node.type]
            template = add_template(state, Template(state.name(node), kind, outer, state.is_prelude, node))
            template.is_case, template.type_params = state.has(node, "case"), read_type_params(state, node)
            collect_templates(state, template)


def add_template(state: State, template: Template) -> Template:
    assert template.outer is not None
    template.tag = len(state.world.language.templates)
    state.world.language.templates[template.key] = template
    state.templates.append(template)
    if template.is_object:
        template.outer.objects[template.name] = template
    else:
        template.outer.types[template.name] = template
    return template


def link_parents(state: State, template: Template) -> None:
    """Find a template's parents."""
    clause = template.syntax and template.syntax.child_by_field_name("extend")
    for node in clause.children_by_field_name("type") if clause else ():
        if not node.is_named or state.text(node) in _IGNORED_PARENTS:
            continue
        parent = read_type(state, node, template.outer).template
        if parent is None or not (state.is_prelude or _may_be_extended(parent)):
            template.refusal = f"extending {state.text(node)}"
            continue
        above = [parent]
        for each in above:
            above += each.parents
        if template in above:
            raise state.unsupported(node, "a class that extends itself")
        template.parents.append(parent)
        parent.children.append(template)


def _may_be_extended(template: Template) -> bool:
    """By the program."""
    return not template.library or template.is_a("Throwable") or template.key == ORDERED
