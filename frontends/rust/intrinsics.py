"""What the prelude's functions without a body do, and those of an `extern "sutra"` block."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from sutra.frontends.rust import boxes, numbers
from sutra.frontends.rust.types import INTEGERS, OFFSET
from sutra.plugin import (
    CompileError,
    Context,
    Value,
    aggregates,
    comparison,
    did_you_mean,
    float_format,
    foreign,
    hash_index,
    lists,
    sorted_table,
    text,
    tree,
    vectors,
    vsa,
)
from sutra.plugin.primitives import calling, sort_list
from sutra.plugin.scopes import uses
from sutra.plugin.types import NEVER, TEXT, Case, Closure, Leaf, List, Tuple, Type, Variant, is_leaf
from sutra.plugin.values import leaf, tuple_of

_UNROLLED = 256
_ORDERING = Variant((Case("Less", -1), Case("Equal", 0), Case("Greater", 1)), (Tuple(()),) * 3)


def _panic(context: Context, message: Value) -> Value:
    known = message.constant
    context.fail("explicit panic" if known is None else from_bytes(known))


def from_bytes(held: str) -> str:
    return held.encode("latin-1").decode(errors="replace")


def _unrolled(context: Context, sequence: Value, change: Value, otherwise: Value) -> Value:
    """Maps a few known texts one by one, so that `embed` sees each as a constant."""
    known = lists.known_items(context, sequence) if sequence.type == List(TEXT) else None
    if not known or len(known) > _UNROLLED:
        return context.call(otherwise, [])
    return lists.make(context, *(context.call(change, [item]) for item in known))


def _has_state(type_: Type) -> bool:
    return (isinstance(type_, Closure) and bool(uses(type_.function).assigned)) or any(map(_has_state, type_.parts))


def _clone(context: Context, value: Value) -> Value:
    if _has_state(value.type):
        raise context.unsupported("copying a 'move' closure that changes what it captured")
    return boxes.unshared(context, value)


def _repeat(context: Context, item: Value, count: Value) -> Value:
    context.fail_if(context.compare("lt", count, 0), "capacity overflow")
    return boxes.unshared(context, lists.repeat(context, item, count))


def _compare(predicate: str, context: Context, a: Value, b: Value) -> Value:
    if is_leaf(a.type, vsa.INT):
        return numbers.compare(predicate, context, a, b)
    return comparison.compare(context, predicate, a, b)


def _slot_of(context: Context, key: Value, entries: Value, index: Value) -> Value:
    return hash_index.find(context, index, lists.column(context, entries, 0), key, partial(comparison.equal, context))


def _seek(context: Context, table: Value, order: Value) -> Value:
    place, found = sorted_table.locate(context, table, calling(context, order)).parts
    return tuple_of([place.typed(INTEGERS[OFFSET].type), found])


_COLLECTIONS: dict[str, Callable[..., Value]] = {
    "sorted": lambda context, items, in_order: sort_list(context, in_order, items),
    "swap_removed": lists.swap_remove,
    "no_index": hash_index.empty,
    "slot_of": _slot_of,
    "extended": lambda context, index, entries: hash_index.extended(context, index, lists.column(context, entries, 0)),
    "without": hash_index.without,
    "of_sorted": sorted_table.of_sorted,
    "seek": _seek,
    "end": sorted_table.end,
    "next_place": sorted_table.after,
    "last_place": sorted_table.before,
    "inserted": sorted_table.insert,
    "settled": sorted_table.settled,
    "removed": sorted_table.remove,
    "count": sorted_table.size,
    "entry": sorted_table.at,
    "entry_mut": sorted_table.at,
    "entries": sorted_table.entries,
}
_PRIMITIVES: dict[str, Callable[..., Value]] = {
    **_COLLECTIONS,
    **numbers.PRIMITIVES,
    **{predicate: partial(_compare, predicate) for predicate in vsa.CompareOp.PREDICATES},
    "three_way": comparison.three_way,
    "cmp": lambda context, a, b: comparison.three_way(context, a, b).typed(_ORDERING),
    "tag": lambda context, value: leaf(aggregates.plain(context, value).leaves[0]),
    "clone": _clone,
    "panic": _panic,
    "len": lists.length,
    "size": lists.length,
    "at": aggregates.index_unchecked,
    "at_mut": aggregates.index_unchecked,
    "cut": aggregates.window,
    "cut_mut": aggregates.window,
    "joined": lists.concat,
    "reversed": lists.reverse,
    "repeat": _repeat,
    "filled": lambda context, like, item: boxes.unshared(context, lists.fill(context, like, item)),
    "unshared": boxes.unshared,
    "unrolled": _unrolled,
    "spliced": lists.splice,
    "as_bytes": lambda context, value: text.to_chars(context, value).typed(List(Leaf(vsa.INT, "u8"))),
    "text": text.of_chars,
    "shortest": float_format.positional,
}


def exists(name: str) -> bool:
    return name.lstrip("_") in (*_PRIMITIVES, "zero", "empty")


def intrinsic(name: str, result: Type | None, arguments: Sequence[tree.Node]) -> tree.Node:
    """A call. `result` is the type that the declaration gives, if that has a core form."""
    name = name.lstrip("_")

    def run(context: Context, *values: Value) -> Value:
        if name in ("zero", "empty"):
            return context.zero(result or List(NEVER))
        value = _PRIMITIVES[name](context, *values)
        return replace(value, type=result) if isinstance(result, Leaf) else value

    return tree.Prim(run, arguments)


def builtin(name: str, arguments: Sequence[tree.Node]) -> tree.Node:
    """A call of a function that an `extern "sutra"` block declares."""
    if name not in foreign.BUILTINS:
        raise CompileError(f"Sutra has no builtin '{name}'{did_you_mean(name, foreign.BUILTINS)}", None)
    primitive, count = foreign.BUILTINS[name]
    if not foreign.takes(name, len(arguments)):
        raise CompileError(f"'{name}' is declared with {len(arguments)} parameters, but takes {count or 'some'}", None)
    return tree.Prim(partial(vectors.embed, decode=from_bytes) if name == "embed" else primitive, arguments)


def declared(context: Context, value: Value, type_: Type | None) -> Value:
    """A builtin's result, as the type that its declaration gives."""
    if type_ is None or type_.leaves != value.type.leaves:
        raise context.error(f"the builtin gives {value.type}, which is not what it is declared to return")
    return numbers.cast(context, value, "f32") if type_ == numbers.SINGLE else value.typed(type_)
