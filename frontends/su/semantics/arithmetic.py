"""`+ - * / % ^`, and how operators spread over lists and tensors."""

from __future__ import annotations

from collections.abc import Callable
from itertools import zip_longest

from xdsl.ir import Operation

from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.provenance import acts_on_entries
from sutra.frontends.su.semantics.types import (
    describe,
    is_list,
    is_raw,
    is_real,
    is_scalar,
    is_text,
    is_truth,
    is_whole,
    sizes_of,
)
from sutra.plugin import Context, MathFunction, Predicate, Value, lists, vsa
from sutra.plugin.operators import FLOAT_ARITHMETIC
from sutra.plugin.types import CHAR, COMPLEX, INT, TRUTH, VECTOR, Items
from sutra.plugin.values import items_of, tuple_of

Binary = Callable[[Value, Value], Value]


def spread(context: Context, operation: Binary, a: Value, b: Value) -> Value:
    """`operation` item by item where an operand is a list. Anything else pairs with every item."""
    a, b = views.plain(context, a), views.plain(context, b)

    def each(x: Value, y: Value) -> Value:
        return spread(context, operation, x, y)

    if not (is_list(a.type) or is_list(b.type)):
        return operation(a, b)
    if is_raw(a.type) or is_raw(b.type):
        if lists.known_items(context, a if is_list(a.type) else b):
            return operation(views.meaning(context, a), views.meaning(context, b))
        a, b = views.as_sequence(context, a), views.as_sequence(context, b)
    if not is_list(a.type):
        return lists.map_items(context, lambda y: each(a, y), b)
    if not is_list(b.type):
        return lists.map_items(context, lambda x: each(x, b), a)
    return pair_items(context, each, a, b)


def pair_items(context: Context, operation: Binary, a: Value, b: Value) -> Value:
    """`operation` of the items at each position of two lists, which must be equally long."""
    if isinstance(a.type, Items) and isinstance(b.type, Items):
        views.same_size(context, len(a.type.items), len(b.type.items))
        return items_of([operation(x, y) for x, y in zip(a.parts, b.parts, strict=True)])
    a, b = lists.as_list(context, a), lists.as_list(context, b)
    differ = context.compare(Predicate.NE, lists.length(context, a), lists.length(context, b))
    context.fail_if(differ, "the lengths of the two lists do not match")
    # A list is held as one list per leaf, so two lists side by side are a list of pairs.
    columns = [column if lists.element_of(column).leaves else Value(column.type) for column in (a, b)]
    pairs = tuple_of([Value(lists.element_of(column), column.leaves) for column in columns])
    if not all(column.leaves for column in columns):
        return items_of([])
    return lists.map_items(context, lambda pair: operation(*pair.parts), pairs.typed(a.type.with_parts([pairs.type])))


def each_item(context: Context, operation: Callable[[Value], Value], value: Value) -> Value:
    if is_list((value := views.plain(context, value)).type):
        return lists.map_items(context, lambda item: each_item(context, operation, item), value)
    return operation(value)


def entrywise(context: Context, a: Value, b: Value, kind: type[Operation], *literals: str) -> Value:
    """An op over tensors, which broadcast as in PyTorch. A scalar pairs with every entry."""
    a, b = (value if sizes_of(value.type) else views.as_number(context, value) for value in (a, b))
    pairs = zip_longest(sizes_of(a.type)[::-1], sizes_of(b.type)[::-1], fillvalue=1)
    sizes = [_broadcast(context, x, y) for x, y in pairs]
    return views.tensor_of(context, context.apply(kind, *literals, a, b), tuple(sizes[::-1]))


def _broadcast(context: Context, a: int | None, b: int | None) -> int | None:
    if a == 1:
        return b
    return a if b == 1 else views.same_size(context, a, b)


def on_reals(context: Context, kind: type[Operation], a: Value, b: Value) -> Value:
    """An op that is exact on two ints, and otherwise takes numbers or the entries of tensors."""

    def apply(a: Value, b: Value) -> Value:
        if is_raw(a.type) or is_raw(b.type) or acts_on_entries(context, a, b):
            return entrywise(context, a, b, kind)
        if not (is_whole(a.type) and is_whole(b.type)) or kind in (vsa.DivOp, vsa.PowOp):
            return context.apply(kind, views.as_number(context, a), views.as_number(context, b))
        if kind in (vsa.RemOp, vsa.ModOp, vsa.FloorDivOp):
            context.fail_if(context.compare(Predicate.EQ, b, 0), "integer division by zero")
        return context.apply(kind, a, b)

    return spread(context, apply, a, b)


def arithmetic(context: Context, operator: str, a: Value, b: Value) -> Value:
    if operator == "^":
        return on_reals(context, vsa.PowOp, a, b)
    return spread(context, lambda x, y: _arithmetic(context, operator, x, y), a, b)


def _arithmetic(context: Context, operator: str, a: Value, b: Value) -> Value:
    kind, types = FLOAT_ARITHMETIC[operator], (a.type, b.type)
    if operator == "+" and all(map(is_text, types)):
        return context.apply(vsa.ConcatOp, views.as_text(context, a), views.as_text(context, b))
    if all(map(is_real, types)):
        result = on_reals(context, kind, a, b)
        if any(map(is_truth, types)):
            return views.scalar_as(context, result, TRUTH)
        shifts = (types == (CHAR, INT) and operator in "+-") or (types == (INT, CHAR) and operator == "+")
        return result.typed(CHAR) if shifts else result
    if all(map(is_scalar, types)) and operator != "%":
        return complex_arithmetic(context, operator, views.as_complex(context, a), views.as_complex(context, b))
    if any(map(is_raw, types)):
        if all(sizes_of(type_) or is_real(type_) for type_ in types):
            return entrywise(context, a, b, kind)
    elif (a.type == VECTOR and is_real(b.type) and operator in "*/") or (
        b.type == VECTOR and is_real(a.type) and operator == "*"
    ):
        return entrywise(context, a, b, kind)
    if not all(is_scalar(type_) or is_text(type_) or views.may_be_full(type_) for type_ in types):
        raise context.error(f"'{operator}' cannot take {describe(a.type)} and {describe(b.type)}")
    adds = operator in "+-" and VECTOR in types and not any(map(is_text, types))
    if not (adds or (a.type == b.type == VECTOR and operator != "%")):
        hint = '; to join them as text, write $"{a}{b}"' if operator == "+" and VECTOR not in types else ""
        mix = f"{describe(a.type)} and {describe(b.type)}"
        context.warn(f"'{operator}' of {mix} works per component on their lifts{hint}")
    return context.apply(kind, views.as_vector(context, a), views.as_vector(context, b))


def complex_arithmetic(context: Context, operator: str, z: Value, w: Value) -> Value:
    if operator in "+-":
        return views.complex_of(
            *(context.apply(FLOAT_ARITHMETIC[operator], x, y) for x, y in zip(z.parts, w.parts, strict=True))
        )
    return context.call(context.function("complex_mul" if operator == "*" else "complex_div", library=True), [z, w])


def negative(context: Context, value: Value) -> Value:
    def apply(value: Value) -> Value:
        if is_truth(value.type):
            return context.negate(value)
        if value.type == COMPLEX:
            return views.complex_of(*map(apply, value.parts))
        if not (is_real(value.type) or sizes_of(value.type)):
            raise context.error(f"'-' cannot take {describe(value.type)}")
        return context.apply(vsa.MathOp, MathFunction.NEG, value).typed(INT if value.type == CHAR else value.type)

    return each_item(context, apply, value)
