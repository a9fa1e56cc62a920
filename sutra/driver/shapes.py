"""Choosing the types to compile a function for, from the arguments that it is given."""

from __future__ import annotations

import itertools
import numbers
import reprlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sutra.base.layout import SYNTHETIC
from sutra.base.signature import Shape

_WIDENING = ("int", "number", "complex")


def is_flexible(declared: Shape | None) -> bool:
    """Whether an argument can make a parameter something other than what it is declared as."""
    if isinstance(declared, list) and declared[0] == "list":
        return declared[1] != "vector" and is_flexible(declared[1])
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
        inferred: Shape = _settled(_infer(value, dim))
        return inferred
    if declared == "int" and isinstance(_scalar(value), float):
        return "number"
    if isinstance(declared, list) and is_flexible(declared) and getattr(value, "ndim", isinstance(value, list | tuple)):
        if not may_differ(declared[1], value):
            return None
        wanted = next(filter(None, (shape_for(declared[1], item, dim) for item in value)), None)
        return wanted and ["list", wanted]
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
    return value.item() if getattr(value, "ndim", None) == 0 else value


def _infer(value: Any, dim: Callable[[], int | None]) -> Shape:
    """An empty list's item is `["unknown"]`, until a sibling says more."""
    match value := _scalar(value):
        case None:
            return "unit"
        case bool():
            return "bool"
        case int():
            return "int"
        case float():
            return "number"
        case complex():
            return "complex"
        case str():
            return "text"
        case tuple():
            return ["tuple", *(_infer(part, dim) for part in value)]
        case Mapping() if all(isinstance(name, str) for name in value):
            return ["record", "record", *([name, _infer(value[name], dim)] for name in sorted(value))]
        case list() | range():
            is_plain = len(types := set(map(type, value))) == 1 and types <= {bool, int, float, str}
            parts = [_infer(part, dim) for part in (value[:1] if is_plain else value)]
            item: Shape | None = ["unknown"]
            for part in parts:
                item = item and _join(item, part)
            return ["list", item] if item else ["tuple", *parts]  # JSON writes a tuple as an array too
        case _ if hasattr(value, "shape"):
            return _array_shape(value.shape, dim)
    raise ValueError(f"a program cannot take {reprlib.repr(value)}, of type {type(value).__name__}")


def _join(a: Any, b: Any) -> Any:
    """The narrowest shape that holds both, or None."""
    if a == b or b == ["unknown"]:
        return a
    if a == ["unknown"]:
        return b
    if a in _WIDENING and b in _WIDENING:
        return max(a, b, key=_WIDENING.index)
    if isinstance(a, list) and isinstance(b, list) and len(a) == len(b) and a[0] == b[0]:
        parts = [_join(x, y) for x, y in zip(a[1:], b[1:], strict=True)]
        return None if None in parts else [a[0], *parts]
    return None


def _settled(shape: Any) -> Any:
    if shape == ["unknown"]:
        return "int"
    return [_settled(part) for part in shape] if isinstance(shape, list) else shape
