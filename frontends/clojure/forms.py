"""Lists as code: the choice between a special form and a call, the threading macros, `format` and `try`."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from sutra.frontends.clojure import language
from sutra.frontends.clojure.bindings import bind, translate_for, translate_let, translate_loop, translate_recur
from sutra.frontends.clojure.conditionals import (
    CONDITIONALS,
    translate_and,
    translate_case,
    translate_cond,
    translate_conditional,
    translate_condp,
    translate_or,
)
from sutra.frontends.clojure.functions import translate_assertion, translate_fn, translate_letfn
from sutra.frontends.clojure.literals import translate_quoted
from sutra.frontends.clojure.names import call_prelude, overloaded, translate_call, tree_name
from sutra.frontends.clojure.state import Form, Rule, State
from sutra.plugin import patterns
from sutra.plugin.dynamic import formats, kinds, matching
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, Function, If, Let, Literal, Name, Node, Param, Prim, temporary

_THREADING = ("->", "->>", "some->", "some->>", "cond->", "cond->>")
_ARGUMENT = r"(?<![^\s(\[{,])%(\d{0,2}|&)(?![^\s)\]},])"
"""`%`, `%2` or `%&`, as a whole symbol."""


def _anon_fn_lit(state: State, node: Syntax) -> Node:
    without_strings = re.sub(r'"(?:\\.|[^"\\])*"', "", state.text(node))
    found = re.findall(_ARGUMENT, without_strings)
    count = max((int(number or 1) for number in found if number != "&"), default=0)
    names = [f"%{index + 1}" for index in range(count)]
    variadic = "&" in found
    if variadic:
        names.append("%&")
    with state.scope("%", *names):
        state.recur_target = None
        body = _form(state, node, state.items(node))
    if variadic:
        rest = tree_name("%&")
        body = Block([Let(rest, Prim(language.sequence, [Name(rest)])), body])
    return overloaded([Function("", [Param(tree_name(name)) for name in names], body)], variadic)


def _list_lit(state: State, node: Syntax) -> Node:
    return _form(state, node, state.items(node))


def _form(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    if not forms:
        return translate_quoted(state, node)
    head, rest = state.part(node, forms, 0), forms[1:]
    name = state.symbol(head)
    if name not in state.locals and name not in state.definitions.arities:
        if name in _SPECIAL:
            return _SPECIAL[name](state, node, rest)
        if name in CONDITIONALS:
            return translate_conditional(state, node, name, rest)
        if name in _THREADING:
            return _thread(state, node, name, rest)
        if name in ("double", "int", "long") and len(rest) == 1 and (operands := _quotient(state, rest[0])):
            # A ratio that is converted at once need never exist.
            rest = [call_prelude(state, "rounded-ratio" if name == "double" else "quot", *operands)]
    return translate_call(state, head, state.expressions(rest))


def _quotient(state: State, form: Form) -> list[Node]:
    """The operands of `(/ a b)`."""
    items = state.list_items(form)
    is_quotient = len(items) == 3 and state.symbol(items[0]) == "/" and "/" not in state.locals
    return state.translate_all(items[1:]) if is_quotient else []


def _format(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    def write(found: re.Match[str], value: Node) -> Node | None:
        if places := re.fullmatch(r"%\.([1-9])f", found[0]):
            return call_prelude(state, "format-float", value, Literal(int(places[1])))
        if not (spec := re.fullmatch(r"%([-0]?)(\d{0,3})([sd])", found[0])):
            return None
        text = call_prelude(state, f"format-{spec[3]}", value)
        return call_prelude(state, "format-width", text, Literal(spec[1]), Literal(int(spec[2]))) if spec[2] else text

    template = state.translate(state.part(node, forms, 0))
    if isinstance(template, Literal) and isinstance(template.value, str):
        values, escapes = state.expressions(forms[1:]), {"%n": "\n", "%%": "%"}
        if text := formats.expand(template.value, r"%[-\d.,+]*.?", escapes, values, write):
            return text
    raise state.unsupported(node, "this format", "use a literal with %s, %d or %.Nf")


def _thread(state: State, node: Syntax, name: str, forms: Sequence[Form]) -> Node:
    def step(form: Form, value: Node) -> Node:
        call = state.part(node, [form], 0)
        head, *rest = state.list_items(call) or [call]
        result = _form(state, call, [head, *rest, value] if name.endswith(">>") else [head, value, *rest])
        result.location = result.location or state.location(call)
        return result

    value = state.body(forms[:1])
    if name.startswith("-"):
        for form in forms[1:]:
            value = step(form, value)
        return value
    now = Name(temporary())
    lets = [Let(now.name, value)]
    if name.startswith("some"):
        for form in forms[1:]:
            then = step(form, Prim(kinds.without_nil, [now]))
            lets.append(Let(now.name, If(call_prelude(state, "some?", now), then, matching.nil())))
    else:
        for test, form in zip(forms[1::2], forms[2::2], strict=False):
            lets.append(Let(now.name, If(matching.truthy(state.expression(test)), step(form, now), now)))
    return Block([*lets, now])


def _as(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    target = state.part(node, forms, 1)
    *steps, last = forms[0], *forms[2:]
    with state.scope():
        lets = [let for form in steps for let in bind(state, target, state.expression(form))]
        return Block([*lets, state.expression(last)])


def _try(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    body, handlers = [], []
    for form in forms:
        parts = state.list_items(form)
        if parts and state.symbol(parts[0]) == "finally":
            raise state.unsupported(parts[0], "'finally'")
        if len(parts) < 3 or state.symbol(parts[0]) != "catch":
            body.append(form)
            continue
        name = state.symbol(parts[2])
        with state.scope(name):
            caught = patterns.View(lambda thrown: call_prelude(state, "caught", thrown), patterns.Bind(name))
            test = call_prelude(state, "extends?", Name(name), Literal(state.symbol(parts[1]).rpartition(".")[2]))
            handlers.append(patterns.Clause(patterns.TupleOf([patterns.ANYTHING, caught]), state.body(parts[3:]), test))
    return matching.attempt(state.body(body), handlers)


_SPECIAL: dict[str, Callable[[State, Syntax, Sequence[Form]], Node]] = {
    "do": lambda state, node, forms: state.body(forms),
    "comment": lambda state, node, forms: matching.nil(),
    "quote": lambda state, node, forms: translate_quoted(state, state.part(node, forms, 0)),
    "assert": lambda state, node, forms: translate_assertion(state, state.part(node, forms, 0)),
    "and": translate_and,
    "or": translate_or,
    "let": translate_let,
    "letfn": translate_letfn,
    "loop": translate_loop,
    "recur": translate_recur,
    "fn": translate_fn,
    "for": translate_for,
    "cond": translate_cond,
    "condp": translate_condp,
    "case": translate_case,
    "try": _try,
    "as->": _as,
    "format": _format,
}

RULES: dict[str, Rule] = {
    "anon_fn_lit": _anon_fn_lit,
    "list_lit": _list_lit,
}
