"""What the prelude is written over. It calls each as `__name(...)`."""

from __future__ import annotations

from functools import partial

from sutra.frontends.scala import dispatch, numbers, regexes, values
from sutra.frontends.scala.model import Template
from sutra.frontends.scala.values import INDEX, INT, ITEMS, LONG, SIMPLE
from sutra.plugin import (
    Context,
    Value,
    aggregates,
    float_format,
    foreign,
    hash_index,
    lists,
    objects,
    preludes,
    ranges,
    sorting,
    text,
    vectors,
    vsa,
)
from sutra.plugin.integers import choose
from sutra.plugin.primitives import Primitive, applying, calling
from sutra.plugin.types import NEVER, NUMBER, TEXT, Closure, Leaf, Ref
from sutra.plugin.values import UNIT_VALUE, record_of, tuple_of

NATIVE = "native "
"""What the name of a `@native` method's function starts with."""


def _sequence(context: Context, value: Value) -> Value:
    return value if value.type == TEXT else values.items(context, value)


def get(context: Context, sequence: Value, index: Value) -> Value:
    return lists.get_unchecked(context, _sequence(context, sequence), index)


def _check_index(context: Context, sequence: Value, index: Value) -> Value:
    outside = context.either(
        context.compare("lt", index, 0), context.compare("ge", index, numbers.size(context, sequence))
    )
    owner = values.classes(context, sequence)[0].name
    name = f"{owner if owner in ('Array', 'String') else ''}IndexOutOfBoundsException"
    values.throw_if(context, outside, name, lists.OUT_OF_RANGE)
    return UNIT_VALUE


def _updated(context: Context, sequence: Value, index: Value, item: Value) -> Value:
    return lists.set_unchecked(context, values.items(context, sequence), index, item)


def _zero(context: Context, sequence: Value) -> Value:
    """0, as the items' type."""
    element = lists.element_of(lists.as_list(context, values.items(context, sequence)))
    if element == NUMBER and not values.is_ordered(context, sequence):
        raise context.unsupported("adding up Doubles in the order of their hashes", "sort them first")
    return context.zero(INT.type if element == NEVER else element)


def _as_item(context: Context, sequence: Value, value: Value) -> Value:
    element = lists.element_of(lists.as_list(context, values.items(context, sequence)))
    return values.assigned(context, Value(element), value)


def _adds(context: Context, target: Value, item: Value) -> Value:
    """Notes an item that goes into a mutable collection, if generic code made that."""
    if isinstance(target.type, objects.Object) and target.type.site in values.scala(context).pooled:
        values.note_generic(context, target, item.type)
    return item


def _keyed(context: Context, keyed: Value) -> tuple[Template, Value, Value]:
    """The immutable class of a set or a map, its elements and its index."""
    elements, index = aggregates.plain(context, keyed).parts
    kind = "Map" if values.classes(context, keyed)[0].is_a("Map") else "Set"
    return values.builtin(context, kind), lists.as_list(context, elements), index


def _slot(context: Context, keyed: Value, key: Value) -> Value:
    template, elements, index = _keyed(context, keyed)
    keys = values.keys_of(context, template, elements)
    return hash_index.find(context, index, keys, key, partial(numbers.equal, context)).typed(INT.type)


def _put(context: Context, keyed: Value, slot: Value, element: Value) -> Value:
    """An immutable set or map, with `element` in a slot, or after the others if that is -1."""
    template, elements, index = _keyed(context, keyed)
    return context.branch(
        context.compare("lt", slot, 0),
        lambda: values.indexed(context, template, lists.append(context, elements, element), index),
        lambda: record_of(
            template.key, {ITEMS[0]: lists.set_unchecked(context, elements, slot, element), INDEX: index}
        ),
    )


def _remove(context: Context, keyed: Value, slot: Value) -> Value:
    """An immutable set or map, without the element in a slot, unless that is -1."""
    template, elements, index = _keyed(context, keyed)
    elements, index = context.branch(
        context.compare("lt", slot, 0),
        lambda: tuple_of([elements, index]),
        lambda: tuple_of([lists.swap_remove(context, elements, slot), hash_index.without(context, index, slot)]),
    ).parts
    return record_of(template.key, {ITEMS[0]: elements, INDEX: index})


def _range(context: Context, start: Value, end: Value, step: Value, is_inclusive: Value) -> Value:
    numbers.check_range(context, start, end, step)
    is_filled = numbers.in_range(context, start, end, step, is_inclusive.constant)
    if not is_inclusive.constant:
        back = choose(context, context.compare("gt", step, 0), context.literal(1), context.literal(-1))
        end = context.apply(vsa.SubOp, end, back)
    return ranges.through(context, start, step, end, is_filled)


def _key_set(context: Context, map_: Value) -> Value:
    _, entries, index = _keyed(context, map_)
    return record_of(values.builtin(context, "Set").key, {ITEMS[0]: lists.column(context, entries, 0), INDEX: index})


def _sort(context: Context, sequence: Value, in_order: Value) -> Value:
    return sorting.sort(context, values.items(context, sequence), calling(context, in_order))


def _less(context: Context, a: Value, b: Value) -> Value:
    if values.classes(context, a)[0].is_a("Ordered"):
        return dispatch.invoke(context, a, dispatch.Call("<", [[(None, b)]]))
    return numbers.less(context, a, b)


def _same(context: Context, a: Value, b: Value) -> Value:
    if not isinstance(a.type, Ref):
        raise context.unsupported("'eq' on a value that has no identity here")
    return objects.same(context, a, b)


def _decimal(context: Context, value: Value) -> Value:
    number, exponent = float_format.scaled(context, value).parts
    return tuple_of([number.typed(LONG.type), exponent.typed(INT.type)])


def _digits(context: Context, value: Value) -> Value:
    shown, exponent = float_format.digits(context, value).parts
    return tuple_of([shown, exponent.typed(INT.type)])


class _Conventions(foreign.Conventions):
    def items(self, context: Context, collection: Value) -> Value:
        if not values.is_ordered(context, collection):
            raise context.unsupported("a set or a map here, where the order matters", "use a List")
        return values.items(context, collection)

    def equal(self, context: Context, a: Value, b: Value) -> Value:
        return numbers.equal(context, a, b)


_BUILTINS = _Conventions().builtins()


def builtin(name: str) -> Primitive | None:
    """One of Sutra's builtins, for a `@native` method."""

    def call(context: Context, *arguments: Value) -> Value:
        if not foreign.takes(name, len(arguments)):
            raise context.error(f"'{name}' is declared with the wrong number of parameters")
        if name in vectors.BUILTINS:
            plain = [aggregates.plain(context, each) for each in arguments]
            arguments = tuple(each.parts[0] if values.is_collection(each.type) else each for each in plain)
        result = _BUILTINS[name][0](context, *arguments)
        return result.typed(INT.type) if result.type == Leaf(vsa.INT) else result

    return call if name in _BUILTINS else None


PRIMITIVES: dict[str, Primitive] = {
    **regexes.PRIMITIVES,
    "adds": _adds,
    "as": lambda context, kind, elements: values.collection(context, kind.constant, elements),
    "asItem": _as_item,
    "atan2": applying(vsa.Atan2Op),
    "bitCount": lambda context, x: (LONG if x.type == LONG.type else INT).count_ones(context, x).typed(INT.type),
    "checkIndex": _check_index,
    "concat": lambda context, a, b: lists.concat(context, values.items(context, a), values.items(context, b)),
    "convert": lambda context, value, name: numbers.convert(context, value, SIMPLE[name.constant]),
    "decimal": _decimal,
    "digits": _digits,
    "embedAll": lambda context, texts: lists.as_list(context, vectors.embed_each(context, texts)),
    "embeds": lambda context, f: context.literal(
        isinstance(f.type, Closure) and f.type.function.name == NATIVE + "embed"
    ),
    "get": get,
    "isOrdered": lambda context, value: context.literal(values.is_ordered(context, value)),
    "isPair": lambda context, value: context.literal(
        values.is_tuple(item := lists.element_of(values.items(context, value))) and len(item.parts) == 2
    ),
    "isText": lambda context, value: context.literal(value.type == TEXT),
    "items": values.items,
    "keySet": _key_set,
    "less": _less,
    "like": values.like,
    "list": values.make_list,
    "math": numbers.math,
    "pow": applying(vsa.PowOp),
    "put": _put,
    "range": _range,
    "refuse": preludes.refuse,
    "refuseIf": preludes.give_up_if,
    "remove": _remove,
    "repeat": lists.repeat,
    "replace": values.replace_items,
    "reverse": lambda context, value: lists.reverse(context, values.items(context, value)),
    "same": _same,
    "size": numbers.size,
    "slice": lambda context, value, start, stop: lists.slice_of(context, _sequence(context, value), start, stop),
    "slot": _slot,
    "sort": _sort,
    "text": text.of_chars,
    "updated": _updated,
    "zero": _zero,
}
