"""`if`, `when`, `cond`, `case` and their relatives."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.frontends.clojure.bindings import bind
from sutra.frontends.clojure.literals import translate_quoted
from sutra.frontends.clojure.names import call_prelude, tree_name
from sutra.frontends.clojure.state import Form, State
from sutra.plugin.dynamic import functions, kinds, matching, ordering
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, If, Let, Literal, Name, Node, Prim, temporary
from sutra.plugin.trees import evaluate_once

CONDITIONALS = ("if", "if-not", "if-let", "if-some", "when", "when-not", "when-let", "when-some")

_NOT_NIL = {(): True, ("some?",): True, ("seq",): True, ("map?",): True, ("nil?",): False, ("empty?",): False}
"""For the function that a test applies, if any, the outcome that rules nil out."""


def translate_and(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    return _chain(matching.both, state.expressions(forms) or [Literal(True)])


def translate_or(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    return _chain(matching.either, state.expressions(forms) or [matching.nil()])


def _chain(combine: Callable[[Node, Node], Node], operands: Sequence[Node]) -> Node:
    *earlier, result = operands
    for operand in reversed(earlier):
        result = combine(operand, result)
    return result


def _branch(state: State, test: Form, then: Node, otherwise: Node) -> Node:
    """In an arm where the test shows that a local is not nil, its type says so."""
    arms = {True: then, False: otherwise}
    if not isinstance(test, Node) and (found := _rules_out_nil(state, test)):
        name, outcome = found
        arms[outcome] = Block([Let(name, Prim(kinds.without_nil, [Name(name)])), arms[outcome]])
    return If(matching.truthy(state.expression(test)), arms[True], arms[False])


def _rules_out_nil(state: State, test: Syntax) -> tuple[str, bool] | None:
    """The local that a test is about, and the outcome in which it is not nil."""
    *head, name = [state.symbol(form) for form in state.list_items(test) or [test]]
    is_redefined = any(function in state.locals or function in state.definitions.arities for function in head)
    if tuple(head) not in _NOT_NIL or name not in state.locals or is_redefined:
        return None
    return tree_name(name), _NOT_NIL[tuple(head)]


def translate_conditional(state: State, node: Syntax, name: str, forms: Sequence[Form]) -> Node:
    if not forms:
        raise state.syntax_error(node)
    if name.startswith("if"):
        then, otherwise = forms[1:2], state.body(forms[2:])
    else:
        then, otherwise = forms[1:], matching.nil()
    if name in ("if", "when"):
        return _branch(state, forms[0], state.body(then), otherwise)
    if name.endswith("-not"):
        return _branch(state, forms[0], otherwise, state.body(then))
    pairs = state.pairs(state.part(node, forms, 0))
    if len(pairs) != 1:
        raise state.syntax_error(node)
    target, written = pairs[0]
    value = Name(temporary())
    first = Let(value.name, state.translate(written))
    test = matching.truthy(value) if name.endswith("-let") else call_prelude(state, "some?", value)
    with state.scope():
        lets = bind(state, target, Prim(kinds.without_nil, [value]))
        return Block([first, If(test, Block([*lets, state.body(then)]), otherwise)])


def _first(state: State, forms: Sequence[Form], test: Callable[[Form], Node], otherwise: Node) -> Node:
    """The result that follows the first form to pass `test`. A last form on its own is the default."""
    result = state.expression(forms[-1]) if len(forms) % 2 else otherwise
    for key, value in reversed(list(zip(forms[::2], forms[1::2], strict=False))):
        result = If(test(key), state.expression(value), result)
    return result


def translate_cond(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    if len(forms) % 2:
        raise state.syntax_error(node)
    result = matching.nil()
    for test, value in reversed(list(zip(forms[::2], forms[1::2], strict=True))):
        result = _branch(state, test, state.expression(value), result)
    return result


def translate_condp(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    if len(forms) < 2 or any(not isinstance(form, Node) and state.symbol(form) == ":>>" for form in forms):
        raise state.unsupported(node, "this kind of 'condp'")

    def choose(predicate: Node, subject: Node) -> Node:
        def test(form: Form) -> Node:
            return matching.truthy(Prim(functions.call, [predicate, state.expression(form), subject]))

        return _first(state, forms[2:], test, matching.fail("no clause of 'condp' matches"))

    return evaluate_once(state.expressions(forms[:2]), choose)


def translate_case(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    name = temporary()

    def test(form: Form) -> Node:
        key = state.part(node, [form], 0)
        options = state.items(key) if key.type == "list_lit" else [key]
        tests = [Prim(ordering.equal, [Name(name), translate_quoted(state, option)]) for option in options]
        return _chain(matching.either, tests or [Literal(False)])

    subject = Let(name, state.body(forms[:1]))
    return Block([subject, _first(state, forms[1:], test, matching.fail("no clause of 'case' matches"))])
