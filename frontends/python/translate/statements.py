"""Statements. Each gives a list of nodes, since an assignment may declare its variable."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from typing import Any

from sutra.frontends.python.semantics import calls, lang, operators
from sutra.frontends.python.translate import functions, handlers, loops, names, patterns
from sutra.frontends.python.translate.expressions import OPERATORS
from sutra.frontends.python.translate.loops import condition
from sutra.frontends.python.translate.state import Global, State, none, prim
from sutra.frontends.python.translate.targets import assign, delete, held, place
from sutra.plugin import tree


def trainable_start(state: State, node: ast.Assign | ast.AnnAssign) -> tuple[str, ast.expr] | None:
    """The name and the starting value, if this is `name = trainable(start)`."""
    match node.targets if isinstance(node, ast.Assign) else [node.target], node.value:
        case [ast.Name(id=name)], ast.Call(func=callee, args=[start], keywords=[]):
            return (name, start) if state.path(callee) == "sutra.lang.trainable" else None
    return None


def _assign(state: State, node: ast.Assign | ast.AnnAssign) -> list[tree.Node]:
    if node.value is None:
        return []
    value = state.expression(node.value)
    if state.scope is None and (found := trainable_start(state, node)) and found[0] in state.declared_once:
        value = prim(lang.trainable, state.expression(found[1]), name=found[0])
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    made: list[tree.Node] = []
    value = held(value, made) if len(targets) > 1 else value
    return [*made, *(part for target in targets for part in assign(state, target, value))]


def _augmented(state: State, node: ast.AugAssign) -> list[tree.Node]:
    def changed(old: tree.Node) -> tree.Node:
        return prim(operators.binary, old, state.expression(node.value), name=OPERATORS[type(node.op)], in_place=True)

    if isinstance(node.target, ast.Name):
        return [state.assign(node, node.target.id, changed(state.variable(node.target)))]
    made: list[tree.Node] = []
    old, write = place(state, node.target, made)
    new = held(changed(old), made)
    return [tree.Block([*made, write(new)])]


def _tick_variables(state: State, node: ast.stmt) -> list[tree.Node]:
    """The declarations that hide, in one tick, the variables that no other tick reads."""
    symbols = []
    for name in state.routine.per_tick.get(node, ()):
        if state.scope is None and isinstance(binding := state.module.names.get(name), Global):
            symbols.append(binding.symbol)
        elif state.scope is not None and name in state.scope.symbols:
            symbols.append(state.scope.symbols[name])
    return [tree.Let(symbol, None) for symbol in symbols]


def _loop(state: State, node: ast.While | ast.For) -> list[tree.Node]:
    label, item = tree.temporary(), tree.temporary()
    end = tree.temporary() if node.orelse else label
    state.routine.loops.append((end, label))
    try:
        named = assign(state, node.target, tree.Name(item)) if isinstance(node, ast.For) else []
        body = tree.Block([*_tick_variables(state, node), *named, state.block(node.body)])
    finally:
        state.routine.loops.pop()
    if isinstance(node, ast.For):
        loop = loops.for_each(loops.iterable(state, node.iter), item, body, label, loops.embeds(state, node.body))
    else:
        loop = tree.Loop(condition(state, node.test), body, label=label)
    return [tree.Labelled(end, tree.Block([loop, state.block(node.orelse)])) if node.orelse else loop]


def _if(state: State, node: ast.If) -> list[tree.Node]:
    arms = (
        tree.Block([*_narrowing(state, node.test, arm, arm is node.body), state.block(arm)])
        for arm in (node.body, node.orelse)
    )
    return [tree.If(condition(state, node.test), *arms)]


def _narrowing(state: State, test: ast.expr, arm: list[ast.stmt], holds: bool) -> list[tree.Node]:
    """In an arm of `if isinstance(x, …)` that only reads `x`, an `x` with just the kinds that it can have there."""
    match test:
        case ast.Call(args=[ast.Name(id=name) as subject, classes]) if state.path(test.func) == "builtins.isinstance":
            is_own = state.scope is not None and name in state.scope.symbols and name not in state.scope.shared
            is_plain = all(isinstance(part, ast.Name | ast.Tuple | ast.Load) for part in ast.walk(classes))
            if is_own and is_plain and name not in names.bound(arm) and name not in names.captured(arm):
                return [
                    tree.Let(
                        name, prim(calls.narrowed, state.variable(subject), state.expression(classes), holds=holds)
                    )
                ]
    return []


def _return(state: State, node: ast.Return) -> list[tree.Node]:
    return [handlers.leave_function(state, state.expression(node.value) if node.value else none())]


def _evaluated(state: State, node: ast.Expr) -> list[tree.Node]:
    return [] if isinstance(node.value, ast.Constant) else [state.expression(node.value)]


TRANSLATORS: Mapping[type[ast.AST], Callable[[State, Any], list[tree.Node]]] = {
    **dict.fromkeys((ast.Pass, ast.Global, ast.Nonlocal, ast.Import, ast.ImportFrom), lambda state, node: []),
    ast.Expr: _evaluated,
    ast.Assign: _assign,
    ast.AnnAssign: _assign,
    ast.AugAssign: _augmented,
    ast.Delete: lambda state, node: [delete(state, target) for target in node.targets],
    ast.If: _if,
    ast.While: _loop,
    ast.For: _loop,
    ast.Break: lambda state, node: [handlers.leave_tick(state, is_break=True)],
    ast.Continue: lambda state, node: [handlers.leave_tick(state, is_break=False)],
    ast.Return: _return,
    ast.FunctionDef: functions.definition,
    ast.Match: patterns.match,
    ast.Raise: handlers.raise_,
    ast.Assert: handlers.assert_,
    ast.Try: handlers.try_,
}
