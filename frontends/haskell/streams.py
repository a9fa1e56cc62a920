"""Streams, or infinite lists. Whether a list is one is known at compile time, from its type in the core.

One is the finite list `front`, and then `item s` for each `s` in `iterate step state`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from sutra.frontends.haskell import demand, speculation
from sutra.plugin import Context, Value, lists, patterns, tree
from sutra.plugin.types import Record, Type, Variant
from sutra.plugin.values import UNIT_VALUE, record_of

_NAME = "an infinite list"
_MOST_LAYERS = 8
"""Each `map` or `filter` adds a layer, and multiplies the code."""


def _layers(type_: Type) -> int:
    inside = max(map(_layers, type_.parts), default=0)
    return inside + 1 if _is_stream(type_) else inside


def make(context: Context, state: Value, step: Value, item: Value) -> Value:
    if _layers(state.type) >= _MOST_LAYERS:
        raise context.unsupported(f"an infinite list built on {_MOST_LAYERS} others", demand.NEEDS_LAZINESS)
    return record_of(_NAME, {"front": lists.make(context), "state": state, "step": step, "item": item})


def _is_stream(type_: Type) -> bool:
    return isinstance(type_, Record) and type_.name == _NAME


def is_stream(context: Context, items: Value) -> Value:
    return context.literal(_is_stream(items.type))


def finite(context: Context, value: Value) -> Value:
    if _is_stream(value.type):
        raise context.unsupported("this use of an infinite list", "cut it first, with take, takeWhile or zip")
    return value


def concat(context: Context, a: Value, b: Value) -> Value:
    if _is_stream(a.type):
        return a
    if _is_stream(b.type):
        return b.with_parts([lists.concat(context, a, b.parts[0]), *b.parts[1:]])
    return lists.concat(context, a, b)


def first(context: Context, items: Value) -> Value:
    front, state, _, item = items.parts
    return context.branch(
        context.compare("gt", lists.length(context, front), 0),
        partial(lists.get_unchecked, context, front, context.literal(0)),
        partial(speculation.calling(context, item), state),
    )


def rest(context: Context, items: Value) -> Value:
    front, state, step, item = items.parts
    size = lists.length(context, front)
    after = context.branch(
        context.compare("gt", size, 0), lambda: state, partial(speculation.calling(context, step), state)
    )
    return items.with_parts([lists.slice_of(context, front, context.literal(1), size), after, step, item])


def never_nothing(context: Context, function: Value) -> Value:
    """Whether types alone show that a function of `()` gives a `Just`, and so that an `unfoldr` has no end."""
    result = context.flow.type_of(lambda: context.call(function, [UNIT_VALUE]))
    return context.literal(isinstance(result, Variant) and [case.name for case in result.cases] == ["Just"])


class ListOf(patterns.ListOf):
    """Matches infinite lists too."""

    def check(self, subject: tree.Node) -> tree.Node:
        return tree.If(tree.Prim(is_stream, [subject]), tree.Literal(self.rest is not None), super().check(subject))

    def parts(self, subject: tree.Node) -> Iterator[tuple[patterns.Pattern, tree.Node]]:
        left = subject
        for position, (pattern, part) in enumerate(super().parts(subject)):
            other = tree.Prim(first, [left]) if position < len(self.first) else left
            yield pattern, tree.If(tree.Prim(is_stream, [subject]), other, part)
            left = tree.Prim(rest, [left])
