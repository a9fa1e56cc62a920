"""Blocks, matches and clauses: the code that binds variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sutra.frontends.elixir.patterns import translate_pattern
from sutra.frontends.elixir.state import Rule, State
from sutra.plugin import patterns
from sutra.plugin.dynamic import matching
from sutra.plugin.dynamic.matching import Variables
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause
from sutra.plugin.tree import Block, Let, Node


def translate_statements(state: State, node: Syntax) -> list[Node]:
    """An expression whose matches declare names for what follows. The last statement gives its value."""
    if node.type == "block" and not node.has_error:
        return _sequence(state, state.children(node))
    if state.operator(node) != "=" or node.has_error:
        return [state.translate(node)]
    left, right = state.sides(node)
    *before, value = translate_statements(state, right)
    variables = Variables()
    pattern = translate_pattern(state, left, variables)
    state.declare(variables.names)
    return [*before, *variables.destructure(pattern, value, state.location(node))]


def _sequence(state: State, nodes: Sequence[Syntax]) -> list[Node]:
    statements = [statement for node in nodes for statement in translate_statements(state, node)]
    return statements or [matching.nil()]


def leaking_block(state: State, statements: Sequence[Node]) -> Node:
    """A block whose names Elixir would keep in scope after it."""
    state.leaked |= {let.name for let in statements if isinstance(let, Let)}
    return Block(statements)


def _block(state: State, node: Syntax) -> Node:
    return leaking_block(state, translate_statements(state, node))


def translate_body(state: State, nodes: Sequence[Syntax]) -> Node:
    leaked = state.leaked
    body = Block(_sequence(state, nodes))
    state.leaked = leaked
    return body


def translate_clause(state: State, params: Sequence[Syntax], guard: Syntax | None, body: Callable[[], Node]) -> Clause:
    """A clause whose pattern is the tuple of `params`."""
    leaked, variables = state.leaked, Variables()
    pattern = patterns.TupleOf([translate_pattern(state, param, variables) for param in params])
    state.declare(variables.names)
    alternatives = []
    while guard:
        first, guard = state.split_guard(guard)
        alternatives.append([state.translate(first)])
    result = body()
    state.leaked = leaked
    return variables.clause(pattern, matching.guard(alternatives) if alternatives else None, result)


class Arrow(NamedTuple):
    """The parts of `a, b when guard -> body`."""

    params: list[Syntax]
    guard: Syntax | None
    body: list[Syntax]


def split_arrow(state: State, node: Syntax) -> Arrow:
    if node.type != "stab_clause":
        raise state.syntax_error(node)
    left, right = node.child_by_field_name("left"), node.child_by_field_name("right")
    body = state.children(right) if right else []
    if left is None:
        return Arrow([], None, body)
    params, guard = state.split_guard(left)
    return Arrow(state.children(params), guard, body)


def translate_arrow(state: State, node: Syntax) -> Clause:
    arrow = split_arrow(state, node)
    return translate_clause(state, arrow.params, arrow.guard, lambda: translate_body(state, arrow.body))


def translate_clauses(state: State, nodes: Sequence[Syntax], count: int = 1) -> list[Clause]:
    if len(nodes) == 1 and nodes[0].type == "block":
        nodes = state.children(nodes[0])
    for node in nodes:
        if len(split_arrow(state, node).params) != count:
            raise state.syntax_error(node)
    return [translate_arrow(state, node) for node in nodes]


def match_clauses(subject: Node, clauses: Sequence[Clause], otherwise: Node | None = None) -> Node:
    failure = otherwise or matching.fail("no clause matches the value")
    return patterns.match(matching.make_tuple([subject]), clauses, failure)


def _anonymous_function(state: State, node: Syntax) -> Node:
    count = len(split_arrow(state, state.children(node)[0]).params)
    return matching.function("", count, translate_clauses(state, state.children(node), count), state.location(node))


def guarded_clause(state: State, left: Syntax, body: Callable[[], Node]) -> Clause:
    """A clause for `pattern` or `pattern when guard`."""
    pattern, guard = state.split_guard(left)
    return translate_clause(state, [pattern], guard, body)


RULES: dict[str, Rule] = {
    "block": _block,
    "anonymous_function": _anonymous_function,
}
