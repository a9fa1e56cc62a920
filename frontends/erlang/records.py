"""Records. Each is the tuple that it stands for: its name, then its fields."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.erlang.state import Rule, State
from sutra.plugin import CompileError, aggregates, patterns
from sutra.plugin.dynamic import kinds, matching, sequences
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Pattern
from sutra.plugin.tree import Literal, Name, Node, Prim, temporary, with_key


def field_value(state: State, record_field: Syntax) -> Syntax | None:
    given = record_field.child_by_field_name("expr")
    return given and state.field(given, "expr")


def read_record(state: State, node: Syntax) -> tuple[str, dict[str, Syntax | None], dict[str, Syntax | None]]:
    """A record's name, its fields with their defaults, and the fields that `node` mentions."""
    if (name := state.word(node, "name")) not in state.records:
        raise state.unsupported(node, f"the record #{name}", "it is not defined in this file")
    given = {state.word(field, "name"): field_value(state, field) for field in state.fields(node, "fields")}
    given |= {state.text(field).strip(".' "): None for field in state.fields(node, "field")}
    if unknown := sorted(given.keys() - state.records[name].keys() - {"_"}):
        raise CompileError(f"the record #{name} has no field '{unknown[0]}'", state.location(node))
    return name, state.records[name], given


def _record_expr(state: State, node: Syntax) -> Node:
    name, fields, given = read_record(state, node)
    values = [given.get(field) or given.get("_") or default for field, default in fields.items()]
    parts = [state.translate(value) if value else matching.atom("undefined") for value in values]
    return matching.data(matching.make_tuple([matching.atom(name), *parts]))


def _record_index_expr(state: State, node: Syntax) -> Node:
    _, fields, (field,) = read_record(state, node)
    return Literal(list(fields).index(field) + 2)


def record_pattern(state: State, name: str, items: Sequence[Pattern] = ()) -> Pattern:
    items = items or [patterns.ANYTHING] * len(state.records[name])
    return matching.tuple_of([matching.equal_to(matching.atom(name)), *items])


def _checked_record(state: State, node: Syntax) -> Node:
    name, fields, _ = read_record(state, node)
    value = temporary()
    whole = with_key(kinds.narrow, Name(value), f"tuple/{len(fields) + 1}")
    clause = patterns.Clause(patterns.Bind(value, record_pattern(state, name)), whole)
    return patterns.match(state.translate_field(node, "expr"), [clause], matching.fail(f"expected a #{name} record"))


def _record_field_expr(state: State, node: Syntax) -> Node:
    _, fields, (field,) = read_record(state, node)
    return with_key(aggregates.item, _checked_record(state, node), list(fields).index(field) + 1)


def _record_update_expr(state: State, node: Syntax) -> Node:
    _, fields, given = read_record(state, node)
    result = _checked_record(state, node)
    for index, field in enumerate(fields, 1):
        if value := given.get(field):
            result = Prim(sequences.replace_in_tuple, [result, Literal(index), state.translate(value)])
    return result


RULES: dict[str, Rule] = {
    "record_expr": _record_expr,
    "record_index_expr": _record_index_expr,
    "record_field_expr": _record_field_expr,
    "record_update_expr": _record_update_expr,
}
