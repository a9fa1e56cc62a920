"""Between Rust's types, the core's, and what the host passes and sees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, repeat

from sutra.frontends.rust import boxes, numbers, types
from sutra.frontends.rust.annotations import Scope
from sutra.frontends.rust.items import Adt
from sutra.frontends.rust.solver import Solver
from sutra.frontends.rust.types import INTEGERS, Con, Ty, args_of, head
from sutra.plugin import Context, Shape, Value, comparison, host, lists, sorted_table, sorting, tree, vsa
from sutra.plugin import types as core
from sutra.plugin.choices import ChoosesFunctions
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.shapes import shape_of
from sutra.plugin.values import record_of

_LEAVES: dict[str, core.Type] = {
    **{name: integer.type for name, integer in INTEGERS.items()},
    **numbers.FLOATS,
    "bool": core.BOOL,
    "char": core.CHAR,
    "String": core.TEXT,
    "Vector": core.VECTOR,
}
_OPEN = ("std::Option", "std::Result", "std::Ordering", "std::Reverse", "std::Range")
"""The library's types that the host may build: they have no invariant."""
_LISTS = ("std::VecDeque", "std::BinaryHeap")
_OPAQUE = ("std::HashIndex", "std::Sorted")
"""The library's types whose values the core lays out."""


@dataclass(frozen=True)
class _Array(core.List):
    """A parameter whose length the host must respect."""

    length: int


def cases_of(solver: Solver, adt: Adt) -> dict[str, core.Case]:
    """An enum's constructors, tagged by their discriminants."""
    cases, tag = {}, -1
    for name, variant in adt.variants.items():
        written = variant.syntax.child_by_field_name("value")
        found = Scope.of(solver, adt, {}).integer(written) if written else tag + 1
        if found is None:
            raise adt.module.file.unsupported(variant.syntax, "a discriminant that is not a simple constant")
        tag = found
        cases[name] = core.Case(name, tag)
    return cases


def host_type(solver: Solver, type_: Ty) -> core.Type | None:
    links = host.Links[Ty]()
    return links.close(core_type(solver, type_, links))


def receive(context: Context, solver: Solver, value: Value, type_: Ty) -> Value:
    """An argument, with its boxes made."""

    def convert(node: Value, kind: int | None) -> Value:
        node = host.without_built(context, node)
        return node if kind is None else boxes.box(context, node, links.declared[kind])

    if not host.is_linked(value.type):
        return value
    core_type(solver, type_, links := host.Links[Ty]())
    return host.receive_linked(context, value, convert)


def core_type(
    solver: Solver, type_: Ty, links: host.Links[Ty] | None = None, outer: Sequence[str] = ()
) -> core.Type | None:
    """The core type that holds every value of a type, if one does. With `links`, that which the host passes."""
    name, args, for_host = head(type_), args_of(type_), links is not None
    adt = solver.crate.adts.get(name)
    if name in _LEAVES:
        return _LEAVES[name]
    if name not in ("Vec", "tuple") and (adt is None or name in _OPAQUE or str(type_) in outer or len(outer) > 32):
        return None
    if for_host and adt and adt.module.in_library and name not in _OPEN:
        return None
    inner = args[:1] if name == "Vec" else solver.parts(type_)
    boxed = [is_box for each in adt.variants.values() for is_box in boxes.boxed_fields(solver, each)] if adt else []

    def layout(part: Ty, is_box: bool) -> core.Type | None:
        if not is_box:
            return core_type(solver, part, links, (*outer, str(type_)))
        return links.link(str(types.resolved(part)), part, lambda: core_type(solver, part, links)) if links else None

    found = list(map(layout, inner, chain(boxed, repeat(False))))
    if None in found:
        return None
    if name == "Vec":
        length = head(args[-1])
        if found[0] and for_host and length.startswith("#"):
            return _Array(found[0], int(length[1:]))
        return host.list_type(found[0])
    if adt is None:
        return host.tuple_type(found)
    if not adt.is_enum:
        return host.record_type(adt.key, adt.variants[adt.name].fields, found)
    remaining = iter(found)
    payloads = [[next(remaining) for _ in variant.fields] for variant in adt.variants.values()]
    return host.variant_type(cases_of(solver, adt).values(), payloads)


def rust_type(context: Context, type_: core.Type) -> Ty:
    """The type of an argument for a generic parameter."""
    for name, known in _LEAVES.items():
        if known == type_:
            return Con(name)
    if isinstance(type_, core.List):
        return types.vec(rust_type(context, type_.element))
    if type(type_) is core.Tuple:
        return Con("tuple", tuple(rust_type(context, part) for part in type_.parts))
    raise context.unsupported(f"passing {type_} from the host for this parameter")


class Rust(ChoosesFunctions):
    capacity = AMPLE_CAPACITY

    def order_key(self, context: Context, value: Value) -> Value:
        is_sized = isinstance(value.type, core.Leaf) and value.type.name in INTEGERS
        return numbers.integer_of(value).order_key(context, value) if is_sized else value

    def receive(self, context: Context, function: tree.Function, arguments: Sequence[Value]) -> Sequence[Value]:
        return [_rounded(context, argument.typed(_without_lengths(argument.type))) for argument in arguments]

    def present(self, context: Context, value: Value) -> Value:
        name = value.type.name if isinstance(value.type, core.Record) else ""
        if name == "std::Set":
            return lists.column(context, _entries(context, value.parts[0]), 0)
        if name == "std::Table":
            entries = _entries(context, value)
            keys, values = (lists.column(context, entries, position) for position in (0, 1))
            return record_of(name, {"keys": keys, "values": values})
        return value.parts[0] if name in _LISTS else value

    def shape(self, type_: core.Type) -> Shape | None:
        if isinstance(type_, _Array):
            return ["array", type_.length, shape_of(type_.element, self)]
        if isinstance(type_, core.Leaf) and type_.name in INTEGERS:
            return INTEGERS[type_.name].shape
        return "bytes" if type_ == core.TEXT else None

    def type_of(self, shape: Shape) -> core.Type | None:
        return INTEGERS["i64"].type if shape == "int" else None


def _entries(context: Context, table: Value) -> Value:
    """Those of a map, in the order of their keys."""
    (store,) = table.parts
    if isinstance(store.type, sorted_table.SortedTable):
        return sorted_table.entries(context, store)
    return sorting.sort(context, store.parts[0], lambda a, b: comparison.compare(context, "le", a.parts[0], b.parts[0]))


def _without_lengths(type_: core.Type) -> core.Type:
    parts = [_without_lengths(part) for part in type_.parts]
    return core.List(parts[0]) if isinstance(type_, _Array) else type_.with_parts(parts)


def _has_singles(type_: core.Type) -> bool:
    return type_ == numbers.SINGLE or any(map(_has_singles, type_.parts))


def _rounded(context: Context, value: Value) -> Value:
    """An argument with each `f32` in it rounded to one."""
    if not _has_singles(value.type):
        return value
    if value.type == numbers.SINGLE:
        return context.apply(vsa.MathOp, "single", value).typed(value.type)
    return host.map_parts(context, _rounded, value)
