"""Trees for calls, which `dispatch` resolves once the types are known, and for statements."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from sutra.frontends.scala import dispatch
from sutra.frontends.scala.dispatch import Call
from sutra.frontends.scala.state import State
from sutra.plugin import Context, Value, tree

Group = Sequence[tuple[str | None, tree.Node]]
UNIT = tree.Literal(None)


def call_member(state: State, receiver: tree.Node, call: Call, groups: Sequence[Group] = ()) -> tree.Node:
    """`receiver.name(...)(...)`"""
    reached = [call.name, "apply"] if groups else [call.name]
    return _call(state, _invoke, [receiver], call, groups, reached)


def _invoke(context: Context, heads: Sequence[Value], call: Call) -> Value:
    return dispatch.invoke(context, heads[0], call)


def call_overloads(state: State, overloads: Sequence[tree.Node], call: Call, groups: Sequence[Group]) -> tree.Node:
    """A call of the one of `overloads` that suits the arguments."""
    return _call(state, dispatch.call_function, overloads, call, groups, ["apply"] if len(groups) > 1 else [])


def _call(
    state: State,
    work: Callable[[Context, Sequence[Value], Call], Value],
    heads: Sequence[tree.Node],
    call: Call,
    groups: Sequence[Group],
    reached: Sequence[str],
) -> tree.Node:
    """The program's methods with the names `reached` are operands too, so that the core sees who may call them."""
    candidates = {} if state.is_prelude else state.world.candidates
    names = list(dict.fromkeys(function for name in reached for function in candidates.get(name, [])))

    def run(context: Context, *operands: Value) -> Value:
        rest = iter(operands[len(heads) :])
        given = [[(label, next(rest)) for label, _ in group] for group in groups]
        table = dict(zip(names, rest, strict=True))
        return work(context, operands[: len(heads)], replace(call, groups=given, table=table))

    return tree.Prim(run, [*heads, *(node for group in groups for _, node in group), *map(tree.Name, names)])


def send(state: State, receiver: tree.Node, name: str, *arguments: tree.Node) -> tree.Node:
    """`receiver.name(arguments)`, with no parentheses if there are none."""
    return call_member(state, receiver, Call(name), [[(None, each) for each in arguments]] if arguments else [])


def call_prelude(name: str, *arguments: tree.Node) -> tree.Node:
    return tree.Call(tree.Name(f"scala.{name}", library=True), arguments)


def discard(node: tree.Node) -> tree.Node:
    """`node` as a statement, so that the values of its arms need not have one type."""
    if isinstance(node, tree.If):
        condition = node.condition.arguments[0] if isinstance(node.condition, UndecidedCondition) else node.condition
        return tree.If(condition, discard(node.then), discard(node.otherwise or UNIT), location=node.location)
    if isinstance(node, tree.Block) and node.statements:
        return tree.Block([*node.statements[:-1], discard(node.statements[-1])], location=node.location)
    return node if node is UNIT else tree.Block([node, UNIT])


class UndecidedCondition(tree.Prim):
    """The `language.undecided` condition of an `if`. A statement has no need of it."""
