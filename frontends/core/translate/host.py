"""Between a language's own types and the host: the types of parameters, and converting what is passed.

A language walks its own types, and builds the core's with the four `..._type` functions. None stands for a type that
only the argument can tell, such as a generic one, and a type that holds one is None too.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from sutra.base.signature import LINKED
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import aggregates, lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.shapes import is_link, link_type
from sutra.frontends.core.model.tree import Param
from sutra.frontends.core.model.types import INT, NEVER, Case, List, Record, Tuple, Type, Variant
from sutra.frontends.core.model.values import NOTHING, Value, tuple_of

_Declared = TypeVar("_Declared")
_MOST_KINDS = 64
"""Only a type whose parameters grow as it recurs has more kinds of node."""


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


class Links(Generic[_Declared]):
    """The recursive types in one parameter. A language's walk over its own type calls `link` at each of them."""

    def __init__(self) -> None:
        self.declared: list[_Declared] = []
        """The language's own type for each kind of node."""
        self._kinds: dict[Hashable, int] = {}
        self._nodes: dict[int, Type | None] = {}

    def link(
        self, key: Hashable, declared: _Declared, node: Callable[[], Type | None], may_be_null: bool = False
    ) -> Type | None:
        """What stands for a value of the type that `key` names. `node` gives its layout, and is called only once."""
        if key not in self._kinds:
            kind = self._kinds[key] = len(self._kinds)
            self.declared.append(declared)
            self._nodes[kind] = node() if kind < _MOST_KINDS else None
        return link_type(self._kinds[key], may_be_null)

    def close(self, root: Type | None) -> Type | None:
        """The type of the parameter, given what the walk made of it."""
        cases = [Case(str(kind), kind) for kind in self._nodes]
        nodes = list_type(variant_type(cases, ([node] for node in self._nodes.values())))
        return record_type(LINKED, ("root", "nodes"), (root, nodes)) if cases else root


@dataclass(frozen=True)
class Built(Tuple):
    """Holds a part of an argument that `receive_linked` has converted already. The language only unwraps it."""


def is_linked(type_: Type) -> bool:
    """Whether the host passes a recursive value in this type."""
    return isinstance(type_, Record) and type_.name == LINKED


def holds_built(type_: Type) -> bool:
    """Whether a `Built` is anywhere in it."""
    return isinstance(type_, Built) or any(map(holds_built, type_.parts))


def receive_linked(
    context: Context, value: Value, convert: Callable[[Value, int | None], Value], null: Value = NOTHING
) -> Value:
    """`convert(node, kind)` of each node, from the leaves up, and last `convert(root, None)`."""
    root, nodes = value.parts
    kinds = range(len(lists.element_of(nodes).parts))

    def resolved(built: Value, part: Value) -> Value:
        if not is_link(part.type):
            return map_parts(context, lambda _, inner: resolved(built, inner), part) if _holds_link(part.type) else part
        known, place = built.parts[int(str(part.type).split()[1])], part.typed(INT)

        def node() -> Value:
            return NOTHING if lists.element_of(known) == NEVER else lists.get_unchecked(context, known, place)

        is_null = context.compare(Predicate.LT, place, 0) if str(part.type).endswith("null") else context.literal(False)
        return tuple_of([context.branch(is_null, lambda: null, node)], Built)

    def add(built: Value, node: Value, kind: int = 0) -> Value:
        def of_this_kind() -> Value:
            made = convert(resolved(built, node.parts[kind].parts[0]), kind)
            return tuple_of(
                [lists.prepend(context, made, old) if k == kind else old for k, old in enumerate(built.parts)]
            )

        if kind == kinds[-1]:
            return of_this_kind()
        return context.branch(
            aggregates.is_case(context, node, str(kind)), of_this_kind, partial(add, built, node, kind + 1)
        )

    return convert(
        resolved(lists.fold(context, add, tuple_of([lists.make(context) for _ in kinds]), nodes), root), None
    )


def _holds_link(type_: Type) -> bool:
    return is_link(type_) or any(map(_holds_link, type_.parts))


def without_built(context: Context, value: Value) -> Value:
    """`value`, with each `Built` in it unwrapped. It serves where nothing else needs converting."""
    if isinstance(value.type, Built):
        return value.parts[0]
    return map_parts(context, without_built, value) if holds_built(value.type) else value
