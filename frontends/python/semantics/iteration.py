"""Going through a value. A loop counts its own ticks, and asks a *source* for the item of that number:

    source = begin(value); while more(source, index): use(item(source, index)); index += 1

So a list, a range, or `zip` of them needs no iterator on the heap. `more` and `item` strictly take turns.
"""

from __future__ import annotations

from sutra.frontends.python.semantics import calls, errors, mappings, numbers, sequences, values
from sutra.frontends.python.semantics.values import DICT, FROZEN_SET, LIST, NO_ITEM, SET, TENSOR, each, family, items_in
from sutra.plugin import Context, Value, aggregates, lists, objects, ranges, vsa
from sutra.plugin.dynamic import kinds, ordered_table
from sutra.plugin.integers import choose, raw
from sutra.plugin.types import NEVER, TEXT, Items
from sutra.plugin.values import NOTHING, items_of, tuple_of

_INDEXED = (LIST, "tuple", "text", TENSOR, "list")
_VIEWS = ("dict_keys", "dict_values", "dict_items")
_UNROLLED = 8
"""A loop over a tuple of up to this many items is written out, so that each keeps its own kind."""


def _source(form: str, *parts: Value) -> Value:
    return kinds.wrap(f"source/{form}/{len(parts)}", *parts)


def _form(source: Value) -> str:
    return values.detail(source).partition("/")[0] if family(source) == "source" else "sequence"


def range_length(context: Context, range_: Value) -> Value:
    start, stop, step = range_.parts
    is_up = context.compare("gt", step, 0)
    low, high = choose(context, is_up, start, stop), choose(context, is_up, stop, start)
    span, is_filled = raw(context, vsa.SubOp, high, low), context.compare("lt", low, high)
    if low.constant != 0:
        context.fail_if(context.both(is_filled, context.compare("lt", span, 0)), "a range this long is not supported")
    if step.constant not in (1, -1):
        size = context.apply(vsa.MathOp, "abs", step)
        span = raw(context, vsa.AddOp, raw(context, vsa.QuotOp, raw(context, vsa.SubOp, span, 1), size), 1)
    return choose(context, is_filled, span, context.literal(0))


def _entries(context: Context, view: str, mapping: Value) -> Value:
    if family(mapping) == DICT:
        mappings.put_in_order(context, mapping)
    deletions = ordered_table.deletions(values.content(context, mapping))
    return _source(view, mapping, mappings.size(context, mapping), deletions)


def in_any_order(context: Context, value: Value) -> Value:
    """For a consumer to which the order makes no difference, so that it may take a set."""

    def view(one: Value) -> Value:
        return _entries(context, "dict_keys", one) if family(one) in (SET, FROZEN_SET) else one

    return value if kinds.is_a(context, value, SET, FROZEN_SET).constant is False else each(context, value, view)


def begin(context: Context, value: Value) -> Value:
    def start(one: Value) -> Value:
        match family(one):
            case kind if kind in (*_INDEXED, "source"):
                return one
            case "range":
                return _source("range", one.parts[0], one.parts[2], range_length(context, one))
            case kind if kind in _VIEWS:
                return _entries(context, kind, one.parts[0])
            case values.SET | values.FROZEN_SET:
                # CPython orders a set of strings differently in each run, so any order is its order.
                if lists.element_of(values.content(context, one).parts[0]) not in (TEXT, NEVER):
                    values.refuse(context, "depending on the order of a set", "go through sorted(…) of it")
                return _entries(context, "dict_keys", one)
            case values.DICT:
                return _entries(context, "dict_keys", one)
        if (own := calls.special(context, one, "_source")) is not None:
            return own
        iterator = calls.special(context, one, "__iter__") or errors.wrong_type(context, one, "an iterable")
        return _source("iterator", iterator, objects.new(context, NOTHING))

    return each(context, value, start)


def more(context: Context, source: Value, index: Value) -> Value:
    """A bool: whether there is an item of this number."""

    def test(one: Value) -> Value:
        parts = one.parts
        match _form(one):
            case "sequence":
                size = lists.length(context, items_in(context, one))
                return context.literal(False) if size.constant == 0 else context.compare("lt", index, size)
            case "range":
                return context.compare("lt", index, parts[2])
            case "reversed":
                place = raw(context, vsa.SubOp, parts[1], index)
                return context.branch(
                    context.compare("ge", place, 0),
                    lambda: more(context, parts[0], place),
                    lambda: context.literal(False),
                )
            case "enumerate":
                return more(context, parts[0], index)
            case "zip":
                return all_have(parts) if parts else context.literal(False)
            case "iterator":
                found = calls.prelude(context, "_pull", parts[0])
                aggregates.store(context, parts[1], found)
                return context.negate(kinds.is_atom(context, found, NO_ITEM))
        mapping, size, deletions = parts
        now = mappings.size(context, mapping), ordered_table.deletions(values.content(context, mapping))
        changed = context.either(context.compare("ne", now[0], size), context.compare("ne", now[1], deletions))
        if now != (size, deletions):
            errors.fault_if(context, changed, "RuntimeError: a dict or a set changed its keys during iteration")
        return context.literal(False) if now[0].constant == 0 else context.compare("lt", index, size)

    def all_have(sources: list[Value]) -> Value:
        first = more(context, sources[0], index)
        if len(sources) == 1:
            return first
        return context.branch(first, lambda: all_have(sources[1:]), lambda: context.literal(False))

    return each(context, source, test)


def item(context: Context, source: Value, index: Value) -> Value:
    def take(one: Value) -> Value:
        parts = one.parts
        match _form(one):
            case "sequence":
                return sequences.item_at(context, items_in(context, one), index)
            case "range":
                return raw(context, vsa.AddOp, parts[0], raw(context, vsa.MulOp, index, parts[1]))
            case "reversed":
                return item(context, parts[0], raw(context, vsa.SubOp, parts[1], index))
            case "enumerate":
                return tuple_of([raw(context, vsa.AddOp, parts[1], index), item(context, parts[0], index)])
            case "zip":
                return tuple_of([item(context, part, index) for part in parts])
            case "iterator":
                found = aggregates.load(context, parts[1])
                aggregates.store(context, parts[1], NOTHING)
                if kinds.known_atoms(found) == [NO_ITEM]:
                    context.fail(lists.OUT_OF_RANGE)
                return kinds.without(context, found, f":{NO_ITEM}")
            case "dict_keys":
                return mappings.key_at(context, parts[0], index)
            case "dict_values":
                return mappings.value_at(context, parts[0], index)
        return tuple_of([mappings.key_at(context, parts[0], index), mappings.value_at(context, parts[0], index)])

    return each(context, source, take)


def enumerated(context: Context, value: Value, start: Value) -> Value:
    return _source("enumerate", begin(context, value), numbers.integer(context, start))


def zipped(context: Context, iterables: Value) -> Value:
    return _source("zip", *(begin(context, part) for part in items_in(context, iterables).parts))


def reversed_(context: Context, value: Value) -> Value:
    def start(one: Value) -> Value:
        if family(one) not in (*_INDEXED, *_VIEWS, "range", DICT):
            return begin(
                context, calls.special(context, one, "__reversed__") or errors.wrong_type(context, one, "a sequence")
            )
        last = raw(context, vsa.SubOp, sequences.length(context, one), 1)
        return _source("reversed", begin(context, one), last)

    return each(context, value, start)


def collected(context: Context, value: Value) -> Value:
    """The core list of all the items of any iterable."""

    def collect(one: Value) -> Value:
        if family(one) in (LIST, "tuple", "list"):
            return items_in(context, one)
        if family(one) == "range":
            return ranges.progression(context, one.parts[0], one.parts[2], range_length(context, one))
        return calls.prelude(context, "_collected", one)

    return each(context, value, collect)


def is_written_out(context: Context, value: Value, embeds: bool) -> Value:
    """A constant: whether a loop over `value` is unrolled. One that `embeds` is if it can be, to know each text."""
    if embeds and family(value) in (LIST, "tuple"):
        return context.literal(lists.known_items(context, items_in(context, value)) is not None)
    return context.literal(values.is_fixed(value) and len(value.parts) <= _UNROLLED)


def known(context: Context, value: Value) -> Value:
    """The items for a loop that `is_written_out`."""
    return items_of(lists.known_items(context, items_in(context, value)) or [])


def require_unchanged(context: Context, value: Value, items: Value) -> Value:
    if known(context, value) != items:
        values.refuse(context, "changing a list in a loop that embeds its items")
    return items


def unpacked(context: Context, value: Value, count: int, star: int | None) -> Value:
    """A tuple with an item for each of `count` targets. The one at `star` gets a list of those left over."""

    def split(one: Value) -> Value:
        if star is None and family(one) == values.OBJECT:  # It may have no end.
            one = calls.prelude(context, "_first", one, context.literal(count + 1))
        items = one if family(one) == "text" and star is None else collected(context, one)
        size, needed = lists.length(context, items), count - (star is not None)
        if star is None:
            too_many = f"too many values to unpack (expected {count})"
            errors.fail_if(context, context.compare("gt", size, count), "ValueError", too_many)
        too_few = f"not enough values to unpack (expected {'' if star is None else 'at least '}{needed}"
        if errors.handler_for(context, values.rules(context).classes["ValueError"]):
            got = lists.concat(context, context.literal(f"{too_few}, got "), context.apply(vsa.DigitsOp, size))
            errors.fail_if(
                context,
                context.compare("lt", size, needed),
                "ValueError",
                "",
                lists.concat(context, got, context.literal(")")),
            )
        else:
            errors.fail_if(context, context.compare("lt", size, needed), "ValueError", f"{too_few})")
        before = count if star is None else star
        end = raw(context, vsa.SubOp, size, needed - before)
        parts = [values.item_of(context, items, context.literal(place)) for place in range(before)]
        if star is not None:
            parts.append(values.new_list(context, lists.slice_of(context, items, context.literal(star), end)))
            parts += [values.item_of(context, items, raw(context, vsa.AddOp, end, n)) for n in range(needed - before)]
        return tuple_of(parts)

    return each(context, value, split)


def joined(context: Context, *pieces: Value, starred: tuple[bool, ...]) -> Value:
    """The core list of a display's items or a call's arguments. The `starred` pieces are core lists already."""
    whole = items_of([])
    for piece, is_starred in zip(pieces, starred, strict=True):
        whole = lists.concat(context, whole, piece if is_starred else items_of([piece]))
    return whole


def has_known_size(context: Context, value: Value) -> Value:
    return context.literal(isinstance(items_in(context, value).type, Items))
