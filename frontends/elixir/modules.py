"""Elixir's modules: their functions, attributes, structs, aliases and imports."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from sutra.frontends.elixir.clauses import translate_clause
from sutra.frontends.elixir.exceptions import translate_try
from sutra.frontends.elixir.names import call_named
from sutra.frontends.elixir.state import Module, State
from sutra.plugin.dynamic import matching
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Function, Name, Node, Param

_DEFINERS = ("def", "defp", "defguard", "defguardp")
_DEFAULT = "\\\\"
"""The operator that gives a parameter its default."""
_GENERATED = re.compile(r"(?:\bdefp? +|(?=@\w+ +[^\s,.=<>+*|/&-]))(@?\w+[?!]?)")


@dataclass
class Head:
    """One clause of a function."""

    node: Syntax
    params: list[Syntax]
    guard: Syntax | None


def read_file(state: State) -> None:
    """Find the modules and their functions. Each function is translated when it is first used."""
    state.refuse_stray_errors(partial(_written_body, state))
    _read_module(state, state.root, state.module)
    state.definitions.close()


def _written_body(state: State, node: Syntax) -> Syntax | None:
    if state.callee(node) not in _DEFINERS:
        return None
    return state.child(node, "do_block") or next(iter(state.options(node).get("do", ())), None)


def _read_module(state: State, body: Syntax, module: Module) -> None:
    state.modules[module.name] = module
    heads: dict[tuple[str, int], list[Head]] = {}
    for node in state.children(body):
        defines = state.callee(node) in (*_DEFINERS, "defmodule", "defimpl", "defprotocol")
        if not defines and state.child(node, "arguments"):
            module.computed.update(_GENERATED.findall(state.text(node)))
        if state.operator(node) == "@" and (given := state.arguments(operand := state.field(node, "operand"))):
            module.attributes.append((state.callee(operand) or "", given[0]))
        elif not state.arguments(node):
            continue
        elif state.callee(node) in _DEFINERS:
            _read_function(state, node, module, heads)
        else:
            _read_directive(state, node, module, body is state.root)


def _read_directive(state: State, node: Syntax, module: Module, outermost: bool) -> None:
    first = state.arguments(node)[0]
    match state.callee(node):
        case "defmodule" if block := state.child(node, "do_block"):
            name = state.text(first)
            if not outermost:
                prefix = name.partition(".")[0]
                module.aliases[prefix] = f"{module.name}.{prefix}"
                name = f"{module.name}.{name}"
            _read_module(state, block, Module(name, dict(module.aliases), list(module.imports)))
        case "defstruct" | "defexception" as kind:
            module.fields = _struct_fields(state, first, module)
            module.is_exception = kind == "defexception"
        case "alias" if first.type == "dot" and state.field(first, "right").type == "tuple":
            for item in state.children(state.field(first, "right")):
                parent = state.module_name(state.field(first, "left"), module)
                module.aliases[state.text(item).rpartition(".")[2]] = f"{parent}.{state.text(item)}"
        case "alias" if target := state.module_name(first, module):
            short = state.options(node).get("as")
            module.aliases[state.text(short[0]) if short else target.rpartition(".")[2]] = target
        case "import" | "use" if target := state.module_name(first, module):
            module.imports.append(target)
        case "Module.register_attribute" | "Module.put_attribute" if state.arguments(node)[1:]:
            module.computed.add(f"@{state.text(state.arguments(node)[1])[1:]}")
        case "defmacro" | "defmacrop":
            module.macros.add(state.text(first).partition("(")[0])


def _struct_fields(state: State, node: Syntax, module: Module) -> dict[str, Syntax | None]:
    if state.operator(node) == "@":
        node = dict(module.attributes).get(state.text(node)[1:], node)
    fields: dict[str, Syntax | None] = {}
    for item in state.children(node) if node.type == "list" else [node]:
        if item.type == "keywords":
            fields.update(state.keywords(item))
        else:
            fields[state.text(item)[1:]] = None
    return fields


def _read_function(state: State, node: Syntax, module: Module, heads: dict[tuple[str, int], list[Head]]) -> None:
    call, guard = state.split_guard(state.arguments(node)[0])
    name = f"{module.name}.{state.callee(call) or state.operator(call) or state.text(call)}"
    head = Head(node, list(state.sides(call)) if call.type == "binary_operator" else state.arguments(call), guard)
    count, location = len(head.params), state.location(node)
    private = state.callee(node) in ("defp", "defguardp")
    if (name, count) not in heads:
        heads[name, count] = []
        state.definitions.add(name, count, partial(_function, state, module, heads[name, count]), location, private)
    heads[name, count].append(head)
    for fewer in range(_required_count(state, head), count):
        state.definitions.add(name, fewer, partial(_with_defaults, state, module, name, head, fewer), location, private)


def _required_count(state: State, head: Head) -> int:
    return sum(state.operator(param) != _DEFAULT for param in head.params)


def _function(state: State, module: Module, heads: Sequence[Head], key: str) -> Function:
    if key.partition("/")[0].rpartition(".")[2] in module.computed:
        raise state.unsupported(heads[0].node, "a function with clauses that code in the module's body generates")
    clauses = []
    for head in heads:
        if head.node.has_error:
            raise state.syntax_error(head.node)
        state.start_function(module)
        if state.callee(head.node) in ("defguard", "defguardp") and head.guard:
            clauses.append(translate_clause(state, head.params, None, partial(state.translate, head.guard)))
        elif "do" in state.options(head.node):
            body = partial(translate_try, state, head.node, [])
            clauses.append(translate_clause(state, head.params, head.guard, body))
    return matching.function(key, len(heads[0].params), clauses, state.location(heads[0].node))


def _with_defaults(state: State, module: Module, name: str, head: Head, count: int, key: str) -> Function:
    """The arity that takes `count` arguments. They go to the leftmost of the parameters with defaults."""
    state.start_function(module)
    optional = [param for param in head.params if state.operator(param) == _DEFAULT]
    omitted = optional[count - _required_count(state, head) :]
    names: list[str] = []
    arguments: list[Node] = []
    for param in head.params:
        if param in omitted:
            arguments.append(state.translate_field(param, "right"))
        else:
            names.append(f"argument {len(names) + 1}")
            arguments.append(Name(names[-1]))
    body = call_named(state, head.node, module.name, name.removeprefix(f"{module.name}."), arguments)
    return Function(key, list(map(Param, names)), body, location=state.location(head.node))
