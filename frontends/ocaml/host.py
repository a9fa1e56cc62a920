"""How OCaml's values compare, and how they cross to and from the host."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sutra.frontends.ocaml import predefined, primitives
from sutra.plugin import Context, Shape, Value, aggregates, host, lists, objects, records, text, types, unification
from sutra.plugin.choices import ChoosesFunctions
from sutra.plugin.integers import choose
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.primitives import compare_arrays
from sutra.plugin.unification import Applied, Type
from sutra.plugin.values import tuple_of

_LEAVES: dict[unification.Declaration | None, types.Type] = {
    **primitives.INTEGERS,
    predefined.FLOAT.head: types.NUMBER,
    predefined.BOOL.head: types.BOOL,
    predefined.CHAR.head: types.CHAR,
    predefined.STRING.head: types.TEXT,
    predefined.BYTES.head: types.TEXT,
    predefined.UNIT.head: types.UNIT,
    predefined.VECTOR.head: types.VECTOR,
}
_ABSTRACT = "_sealed"
"""The field that marks a type of the prelude whose layout is not OCaml's, and so must not show."""


class OCaml(ChoosesFunctions):
    curried = True
    boxes_payloads = True
    capacity = AMPLE_CAPACITY

    def shape(self, type_: types.Type) -> Shape | None:
        integer = next((width for width in primitives.WIDTHS.values() if width.type == type_), None)
        if integer:
            return integer.shape
        return "bytes" if type_ == types.TEXT else None

    def type_of(self, shape: Shape) -> types.Type | None:
        return types.INT if shape == primitives.WIDTHS[63].shape else None

    def present(self, context: Context, value: Value) -> Value:
        if _is_abstract(value.type):
            raise context.unsupported(
                "returning a table, map, set, queue or buffer", "convert it to a list or a string"
            )
        return value

    def three_way(self, context: Context, a: Value, b: Value) -> Value | None:
        if _is_abstract(aggregates.plain(context, a).type):
            raise context.unsupported("comparing tables, maps, sets, queues or buffers", "use the module's 'equal'")
        return compare_arrays(context, a, b)


def _is_abstract(type_: types.Type) -> bool:
    return isinstance(type_, types.Record) and _ABSTRACT in type_.fields


def host_type(type_: Type) -> types.Type | None:
    """None where the argument must tell."""
    links = host.Links[Applied]()
    return links.close(_layout(type_, links))


def _layout(type_: Type, links: host.Links[Applied], is_node: bool = False) -> types.Type | None:
    if not isinstance(whole := unification.resolve(type_), Applied):
        return None
    if (head := whole.head).recursive and not is_node:
        return links.link((head, predefined.show(whole)), whole, lambda: _layout(whole, links, is_node=True))

    def inside(parts: Iterable[Type]) -> Iterator[types.Type | None]:
        return (_layout(unification.inside(whole, part), links) for part in parts)

    if head in (predefined.LIST, predefined.ARRAY):
        return host.list_type(_layout(whole.arguments[0], links))
    if head is predefined.TUPLE:
        return host.tuple_type(_layout(part, links) for part in whole.arguments)
    if head.fields and _ABSTRACT not in head.fields:
        return host.record_type(head.name, head.fields, inside(head.fields.values()))
    if constructors := head.constructors.values():
        return host.variant_type([each.case for each in constructors], [inside(each.payload) for each in constructors])
    return _LEAVES.get(head)


def receive(context: Context, value: Value, type_: Type) -> Value:
    """A host value as an OCaml value of `type_`. Where the type is generic, its form is only the host's guess."""
    if isinstance(value.type, host.Built):
        return value.parts[0]
    if not isinstance(whole := unification.resolve(type_), Applied):
        return value
    head, found = whole.head, value.type
    if host.is_linked(found):
        links = host.Links[Applied]()
        if links.close(_layout(whole, links)) != found:
            raise context.unsupported(f"a deeply nested argument of type {predefined.show(whole)}", "write its type")
        return host.receive_linked(
            context, value, lambda node, kind: receive(context, node, whole if kind is None else links.declared[kind])
        )
    if _ABSTRACT in head.fields or head is unification.ARROW:
        raise context.unsupported(f"an argument of type {predefined.show(whole)} from the host")
    if head in _LEAVES:
        value = _receive_leaf(context, value, whole)
        return objects.new(context, value) if head.mutable else value
    if head in (predefined.LIST, predefined.ARRAY) and (isinstance(found, types.List) or type(found) is types.Tuple):
        item = whole.arguments[0]
        if not isinstance(found, types.List):
            value = lists.make(context, *(receive(context, part, item) for part in value.parts))
        elif not _is_ready(found.element, item):
            value = host.convert_parts(context, receive, value, [item])
        return objects.new(context, value) if head.mutable else value
    if head is predefined.TUPLE and isinstance(found, types.List):  # JSON has only arrays
        count = len(whole.arguments)
        context.fail_if(
            context.compare("ne", lists.length(context, value), count), f"expected a tuple of {count} items"
        )
        value = tuple_of([lists.get_unchecked(context, value, context.literal(i)) for i in range(count)])
    if head is predefined.TUPLE and type(value.type) is types.Tuple and len(value.parts) == len(whole.arguments):
        return host.convert_parts(context, receive, value, whole.arguments)
    if head.fields and isinstance(found, types.Record) and set(found.fields) == set(head.fields):
        parts = [
            receive(context, aggregates.field(context, value, name), unification.inside(whole, part))
            for name, part in head.fields.items()
        ]
        return records.make(context, *parts, declaration=head)
    if head.constructors and (variant := _receive_variant(context, value, whole)) is not None:
        return variant
    raise context.error(f"expected an argument of type {predefined.show(whole)}, got {found}")


def _is_ready(found: types.Type, type_: Type) -> bool:
    """Whether a host value needs no conversion, which saves a loop over a list."""
    if isinstance(whole := unification.resolve(type_), unification.Variable):
        return True
    if host.holds_built(found):
        return False
    if whole.head in (predefined.LIST, predefined.TUPLE):
        alike = type(found) is (types.List if whole.head is predefined.LIST else types.Tuple)
        return alike and len(found.parts) == len(whole.arguments) and all(map(_is_ready, found.parts, whole.arguments))
    named = unification.declarations_in([whole])
    return found == host_type(whole) and not any(each.mutable or each is predefined.CHAR.head for each in named)


def _receive_leaf(context: Context, value: Value, type_: Applied) -> Value:
    wanted = _LEAVES[type_.head]
    if (value.type, wanted) == (types.INT, types.NUMBER):
        return context.coerce(value, wanted)
    if (value.type, wanted) == (types.TEXT, types.CHAR):
        context.fail_if(context.compare("ne", lists.length(context, value), 1), "expected one character")
        value = lists.get_unchecked(context, text.to_chars(context, value), context.literal(0))
    if value.type.leaves != wanted.leaves:
        raise context.error(f"expected an argument of type {predefined.show(type_)}, got {value.type}")
    if wanted == types.CHAR:
        context.fail_if(context.compare("gt", value, 255), "a char is one byte")
    return value.typed(wanted)


def _receive_variant(context: Context, value: Value, whole: Applied) -> Value | None:
    constructors, found = whole.head.constructors, value.type

    def payload_type(name: str) -> Type:
        return predefined.TUPLE(*(unification.inside(whole, part) for part in constructors[name].payload))

    def payload(name: str, given: Value) -> Value:
        made = receive(context, given, payload_type(name))
        return tuple_of([objects.box(context, made, f"{whole.head.name}.{name}")]) if constructors[name].boxed else made

    if isinstance(found, types.Variant):
        return value.with_parts([payload(case.name, part) for case, part in zip(found.cases, value.parts, strict=True)])
    if isinstance(found, types.Record) and len(found.fields) == 1 and (name := found.fields[0]) in constructors:
        given = tuple_of(value.parts) if len(constructors[name].payload) == 1 else value.parts[0]
        return aggregates.construct(context, constructors[name].case, *payload(name, given).parts)
    if found == types.UNIT and whole.head is predefined.OPTION:
        return aggregates.construct(context, constructors["None"].case)
    cases = tuple(constructor.case for constructor in constructors.values() if not constructor.payload)
    if found != types.TEXT or not cases:
        return None
    tag = context.literal(-1)
    for case in cases:
        tag = choose(context, context.compare("eq", value, context.literal(case.name)), context.literal(case.tag), tag)
    context.fail_if(context.compare("lt", tag, 0), f"expected a constructor of {whole.head.name}")
    return tag.typed(types.Variant(cases, (types.UNIT,) * len(cases)))
