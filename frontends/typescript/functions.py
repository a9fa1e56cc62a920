"""Functions, arrow functions and methods."""

from __future__ import annotations

import re
from collections.abc import Callable

from sutra.frontends.typescript.annotations import host_type
from sutra.frontends.typescript.assignments import declare, destructure, or_default
from sutra.frontends.typescript.chains import translate_tested
from sutra.frontends.typescript.nodes import undefined
from sutra.frontends.typescript.state import BREAK, Rule, State
from sutra.frontends.typescript.syntax import SCOPES, bound_names, descendants
from sutra.frontends.typescript.values import THIS, Function
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.trees import defer_errors


def translate_function(
    state: State, node: Syntax, name: str, is_method: bool = False, first: Callable[[], list[tree.Node]] = list
) -> Function:
    """`first` gives the statements that come between the parameters and the body."""
    written = _parameters(state, node)
    params = [_param(state, each) for each in written]
    takes_this = is_method or _uses_own_this(node)
    has_rest = bool(written) and state.text(written[-1]).startswith("...")

    def translated() -> tree.Node:
        _check_supported(state, node)
        statements = []
        for each, param in zip(written, params, strict=True):
            statements += _bind_parameter(state, each, tree.Name(param.name))
        return tree.Block([*statements, *first(), _body(state, node, node.child_by_field_name("body"))])

    this = [THIS] if takes_this else []
    with state.scope(this + [bound for each in written for bound in bound_names(state, each)]):
        state.locals.pop(BREAK, None)
        body = defer_errors(translated)
    return Function(name, [*map(tree.Param, this), *params], body, takes_this, has_rest, location=state.location(node))


def _parameters(state: State, function: Syntax) -> list[Syntax]:
    single = function.child_by_field_name("parameter")
    written = [single] if single else state.children(state.field(function, "parameters"))
    return [each for each in written if not re.match(r"this\s*:", state.text(each))]


def _param(state: State, written: Syntax) -> tree.Param:
    pattern = written.child_by_field_name("pattern") or written
    name = state.text(pattern) if pattern.type == "identifier" else tree.temporary()
    return tree.Param(name, host_type(state, written.child_by_field_name("type")))


def _bind_parameter(state: State, written: Syntax, value: tree.Node) -> list[tree.Node]:
    """Statements that apply a parameter's default and its pattern."""
    pattern, default = written.child_by_field_name("pattern") or written, written.child_by_field_name("value")
    if default:
        value = or_default(state, value, default)
    elif pattern.type == "identifier":
        return []
    if pattern.type == "rest_pattern":
        pattern = state.children(pattern)[0]
    return destructure(state, pattern, value, declare)


def _is_in_object(function: Syntax) -> bool:
    return function.type == "method_definition" and function.parent is not None and function.parent.type == "object"


def _uses_own_this(function: Syntax) -> bool:
    """An arrow function has the `this` around it, and a static method has its class."""
    is_static = function.type == "method_definition" and not _is_in_object(function)
    body = function.child_by_field_name("body")
    if function.type == "arrow_function" or is_static or body is None:
        return False
    own_this = [scope for scope in SCOPES if scope != "arrow_function"]
    return any(each.type == THIS for each in descendants(body, own_this))


def _check_supported(state: State, function: Syntax) -> None:
    if function.has_error:
        raise state.syntax_error(function)
    for word in function.children:
        if word.type in ("async", "*"):
            raise state.unsupported(function, "an async function" if word.type == "async" else "a generator")
        if word.type in ("get", "set") and _is_in_object(function):
            raise state.unsupported(function, "an accessor here")


def _body(state: State, function: Syntax, body: Syntax | None) -> tree.Node:
    if body is None or body.type != "statement_block":
        return translate_result(state, body) if body else undefined()
    hoisted = [] if "var" not in state.text(body) else _vars(state, body)
    state.locals |= {name: name for name in hoisted}
    result = function.child_by_field_name("return_type")
    needs_value = result is not None and re.fullmatch(r":\s*(number|string|boolean|\w+\[\])", state.text(result))
    end = tree.Fail("the function ended without returning a value") if needs_value else undefined()
    return tree.Block([*(tree.Let(name, undefined()) for name in hoisted), state.translate(body), end])


def translate_result(state: State, node: Syntax) -> tree.Node:
    """The caller may be about to test it."""
    return state.translate(node) if state.is_prelude else translate_tested(state, node)


def _vars(state: State, body: Syntax) -> list[str]:
    found = [each for each in descendants(body, SCOPES) if each.type == "variable_declaration"]
    assert body.parent is not None
    written = body.parent.child_by_field_name("parameters") or state.field(body.parent, "parameter")
    return [name for each in found for name in bound_names(state, each) if name not in bound_names(state, written)]


def _function_value(state: State, node: Syntax) -> tree.Node:
    if node.type != "function_expression" or not (name := node.child_by_field_name("name")):
        return translate_function(state, node, "")
    own = state.text(name)
    with state.scope([own]):
        return tree.Block([tree.LetFunctions([translate_function(state, node, own)]), tree.Name(own)])


RULES: dict[str, Rule] = {
    "arrow_function": _function_value,
    "function_expression": _function_value,
    "method_definition": _function_value,
}
