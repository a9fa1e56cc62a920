"""Values of `Sutra.Probability`'s type `Dist`, each of which holds a function of unit that draws.

A choice between two would merge what they capture, and lose what is known of it, such as the number of scores. So the
choice is moved into one function, where it is an ordinary branch.
"""

from __future__ import annotations

from dataclasses import replace

from sutra.frontends.haskell import demand
from sutra.frontends.haskell.types import Ground
from sutra.plugin import Context, Value, aggregates, tree
from sutra.plugin.values import UNIT_VALUE

_CONSTRUCTOR = "Dist_"


def is_distribution(type_: Ground) -> bool:
    return _CONSTRUCTOR in type_.head.constructors


def run(context: Context, distribution: Value) -> Value:
    """Its value in this world."""
    return context.call(distribution.parts[0].parts[0], [UNIT_VALUE])


class _Delayed(tree.Prim):
    """A `Dist` whose function is written out."""


def delay_choice(node: tree.Node, type_: Ground) -> tree.Node:
    """`node`, with any branch that it ends in put off until it is run, if it is a `Dist`."""
    last = node
    while isinstance(last, tree.Block):
        last = last.statements[-1]
    if not (is_distribution(type_) and isinstance(last, tree.If)):
        return node
    case = type_.head.constructors[_CONSTRUCTOR].case
    function = tree.Function("", [tree.Param(tree.temporary())], _running(node))
    return _Delayed(lambda context, held: aggregates.construct(context, case, held), [function])


def _running(node: tree.Node) -> tree.Node:
    match node:
        case tree.If(otherwise=tree.Node() as otherwise):
            return replace(node, then=_running(node.then), otherwise=_running(otherwise))
        case tree.Block(statements=[*others, last]):
            return replace(node, statements=[*others, _running(last)])
        case _Delayed(arguments=[tree.Function(body=body)]):
            return body
        case tree.Fail() | demand.Bottom():
            return node
    return demand.Partial(run, [node])
