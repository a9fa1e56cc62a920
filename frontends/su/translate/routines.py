"""The parameters and the body of a function, a method, an arrow or a loop declaration."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sutra.frontends.su import syntax
from sutra.frontends.su.language import host_type
from sutra.frontends.su.semantics.types import ANY, Declared, DeclaredFunction
from sutra.frontends.su.translate.names import read, resolve_type
from sutra.frontends.su.translate.state import Routine, State, Variable
from sutra.plugin import tree


def is_new(state: State, kind: str, name: str, taken: bool, node: syntax.Node) -> bool:
    if taken:
        state.error(f"there is already a {kind} '{name}'", node.at)
    return not taken


@contextmanager
def routine_of(state: State, routine: Routine, name: str, node: syntax.Node) -> Iterator[DeclaredFunction]:
    """A core function. Its parameters and its statements are those added meanwhile."""
    outer, state.routine = state.routine, routine
    function = DeclaredFunction(name, [], tree.Literal(None), [], location=node.at)
    with state.nested() as statements:
        yield function
    state.routine = outer
    function.body = tree.Block([*(tree.Let(symbol, tree.Name(symbol)) for symbol in routine.copies), *statements])
    function.captured = routine.captured


def declare_parameter(
    state: State, function: DeclaredFunction, node: syntax.Node, name: str, declared: Declared
) -> Variable:
    is_new(state, "parameter", name, name in state.scope.variables, node)
    variable = state.introduce(node, name, declared)
    # The host sees the parameter's own name, whatever the body calls it.
    function.params = [*function.params, tree.Param(name, host_type(declared))]
    function.declared = [*function.declared, declared]
    if variable.symbol != name:
        state.emit(tree.Let(variable.symbol, tree.Name(name)))
    return variable


def declare_parameters(state: State, function: DeclaredFunction, nodes: Sequence[syntax.Parameter]) -> list[Variable]:
    return [declare_parameter(state, function, node, node.name, resolve_type(state, node.type)) for node in nodes]


def translate_body(state: State, block: syntax.Block, name: str, node: syntax.Node) -> None:
    state.statements(block.statements)
    routine = state.routine
    result = routine.result or ANY
    if routine.receiver or result.kind == "void" or (result == ANY and not routine.returns):
        state.emit(read(state, routine.receiver, node.at) if routine.receiver else tree.Literal(None))
        return
    if not routine.returns:
        state.diagnostics.warn(f"{name} is declared to give '{result}', but has no 'return'", node.at)
    state.emit(tree.Fail(f"{name} ended without returning a value"))


def translate_arrow(state: State, node: syntax.Arrow) -> tree.Node:
    outer = state.routine
    routine = Routine(outer, resolve_type(state, node.result), outer.is_method, outer.cls, outer.generics)
    with routine_of(state, routine, "", node) as function:
        declare_parameters(state, function, node.parameters)
        translate_body(state, node.body, "the arrow", node)
    return function
