"""Modules, functors and the items inside them. A functor's body is translated again for each argument."""

from __future__ import annotations

import contextlib
from typing import Any, NoReturn, cast

from sutra.frontends.ocaml import expressions, functions
from sutra.frontends.ocaml.bindings import add_constant, define_external, define_values, translate_let
from sutra.frontends.ocaml.declarations import define_exception, define_types
from sutra.frontends.ocaml.environment import Binding, Module, Names, Output
from sutra.frontends.ocaml.names import find_module, look_up, open_module
from sutra.frontends.ocaml.state import Rule, State
from sutra.plugin import CompileError, Location, SourceFile, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import Type, instantiate

_OTHER_LIBRARIES = ("Core", "Core_kernel", "Batteries", "Containers", "StdLabels", "MoreLabels")
"""Modules that give the standard library's names other meanings."""


def translate_file(source: SourceFile, output: Output, names: Names, in_prelude: bool = False, path: str = "") -> Names:
    """What a file defines, with `names` in view. Its code is added to `output`, under the prefix `path`."""
    state = State(source, _RULES, output, names, in_prelude)
    state.path = path
    return _translate_structure(state, state.root)


def _unknown(error: CompileError) -> Module:
    def names() -> NoReturn:
        raise error

    return Module(names)


def _translate_structure(state: State, node: Syntax) -> Names:
    """What the items of a file or a `struct` define."""
    defined: dict[tuple[str, str], Any] = {}
    with state.nested():
        for item in state.children(node):
            names = _define_item(state, item)
            state.add(names)
            defined |= names
    return {key: value for key, value in defined.items() if not (state.in_prelude and key[1].startswith("_"))}


def _define_item(state: State, node: Syntax) -> Names:
    parts = state.children(node)
    match node.type:
        case "value_definition":
            return define_values(state, node)
        case "external":
            return define_external(state, node)
        case "type_definition":
            return define_types(state, node)
        case "exception_definition":
            return define_exception(state, node)
        case "expression_item":
            with state.nested():
                state.variables = {}
                type_ = state.fresh()
                add_constant(state, tree.temporary(), state.expression(parts[0], type_), type_, node)
        case "module_definition":
            return {key: module for part in parts for key, module in _define_module(state, part).items()}
        case "module_type_definition":
            return {("signature", state.text(parts[0])): _signature_names(state, parts[-1])}
        case "include_module":
            with contextlib.suppress(CompileError):
                return _module_expression(state, parts[0], state.path).names()
        case "open_module":
            _open_item(state, parts[0])
    return {}


def _open_item(state: State, path: Syntax) -> None:
    """A module that is not known, such as a test framework, is passed over."""
    library = state.text(path).partition(".")[0]
    if library in _OTHER_LIBRARIES and ("module", library) not in state.names:
        error = state.unsupported(path, f"the library '{state.text(path)}'", "use OCaml's standard library, or Base")
        theirs = [key for key, value in state.names.items() if isinstance(value, Binding | Module) and value.in_library]
        unknown = {"module": _unknown(error), "value": Binding("", inline=tree.Invalid(error))}
        state.add({key: unknown[key[0]] for key in theirs})
    elif path.type != "module_path":
        state.add(_module_expression(state, path, state.path).names())
    else:
        with contextlib.suppress(CompileError):
            open_module(state, path)


def _define_module(state: State, node: Syntax) -> Names:
    if node.type != "module_binding" or node.child_by_field_name("body") is None:
        raise state.syntax_error(node)
    name = state.text(node.children[0])
    return {("module", name): _functor(state, node, state.of_type(node, "module_parameter"), f"{state.path}{name}.")}


def _functor(state: State, node: Syntax, parameters: list[Syntax], path: str) -> Module:
    """The body of `node`, once it has a module for each of `parameters`."""
    if not parameters:
        return _sealed(state, _module_expression(state, state.field(node, "body"), path), node)
    scope = state.names

    def apply(argument: Module, path: str, site: Location | None) -> Module:
        with state.nested():
            state.names, state.site = scope, site
            state.add({("module", state.text(name)): argument for name in state.of_type(parameters[0], "module_name")})
            return _functor(state, node, parameters[1:], path)

    return Module(_unknown(state.unsupported(node, "using a functor as a structure")).names, apply)


def _module_expression(state: State, node: Syntax, path: str) -> Module:
    parts = state.children(node)
    if node.type == "structure":
        with state.nested():
            state.path = path
            names = _translate_structure(state, node)
        return Module(lambda: names, in_library=state.in_prelude)
    try:
        match node.type:
            case "module_path":
                return find_module(state, node)
            case "parenthesized_module_expression" | "typed_module_expression":
                return _sealed(state, _module_expression(state, parts[0], path), node)
            case "functor":
                return _functor(state, node, state.of_type(node, "module_parameter"), path)
            case "module_application":
                functor = _module_expression(state, parts[0], path)
                if functor.apply is None:
                    functor.names()
                    raise CompileError(f"'{state.text(parts[0])}' is not a functor", state.location(node))
                argument = _module_expression(state, parts[1], path) if parts[1:] else Module(dict)
                return functor.apply(argument, path, state.place(node))
        raise state.unsupported(node)
    except CompileError as error:
        return _unknown(error)


def _signature_names(state: State, node: Syntax) -> frozenset[str] | None:
    """The value names that a module type lets through, or None if they are not known."""
    if node.type in ("module_type_constraint", "parenthesized_module_type"):
        return _signature_names(state, state.children(node)[0])
    if node.type == "module_type_path":
        with contextlib.suppress(CompileError):
            known: frozenset[str] | None = look_up(state, "signature", node)
            return known
    if node.type != "signature":
        return None
    names = {state.name(state.children(item)[0]) for item in state.of_type(node, "value_specification", "external")}
    for item in state.of_type(node, "include_module_type"):
        if (included := _signature_names(state, state.children(item)[0])) is None:
            return None
        names |= included
    return frozenset(names)


def _sealed(state: State, module: Module, node: Syntax) -> Module:
    """`module` without the values that the signature on `node` hides, which `open` must not bring in."""
    signature = node.child_by_field_name("module_type")
    if signature is None or module.apply or (shown := _signature_names(state, signature)) is None:
        return module
    return Module(lambda: {key: v for key, v in module.names().items() if key[0] != "value" or key[1] in shown})


def _let_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    item, body = state.children(node)[0], state.field(node, "body")
    if item.type == "value_definition":
        return translate_let(state, item, body, expected)
    if item.type == "open_module":
        open_module(state, state.children(item)[0])
    else:
        count = len(state.output.constants)
        # The module's definitions become top-level ones, so they must not need the function's variables.
        local = Binding("", inline=tree.Invalid(state.unsupported(item, "a local module that uses local variables")))
        hidden = {key: local for key, item in state.names.items() if isinstance(item, Binding) and item.is_local}
        with state.nested():
            state.add(hidden)
            defined = _define_item(state, item)
        if len(state.output.constants) > count:
            raise state.unsupported(item, "a local module that computes values")
        state.add(defined)
    return state.expression(body, expected)


def _package_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    """`(module Int)`, which Base's maps, sets and sums take."""
    module = _module_expression(state, state.children(node)[0], state.path)
    if not module.in_library or (packed := module.names().get(("value", "first_class"))) is None:
        raise state.unsupported(node, "a first-class module other than Base's Int, Char, String, Float or Bool")
    state.unify(node, instantiate(packed.force().type, state.level, {}), expected)
    return cast("Binding", packed).reference()


_RULES: dict[str, Rule] = {
    **functions.RULES,
    **expressions.RULES,
    "let_expression": _let_expression,
    "package_expression": _package_expression,
}
