"""What can be assigned to, and deleted."""

from __future__ import annotations

import ast
from collections.abc import Callable

from sutra.frontends.python.model import Class, Role
from sutra.frontends.python.semantics import calls, iteration, sequences
from sutra.frontends.python.translate.state import State, none, prim
from sutra.plugin import aggregates, lists, tree


def held(value: tree.Node, into: list[tree.Node]) -> tree.Name:
    """A name for `value`, whose declaration is added to `into`."""
    into.append(tree.Let(name := tree.temporary(), value))
    return tree.Name(name)


def send(receiver: tree.Node, name: str, *arguments: tree.Node) -> tree.Node:
    return prim(calls.send, receiver, prim(lists.make_items, *arguments), name=name)


def ends_of(state: State, node: ast.Slice) -> list[tree.Node]:
    return [state.expression(part) if part else none() for part in (node.lower, node.upper, node.step)]


def assign(state: State, target: ast.expr, value: tree.Node) -> list[tree.Node]:
    if isinstance(target, ast.Name):
        return [state.assign(target, target.id, value)]
    made: list[tree.Node] = []
    if not isinstance(target, ast.Tuple | ast.List):
        new = held(value, made)
        _, write = place(state, target, made)
        return [*made, write(new)]
    star = next((n for n, each in enumerate(target.elts) if isinstance(each, ast.Starred)), None)
    parts = held(prim(iteration.unpacked, value, count=len(target.elts), star=star), made)
    for position, each in enumerate(target.elts):
        inner = each.value if isinstance(each, ast.Starred) else each
        made += assign(state, inner, prim(aggregates.item, parts, position=position))
    return made


def place(state: State, target: ast.expr, into: list[tree.Node]) -> tuple[tree.Node, Callable[[tree.Node], tree.Node]]:
    """How to read an attribute, an item or a slice, and how to write it. What they share is evaluated once, `into`."""
    match target:
        case ast.Attribute() if isinstance(class_ := state.binding(target.value), Class):
            member = class_.members.get(state.mangled(target.attr))
            if member is None or member.role is not Role.VALUE or state.module.is_live:
                raise state.unsupported(target, f"assigning to '{ast.unparse(target)}'")
            return tree.Name(member.symbol), lambda new: tree.Assign(member.symbol, new)
        case ast.Attribute():
            owner, name = held(state.expression(target.value), into), state.mangled(target.attr)
            return prim(calls.get, owner, name=name), lambda new: prim(calls.put, owner, new, name=name)
        case ast.Subscript(slice=ast.Slice() as ends):
            owner = held(state.expression(target.value), into)
            bounds = [held(end, into) for end in ends_of(state, ends)]
            return prim(sequences.get_slice, owner, *bounds), lambda new: send(owner, "_set_slice", *bounds, new)
        case ast.Subscript():
            owner, key = held(state.expression(target.value), into), held(state.expression(target.slice), into)
            return prim(sequences.get, owner, key), lambda new: prim(sequences.put, owner, key, new)
    raise state.unsupported(target, "assigning to this")


def delete(state: State, target: ast.expr) -> tree.Node:
    if not isinstance(target, ast.Subscript):
        raise state.unsupported(target, "'del' of anything but an item or a slice")
    if isinstance(target.slice, ast.Slice):
        return send(state.expression(target.value), "_delete_slice", *ends_of(state, target.slice))
    return send(state.expression(target.value), "__delitem__", state.expression(target.slice))
