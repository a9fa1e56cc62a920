"""Structural equality and order: tuples and lists from the left, variants by tag and then by payload."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import aggregates, choices, lists, objects
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import sorted_table
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.types import Closure, Items, Leaf, List, Variant
from sutra.frontends.core.model.values import Value, leaf, tuple_of

UNORDERED = 2
"""What `three_way` gives where it meets a NaN."""


def compare(context: Context, predicate: str, a: Value, b: Value) -> Value:
    """A bool: "eq", "ne", "lt", "le", "gt" or "ge". References compare by what they point to."""
    if all(isinstance(aggregates.plain(context, side).type, Leaf) for side in (a, b)):
        a, b = aggregates.plain(context, a), aggregates.plain(context, b)
        joined = context.join(a.type, b.type)
        a, b = context.coerce(a, joined), context.coerce(b, joined)
        if predicate not in (Predicate.EQ, Predicate.NE):
            a, b = context.language.order_key(context, a), context.language.order_key(context, b)
        return context.compare(predicate, a, b)
    if predicate in (Predicate.GT, Predicate.GE):
        mirrored = Predicate.LT if predicate == Predicate.GT else Predicate.LE
        return context.compare(mirrored, three_way(context, b, a), 0)
    return context.compare(predicate, three_way(context, a, b), 0)


def equal(context: Context, a: Value, b: Value) -> Value:
    """A bool: whether two values are structurally equal."""
    return compare(context, Predicate.EQ, a, b)


def three_way(context: Context, a: Value, b: Value) -> Value:
    """An int: -1, 0 or 1 as `a` is below, equal to or above `b`, or `UNORDERED`."""
    if (own := context.language.three_way(context, a, b)) is not None:
        return own
    if objects.is_recursive(a.type):
        return context.call(_NODES, [a, b])
    a, b = aggregates.plain(context, a), aggregates.plain(context, b)
    if any(isinstance(side.type, Closure | choices.Choice) for side in (a, b)):
        raise context.unsupported("comparing functions")
    if isinstance(a.type, sorted_table.SortedTable):
        return three_way(context, sorted_table.entries(context, a), sorted_table.entries(context, b))
    if isinstance(a.type, Leaf) and isinstance(b.type, Leaf):
        result = context.literal(UNORDERED if vsa.NUMBER in (a.ssa.type, b.ssa.type) else 1)
        for predicate, outcome in ((Predicate.GT, 1), (Predicate.EQ, 0), (Predicate.LT, -1)):
            if outcome != result.constant:
                result = _choose(context, compare(context, predicate, a, b), context.literal(outcome), result)
        return result
    if isinstance(a.type, List | Items) and isinstance(b.type, List | Items):
        return _three_way_lists(context, a, b)
    if isinstance(a.type, Variant) and isinstance(b.type, Variant):
        return _three_way_variants(context, a, a.type, b)
    if len(a.parts) != len(b.parts) or a.type != b.type.with_parts(a.type.parts):
        raise context.error(f"cannot compare {a.type} with {b.type}")
    return _first_difference(context, [three_way(context, x, y) for x, y in zip(a.parts, b.parts, strict=True)])


def _compare_nodes(context: Context, _: Value, a: Value, b: Value) -> Value:
    return three_way(context, aggregates.load(context, a), aggregates.load(context, b))


def _recursion() -> Value:
    """A function of two nodes of a recursive type. It names itself, so that it is known to be recursive."""
    body = tree.Prim(_compare_nodes, [tree.Name(name) for name in ("compare", "a", "b")])
    function = tree.Function("compare", [tree.Param("a"), tree.Param("b")], body)
    return Value(Closure((), function, group=(function,), in_library=True))


_NODES = _recursion()


def _choose(context: Context, condition: Value, a: Value, b: Value) -> Value:
    if condition.constant is not None:
        return a if condition.constant else b
    return a if a == b else context.apply(vsa.ChooseOp, condition, a, b)


def _first_difference(context: Context, outcomes: Sequence[Value]) -> Value:
    result = outcomes[-1] if outcomes else context.literal(0)
    for outcome in reversed(outcomes[:-1]):
        result = _choose(context, context.compare(Predicate.EQ, outcome, 0), result, outcome)
    return result


def _three_way_variants(context: Context, a: Value, variant: Variant, b: Value) -> Value:
    payloads = context.literal(0)
    for case, payload in zip(variant.cases, a.parts, strict=True):
        if payload.type.parts and aggregates.is_case(context, b, case.name).constant is not False:
            in_a, in_b = (aggregates.is_case(context, side, case.name) for side in (a, b))
            outcome = partial(three_way, context, payload, aggregates.payload(context, b, case.name))
            if payload.type.cells:  # The references in a case that is not held may lead anywhere.
                outcome = partial(context.branch, context.both(in_a, in_b), outcome, lambda: context.literal(0))
            payloads = _choose(context, in_a, outcome(), payloads)
    return _first_difference(context, [three_way(context, leaf(a.leaves[0]), leaf(b.leaves[0])), payloads])


def _three_way_lists(context: Context, a: Value, b: Value) -> Value:
    sizes = lists.length(context, a), lists.length(context, b)
    by_length = three_way(context, *sizes)
    if any(size.constant == 0 for size in sizes):
        return by_length
    shorter, one = context.apply(vsa.MinOp, *sizes), context.literal(1)

    def undecided(state: Value) -> Value:
        index, outcome = state.parts
        return context.both(context.compare(Predicate.LT, index, shorter), context.compare(Predicate.EQ, outcome, 0))

    def step(state: Value) -> Value:
        index = state.parts[0]
        outcome = three_way(context, *(lists.get_unchecked(context, side, index) for side in (a, b)))
        return tuple_of([context.apply(vsa.AddOp, index, one), outcome])

    last = context.iterate(tuple_of([context.literal(0)] * 2), undecided, step)
    return _first_difference(context, [last.parts[1], by_length])
