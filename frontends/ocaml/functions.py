"""Functions and their application. Labels are resolved by type, so the core sees only positions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from sutra.frontends.ocaml import predefined, primitives
from sutra.frontends.ocaml.declarations import apply_annotation
from sutra.frontends.ocaml.environment import Binding, NewObject
from sutra.frontends.ocaml.names import look_up
from sutra.frontends.ocaml.patterns import Bound, build_match, destructure, translate_clause, translate_pattern
from sutra.frontends.ocaml.state import Rule, State
from sutra.plugin import CompileError, operators, patterns, tree, unification
from sutra.plugin.effects import Write
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import Type

_FUNCTIONS = ("fun_expression", "function_expression")


@dataclass
class Argument:
    label: str
    """Empty, "name" or "?name"."""
    translate: Callable[[Type], tree.Node]


def right_to_left(operands: Sequence[tree.Node], build: Callable[[list[tree.Node]], tree.Node]) -> tree.Node:
    """`build(operands)`, with the operands evaluated last first, as OCaml's bytecode does."""
    active = [i for i, node in enumerate(operands) if not isinstance(node, tree.Literal | tree.Name | tree.Function)]
    if len(active) < 2:
        return build(list(operands))
    names = {i: tree.temporary() for i in reversed(active)}
    plain = [tree.Name(names[i]) if i in names else node for i, node in enumerate(operands)]
    return tree.Block([*(tree.Let(name, operands[i]) for i, name in names.items()), build(plain)])


def is_function(state: State, binding: Syntax) -> bool:
    """Whether a `let` binding is a name for a function that is written out."""
    body, name = binding.child_by_field_name("body"), binding.child_by_field_name("pattern")
    if body is None or name is None or name.type not in ("value_name", "parenthesized_operator"):
        return False
    return bool(state.of_type(binding, "parameter")) or state.unwrapped(body).type in _FUNCTIONS


def translate_function(state: State, node: Syntax, name: str, type_: Type) -> tree.Function:
    """A binding with parameters, a `fun` or a `function`. Those directly inside one another become one."""
    params: list[tree.Param] = []
    statements: list[tree.Node] = []
    location = state.place(node)
    try:
        with state.nested():
            statements.append(_translate_body(state, node, type_, params, statements))
    except CompileError as error:
        statements = [tree.Invalid(error)]
        unification.unify(type_, unification.arrow(state.fresh(), state.fresh()))
    if node.has_error:
        statements = [tree.Invalid(state.syntax_error(node))]
    return tree.Function(name, params or [tree.Param("_")], tree.Block(statements), location=location)


def _translate_body(
    state: State, node: Syntax, type_: Type, params: list[tree.Param], statements: list[tree.Node]
) -> tree.Node:
    while node.type != "function_expression":
        for parameter in state.of_type(node, "parameter"):
            type_ = _add_parameter(state, parameter, type_, params, statements)
        apply_annotation(state, node, type_)
        body = state.field(node, "body")
        if (node := state.unwrapped(body)).type not in _FUNCTIONS:
            return state.expression(body, type_)
    subject = state.fresh()
    result = state.fresh()
    state.unify(node, unification.arrow(subject, result), type_)
    name = tree.temporary()
    params.append(tree.Param(name))
    clauses = [
        translate_clause(state, case, state.field(case, "pattern"), subject, result) for case in state.children(node)
    ]
    return build_match(state, node, tree.Name(name), clauses)


def _add_parameter(
    state: State, node: Syntax, type_: Type, params: list[tree.Param], statements: list[tree.Node]
) -> Type:
    """Adds a parameter and what takes it apart, and gives the type of the rest of the function."""
    syntax, default = state.field(node, "pattern"), node.child_by_field_name("default")
    inner, rest = state.fresh(), state.fresh()
    outer = predefined.OPTION(inner) if state.text(node).startswith("?") else inner
    state.unify(node, unification.arrow(outer, rest, _label_of(state, node)), type_)
    apply_annotation(state, node, inner if default else outer)
    bound: Bound = {}
    pattern = translate_pattern(state, syntax, inner if default else outer, bound)
    is_name = isinstance(pattern, patterns.Bind) and pattern.pattern is patterns.ANYTHING
    # A later parameter of the same name would be hidden by the statements of an earlier one.
    if is_name and not statements and not default:
        params.append(tree.Param(next(iter(bound.values())).name))
    else:
        name = tree.temporary()
        params.append(tree.Param(name))
        value: tree.Node = tree.Name(name)
        if default:
            given = tree.temporary()
            some = patterns.CaseOf("Some", [patterns.Bind(given)])
            value = patterns.match(value, [patterns.Clause(some, tree.Name(given))], state.expression(default, inner))
        statements += destructure(state, node, pattern, value)
    state.add(bound)
    return rest


def _label_of(state: State, parameter: Syntax) -> str:
    mark = state.text(parameter)[0]
    if mark not in "~?":
        return ""
    written = state.of_type(parameter, "label_name") or [state.field(parameter, "pattern")]
    return mark.removeprefix("~") + state.text(written[0])


def parameter_names(state: State, node: Syntax) -> list[str | None]:
    names: list[str | None] = []
    while node.type in ("let_binding", "fun_expression") and not node.has_error:
        for parameter in state.of_type(node, "parameter"):
            syntax = state.unwrapped(state.field(parameter, "pattern"))
            syntax = state.field(syntax, "pattern") if syntax.type == "typed_pattern" else syntax
            names.append(state.text(syntax) if syntax.type == "value_pattern" else None)
        node = state.unwrapped(node.child_by_field_name("body") or state.children(node)[0])
    return names


def _fun_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    return translate_function(state, node, "", expected)


def _instantiate(state: State, binding: Binding) -> Type:
    return unification.instantiate(binding.force().type, state.level, {})


def translate_name(state: State, node: Syntax, expected: Type) -> tree.Node:
    binding: Binding = look_up(state, "value", node)
    type_, result = _instantiate(state, binding), binding.reference()
    wanted = unification.parameters_of(expected)[0]
    # Where a plain function is wanted, optional parameters take their defaults.
    while wanted and not wanted[0][0] and isinstance(type_, unification.Applied) and type_.label.startswith("?"):
        type_ = unification.resolve(type_.arguments[1])
        result = tree.Call(result, [primitives.none()])
    state.unify(node, type_, expected)
    return result


def translate_argument(state: State, node: Syntax) -> Argument:
    if node.type != "labeled_argument":
        return Argument("", partial(state.expression, node))
    label, value = state.children(node)[0], node.child_by_field_name("expression")

    name = f"?{state.text(label)}" if state.text(node).startswith("?") else state.text(label)
    if value is None:  # `~name` is `~name:name`
        return Argument(name, partial(translate_name, state, label))
    return Argument(name, partial(state.expression, value))


def apply(
    state: State, node: Syntax, callee: Syntax | Binding, arguments: Sequence[Argument], expected: Type
) -> tree.Node:
    """`callee arguments`, as an expression of the expected type."""
    if isinstance(callee, Syntax) and callee.type == "value_path":
        callee = look_up(state, "value", callee)
    if isinstance(callee, Binding):
        type_, function = _instantiate(state, callee), callee.reference()
    else:
        type_ = state.fresh()
        function = state.expression(callee, type_)
    slots, result = _arrange_arguments(state, node, type_, list(arguments))
    state.unify(node, result, expected)
    given = [slot for slot in slots if slot is not None]
    if len(given) < len(slots):
        return _with_holes(function, slots)
    if isinstance(callee, Binding) and callee.primitive and len(given) == len(callee.parameters):
        if callee.primitive in ("and", "or"):
            return call_primitive(callee.primitive, given)
        return right_to_left(given, partial(call_primitive, callee.primitive))
    return right_to_left([function, *given], lambda nodes: tree.Call(nodes[0], nodes[1:]))


def _arrange_arguments(
    state: State, node: Syntax, type_: Type, left: list[Argument]
) -> tuple[list[tree.Node | None], Type]:
    """What each parameter gets, up to the last that gets anything, and the type of the application."""
    parameters, last = unification.parameters_of(type_)
    required = [label for label, _ in parameters if not label.startswith("?")]
    is_total = len(required) == len(left) and isinstance(last, unification.Applied)
    in_order = is_total and not any(argument.label for argument in left)
    if in_order:
        left = [Argument(label, argument.translate) for label, argument in zip(required, left, strict=True)]
    slots: list[tree.Node | None] = []
    holes: list[unification.Applied] = []
    while left:
        if isinstance(unification.resolve(type_), unification.Variable):
            unification.unify(type_, unification.arrow(state.fresh(), state.fresh(), left[0].label))
        step = unification.resolve(type_)
        if not isinstance(step, unification.Applied) or step.head is not unification.ARROW:
            problem = f"has no parameter '{left[0].label}'" if left[0].label else "is given too many arguments"
            raise CompileError(f"the function {problem}", state.location(node))
        parameter, type_ = step.arguments
        found = next((a for a in left if a.label.lstrip("?") == step.label.lstrip("?")), None)
        if found is None and step.label.startswith("?") and (in_order or any(not a.label for a in left)):
            slots.append(primitives.none())
        elif found is None:
            slots.append(None)
            holes.append(step)
        elif step.label.startswith("?") and not found.label.startswith("?"):
            inner = state.fresh()
            unification.unify(parameter, predefined.OPTION(inner))
            slots.append(primitives.some(found.translate(inner)))
        else:
            slots.append(found.translate(parameter))
        left = [argument for argument in left if argument is not found]
    for hole in reversed(holes):
        type_ = unification.arrow(hole.arguments[0], type_, hole.label)
    return slots, type_


def call_primitive(name: str, arguments: Sequence[tree.Node]) -> tree.Node:
    if name == "and":
        return operators.and_then(*arguments)
    if name == "or":
        return operators.or_else(*arguments)
    writes = name in primitives.WRITERS and not isinstance(arguments[0], NewObject)
    return (Write if writes else tree.Prim)(primitives.PRIMITIVES[name], arguments)


def _with_holes(function: tree.Node, slots: Sequence[tree.Node | None]) -> tree.Node:
    """A function of the parameters that were passed over. The arguments at hand are evaluated now."""
    nodes = {tree.temporary(): node for node in (function, *slots)}
    lets = [tree.Let(name, node) for name, node in reversed(nodes.items()) if node is not None]
    callee, *arguments = map(tree.Name, nodes)
    holes = [tree.Param(name) for name, node in nodes.items() if node is None]
    return tree.Block([*lets, tree.Function("", holes, tree.Call(callee, arguments))])


RULES: dict[str, Rule] = {
    "fun_expression": _fun_expression,
    "function_expression": _fun_expression,
    "value_path": translate_name,
}
