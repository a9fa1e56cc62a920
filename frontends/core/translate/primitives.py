"""Primitives that several languages' preludes are written over."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from xdsl.ir import Operation

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import aggregates, exceptions, lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import comparison, sorting
from sutra.frontends.core.library.integers import choose
from sutra.frontends.core.model.types import Case, Items, List, Ref, Type, Variant, is_leaf
from sutra.frontends.core.model.values import UNIT_VALUE, Value

Primitive: TypeAlias = Callable[..., Value]
"""A function `(context, *values) -> value`, which a `tree.Prim` calls."""


def applying(kind: type[Operation], *attributes: str) -> Primitive:
    """The primitive that is one op: `applying(vsa.MathOp, "sqrt")`."""
    return lambda context, *values: context.apply(kind, *attributes, *values)


def calling(context: Context, function: Value) -> Callable[..., Value]:
    """A function of the program, as one that Python can call."""
    return lambda *arguments: context.call(function, arguments)


def map_list(context: Context, function: Value, items: Value) -> Value:
    """`lists.map_items`, by a function of the program."""
    return lists.map_items(context, calling(context, function), items)


def filter_list(context: Context, test: Value, items: Value) -> Value:
    """`lists.filter_items`, by a function of the program."""
    return lists.filter_items(context, calling(context, test), items)


def fold_list(context: Context, step: Value, initial: Value, items: Value) -> Value:
    """`lists.fold`, by a function of the program."""
    return lists.fold(context, calling(context, step), initial, items)


def sort_list(context: Context, in_order: Value, items: Value) -> Value:
    """`sorting.sort`, by a function of the program."""
    return sorting.sort(context, items, calling(context, in_order))


def size(context: Context, sequence: Value) -> Value:
    """The length of a list or a text, or of an array, which is a reference to a list."""
    return lists.length(context, aggregates.plain(context, sequence))


def compare_arrays(context: Context, a: Value, b: Value) -> Value | None:
    """For `Language.three_way`: the shorter of two arrays comes first. None if these are not arrays."""
    if not isinstance(a.type, Ref):
        return None
    x, y = aggregates.plain(context, a), aggregates.plain(context, b)
    if not isinstance(x.type, List | Items):
        return None
    by_length = comparison.three_way(context, lists.length(context, x), lists.length(context, y))
    return choose(context, context.compare(Predicate.EQ, by_length, 0), comparison.three_way(context, x, y), by_length)


def may_hold_nan(type_: Type) -> bool:
    """Whether a value may hold a float, and so be unordered. What a reference holds is not known from its type."""
    return isinstance(type_, Ref) or is_leaf(type_, vsa.NUMBER) or any(map(may_hold_nan, type_.parts))


def throw_if(context: Context, condition: Value, exception: Value, describe: Callable[[Case, Value], str]) -> None:
    """`exceptions.throw` where `condition` holds. If nothing can catch it, this is a plain check with no branch."""
    assert isinstance(exception.type, Variant)
    (case,) = exception.type.cases
    if exceptions.is_caught(context, case.name) or condition.constant:
        context.branch(condition, lambda: exceptions.throw(context, exception, describe), lambda: UNIT_VALUE)
    else:
        context.fail_if(condition, describe(case, exception.parts[0]))


def skip_output(context: Context, name: Value) -> Value:
    """Stands for the printing function `name`. Only top-level statements, which set up data, may call it."""
    if not (context.compilation.top_level.running or "").startswith("%"):
        raise context.unsupported(f"'{name.constant}'", "a compiled program has no I/O; return the text instead")
    return UNIT_VALUE
