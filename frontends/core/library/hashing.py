"""A hash of any value, for `hash_index`. It is no language's own, so nothing that a program sees may depend on it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

from sutra.dialects import vsa
from sutra.frontends.core.elaborate import aggregates, lists, objects
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import sorted_table
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import NEVER, Closure, List, Ref, Tuple, Variant, is_leaf
from sutra.frontends.core.model.values import Value, leaf

_GOLDEN = 0x9E3779B97F4A7C15
"""2⁶⁴ over the golden ratio. Its multiples spread evenly in their top bits."""


def hash_of(context: Context, value: Value) -> Value:
    """An int that is the same for values that are structurally equal, whatever their types here."""
    return _mix(context, context.literal(0), digest(context, value))


def digest(context: Context, value: Value) -> Value:
    """`hash_of`, before its bits are spread. An int is its own digest, and that of the float that equals it."""
    if (own := context.language.digest(context, value)) is not None:
        return own
    type_ = value.type
    if is_leaf(type_, vsa.INT):
        return leaf(value.ssa)
    if is_leaf(type_, vsa.BOOL):
        return context.apply(vsa.ConvertOp, value, result=vsa.INT)
    if is_leaf(type_, vsa.NUMBER):
        return _digest_number(context, value)
    if isinstance(type_, sorted_table.SortedTable):
        return digest(context, sorted_table.entries(context, value))
    if isinstance(type_, Ref) and not objects.is_recursive(type_):
        return digest(context, aggregates.load(context, value))
    if type_ == List(NEVER):
        return combined(context, [])
    if isinstance(type_, List) or is_leaf(type_, vsa.TEXT):
        return lists.fold(
            context, lambda so_far, x: _mix(context, so_far, digest(context, x)), context.literal(1), value
        )
    if isinstance(type_, Variant):
        payload = combined(context, [])
        for case, part in zip(type_.cases, value.parts, strict=True):
            if part.type.parts:
                payload = choose(context, aggregates.is_case(context, value, case.name), digest(context, part), payload)
        return _mix(context, payload, leaf(value.leaves[0]))
    if isinstance(type_, Tuple) and not isinstance(type_, Closure):
        return combined(context, [digest(context, part) for part in value.parts])
    return context.literal(0)


def identity(context: Context, reference: Value) -> Value:
    """The digest of an object that equals only itself: its place in its pool, if it is one of many."""
    return leaf(reference.leaves[0]) if reference.leaves else context.literal(0)


def combined(context: Context, digests: Iterable[Value]) -> Value:
    """The digest of a sequence, from those of its items."""
    return reduce(lambda so_far, part: _mix(context, so_far, part), digests, context.literal(1))


def _mix(context: Context, so_far: Value, part: Value) -> Value:
    return raw(context, vsa.MulOp, raw(context, vsa.AddOp, so_far, part), _GOLDEN)


def _digest_number(context: Context, number: Value) -> Value:
    """Its whole part, and 62 bits of its fraction. A NaN converts to 0."""
    fraction = raw(context, vsa.MulOp, raw(context, vsa.RemOp, number, 1.0), 2.0**62)
    whole, bits = (context.apply(vsa.ConvertOp, part, result=vsa.INT) for part in (number, fraction))
    return raw(context, vsa.AddOp, whole, raw(context, vsa.BitXorOp, bits, raw(context, vsa.ShiftRightOp, bits, 32)))
