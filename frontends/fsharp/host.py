"""How F#'s types join and compare, and what the host passes and sees."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sutra.frontends.fsharp.model import BUILT_IN, INT, LEAVES, SEQUENCES, Annotation, UnionCase
from sutra.frontends.fsharp.numbers import ORDER, WIDE, WIDTHS, ZERO, has_zero
from sutra.plugin import Context, Shape, Value, aggregates, host, lists, objects, records, tree, types, utf16
from sutra.plugin.choices import ChoosesFunctions
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.primitives import compare_arrays
from sutra.plugin.values import tuple_of

_BY_VALUE = ("Set", "Map", "Ref", "KeyValuePair")


def _built_in(type_: types.Type) -> str | None:
    is_ours = isinstance(type_, types.Record) and type_.name.startswith(BUILT_IN)
    return str(type_).removeprefix(BUILT_IN) if is_ours else None


class FSharp(ChoosesFunctions):
    curried = True
    boxes_payloads = True
    capacity = AMPLE_CAPACITY
    has_widened = False
    """Whether an int that is not a constant was made an int64 or a float, with no conversion written."""

    def join(self, a: types.Type, b: types.Type) -> types.Type | None:
        for x, y in ((a, b), (b, a)):
            if (x == ZERO and has_zero(y)) or (x, y) == (types.INT, ORDER):
                return y
        return super().join(a, b)

    def coerce(self, context: Context, value: Value, target: types.Type) -> Value | None:
        self.has_widened |= value.type == INT.type and target in WIDE and value.constant is None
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
        x, y = aggregates.plain(context, a), aggregates.plain(context, b)
        if (name := _built_in(x.type)) not in (None, *_BY_VALUE):
            raise context.unsupported(f"comparing a {name}", "compare its contents")
        if ORDER in (x.type, y.type):
            raise context.unsupported("using more than the sign of the result of 'compare'", "take its 'sign'")
        return compare_arrays(context, a, b)


def _holds_int(type_: types.Type) -> bool:
    return type_ == INT.type or any(map(_holds_int, type_.parts))


def unless_in_doubt(context: Context, result: Value, argument: Value, name: str, language: FSharp) -> Value:
    """Where an argument was taken for an int and an int was widened, F# may have inferred the wide type for both."""
    if language.has_widened and _holds_int(argument.type):
        raise context.unsupported(f"inferring whether '{name}' is of int or of a wider type", "write its type")
    return result


def host_type(written: Annotation) -> types.Type | None:
    """None where the argument must tell."""
    links = host.Links[Annotation]()
    return links.close(_layout(written, links))


def _key(written: Annotation) -> tuple[object, ...]:
    return written.declaration.name if written.declaration else written.name, *map(_key, written.arguments)


def _layout(written: Annotation, links: host.Links[Annotation], is_node: bool = False) -> types.Type | None:
    declaration, inner = written.declaration, partial(_layout, links=links)
    if written.name == "*":
        return host.tuple_type(map(inner, written.arguments))
    if declaration is None and written.name in SEQUENCES and written.arguments:
        return host.list_type(inner(written.arguments[0]))
    if declaration is None:
        return LEAVES.get(written.name)
    if not declaration.cases and declaration.name.startswith(BUILT_IN):
        return None
    if declaration.recursive and not is_node:
        return links.link(_key(written), written, lambda: inner(written, is_node=True))
    if declaration.fields:
        return host.record_type(declaration.name, declaration.fields, map(inner, written.fields))
    cases = [UnionCase(case.text, tag, declaration.name) for tag, case in enumerate(declaration.cases)]
    payloads = written.payloads
    return host.variant_type(cases, (map(inner, payloads[case.name].arguments) for case in cases))


def _has_objects(written: Annotation) -> bool:
    if (declaration := written.declaration) is None:
        return written.name == "array" or any(map(_has_objects, written.arguments))
    inner = [*written.fields, *written.payloads.values()]
    return declaration.mutable or declaration.recursive or any(map(_has_objects, inner))


def receive(context: Context, value: Value, written: Annotation) -> Value:
    """A host value as F# holds it: arrays and mutable records are objects."""
    each = partial(receive, context)
    if isinstance(value.type, host.Built):
        return value.parts[0]
    links = host.Links[Annotation]()
    if host.is_linked(value.type) and links.close(_layout(written, links)) == value.type:
        return host.receive_linked(
            context, value, lambda node, kind: each(node, written if kind is None else links.declared[kind])
        )
    if (declaration := written.declaration) and host_type(written) is None:
        hint = "write its type in full" if declaration.cases else "pass a list"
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
        return records.make(context, *map(each, value.parts, written.fields), declaration=declaration)
    if declaration:
        assert isinstance(value.type, types.Variant)
        payloads = host.convert_parts(context, receive, value, list(written.payloads.values())).parts
        cases = zip(declaration.cases, value.type.cases, payloads, strict=True)
        return value.with_parts(
            [
                tuple_of([objects.box(context, made, case)]) if declaration.recurs_in([form]) else made
                for form, case, made in cases
            ]
        )
    if written.name == "*":
        return tuple_of(list(map(each, value.parts, written.arguments)))
    if _has_objects(written.arguments[0]):
        value = lists.map_items(context, partial(each, written=written.arguments[0]), value)
    return objects.new(context, value) if written.name == "array" else value
