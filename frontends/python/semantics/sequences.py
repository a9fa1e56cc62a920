"""Lengths, items, slices and membership. Lists, tuples, texts and tensors have theirs here."""

from __future__ import annotations

from sutra.frontends.python.semantics import calls, comparing, errors, numbers, tensors, values
from sutra.frontends.python.semantics.values import LIST, TENSOR, each, family, items_in, set_content
from sutra.plugin import Context, Value, lists, sorting, vsa
from sutra.plugin.dynamic import kinds, sequences
from sutra.plugin.integers import choose, raw
from sutra.plugin.types import NUMBER, TEXT, Items

_WORDS = {LIST: "list", "tuple": "tuple", "text": "string", TENSOR: "tensor", "list": "list"}
"""The prelude also passes core lists."""


def length(context: Context, value: Value) -> Value:
    def measure(one: Value) -> Value:
        if family(one) in _WORDS:
            return lists.length(context, items_in(context, one))
        return calls.special(context, one, "__len__") or errors.wrong_type(context, one, "something with a length")

    return each(context, value, measure)


def unwrapped(context: Context, value: Value) -> Value:
    """`items_in` of any value, which must be a sequence."""

    def unwrap(one: Value) -> Value:
        return items_in(context, one) if family(one) in _WORDS else errors.wrong_type(context, one, "a sequence")

    return each(context, value, unwrap)


def _from_the_end(context: Context, index: Value, size: Value) -> Value:
    return choose(context, context.compare("lt", index, 0), raw(context, vsa.AddOp, index, size), index)


def checked_index(context: Context, items: Value, key: Value, message: str) -> Value:
    size = lists.length(context, items)
    index = _from_the_end(context, numbers.integer(context, key), size)
    outside = context.either(context.compare("lt", index, 0), context.compare("ge", index, size))
    errors.fail_if(context, context.literal(True) if size.constant == 0 else outside, "IndexError", message)
    return index


def item_at(context: Context, items: Value, index: Value) -> Value:
    return tensors.row(context, items, index) if lists.is_tensor(items) else values.item_of(context, items, index)


def get(context: Context, value: Value, key: Value) -> Value:
    """`value[key]`"""

    def read(one: Value) -> Value:
        if family(one) not in _WORDS:
            found = calls.special(context, one, "__getitem__", key)
            return found or errors.wrong_type(context, one, "something with items")
        items = items_in(context, one)
        return item_at(context, items, checked_index(context, items, key, f"{_WORDS[family(one)]} index out of range"))

    return each(context, value, read)


def put(context: Context, value: Value, key: Value, new: Value) -> Value:
    def write(one: Value) -> Value:
        if family(one) == LIST:
            items = items_in(context, one)
            index = checked_index(context, items, key, "list assignment index out of range")
            return set_content(context, one, lists.set_unchecked(context, items, index, new))
        if family(one) == TENSOR:
            values.refuse(context, "assigning to an entry of a tensor")
        if calls.special(context, one, "__setitem__", key, new) is None:
            errors.wrong_type(context, one, "something whose items can be assigned")
        return values.none(context)

    return each(context, value, write)


def bound(context: Context, given: Value, size: Value, default: Value) -> Value:
    """An end of a slice, from 0 to `size`."""

    def limited(one: Value) -> Value:
        if kinds.known_atoms(one) == [kinds.NIL]:
            return default
        index = _from_the_end(context, numbers.integer(context, one), size)
        return raw(context, vsa.MinOp, raw(context, vsa.MaxOp, index, 0), size)

    return each(context, given, limited)


def _is_none(value: Value) -> bool:
    return kinds.known_atoms(value) == [kinds.NIL]


def like(context: Context, original: Value, items: Value) -> Value:
    """A new sequence of the kind of `original`."""
    if family(original) == "tuple":
        return values.new_tuple(context, items)
    return values.new_list(context, items) if family(original) == LIST else items


def get_slice(context: Context, value: Value, start: Value, stop: Value, step: Value) -> Value:
    def read(one: Value) -> Value:
        if family(one) not in (LIST, "tuple", "text"):
            if family(one) == "atom":
                errors.wrong_type(context, one, "a sequence")
            values.refuse(context, f"a slice of a {values.class_of(context, one).name}")
        items = items_in(context, one)
        size = lists.length(context, items)
        if _is_none(step) or step.constant == 1:
            ends = bound(context, start, size, context.literal(0)), bound(context, stop, size, size)
            return like(context, one, lists.slice_of(context, items, *ends))
        if step.constant == -1 and _is_none(start) and _is_none(stop):
            return like(context, one, lists.reverse(context, items))
        return like(context, one, calls.prelude(context, "_every", items, start, stop, step))

    return each(context, value, read)


def find(context: Context, items: Value, wanted: Value) -> Value:
    """The index of the first item of a core list that is `wanted`, or -1."""

    def holds(item: Value) -> Value:
        return comparing.same_item(context, item, wanted)

    return sequences.find(context, items, holds, lambda index, _: index, lambda: context.literal(-1))


def _has_code(context: Context, string: Value, code: Value) -> Value:
    size = lists.length(context, string)
    index = sequences.search(
        context, size, lambda i: context.compare("eq", lists.get_unchecked(context, string, i), code)
    )
    return context.compare("lt", index, size)


def contains(context: Context, wanted: Value, value: Value) -> Value:
    """`wanted in value`"""

    def search(one: Value) -> Value:
        if family(one) in (LIST, "tuple"):
            return context.compare("ge", find(context, items_in(context, one), wanted), 0)
        if family(one) == "text" and wanted.type == TEXT and (code := values.only_code(context, wanted)):
            return _has_code(context, one, code)
        found = calls.special(context, one, "__contains__", wanted)
        return comparing.truth(context, found or calls.prelude(context, "_among", wanted, one))

    return each(context, value, search)


def repeated(context: Context, items: Value, count: Value) -> Value:
    """A core list or a text, `count` times over."""
    count = numbers.integer(context, count)
    if isinstance(items.type, Items) and len(items.parts) == 1:
        return lists.repeat(context, items.parts[0], count)
    if isinstance(items.constant, str) and count.constant is not None and count.constant * len(items.constant) < 1000:
        return context.literal(items.constant * count.constant)
    return calls.prelude(context, "_repeated", items, count)


def sort(context: Context, items: Value, key: Value) -> Value:
    """A core list in the order of `key(item)`, where `key` is a cheap function of the prelude's."""

    def key_of(item: Value) -> Value:
        return calls.call(context, key, lists.make_items(context, item))

    def check(item: Value) -> Value:
        def refuse_nan(one: Value) -> Value:
            if one.type == NUMBER:
                context.fail_if(context.compare("ne", one, one), "sorting a NaN is not supported")
            for part in one.parts if values.is_fixed(one) else ():
                each(context, part, refuse_nan)
            return values.none(context)

        return each(context, key_of(item), refuse_nan)

    def in_order(a: Value, b: Value) -> Value:
        return context.negate(comparing.truth(context, comparing.order(context, key_of(b), key_of(a), "lt")))

    items = lists.as_list(context, items)
    if vsa.ListType(vsa.NUMBER) in items.type.leaves:
        lists.for_each(context, check, items)
    return sorting.sort(context, items, in_order)
