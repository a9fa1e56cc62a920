"""Funs, list comprehensions, `try` and `catch`."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.erlang.calls import call_named, operator_of
from sutra.frontends.erlang.clauses import (
    match_clauses,
    nested_block,
    translate_body,
    translate_clause,
    translate_function,
    translate_statements,
)
from sutra.frontends.erlang.state import Rule, State
from sutra.plugin import patterns
from sutra.plugin.dynamic import matching, sequences
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause
from sutra.plugin.tree import Block, Function, If, LetFunctions, Name, Node, Param, Prim, temporary

_GUARDS = {
    *("abs", "ceil", "float", "floor", "round", "trunc"),
    *("byte_size", "element", "hd", "length", "map_get", "map_size", "size", "tl", "tuple_size"),
    *("is_atom", "is_binary", "is_boolean", "is_float", "is_function", "is_integer"),
    *("is_list", "is_map", "is_map_key", "is_number", "is_record", "is_tuple"),
}
"""The functions that a guard may call."""
_NOT_IN_GUARDS = ("case_expr", "if_expr", "match_expr", "block_expr", "try_expr", "catch_expr", "list_comprehension")


def _anonymous_fun(state: State, node: Syntax) -> Node:
    clauses = state.fields(node, "clauses")
    if not clauses[0].child_by_field_name("name"):
        return translate_function(state, "", clauses)
    with state.scope(sealed=True):
        name = state.word(clauses[0], "name")
        state.bound.add(name)
        return Block([LetFunctions([translate_function(state, name, clauses)]), Name(name)])


def _list_comprehension(state: State, node: Syntax) -> Node:
    def rest(steps: Sequence[Syntax]) -> Node:
        if not steps:
            return matching.make_list([state.translate_field(node, "expr")])
        step, *zipped = state.children(steps[0])
        nothing = matching.make_list([])
        if zipped or step.type.endswith("_generator"):
            raise state.unsupported(step, "a generator that is not over one list")
        if step.type != "generator":
            *before, test = translate_statements(state, step, followed=True)
            passes = matching.guard([[test]]) if _is_guard(state, step) else matching.boolean(test)
            return Block([*before, If(passes, rest(steps[1:]), nothing)])
        items, item = state.translate_field(step, "rhs"), temporary()
        clause, _ = translate_clause(state, step, [state.field(step, "lhs")], True, lambda: rest(steps[1:]))
        body = patterns.match(matching.make_tuple([Name(item)]), [clause], nothing)
        return Prim(sequences.flat_map, [items, Function("", [Param(item)], body)])

    with state.scope(sealed=True):
        return rest(state.children(state.field(node, "lc_exprs")))


def _is_guard(state: State, node: Syntax) -> bool:
    """Whether a filter could be a guard, in which case an error only makes it false."""
    if node.type == "call":
        name, count = state.text(state.field(node, "expr")), len(state.arguments(node))
        if name.removeprefix("erlang:") not in _GUARDS or state.definitions.find(f"{state.module}.{name}", count):
            return False
    if node.type == "binary_op_expr" and operator_of(node) in ("++", "--"):
        return False
    return node.type not in _NOT_IN_GUARDS and all(_is_guard(state, child) for child in node.named_children)


def _try_expr(state: State, node: Syntax) -> Node:
    if after := node.child_by_field_name("after"):
        raise state.unsupported(after, "'after'")
    with state.scope(sealed=False):
        body = nested_block(state, lambda: translate_body(state, state.fields(node, "exprs")).statements)
        clauses = [
            translate_clause(state, clause, state.fields(clause, "pat"), shadows=False)[0]
            for clause in state.fields(node, "clauses")
        ]
    handlers = [_handler(state, clause) for clause in state.fields(node, "catch")]
    if not clauses:
        return matching.attempt(body, handlers)
    return matching.attempt(body, handlers, lambda value: match_clauses(state, value, clauses, node))


def _handler(state: State, node: Syntax) -> Clause:
    class_ = state.fields(node.child_by_field_name("class"), "class")
    clause, _ = translate_clause(state, node, [*class_, state.field(node, "pat")], shadows=False)
    if not class_ and isinstance(clause.pattern, patterns.TupleOf):
        clause.pattern = patterns.TupleOf([matching.equal_to(matching.atom("throw")), *clause.pattern.items])
    return clause


def _catch_expr(state: State, node: Syntax) -> Node:
    thrown = temporary()
    result = call_named(state, node, "erlang", "caught", [Name(thrown)])
    return matching.attempt(state.translate_field(node, "expr"), [Clause(patterns.Bind(thrown), result)])


RULES: dict[str, Rule] = {
    "anonymous_fun": _anonymous_fun,
    "list_comprehension": _list_comprehension,
    "try_expr": _try_expr,
    "catch_expr": _catch_expr,
}
