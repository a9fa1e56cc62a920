"""Heap objects, such as arrays and mutable records, with exact aliasing wherever they go.

An object starts as a cell of its own, which costs nothing. That cannot serve once it is one of many in a list, is
chosen at run time, or outlives the tick that made it. Elaboration then starts again, and the objects of that
allocation site live in a *pool*: one list of their contents, passed to every call. A reference is an index into it.
Sites whose objects meet share a pool. Nothing is freed before the call from the host ends.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from sutra.base import limits
from sutra.base.diagnostics import Location, unsupported
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.model.types import NEVER, Closure, Items, Leaf, List, Record, Ref, Step, Tuple, Type, Variant
from sutra.frontends.core.model.values import Value, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_NESTED_CLOSURES = 4


@dataclass(frozen=True)
class Site:
    """Where objects are made. `outline` keeps apart the uses of a generic function."""

    location: Location | None
    outline: Hashable
    recursive: bool = False


@dataclass(frozen=True)
class Object(Ref):
    """The type of a reference to a heap object."""

    site: Site = field(kw_only=True)


class Restart(Exception):
    """More sites need a pool than this elaboration assumed."""


class Pools:
    """Which sites are pooled. It outlives an elaboration, and only ever grows."""

    def __init__(self) -> None:
        self.leaders: dict[Site, Site] = {}
        self.functions: set[object] = set()
        """The functions whose closures keep what they capture in a pool."""

    def share(self, sites: Iterable[Site]) -> bool:
        """Give `sites` one pool, and say whether that is news."""
        leaders = [self.leaders.get(site) or _bounded(site) for site in sites]
        merged = {site: leaders[0] if old in leaders else old for site, old in self.leaders.items()}
        merged |= dict.fromkeys(leaders, leaders[0])
        before, self.leaders = self.leaders, merged
        return before != merged

    def in_order(self) -> list[Site]:
        """One site for each pool, in the order of `context.pools`."""
        return list(dict.fromkeys(self.leaders.values()))


def _bounded(site: Site) -> Site:
    """`site`, unless its objects wrap one another without end: each restart would find a deeper one."""
    waiting, parts = [(site.outline, 0)], 0
    while waiting:
        outline, depth = waiting.pop()
        parts += 1
        if parts > limits.TYPE_PARTS or depth > limits.OBJECT_DEPTH:
            remedy = f"objects here nest deeper than the limit of {limits.OBJECT_DEPTH}"
            raise unsupported("a recursive data type", site.location, remedy)
        if isinstance(outline, tuple):
            inner = depth + 1 if outline[:1] == ("object",) else depth
            waiting += [(part, inner) for part in outline]
    return site


def new(context: Context, content: Value) -> Value:
    """A reference to a new object. `aggregates.load` and `aggregates.store` read and write it."""
    site = Site(context.location, _outline(content.type))
    if site in context.compilation.pools.leaders:
        return _add_to_pool(context, site, content)
    cell = context.store.allocate(content)
    context.store.referenced.add(cell)
    return Value(Object(cell, site=site))


def box(context: Context, content: Value, kind: Hashable, generic: bool = True) -> Value:
    """`new`, for a node of a recursive data type, which is always in a pool. A `generic` kind has one for each use."""
    outline = (kind, *map(_shallow_outline, content.type.parts)) if generic else kind
    site = Site(None, outline, recursive=True)
    if context.compilation.pools.share([site]):
        raise Restart
    return _add_to_pool(context, site, content)


def must_box(context: Context, function: object, captured: Type) -> bool:
    """Whether closures of `function` hold one another without end, as continuations do."""

    def nesting(type_: Type) -> int:
        inner = max(map(nesting, type_.parts), default=0)
        return inner + 1 if isinstance(type_, Closure) and type_.function is function else inner

    boxed = context.compilation.pools.functions
    if function not in boxed and captured.depth > _NESTED_CLOSURES and nesting(captured) >= _NESTED_CLOSURES:
        boxed.add(function)
        raise Restart
    return function in boxed


def same(context: Context, a: Value, b: Value) -> Value:
    """A bool: whether two references are to one object."""
    if a.type != b.type or not a.leaves:
        return context.literal(a.type == b.type)
    return context.compare(Predicate.EQ, a, b)


def is_recursive(type_: Type) -> bool:
    """Whether this is a reference to a node of a recursive data type."""
    return isinstance(type_, Object) and type_.site.recursive


def holds_its_own_kind(context: Context, reference: Ref) -> bool:
    """Whether what it points to may lead back to the same cell or pool."""
    reached = [reference.cell]
    for cell in reached:
        inner = set(context.store.contents[cell].type.cells)
        if reference.cell in inner:
            return True
        reached += sorted(inner.difference(reached))
    return False


def pool_together(context: Context, a: Type, b: Type) -> None:
    """Start again if that lets one type hold references to both."""
    if isinstance(a, Object) and isinstance(b, Object) and context.compilation.pools.share([a.site, b.site]):
        raise Restart


def pool_newer(context: Context, type_: Type, cell: int) -> None:
    """Start again if that lets the objects in `type_` that were made after `cell` be kept."""
    news = [context.compilation.pools.share([found.site]) for found in _objects(type_) if found.cell > cell]
    if any(news):
        raise Restart


def pool_packed(context: Context, *packed: Type) -> None:
    """Start again if that spares `packed` types the new objects that travel with them."""
    news = [
        context.compilation.pools.share([found.site]) for type_ in packed for found in _objects(type_) if found.cell < 0
    ]
    if any(news):
        raise Restart


def empty_pools(context: Context) -> Value:
    """A value for `context.pools`: a tuple of references to the pools."""
    cells = [context.store.allocate(context.zero(List(NEVER))) for _ in context.compilation.pools.in_order()]
    context.store.referenced.update(cells)
    return tuple_of([Value(Ref(cell)) for cell in cells])


def _add_to_pool(context: Context, site: Site, content: Value) -> Value:
    pools = context.compilation.pools
    leader = pools.leaders[site]
    cell = context.pools.type.cells[pools.in_order().index(leader)]
    pool = context.store.contents[cell]
    index = lists.length(context, pool)
    context.write(cell, lists.append(context, pool, content))
    return Value(Object(cell, (Step("index"),), site=leader), index.leaves)


def _objects(type_: Type) -> Iterator[Object]:
    if isinstance(type_, Object):
        yield type_
    for part in type_.parts:
        yield from _objects(part)


def _shallow_outline(type_: Type) -> Hashable:
    if isinstance(type_, Items | List):
        return "list"
    if isinstance(type_, Tuple) and not isinstance(type_, Closure):
        return tuple(part if isinstance(part, Leaf) else None for part in type_.parts)
    return type_ if isinstance(type_, Leaf) else None


def _outline(type_: Type) -> Hashable:
    """What stays the same about a type while a fixpoint widens it."""
    if isinstance(type_, Object):
        return "object", type_.site.outline
    if isinstance(type_, Variant):
        return "variant"
    if isinstance(type_, Items | List):
        return "list", *map(_outline, type_.parts[:1])
    name = type_.name if isinstance(type_, Record) else ""
    if not type_.parts:
        return name, type_
    return name, *map(_outline, type_.parts)
