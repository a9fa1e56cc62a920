"""`try ... with`, whose handlers are the clauses of a match on the exception."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from sutra.frontends.core.elaborate import aggregates, exceptions
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.values import Value
from sutra.frontends.core.translate import patterns


def handle(
    body: tree.Node,
    handlers: Sequence[patterns.Clause],
    constructors: Iterable[str | None],
    throw: Callable[..., Value],
    then: Callable[[tree.Node], tree.Node] = lambda value: value,
) -> tree.Node:
    """`then` of the value of `body`, or the handler for what it raises. `throw` passes on what none matches.

    `constructors` are those that the handlers may match. None among them stands for all.
    """
    names = list(constructors)
    caught = None if None in names else frozenset(filter(None, names))
    outcome, value, raised = (tree.Name(tree.temporary()) for _ in range(3))

    def case(constructor: str, variable: tree.Name, rest: tree.Node) -> tree.Node:
        payload = tree.with_key(aggregates.payload, outcome, constructor)
        return tree.Block([tree.Let(variable.name, tree.with_key(aggregates.item, payload, 0)), rest])

    handled = patterns.match(raised, handlers, tree.Prim(throw, [raised]))
    done, thrown = case(exceptions.DONE.name, value, then(value)), case(exceptions.THROWN.name, raised, handled)
    test = tree.with_key(aggregates.is_case, outcome, exceptions.DONE.name)
    return tree.Block([tree.Let(outcome.name, tree.Try(body, caught)), tree.If(test, done, thrown)])
