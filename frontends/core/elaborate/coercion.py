"""Rebuilds a value as a type that a join gave."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sutra.dialects import vsa
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.model.types import CHAR, NEVER, Items, Leaf, List, Tuple, Type, Variant
from sutra.frontends.core.model.values import NOTHING, Value, leaves_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_SCALARS = (vsa.INT, vsa.NUMBER, vsa.TRUTH, vsa.BOOL)


def coerce(context: Context, value: Value, target: Type) -> Value:
    source = value.type
    if source == target:
        return value
    if source == NEVER:
        return context.zero(target)
    if (converted := context.language.coerce(context, value, target)) is not None:
        return converted
    if isinstance(source, Tuple) and isinstance(target, Tuple):
        parts = value.parts + [NOTHING] * (len(target.items) - len(source.items))  # a heap may have grown
        return Value(target, leaves_of(coerce(context, p, t) for p, t in zip(parts, target.items, strict=True)))
    if isinstance(source, Variant) and isinstance(target, Variant):
        held = dict(zip(source.cases, value.parts, strict=True))
        payloads = [
            coerce(context, held.get(c, NOTHING), p) for c, p in zip(target.cases, target.payloads, strict=True)
        ]
        return Value(target, value.leaves[:1] + leaves_of(payloads))
    if isinstance(source, Items) and isinstance(target, List):
        return lists.build(context, [coerce(context, part, target.element) for part in value.parts], target.element)
    if isinstance(source, List) and isinstance(target, List):
        return _coerce_list(context, value, source, target)
    if isinstance(source, Leaf) and isinstance(target, Leaf):
        if source.ir == target.ir:
            return value.typed(target)
        if source == CHAR and target.ir == vsa.TEXT:
            return context.apply(vsa.ConvertOp, context.apply(vsa.ListOp, value), result=vsa.TEXT).typed(target)
        if source.ir in _SCALARS and target.ir in _SCALARS:
            return context.apply(vsa.ConvertOp, value, result=target.ir).typed(target)
    raise context.error(f"expected {target}, got {source}")


def _coerce_list(context: Context, value: Value, source: List, target: List) -> Value:
    if source.element == NEVER:
        return context.zero(target)
    if (known := lists.known_items(context, value)) is not None:
        return lists.build(context, [coerce(context, item, target.element) for item in known], target.element)
    plan = _leaf_plan(source.element, target.element)
    if plan is None:
        return lists.map_items(context, lambda item: coerce(context, item, target.element), value)
    leaves = [
        context.emit(vsa.FillOp(value.leaves[0], context.zero_leaf(ir))) if index is None else value.leaves[index]
        for index, ir in zip(plan, target.element.leaves, strict=True)
    ]
    return Value(target, tuple(leaves) or value.leaves)


def _leaf_plan(source: Type, target: Type) -> Sequence[int | None] | None:
    """For each leaf of `target`, the leaf of `source` that it is, or None for a zero; if no leaf must be converted."""
    if source == target:
        return range(len(source.leaves))
    if source == NEVER or (source == List(NEVER) and isinstance(target, List)):
        return [None] * len(target.leaves)
    if isinstance(source, Leaf) and isinstance(target, Leaf):
        return [0] if source.ir == target.ir else None
    plan: list[int | None] = []
    if isinstance(source, Variant) and isinstance(target, Variant):
        plan.append(0)
        held: dict[object, Type] = dict(zip(source.cases, source.payloads, strict=True))
        parts = [held.get(case, NEVER) for case in target.cases]
    elif isinstance(source, Tuple) and source.with_parts(target.parts) == target:
        parts = list(source.items)
    else:
        return None
    offset = len(plan)
    for part, wanted in zip(parts, target.parts, strict=True):
        if (inner := _leaf_plan(part, wanted)) is None:
            return None
        plan += [None if index is None else offset + index for index in inner]
        offset += len(part.leaves)
    return plan
