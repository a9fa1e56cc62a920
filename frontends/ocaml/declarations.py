"""Written types, and the definitions of types and exceptions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sutra.frontends.ocaml import predefined
from sutra.frontends.ocaml.environment import Names, TypeConstructor
from sutra.frontends.ocaml.names import look_up
from sutra.frontends.ocaml.state import State
from sutra.plugin import CompileError, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.types import Case
from sutra.plugin.unification import Constructor, Declaration, Type, Variable


def translate_type(state: State, node: Syntax) -> Type:
    """A type that Sutra does not know stands for any type, so that it harms only code that needs it."""
    parts = state.children(node)
    match node.type:
        case "type_variable":
            return state.variables.setdefault(state.text(node), Variable(min(state.level, 1)))
        case "parenthesized_type":
            return translate_type(state, parts[0])
        case "tuple_type":
            return predefined.TUPLE(*(translate_type(state, part) for part in parts))
        case "function_type" if parts[0].type == "labeled_argument_type":
            label, inner = state.children(parts[0])
            parameter, result = translate_type(state, inner), translate_type(state, parts[1])
            if state.text(parts[0]).startswith("?"):
                return unification.arrow(predefined.OPTION(parameter), result, f"?{state.text(label)}")
            return unification.arrow(parameter, result, state.text(label))
        case "function_type":
            return unification.arrow(translate_type(state, parts[0]), translate_type(state, parts[1]))
        case "type_constructor_path":
            return _named_type(state, node, [])
        case "constructed_type":
            return _named_type(state, parts[-1], [translate_type(state, part) for part in parts[:-1]])
    return state.fresh()


def _named_type(state: State, path: Syntax, arguments: Sequence[Type]) -> Type:
    try:
        found: TypeConstructor = look_up(state, "type", path)
    except CompileError:
        return state.fresh()
    return found.make(*arguments) if found.arity == len(arguments) else state.fresh()


def apply_annotation(state: State, node: Syntax, type_: Type) -> None:
    """Apply the annotation of `node`, if it has one."""
    if (annotation := node.child_by_field_name("type")) is not None:
        state.unify(node, translate_type(state, annotation), type_)


def define_types(state: State, node: Syntax) -> Names:
    bindings = state.of_type(node, "type_binding")
    defined: dict[tuple[str, str], Any] = {}
    scope, declared = dict(state.names), []
    for binding in bindings:
        name, body = state.name(state.field(binding, "name")), binding.child_by_field_name("body")
        variables = [state.text(variable) for variable in state.of_type(binding, "type_variable")]
        if state.of_type(binding, "+="):
            continue
        make: Callable[..., Type]
        if body is not None and body.type not in ("variant_declaration", "record_declaration"):
            make = _expander(state, body, variables, scope)
        elif body is None and name == "vector":
            make = predefined.VECTOR.head
        else:
            make = Declaration(state.path + name, [Variable() for _ in variables])
            declared.append((make, body, dict(zip(variables, make.parameters, strict=True))))
        defined["type", name] = TypeConstructor(len(variables), make)
    if not state.of_type(node, "nonrec"):
        scope.update(defined)
    for declaration, body, parameters in declared:
        if body:
            with state.nested():
                state.names, state.variables, state.level = scope, dict(parameters), unification.GENERIC
                defined |= _define_body(state, declaration, body)
    for declaration, _, _ in declared:
        unification.mark_recursion(declaration)
    return defined


def _expander(state: State, body: Syntax, variables: Sequence[str], scope: Names) -> Callable[..., Type]:
    expanding = False

    def expand(*arguments: Type) -> Type:
        nonlocal expanding
        if expanding:
            return Variable()
        expanding = True
        try:
            with state.nested():
                state.names, state.variables = scope, dict(zip(variables, arguments, strict=True))
                return translate_type(state, body)
        finally:
            expanding = False

    return expand


def _define_body(state: State, declaration: Declaration, body: Syntax) -> dict[tuple[str, str], Any]:
    if body.type == "record_declaration":
        _define_fields(state, declaration, body)
        return {("field", name): (declaration, *state.names.get(("field", name), ())) for name in declaration.fields}
    cases = [
        (state.text(state.children(part)[0]), _payload_types(state, part, declaration)) for part in state.children(body)
    ]
    # Constant constructors compare below all others.
    for tag, (name, payload) in enumerate(sorted(cases, key=lambda case: bool(case[1]))):
        declaration.constructors[name] = Constructor(Case(name, tag), declaration, payload)
    return {("constructor", name): constructor for name, constructor in declaration.constructors.items()}


def _define_fields(state: State, declaration: Declaration, body: Syntax) -> None:
    for part in state.children(body):
        name = state.text(state.of_type(part, "field_name")[0])
        declaration.fields[name] = translate_type(state, state.field(part, "type"))
        declaration.mutable |= bool(state.of_type(part, "mutable"))


def _payload_types(state: State, node: Syntax, owner: Declaration) -> list[Type]:
    parts = state.children(node)[1:]
    if state.of_type(node, ":"):
        parts = parts[:-1]  # the result of a generalised constructor
    if parts and parts[0].type == "record_declaration":
        record = Declaration(state.text(state.children(node)[0]), owner.parameters)
        _define_fields(state, record, parts[0])
        return [record(*owner.parameters)]
    return [translate_type(state, part) for part in parts]


def define_exception(state: State, node: Syntax) -> Names:
    declaration = state.children(node)[0]
    name, counts = state.text(state.children(declaration)[0]), state.output.exceptions
    if state.of_type(declaration, "="):
        return {("constructor", name): look_up(state, "constructor", state.children(declaration)[-1])}
    full = state.path + name
    counts[full] += 1
    case = Case(full + "'" * (counts[full] - 1), counts.total())
    owner = predefined.EXN.head
    return {("constructor", name): Constructor(case, owner, _payload_types(state, declaration, owner))}


def tag_case(name: str, has_payload: bool) -> Case:
    """A polymorphic variant's constructor. They compare by OCaml's hash of the name, constant ones first."""
    code = 0
    for character in name.removeprefix("`"):
        code = (223 * code + ord(character)) % 2**31
    if code >= 2**30:
        code -= 2**31
    return Case(name, code + 2**32 if has_payload else code)
