"""Maps. One whose keys are known atoms is a `Record`, and costs nothing. Any other is a list of entries.

Beside that list are a bool that says whether the map has ever been too large for the real language to keep it in order,
and a `hash_index` of the keys. A map too small to have an index is in the order of insertion.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from sutra.frontends.core.dynamic import boxes, errors, functions, kinds, ordering, sequences, sets
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.library import hash_index
from sutra.frontends.core.model.types import Items, Record
from sutra.frontends.core.model.values import Value, items_of, record_of, tuple_of
from sutra.frontends.core.translate import records

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

STRUCT, MODULE = "__struct__", "Elixir."
"""The key under which a struct holds its module, and what the atom of a module starts with."""


def name_of(map_: Value) -> str:
    """The name of a struct or a record, and nothing for a plain map."""
    return map_.type.name if isinstance(map_.type, Record) else ""


def of_fields(context: Context, name: str, fields: Mapping[str, Value]) -> Value:
    """A map whose keys are the atoms that `fields` names. A struct takes its `name` from its module."""
    if STRUCT in fields:
        name = "|".join(kinds.known_atoms(fields[STRUCT])).removeprefix(MODULE)
    ordered = sorted(fields.items()) if kinds.rules(context).sorts_keys else fields.items()
    return boxes.made(context, record_of(name, dict(ordered)))


def _fields(map_: Value) -> dict[str, Value] | None:
    if isinstance(map_.type, Record):
        return records.fields_of(map_)
    return {} if map_.parts[0].type == Items(()) and map_.parts[1].constant is False else None


def _on_map(context: Context, map_: Value, work: Callable[[Value], Value]) -> Value:
    return kinds.accept(context, map_, ["map"], work)


def entries(context: Context, map_: Value) -> Value:
    """The pairs of a map that is not a union, in no particular order."""
    if (fields := _fields(map_)) is not None:
        return items_of([tuple_of([kinds.atom(context, key), value]) for key, value in fields.items()])
    pairs = map_.parts[0]
    return lists.as_list(context, pairs) if len(pairs.type.parts) > sets.SEARCHED_IN_PLACE else pairs


def is_large(context: Context, map_: Value) -> Value:
    """A bool: whether the real language holds this map by the hashes of its keys."""

    def work(found: Value) -> Value:
        now = context.compare("gt", size(context, found), kinds.rules(context).ordered_keys)
        return now if isinstance(found.type, Record) else context.either(now, found.parts[1])

    return _on_map(context, map_, work)


def unordered(context: Context, map_: Value) -> Value:
    """The pairs of a map, in no particular order."""
    return _on_map(context, map_, lambda found: entries(context, found))


def size(context: Context, map_: Value) -> Value:
    """The number of keys."""
    return _on_map(context, map_, lambda found: lists.length(context, entries(context, found)))


def _check_ordered(context: Context, count: Value) -> None:
    limit = kinds.rules(context).ordered_keys
    what = f"going through a map or a set of more than {limit} keys, whose order is not defined,"
    errors.refuse_if(context, context.compare("gt", count, limit), what)


def sorted_members(context: Context, set_: Value) -> Value:
    """The members of a set in the order of the Erlang machine, which defines it only for small sets."""
    members = kinds.expect(context, set_, "set").parts[0]
    _check_ordered(context, lists.length(context, members))
    return sequences.sort(context, members, lambda a, b: ordering.term_at_most(context, a, b))


def sorted_entries(context: Context, map_: Value) -> Value:
    """The pairs in the order of the Erlang machine, which defines it only for small maps."""

    def work(found: Value) -> Value:
        _check_ordered(context, size(context, found))
        if isinstance(found.type, Record):
            return entries(context, found)
        return sequences.sort(
            context, found.parts[0], lambda a, b: ordering.term_at_most(context, a.parts[0], b.parts[0])
        )

    return _on_map(context, map_, work)


def _index(context: Context, map_: Value) -> Value:
    return hash_index.empty(context) if isinstance(map_.type, Record) else map_.parts[2]


def _find(
    context: Context,
    index: Value,
    pairs: Value,
    key: Value,
    found: Callable[[Value, Value], Value],
    missing: Callable[[], Value],
) -> Value:
    """`found(slot, pair)` for the pair that has `key`, or `missing()`."""

    def with_pair(slot: Value) -> Value:
        return found(slot, lists.get_unchecked(context, pairs, slot))

    return sets.find(context, index, lists.column(context, pairs, 0), key, with_pair, missing)


def look_up(
    context: Context, map_: Value, key: Value, found: Callable[[Value], Value], missing: Callable[[], Value]
) -> Value:
    """`found(value)` for the value under `key`, or `missing()`."""

    def work(one: Value) -> Value:
        return _find(
            context, _index(context, one), entries(context, one), key, lambda _, pair: found(pair.parts[1]), missing
        )

    return _on_map(context, map_, work)


def has(context: Context, map_: Value, key: Value) -> Value:
    """A bool: whether the map has `key`."""
    return look_up(context, map_, key, lambda _: context.literal(True), lambda: context.literal(False))


def get(context: Context, map_: Value, key: Value, default: Value) -> Value:
    """The value under `key`, or `default`."""
    return look_up(context, map_, key, lambda value: value, lambda: default)


def _not_found(context: Context, key: Value) -> Value:
    names = kinds.known_atoms(key) or [key.constant]
    is_known = len(names) == 1 and names[0] is not None
    errors.fail(context, f"the map has no key {names[0]}" if is_known else "the map has no such key")


def fetch(context: Context, map_: Value, key: Value) -> Value:
    """The value under `key`. A missing key is a run-time error."""
    return look_up(context, map_, key, lambda value: value, lambda: _not_found(context, key))


def _change(context: Context, map_: Value, key: Value, new: Callable[[Value | None], Value]) -> Value:
    """The map with `new(old value or None)` under `key`."""

    def work(one: Value) -> Value:
        fields, names = _fields(one), kinds.known_atoms(key)
        if fields is not None and (len(names) == 1 or (names and set(names) <= set(fields))):
            return kinds.each_atom(
                context, key, lambda name: of_fields(context, name_of(one), fields | {name: new(fields.get(name))})
            )
        if name_of(one):
            raise context.unsupported(f"giving a {name_of(one)} a key that is known only at run time")
        pairs, index = lists.as_list(context, entries(context, one)), _index(context, one)

        def replaced(slot: Value, pair: Value) -> Value:
            changed = tuple_of([pair.parts[0], new(pair.parts[1])])
            return tuple_of([lists.set_unchecked(context, pairs, slot, changed), index])

        def added() -> Value:
            longer = lists.append(context, pairs, tuple_of([key, new(None)]))
            return tuple_of([longer, sets.extended(context, index, lists.column(context, longer, 0))])

        changed, its_index = _find(context, index, pairs, key, replaced, added).parts
        return kinds.wrap("map", changed, context.literal(False) if fields is not None else one.parts[1], its_index)

    return _on_map(context, map_, work)


def put(context: Context, map_: Value, key: Value, value: Value) -> Value:
    """The map with `value` under `key`."""
    return _change(context, map_, key, lambda _: value)


def replace(context: Context, map_: Value, key: Value, value: Value) -> Value:
    """`put`, for a key that must be there."""
    return _change(context, map_, key, lambda old: _not_found(context, key) if old is None else value)


def update(context: Context, map_: Value, key: Value, initial: Value, change: Value) -> Value:
    """`initial()` if the key is new, else `change(old value)`."""

    def new(old: Value | None) -> Value:
        return functions.call(context, initial) if old is None else functions.call(context, change, old)

    return _change(context, map_, key, new)


def delete(context: Context, map_: Value, key: Value) -> Value:
    """The map without `key`, which need not be there."""

    def work(one: Value) -> Value:
        fields, names, large = _fields(one), kinds.known_atoms(key), is_large(context, one)
        if fields is not None and len(names) == 1 and large.constant is False:
            kept = {name: value for name, value in fields.items() if name != names[0]}
            return one if kept == fields else of_fields(context, "", kept)
        if name_of(one):
            raise context.unsupported(f"removing from a {name_of(one)} a key that is known only at run time")
        pairs, index = lists.as_list(context, entries(context, one)), _index(context, one)

        def removed(slot: Value, _: Value) -> Value:
            return tuple_of(sets.without(context, index, pairs, slot))

        others, their_index = _find(context, index, pairs, key, removed, lambda: tuple_of([pairs, index])).parts
        return kinds.wrap("map", others, large, their_index)

    return _on_map(context, map_, work)


def make(context: Context, *keys_and_values: Value) -> Value:
    """A map literal. Of equal keys, the last gives the value."""
    pairs = list(zip(keys_and_values[::2], keys_and_values[1::2], strict=True))
    known = {key.constant for key, _ in pairs if kinds.family(key) in ("int", "text", "character")} - {None}
    if len(known) == len(pairs):
        listed = items_of([tuple_of(pair) for pair in pairs])
        return kinds.wrap("map", listed, context.literal(False), hash_index.empty(context))
    result = make(context)
    for key, value in pairs:
        result = put(context, result, key, value)
    return result
