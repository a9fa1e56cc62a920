"""`for`, as loops."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.scala import numbers, primitives, values
from sutra.frontends.scala.nodes import UNIT, call_prelude, discard
from sutra.frontends.scala.operators import Range, written_range
from sutra.frontends.scala.patterns import no_match, translate_pattern
from sutra.frontends.scala.state import Rule, State
from sutra.frontends.scala.values import INT
from sutra.plugin import Context, Value, lists, patterns, tree, vsa
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause
from sutra.plugin.types import NEVER, Ref


def _for_expression(state: State, node: Syntax) -> tree.Node:
    """Nested loops. With `yield` they fill a list, which becomes a collection like the first generator."""
    (enumerators,) = (child for child in node.children if child.type == "enumerators")
    steps, yields = state.children(enumerators), state.has(node, "yield")
    source, results = tree.Name(tree.temporary()), tree.temporary()
    first: list[tree.Node] = []

    def step(position: int) -> tree.Node:
        if position == len(steps):
            body = state.expression(state.field(node, "body"))
            return tree.Assign(results, tree.Prim(_appended, [body, tree.Name(results)])) if yields else discard(body)
        parts = state.children(steps[position])
        guards = [state.field(each, "condition") for each in parts if each.type == "guard"]

        def rest() -> tree.Node:
            test = patterns.all_of([state.expression(each) for each in guards])
            return tree.If(test, step(position + 1)) if test else step(position + 1)

        if parts[0].type == "guard":
            return rest()
        pattern, is_generator = translate_pattern(state, parts[0]), state.has(steps[position], "<-")
        bounds = written_range(state, parts[1]) if is_generator else None
        value = call_prelude("emptyRange") if bounds else state.expression(parts[1])
        if position == 0 and (yields or not bounds):
            first.append(tree.Let(source.name, value))
            value = source
        with state.scope(*pattern.bindings(UNIT)):
            clause = Clause(pattern, rest())
        if not is_generator:
            return patterns.match(value, [clause], no_match())

        def tick(item: tree.Node) -> tree.Node:
            return patterns.match(item, [clause], UNIT)

        return _count(bounds, tick) if bounds else _each(state, value, tick, yields and position == 0)

    loops = step(0)
    if not yields:
        return tree.Block([*first, loops])
    start = tree.Let(results, tree.Prim(values.make_list))
    return tree.Block([*first, start, loops, tree.Prim(values.like, [source, tree.Name(results)])])


def _each(state: State, source: tree.Node, tick: Callable[[tree.Node], tree.Node], in_any_order: bool) -> tree.Node:
    holder, fixed, index = (tree.Name(tree.temporary()) for _ in range(3))
    elements = tree.with_key(values.to_loop_over, holder, in_any_order or state.is_prelude)
    item = tree.Prim(_current, [holder, index, fixed])
    count = tree.Prim(numbers.size, [fixed])
    more = tree.Prim(lambda context, a, b: context.compare("lt", a, b), [index, count])
    advance = tree.Assign(index.name, tree.Prim(_next, [index]))
    start = [
        tree.Let(holder.name, source),
        tree.Let(fixed.name, elements),
        tree.Let(index.name, tree.Literal(0, INT.type)),
    ]
    loop = tree.If(tree.Prim(_may_have_items, [fixed]), tree.Loop(more, tick(item), advance))
    return tree.Block([*start, loop])


def _count(bounds: Range, tick: Callable[[tree.Node], tree.Node]) -> tree.Node:
    index, last, step = (tree.Name(tree.temporary()) for _ in range(3))
    lets = [tree.Let(index.name, bounds.start), tree.Let(last.name, bounds.end), tree.Let(step.name, bounds.step)]
    more = tree.Prim(partial(numbers.in_range, inclusive=bounds.inclusive), [index, last, step])
    advance = tree.Assign(index.name, tree.Prim(_next, [index, step]))
    check = tree.Prim(numbers.check_range, [index, last, step])
    return tree.Block([*lets, check, tree.Loop(more, tick(index), advance)])


def _appended(context: Context, item: Value, results: Value) -> Value:
    return lists.append(context, results, item)


def _next(context: Context, index: Value, step: Value | None = None) -> Value:
    """It does not wrap, so a range can end at the largest Int."""
    return context.apply(vsa.AddOp, index, step or context.literal(1)).typed(index.type)


def _may_have_items(context: Context, elements: Value) -> Value:
    return context.literal(lists.element_of(elements) != NEVER)


def _current(context: Context, source: Value, index: Value, fixed: Value) -> Value:
    """An item of a loop. An array is read as it is now, since the body may write to it."""
    if not isinstance(source.type, Ref):
        return lists.get_unchecked(context, fixed, index)
    resized = context.compare("ne", numbers.size(context, source), numbers.size(context, fixed))
    context.fail_if(resized, "changing the size of a collection in a loop over it is not supported")
    return primitives.get(context, source, index)


RULES: dict[str, Rule] = {
    "for_expression": _for_expression,
}
