"""Between a language's own types and the host: the types of parameters, and converting what is passed.

A language walks its own types, and builds the core's with the four `..._type` functions. None stands for a type that
only the argument can tell, such as a generic one, and a type that holds one is None too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.tree import Param
from sutra.frontends.core.model.types import Case, List, Record, Tuple, Type, Variant
from sutra.frontends.core.model.values import Value

_Declared = TypeVar("_Declared")


def list_type(element: Type | None) -> List | None:
    """A list of `element`s."""
    return None if element is None else List(element)


def tuple_type(items: Iterable[Type | None]) -> Tuple | None:
    """A tuple. `items` is read no further than its first None."""
    known = []
    for item in items:
        if item is None:
            return None
        known.append(item)
    return Tuple(tuple(known))


def record_type(name: str, fields: Iterable[str], items: Iterable[Type | None]) -> Record | None:
    """A record, with one of `items` for each of `fields`."""
    whole = tuple_type(items)
    return None if whole is None else Record(whole.items, name, tuple(fields))


def variant_type(cases: Iterable[Case], payloads: Iterable[Iterable[Type | None]]) -> Variant | None:
    """A variant, with one of `payloads` for each of `cases`. They may come in any order."""
    known = {}
    for case, items in zip(cases, payloads, strict=True):
        payload = tuple_type(items)
        if payload is None:
            return None
        known[case] = payload
    in_order = sorted(known, key=lambda case: case.tag)
    return Variant(tuple(in_order), tuple(known[case] for case in in_order))


def parameter_name(wanted: str, earlier: Sequence[Param]) -> str:
    """The host names arguments, so a parameter whose name is taken gets its position added: `arg`, `arg2`."""
    while any(param.name == wanted for param in earlier):
        wanted += str(len(earlier) + 1)
    return wanted


def map_parts(context: Context, convert: Callable[[Context, Value], Value], value: Value) -> Value:
    """`value` with each part converted: a list's items, a tuple's or a record's, or a variant's payloads."""
    if isinstance(value.type, List):
        return lists.map_items(context, lambda item: convert(context, item), value)
    return value.with_parts([convert(context, part) for part in value.parts])


def convert_parts(
    context: Context, convert: Callable[[Context, Value, _Declared], Value], value: Value, declared: Sequence[_Declared]
) -> Value:
    """`map_parts`, guided by the language's own type for each part. A list has one, for all of its items."""
    if isinstance(value.type, List):
        return lists.map_items(context, lambda item: convert(context, item, declared[0]), value)
    return value.with_parts([convert(context, part, type_) for part, type_ in zip(value.parts, declared, strict=True)])
