"""Primitives on tuples, records, variants and references.

Taking a part of a reference gives a reference to the part, so one pattern serves both.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from xdsl.ir import SSAValue

from sutra.base.diagnostics import did_you_mean
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.model.types import Case, Record, Ref, Step, Tuple, Variant
from sutra.frontends.core.model.values import UNIT_VALUE, Value, leaf, leaves_of, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


def make_tuple(context: Context, *items: Value) -> Value:
    """`(a, b, ...)`"""
    return tuple_of(items)


def construct(context: Context, case: Case, *payload: Value) -> Value:
    """The variant that has the constructor `case` and this payload."""
    types = Tuple(tuple(item.type for item in payload))
    return Value(Variant((case,), (types,)), (context.literal(case.tag).ssa, *leaves_of(payload)))


def new(context: Context, value: Value) -> Value:
    """A reference to a new cell that holds `value`."""
    cell = context.store.allocate(value)
    context.store.referenced.add(cell)
    return Value(Ref(cell))


def load(context: Context, reference: Value) -> Value:
    """What a reference points to."""
    cell, path = _path(context, reference)
    value = context.store.contents[cell]
    for step, operands in path:
        value = _read(context, value, step, operands)
    return value


def plain(context: Context, value: Value) -> Value:
    """`value`, or what it points to through any number of references."""
    while isinstance(value.type, Ref):
        value = load(context, value)
    return value


def store(context: Context, reference: Value, value: Value) -> Value:
    """Write `value` where a reference points. Gives the empty tuple."""
    cell, path = _path(context, reference)

    def written(old: Value, depth: int) -> Value:
        if depth == len(path):
            return value
        step, operands = path[depth]
        inner = written(_read(context, old, step, operands), depth + 1) if depth + 1 < len(path) else value
        return _write(context, old, step, operands, inner)

    context.write(cell, written(context.store.contents[cell], 0))
    return UNIT_VALUE


def update(context: Context, reference: Value, change: Callable[[Value], Value]) -> Value:
    """Replace what a reference points to with `change` of it."""
    return store(context, reference, change(load(context, reference)))


def item(context: Context, value: Value, position: int) -> Value:
    """Item `position` of a tuple or a record."""
    whole = plain(context, value).type
    if not isinstance(whole, Tuple) or position >= len(whole.items):
        raise context.error(f"expected a tuple of at least {position + 1} items, got {whole}")
    return _project(context, value, Step("item", position))


def field(context: Context, value: Value, name: str) -> Value:
    """The field `name` of a record."""
    return item(context, value, _position(context, plain(context, value), name))


def with_field(context: Context, record: Value, name: str, value: Value) -> Value:
    """A copy of a record with one field replaced."""
    return _write(context, record, Step("item", _position(context, record, name)), [], value)


def is_case(context: Context, value: Value, name: str) -> Value:
    """Whether a variant has the constructor `name`. A constant where its type decides it."""
    value = plain(context, value)
    if not isinstance(variant := value.type, Variant) or (position := variant.find(name)) is None:
        return context.literal(False)
    if len(variant.cases) == 1:
        return context.literal(True)
    return context.compare(Predicate.EQ, leaf(value.leaves[0]), variant.cases[position].tag)


def payload(context: Context, value: Value, name: str) -> Value:
    """The tuple under the constructor `name`, which `is_case` must have found."""
    return _project(context, value, Step("case", name))


def index(context: Context, sequence: Value, position: Value, message: str = lists.OUT_OF_RANGE) -> Value:
    """`sequence[position]`, failing out of range."""
    lists.check_index(context, plain(context, sequence), position, message)
    return index_unchecked(context, sequence, position)


def index_unchecked(context: Context, sequence: Value, position: Value) -> Value:
    """`index`, where the caller knows that the position is in range."""
    return _project(context, sequence, Step("index"), position)


def window(context: Context, sequence: Value, start: Value, stop: Value) -> Value:
    """`sequence[start..stop]`, for bounds that are in order and in range."""
    return _project(context, sequence, Step("slice"), start, stop)


def _position(context: Context, record: Value, name: str) -> int:
    fields = record.type.fields if isinstance(record.type, Record) else ()
    if name not in fields:
        raise context.error(f"{record.type} has no field '{name}'{did_you_mean(name, fields)}")
    return fields.index(name)


def _project(context: Context, value: Value, step: Step, *operands: Value) -> Value:
    while isinstance(value.type, Ref) and isinstance((inner := load(context, value)).type, Ref):
        value = inner
    if not isinstance(ref := value.type, Ref):
        return _read(context, value, step, operands)
    leaves: Sequence[SSAValue] = value.leaves
    if ref.path and ref.path[-1].kind == "slice" and step.operands:
        # A step into a window is a step into the whole, so recursion on windows keeps one type.
        operands = tuple(context.apply(vsa.AddOp, leaves[-2], operand) for operand in operands)
        ref, leaves = replace(ref, path=ref.path[:-1]), leaves[:-2]
    return Value(replace(ref, path=(*ref.path, step)), (*leaves, *leaves_of(operands)))


def _path(context: Context, reference: Value) -> tuple[int, list[tuple[Step, list[Value]]]]:
    if not isinstance(ref := reference.type, Ref):
        raise context.error(f"expected a mutable value, got {ref}")
    leaves = iter(reference.leaves)
    return ref.cell, [(step, [leaf(next(leaves)) for _ in range(step.operands)]) for step in ref.path]


def _part_number(context: Context, value: Value, step: Step) -> int:
    if isinstance(step.key, int):
        return step.key
    if not isinstance(value.type, Variant) or (position := value.type.find(step.key)) is None:
        context.fail(f"expected {step.key}")
    return position


def _read(context: Context, value: Value, step: Step, operands: Sequence[Value]) -> Value:
    if step.kind == "index":
        return lists.get_unchecked(context, value, *operands)
    if step.kind == "slice":
        return lists.slice_of(context, value, *operands)
    return value.parts[_part_number(context, value, step)]


def _write(context: Context, whole: Value, step: Step, operands: Sequence[Value], part: Value) -> Value:
    if step.kind == "index":
        return lists.set_unchecked(context, whole, operands[0], part)
    if step.kind == "slice":
        return lists.overwrite(context, whole, operands[0], part)
    parts = whole.parts
    parts[_part_number(context, whole, step)] = part
    return whole.with_parts(parts)
