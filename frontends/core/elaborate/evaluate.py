"""Walks the core tree, one case per node, and emits its ops."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from xdsl.utils.exceptions import VerifyException

from sutra.frontends.core.elaborate import calls, closures, exceptions, lists, loops
from sutra.frontends.core.elaborate.exits import Label
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.scopes import Scope, Variable, children, uses
from sutra.frontends.core.model.types import Items, Ref
from sutra.frontends.core.model.values import NOTHING, UNIT_VALUE, Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_UNROLLED_ITEMS = 128
"""How many copies of a body the `ForEach`es around it may make, unless their lists are of mixed types."""


class Evaluator:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._copies = 1
        self.in_library = False
        self.mutated: Collection[str] = ()
        """The names that the function being walked ever assigns."""
        self.outermost: Scope | None = None
        """The scope that holds the top-level variables in view, as `@name`."""

    def evaluate(self, node: tree.Node, scope: Scope) -> Value:
        context, outer = self._context, self._context.location
        if node.location is not None and not self.in_library:
            context.location = node.location
        try:
            return self._evaluate(node, scope)
        finally:
            context.location = outer

    def declare(self, scope: Scope, name: str, value: Value) -> None:
        context, plain = self._context, name.removeprefix("@")
        cell = context.store.allocate(value)
        scope.variables[name] = Variable(cell, plain in self.mutated)
        if not name.startswith("%") and not self.in_library:
            context.names[cell] = plain
            context.name(value, plain)
            context.language.declared(context, plain, value)

    def _optional(self, node: tree.Node | None, scope: Scope) -> Value:
        return UNIT_VALUE if node is None else self.evaluate(node, scope)

    def _evaluate(self, node: tree.Node, scope: Scope) -> Value:
        context, flow = self._context, self._context.flow
        match node:
            case tree.Prim():
                operands = [self.evaluate(argument, scope) for argument in node.arguments]
                try:
                    value = node.function(context, *operands)
                except VerifyException as error:  # an op's typing rule, in a language that left the check to it
                    raise context.error(f"wrong operand types: {str(error).replace('!vsa.', '')}") from None
                context.spend(value.type.size // 16)  # a value can double at each step, and make no op
                return value
            case tree.Name():
                return closures.look_up(context, node.name, scope, node.library)
            case tree.Literal():
                return context.literal(node.value, node.type)
            case tree.Block():
                inner, value = Scope(scope), UNIT_VALUE
                for statement in node.statements:
                    value = self.evaluate(statement, inner)
                return value
            case tree.Let():
                self.declare(scope, node.name, NOTHING if node.value is None else self.evaluate(node.value, scope))
            case tree.Assign():
                value = self.evaluate(node.value, scope)
                context.write(self._cell(node.name, scope), value)
            case tree.Borrow():
                cell = self._cell(node.name, scope)
                context.store.referenced.add(cell)
                return Value(Ref(cell))
            case tree.Call():
                callee = self.evaluate(node.callee, scope)
                arguments = [self.evaluate(argument, scope) for argument in node.arguments]
                return calls.call(context, callee, arguments, node in context.tail_calls)
            case tree.Try():
                return exceptions.attempt(context, lambda: self.evaluate(node.body, scope), node.caught)
            case tree.If():
                return flow.branch(
                    self.evaluate(node.condition, scope),
                    lambda: self.evaluate(node.then, scope),
                    lambda: self._optional(node.otherwise, scope),
                )
            case tree.Function():
                return closures.capture(context, [node], scope, together=False)[0]
            case tree.LetFunctions():
                for function, value in zip(
                    node.functions, closures.capture(context, node.functions, scope, together=True), strict=True
                ):
                    self.declare(scope, function.name, value)
            case tree.Loop():
                return flow.labelled("loop", node.label, lambda _: self._loop(node, scope))
            case tree.ForEach():
                items = self.evaluate(node.items, scope)
                return flow.labelled("loop", node.label, lambda _: self._for_each(node, items, scope))
            case tree.Labelled():
                return flow.labelled("block", node.label, lambda _: self.evaluate(node.body, scope))
            case tree.Break():
                kinds = ("loop",) if node.label is None else ("loop", "block")
                flow.leave(self._label("break", kinds, node.label), self._optional(node.value, scope))
            case tree.Continue():
                flow.leave(self._label("continue", ("tick",), node.label), UNIT_VALUE)
            case tree.Return():
                flow.leave(self._label("return", ("function",), None), self._optional(node.value, scope))
            case tree.Fail():
                context.fail(node.message)
            case tree.Invalid():
                raise type(node.error)(node.error.message, context.location) if self.in_library else node.error
            case _:
                raise TypeError(f"not a node of the core tree: {node!r}")
        return UNIT_VALUE

    def _cell(self, name: str, scope: Scope) -> int:
        if variable := scope.find(name) or scope.find(f"@{name}"):
            return variable.cell
        closures.look_up(self._context, name, scope, False)  # an unknown name has its own message
        raise self._context.error(f"'{name}' is not a variable that can be changed here")

    def _label(self, word: str, kinds: tuple[str, ...], name: str | None) -> Label:
        for label in reversed(self._context.flow.labels):
            if label.kind in kinds and name in (None, label.name):
                return label
            if label.kind == "function":
                break
        raise self._context.error(f"'{word}' is outside a {'function' if 'function' in kinds else 'loop'}")

    def _assigned_cells(self, node: tree.Node, scope: Scope) -> list[int]:
        variables = (scope.find(name) or scope.find(f"@{name}") for name in uses(node).assigned)
        return [variable.cell for variable in variables if variable]

    def _tick(self, label: str | None, body: tree.Node, scope: Scope) -> Value:
        def run(_: Label) -> Value:
            self.evaluate(body, scope)
            return UNIT_VALUE

        return self._context.flow.labelled("tick", label, run)

    def _loop(self, node: tree.Loop, scope: Scope) -> Value:
        def body() -> Value:
            self._tick(node.label, node.body, Scope(scope))
            self._optional(node.step, Scope(scope))
            return UNIT_VALUE

        test = node.test
        cells = self._assigned_cells(node, scope)
        return loops.loop(self._context, None if test is None else lambda: self.evaluate(test, scope), body, cells)

    def _for_each(self, node: tree.ForEach, items: Value, scope: Scope) -> Value:
        context = self._context

        def tick(item: Value) -> Value:
            inner = Scope(scope)
            self.declare(inner, node.name, item)
            return self._tick(node.label, node.body, inner)

        count = len(items.type.parts)
        if not isinstance(items.type, Items) or (count * self._copies > _UNROLLED_ITEMS and lists.is_uniform(items)):
            return lists.for_each(context, tick, items, self._assigned_cells(node, scope))
        copies, self._copies = self._copies, self._copies * max(count, 1)
        context.flow.loop_depth += 1
        try:
            for item in items.parts:
                tick(item)
        finally:
            context.flow.loop_depth -= 1
            self._copies = copies
        return UNIT_VALUE

    def evaluate_whole_arms(self, node: tree.Node, scope: Scope, rest: Callable[[Value], Value]) -> Value:
        """`rest(evaluate(node))`, with a copy of `rest` inside each arm of an `If` that may return."""
        context, outer = self._context, self._context.location
        if not isinstance(node, tree.If | tree.Block) or not _may_return(node):
            return rest(self.evaluate(node, scope))
        if isinstance(node, tree.Block):
            statements = node.statements

            def from_statement(index: int, visible: Scope, value: Value) -> Value:
                if index == len(statements):
                    return rest(value)
                inner = Scope(visible)  # each copy declares its own variables
                return self.evaluate_whole_arms(statements[index], inner, lambda v: from_statement(index + 1, inner, v))

            return from_statement(0, scope, UNIT_VALUE)
        then, otherwise = node.then, node.otherwise or tree.Literal(None)
        context.location = outer if self.in_library else node.location or outer
        try:
            return context.branch(
                self.evaluate(node.condition, scope),
                lambda: self.evaluate_whole_arms(then, scope, rest),
                lambda: self.evaluate_whole_arms(otherwise, scope, rest),
            )
        finally:
            context.location = outer


def _may_return(node: tree.Node) -> bool:
    return isinstance(node, tree.Return) or (
        not isinstance(node, tree.Function) and any(map(_may_return, children(node)))
    )
