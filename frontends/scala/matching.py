"""Blocks of cases: `match`, `catch` and functions that are written as cases."""

from __future__ import annotations

from sutra.frontends.scala import values
from sutra.frontends.scala.blocks import nested_function, translate_block
from sutra.frontends.scala.language import conformed, undecided
from sutra.frontends.scala.model import Declared
from sutra.frontends.scala.nodes import UNIT, call_prelude
from sutra.frontends.scala.patterns import Undecided, caught_by, no_match, translate_pattern
from sutra.frontends.scala.state import Rule, State
from sutra.plugin import handlers, patterns, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause


def _try_expression(state: State, node: Syntax) -> tree.Node:
    body, *sections = state.children(node)
    if any(each.type == "finally_clause" for each in sections):
        raise state.unsupported(sections[-1], "'finally'")
    clauses = _clauses(state, state.children(sections[0])[0]) if sections else []
    caught = [name for clause in clauses for name in caught_by(clause.pattern)]
    return handlers.handle(state.expression(body), clauses, caught, values.throw)


def _clauses(state: State, block: Syntax) -> list[Clause]:
    clauses = []
    for node in state.children(block):
        pattern = translate_pattern(state, state.field(node, "pattern"))
        guard = state.child(node, "guard")
        with state.scope(*pattern.bindings(UNIT)):
            body = translate_block(state, [each for each in node.children_by_field_name("body") if each.is_named])
            test = state.expression(state.field(guard, "condition")) if guard else None
        if test and not state.is_prelude:
            test = tree.Prim(undecided, [test])
        clauses.append(Clause(pattern, body, test, state.location(node)))
    return clauses


def _match_expression(state: State, node: Syntax) -> tree.Node:
    subject = state.translate_field(node, "value")
    return _match(state, subject, state.field(node, "body"))


def _match(state: State, subject: tree.Node, block: Syntax) -> tree.Node:
    clauses = _clauses(state, block)
    if state.is_prelude:
        return patterns.match(subject, clauses, no_match())
    for clause in clauses:
        clause.pattern = Undecided(clause.pattern)
    result = patterns.match(subject, clauses, no_match())
    # An arm that cannot match here may be impossible to elaborate, but how it is written can still widen the rest.
    for name in sorted({name for arm in state.children(block) for name in _evident_types(state, arm)}):
        result = conformed(result, Declared(name, (), state.world.language.templates[f"scala.{name}"]))
    return result


def _evident_types(state: State, node: Syntax) -> list[str]:
    """Types that a value is at least as wide as, if it is a number."""
    inner, written = state.children(node), state.text(node)
    if node.type in ("case_clause", "block", "parenthesized_expression") and inner:
        is_empty = node.type == "case_clause" and node.child_by_field_name("body") is None
        return [] if is_empty else _evident_types(state, inner[-1])
    if node.type == "infix_expression" and state.text(inner[1]) in ("+", "-", "*", "/", "%"):
        return _evident_types(state, inner[0]) + _evident_types(state, inner[2])
    if node.type == "field_expression" and state.text(inner[1]) in ("toDouble", "toLong"):
        return [state.text(inner[1])[2:]]
    if node.type == "floating_point_literal":
        return ["Double"]
    return ["Long"] if node.type == "integer_literal" and written[-1] in "lL" else []


def _case_block(state: State, node: Syntax) -> tree.Node:
    name = tree.temporary()
    return nested_function(state, "", [name], lambda: _match(state, tree.Name(name), node))


def partial_function(state: State, node: Syntax) -> tree.Node:
    """A block of cases, as a function that gives an `Option`."""
    name = tree.temporary()

    def body() -> tree.Node:
        clauses = _clauses(state, node)
        for clause in clauses:
            clause.body = call_prelude("some", clause.body)
        return patterns.match(tree.Name(name), clauses, call_prelude("none"))

    return nested_function(state, "", [name], body)


RULES: dict[str, Rule] = {
    "try_expression": _try_expression,
    "match_expression": _match_expression,
    "case_block": _case_block,
}
