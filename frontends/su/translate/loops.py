"""Inline loops, the bodies of declared loops, and the statements that leave a tick."""

from __future__ import annotations

from collections.abc import Callable

from sutra.frontends.su import syntax
from sutra.frontends.su.semantics import logic, views
from sutra.frontends.su.semantics.conversions import convert
from sutra.frontends.su.semantics.types import ANY, Declared, Site, is_truth, is_whole
from sutra.frontends.su.translate.expressions import prim
from sutra.frontends.su.translate.names import DeclaredLoop, Variable
from sutra.frontends.su.translate.statements import Statements
from sutra.plugin import Context, Value, aggregates, quantity, tree, vsa
from sutra.plugin.types import INT

AN_INT = Declared("int")


def _count(context: Context, value: Value) -> Value:
    """trunc(count)"""
    if not is_whole((value := views.plain(context, value)).type):
        value = views.as_number(context, value)
        context.fail_if(context.compare("ne", value, value), "the count is NaN")
    return views.scalar_as(context, value, INT)


def _is_condition(context: Context, value: Value) -> Value:
    return context.literal(is_truth(views.base_of(context, value).type))


def _below(context: Context, ticks: Value, count: Value) -> Value:
    return context.compare("lt", ticks, count)


def _plus_one(context: Context, value: Value) -> Value:
    return context.apply(vsa.AddOp, value, context.literal(1))


class Loops(Statements):
    def loop_statement(self, node: syntax.Statement) -> None:
        match node:
            case syntax.While():
                with self.nested() as statements:
                    self.statements([node.start] if node.start else [])
                    step = self.block(node.step) if node.step else None
                    self.conditional_loop(node, node.condition, node.tests_first, step, None)
                self.emit(tree.Block(statements))
            case syntax.Repeat():
                self.repeat(node)
            case syntax.Foreach():
                declared = self.resolve_type(node.type) if node.type else None
                self.note_embedded(node.items, Declared("list", (declared or ANY,)))
                site = Site(None if self.in_library else node.items.at)
                self.each(node, self.expression(node.items), node.name, declared, site, None)
            case syntax.Break() | syntax.Continue():
                breaks = isinstance(node, syntax.Break)
                if not self.routine.loop_depth:
                    self.error(f"'{'break' if breaks else 'continue'}' is outside a loop", node.at)
                self.emit((tree.Break if breaks else tree.Continue)(location=node.at))
            case syntax.Pass():
                self.pass_(node, node.values)
            case syntax.Return(value=syntax.Call(callee=syntax.Name(name=name)) as call) if (
                self.routine.loop and name == self.routine.loop.name
            ):
                self.pass_(node, list(call.arguments))
            case _:
                self.error("a loop declaration returns nothing: give its next state with 'pass'", node.at)

    def tick(self, body: syntax.Block, leaks: bool, start: Callable[[], object] = lambda: None) -> tree.Node:
        """A loop's body. `start` declares the loop's own variables."""
        self.routine.loop_depth += 1
        with self.nested(leaks) as statements:
            start()
            self.statements(body.statements)
        self.routine.loop_depth -= 1
        return tree.Block(statements)

    def conditional_loop(
        self,
        node: syntax.While | syntax.LoopDeclaration,
        condition: syntax.Expression | None,
        tests_first: bool,
        step: tree.Node | None,
        label: str | None,
    ) -> None:
        test = prim(logic.is_positive, self.loop_operand(condition), at=condition.at) if condition else None
        if not tests_first:
            is_first = self.hold(tree.Literal(True))
            test, step = tree.If(is_first, tree.Literal(True), test), tree.Assign(is_first.name, tree.Literal(False))
        self.emit(tree.Loop(test, self.tick(node.body, leaks=False), step, label, location=node.at))

    def is_plainly_a_truth(self, node: syntax.Expression) -> bool:
        if isinstance(node, syntax.Chain):
            return node.links[0].operator in logic.PREDICATES | logic.CONNECTIVES
        if isinstance(node, syntax.Unary | syntax.Constant):
            return node.operator == "!" if isinstance(node, syntax.Unary) else node.kind == "truth"
        return self.declared(node).kind in ("bool", "fuzzy")

    def repeat(self, node: syntax.Repeat) -> None:
        """`loop (x)` counts or tests, by the type of `x`. A count is read once."""
        control, at = self.loop_operand(node.control), node.control.at
        test = prim(logic.is_positive, control, at=at)
        if node.name is None and self.is_plainly_a_truth(node.control):
            self.emit(tree.Loop(test, self.tick(node.body, leaks=True), location=node.at))
            return
        first = self.hold(control)
        tests = prim(_is_condition, first)
        count = self.hold(tree.If(tests, tree.Literal(0), prim(_count, first, at=at)))
        ticks = self.hold(tree.Literal(0))
        self.counted_loop(node, tree.If(tests, test, prim(_below, ticks, count)), ticks, node.name, None)

    def counted_loop(
        self,
        node: syntax.Repeat | syntax.LoopDeclaration,
        test: tree.Node,
        ticks: tree.Name,
        name: str | None,
        label: str | None,
    ) -> None:
        hidden = self.scope.variables.get("iterator")
        following = prim(_plus_one, ticks)
        body = self.tick(
            node.body,
            isinstance(node, syntax.Repeat),
            lambda: self.declare(node, name or "iterator", AN_INT, ticks if name else following),
        )
        if name is None:  # `iterator` ends with its loop, unlike the body's other names
            self.scope.variables.pop("iterator", None)
            self.scope.variables |= {"iterator": hidden} if hidden else {}
        self.emit(tree.Loop(test, body, tree.Assign(ticks.name, following), label, location=node.at))

    def each(
        self,
        node: syntax.Foreach | syntax.LoopDeclaration,
        items: tree.Node,
        name: str,
        declared: Declared | None,
        site: Site,
        label: str | None,
    ) -> None:
        item = tree.temporary()
        value = prim(convert, tree.Name(item), declared=declared or ANY, site=site)
        body = self.tick(node.body, isinstance(node, syntax.Foreach), lambda: self.declare(node, name, declared, value))
        self.emit(tree.ForEach(item, prim(views.as_sequence, items, at=site.at), body, label, location=node.at))

    def declared_loop(self, node: syntax.LoopDeclaration, first: Variable | None, state: list[Variable]) -> None:
        """The body of the function that a loop declaration becomes. `first` is its list or its instance."""
        label = tree.temporary()
        initial = [self.hold(tree.Name(variable.symbol)).name for variable in state]
        self.routine.loop = DeclaredLoop(node.name, label, state, initial)
        if node.kind == "iterative_loop":
            ticks = self.hold(tree.Literal(0))
            test = prim(_below, ticks, prim(_count, self.expression(node.control), at=node.control.at))
            self.counted_loop(node, test, ticks, None, label)
        elif first and node.kind == "foreach_loop":
            self.each(node, tree.Name(first.symbol), "element", None, Site(), label)
        else:
            self.conditional_loop(node, node.control, node.kind == "while_loop", None, label)
        results = [first, *state] if first and first.origin[1] == "this" else state
        self.emit(prim(aggregates.make_tuple, *(tree.Name(variable.symbol) for variable in results)))

    def pass_(self, node: syntax.Statement, values: list[syntax.Expression | None]) -> None:
        loop = self.routine.loop
        if loop is None or len(values) != len(loop.state):
            count = len(loop.state) if loop else 0
            wrong_count = f"the next state needs {quantity(count, 'value')}, but this gives {len(values)}"
            self.error(wrong_count if loop else "'pass' is outside a loop declaration", node.at)
            return
        following = [
            self.hold(self.converted(value, variable.declared or ANY) if value else tree.Name(initial))
            for value, variable, initial in zip(values, loop.state, loop.initial, strict=True)
        ]
        for variable, value in zip(loop.state, following, strict=True):
            self.emit(tree.Assign(variable.symbol, value))
        self.emit(tree.Continue(loop.label, location=node.at))
