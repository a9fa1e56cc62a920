"""Destructuring, and the forms that bind names: `let`, `loop` and `for`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import takewhile

from sutra.frontends.clojure import language
from sutra.frontends.clojure.names import call_prelude
from sutra.frontends.clojure.state import Form, RecurTarget, State
from sutra.plugin import CompileError, tree
from sutra.plugin.dynamic import matching, sequences
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, Function, If, Let, Literal, Name, Node, Param, Prim, temporary


def bind(state: State, target: Syntax, value: Node) -> list[Node]:
    """Statements that declare the names of a binding form, which are then in scope."""
    whole = Name(temporary())
    match target.type:
        case "sym_lit":
            state.locals |= {state.symbol(target)}
            return [Let(state.symbol(target), apply_hint(state, target, value))]
        case "vec_lit":
            return [Let(whole.name, value), *_bind_items(state, target, whole)]
        case "map_lit":
            return [Let(whole.name, call_prelude(state, "as-map", value)), *_bind_keys(state, target, whole)]
    raise state.unsupported(target, "this binding form")


def apply_hint(state: State, node: Syntax, value: Node) -> Node:
    """The hints `^long` and `^double` convert."""
    for hint in node.children_by_field_name("meta"):
        if state.text(hint) in ("^long", "^double"):
            return call_prelude(state, state.text(hint)[1:], value)
    return value


def _bind_items(state: State, target: Syntax, whole: Node) -> list[Node]:
    """`[a b & rest :as all]`"""
    forms, lets = state.items(target), []
    walked = call_prelude(state, "as-seq", Prim(language.items, [whole])) if state.is_variadic(target) else whole
    for index, form in enumerate(forms):
        marker = state.symbol(forms[index - 1]) if index else ""
        if marker == ":as":
            lets += bind(state, form, whole)
        elif marker == "&":
            lets += bind(state, form, call_prelude(state, "nthnext", whole, Literal(index - 1)))
        elif state.symbol(form) not in ("&", ":as"):
            lets += bind(state, form, call_prelude(state, "finite-nth", walked, Literal(index), matching.nil()))
    return lets


def _bind_keys(state: State, target: Syntax, whole: Node) -> list[Node]:
    """`{a :a, :keys [b], :strs [c], :or {b 1}, :as all}`"""
    defaults: dict[str, Syntax] = {}
    for left, right in state.pairs(target):
        if state.symbol(left) == ":or":
            defaults |= {state.symbol(name): value for name, value in state.pairs(right)}

    def take(form: Syntax, key: Node) -> list[Node]:
        name = state.symbol(form)
        default = [state.translate(defaults[name])] if name in defaults else []
        return bind(state, form, call_prelude(state, "get", whole, key, *default))

    lets = []
    for left, right in state.pairs(target):
        marker = state.symbol(left)
        if marker in (":keys", ":strs"):
            for form in state.items(right):
                name = state.symbol(form)
                lets += take(form, matching.atom(f":{name}") if marker == ":keys" else Literal(name))
        elif marker == ":as":
            lets += bind(state, right, whole)
        elif marker != ":or":
            lets += take(left, state.translate(right))
    return lets


def bind_pairs(state: State, vector: Syntax) -> list[Node]:
    return [let for target, value in state.pairs(vector) for let in bind(state, target, state.translate(value))]


def translate_let(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    with state.scope():
        return Block([*bind_pairs(state, state.part(node, forms, 0)), state.body(forms[1:])])


def repeatable(state: State, targets: Sequence[Syntax], values: Sequence[Node], body: Callable[[], Node]) -> Node:
    """`body` with `targets` bound to `values`, and again at each `recur`."""
    state.recur_target = target = RecurTarget([temporary() for _ in targets], temporary())
    lets = [let for form, slot in zip(targets, target.slots, strict=True) for let in bind(state, form, Name(slot))]
    result = Block([*lets, body()])
    whole = tree.Loop(None, tree.Break(target.label, result), label=target.label) if target.used else result
    return Block([*map(Let, target.slots, values), whole])


def translate_loop(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    with state.scope():
        pairs, lets = state.pairs(state.part(node, forms, 0)), []
        starts = [temporary() for _ in pairs]
        for start, (target, value) in zip(starts, pairs, strict=True):
            lets += [Let(start, state.translate(value)), *bind(state, target, Name(start))]
        targets = [target for target, _ in pairs]
        return Block([*lets, repeatable(state, targets, list(map(Name, starts)), lambda: state.body(forms[1:]))])


def translate_recur(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    if (target := state.recur_target) is None or len(forms) != len(target.slots):
        raise CompileError("'recur' does not match a loop or a function around it", state.location(node))
    target.used = True
    names = [temporary() for _ in forms]
    values = map(Let, names, state.expressions(forms))
    return Block([*values, *map(tree.Assign, target.slots, map(Name, names)), tree.Continue(target.label)])


def translate_for(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    items = _comprehension(state, state.pairs(state.part(node, forms, 0)), forms[1:])
    return Prim(language.lazy, [Function("", [], items)])


def _comprehension(state: State, pairs: Sequence[tuple[Syntax, Syntax]], body: Sequence[Form]) -> Node:
    """The results of `body`, for a binding, the modifiers after it, and any further bindings."""
    if not pairs:
        return matching.make_list([state.body(body)])
    (target, written), *later = pairs
    modifiers = list(takewhile(lambda pair: pair[0].type == "kwd_lit", later))

    def for_item(then: Callable[[], Node], skipped: Node, stopped: Node) -> Node:
        item = temporary()
        with state.scope():
            lets = bind(state, target, Name(item))
            result = _modified(state, modifiers, then, {":when": skipped, ":while": stopped})
        return Function("", [Param(item)], Block([*lets, result]))

    source = state.translate(written)
    if any(state.symbol(marker) == ":while" for marker, _ in modifiers):
        goes_on = for_item(lambda: Literal(True), skipped=Literal(True), stopped=Literal(False))
        source = call_prelude(state, "take-while", goes_on, source)
    nothing = matching.make_list([])
    results = for_item(lambda: _comprehension(state, later[len(modifiers) :], body), nothing, nothing)
    return Prim(sequences.flat_map, [Prim(language.items, [source]), results])


def _modified(
    state: State, modifiers: Sequence[tuple[Syntax, Syntax]], then: Callable[[], Node], exits: Mapping[str, Node]
) -> Node:
    """`then()`, inside each `:let`. Where a `:when` or a `:while` fails, the result is its one of `exits`."""
    if not modifiers:
        return then()
    (keyword, operand), *later = modifiers
    marker = state.symbol(keyword)
    if marker == ":let":
        return Block([*bind_pairs(state, operand), _modified(state, later, then, exits)])
    if marker not in exits:
        raise state.unsupported(keyword, f"'{marker}' in a 'for'")
    return If(matching.truthy(state.translate(operand)), _modified(state, later, then, exits), exits[marker])
