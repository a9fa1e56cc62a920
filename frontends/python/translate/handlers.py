"""`raise` and `try`, and the jumps that a `finally` must come between."""

from __future__ import annotations

import ast
from collections.abc import Callable
from functools import partial

from sutra.frontends.python.model import Class
from sutra.frontends.python.semantics import calls, errors, values
from sutra.frontends.python.translate import names
from sutra.frontends.python.translate.loops import condition
from sutra.frontends.python.translate.state import Finally, State, class_node, prim
from sutra.frontends.python.translate.targets import held
from sutra.plugin import Context, Value, aggregates, exceptions, lists, tree


def _written(state: State, arguments: list[ast.expr]) -> str:
    """The message of an exception as the source has it, for the error that a caller sees."""
    match arguments:
        case [ast.Constant(value=message)]:
            return str(message)
        case [ast.JoinedStr(values=parts)]:
            fields = (
                f"{{{ast.unparse(p.value)}}}" if isinstance(p, ast.FormattedValue) else _written(state, [p])
                for p in parts
            )
            return "".join(fields)
    return "" if state.module.in_library else ", ".join(map(ast.unparse, arguments))


def _raise_new(state: State, class_: Class, arguments: list[ast.expr], made: tree.Node) -> tree.Node:
    """If nothing can catch it and its constructor is ours, its arguments need not be computed."""
    written, initialiser = _written(state, arguments), class_.find("__init__")

    def is_needed(context: Context) -> Value:
        is_plain = initialiser is not None and initialiser.in_library and class_.is_a(errors.BASE)
        return context.literal(not is_plain or errors.handler_for(context, class_) is not None)

    failure = tree.Fail(errors.described(class_.name, written))
    return tree.If(tree.Prim(is_needed), prim(errors.throw, made, written=written), failure)


def _instance(context: Context, value: Value) -> Value:
    def made(one: Value) -> Value:
        return calls.call(context, one, lists.make_items(context)) if values.family(one) == values.CLASS else one

    return values.each(context, value, made)


def raise_(state: State, node: ast.Raise) -> list[tree.Node]:
    if node.exc is None:
        if not state.routine.handled:
            raise state.unsupported(node, "a bare 'raise' outside an 'except'")
        return [prim(errors.throw, tree.Name(state.routine.handled[-1]))]
    made = prim(_instance, state.expression(node.exc))
    callee, arguments = (node.exc.func, node.exc.args) if isinstance(node.exc, ast.Call) else (node.exc, [])
    if isinstance(class_ := state.resolved(callee), Class):
        return [_raise_new(state, class_, arguments, made)]
    return [prim(errors.throw, made)]


def assert_(state: State, node: ast.Assert) -> list[tree.Node]:
    class_, arguments = state.world.rules.classes["AssertionError"], [node.msg] if node.msg else []
    made = prim(calls.call, class_node(class_), prim(lists.make_items, *map(state.expression, arguments)))
    return [tree.If(condition(state, node.test), tree.Literal(None), _raise_new(state, class_, arguments, made))]


def _classes(state: State, node: ast.expr | None) -> list[Class]:
    if node is None:
        return [state.world.rules.classes[errors.BASE]]
    if isinstance(node, ast.Tuple):
        return [class_ for each in node.elts for class_ in _classes(state, each)]
    if not isinstance(class_ := state.resolved(node), Class):
        raise state.unsupported(node, "catching a class that is chosen at run time")
    return [class_]


def _threw(outcome: tree.Node) -> tree.Node:
    return prim(aggregates.is_case, outcome, name=exceptions.THROWN.name)


def _handled(state: State, node: ast.Try) -> tree.Node:
    if not node.handlers:
        return state.block(node.body)
    classes = [_classes(state, handler.type) for handler in node.handlers]
    made: list[tree.Node] = []
    outcome = held(tree.Try(state.block(node.body), frozenset(c.key for each in classes for c in each)), made)
    exception = tree.Name(tree.temporary())
    choice = prim(errors.throw, exception)
    state.routine.handled.append(exception.name)
    for handler, wanted in reversed(list(zip(node.handlers, classes, strict=True))):
        named = [state.assign(handler, handler.name, exception)] if handler.name else []
        fits = prim(calls.is_instance, exception, prim(aggregates.make_tuple, *map(class_node, wanted)))
        choice = tree.If(fits, tree.Block([*named, state.block(handler.body)]), choice)
    state.routine.handled.pop()
    caught = tree.Block([tree.Let(exception.name, prim(errors.thrown, outcome)), choice])
    return tree.Block([*made, tree.If(_threw(outcome), caught, state.block(node.orelse))])


def try_(state: State, node: ast.Try) -> list[tree.Node]:
    if not node.finalbody:
        return [_handled(state, node)]
    for inner in names.own_nodes(node.finalbody):
        if isinstance(inner, ast.Return | ast.Break | ast.Continue):
            raise state.unsupported(inner, f"'{type(inner).__name__.lower()}' inside 'finally'")
    state.routine.finals.append(final := Finally(len(state.routine.loops)))
    try:
        body = tree.Labelled(final.label, _handled(state, node))
    finally:
        state.routine.finals.pop()
    made: list[tree.Node] = [tree.Let(final.choice, tree.Literal(-1)), tree.Let(final.result, None)]
    outcome = held(tree.Try(body, frozenset()), made)  # What no outer `try` catches ends the call anyway.
    made += [state.block(node.finalbody), tree.If(_threw(outcome), prim(errors.throw, prim(errors.thrown, outcome)))]
    for number, jump in enumerate(final.jumps):
        is_chosen = tree.Prim(
            lambda context, choice, n=number: context.compare("eq", choice, n), [tree.Name(final.choice)]
        )
        made.append(tree.If(is_chosen, jump()))
    return [tree.Block(made)]


def _through(final: Finally, jump: Callable[[], tree.Node]) -> tree.Node:
    final.jumps.append(jump)
    return tree.Block([tree.Assign(final.choice, tree.Literal(len(final.jumps) - 1)), tree.Break(final.label)])


def leave_function(state: State, value: tree.Node) -> tree.Node:
    if not state.routine.finals:
        return tree.Return(value)
    final = state.routine.finals[-1]
    later = partial(leave_function, state, tree.Name(final.result))
    return tree.Block([tree.Assign(final.result, value), _through(final, later)])


def leave_tick(state: State, is_break: bool) -> tree.Node:
    routine = state.routine
    if routine.finals and routine.finals[-1].loops == len(routine.loops):
        return _through(routine.finals[-1], partial(leave_tick, state, is_break))
    return tree.Break(routine.loops[-1][0]) if is_break else tree.Continue(routine.loops[-1][1])
