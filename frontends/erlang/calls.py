"""Calls and operators, and which function a name means."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from sutra.frontends.erlang.records import record_pattern
from sutra.frontends.erlang.state import Rule, State
from sutra.frontends.erlang.terms import unquote
from sutra.plugin import CompileError, did_you_mean, patterns
from sutra.plugin.dynamic import formats, functions, kinds, matching
from sutra.plugin.dynamic.definitions import builtin
from sutra.plugin.dynamic.primitives import PRIMITIVES
from sutra.plugin.grammar import Syntax
from sutra.plugin.operators import and_then, or_else
from sutra.plugin.patterns import Clause
from sutra.plugin.tree import Call, Literal, Node, Prim
from sutra.plugin.trees import function_of

_NO_PROCESSES = "a compiled program has no processes"
_REASONS = {
    "a compiled program has no I/O; return the value instead": ("io", "file", "os", "logger"),
    _NO_PROCESSES: ("spawn", "spawn_link", "self", "put", "get", "gen_server", "ets", "timer"),
}


def call_named(state: State, node: Syntax, module: str | None, name: str, arguments: Sequence[Node]) -> Node:
    count = len(arguments)
    if module == "prim" and state.is_prelude:
        return Prim(PRIMITIVES[name], arguments)
    if module in (None, state.module) and (callee := state.definitions.find(f"{state.module}.{name}", count)):
        return Call(callee, arguments)
    owner = module or state.imports.get((name, count), "erlang")
    if callee := state.prelude.definitions.find(f"{owner}.{name}", count):
        return Call(callee, arguments)
    if module == "sutra" and (found := builtin(name, arguments)):
        return found
    full = f"{module}:{name}/{count}" if module else f"{name}/{count}"
    reason = next((reason for reason, names in _REASONS.items() if (module or name) in names), "")
    if reason or module not in (None, state.module):
        raise state.unsupported(node, f"'{full}'", reason)
    known = did_you_mean(name, [key.partition(".")[2] for key in state.definitions.arities])
    raise CompileError(f"the function '{full}' is not defined, or not supported{known}", state.location(node))


def operator_of(node: Syntax) -> str:
    return next(child.type for child in node.children if not child.is_named)


def _unary_op_expr(state: State, node: Syntax) -> Node:
    operand = state.translate_field(node, "operand")
    if operator_of(node) == "-" and isinstance(operand, Literal) and type(operand.value) is int:
        return Literal(-operand.value)
    return call_named(state, node, "erlang", operator_of(node), [operand])


def _binary_op_expr(state: State, node: Syntax) -> Node:
    operator = operator_of(node)
    a, b = state.translate_all(state.children(node))
    if operator == "!":
        raise state.unsupported(node, "sending a message", _NO_PROCESSES)
    if operator == "andalso":
        return and_then(matching.boolean(a), b)
    if operator == "orelse":
        return or_else(matching.boolean(a), b)
    return call_named(state, node, "erlang", operator, [a, b])


def _receive_expr(state: State, node: Syntax) -> Node:
    raise state.unsupported(node, "'receive'", _NO_PROCESSES)


def _module(state: State, node: Syntax) -> str:
    """The module of `module:function`."""
    name = state.word(node, "module")
    if name == "?MODULE":
        return state.module
    if not name[0].islower() or re.match(r"[A-Z_(]", state.word(node, "fun")):
        raise state.unsupported(node, "calling a module or a function whose name is chosen at run time")
    return name


def _call(state: State, node: Syntax) -> Node:
    callee, given = state.field(node, "expr"), state.arguments(node)
    if state.text(callee) == "is_record" and len(given) == 2 and state.text(given[1]) in state.records:
        clause = Clause(record_pattern(state, state.text(given[1])), Literal(True))
        return patterns.match(state.translate(given[0]), [clause], Literal(False))
    if state.text(callee) == "io_lib:format" and len(given) == 2:
        return _format(state, node, *given)
    arguments = state.translate_all(given)
    if callee.type == "atom":
        return call_named(state, node, None, unquote(state, callee), arguments)
    if callee.type == "remote":
        return call_named(state, node, _module(state, callee), state.word(callee, "fun"), arguments)
    return Prim(functions.call, [state.translate(callee), *arguments])


def _format(state: State, node: Syntax, template: Syntax, values: Syntax) -> Node:
    """Erlang gives a deep list of no defined shape, so the result is only good for flattening."""

    def write(found: re.Match[str], value: Node) -> Node | None:
        if places := re.fullmatch(r"~\.([1-9])f", found[0]):
            return call_named(state, node, "io_lib", "fixed", [value, Literal(int(places[1]))])
        if re.fullmatch(r"~[swpbBc]", found[0]):
            return call_named(state, node, "io_lib", found[0][1].lower(), [value])
        return None

    if template.type == "string" and values.type == "list":
        items, escapes = state.translate_all(state.children(values)), {"~n": "\n", "~~": "~"}
        if text := formats.expand(unquote(state, template), r"~[-\d.*]*.?", escapes, items, write):
            return Prim(lambda _, value: kinds.wrap("formatted", value), [text])
    raise state.unsupported(node, "this format", "use a literal with ~s, ~w, ~p, ~b, ~c, ~.Nf or ~n, and a list")


def _internal_fun(state: State, node: Syntax) -> Node:
    """`fun name/2` or `fun module:name/2`."""
    name, count = state.name_and_arity(node)
    module = _module(state, node) if node.type == "external_fun" else None
    return function_of(count, partial(call_named, state, node, module, name))


RULES: dict[str, Rule] = {
    "unary_op_expr": _unary_op_expr,
    "binary_op_expr": _binary_op_expr,
    "receive_expr": _receive_expr,
    "call": _call,
    "internal_fun": _internal_fun,
    "external_fun": _internal_fun,
}
