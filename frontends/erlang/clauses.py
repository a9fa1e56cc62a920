"""Blocks, matches, `case`, `if` and clauses: the code that binds variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.frontends.erlang.patterns import translate_pattern
from sutra.frontends.erlang.state import Rule, State
from sutra.plugin import patterns
from sutra.plugin.dynamic import matching
from sutra.plugin.dynamic.matching import Variables
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause
from sutra.plugin.tree import Assign, Block, Function, Let, Literal, Name, Node, temporary


def translate_function(state: State, name: str, nodes: Sequence[Syntax]) -> Function:
    heads = [state.arguments(node) for node in nodes]
    if any(len(head) != len(heads[0]) for head in heads):
        raise state.syntax_error(nodes[-1])
    clauses = [translate_clause(state, node, head, shadows=True)[0] for node, head in zip(nodes, heads, strict=True)]
    return matching.function(name, len(heads[0]), clauses, state.location(nodes[0]))


def translate_clause(
    state: State, node: Syntax, params: Sequence[Syntax], shadows: bool, body: Callable[[], Node] | None = None
) -> tuple[Clause, set[str]]:
    """A clause whose pattern is the tuple of `params`, and the variables that it binds."""
    with state.scope(sealed=shadows) as new:
        variables = Variables()
        pattern = patterns.TupleOf([translate_pattern(state, param, variables, shadows) for param in params])
        state.bound.update(variables.names)
        alternatives = state.fields(node.child_by_field_name("guard"), "clauses")
        tests = [state.translate_all(state.children(alternative)) for alternative in alternatives]
        result = body() if body else translate_body(state, state.children(state.field(node, "body")))
        clause = variables.clause(pattern, matching.guard(tests) if tests else None, result)
    return clause, new


def translate_body(state: State, nodes: Sequence[Syntax]) -> Block:
    statements = []
    for node in nodes:
        statements += translate_statements(state, node, followed=node is not nodes[-1])
    return Block(statements)


def translate_statements(state: State, node: Syntax, followed: bool) -> list[Node]:
    """An expression that declares its variables for what follows. The last statement gives its value."""
    if node.type == "match_expr":
        *before, value = translate_statements(state, state.field(node, "rhs"), followed)
        variables = Variables()
        pattern = translate_pattern(state, state.field(node, "lhs"), variables, shadows=False)
        state.bound.update(variables.names)
        return [*before, *variables.destructure(pattern, value, state.location(node))]
    if node.type == "block_expr":
        return [statement for inner in state.children(node) for statement in translate_statements(state, inner, True)]
    if node.type in ("case_expr", "if_expr") and followed:
        return _branches(state, node, exports=True)
    return [state.translate(node)]


def _branches(state: State, node: Syntax, exports: bool) -> list[Node]:
    """A `case` or an `if`. It `exports` the variables that all of its clauses bind."""
    before: list[Node] = []
    subject: Node = Literal(None)
    if node.type == "case_expr":
        *before, subject = translate_statements(state, state.field(node, "expr"), followed=True)
    clauses, bound = [], []
    for written in state.fields(node, "clauses"):
        clause, names = translate_clause(state, written, state.fields(written, "pat"), shadows=False)
        clauses.append(clause)
        bound.append(names)
    if not clauses:
        raise state.syntax_error(node)
    state.unsafe.update(*bound)
    shared = set.intersection(*bound) if exports else set()
    if not shared:
        return [*before, match_clauses(state, subject, clauses, node)]
    state.bound.update(shared)
    return [*before, *_exporting(state, subject, clauses, node, sorted(shared))]


def _exporting(state: State, subject: Node, clauses: Sequence[Clause], node: Syntax, names: list[str]) -> list[Node]:
    """A match, after which `names` are declared. Each clause hands its values out through temporaries."""
    slots, value = {name: temporary() for name in names}, temporary()
    for clause in clauses:
        assert isinstance(clause.body, Block)
        *steps, last = clause.body.statements
        kept = [Assign(slot, Name(name)) for name, slot in slots.items()]
        clause.body = Block([*steps, Let(value, last), *kept, Name(value)])
    return [
        *(Let(slot, None) for slot in slots.values()),
        Let(value, match_clauses(state, subject, clauses, node)),
        *(Let(name, Name(slot)) for name, slot in slots.items()),
        Name(value),
    ]


def match_clauses(state: State, subject: Node, clauses: Sequence[Clause], node: Syntax) -> Node:
    failure = matching.fail(f"no clause of this '{node.type.removesuffix('_expr')}' matches")
    failure.location = state.location(node)
    return patterns.match(matching.make_tuple([subject]), clauses, failure)


def nested_block(state: State, statements: Callable[[], Sequence[Node]]) -> Node:
    """A block inside an expression. The variables that it binds are unsafe after it."""
    with state.scope(sealed=False) as new:
        result = Block(statements())
    state.unsafe |= new
    return result


def _case_expr(state: State, node: Syntax) -> Node:
    return nested_block(state, lambda: _branches(state, node, exports=False))


def _match_expr(state: State, node: Syntax) -> Node:
    return nested_block(state, lambda: translate_statements(state, node, followed=False))


def _block_expr(state: State, node: Syntax) -> Node:
    return nested_block(state, lambda: translate_body(state, state.children(node)).statements)


RULES: dict[str, Rule] = {
    "case_expr": _case_expr,
    "if_expr": _case_expr,
    "match_expr": _match_expr,
    "block_expr": _block_expr,
}
