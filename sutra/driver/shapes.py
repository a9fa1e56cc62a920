"""Choosing the types to compile a function for, from the arguments that it is given."""

from __future__ import annotations

import itertools
import numbers
from collections.abc import Callable, Sequence
from typing import Any

from sutra.base.layout import SYNTHETIC
from sutra.base.signature import Shape


def is_flexible(declared: Shape | None) -> bool:
    """Whether an argument can make a parameter something other than what it is declared as."""
    match declared:
        case ["list", item]:
            return item != "vector" and is_flexible(item)
    return declared in (None, "int", "vector")


def may_differ(declared: Shape | None, values: Sequence[Any]) -> bool:
    """Whether any of `values` may ask for another shape. Ints, and lists of them, are passed in bulk."""
    if not is_flexible(declared):
        return False
    if getattr(getattr(values, "dtype", None), "kind", None) in ("i", "u") and declared == "int":
        return False
    types = set(map(type, values))
    if isinstance(declared, list) and types <= {list, tuple}:
        return may_differ(declared[1], values[0] if len(values) == 1 else list(itertools.chain.from_iterable(values)))
    return not (declared == "int" and types <= {int})


def shape_for(declared: Shape | None, value: Any, dim: Callable[[], int | None]) -> Shape | None:
    """The shape that `value` asks of a parameter, or None where the declared one stands.

    `dim` gives the embedding width, and is called only for an array that may be a full vector.
    """
    if declared is None:
        from sutra.driver.inference import infer_shape  # Most functions declare their types.

        return infer_shape(value, lambda sizes: _array_shape(sizes, dim))
    if declared == "int" and isinstance(_scalar(value), float):
        return "number"
    if isinstance(declared, list) and is_flexible(declared) and getattr(value, "ndim", isinstance(value, list | tuple)):
        if not may_differ(declared[1], value):
            return None
        wanted = next(filter(None, (shape_for(declared[1], item, dim) for item in value)), None)
        return None if wanted is None else ["list", wanted]
    if declared == "vector" and (sizes := array_sizes(value)):
        return None if (shape := _array_shape(sizes, dim)) == "vector" else shape
    return None


def array_sizes(value: Any) -> tuple[int, ...] | None:
    """The sizes of a tensor, an array or nested lists of numbers, going by their first items."""
    sizes = []
    while isinstance(value, list | tuple) and value:
        sizes.append(len(value))
        value = value[0]
    if hasattr(value, "shape"):
        return (*sizes, *value.shape)
    return tuple(sizes) if isinstance(value, numbers.Real) and not isinstance(value, bool) else None


def _array_shape(sizes: Sequence[int], dim: Callable[[], int | None]) -> Shape:
    full = len(sizes) == 1 and (width := dim()) is not None and sizes[0] in (width, width + SYNTHETIC)
    return "vector" if full else ["tensor", len(sizes)]


def _scalar(value: Any) -> Any:
    """The Python number in an array with no axes. Any other value stays as it is."""
    return value.item() if getattr(value, "ndim", None) == 0 else value
