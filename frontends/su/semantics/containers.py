"""Reading and writing the items of lists, tensors, maps and dicts."""

from __future__ import annotations

from sutra.frontends.su.semantics import logic, views
from sutra.frontends.su.semantics.calls import with_base
from sutra.frontends.su.semantics.conversions import QUIET, convert, declared_like
from sutra.frontends.su.semantics.types import (
    A_VECTOR,
    ANY,
    CELLS,
    FULL,
    Declared,
    Dictionary,
    Map,
    UseSite,
    describe,
    is_list,
    is_real,
    is_scalar,
    is_text,
    is_whole,
    sizes_of,
)
from sutra.plugin import Context, MathFunction, Predicate, Value, lists, vsa
from sutra.plugin.types import CHAR, INT, NEVER, VECTOR, List
from sutra.plugin.values import items_of, tuple_of

_WRITES_SEARCHED = 200


def make_map(context: Context, *entries: Value) -> Value:
    """`entries` are keys and values in turn."""
    return tuple_of([items_of(entries[::2]), items_of(entries[1::2])], Map)


def get_item(context: Context, container: Value, key: Value) -> Value:
    if isinstance((base := views.base_of(context, container)).type, Dictionary):
        if views.has_cells(base.type.declared):
            return _read_cell(context, base.parts[0], key)
        return context.apply(vsa.UnbindOp, _dict_key(context, base.type, key), base.parts[0])
    container = views.plain(context, container)
    if isinstance(container.type, Map):
        keys, values = container.parts
        return lists.get_unchecked(context, values, _find(context, keys, key))
    sequence, index = checked_index(context, container, key)
    if sizes_of(sequence.type):
        return views.row(context, sequence, index)
    return lists.get_unchecked(context, sequence, index)


def set_item(context: Context, container: Value, key: Value, item: Value, site: UseSite = QUIET) -> Value:
    base = views.base_of(context, container)
    if isinstance(base.type, Map):
        raise context.error("a map is fixed once it is written; use a 'dict' for entries that change")
    if isinstance(base.type, Dictionary):
        write = _write_cell if views.has_cells(base.type.declared) else _superpose
        return with_base(container, base.with_parts([write(context, base.type, base.parts[0], key, item, site)]))
    sequence, index = checked_index(context, base, key)
    if sizes := sizes_of(sequence.type):
        item = views.meaning(context, item) if sizes[1:] else views.as_number(context, item)
        if len(sizes_of(item.type)) != len(sizes) - 1:
            raise context.error(f"expected a row of this matrix, got {describe(item.type)}")
        for pair in zip(sizes[1:], sizes_of(item.type), strict=True):
            views.same_size(context, *pair)
        item = views.tensor_of(context, item, (None,) * len(sizes[1:]))
    elif is_text(sequence.type):
        if not is_whole((item := convert(context, item, Declared("char"))).type):
            raise context.error(f"expected a char to put in the text, got {describe(item.type)}")
        item = item.typed(CHAR)
    else:
        # Only the embedding of a literal is decided here. The list's own declaration converts the rest.
        holds_vectors = declared_like(sequence.type).argument(0) == A_VECTOR
        item = convert(context, item, A_VECTOR if holds_vectors else ANY)
    return with_base(container, lists.set_unchecked(context, sequence, index, item))


def checked_index(context: Context, sequence: Value, key: Value) -> tuple[Value, Value]:
    """The sequence, and the key as an int that is in its range."""
    if not (is_list(sequence.type) or is_text(sequence.type) or sizes_of(sequence.type)):
        raise context.error(f"{describe(sequence.type)} cannot be indexed")
    if is_text(key.type) and key.type != CHAR:
        hint = "; read an Axon with '.item(key)'" if sequence.type == VECTOR else ""
        raise context.error(f"expected an int as the index, got a string{hint}")
    sequence = views.as_text(context, sequence) if is_text(sequence.type) else sequence
    index = views.as_int(context, key, "the index")
    lists.check_below(context, index, length(context, sequence))
    return sequence, index


def length(context: Context, sequence: Value) -> Value:
    sequence = views.plain(context, sequence)
    if not (sizes := sizes_of(sequence.type)):
        return lists.length(context, views.as_sequence(context, sequence))
    return lists.length(context, sequence) if sizes[0] in (None, FULL) else context.literal(sizes[0])


def candidates(context: Context, value: Value) -> Value:
    """Vectors to compare with, as one matrix or, where their number is not known, as a list."""
    value = views.plain(context, value)
    if is_list(value.type) and (items := lists.known_items(context, value)) is not None:
        if not items:
            raise context.error("expected at least one candidate")
        return views.stack(context, [views.meaning(context, item) for item in items])
    if isinstance(value.type, List):
        context.fail_if(context.compare(Predicate.EQ, lists.length(context, value), 0), "there is no candidate")
        if value.type.element == VECTOR:
            return value
        return context.coerce(lists.map_items(context, lambda item: views.full(context, item), value), List(VECTOR))
    if len(sizes_of(value.type)) != 2:
        raise context.error(f"expected a list of candidates or a matrix, got {describe(value.type)}")
    return value


def query(context: Context, value: Value, among: Value) -> Value:
    """A vector that is as wide as the vectors, or the one vector, that it is compared with."""
    value = views.meaning(context, value)
    if len(sizes := sizes_of(value.type)) != 1:
        raise context.error(f"expected a vector, got {describe(value.type)}")
    views.same_size(context, sizes[0], (sizes_of(among.type) or (FULL,))[-1])
    return value


def _find(context: Context, keys: Value, key: Value) -> Value:
    """The position of a map's entry: the nearest vector key, or the first equal one."""
    missing = "the map has no such key"
    if all(type_ == NEVER for type_ in keys.type.parts):
        context.fail(missing)
    kinds = [views.base_of(context, context.zero(type_)).type for type_ in set(keys.type.parts)]
    if any(map(sizes_of, kinds)) or sizes_of(keys.type):
        among = candidates(context, keys)
        return context.apply(vsa.ArgmaxCosineOp, query(context, key, among), among)
    key = views.plain(context, key)
    if key.type == VECTOR:
        key = convert(context, key, declared_like(kinds[0]))
    found = position_of(context, keys, key)
    context.fail_if(context.compare("lt", found, 0), missing)
    return found


def position_of(context: Context, items: Value, key: Value) -> Value:
    """The index of the first scalar or text that is equal to `key`, or -1."""

    def step(state: Value, own: Value) -> Value:
        position, found = state.parts
        first = context.both(context.compare(Predicate.LT, found, 0), _equal(context, views.plain(context, own), key))
        following = context.apply(vsa.AddOp, position, context.literal(1))
        return tuple_of([following, views.choose(context, first, position, found)])

    return lists.fold(context, step, tuple_of([context.literal(0), context.literal(-1)]), items).parts[1]


def _equal(context: Context, a: Value, b: Value) -> Value:
    if is_real(a.type) and is_real(b.type):
        return logic.compare_reals(context, Predicate.EQ, a, b)
    if (is_text(a.type) and is_text(b.type)) or (is_scalar(a.type) and is_scalar(b.type)):
        return logic.compare(context, "==", a, b)
    if not all(is_scalar(value.type) or is_text(value.type) for value in (a, b)):
        raise context.error(
            f"a map's keys must be scalars, texts or vectors; got {describe(a.type)}, {describe(b.type)}"
        )
    return context.literal(False)


def _cell(context: Context, key: Value) -> tuple[Value, Value]:
    """A numeric key as an int, and whether it is in range."""
    key = views.plain(context, key)
    if not is_whole(key.type):
        key = context.apply(vsa.MathOp, MathFunction.ROUND, views.as_number(context, key))
    low, high = (0, CELLS) if is_whole(key.type) else (0.0, float(CELLS))
    inside = context.both(context.compare(Predicate.GE, key, low), context.compare(Predicate.LT, key, high))
    return views.scalar_as(context, key, INT), inside


def _read_cell(context: Context, cells: Value, key: Value) -> Value:
    index, inside = _cell(context, key)
    zero = context.zero(lists.element_of(cells))
    return context.branch(inside, lambda: lists.get_unchecked(context, cells, index), lambda: zero)


def _write_cell(context: Context, type_: Dictionary, cells: Value, key: Value, item: Value, site: UseSite) -> Value:
    index, inside = _cell(context, key)
    context.fail_if(context.negate(inside), f"the key is out of range: this dict has the keys 0 to {CELLS - 1}")
    return lists.set_unchecked(context, cells, index, convert(context, item, type_.declared.argument(1), site))


def _dict_key(context: Context, type_: Dictionary, key: Value) -> Value:
    if type_.declared.argument(0).kind == "string" and is_text(key.type):
        return views.key_vector(context, views.known(context, key, str, "the text key of a dict"))
    return views.full(context, key)


def _superpose(context: Context, type_: Dictionary, table: Value, key: Value, item: Value, site: UseSite) -> Value:
    declared = type_.declared.argument(1)
    if declared.kind in ("string", "char"):
        item = convert(context, item, declared, site)
    return hashmap_set(context, table, _dict_key(context, type_, key), item)


def hashmap_set(context: Context, table: Value, key: Value, item: Value) -> Value:
    """h + bind(k, v)"""
    table, key, stored = views.full(context, table), views.full(context, key), views.full(context, item)
    if isinstance(stored.ssa.owner, vsa.LiftOp | vsa.LiftTextOp) or is_scalar(item.type):
        context.warn("'bind' leaves scalars and text alone, so a read gives the sum of them all; use an Axon or a map")
    earlier = table.ssa.owner
    for _ in range(_WRITES_SEARCHED):
        if not (isinstance(earlier, vsa.AddOp) and isinstance(entry := earlier.rhs.owner, vsa.BindOp)):
            break
        if entry.role is key.ssa:
            context.warn("this key is written twice, which adds the two values")
        earlier = earlier.lhs.owner
    return context.apply(vsa.AddOp, table, context.apply(vsa.BindOp, key, stored))
