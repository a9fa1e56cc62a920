"""Assignments to variables, fields and items."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from sutra.frontends.scala import dispatch, values
from sutra.frontends.scala.arguments import translate_arguments
from sutra.frontends.scala.dispatch import Call
from sutra.frontends.scala.instances import this_value
from sutra.frontends.scala.language import conformed
from sutra.frontends.scala.model import Member, MemberKind, Template
from sutra.frontends.scala.names import resolve, static_object
from sutra.frontends.scala.nodes import Group, call_member, send
from sutra.frontends.scala.state import Local, Rule, State
from sutra.plugin import CompileError, tree
from sutra.plugin.grammar import Syntax

_Writer = Callable[[tree.Node], tree.Node]


class _Place(NamedTuple):
    setup: Sequence[tree.Node]
    """What to evaluate first."""
    read: tree.Node
    write: _Writer | None
    """None if it is not a `var`."""


def _assignment_expression(state: State, node: Syntax) -> tree.Node:
    setup, _, write = _place(state, state.field(node, "left"))
    if write is None:
        raise CompileError("only a 'var' can be assigned", state.location(node))
    return tree.Block([*setup, write(state.expression(state.field(node, "right")))])


def compound_assignment(state: State, target: Syntax, operator: str, operands: Group) -> tree.Node:
    """`x += y` is a method of `x` if it has one, and otherwise `x = x + y`."""
    setup, read, write = _place(state, target)
    old = tree.Name(tree.temporary())
    result = call_member(state, old, Call(operator), [operands])
    if write is not None:
        assignment = write(call_member(state, old, Call(operator[:-1]), [operands]))
        result = tree.If(tree.with_key(dispatch.has_member, old, operator), result, assignment)
    return tree.Block([*setup, tree.Let(old.name, read), result])


def _place(state: State, node: Syntax) -> _Place:
    inner, holder = state.children(node), tree.Name(tree.temporary())
    if node.type == "call_expression" and not _constructs(state, inner[0]):
        indices = [tree.Let(tree.temporary(), index) for _, index in translate_arguments(state, inner[1])]
        names = [tree.Name(each.name) for each in indices]
        setup = [tree.Let(holder.name, state.translate(inner[0])), *indices]
        return _Place(setup, send(state, holder, "apply", *names), partial(send, state, holder, "update", *names))
    if node.type == "field_expression":
        owner, name = static_object(state, inner[0]), state.text(inner[1])
        if owner is None:
            setup = [tree.Let(holder.name, state.translate(inner[0]))]
            return _Place(setup, send(state, holder, name), partial(_write_field, holder, name, None))
        return _Place([], state.translate(node), _member_writer(state, node, owner, name))
    if node.type != "identifier":
        return _Place([], state.translate(node), None)
    name = state.text(node)
    if name in state.locals:
        return _Place([], state.translate(node), _variable_writer(name, state.locals[name]))
    owner, name = resolve(state, name) or (None, name)
    return _Place([], state.translate(node), _member_writer(state, node, owner, name))


def _member_writer(state: State, node: Syntax, owner: Template | None, name: str) -> _Writer | None:
    if owner and owner.is_object and name in owner.members:
        return _variable_writer(owner.qualify(name), owner.members[name])
    if not owner and state.template.is_object:
        return lambda _: state.translate(node)  # which says that the name is unknown
    return lambda new: _write_field(this_value(state), name, owner, new)


def _constructs(state: State, callee: Syntax) -> bool:
    """Whether a call makes a value, as `ArrayBuffer[Int]()` does, and so is not a place."""
    owner = static_object(state, callee)
    return callee.type == "generic_function" or bool(owner and not owner.find("update"))


def _write_field(receiver: tree.Node, name: str, within: Template | None, new: tree.Node) -> tree.Node:
    return tree.Prim(partial(dispatch.write, name=name, within=within), [receiver, new])


def _variable_writer(name: str, variable: Local | Member) -> _Writer | None:
    if variable.kind is not MemberKind.VAR:
        return None
    return lambda new: tree.Assign(name, tree.Prim(values.assigned, [tree.Name(name), conformed(new, variable.type)]))


RULES: dict[str, Rule] = {"assignment_expression": _assignment_expression}
