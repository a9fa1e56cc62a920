"""Inline loops, the bodies of declared loops, and the statements that leave a tick."""

from __future__ import annotations

from collections.abc import Callable

from sutra.frontends.su import syntax
from sutra.frontends.su.semantics import logic, views
from sutra.frontends.su.semantics.conversions import convert
from sutra.frontends.su.semantics.types import ANY, Declared, UseSite, is_truth, is_whole
from sutra.frontends.su.translate.names import declared_type, resolve_type
from sutra.frontends.su.translate.operands import converted, loop_operand, note_embedded
from sutra.frontends.su.translate.state import DeclaredLoop, State, Variable, prim
from sutra.plugin import Context, Predicate, Value, aggregates, quantity, tree, vsa
from sutra.plugin.operators import COMPARISONS
from sutra.plugin.types import INT

AN_INT = Declared("int")


def translate_block(state: State, *nodes: syntax.Statement) -> tree.Node:
    """A scope whose value is the empty tuple."""
    with state.nested() as statements:
        state.statements(nodes)
    return tree.Block([*statements, tree.Literal(None)])


def _count(context: Context, value: Value) -> Value:
    """trunc(count)"""
    if not is_whole((value := views.plain(context, value)).type):
        value = views.as_number(context, value)
        context.fail_if(context.compare(Predicate.NE, value, value), "the count is NaN")
    return views.scalar_as(context, value, INT)


def _is_condition(context: Context, value: Value) -> Value:
    return context.literal(is_truth(views.base_of(context, value).type))


def _below(context: Context, ticks: Value, count: Value) -> Value:
    return context.compare(Predicate.LT, ticks, count)


def _plus_one(context: Context, value: Value) -> Value:
    return context.apply(vsa.AddOp, value, context.literal(1))


def loop_statement(state: State, node: syntax.Statement) -> None:
    match node:
        case syntax.While():
            with state.nested() as statements:
                state.statements([node.start] if node.start else [])
                step = translate_block(state, node.step) if node.step else None
                _conditional_loop(state, node, node.condition, node.tests_first, step, None)
            state.emit(tree.Block(statements))
        case syntax.Repeat():
            _repeat(state, node)
        case syntax.Foreach():
            declared = resolve_type(state, node.type) if node.type else None
            note_embedded(state, node.items, Declared("list", (declared or ANY,)))
            site = UseSite(None if state.in_library else node.items.at)
            _for_each(state, node, state.expression(node.items), node.name, declared, site, None)
        case syntax.Break():
            _leave_tick(state, "break", tree.Break(location=node.at), node)
        case syntax.Continue():
            _leave_tick(state, "continue", tree.Continue(location=node.at), node)
        case syntax.Pass():
            _pass(state, node, node.values)
        case syntax.Return(value=syntax.Call(callee=syntax.Name(name=name)) as call) if (
            state.routine.loop and name == state.routine.loop.name
        ):
            _pass(state, node, list(call.arguments))
        case _:
            state.error("a loop declaration returns nothing: give its next state with 'pass'", node.at)


def _leave_tick(state: State, word: str, jump: tree.Node, node: syntax.Statement) -> None:
    if not state.routine.loop_depth:
        state.error(f"'{word}' is outside a loop", node.at)
    state.emit(jump)


def _tick(state: State, body: syntax.Block, leaks: bool, start: Callable[[], object] = lambda: None) -> tree.Node:
    """A loop's body. `start` declares the loop's own variables."""
    state.routine.loop_depth += 1
    with state.nested(leaks) as statements:
        start()
        state.statements(body.statements)
    state.routine.loop_depth -= 1
    return tree.Block(statements)


def _conditional_loop(
    state: State,
    node: syntax.While | syntax.LoopDeclaration,
    condition: syntax.Expression | None,
    tests_first: bool,
    step: tree.Node | None,
    label: str | None,
) -> None:
    test = prim(logic.is_positive, loop_operand(state, condition), at=condition.at) if condition else None
    if not tests_first:
        is_first = state.hold(tree.Literal(True))
        test, step = tree.If(is_first, tree.Literal(True), test), tree.Assign(is_first.name, tree.Literal(False))
    state.emit(tree.Loop(test, _tick(state, node.body, leaks=False), step, label, location=node.at))


def _is_plainly_a_truth(state: State, node: syntax.Expression) -> bool:
    match node:
        case syntax.Chain():
            return node.links[0].operator in (*COMPARISONS, *logic.CONNECTIVES)
        case syntax.Unary():
            return node.operator == "!"
        case syntax.Constant():
            return node.kind == "truth"
    return declared_type(state, node).kind in ("bool", "fuzzy")


def _repeat(state: State, node: syntax.Repeat) -> None:
    """`loop (x)` counts or tests, by the type of `x`. A count is read once."""
    control, at = loop_operand(state, node.control), node.control.at
    test = prim(logic.is_positive, control, at=at)
    if node.name is None and _is_plainly_a_truth(state, node.control):
        state.emit(tree.Loop(test, _tick(state, node.body, leaks=True), location=node.at))
        return
    first = state.hold(control)
    tests = prim(_is_condition, first)
    count = state.hold(tree.If(tests, tree.Literal(0), prim(_count, first, at=at)))
    ticks = state.hold(tree.Literal(0))
    _counted_loop(state, node, tree.If(tests, test, prim(_below, ticks, count)), ticks, node.name, None)


def _counted_loop(
    state: State,
    node: syntax.Repeat | syntax.LoopDeclaration,
    test: tree.Node,
    ticks: tree.Name,
    name: str | None,
    label: str | None,
) -> None:
    hidden = state.scope.variables.get("iterator")
    following = prim(_plus_one, ticks)
    body = _tick(
        state,
        node.body,
        isinstance(node, syntax.Repeat),
        lambda: state.declare(node, name or "iterator", AN_INT, ticks if name else following),
    )
    if name is None:  # `iterator` ends with its loop, unlike the body's other names
        state.scope.variables.pop("iterator", None)
        if hidden:
            state.scope.variables["iterator"] = hidden
    state.emit(tree.Loop(test, body, tree.Assign(ticks.name, following), label, location=node.at))


def _for_each(
    state: State,
    node: syntax.Foreach | syntax.LoopDeclaration,
    items: tree.Node,
    name: str,
    declared: Declared | None,
    site: UseSite,
    label: str | None,
) -> None:
    item = tree.temporary()
    value = prim(convert, tree.Name(item), declared=declared or ANY, site=site)
    body = _tick(state, node.body, isinstance(node, syntax.Foreach), lambda: state.declare(node, name, declared, value))
    state.emit(tree.ForEach(item, prim(views.as_sequence, items, at=site.at), body, label, location=node.at))


def declared_loop(state: State, node: syntax.LoopDeclaration, first: Variable | None, carried: list[Variable]) -> None:
    """The body of the function that a loop declaration becomes. `first` is its list or its instance."""
    label = tree.temporary()
    initial = [state.hold(tree.Name(variable.symbol)).name for variable in carried]
    state.routine.loop = DeclaredLoop(node.name, label, carried, initial)
    if node.kind == "iterative_loop":
        ticks = state.hold(tree.Literal(0))
        test = prim(_below, ticks, prim(_count, state.expression(node.control), at=node.control.at))
        _counted_loop(state, node, test, ticks, None, label)
    elif first and node.kind == "foreach_loop":
        _for_each(state, node, tree.Name(first.symbol), "element", None, UseSite(), label)
    else:
        _conditional_loop(state, node, node.control, node.kind == "while_loop", None, label)
    results = [first, *carried] if first and first.origin.name == "this" else carried
    state.emit(prim(aggregates.make_tuple, *(tree.Name(variable.symbol) for variable in results)))


def _pass(state: State, node: syntax.Statement, values: list[syntax.Expression | None]) -> None:
    loop = state.routine.loop
    if loop is None:
        state.error("'pass' is outside a loop declaration", node.at)
        return
    if len(values) != len(loop.state):
        state.error(f"the next state needs {quantity(len(loop.state), 'value')}, but this gives {len(values)}", node.at)
        return
    following = [
        state.hold(converted(state, value, variable.declared or ANY) if value else tree.Name(initial))
        for value, variable, initial in zip(values, loop.state, loop.initial, strict=True)
    ]
    for variable, value in zip(loop.state, following, strict=True):
        state.emit(tree.Assign(variable.symbol, value))
    state.emit(tree.Continue(loop.label, location=node.at))
