"""How F#'s types join and compare, and what the host passes and sees."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sutra.frontends.fsharp import primitives
from sutra.frontends.fsharp.model import BUILT_IN, INT, LEAVES, SEQUENCES, UnionCase, Written
from sutra.frontends.fsharp.numbers import ORDER, WIDTHS, ZERO, has_zero
from sutra.plugin import Context, Shape, Value, aggregates, comparison, lists, objects, tree, types, utf16
from sutra.plugin.choices import ChoosesFunctions
from sutra.plugin.integers import choose
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.values import tuple_of

_BY_VALUE = ("Set", "Map", "Ref", "KeyValuePair")


def _built_in(type_: types.Type) -> str | None:
    is_ours = isinstance(type_, types.Record) and type_.name.startswith(BUILT_IN)
    return str(type_).removeprefix(BUILT_IN) if is_ours else None


class FSharp(ChoosesFunctions):
    curried = True
    capacity = AMPLE_CAPACITY

    def join(self, a: types.Type, b: types.Type) -> types.Type | None:
        for x, y in ((a, b), (b, a)):
            if (x == ZERO and has_zero(y)) or (x, y) == (types.INT, ORDER):
                return y
        return super().join(a, b)

    def coerce(self, context: Context, value: Value, target: types.Type) -> Value | None:
        if value.type == ZERO and has_zero(target):
            return context.zero(target)
        return super().coerce(context, value, target)

    def order_key(self, context: Context, value: Value) -> Value:
        return WIDTHS.get(value.type, INT).order_key(context, value)

    def shape(self, type_: types.Type) -> Shape | None:
        return WIDTHS[type_].shape if type_ in WIDTHS else None

    def type_of(self, shape: Shape) -> types.Type | None:
        return types.INT if shape == INT.shape else None

    def receive(self, context: Context, function: tree.Function, arguments: Sequence[Value]) -> Sequence[Value]:
        return [utf16.check(context, argument) for argument in arguments]

    def present(self, context: Context, value: Value) -> Value:
        if value.type == ORDER:
            raise context.unsupported("returning the result of 'compare'", "take its 'sign'")
        if (name := _built_in(value.type)) not in (None, "Ref"):
            raise context.unsupported(f"returning a {name} to the host", "return its contents, such as a list")
        return value

    def three_way(self, context: Context, a: Value, b: Value) -> Value | None:
        """Arrays compare by length first."""
        x, y = aggregates.plain(context, a), aggregates.plain(context, b)
        if (name := _built_in(x.type)) not in (None, *_BY_VALUE):
            raise context.unsupported(f"comparing a {name}", "compare its contents")
        if ORDER in (x.type, y.type):
            raise context.unsupported("using more than the sign of the result of 'compare'", "take its 'sign'")
        if not (isinstance(a.type, types.Ref) and isinstance(x.type, types.List | types.Items)):
            return None
        by_length = comparison.three_way(context, lists.length(context, x), lists.length(context, y))
        return choose(context, context.compare("eq", by_length, 0), comparison.three_way(context, x, y), by_length)


def host_type(written: Written) -> types.Type | None:
    """None where the argument must tell."""
    try:
        return _known_type(written)
    except LookupError:
        return None


def _known_type(written: Written) -> types.Type:
    if written.name == "*":
        return types.Tuple(tuple(map(_known_type, written.arguments)))
    if (declaration := written.declaration) is None:
        return types.List(_known_type(written.arguments[0])) if written.name in SEQUENCES else LEAVES[written.name]
    if declaration.recursive or (not declaration.cases and declaration.name.startswith(BUILT_IN)):
        raise LookupError
    if declaration.fields:
        return types.Record(tuple(map(_known_type, written.fields)), declaration.name, tuple(declaration.fields))
    cases = tuple(UnionCase(case.text, tag, declaration.name) for tag, case in enumerate(declaration.cases))
    return types.Variant(cases, tuple(types.Tuple(_known_type(p).parts) for p in written.payloads.values()))


def _has_objects(written: Written) -> bool:
    if (declaration := written.declaration) is None:
        return written.name == "array" or any(map(_has_objects, written.arguments))
    inner = [*written.fields, *written.payloads.values()]
    return declaration.mutable or declaration.recursive or any(map(_has_objects, inner))


def receive(context: Context, value: Value, written: Written) -> Value:
    """A host value as F# holds it: arrays and mutable records are objects."""
    each = partial(receive, context)
    if (declaration := written.declaration) and host_type(written) is None:
        hint = "write its type in full" if declaration.cases and not declaration.recursive else "pass a list"
        raise context.unsupported(f"an argument of type {written.name} from the host", hint)
    if (
        host_type(written) is None
        and written.name in (*SEQUENCES, "*")
        and len(value.type.parts) != len(written.arguments)
    ):
        raise context.error(f"expected {written.name.replace('*', 'a tuple')}, got {value.type}")
    if not _has_objects(written):
        return value
    if declaration and declaration.fields:
        return primitives.make_record(context, *map(each, value.parts, written.fields), declaration=declaration)
    if declaration:
        return value.with_parts(list(map(each, value.parts, written.payloads.values())))
    if written.name == "*":
        return tuple_of(list(map(each, value.parts, written.arguments)))
    if _has_objects(written.arguments[0]):
        value = lists.map_items(context, partial(each, written=written.arguments[0]), value)
    return objects.new(context, value) if written.name == "array" else value
