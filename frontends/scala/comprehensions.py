"""`for`, as loops."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.scala import numbers, primitives, values
from sutra.frontends.scala.expressions import Expressions, discard
from sutra.frontends.scala.values import INT
from sutra.plugin import Context, Value, lists, patterns, tree, vsa
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause
from sutra.plugin.types import NEVER, Ref

_UNIT = tree.Literal(None)


class Comprehensions(Expressions):
    def on_for_expression(self, node: Syntax) -> tree.Node:
        """Nested loops. With `yield` they fill a list, which becomes a collection like the first generator."""
        (enumerators,) = (child for child in node.children if child.type == "enumerators")
        steps, yields = self.children(enumerators), self.has(node, "yield")
        source, results = tree.Name(tree.temporary()), tree.temporary()
        first: list[tree.Node] = []

        def step(position: int) -> tree.Node:
            if position == len(steps):
                body = self.expression(self.field(node, "body"))
                return (
                    tree.Assign(results, tree.Prim(_appended, [body, tree.Name(results)])) if yields else discard(body)
                )
            parts = self.children(steps[position])
            guards = [self.field(each, "condition") for each in parts if each.type == "guard"]

            def rest() -> tree.Node:
                test = patterns.all_of([self.expression(each) for each in guards])
                return tree.If(test, step(position + 1)) if test else step(position + 1)

            if parts[0].type == "guard":
                return rest()
            pattern, is_generator = self.pattern(parts[0]), self.has(steps[position], "<-")
            bounds = self.range(parts[1]) if is_generator else None
            value = self.prelude("emptyRange") if bounds else self.expression(parts[1])
            if position == 0 and (yields or not bounds):
                first.append(tree.Let(source.name, value))
                value = source
            with self.scope(*pattern.bindings(_UNIT)):
                clause = Clause(pattern, rest())
            if not is_generator:
                return patterns.match(value, [clause], self._no_match())

            def tick(item: tree.Node) -> tree.Node:
                return patterns.match(item, [clause], _UNIT)

            return self._count(*bounds, tick) if bounds else self._each(value, tick, yields and position == 0)

        loops = step(0)
        if not yields:
            return tree.Block([*first, loops])
        start = tree.Let(results, tree.Prim(values.make_list))
        return tree.Block([*first, start, loops, tree.Prim(values.like, [source, tree.Name(results)])])

    def _each(self, source: tree.Node, tick: Callable[[tree.Node], tree.Node], in_any_order: bool) -> tree.Node:
        holder, index = tree.Name(tree.temporary()), tree.Name(tree.temporary())
        elements = tree.with_key(values.to_loop_over, holder, in_any_order or self.library)
        item = tree.Prim(_current, [holder, index, fixed := tree.Name(tree.temporary())])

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

    def _count(
        self, start: tree.Node, end: tree.Node, by: tree.Node, inclusive: bool, tick: Callable[[tree.Node], tree.Node]
    ) -> tree.Node:
        index, last, step = (tree.Name(tree.temporary()) for _ in range(3))
        lets = [tree.Let(name.name, value) for name, value in ((index, start), (last, end), (step, by))]
        more = tree.Prim(partial(numbers.in_range, inclusive=inclusive), [index, last, step])
        advance = tree.Assign(index.name, tree.Prim(_next, [index, step]))
        return tree.Block(
            [*lets, tree.Prim(numbers.check_range, [index, last, step]), tree.Loop(more, tick(index), advance)]
        )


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
