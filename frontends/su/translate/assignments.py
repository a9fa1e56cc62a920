"""Statements that store: assignments, `void` methods, and loops that are called by reference."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from sutra.frontends.su import syntax
from sutra.frontends.su.semantics import calls, containers
from sutra.frontends.su.semantics.conversions import QUIET, convert, declared_like
from sutra.frontends.su.semantics.types import ANY, UseSite
from sutra.frontends.su.translate.calls import VOID_BUILTINS, loop_call, method_call, translate_call
from sutra.frontends.su.translate.names import check_field, class_named, declared_type, read, report_unknown
from sutra.frontends.su.translate.operands import note_embedded, site_of
from sutra.frontends.su.translate.state import State, Variable, prim
from sutra.plugin import Context, Location, Value, aggregates, tree


class _Target(NamedTuple):
    """Something that can be assigned."""

    value: tree.Node
    write: Callable[[tree.Node, UseSite], None]


def _convert_like(context: Context, value: Value, old: Value, site: UseSite) -> Value:
    """A list with no written type may come to hold mixed items, so it draws no warning."""
    declared = declared_like(old.type)
    if declared.kind == "list" and declared.argument(0).kind != "vector":
        declared = ANY
    return convert(context, value, declared, site)


def _assign(state: State, variable: Variable, value: tree.Node, site: UseSite, at: Location) -> None:
    if variable.constant:
        state.diagnostics.warn(f"'{variable.origin.name}' is a const, but is assigned here", at)
    symbol = state.use(variable, assigns=True)
    if variable.declared is None:
        value = prim(_convert_like, value, tree.Name(symbol), site=site)
    else:
        value = prim(convert, value, declared=variable.declared, site=site)
    state.emit(tree.Assign(symbol, value, location=at))


def _target(state: State, node: syntax.Expression) -> _Target | None:
    """How to read and write a variable, or an item or field of one. Its indices are evaluated now, once."""
    if isinstance(node, syntax.Name):
        if (variable := state.find(node.name)) is None:
            return None
        return _Target(
            read(state, variable, node.at), lambda value, site: _assign(state, variable, value, site, node.at)
        )
    if not isinstance(node, syntax.Member | syntax.Index) or (outer := _target(state, node.receiver)) is None:
        return None
    whole, write = outer
    if isinstance(node, syntax.Member):
        check_field(state, node)
        return _Target(
            prim(calls.get_field, whole, at=node.at, name=node.name),
            lambda value, site: write(prim(calls.set_field, whole, value, at=node.at, name=node.name, site=site), site),
        )
    key = state.hold(state.expression(node.index))
    return _Target(
        prim(containers.get_item, whole, key, at=node.at),
        lambda value, site: write(prim(containers.set_item, whole, key, value, at=node.at, site=site), site),
    )


def translate_assignment(state: State, node: syntax.Assignment) -> None:
    target, value = _target(state, node.target), state.expression(node.value)
    if target is None:
        root = node.target
        while isinstance(root, syntax.Member | syntax.Index):
            root = root.receiver
        assert isinstance(root, syntax.Name)
        if root.name in state.functions or class_named(state, root):
            state.error(f"'{root.name}' is not a variable, and cannot be assigned", root.at)
        else:
            report_unknown(state, root.name, root.at, "variable", state.visible())
    elif node.operator is None:
        note_embedded(state, node.value, declared_type(state, node.target))
        target.write(value, site_of(state, node.value))
    else:
        site = UseSite(None if state.in_library else node.at, quiet=site_of(state, node.value).quiet)
        target.write(prim(calls.binary, target.value, value, at=node.at, operator=node.operator), site)


def rebinding_call(state: State, node: syntax.Call) -> bool:
    """Translate a statement that may call a `void` method, which gives its receiver a new value."""
    if not isinstance(callee := node.callee, syntax.Member):
        return False
    owner = class_named(state, callee.receiver)
    classes = [cls for cls in state.classes.values() if owner in (None, cls.name)]
    methods = [method for cls in classes if (method := cls.all_methods().get(callee.name))]
    is_builtin = callee.name in VOID_BUILTINS and (owner is None or (owner == "Axon" and not methods))
    if not (is_builtin or any(method.changes_receiver for method in methods)):
        return False
    if owner and not node.arguments:
        return False
    if (target := _target(state, node.arguments[0] if owner else callee.receiver)) is None:
        return False
    if owner:
        target.write(translate_call(state, node), QUIET)
    else:
        call = method_call(state, callee, node.arguments)
        target.write(
            prim(call.receiver_after, target.value, *map(state.expression, node.arguments), at=callee.at), QUIET
        )
    return True


def loop_by_reference(state: State, node: syntax.LoopCall) -> None:
    if (found := loop_call(state, node, by_reference=True)) is None:
        return
    last = state.hold(found.last)
    for position, argument in enumerate(found.arguments):
        if target := _target(state, argument):
            target.write(prim(aggregates.item, last, position=position), UseSite(argument.at))
        elif not isinstance(argument, syntax.Name) or argument.name in state.functions:
            state.error(
                "a loop called as a statement stores its last state here, so this must be a variable", argument.at
            )


def translate_unpack(state: State, node: syntax.Unpack) -> None:
    found = loop_call(state, node.call)
    if found and len(node.names) != len(node.call.state):
        state.error(f"'{node.call.name}' has {len(node.call.state)} state parameters, not {len(node.names)}", node.at)
    last = state.hold(found.last if found else tree.Literal(None))
    for position, name in enumerate(node.names):
        value = prim(aggregates.item, last, position=position)
        if (variable := state.find(name.name)) and variable.routine is state.routine:
            _assign(state, variable, value, UseSite(name.at), name.at)
        else:
            state.declare(name, name.name, None, value)
