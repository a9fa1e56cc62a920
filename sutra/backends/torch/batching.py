"""Rows are padded to the longest in their batch, so rows of very different lengths go in different batches."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sutra.base.host_types import HostType, List, Record, Simple, Tuple, Variant, parse
from sutra.base.signature import Shape

_SMALL = 2**16
"""Padding of fewer items than this costs less than another batch."""
_WASTE = 4


def _depth(type_: HostType) -> int:
    """How many padded axes a value of this type has."""
    match type_:
        case Simple.TEXT | Simple.BYTES:
            return 1
        case List(item):
            return 1 + _depth(item)
        case Tuple() | Record():
            return max(map(_depth, type_.items), default=0)
        case Variant(cases):
            return max((_depth(case.payload) for case in cases), default=0)
    return 0


def _longest(extents: Iterable[tuple[int, ...]]) -> tuple[int, ...]:
    return tuple(map(max, itertools.zip_longest(*extents, fillvalue=0)))


def _extents(value: Any, depth: int) -> tuple[int, ...]:
    """The greatest length at each level of lists and texts."""
    if isinstance(value, Mapping):
        return _longest(_extents(part, depth) for part in value.values())
    if not (isinstance(value, str | list | tuple | range) or getattr(value, "ndim", 0) > 0):
        return ()
    if isinstance(value, str) or (depth == 1 and not isinstance(value, tuple)):
        return (len(value),)
    return len(value), *_longest(_extents(item, max(depth - 1, 1)) for item in value)


def size_classes(shape: Shape, column: Sequence[Any]) -> list[tuple[int, ...]] | None:
    """For each row, a key that rows of like lengths share; or None if one batch pads the column little."""
    type_ = parse(shape)
    if not (depth := _depth(type_)):
        return None
    if set(map(type, column)) <= ({str, list} if depth == 1 and not isinstance(type_, Tuple) else {str}):
        lengths = list(map(len, column))
        if len(column) * max(lengths) <= _WASTE * sum(lengths) + _SMALL:
            return None
        return [(length.bit_length() // 2,) for length in lengths]
    extents = [_extents(value, depth) for value in column]
    if len(column) * math.prod(_longest(extents)) <= _WASTE * sum(map(math.prod, extents)) + _SMALL:
        return None
    return [tuple(length.bit_length() // 2 for length in row) for row in extents]


def like_rows(shapes: Sequence[Shape], columns: Sequence[Sequence[Any]]) -> list[list[int]]:
    """The rows of each batch, or nothing if one batch will do."""
    groups: dict[object, list[int]] = {}
    for row, key in enumerate(zip(*filter(None, map(size_classes, shapes, columns)), strict=True)):
        groups.setdefault(key, []).append(row)
    return list(groups.values())
