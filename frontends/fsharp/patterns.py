"""Patterns, active ones too."""

from __future__ import annotations

from functools import partial, reduce

from sutra.frontends.fsharp import errors, literals, numbers, primitives
from sutra.frontends.fsharp.annotations import annotated, constrains
from sutra.frontends.fsharp.model import Annotation, Binding, Role, local_name
from sutra.frontends.fsharp.names import find, look_up
from sutra.frontends.fsharp.references import reference
from sutra.frontends.fsharp.state import State
from sutra.frontends.fsharp.syntax import LITERALS, Form
from sutra.plugin import CompileError, aggregates, patterns, quantity, tree, unsupported
from sutra.plugin.patterns import ANYTHING, Pattern

Bound = dict[tuple[str, str], Binding]
"""The names that a pattern binds."""


def _plain(pattern: Pattern) -> Pattern:
    return patterns.View(lambda subject: tree.Prim(aggregates.plain, [subject]), pattern)


def _equal_to(value: tree.Node) -> Pattern:
    return patterns.Satisfies(lambda subject: tree.Prim(numbers.OPERATORS["="][0], [subject, value]))


def translate_pattern(state: State, form: Form, bound: Bound) -> Pattern:
    if form.kind in LITERALS:
        return _equal_to(literals.literal(form))
    if form.kind == "name":
        return _name_pattern(state, form, bound)
    if form.kind == "typed":
        inner = translate_pattern(state, form.parts[0], bound)
        written = Annotation.of(form.parts[1], state.names)
        return patterns.View(partial(annotated, written=written), inner) if constrains(written) else inner
    if form.kind == "instance":
        names = exception_classes(state, form)
        return reduce(patterns.Either, [patterns.CaseOf(name) if name else ANYTHING for name in names])
    if form.kind == "record":
        fields = {part.text.rpartition(".")[2]: translate_pattern(state, part.parts[0], bound) for part in form.parts}
        return _plain(patterns.RecordOf(fields))
    parts = [translate_pattern(state, part, bound) for part in form.parts]
    match form.kind:
        case "tuple":
            return patterns.TupleOf(parts) if parts else ANYTHING
        case "or":
            return reduce(lambda rest, option: patterns.Either(option, rest), reversed(parts))
        case "both":
            return reduce(patterns.Both, parts)
        case "cons":
            return patterns.ListOf(parts[:-1], parts[-1])
        case "list":
            return patterns.ListOf(parts)
        case "array":
            return _plain(patterns.ListOf(parts))
    raise unsupported("this pattern", form.location)


def exception_classes(state: State, form: Form) -> list[str | None]:
    """The exceptions that a pattern may match. None stands for all."""
    if form.kind == "or":
        return [name for part in form.parts for name in exception_classes(state, part)]
    if form.kind == "both":
        return exception_classes(state, form.parts[0])
    if form.kind == "name" and isinstance(binding := find(state, form.text), Binding) and binding.case:
        return [binding.case.name] if binding.role is Role.CASE else [None]
    if form.kind != "instance" or (name := form.text.rpartition(".")[2].removesuffix("Exception")) in ("", "exn"):
        return [None]
    if name not in errors.CLASSES:
        raise unsupported(f"testing for the type '{form.text}'", form.location)
    with_subclasses = [name, "ArgumentOutOfRange"] if name == "Argument" else [name]
    return [errors.CLASSES[each].name for each in with_subclasses]


def _name_pattern(state: State, form: Form, bound: Bound) -> Pattern:
    name = form.text
    if name in ("_", "true", "false"):
        return ANYTHING if name == "_" else _equal_to(tree.Literal(name == "true"))
    if isinstance(active := find(state, name, "pattern"), Binding):
        return _active_pattern(state, form, active, bound)
    if isinstance(binding := find(state, name), Binding):
        if binding.role is Role.CASE:
            return _case_pattern(state, form, binding, bound)
        if "Literal" in binding.flags:
            return _equal_to(reference(state, binding))
    if form.parts or (name[0].isalpha() and "." in name) or (name[0].isupper() and _may_be_case(state, form)):
        look_up(state, name, form)
        raise unsupported(f"the pattern '{name}'", form.location)
    bound["value", name] = Binding(Role.VARIABLE, local_name(name))
    return patterns.Bind(local_name(name))


def _may_be_case(state: State, form: Form) -> bool:
    """A capitalised name that is not known may be a case from another file, or of a type that was refused."""
    binding = find(state, form.text)
    return "binds" not in form.flags and (len(form.text) > 2 or (isinstance(binding, Binding) and bool(binding.error)))


def _active_pattern(state: State, form: Form, binding: Binding, bound: Bound) -> Pattern:
    assert binding.form is not None
    count = max(len(binding.form.parts) - 2, 0)  # the parameters that come before the subject
    options = binding.form.text.strip("|").split("|")
    function = reference(state, binding)
    arguments = [state.expression(part) for part in form.parts[:count]]
    inner = translate_pattern(state, form.parts[count], bound) if form.parts[count:] else ANYTHING
    if len(options) > 1:
        case = "Some" if "_" in options else form.text.rpartition(".")[2]
        inner = patterns.CaseOf(case, [inner] if form.parts[count:] else [])
    call = partial(primitives.classify, is_partial="_" in options)
    return patterns.View(lambda subject: tree.Prim(call, [function, *arguments, subject]), inner)


def _case_pattern(state: State, form: Form, binding: Binding, bound: Bound) -> Pattern:
    assert binding.case is not None
    assert binding.form is not None
    fields, parts = binding.form.parts, form.parts
    if len(parts) == 1 and parts[0].kind == "named":
        given = {part.text: part.parts[0] for part in parts[0].parts if part.kind == "field"}
        if len(given) != len(parts[0].parts) or not given.keys() <= {part.text for part in fields}:
            raise CompileError(f"'{form.text}' does not have these fields", form.location)
        inner = [
            translate_pattern(state, given[part.text], bound) if part.text in given else ANYTHING for part in fields
        ]
    elif len(parts) == 1 and parts[0].text == "_" and parts[0].kind == "name":
        inner = []
    elif len(parts) == 1 and len(fields) > 1 and parts[0].kind == "tuple":
        inner = [translate_pattern(state, part, bound) for part in parts[0].parts]
    elif len(parts) == len(fields) <= 1:
        inner = [translate_pattern(state, part, bound) for part in parts]
    else:
        raise CompileError(f"'{form.text}' has {quantity(len(fields), 'field')}", form.location)
    is_boxed = binding.owner is not None and binding.owner.recurs_in([binding.form])
    case = patterns.CaseOf(binding.case.name, [patterns.loaded(patterns.TupleOf(inner))] if is_boxed else inner)
    return patterns.View(lambda subject: tree.Prim(primitives.union, [subject]), case)


def destructure(state: State, form: Form, value: tree.Node, bound: Bound) -> list[tree.Node]:
    return patterns.destructure(translate_pattern(state, form, bound), value, tree.Prim(errors.no_match))
