"""`(def f (memoize (fn ...)))`: a top-level map from arguments to results, empty again in each call from the host.

Functions are pure here, so remembering changes only the time. Only calls on exact, plain data are remembered.
"""

from __future__ import annotations

from dataclasses import replace

from sutra.plugin import Context, Value, aggregates, lists, objects, tree, vsa
from sutra.plugin.dynamic import maps
from sutra.plugin.types import Closure, Leaf, Type


def new_table() -> tree.Node:
    return tree.Prim(lambda context: objects.new(context, maps.make(context)))


def remembering(function: tree.Function, table: str) -> tree.Function:
    """`function`, with its results kept in the constant `table`."""
    key = tree.Name(tree.temporary())
    arguments = tree.Prim(lists.make_items, [tree.Name(param.name) for param in function.params])
    known = [tree.Name(table), key]
    answer = tree.If(tree.Prim(_has, known), tree.Prim(_recall, known), tree.Prim(_remember, [*known, function.body]))
    return replace(function, body=tree.Block([tree.Let(key.name, arguments), answer]))


def _is_exact(type_: Type) -> bool:
    """Equal floats may still differ, in the sign of zero or in their gradients."""
    if isinstance(type_, Leaf):
        return type_.ir in (vsa.INT, vsa.BOOL, vsa.TEXT)
    return not type_.cells and not isinstance(type_, Closure) and all(map(_is_exact, type_.parts))


def _has(context: Context, table: Value, key: Value) -> Value:
    return maps.has(context, aggregates.load(context, table), key) if _is_exact(key.type) else context.literal(False)


def _recall(context: Context, table: Value, key: Value) -> Value:
    return maps.fetch(context, aggregates.load(context, table), key)


def _remember(context: Context, table: Value, key: Value, result: Value) -> Value:
    if _is_exact(key.type):
        aggregates.update(context, table, lambda old: maps.put(context, old, key, result))
    return result
