"""`raise` and `try`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sutra.frontends.elixir.clauses import (
    match_clauses,
    split_arrow,
    translate_arrow,
    translate_body,
    translate_clauses,
)
from sutra.frontends.elixir.data import find_struct, make_struct
from sutra.frontends.elixir.names import call_named, call_prelude
from sutra.frontends.elixir.state import State
from sutra.plugin import patterns
from sutra.plugin.dynamic import maps, matching, sequences
from sutra.plugin.dynamic.primitives import PRIMITIVES
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause, Pattern
from sutra.plugin.tree import Literal, Node, Prim


def translate_raise(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    given = state.arguments(node)
    if first or not given or not state.module_name(given[0], state.module):
        return call_named(state, node, "Kernel", "raise_value", [*first, *state.translate_all(given)])
    module = find_struct(state, given[0])
    details = state.translate(given[1]) if given[1:] else matching.make_list([])
    if state.definitions.find(f"{module.name}.exception", 1):
        exception = call_named(state, node, module.name, "exception", [details])
    else:
        exception = call_prelude(state, "Kernel.fill_exception", make_struct(state, node, module, []), details)
    return Prim(PRIMITIVES["throw"], [matching.atom("error"), exception, Literal("")])


def translate_try(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    """Also the body of a function, which may have the same sections. `after` could only do I/O."""
    options = state.options(node)
    if "after" in options:
        raise state.unsupported(node, "'after'")
    body = translate_body(state, options.get("do", []))
    handlers = [_rescue(state, clause) for clause in options.get("rescue", [])]
    handlers += [_catch(state, clause) for clause in options.get("catch", [])]
    if "else" in options:
        clauses = translate_clauses(state, options["else"])
        return matching.attempt(body, handlers, lambda value: match_clauses(value, clauses))
    return matching.attempt(body, handlers) if handlers else body


def _catch(state: State, node: Syntax) -> Clause:
    clause = translate_arrow(state, node)
    if isinstance(clause.pattern, patterns.TupleOf) and len(clause.pattern.items) == 1:
        thrown = matching.equal_to(matching.atom("throw"))
        return replace(clause, pattern=patterns.TupleOf([thrown, *clause.pattern.items]))
    return clause


def _rescue(state: State, node: Syntax) -> Clause:
    """`error -> ...`, `error in Modules -> ...` or `Modules -> ...`."""
    arrow = split_arrow(state, node)
    left, *_ = arrow.params
    name, modules = state.sides(left) if state.operator(left) == "in" else (left, None)
    if name.type != "identifier":
        name, modules = left, left
    state.declare([state.text(name)])
    bound = patterns.Bind(state.text(name), _struct_among(state, modules) if modules else patterns.ANYTHING)
    exception = patterns.View(lambda value: call_prelude(state, "Kernel.rescued", value), bound)
    pattern = patterns.TupleOf([matching.equal_to(matching.atom("error")), exception])
    return Clause(pattern, translate_body(state, arrow.body))


def _struct_among(state: State, modules: Syntax) -> Pattern:
    written = state.children(modules) if modules.type == "list" else [modules]
    listed = matching.make_list(state.translate_all(written))
    is_listed = patterns.Satisfies(lambda found: Prim(sequences.contains, [listed, found]))
    return matching.MapOf([(matching.atom(maps.STRUCT), is_listed)])
