"""The types and parameter lists that are written down."""

from __future__ import annotations

import re
from collections.abc import Iterable

from sutra.frontends.scala.model import UNKNOWN, Declared, Lists, Parameter, Template
from sutra.frontends.scala.names import object_at, owners
from sutra.frontends.scala.state import State
from sutra.plugin import CompileError
from sutra.plugin.grammar import Syntax

MISSING_TYPES = ("Float", "Short", "Byte", "BigInt", "BigDecimal", "Stream")
_REFUSED_TYPE = rf"\b({'|'.join(MISSING_TYPES)}|Any|AnyVal)\b"
"""A parameter may be an `Any`, since its value keeps its own type. A variable or a result may not."""


def read_type(state: State, node: Syntax | None, template: Template | None = None, depth: int = 0) -> Declared:
    template = template or state.template
    if node is None or depth > 32:
        return UNKNOWN
    inner = state.children(node)

    def each(nodes: list[Syntax]) -> tuple[Declared, ...]:
        return tuple(read_type(state, child, template, depth + 1) for child in nodes)

    match node.type:
        case "lazy_parameter_type" | "repeated_parameter_type" | "annotated_type":
            return each(inner[:1])[0]
        case "tuple_type":
            return Declared(",", each(inner)) if len(inner) > 1 else each(inner)[0]
        case "function_type":
            return Declared("=>", each([*state.children(inner[0]), inner[1]]))
        case "generic_type":
            (base,) = each(inner[:1])
            return base if base.args else Declared(base.name, each(state.children(inner[1])), base.template)
        case "type_identifier" | "stable_type_identifier":
            *path, name = state.text(node).split(".")
            for owner, real in _type_owners(state, path, name, template):
                found = owner.types.get(real)
                if isinstance(found, Template):
                    return Declared(found.name, (), found)
                if found is not None:  # an alias
                    return read_type(state, found, owner, depth + 1)
            return Declared(name)
    return UNKNOWN


def _type_owners(state: State, path: list[str], name: str, template: Template) -> Iterable[tuple[Template, str]]:
    """Where the type `path.name` is looked for, and what it is called there."""
    if not path:
        return owners(state, name, template)
    if holder := object_at(state, path, template):
        return [(holder, name)]
    for owner, real in owners(state, path[0], template):
        if real in owner.objects:
            return [(owner.objects[real], name)]
    return []


def read_type_params(state: State, node: Syntax) -> tuple[str, ...]:
    clause = state.child(node, "type_parameters")
    names = (state.text(child).lstrip("+-") for child in (state.children(clause) if clause else ()))
    return tuple(name for name in names if name.isidentifier())


def parameter_lists(state: State, node: Syntax, template: Template | None = None) -> Lists:
    def parameter(each: Syntax) -> Parameter:
        type_ = each.child_by_field_name("type")
        return Parameter(
            state.name(each),
            read_type(state, type_, template),
            by_name=type_ is not None and type_.type == "lazy_parameter_type",
            repeated=type_ is not None and type_.type == "repeated_parameter_type",
            default=each.child_by_field_name("default_value"),
        )

    clauses = [child for child in node.children if child.type in ("parameters", "class_parameters")]
    seen: set[str] = set()
    for each in (each for clause in clauses for each in state.children(clause)):
        if state.name(each) in seen:
            raise CompileError(f"there are two parameters named '{state.name(each)}'", state.location(each))
        seen.add(state.name(each))
    return tuple(tuple(map(parameter, state.children(clause))) for clause in clauses)


def checked_type(state: State, node: Syntax | None) -> Declared:
    """The type of a value or a result, refused if values would not behave as it says."""
    if node and (found := re.search(_REFUSED_TYPE, state.text(node))):
        raise state.unsupported(node, f"the type {found[1]}")
    return read_type(state, node)
