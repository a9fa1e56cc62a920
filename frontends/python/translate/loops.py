"""Loops over an iterable, and the comprehensions and generator expressions that are made of them."""

from __future__ import annotations

import ast
from collections.abc import Callable, Sequence

from sutra.frontends.python.model import Function
from sutra.frontends.python.semantics import calls, comparing, errors, iteration, mappings, operators, values
from sutra.frontends.python.translate import names
from sutra.frontends.python.translate.state import METHODS, Scope, State, atom, prim
from sutra.frontends.python.translate.targets import assign, held
from sutra.plugin import lists, primitives, tree, vsa


def condition(state: State, node: ast.expr) -> tree.Node:
    """The truth of `node`, as a bool. `and` and `or` then need no value that could be of either's kind."""
    match node:
        case ast.BoolOp():
            result = condition(state, node.values[-1])
            for operand in reversed(node.values[:-1]):
                arms = (result, tree.Literal(False)) if isinstance(node.op, ast.And) else (tree.Literal(True), result)
                result = tree.If(condition(state, operand), *arms)
            return result
    result = prim(comparing.truth, state.expression(node))
    result.location = None if state.module.in_library else state.location(node)
    return result


def iterable(state: State, node: ast.expr, in_any_order: bool = False) -> tree.Node:
    """`node`, which is only gone through. So `enumerate`, `zip` and `reversed` need to make no iterator."""
    if isinstance(node, ast.Call) and not any(isinstance(each, ast.Starred) for each in node.args):
        keywords = {keyword.arg: keyword.value for keyword in node.keywords}
        match state.path(node.func), node.args, list(keywords):
            case "builtins.enumerate", [items, *rest], [] | ["start"] if len(rest) + len(keywords) <= 1:
                start = [state.expression(each) for each in (*rest, *keywords.values())] or [tree.Literal(0)]
                return prim(iteration.enumerated, iterable(state, items), *start)
            case "builtins.zip", _, []:
                return prim(iteration.zipped, prim(lists.make_items, *(iterable(state, each) for each in node.args)))
            case "builtins.reversed", [items], []:
                return prim(iteration.reversed_, state.expression(items))
            case "builtins.list" | "builtins.tuple", [items], [] if in_any_order:
                return prim(iteration.collected, iterable(state, items, in_any_order))
    if isinstance(node, ast.ListComp) and in_any_order:
        return listed(state, node, in_any_order)
    return prim(iteration.in_any_order, state.expression(node)) if in_any_order else state.expression(node)


def for_each(items: tree.Node, item: str, body: tree.Node, label: str | None, embeds: bool) -> tree.Node:
    """`body` with `item` as each of `items`."""
    made: list[tree.Node] = []
    value, unrolled, rolled = held(items, made), list[tree.Node](), list[tree.Node]()
    known = held(prim(iteration.known, value), unrolled)
    unrolled += [tree.ForEach(item, known, body, label), prim(iteration.require_unchanged, value, known)]
    source, index = held(prim(iteration.begin, value), rolled), held(tree.Literal(0), rolled)
    tick = tree.Block([tree.Let(item, prim(iteration.item, source, index)), body])
    step = tree.Assign(index.name, prim(primitives.applying(vsa.AddOp), index, tree.Literal(1)))
    rolled.append(tree.Loop(prim(iteration.more, source, index), tick, step, label))
    choice = tree.If(prim(iteration.is_written_out, value, embeds=embeds), tree.Block(unrolled), tree.Block(rolled))
    return tree.Block([*made, choice, tree.Literal(None)])


def embeds(state: State, nodes: Sequence[ast.AST]) -> bool:
    calls_ = (node for node in names.own_nodes(nodes) if isinstance(node, ast.Call))
    return any(
        names.callee_name(call) == "embed" and not isinstance(call.args[0], ast.Constant)
        for call in calls_
        if call.args
    )


def _scope(state: State, node: names.Comprehension) -> tuple[Scope, list[tree.Node]]:
    """A variable that a closure keeps is one for all ticks, as in CPython. The others are new in each."""
    symbols = {name: state.world.unique(name) for name in names.targets(node)}
    inner = [getattr(node, part) for part in ("elt", "key", "value") if hasattr(node, part)]
    repeated = {name for name in symbols if names.targets(node).count(name) > 1}
    shared = (names.captured([*inner, *node.generators]) | repeated).intersection(symbols)
    declarations: list[tree.Node] = [tree.Let(symbols[name], None) for name in sorted(shared)]
    return Scope(state.scope, symbols, once=set(symbols) - shared), declarations


def _filtered(state: State, generator: ast.comprehension, item: str, inner: tree.Node, rest: tree.Node) -> tree.Node:
    if generator.is_async:
        raise state.unsupported(generator.iter, "'async'")
    for test in reversed(generator.ifs):
        inner = tree.If(condition(state, test), inner, rest)
    return tree.Block([*assign(state, generator.target, tree.Name(item)), inner])


def nested(state: State, node: names.Comprehension, use: Callable[[], tree.Node], in_any_order: bool) -> tree.Node:
    """The loops and tests of a comprehension, around the statement that `use` translates in its scope."""
    items, (scope, declarations) = iterable(state, node.generators[0].iter, in_any_order), _scope(state, node)
    with state.inside(scope):
        body: tree.Node = tree.Block([use(), tree.Literal(None)])
        for generator in reversed(node.generators):
            source = items if generator is node.generators[0] else iterable(state, generator.iter, in_any_order)
            tick = _filtered(state, generator, item := tree.temporary(), body, tree.Literal(None))
            body = for_each(source, item, tick, None, embeds(state, [node]))
    return tree.Block([*declarations, body])


def _folded(
    state: State,
    node: ast.ListComp | ast.GeneratorExp,
    start: tree.Node,
    step: Callable[[tree.Node, tree.Node], tree.Node],
    in_any_order: bool,
) -> tree.Node:
    made: list[tree.Node] = []
    total = held(start, made)
    loops = nested(state, node, lambda: tree.Assign(total.name, step(total, state.expression(node.elt))), in_any_order)
    return tree.Block([*made, loops, total])


def listed(state: State, node: ast.ListComp | ast.GeneratorExp, in_any_order: bool = False) -> tree.Node:
    """The core list of a comprehension's items."""
    return _folded(state, node, prim(lists.make_items), lambda done, item: prim(lists.append, done, item), in_any_order)


def summed(state: State, node: ast.GeneratorExp) -> tree.Node:
    return _folded(state, node, tree.Literal(0), lambda a, b: prim(operators.binary, a, b, name="add"), True)


def extreme(state: State, node: ast.GeneratorExp, name: str) -> tree.Node:
    """`min` or `max`."""
    made: list[tree.Node] = [tree.Let(best := tree.temporary(), None)]
    seen, predicate = held(tree.Literal(False), made), tree.Literal("lt" if name == "min" else "gt")

    def use() -> tree.Node:
        steps: list[tree.Node] = []
        item = held(state.expression(node.elt), steps)
        better = tree.If(seen, prim(operators.extreme, predicate, tree.Name(best), item), item)
        return tree.Block([*steps, tree.Assign(best, better), tree.Assign(seen.name, tree.Literal(True))])

    empty = prim(errors.fail, class_name="ValueError", message=f"{name}() arg is an empty sequence")
    return tree.Block([*made, nested(state, node, use, True), tree.If(seen, tree.Name(best), empty)])


def searched(state: State, node: ast.GeneratorExp, wanted: bool) -> tree.Node:
    """`any`, which looks for a true item, or `all`, which looks for a false one."""
    label = tree.temporary()

    def use() -> tree.Node:
        arms = tree.Break(label, tree.Literal(wanted)), tree.Literal(None)
        return tree.If(condition(state, node.elt), *(arms if wanted else arms[::-1]))

    return tree.Labelled(label, tree.Block([nested(state, node, use, True), tree.Literal(not wanted)]))


def list_comprehension(state: State, node: ast.ListComp) -> tree.Node:
    return prim(values.new_list, listed(state, node))


def table_comprehension(state: State, node: ast.SetComp | ast.DictComp) -> tree.Node:
    made: list[tree.Node] = []
    table = held(prim(mappings.empty, kind=values.SET if isinstance(node, ast.SetComp) else values.DICT), made)

    def use() -> tree.Node:
        if isinstance(node, ast.SetComp):
            return prim(mappings.put, table, state.expression(node.elt), tree.Literal(0))
        return prim(mappings.put, table, state.expression(node.key), state.expression(node.value))

    return tree.Block([*made, nested(state, node, use, isinstance(node, ast.SetComp)), table])


def mention_methods(state: State) -> list[tree.Node]:
    """What the body of each function of the program starts with."""
    return [] if state.module.in_library else [tree.If(tree.Literal(False), tree.Name(METHODS))]


def generator_expression(state: State, node: ast.GeneratorExp) -> tree.Node:
    """An iterator for each `for`, whose function gives an item, the next iterator, or nothing for one left out."""
    items, (scope, declarations) = iterable(state, node.generators[0].iter), _scope(state, node)
    with state.inside(scope):
        made = state.expression(node.elt)
        for generator in reversed(node.generators):
            source = items if generator is node.generators[0] else iterable(state, generator.iter)
            body = _filtered(state, generator, item := tree.temporary(), made, atom(values.NO_ITEM))
            step = Function("generator", [tree.Param(item)], tree.Block([*mention_methods(state), body]), positional=1)
            maker = "_generated" if generator is node.generators[-1] else "_generated_from"
            made = tree.Prim(lambda context, *given, maker=maker: calls.prelude(context, maker, *given), [source, step])
    return tree.Block([*declarations, made])
