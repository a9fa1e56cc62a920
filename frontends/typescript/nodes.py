"""Trees that call the run-time rules of `values`, `operators` and `properties`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.typescript import operators, properties, values
from sutra.frontends.typescript.state import State
from sutra.plugin import Context, Value, tree
from sutra.plugin.trees import evaluate_once

Continuation = Callable[[tree.Node], tree.Node]
"""Makes the code that goes on with a value."""


def undefined() -> tree.Node:
    return tree.Prim(values.undefined)


def binary(operator: str, a: tree.Node, b: tree.Node) -> tree.Node:
    return tree.Prim(partial(operators.binary, operator=operator), [a, b])


def access(state: State, work: Callable[..., Value], name: str, *operands: tree.Node) -> tree.Node:
    """`work(context, *operands, name, methods)`, with this file's methods of that name."""
    functions = [] if state.is_prelude else state.methods.get(name, [])

    def run(context: Context, *given: Value) -> Value:
        methods = dict(zip(functions, given[len(operands) :], strict=True))
        return work(context, *given[: len(operands)], name, methods)

    return tree.Prim(run, [*operands, *map(tree.Name, functions)])


def read_item(value: tree.Node, key: tree.Node, may_be_missing: bool) -> tree.Node:
    return tree.Prim(partial(properties.get_keyed, may_be_missing=may_be_missing), [value, key])


def call_value(callee: tree.Node, arguments: tree.Node, this: tree.Node | None = None) -> tree.Node:
    return tree.Prim(values.call, [callee, this or undefined(), arguments])


def logical(operator: str, a: tree.Node, b: tree.Node) -> tree.Node:
    def choose(first: tree.Node) -> tree.Node:
        present = tree.Prim(values.without_atoms, [first])
        if operator == "??":
            return tree.If(tree.Prim(values.is_nullish, [first]), b, present)
        holds = tree.Prim(operators.truthy, [first])
        return tree.If(holds, b, first) if operator == "&&" else tree.If(holds, present, b)

    return evaluate_once([a], choose)
