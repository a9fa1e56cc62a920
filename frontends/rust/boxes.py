"""Recursive types. `Box<T>` is erased, so it is the *fields* that may hold such a type that are kept on the heap.

A box has one owner, as in Rust, and is changed in place. So a clone copies every box that the value reaches.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

from sutra.frontends.rust import types
from sutra.frontends.rust.annotations import Scope
from sutra.frontends.rust.items import Adt, Variant
from sutra.frontends.rust.solver import Solver
from sutra.frontends.rust.types import Con, Ty
from sutra.plugin import Context, Value, aggregates, host, objects, tree
from sutra.plugin import types as core
from sutra.plugin.types import Closure, Type

COPY = "_copy_box"
_boxed: WeakKeyDictionary[Adt, dict[str, list[bool]]] = WeakKeyDictionary()


def _generic(adt: Adt) -> Ty:
    return Con(adt.key, (types.UNIT,) * len(adt.generics.names))


def is_recursive(solver: Solver, name: str) -> bool:
    if (adt := solver.crate.adts.get(name)) is None or adt.module.in_library:
        return False
    return any(solver.contains(part, lambda inner: inner == name) for part in solver.parts(_generic(adt)))


def boxed_fields(solver: Solver, variant: Variant) -> list[bool]:
    """Which of its fields are boxes. A list's `head` is one, as each `next` is, so one `&mut` can walk them all."""
    adt = variant.adt
    if adt.module.in_library or ("Copy" in adt.derives and not is_recursive(solver, adt.key)):
        return [False] * len(variant.fields)
    known = _boxed.setdefault(adt, {})
    if variant.name not in known:
        own = Solver(solver.crate)
        fields = Scope.of(own, adt, {}).fields(variant, _generic(adt)).values()
        known[variant.name] = [own.contains(field, lambda name: is_recursive(own, name)) for field in fields]
    return known[variant.name]


def box(context: Context, value: Value, type_: Ty) -> Value:
    return objects.box(context, value, str(types.resolved(type_)), generic=False)


def holds_box(type_: Type) -> bool:
    """A closure only borrows what it captures, or cannot be cloned."""
    return objects.is_recursive(type_) or (not isinstance(type_, Closure) and any(map(holds_box, type_.parts)))


def unshared(context: Context, value: Value) -> Value:
    """A copy that has boxes of its own."""
    if not holds_box(value.type):
        return value
    if objects.is_recursive(value.type):
        return context.call(context.function(COPY, library=True), [value])
    if not isinstance(value.type, core.Variant):
        return host.map_parts(context, unshared, value)

    def payload(name: str, part: Value) -> Value:
        return context.branch(aggregates.is_case(context, value, name), lambda: unshared(context, part), lambda: part)

    return value.with_parts(
        [payload(case.name, part) for case, part in zip(value.type.cases, value.parts, strict=True)]
    )


def copy_function() -> tree.Function:
    def copy(context: Context, _: Value, old: Value) -> Value:
        assert isinstance(old.type, objects.Object)
        return objects.box(
            context, unshared(context, aggregates.load(context, old)), old.type.site.outline, generic=False
        )

    # It names itself, so that it is known to be recursive.
    return tree.Function(COPY, [tree.Param("old")], tree.Prim(copy, [tree.Name(COPY, library=True), tree.Name("old")]))
