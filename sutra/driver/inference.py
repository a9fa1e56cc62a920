"""The shape of a Python value, for a parameter that declares no type."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from sutra.base.host_types import Case, HostType, List, RangedInt, Record, Simple, Tuple, Variant, parse, to_shape
from sutra.base.signature import LINKED, Shape

_WIDENING: tuple[HostType, ...] = (Simple.INT, Simple.NUMBER, Simple.COMPLEX)
_LINK = RangedInt("link 0", 0, 2**63 - 1)
_SPELT_OUT = 3
_NO_VALUE = Variant(())
"""The item of an empty list, until a sibling says more."""


def infer_shape(value: Any, array_shape: Callable[[Any], Shape]) -> Shape:
    """`array_shape(sizes)` is the shape of a tensor or an array."""
    return to_shape(_settled(_tree_of(value, array_shape) or _infer(value, array_shape)))


def _tree_of(root: Any, array_shape: Callable[[Any], Shape]) -> HostType | None:
    """For dicts that hold others with the same keys, alone or in lists, to more depth than a type should spell out."""
    if not isinstance(root, Mapping) or not all(isinstance(name, str) for name in root):
        return None

    def is_node(value: Any) -> bool:
        return isinstance(value, Mapping) and value.keys() == root.keys()

    nodes, depths = [root], {id(root): 1}
    for node in nodes:
        for part in node.values():
            new = {id(one): one for one in (part if isinstance(part, list) else [part]) if is_node(one)}
            nodes += [one for key, one in new.items() if key not in depths]
            depths |= {key: depths[id(node)] + 1 for key in new if key not in depths}
    if max(depths.values()) <= _SPELT_OUT:
        return None

    def field(values: list[Any]) -> HostType | None:
        if any(map(is_node, values)):
            return replace(_LINK, name="link 0 or null", low=-1)
        if any(isinstance(value, list) and any(map(is_node, value)) for value in values):
            return List(_LINK)
        return whole.item if isinstance(whole := _infer(values, array_shape), List) else None

    names = tuple(sorted(root))
    items = tuple(item for name in names if (item := field([node[name] for node in nodes])))
    if len(items) < len(names):
        raise ValueError("expected each field of a deeply nested dict to hold one type of value")
    node_type = _settled(Record("record", names, items))
    return Record(LINKED, ("root", "nodes"), (_LINK, List(Variant((Case("0", 0, Tuple((node_type,))),)))))


def _infer(value: Any, array_shape: Callable[[Any], Shape]) -> HostType:
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    match value:
        case None:
            return Simple.UNIT
        case bool():
            return Simple.BOOL
        case int():
            return Simple.INT
        case float():
            return Simple.NUMBER
        case complex():
            return Simple.COMPLEX
        case str():
            return Simple.TEXT
        case tuple():
            return Tuple(tuple(_infer(part, array_shape) for part in value))
        case Mapping() if all(isinstance(name, str) for name in value):
            fields = tuple(sorted(value))
            return Record("record", fields, tuple(_infer(value[field], array_shape) for field in fields))
        case list() | range():
            is_plain = len(types := set(map(type, value))) == 1 and types <= {bool, int, float, str}
            return _list_of([_infer(part, array_shape) for part in (value[:1] if is_plain else value)])
        case _ if hasattr(value, "shape"):
            return parse(array_shape(value.shape))
    raise ValueError(f"a program cannot take {reprlib.repr(value)}, of type {type(value).__name__}")


def _list_of(items: list[HostType]) -> HostType:
    common: HostType = _NO_VALUE
    for item in items:
        if (joined := _join(common, item)) is None:
            return Tuple(tuple(items))  # JSON writes a tuple as an array too
        common = joined
    return List(common)


def _join(a: HostType, b: HostType) -> HostType | None:
    """The narrowest type that holds both, or None."""
    if b in (a, _NO_VALUE):
        return a
    if a == _NO_VALUE:
        return b
    if a in _WIDENING and b in _WIDENING:
        return max(a, b, key=_WIDENING.index)
    match a, b:
        case List(x), List(y):
            item = _join(x, y)
            return None if item is None else List(item)
        case Tuple(xs), Tuple(ys) if len(xs) == len(ys):
            items = _join_each(xs, ys)
            return None if items is None else Tuple(items)
        case Record(name, fields, xs), Record(fields=others, items=ys) if fields == others:
            items = _join_each(xs, ys)
            return None if items is None else Record(name, fields, items)
    return None


def _join_each(xs: tuple[HostType, ...], ys: tuple[HostType, ...]) -> tuple[HostType, ...] | None:
    items = tuple(item for item in map(_join, xs, ys) if item is not None)
    return items if len(items) == len(xs) else None


def _settled(type_: HostType) -> HostType:
    """An empty list that nothing says more of is one of ints."""
    match type_:
        case List(item):
            return List(Simple.INT if item == _NO_VALUE else _settled(item))
        case Tuple() | Record():
            return replace(type_, items=tuple(map(_settled, type_.items)))
    return type_
