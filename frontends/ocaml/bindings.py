"""`let`, inside an expression and at the top of a module."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.frontends.ocaml import predefined, primitives
from sutra.frontends.ocaml.declarations import apply_annotation, translate_type
from sutra.frontends.ocaml.environment import Binding, Names, local_name
from sutra.frontends.ocaml.functions import (
    Argument,
    apply,
    call_primitive,
    is_function,
    parameter_names,
    translate_argument,
    translate_function,
)
from sutra.frontends.ocaml.names import look_up
from sutra.frontends.ocaml.patterns import Bound, destructure, translate_pattern
from sutra.frontends.ocaml.state import State
from sutra.plugin import CompileError, did_you_mean, foreign, quantity, tree, unification, vectors
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Pattern
from sutra.plugin.unification import Type

_MAKERS = ("ref#", "Array.make#", "Array.init#", "Array.copy#", "Bytes.make#")
_NAMES = ("value_name", "value_pattern", "parenthesized_operator")


def _generalise(state: State, type_: Type, of_function: bool) -> None:
    """The type of what may hold a mutable value stays open for later uses to fill in."""
    weak = not of_function and any(named.mutable for named in unification.declarations_in([type_]))
    unification.set_level(type_, state.level, state.level if weak else unification.GENERIC)


def _translate_binding(state: State, node: Syntax, bound: Bound) -> tuple[Pattern, tree.Node, Type]:
    """The pattern and the value of one binding that is not recursive."""
    name = state.field(node, "pattern")
    value: tree.Node
    with state.nested():
        state.level += 1
        type_ = state.fresh()
        pattern = translate_pattern(state, name, type_, bound)
        if is_function(state, node):
            value = translate_function(state, node, state.name(name), type_)
        else:
            apply_annotation(state, node, type_)
            value = state.expression(state.field(node, "body"), type_)
    _generalise(state, type_, of_function=is_function(state, node))
    return pattern, value, type_


def _translate_functions(
    state: State, nodes: Sequence[Syntax], bindings: Sequence[Binding], names: Names
) -> list[tree.Function]:
    """Functions in whose bodies `names` are in view."""
    with state.nested():
        state.level += 1
        state.add(names)
        for binding in bindings:
            binding.type = state.fresh()
        functions = []
        for node, binding in zip(nodes, bindings, strict=True):
            functions.append(translate_function(state, node, state.name(state.field(node, "pattern")), binding.type))
    for binding in bindings:
        _generalise(state, binding.type, of_function=True)
    return functions


def translate_let(state: State, node: Syntax, body: Syntax, expected: Type) -> tree.Node:
    nodes = state.of_type(node, "let_binding")
    if operators := state.of_type(node, "let_operator", "let_and_operator"):
        return _binding_operator(state, operators, nodes, body, expected)
    bound: Bound = {}
    statements: list[tree.Node] = []
    if state.of_type(node, "rec"):
        if other := next((part for part in nodes if not is_function(state, part)), None):
            raise state.unsupported(other, "'let rec' of something other than a function")
        names = [state.name(state.field(part, "pattern")) for part in nodes]
        bound = {("value", name): Binding(local_name(name)) for name in names}
        functions = _translate_functions(state, nodes, [bound["value", name] for name in names], bound)
        for function in functions:
            function.name = local_name(function.name)
        statements.append(tree.LetFunctions(functions))
    else:
        later: list[tree.Node] = []
        for part in nodes:
            pattern, value, _ = _translate_binding(state, part, bound)
            if _makes_object(state, part):
                bound["value", state.name(state.field(part, "pattern"))].is_new = True
            if len(nodes) > 1:  # no value may see another's name
                name = tree.temporary()
                statements.append(tree.Let(name, value))
                value = tree.Name(name)
            later += destructure(state, part, pattern, value)
        statements += later
    state.add(bound)
    return tree.Block([*statements, state.expression(body, expected)])


def _makes_object(state: State, node: Syntax) -> bool:
    body = state.field(node, "body")
    if state.field(node, "pattern").type != "value_name" or body.type != "application_expression":
        return False
    try:
        binding = look_up(state, "value", state.field(body, "function"))
    except CompileError:
        return False
    return binding.in_library and binding.name in _MAKERS and not is_function(state, node)


def _binding_operator(
    state: State, operators: Sequence[Syntax], nodes: Sequence[Syntax], body: Syntax, expected: Type
) -> tree.Node:
    """`let* p = e in body` is `( let* ) e (fun p -> body)`."""
    if len(nodes) > 1:
        raise state.unsupported(operators[-1], f"'{state.text(operators[-1])}'")
    (node,) = nodes

    def rest(type_: Type) -> tree.Node:
        subject = state.fresh()
        result = state.fresh()
        state.unify(node, unification.arrow(subject, result), type_)
        bound: Bound = {}
        pattern = translate_pattern(state, state.field(node, "pattern"), subject, bound)
        name = tree.temporary()
        with state.nested():
            state.add(bound)
            statements = [*destructure(state, node, pattern, tree.Name(name)), state.expression(body, result)]
        return tree.Function("", [tree.Param(name)], tree.Block(statements), location=state.place(node))

    arguments = [translate_argument(state, state.field(node, "body")), Argument("", rest)]
    return apply(state, node, look_up(state, "value", operators[0]), arguments, expected)


def _global_binding(state: State, node: Syntax) -> Binding:
    in_library = state.in_prelude and state.site is None
    return Binding(
        state.output.unique(state.path + state.name(node)), in_library=in_library, location=state.place(node)
    )


def _add_function(state: State, binding: Binding, function: tree.Function) -> None:
    (state.output.library if binding.in_library else state.output.functions)[binding.name] = function


def _translate_when_needed(state: State, bindings: Sequence[Binding], work: Callable[[], None]) -> None:
    """The prelude is translated as it is used, and the program at once."""
    names, path, site = state.names, state.path, state.site

    def run() -> None:
        for binding in bindings:
            binding.pending = None
        with state.nested():
            state.names, state.path, state.site = names, path, site
            state.level, state.variables = 0, {}
            work()

    for binding in bindings:
        binding.pending = run
    if not state.in_prelude:
        run()


def define_values(state: State, node: Syntax) -> Names:
    nodes, is_recursive = state.of_type(node, "let_binding"), bool(state.of_type(node, "rec"))
    if state.of_type(node, "%"):  # `let%test`
        return {}
    functions = [part for part in nodes if is_function(state, part)]
    bindings = [_global_binding(state, state.field(part, "pattern")) for part in functions]
    defined: Bound = {}
    for part, binding in zip(functions, bindings, strict=True):
        binding.is_recent = state.in_prelude and bool(state.of_type(part, "item_attribute"))
        binding.parameters = () if state.in_prelude else parameter_names(state, part)
        defined["value", state.name(state.field(part, "pattern"))] = binding

    def translate() -> None:
        for binding, function in zip(bindings, _translate_functions(state, functions, bindings, own), strict=True):
            _add_function(state, binding, function)

    own = dict(defined) if is_recursive else {}
    for part in nodes:
        if part in functions:
            continue
        if state.in_prelude:
            defined |= _define_inline(state, part)
        else:
            defined |= _define_constant(state, part, is_recursive)
    _translate_when_needed(state, bindings, translate)
    return defined


def _define_inline(state: State, node: Syntax) -> Bound:
    name = state.field(node, "pattern")
    binding = _global_binding(state, name)

    def translate() -> None:
        _, binding.inline, binding.type = _translate_binding(state, node, {})

    _translate_when_needed(state, [binding], translate)
    return {("value", state.name(name)): binding}


def _define_constant(state: State, node: Syntax, is_recursive: bool) -> Bound:
    bound: Bound = {}
    names = {state.name(name): name for name in _pattern_names(state, node.child_by_field_name("pattern"))}
    defined = {("value", text): _global_binding(state, name) for text, name in names.items()}
    try:
        if is_recursive:
            raise state.unsupported(node, "'let rec' of something other than a function")
        with state.nested():
            state.variables = {}
            pattern, value, type_ = _translate_binding(state, node, bound)
    except CompileError as error:
        for binding in defined.values():
            add_constant(state, binding.name, tree.Invalid(error), binding.type, node)
        return defined
    if len(bound) != 1:
        whole = state.output.unique("pattern") if bound else tree.temporary()
        add_constant(state, whole, value, type_, node)
        value = tree.Name(whole)
    for key, local in bound.items():
        binding = defined.setdefault(key, Binding(state.output.unique(state.path + key[1])))
        binding.type = local.type
        statements = [*destructure(state, node, pattern, value), tree.Name(local.name)]
        add_constant(state, binding.name, tree.Block(statements), local.type, node)
    return {key: defined[key] for key in bound}


def _pattern_names(state: State, node: Syntax | None) -> list[Syntax]:
    if node is None or node.type in _NAMES:
        return [node] if node else []
    return [name for part in state.children(node) for name in _pattern_names(state, part)]


def add_constant(state: State, name: str, value: tree.Node, type_: Type, node: Syntax) -> None:
    state.output.constants[name] = tree.Block([value], location=state.place(node))
    state.output.types[name] = type_


def define_external(state: State, node: Syntax) -> Names:
    name = state.children(node)[0]
    binding, key = _global_binding(state, name), state.text(state.of_type(node, "string")[0])[1:-1]

    def translate() -> None:
        with state.nested():
            state.level = 1
            binding.type = translate_type(state, state.field(node, "type"))
        _generalise(state, binding.type, of_function=True)
        labelled, result = unification.parameters_of(binding.type)
        types = [type_ for _, type_ in labelled]
        params = [tree.Param(tree.temporary()) for _ in types]
        arguments = [tree.Name(param.name) for param in params]
        integer = primitives.INTEGERS.get(unification.head_of(result))
        if state.in_prelude and integer and state.path in ("Int32.", "Int64."):
            body: tree.Node = tree.with_key(primitives.retype, call_primitive(key, arguments), integer)
        elif state.in_prelude:
            binding.primitive, binding.parameters = key, [None] * len(params)
            body = call_primitive(key, arguments)
        else:
            used = [
                a for a, t in zip(arguments, types, strict=True) if unification.head_of(t) is not predefined.UNIT.head
            ]
            body = _builtin(state, node, key, used)
        binding.in_library = True  # so that it is elaborated in place, and its errors point at the call
        _add_function(state, binding, tree.Function(state.name(name), params, body))

    _translate_when_needed(state, [binding], translate)
    return {("value", state.name(name)): binding}


def _builtin(state: State, node: Syntax, key: str, arguments: Sequence[tree.Node]) -> tree.Node:
    known = [f"sutra.{name}" for name in foreign.BUILTINS]
    if key not in known:
        return tree.Invalid(state.unsupported(node, f"the external function '{key}'{did_you_mean(key, known)}"))
    function, count = foreign.BUILTINS[key.removeprefix("sutra.")]
    if not foreign.takes(key.removeprefix("sutra."), len(arguments)):
        message = f"'{key}' takes {quantity(count or 1, 'argument')}, but is declared with {len(arguments)}"
        return tree.Invalid(CompileError(message, state.location(node)))
    state.output.embeds = True
    return tree.Prim(primitives.embed if function is vectors.embed else function, arguments)
