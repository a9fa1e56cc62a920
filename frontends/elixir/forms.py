"""Special forms. Each takes its call, and `first`: the value that a `|>` passes to it, if there is one."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.frontends.elixir.clauses import (
    guarded_clause,
    leaking_block,
    match_clauses,
    split_arrow,
    translate_body,
    translate_clauses,
    translate_statements,
)
from sutra.frontends.elixir.exceptions import translate_raise, translate_try
from sutra.frontends.elixir.names import call_prelude
from sutra.frontends.elixir.state import State
from sutra.plugin.dynamic import functions, matching, sequences
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, Function, If, Let, Name, Node, Param, Prim, temporary

Form = Callable[[State, Syntax, Sequence[Node]], Node]


def _subject(state: State, node: Syntax, first: Sequence[Node]) -> list[Node]:
    if not first and not state.arguments(node):
        raise state.syntax_error(node)
    return list(first) or translate_statements(state, state.arguments(node)[0])


def _if(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    *before, condition = _subject(state, node, first)
    options = state.options(node)
    then = translate_body(state, options.get("do", []))
    otherwise = translate_body(state, options.get("else", []))
    if state.callee(node) == "unless":
        then, otherwise = otherwise, then
    return leaking_block(state, [*before, If(matching.truthy(condition), then, otherwise)])


def _case(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    *before, subject = _subject(state, node, first)
    clauses = translate_clauses(state, state.options(node).get("do", []))
    return leaking_block(state, [*before, match_clauses(subject, clauses)])


def _cond(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    arms = []
    for clause in state.options(node).get("do", []):
        tests, _, body = split_arrow(state, clause)
        if len(tests) != 1:
            raise state.syntax_error(clause)
        arms.append((translate_statements(state, tests[0]), translate_body(state, body)))
    result = matching.fail("no condition of 'cond' holds")
    for (*before, test), then in reversed(arms):
        result = Block([*before, If(matching.truthy(test), then, result)])
    return result


def _steps(state: State, node: Syntax) -> list[Syntax]:
    return [step for step in state.arguments(node) if step.type != "keywords"]


def _with(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    options, handler, value = state.options(node), temporary(), temporary()
    otherwise = match_clauses(Name(value), translate_clauses(state, options["else"])) if "else" in options else None

    def rest(steps: Sequence[Syntax]) -> Node:
        if not steps:
            return translate_body(state, options.get("do", []))
        if state.operator(steps[0]) != "<-":
            return Block([*translate_statements(state, steps[0]), rest(steps[1:])])
        left, right = state.sides(steps[0])
        subject = Let(value, state.translate(right))
        clause = guarded_clause(state, left, lambda: rest(steps[1:]))
        failed = Prim(functions.call, [Name(handler), Name(value)]) if otherwise else Name(value)
        return Block([subject, match_clauses(Name(value), [clause], failed)])

    before = [Let(handler, Function("", [Param(value)], otherwise))] if otherwise else []
    return Block([*before, rest(_steps(state, node))])


def _generator(state: State, step: Syntax) -> tuple[Syntax, Node]:
    """The pattern, and the list that it goes through."""
    if step.type != "bitstring":
        left, right = state.sides(step)
        return left, call_prelude(state, "Enum.to_list", state.translate(right))
    segment, *others = state.children(step)
    if others or state.operator(segment) != "<-":
        raise state.unsupported(step, "a generator over a binary that takes several segments")
    left, right = state.sides(segment)
    if state.operator(left) != "::":
        return left, call_prelude(state, ":binary.bin_to_list", state.translate(right))
    if state.text(state.sides(left)[1]) != "utf8":
        raise state.unsupported(left, "a generator over a binary that takes other than bytes or utf8")
    return state.sides(left)[0], call_prelude(state, "String.to_charlist", state.translate(right))


def _for(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    options, accumulator = state.options(node), temporary()
    reduces = "reduce" in options

    def rest(steps: Sequence[Syntax]) -> Node:
        """The list of the results from these steps, or the accumulator after them."""
        if not steps and reduces:
            return match_clauses(Name(accumulator), translate_clauses(state, options.get("do", [])))
        if not steps:
            return matching.make_list([translate_body(state, options.get("do", []))])
        step, *later = steps
        skipped = Name(accumulator) if reduces else matching.make_list([])
        if state.operator(step) != "<-" and step.type != "bitstring":
            *before, test = translate_statements(state, step)
            return Block([*before, If(matching.truthy(test), rest(later), skipped)])
        (left, items), item = _generator(state, step), temporary()
        body = match_clauses(Name(item), [guarded_clause(state, left, lambda: rest(later))], skipped)
        if reduces:
            return Prim(
                sequences.fold, [items, Name(accumulator), Function("", [Param(item), Param(accumulator)], body)]
            )
        return Prim(sequences.flat_map, [items, Function("", [Param(item)], body)])

    if reduces:
        return Block([Let(accumulator, translate_body(state, options["reduce"])), rest(_steps(state, node))])
    result = rest(_steps(state, node))
    if "uniq" in options and state.text(options["uniq"][0]) == "true":
        result = call_prelude(state, "Enum.uniq", result)
    if "into" in options:
        result = call_prelude(state, "Enum.into", result, translate_body(state, options["into"]))
    return result


FORMS: dict[str, Form] = {
    "if": _if,
    "unless": _if,
    "case": _case,
    "cond": _cond,
    "with": _with,
    "for": _for,
    "try": translate_try,
    "raise": translate_raise,
}
