"""Modules, types and top-level definitions. Bodies are translated when they are first needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from sutra.frontends.fsharp import calls, errors, expressions, records
from sutra.frontends.fsharp.expressions import active_names, translate_function
from sutra.frontends.fsharp.model import (
    BUILT_IN,
    Annotation,
    Binding,
    Declaration,
    Names,
    Output,
    Role,
    UnionCase,
    local_name,
)
from sutra.frontends.fsharp.names import find
from sutra.frontends.fsharp.patterns import Bound, destructure, translate_pattern
from sutra.frontends.fsharp.records import instance_fields
from sutra.frontends.fsharp.references import reference
from sutra.frontends.fsharp.state import State
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, aggregates, did_you_mean, foreign, tree, trees, unsupported

Defined = dict[tuple[str, str], Any]


def merged(old: Names, new: Names) -> Defined:
    """Modules of one name add up, and so do the record types that have a field."""
    result = {**old, **new}
    for key in new.keys() & old.keys():
        if key[0] == "module":
            result[key] = merged(old[key], new[key])
        elif key[0] == "field":
            result[key] = tuple(dict.fromkeys((*new[key], *old[key])))
    return result


def translate_file(forms: Sequence[Form], output: Output, names: Names, in_prelude: bool) -> Names:
    """What a file defines, with `names` in view. Its code is added to `output`."""
    rules = {**calls.RULES, **expressions.RULES, **records.RULES}
    return _define_all(State(rules, output, names, in_prelude), forms, "")


def _define_all(state: State, forms: Sequence[Form], path: str) -> Names:
    """What `forms` define. In the prelude, that includes what they open."""
    defined: Defined = {}
    with state.nested():
        for form in forms:
            names = _DEFINITIONS[form.kind](state, form, path)
            state.names = merged(state.names, names)
            if form.kind != "open" or (state.in_prelude and path):
                defined = merged(defined, names)
    return defined


def _define_header(state: State, form: Form, path: str) -> Names:
    return {}


def _define_open(state: State, form: Form, path: str) -> Names:
    """A namespace that is not known, such as a test framework's, is passed over."""
    if isinstance(names := find(state, form.text, "module"), dict):
        return names
    if form.text.rpartition(".")[2] in ("Checked", "NonStructuralComparison"):
        raise unsupported(f"'open {form.text}'", form.location)
    return {}


def _define_alias(state: State, form: Form, path: str) -> Names:
    return {("module", form.text): find(state, form.parts[0].text, "module") or {}}


def _define_module(state: State, form: Form, path: str) -> Names:
    names = _define_all(state, form.parts, f"{path}{form.text}.")
    return merged(names if "AutoOpen" in form.flags else {}, {("module", form.text): names})


def _define_broken(state: State, form: Form, path: str) -> Names:
    """A value that could not be read may have changed what it mentions."""
    assert form.error is not None
    known = [state.names.get(("value", part.text)) for part in form.parts]
    mentions = [reference(state, each) for each in known if each and each.role in (Role.VARIABLE, Role.FUNCTION)]
    body = tree.Block([tree.Invalid(form.error), *mentions])
    if form.text == "value":
        _define_constant(state, "", form, lambda: body)
    if form.text != "function":
        fields = {("field", part.text): (Declaration("", form),) for part in form.parts if form.text == "type"}
        return {**fields, **{("value", name): Binding(Role.BROKEN, error=form.error) for name in form.flags}}
    bindings = {("value", name): _global_binding(state, Role.FUNCTION, path + name, form) for name in form.flags}
    for (_, name), binding in bindings.items():
        state.output.functions.add(binding.name, partial(tree.Function, name, [tree.Param("_")], body))
    return bindings


def _global_binding(state: State, role: Role, name: str, form: Form) -> Binding:
    prefix = "lib." if state.in_prelude else ""
    core = f"{state.output.unique(prefix + local_name(name))}#"
    return Binding(role, core, state.in_prelude, form.flags, form, state.names)


def _deferred(state: State, binding: Binding, translate: Callable[[], tree.Node]) -> Callable[[], tree.Node]:
    def run() -> tree.Node:
        with state.nested(binding.names):
            return trees.defer_errors(translate)

    return run


def _define_function(state: State, form: Form, path: str) -> Binding:
    binding = _global_binding(state, Role.FUNCTION if form.parts[1:] else Role.PROPERTY, path + form.text, form)
    translate = _deferred(state, binding, partial(translate_function, state, form))

    def make() -> tree.Function:
        if isinstance(function := translate(), tree.Function):
            return function
        return tree.Function(form.text, [tree.Param(tree.temporary()) for _ in form.parts[1:]], function)

    (state.output.library if state.in_prelude else state.output.functions).add(binding.name, make)
    return binding


def _define_let(state: State, form: Form, path: str) -> Names:
    defined: Bound = {}
    for part in form.parts:
        part = replace(part, flags=part.flags | form.flags)
        if part.kind == "value" and state.in_prelude:  # evaluated at each use, and so generic
            part = Form("function", part.location, part.parts[1:], part.parts[0].text)
        if part.kind == "function":
            defined["value", part.text] = binding = _define_function(state, part, path)
            defined |= active_names(binding)
        else:
            defined |= _define_value(state, part, path)
    if "rec" in form.flags:
        for binding in defined.values():
            binding.names = {**state.names, **defined}
    return defined


def _define_constant(state: State, name: str, form: Form, translate: Callable[[], tree.Node]) -> Binding:
    binding = _global_binding(state, Role.VARIABLE, name, form)
    if not name:
        binding.name = tree.temporary()
    later = _deferred(state, binding, translate)
    if "mutable" in form.flags:
        state.output.variables.add(binding.name)
    state.output.constants.add(binding.name, lambda: tree.Block([later()], location=form.location))
    return binding


def _define_value(state: State, form: Form, path: str) -> Bound:
    pattern, body = form.parts
    bound: Bound = {}
    try:
        translate_pattern(state, pattern, bound)
    except CompileError as error:
        return {
            ("value", p.text): Binding(Role.BROKEN, error=error)
            for p in pattern.walk()
            if p.kind == "name" and not p.parts
        }
    if "rec" in form.flags:
        refusal = unsupported("'let rec' of something other than a function", form.location)
        return {key: Binding(Role.BROKEN, error=refusal) for key in bound}
    if pattern.kind == "name" and bound and not pattern.parts:
        return {key: _define_constant(state, path + key[1], form, partial(state.expression, body)) for key in bound}
    whole = _define_constant(state, "pattern" if bound else "", form, partial(state.expression, body))

    def part(name: str) -> tree.Node:
        return tree.Block([*destructure(state, pattern, tree.Name(whole.name), {}), tree.Name(name)])

    return {
        key: _define_constant(state, path + key[1], form, partial(part, local.name)) for key, local in bound.items()
    }


def _define_statement(state: State, form: Form, path: str) -> Names:
    _define_constant(state, "", form, partial(state.expression, form.parts[0]))
    return {}


def _define_exception(state: State, form: Form, path: str) -> Names:
    (case,) = form.parts
    state.output.counts["%exceptions"] += 1
    name = state.output.unique(f"exception {case.text}").removeprefix("exception ")
    made = UnionCase(name, state.output.counts["%exceptions"], errors.EXN)
    return {("value", case.text): Binding(Role.CASE, case.text, form=case, names=state.names, case=made)}


def _define_extern(state: State, form: Form, path: str) -> Names:
    """`[<DllImport("sutra")>] extern` brings in a builtin."""
    if '"sutra"' not in form.flags or form.text not in foreign.BUILTINS:
        what = f"the external function '{form.text}'{did_you_mean(form.text, foreign.BUILTINS)}"
        return {("value", form.text): Binding(Role.BROKEN, error=unsupported(what, form.location))}
    if not foreign.takes(form.text, len(form.parts)):
        error = CompileError(f"'{form.text}' is declared with the wrong number of parameters", form.location)
        return {("value", form.text): Binding(Role.BROKEN, error=error)}
    argument, size = tree.Name("arguments"), len(form.parts)
    parts = [argument] if size == 1 else [tree.with_key(aggregates.item, argument, i) for i in range(size)]
    binding = replace(_global_binding(state, Role.FUNCTION, form.text, form), in_library=True)
    primitive, _ = foreign.BUILTINS[form.text]
    body = tree.Prim(primitive, parts)
    state.output.library.add(binding.name, lambda: tree.Function(form.text, [tree.Param(argument.name)], body))
    return {("value", form.text): binding}


def _define_types(state: State, form: Form, path: str) -> Names:
    defined: Defined = {}
    group: list[Declaration] = []
    members: list[tuple[Binding, Bound]] = []
    for part in form.parts:
        fields: Bound = {}
        if part.kind == "extension":
            written = Annotation.of(Form("type", part.location, text=part.text), state.names)
            declaration = written.declaration or Declaration(BUILT_IN + written.name, part)
            inner: Defined = {}
        else:
            declaration = Declaration(_kind_name(state, part, path), part, group=group)
            group.append(declaration)
            if part.kind == "class":
                fields = instance_fields(state, part.parts[0])
                defined["value", part.text] = binding = _define_constructor(state, declaration, fields, path)
                members.append((binding, {}))
            inner = _cases_and_fields(state, declaration)
            hidden = "RequireQualifiedAccess" in part.flags | form.flags
            defined = merged(defined, {**({} if hidden else inner), ("type", part.text): (declaration,)})
        for member in (each for each in part.parts if each.kind == "function"):
            binding = _define_function(state, member, f"{path}{part.text}.")
            members.append((binding, {} if "static" in member.flags else fields))
            owners = state.output.members[member.text]
            if ("value", member.text) in inner or any(kind == declaration.name for kind, _ in owners):
                binding.error = unsupported(f"overloading the member '{member.text}'", member.location)
            if "static" in member.flags and member.text[0].isalpha():
                inner["value", member.text] = binding
            else:
                owners.append((declaration.name, binding))
        defined = merged(defined, {("module", part.text): inner})
    names = merged(state.names, defined)
    for declaration in group:
        declaration.names = names
    for binding, fields in members:
        binding.names = {**names, **fields}
    return defined


def _kind_name(state: State, definition: Form, path: str) -> str:
    """What `model.kind_of` calls the values of a new type."""
    if state.in_prelude:
        name = BUILT_IN + definition.text
    else:
        name = state.output.unique(f"type {path}{definition.text}").removeprefix("type ")
    return f"{BUILT_IN}class {name}" if definition.kind == "class" else name


def _define_constructor(state: State, declaration: Declaration, fields: Bound, path: str) -> Binding:
    form = declaration.form.parts[0]
    parameter, body = form.parts
    kept = [Form("name", form.location, text=binding.name) for binding in fields.values()]
    body = replace(body, parts=[*body.parts, Form("gather", form.location, kept, declaration.name)])
    return _define_function(
        state, Form("function", form.location, [parameter, body], form.text, frozenset({"class"})), path
    )


def _cases_and_fields(state: State, declaration: Declaration) -> Defined:
    if declaration.fields:
        state.output.records.append(declaration)
    inner: Defined = {("field", name): (declaration,) for name in declaration.fields}
    for tag, case in enumerate(declaration.cases):
        made = UnionCase(case.text, tag, declaration.name)
        inner["value", case.text] = Binding(Role.CASE, case.text, form=case, case=made, owner=declaration)
    return inner


_DEFINITIONS: dict[str, Callable[[State, Form, str], Names]] = {
    "header": _define_header,
    "open": _define_open,
    "alias": _define_alias,
    "module": _define_module,
    "broken": _define_broken,
    "let": _define_let,
    "statement": _define_statement,
    "exception": _define_exception,
    "extern": _define_extern,
    "types": _define_types,
}
