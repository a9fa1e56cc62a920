"""What a name refers to, through the templates around it and their imports."""

from __future__ import annotations

from collections.abc import Iterator

from sutra.frontends.scala.model import Template
from sutra.frontends.scala.state import THIS, State
from sutra.plugin.grammar import Syntax

_PACKAGES = ("scala", "collection", "immutable", "java", "lang", "util", "control", "matching", "Predef")


def read_import(state: State, node: Syntax) -> list[tuple[list[str], str]]:
    """Entries for `Template.imports`."""
    *before, last = state.children(node)
    path = [state.text(each) for each in before]
    found = []
    for each in state.children(last) if last.type == "namespace_selectors" else [last]:
        name = state.text(each)
        if each.type == "arrow_renamed_identifier":
            found.append(([*path, state.name(each)], state.text(state.field(each, "alias"))))
        else:
            found.append((path if name == "_" else [*path, name], name))
    return found


def object_at(state: State, path: list[str], start: Template | None) -> Template | None:
    """The object that a path names. The packages of the standard library are all one."""
    found = None
    for name in path:
        if name in _PACKAGES and found in (None, state.world.prelude):
            found = state.world.prelude
            continue
        while found is None and start and name not in start.objects:
            start = start.outer
        if (found := (found or start or state.world.prelude).objects.get(name)) is None:
            return None
    return found


def owners(state: State, name: str, template: Template | None) -> Iterator[tuple[Template, str]]:
    """Where `name` is looked for, from the inside out, and what it is called there."""
    while template:
        yield template, name
        for path, alias in reversed(template.imports):
            if alias == "_" and (owner := object_at(state, path, template)):
                yield owner, name
            elif alias == name and (owner := object_at(state, path[:-1], template)):
                yield owner, path[-1]
        template = template.outer
    yield state.world.prelude, name


def resolve(state: State, name: str) -> tuple[Template, str] | None:
    """The template that has the member or the object `name`, and what it is called there."""
    for owner, real in owners(state, name, state.template):
        if real in owner.objects or owner.own(real) or any(real in each.members for each in owner.ancestry):
            return owner, real
    return None


def static_object(state: State, node: Syntax) -> Template | None:
    """The object that a name or a path refers to."""
    if node.type == "identifier":
        if (name := state.text(node)) in state.locals:
            return None
        if name == THIS:
            return state.template if state.template.is_object else None
        found = resolve(state, name)
        return found[0].objects.get(found[1]) if found else object_at(state, [name], state.template)
    if node.type in ("field_expression", "stable_identifier"):
        before, last = state.children(node)
        owner, name = static_object(state, before), state.text(last)
        if owner is state.world.prelude:
            return owner.objects.get(name) or object_at(state, [name], None)
        return owner and owner.objects.get(name)
    return None
