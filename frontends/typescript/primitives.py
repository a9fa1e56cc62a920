"""What the prelude is written over, as `__name(...)`, and iteration. Here a list is a value, not an array."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn

from xdsl.ir import Operation

from sutra.frontends.typescript import operators, properties, regexes, values
from sutra.frontends.typescript.operators import to_number
from sutra.frontends.typescript.properties import sequence
from sutra.frontends.typescript.values import ARRAY, HOLE, OBJECT, each, to_float, to_int
from sutra.plugin import Context, Value, aggregates, decimals, exceptions, lists, preludes, text, vectors, vsa
from sutra.plugin.dynamic import kinds, ordered_table, sequences
from sutra.plugin.integers import raw
from sutra.plugin.primitives import Primitive
from sutra.plugin.types import Case, Closure, Record, Variant
from sutra.plugin.values import UNIT_VALUE, items_of

THROWN = Case("a thrown value", 0)


def throw(context: Context, value: Value, written: str) -> NoReturn:
    """`written` stands for a message that is not known at compile time."""
    held = values.content(context, value) if kinds.family(value) == OBJECT else value
    message = held.constant if isinstance(held.constant, str) else written
    if isinstance(record := held.type, Record) and "message" in record.fields:
        known = aggregates.field(context, held, "message").constant
        message = f"{record.name.removeprefix('%')}: {known}" if known else written
    exceptions.throw(context, aggregates.construct(context, THROWN, value), lambda case, payload: message)


def assert_present(context: Context, value: Value) -> Value:
    """`value!`."""
    context.fail_if(values.is_nullish(context, value), "the value before '!' is null or undefined")
    return values.without_atoms(context, value)


def _iterating(
    context: Context, source: Value, method: str, argument: Value, direct: Callable[[Value], Value]
) -> Value:
    def run(one: Value) -> Value:
        if kinds.family(one) == OBJECT:
            return properties.send(context, one, items_of([argument]), method, {})
        return direct(sequence(context, one))

    return each(context, source, run)


def start(context: Context, source: Value) -> Value:
    """Begins a loop over `source`, and gives what `size` needs to notice a deletion."""
    return _iterating(context, source, "$start", UNIT_VALUE, lambda _: context.literal(0.0))


def size(context: Context, source: Value, started: Value) -> Value:
    return _iterating(context, source, "$size", started, lambda items: to_float(context, lists.length(context, items)))


def item(context: Context, source: Value, index: Value) -> Value:
    return _iterating(
        context, source, "$item", index, lambda items: values.item(context, items, to_int(context, index))
    )


def spread(context: Context, source: Value) -> Value:
    """The list of `...source`."""

    def listed(one: Value) -> Value:
        if kinds.family(one) in (ARRAY, "list"):
            items = sequence(context, one)
            if not _has_holes(items):
                return items
        return values.call_prelude(context, "$collected", one)

    return each(context, source, listed)


def _has_holes(items: Value) -> bool:
    unions = [part for part in items.type.parts if isinstance(part, Variant)]
    return any(kinds.atom_name(case) == HOLE for union in unions for case in union.cases)


def _at(context: Context, source: Value, index: Value) -> Value:
    """An item for a method that would skip a hole."""
    found = lists.get_unchecked(context, sequence(context, source), to_int(context, index))
    context.fail_if(kinds.is_atom(context, found, HOLE), "an array with holes is not supported here; fill it first")
    return values.without_atoms(context, found, [HOLE])


def _slice(context: Context, source: Value, start: Value, stop: Value) -> Value:
    return lists.slice_of(context, sequence(context, source), *(_int(context, bound) for bound in (start, stop)))


def _int(context: Context, value: Value) -> Value:
    return to_int(context, to_number(context, value))


def _sort(context: Context, source: Value, in_order: Value) -> Value:
    def at_most(a: Value, b: Value) -> Value:
        return values.call(context, in_order, UNIT_VALUE, items_of([a, b]))

    return sequences.sort(context, lists.as_list(context, sequence(context, source)), at_most)


def _slot(context: Context, table: Value, key: Value) -> Value:
    return ordered_table.slot_of(context, table, key, lambda a, b: values.call_prelude(context, "$same", a, b))


def _fold(kind: type[Operation]) -> Primitive:
    def fold(context: Context, items: Value, initial: Value) -> Value:
        known = lists.known_items(context, items)
        if known and len(known) <= 8:
            initial, items = to_number(context, known[0]), items_of(known[1:])
        return lists.fold(context, lambda a, b: context.apply(kind, a, to_number(context, b)), initial, items)

    return fold


def _fixed(context: Context, number: Value, count: Value) -> Value:
    """A tie goes up, where C takes the even neighbour."""
    if count.constant is None:
        raise context.unsupported("'toFixed' with a number of digits that is not a constant")
    size, digits = context.apply(vsa.MathOp, "abs", number), int(count.constant)
    tie = context.compare("eq", raw(context, vsa.RemOp, raw(context, vsa.MulOp, size, 2.0 ** (digits + 1)), 2.0), 1.0)
    context.fail_if(
        context.compare("ge", size, 1e15 / 10**digits), "'toFixed' with more than 15 digits is not supported"
    )
    above = raw(context, vsa.AddOp, size, 0.25 / 10**digits)
    return decimals.fixed(context, context.apply(vsa.ChooseOp, tie, above, size), digits)


def _refuse(context: Context, what: Value) -> Value:
    values.refuse(context, what.constant)


def _refuse_if(context: Context, condition: Value, what: Value) -> Value:
    preludes.give_up_if(context, condition, what)
    return values.undefined(context)


PRIMITIVES: dict[str, Primitive] = {
    **regexes.PRIMITIVES,
    "append": lists.append,
    "array": values.new_array,
    "assign": lambda context, target, source: values.set_content(
        context, target, properties.merged(context, values.content(context, target), source)
    ),
    "at": _at,
    "atan2": lambda context, y, x: context.apply(vsa.Atan2Op, to_number(context, y), to_number(context, x)),
    "char": lambda context, code: text.of_char(context, operators.to_bits(context, code)),
    "code": lambda context, string, i: to_float(context, lists.get_unchecked(context, string, _int(context, i))),
    "cleared": ordered_table.cleared,
    "concat": lambda context, a, b: lists.concat(context, sequence(context, a), sequence(context, b)),
    "deletions": lambda context, table: to_float(context, ordered_table.deletions(table)),
    "embeds": lambda context, f: context.literal(
        isinstance(f.type, Closure) and f.type.in_library and f.type.function.name == "embed"
    ),
    "entries": lambda context, value: items_of(properties.entries(context, value).parts),
    "fill": lambda context, source, value: lists.fill(context, sequence(context, source), value),
    "fixed": _fixed,
    "hasOwn": lambda context, value, key: properties.has(context, key, value, own=True),
    "holes": lambda context, count: lists.repeat(context, kinds.atom(context, HOLE), _int(context, count)),
    "imul": operators.imul,
    "inOrder": ordered_table.in_order,
    "is": lambda context, value, kind: kinds.is_a(context, value, kind.constant),
    "keys": lambda context, table: table.parts[0],
    "length": lambda context, source: to_float(context, lists.length(context, sequence(context, source))),
    "list": lists.make_items,
    "embedAll": lambda context, texts: vectors.embed_each(context, sequence(context, texts)),
    "math": lambda context, name, value: context.apply(vsa.MathOp, name.constant, to_number(context, value)),
    "max": _fold(vsa.MaxOp),
    "min": _fold(vsa.MinOp),
    "narrow": lambda context, value, kind: kinds.narrow(context, value, kind.constant),
    "overwrite": lambda context, source, start, part: lists.overwrite(
        context, sequence(context, source), _int(context, start), part
    ),
    "put": lambda context, table, key, value: ordered_table.put(context, table, _slot(context, table, key), key, value),
    "refuse": _refuse,
    "refuseIf": _refuse_if,
    "remove": lambda context, table, slot: ordered_table.remove(context, table, to_int(context, slot)),
    "repeat": lambda context, value, count: lists.repeat(context, value, _int(context, count)),
    "replace": values.set_content,
    "reverse": lambda context, source: lists.reverse(context, sequence(context, source)),
    "slice": _slice,
    "slot": lambda context, table, key: to_float(context, _slot(context, table, key)),
    "sort": _sort,
    "spread": spread,
    "table": lambda context: ordered_table.make(context, lists.make(context), lists.make(context)),
    "values": lambda context, table: table.parts[1],
}
