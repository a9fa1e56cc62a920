"""Making and copying records, and the instances of classes, which are records of what their constructors bind."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from sutra.frontends.fsharp import primitives
from sutra.frontends.fsharp.annotations import annotated
from sutra.frontends.fsharp.model import Annotation, Binding, Declaration, Role, is_kind, local_name
from sutra.frontends.fsharp.names import find, find_record_type
from sutra.frontends.fsharp.patterns import Bound, translate_pattern
from sutra.frontends.fsharp.references import Make
from sutra.frontends.fsharp.state import Rule, State
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, records, tree, trees, unsupported

Fields = Mapping[str, tree.Node]


def _plain_record(name: str, fields: Fields) -> tree.Node:
    return records.literal(name, {field: fields[field] for field in sorted(fields)})


def _declared_record(declaration: Declaration, fields: Fields) -> tree.Node:
    values = [
        annotated(fields[name], Annotation.of(field.parts[0], declaration.names))
        for name, field in declaration.fields.items()
    ]
    make = partial(records.make, declaration=declaration)
    return Make(make, values) if declaration.mutable else tree.Prim(make, values)


def _with_fields(state: State, parts: Sequence[Form], use: Callable[[Fields], tree.Node]) -> tree.Node:
    """Fields are evaluated in the order in which they are written."""
    names = [part.text.rpartition(".")[2] for part in parts]
    values = [state.expression(part.parts[0]) for part in parts]
    return trees.evaluate_once(values, lambda *given: use(dict(zip(names, given, strict=True))))


def _construction(state: State, form: Form) -> tree.Node:
    if form.text == "{|":
        return _with_fields(state, form.parts, partial(_plain_record, ""))
    return _with_fields(
        state, form.parts, partial(_declared_record, find_record_type(state, form.parts, form, complete=True))
    )


def _copy(state: State, form: Form) -> tree.Node:
    source, *parts = form.parts
    if form.text == "{|":
        raise unsupported("copying an anonymous record", form.location)
    if nested := next((p for p in parts if "." in p.text and not find(state, p.text, "field")), None):
        raise unsupported("updating a nested field", nested.location)
    find_record_type(state, parts, form, complete=False)

    def copy(old: tree.Node, given: Fields) -> tree.Node:
        result: tree.Node = tree.Invalid(CompileError("the value is not a record with these fields", form.location))
        for declaration in state.output.records:
            if given.keys() <= declaration.fields.keys():
                fields = {name: tree.with_key(primitives.field, old, name) for name in declaration.fields}
                fields |= {name: tree.Prim(primitives.widen_like, [fields[name], new]) for name, new in given.items()}
                result = tree.If(
                    tree.with_key(is_kind, old, declaration.name), _declared_record(declaration, fields), result
                )
        return result

    return trees.evaluate_once([state.expression(source)], lambda old: _with_fields(state, parts, partial(copy, old)))


def instance_fields(state: State, constructor: Form) -> Bound:
    """The names that a constructor binds, as the class's members see them."""
    bound: Bound = {}
    translate_pattern(state, constructor.parts[0], bound)
    for part in (part for each in constructor.parts[1].parts if each.kind == "let" for part in each.parts):
        own: Bound = {}
        if part.kind == "function":
            own["value", part.text] = Binding(Role.VARIABLE, local_name(part.text))
        else:
            translate_pattern(state, part.parts[0], own)
        bound |= {key: replace(binding, flags=part.flags) for key, binding in own.items()}
    return {key: replace(binding, role=Role.FIELD, flags=binding.flags | {"field"}) for key, binding in bound.items()}


def _gather(state: State, form: Form) -> tree.Node:
    return _plain_record(form.text, {f"%{part.text}": tree.Name(part.text) for part in form.parts})


RULES: dict[str, Rule] = {
    "record": _construction,
    "copy": _copy,
    "gather": _gather,
}
