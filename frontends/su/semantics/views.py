"""One value seen as another kind: as a number, a truth, a text, a tensor or a full vector."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xdsl.ir import Operation

from sutra.frontends.su.semantics import marks
from sutra.frontends.su.semantics.types import (
    BASE,
    CELLS,
    FULL,
    LITERAL,
    Declared,
    Dictionary,
    Instance,
    Map,
    Sizes,
    describe,
    fields_of,
    is_list,
    is_real,
    is_text,
    is_truth,
    object_of,
    raw,
    sizes_of,
)
from sutra.plugin import Context, Predicate, Value, layout, limits, lists, vsa
from sutra.plugin.types import BOOL, CHAR, COMPLEX, INT, NUMBER, TEXT, TRUTH, VECTOR, Items, List, Type
from sutra.plugin.values import NOTHING, UNIT_VALUE, items_of, leaves_of

NO_MODEL = "text cannot be embedded: the embedding is 'none'; choose a model, or 'random'"
_SOURCES_SEARCHED = 200

ZEROS: dict[str, Type] = {
    "int": INT,
    "number": NUMBER,
    "complex": COMPLEX,
    "bool": TRUTH,
    "fuzzy": TRUTH,
    "string": TEXT,
    "char": CHAR,
    "vector": VECTOR,
    "Axon": VECTOR,
    "matrix": raw((None, None)),
    "list": Items(()),
    "tuple": Items(()),
    "map": Map((Items(()), Items(()))),
}


def zero_of(context: Context, declared: Declared) -> Value:
    if declared.cls:
        return object_of(declared.cls, declared.cls.root, {})
    if declared.kind == "dict":
        content = context.zero(VECTOR)
        if has_cells(declared):
            cell = declared.argument(1)
            content = context.literal(0) if cell.kind == "any" else zero_of(context, cell)
            content = lists.repeat(context, content, context.literal(CELLS))
        return Value(Dictionary((content.type,), declared), content.leaves)
    if declared.kind in ZEROS:
        return context.zero(ZEROS[declared.kind])
    return UNIT_VALUE if declared.kind == "void" else NOTHING


def has_cells(declared: Declared) -> bool:
    return declared.kind == "dict" and declared.argument(0).kind in ("int", "number", "char")


def base_of(context: Context, value: Value) -> Value:
    """An instance's value of its root type, without its fields."""
    if not isinstance(value.type, Instance):
        return value
    return fields_of(value).get(BASE) or zero_of(context, value.type.root)


def plain(context: Context, value: Value) -> Value:
    """An instance as its root type, and a vector-keyed dict as its vector."""
    base = base_of(context, value)
    if isinstance(base.type, Dictionary) and not has_cells(base.type.declared):
        base = base.parts[0]
    return as_vector(context, value) if base.type == VECTOR else base


def embed(context: Context, words: str) -> Value:
    require_model(context)
    return context.embed(words)


def require_model(context: Context) -> None:
    if context.compilation.options.embedding == "none":
        raise context.error(NO_MODEL)


def known(context: Context, value: Value, kind: type, what: str) -> Any:
    """The Python value of a text or an int that must be known at compile time."""
    value = plain(context, value)
    if not (is_text(value.type) if kind is str else value.type == INT):
        raise context.error(f"{what} must be {'a text' if kind is str else 'an int'}, not {describe(value.type)}")
    if (constant := (as_text(context, value) if kind is str else value).constant) is None:
        raise context.error(f"{what} must be known at compile time")
    return constant


def choose(context: Context, condition: Value, if_true: Value, if_false: Value) -> Value:
    if condition.constant is not None:
        return if_true if condition.constant else if_false
    return context.apply(vsa.ChooseOp, condition, if_true, if_false).typed(if_true.type)


def scalar_as(context: Context, value: Value, type_: Type) -> Value:
    """The same value in another scalar type."""
    if value.type.leaves == type_.leaves:
        return value.typed(type_)
    return context.apply(vsa.ConvertOp, value, result=type_.leaves[0]).typed(type_)


def axis(context: Context, value: Value, index: int) -> Value:
    """One synthetic axis of a value's lift. A scalar is not rounded to a vector's precision on the way."""
    value = plain(context, value)
    if value.type == COMPLEX:
        return value.parts[index] if index in (layout.REAL, layout.IMAGINARY) else context.literal(0.0)
    if is_real(value.type) and value.type != CHAR:
        own = layout.TRUTH if is_truth(value.type) else layout.REAL
        return scalar_as(context, value, NUMBER) if index == own else context.literal(0.0)
    return context.apply(vsa.AxisOp, index, as_vector(context, value))


def as_number(context: Context, value: Value) -> Value:
    value = plain(context, value)
    if is_real(value.type):
        return scalar_as(context, value, NUMBER)
    if value.type == COMPLEX:
        context.warn("a real number is expected here; the imaginary part is dropped")
    elif len(sizes_of(value.type)) != 1:
        raise context.error(f"expected a number, got {describe(value.type)}")
    return axis(context, value, layout.REAL)


def as_int(context: Context, value: Value, what: str) -> Value:
    """An int. A number must be whole."""
    value = plain(context, value)
    if value.type in (INT, CHAR, BOOL):
        return scalar_as(context, value, INT)
    number = as_number(context, value)
    whole = scalar_as(context, number, INT)
    context.fail_if(
        context.compare(Predicate.NE, number, scalar_as(context, whole, NUMBER)), f"{what} is not a whole number"
    )
    return whole


def complex_of(real: Value, imaginary: Value) -> Value:
    return Value(COMPLEX, leaves_of([real, imaginary]))


def as_complex(context: Context, value: Value) -> Value:
    value = plain(context, value)
    if is_real(value.type):
        return complex_of(as_number(context, value), context.literal(0.0))
    return complex_of(axis(context, value, layout.REAL), axis(context, value, layout.IMAGINARY))


def as_truth(context: Context, value: Value) -> Value:
    """A connective's operand: a number as it is, and anything else by its truth axis."""
    value = plain(context, value)
    if is_truth(value.type):
        return value
    if not is_real(value.type):
        if is_text(value.type) or value.type == COMPLEX:
            context.warn(f"{describe(value.type)} is not a truth, and counts as 'unknown'")
            return context.zero(TRUTH)
        if len(sizes_of(value.type)) != 1:
            raise context.error(f"expected a truth, got {describe(value.type)}")
        value = axis(context, value, layout.TRUTH)
    return scalar_as(context, value, TRUTH)


def as_text(context: Context, value: Value) -> Value:
    value = plain(context, value)
    if value.type == CHAR:
        # Code point 0 is padding, so its text is empty.
        length = choose(context, context.compare(Predicate.EQ, value, 0), context.literal(0), context.literal(1))
        single = context.apply(vsa.ConvertOp, context.apply(vsa.ListOp, value), result=vsa.TEXT)
        return single if length.constant else lists.slice_of(context, single, context.literal(0), length)
    if is_text(value.type):
        return value.typed(TEXT)
    if len(sizes_of(value.type)) != 1:
        raise context.error(f"expected a text, got {describe(value.type)}")
    return context.apply(vsa.ReadTextOp, as_vector(context, value))


def as_vector(context: Context, value: Value) -> Value:
    """The lift of a scalar or a text. An instance is its base value, with each field as an `Axon` entry."""
    type_ = value.type
    if type_ == VECTOR:
        return value
    if isinstance(type_, Instance):
        vector = as_vector(context, base_of(context, value))
        for name, content in fields_of(value).items():
            if name != BASE:
                vector = axon_add(context, vector, context.literal(name), content)
        return vector
    if isinstance(type_, Dictionary) and not has_cells(type_.declared):
        return value.parts[0]
    if is_text(type_):
        return _lift_text(context, as_text(context, value))
    if type_ == COMPLEX:
        real, imaginary = (context.apply(vsa.LiftOp, index, part) for index, part in enumerate(value.parts))
        return context.apply(vsa.AddOp, real, imaginary)
    if is_real(type_):
        return context.apply(vsa.LiftOp, layout.TRUTH if is_truth(type_) else layout.REAL, as_number(context, value))
    if len(sizes_of(type_)) != 1:
        raise context.error(f"expected a vector, got {describe(type_)}")
    if not may_be_full(type_):
        raise context.error(f"expected a full vector, got a raw vector of {sizes_of(type_)[0]} entries")
    return context.apply(vsa.ConvertOp, value, result=vsa.VECTOR)


def may_be_full(type_: Type) -> bool:
    """Whether a value is a full vector, or a raw one whose width could be the same."""
    sizes = sizes_of(type_)
    return len(sizes) == 1 and (sizes[0] in (None, FULL) or (sizes[0] or 0) > layout.SYNTHETIC)


def _lift_text(context: Context, value: Value) -> Value:
    room = len(layout.TEXT_AXES)
    message = f"this text does not fit in a vector, which holds {room} code points"
    if (too_long := context.compare(Predicate.GT, lists.length(context, value), room)).constant:
        raise context.error(message)
    context.fail_if(too_long, message)
    return context.apply(vsa.LiftTextOp, value)


def meaning(context: Context, value: Value) -> Value:
    """A value where a vector is wanted: a string literal is embedded, and a list is stacked."""
    if value.type == LITERAL and value.constant is not None:
        return embed(context, value.constant)
    if value.type == LITERAL:
        context.warn("a text that is chosen at run time is lifted, not embedded; write 'embed(...)' around each choice")
    value = plain(context, value)
    if is_list(value.type):
        return stack(context, [meaning(context, i) if i.type == LITERAL else i for i in known_items(context, value)])
    return value if sizes_of(value.type) else as_vector(context, value)


def full(context: Context, value: Value) -> Value:
    return as_vector(context, meaning(context, value))


def tensor_of(context: Context, value: Value, sizes: Sizes) -> Value:
    """An op's result, with what is known of its sizes."""
    type_ = raw(sizes)
    if value.ssa.type != type_.ir:
        value = context.apply(vsa.ConvertOp, value, result=type_.ir)
    return value.typed(type_)


def same_size(context: Context, a: int | None, b: int | None) -> int | None:
    """The size of two axes that must be equal."""
    if a is None or b is None or a == b:
        return b if a is None else a
    if FULL in (a, b) and max(a, b) > layout.SYNTHETIC:
        return FULL
    sizes = " and ".join("a full vector's" if size == FULL else str(size) for size in (a, b))
    raise context.error(f"the lengths do not match: {sizes}")


def stack(context: Context, items: Sequence[Value]) -> Value:
    """Numbers as a raw vector, or vectors as the rows of a matrix."""
    if not items:
        raise context.error("an empty list cannot be a tensor")
    items = [stack(context, known_items(context, i)) if is_list(i.type) else plain(context, i) for i in items]
    inner: Sizes = ()
    if all(is_real(item.type) for item in items):
        items = [as_number(context, item) for item in items]
        if (numbers := items_of(items).constant) is not None:
            return context.literal(numbers, raw((len(items),)))
    else:
        items = [item if sizes_of(item.type) else as_vector(context, item) for item in items]
        inner = sizes_of(items[0].type)
        for item in items:
            if len(sizes_of(item.type)) != len(inner):
                raise context.error("vectors and matrices cannot be stacked together")
            inner = tuple(same_size(context, a, b) for a, b in zip(inner, sizes_of(item.type), strict=True))
        items = [tensor_of(context, item, inner) for item in items]
    return tensor_of(context, context.apply(vsa.StackOp, *items), (len(items), *inner))


def row(context: Context, tensor: Value, index: Value) -> Value:
    return tensor_of(context, context.apply(vsa.RowOp, tensor, index), sizes_of(tensor.type)[1:])


def try_items(context: Context, value: Value) -> list[Value] | None:
    """The items of a list or the rows of a tensor, if their number is known at compile time."""
    count = next(iter(sizes_of(value.type)), None)
    if count is not None and 0 <= count <= limits.TYPE_SIZE:
        return [row(context, value, context.literal(index)) for index in range(count)]
    return lists.known_items(context, value)


def known_items(context: Context, value: Value) -> list[Value]:
    if (items := try_items(context, value)) is None:
        raise context.error("the length of this list must be known at compile time")
    return items


def as_sequence(context: Context, value: Value) -> Value:
    """What the core's list primitives take: a list, a text or a tensor whose rows keep their kind."""
    value = plain(context, value)
    if is_text(value.type):
        return as_text(context, value)
    if is_list(value.type):
        return value
    if not sizes_of(value.type):
        raise context.error(f"expected a list, got {describe(value.type)}")
    if (items := try_items(context, value)) is not None:
        return items_of(items)
    rows = List(raw(sizes_of(value.type)[1:]))
    return context.apply(vsa.ConvertOp, value, result=rows.leaves[0]).typed(rows)


def key_vector(context: Context, words: str) -> Value:
    """A text key's vector: its embedding, or with no model a fixed direction derived from its spelling."""
    if context.compilation.options.embedding != "none":
        return context.embed(words)
    return row(
        context, context.apply(vsa.RandomOp, "unit", f"key:{words}", 1).typed(raw((1, FULL))), context.literal(0)
    )


def _key(context: Context, key: Value, writing: bool) -> Value:
    if not is_text((key := plain(context, key)).type):
        return as_vector(context, key)
    if writing or key.constant is not None:
        return key_vector(context, known(context, key, str, "a text that is written under as a key"))
    return marks.put(context.apply(vsa.LiftTextOp, as_text(context, key)), marks.Mark(marks.Kind.KEY))


def _shuffle(context: Context, vector: Value, kind: marks.Kind, key: Value) -> Value:
    """The permutation is a placeholder until `slots` has seen every key in the program."""
    words = as_text(context, key).constant if is_text(key.type) else None
    return marks.put(context.apply(vsa.ShuffleOp, range(layout.SYNTHETIC), vector), marks.Mark(kind, words))


def is_axon_item(value: Value) -> bool:
    mark = marks.read(value.ssa) if value.type == VECTOR else None
    return mark is not None and mark.kind == marks.Kind.ITEM


def keys_added(vector: Value) -> set[str]:
    """The text keys of the `Axon` entries that plainly went into a vector."""
    sources = [vector.ssa]
    for source in sources:
        if len(sources) < _SOURCES_SEARCHED and isinstance(source.owner, Operation):
            sources += [operand for operand in source.owner.operands if operand not in sources]
    found = filter(None, map(marks.read, sources))
    return {mark.key for mark in found if mark.kind == marks.Kind.ADD and mark.key is not None}


def axon_add(context: Context, axon: Value, key: Value, value: Value) -> Value:
    """a + A_k v"""
    bound = context.apply(vsa.BindOp, _key(context, key, writing=True), as_vector(context, value))
    return context.apply(vsa.AddOp, as_vector(context, axon), _shuffle(context, bound, marks.Kind.ADD, key))


def axon_item(context: Context, axon: Value, key: Value) -> Value:
    """A_kᵀ a"""
    unbound = context.apply(vsa.UnbindOp, _key(context, key, writing=False), as_vector(context, axon))
    return _shuffle(context, unbound, marks.Kind.ITEM, key)
