"""Assignments and destructuring."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sutra.frontends.typescript import operators, primitives, properties, values
from sutra.frontends.typescript.literals import translate_key
from sutra.frontends.typescript.names import find_global
from sutra.frontends.typescript.nodes import Continuation, access, binary, logical, read_item, undefined
from sutra.frontends.typescript.state import Kind, Rule, State
from sutra.frontends.typescript.syntax import CHAIN, TRANSPARENT
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.trees import evaluate_once

Binder = Callable[[State, Syntax, tree.Node], tree.Node]
"""`declare` or `assign`: gives a value to a name or a place."""


class _Place(NamedTuple):
    setup: list[tree.Node]
    """What to evaluate first."""
    read: tree.Node
    write: Continuation

    def stored(self, value: tree.Node) -> tree.Node:
        """Writes `value`, and gives it."""
        return evaluate_once([value], lambda new: tree.Block([self.write(new), new]))


def _place(state: State, node: Syntax, may_be_missing: bool = False) -> _Place:
    while node.type in (*TRANSPARENT, "non_null_expression"):
        node = state.children(node)[0]
    found = find_global(state, node)
    if found and found.kind is Kind.LET:
        return _variable(found.name)
    if not found and node.type in CHAIN:
        return _property(state, node, may_be_missing)
    if not found and state.text(node) in state.locals:
        return _variable(state.locals[state.text(node)])
    raise state.unsupported(node, f"assigning to '{state.text(node)}'")


def _variable(name: str) -> _Place:
    return _Place([], tree.Name(name), partial(tree.Assign, name))


def _property(state: State, node: Syntax, may_be_missing: bool) -> _Place:
    holder, key = tree.Name(tree.temporary()), tree.Name(tree.temporary())
    setup: list[tree.Node] = [tree.Let(holder.name, state.translate_field(node, "object"))]
    if node.type == "member_expression":
        name = state.text(state.field(node, "property"))
        read = access(state, properties.get, name, holder)
        return _Place(setup, read, partial(access, state, properties.put, name, holder))
    setup.append(tree.Let(key.name, state.translate_field(node, "index")))
    read = read_item(holder, key, may_be_missing)
    return _Place(setup, read, lambda new: tree.Prim(properties.put_keyed, [holder, key, new]))


def destructure(state: State, pattern: Syntax, value: tree.Node, bind: Binder) -> list[tree.Node]:
    """`bind` for each name or place in a pattern."""
    if pattern.type in ("assignment_pattern", "object_assignment_pattern"):
        value = or_default(state, value, state.field(pattern, "right"))
        return destructure(state, state.field(pattern, "left"), value, bind)
    if pattern.type not in ("array_pattern", "object_pattern"):
        return [bind(state, pattern, value)]
    whole = tree.Name(tree.temporary())
    if pattern.type == "object_pattern":
        return [tree.Let(whole.name, value), *_destructure_object(state, pattern, whole, bind)]
    found: list[tree.Node] = [tree.Let(whole.name, tree.Prim(primitives.spread, [value]))]
    position = 0.0
    for each in pattern.children:
        if each.type == ",":
            position += 1
        elif each.type == "rest_pattern":
            rest = tree.Prim(primitives.PRIMITIVES["slice"], [whole, tree.Literal(position), tree.Literal(math.inf)])
            found += destructure(state, state.children(each)[0], tree.Prim(values.new_array, [rest]), bind)
        elif each.is_named and not each.is_extra:
            found += destructure(state, each, read_item(whole, tree.Literal(position), may_be_missing=True), bind)
    return found


def _destructure_object(state: State, pattern: Syntax, whole: tree.Node, bind: Binder) -> list[tree.Node]:
    found: list[tree.Node] = []
    keys: list[tree.Node] = []
    for each in state.children(pattern):
        if each.type == "rest_pattern":
            others = tree.Prim(properties.others, [whole, *keys])
            found += destructure(state, state.children(each)[0], others, bind)
            continue
        key = translate_key(state, each.child_by_field_name("key") or each.child_by_field_name("left") or each)
        if not isinstance(key, tree.Literal) or not isinstance(key.value, str):
            raise state.unsupported(each, "a computed key in a pattern")
        keys.append(key)
        target = state.field(each, "value") if each.type == "pair_pattern" else each
        found += destructure(state, target, access(state, properties.get, key.value, whole), bind)
    return found


def or_default(state: State, value: tree.Node, default: Syntax) -> tree.Node:
    def choose(given: tree.Node) -> tree.Node:
        present = tree.with_key(values.without_atoms, given, [values.UNDEFINED])
        return tree.If(binary("===", given, undefined()), state.translate(default), present)

    return evaluate_once([value], choose)


def assign(state: State, target: Syntax, value: tree.Node) -> tree.Node:
    place = _place(state, target)
    return tree.Block([*place.setup, place.stored(value)], location=state.location(target))


def _assignment_expression(state: State, node: Syntax) -> tree.Node:
    left, value = state.field(node, "left"), state.translate_field(node, "right")
    if left.type not in ("array_pattern", "object_pattern"):
        return assign(state, left, value)
    return evaluate_once([value], lambda whole: tree.Block([*destructure(state, left, whole, assign), whole]))


def _augmented_assignment_expression(state: State, node: Syntax) -> tree.Node:
    operator, operand = state.field(node, "operator").type[:-1], state.translate_field(node, "right")
    is_logical = operator in ("&&", "||", "??")
    place = _place(state, state.field(node, "left"), may_be_missing=is_logical)
    if is_logical:
        return tree.Block([*place.setup, logical(operator, place.read, place.stored(operand))])
    return tree.Block([*place.setup, place.stored(binary(operator, place.read, operand))])


def _update_expression(state: State, node: Syntax) -> tree.Node:
    setup, read, write = _place(state, state.field(node, "argument"))
    old, new = tree.Name(tree.temporary()), tree.Name(tree.temporary())
    setup.append(tree.Let(old.name, tree.Prim(operators.to_number, [read])))
    setup.append(tree.Let(new.name, binary(state.field(node, "operator").type[0], old, tree.Literal(1.0))))
    return tree.Block([*setup, write(new), old if node.children[0].is_named else new])


def declare(state: State, name: Syntax, value: tree.Node) -> tree.Node:
    return tree.Let(state.text(name), value, location=state.location(name))


RULES: dict[str, Rule] = {
    "assignment_expression": _assignment_expression,
    "augmented_assignment_expression": _augmented_assignment_expression,
    "update_expression": _update_expression,
}
