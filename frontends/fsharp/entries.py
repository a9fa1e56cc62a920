"""An entry for each top-level name, and which top-level code must run before it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial

from sutra.frontends.fsharp import host
from sutra.frontends.fsharp.annotations import literal_type
from sutra.frontends.fsharp.inference import IS_INT
from sutra.frontends.fsharp.model import Annotation, Binding, Names, Output, Role
from sutra.frontends.fsharp.references import Make
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import aggregates, effects, lists, objects, tree
from sutra.plugin.host import parameter_name
from sutra.plugin.scopes import uses

_BINDERS = {"value": 1, "rule": 1, "for": 1, "function": -1}
"""Where the patterns end among the parts of each form that has them."""
_SAME_TYPES = ("+", "-", "*", "/", "%", "**", "=", "<>", "<", "<=", ">", ">=")


def values_of(names: Names, prefix: str = "") -> Iterator[tuple[str, Binding]]:
    for (namespace, name), item in names.items():
        if (
            namespace == "value"
            and item.role is not Role.CASE
            and "class" not in item.flags
            and not item.in_library
            and name[:1].isidentifier()
        ):
            yield prefix + name, item
        elif namespace == "module":
            yield from values_of(item, f"{prefix}{name}.")


def _uses(parameter: Form, body: Form) -> Iterator[tuple[Form, Sequence[Form]]]:
    """Each form that has the parameter as a part, with its other parts. None if another variable has that name."""

    def is_it(form: Form) -> bool:
        return (form.kind, form.text) == ("name", parameter.text)

    binders = [p for form in body.walk() if form.kind in _BINDERS for p in form.parts[: _BINDERS[form.kind]]]
    if parameter.kind == "name" and not any(is_it(form) for binder in binders for form in binder.walk()):
        for form in body.walk():
            if any(map(is_it, form.parts)):
                yield form, [part for part in form.parts if not is_it(part)]


def _written(pattern: Form, binding: Binding) -> Annotation:
    """A parameter's annotation, or else what a match, a copy or an operator with a literal implies."""
    assert binding.form is not None
    if pattern.kind == "typed":
        return Annotation.of(pattern.parts[1], binding.names)
    for form, others in _uses(pattern, binding.form.parts[-1]):
        owners = []
        if form.kind == "match":
            cases = [binding.names.get(("value", rule.parts[0].text)) for rule in others]
            owners = [case.owner for case in cases if case and case.owner]
        elif form.kind == "copy":
            owners = binding.names.get(("field", others[0].text), []) if others else []
        elif form.kind == "infix" and form.text in _SAME_TYPES and others and literal_type(others[0]).name:
            return literal_type(others[0])
        if owners:
            return Annotation(owners[0].form.text, (), owners[0])
    return Annotation()


def entry(name: str, binding: Binding, language: host.FSharp) -> tree.Function:
    """The host passes curried and tupled parameters alike, by position, and nothing for `()`."""
    if binding.error:
        return tree.Function(name, [], tree.Invalid(binding.error), location=binding.error.location)
    assert binding.form is not None
    params: list[tree.Param] = []
    in_doubt: list[str] = []

    def argument(pattern: Form) -> tree.Node:
        if pattern.kind == "tuple":
            return tree.Prim(aggregates.make_tuple, list(map(argument, pattern.parts)))
        if "EntryPoint" in binding.flags or (name == "main" and pattern.text == "_"):
            return tree.Prim(objects.new, [tree.Prim(lists.make)])
        plain = pattern.parts[0] if pattern.kind == "typed" else pattern
        written = _written(pattern, binding)
        param = plain.text if plain.text.isidentifier() and plain.text != "_" and not plain.parts else "arg"
        param = parameter_name(param, params)
        params.append(tree.Param(param, host.host_type(written)))
        if params[-1].type is None and IS_INT not in pattern.flags:
            in_doubt.append(param)
        return tree.with_key(host.receive, tree.Name(param), written)

    body: tree.Node = tree.Name(binding.name)
    if binding.form.kind == "broken":
        body = tree.Call(body, [tree.Literal(None)])
    elif binding.role is not Role.VARIABLE:
        body = tree.Call(body, list(map(argument, binding.form.parts[:-1])))
    for param in in_doubt:
        body = tree.Prim(partial(host.unless_in_doubt, name=param, language=language), [body, tree.Name(param)])
    return tree.Function(name, params, body, location=binding.form.location)


def changes(output: Output, main: Binding | None) -> dict[str, set[str]]:
    """For each constant that may write to older ones, those. Code that could not be translated may do anything."""

    def definition(name: str) -> tree.Node | None:
        return next((each[name] for each in (output.constants, output.functions, output.library) if name in each), None)

    @cache
    def writes(name: str) -> bool:
        node = definition(name)
        return node is not None and (bool(uses(node).assigned) or effects.contains(node, effects.Write, tree.Invalid))

    @cache
    def makes_object(name: str) -> bool:
        node = definition(name)
        return name in output.variables or (node is not None and effects.contains(node, Make, tree.Invalid))

    @cache
    def is_mutable(name: str) -> bool:
        return name in output.constants and any(map(makes_object, effects.reachable(name, definition)))

    return effects.changes(output.constants, definition, main.name if main else None, is_mutable, writes)
