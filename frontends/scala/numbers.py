"""The operators of Int, Long, Double, Char, Boolean and String."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.scala import values
from sutra.frontends.scala.model import Template
from sutra.frontends.scala.values import INT, LONG, NUMERIC
from sutra.plugin import Context, Value, aggregates, comparison, lists, objects, vsa
from sutra.plugin.integers import Integer, choose, raw
from sutra.plugin.operators import ARITHMETIC, BITWISE, FLOAT_ARITHMETIC, ORDERINGS
from sutra.plugin.types import BOOL, CHAR, NUMBER, TEXT, Leaf, Ref, Type
from sutra.plugin.values import UNIT_VALUE

_EXTREMES = {"min": vsa.MinOp, "max": vsa.MaxOp}
_LOGICAL = {"&": vsa.AndOp, "|": vsa.OrOp, "^": vsa.XorOp}
_SHIFTS = {"<<": Integer.shift_left, ">>": Integer.shift_right, ">>>": Integer.shift_right_logical}
_INTEGERS: dict[Type, Integer] = {INT.type: INT, LONG.type: LONG, CHAR: Integer(16, False, "char")}


def widest(*types: Type) -> Type:
    return max(types, key=NUMERIC.index)


def convert(context: Context, value: Value, target: Type) -> Value:
    """`toInt`, `toLong`, `toDouble` or `toChar`."""
    if value.type not in NUMERIC:
        raise context.error(f"expected a number, got {value.type}")
    if target == NUMBER or widest(value.type, target) == target:
        return context.coerce(value.typed(Leaf(value.ssa.type)), target)
    if value.type == NUMBER:
        return convert(context, (LONG if target == LONG.type else INT).from_number(context, value), target)
    return _INTEGERS[target].wrap(context, value)


def binary(context: Context, operator: str, a: Value, b: Value) -> Value | None:
    """`a operator b`, or None if that is a method."""
    if a.type == b.type and a.type in (BOOL, TEXT) and operator in ORDERINGS:
        return context.compare(ORDERINGS[operator], a, b)
    if a.type == b.type == BOOL and operator in _LOGICAL:
        return context.apply(_LOGICAL[operator], a, b)
    if a.type not in NUMERIC or b.type not in NUMERIC:
        return None
    if operator in _SHIFTS and NUMBER not in (a.type, b.type):
        integer = _INTEGERS[widest(a.type, INT.type)]
        return _SHIFTS[operator](integer, context, a, raw(context, vsa.BitAndOp, b, integer.bits - 1))
    type_ = widest(a.type, b.type, CHAR if operator in _EXTREMES else INT.type)
    a, b = convert(context, a, type_), convert(context, b, type_)
    if operator in ORDERINGS:
        return context.compare(ORDERINGS[operator], a, b)
    if type_ == NUMBER:
        kind = FLOAT_ARITHMETIC.get(operator) or _EXTREMES.get(operator)
        return context.apply(kind, a, b) if kind else None
    integer = _INTEGERS[type_]
    if operator in ("/", "%"):
        values.throw_if(context, context.compare("eq", b, 0), "ArithmeticException", "/ by zero")
        if operator == "%":
            return integer.remainder(context, a, b)
        quotient = integer.quotient(context, a, b)
        return quotient if b.constant not in (None, -1) else integer.wrap(context, quotient)
    if operator in ARITHMETIC:
        return integer.wrap(context, context.apply(ARITHMETIC[operator], a, b))
    exact = BITWISE.get(operator) or _EXTREMES.get(operator)
    return context.apply(exact, a, b).typed(type_) if exact else None


def math(context: Context, name: Value, value: Value) -> Value:
    """A `vsa.math` function. "neg" and "abs" keep an integer's type."""
    if value.type not in _INTEGERS or name.constant not in ("neg", "abs"):
        return context.apply(vsa.MathOp, name.constant, convert(context, value, NUMBER))
    return _INTEGERS[widest(value.type, INT.type)].wrap(context, context.apply(vsa.MathOp, name.constant, value))


def equal(context: Context, a: Value, b: Value) -> Value:
    if isinstance(a.type, Leaf) and isinstance(b.type, Leaf):
        if a.type != b.type and not (a.type in NUMERIC and b.type in NUMERIC):
            return context.literal(False)
        return comparison.equal(context, a, b)
    return context.compare("eq", comparison.three_way(context, a, b), 0)


def is_compared_by_identity(classes: Sequence[Template]) -> bool:
    return all(each.is_a("Array") or not (each.is_case or each.library) for each in classes)


def difference(context: Context, a: Value, b: Value) -> Value | None:
    """0 if two values are equal, for those whose equality is not that of their contents; otherwise None."""
    found = values.classes(context, a)
    if any(each.find("equals") for each in found):
        raise context.unsupported("comparing values of a class that overrides 'equals'")
    if found[0].is_a("Unordered") or found[0].is_a("Throwable"):
        raise context.unsupported(f"comparing values of type {found[0].name}")
    if isinstance(a.type, Ref) and is_compared_by_identity(found):
        return context.apply(vsa.ChooseOp, objects.same(context, a, b), context.literal(0), context.literal(1))
    if any(values.is_collection(aggregates.plain(context, side).type) for side in (a, b)):
        return comparison.three_way(context, values.items(context, a), values.items(context, b))
    if any(each.is_case and len(each.slots) > len(each.parameters) and each.has_identity for each in found):
        raise context.unsupported("comparing values of a case class with a 'var' in its body")
    if isinstance(a.type, Ref) and not all(each.is_case for each in found):
        raise context.unsupported("comparing values that may or may not be of a case class")
    return None


def less(context: Context, a: Value, b: Value) -> Value:
    """The default `Ordering`."""

    def check(type_: Type) -> None:
        if not (isinstance(type_, Leaf) or values.is_tuple(type_)):
            raise context.unsupported("ordering anything but numbers, strings and tuples of them")
        for part in type_.parts:
            check(part)

    check(a.type)
    for number in (Value(NUMBER, (leaf,)) for leaf in (*a.leaves, *b.leaves) if leaf.type == vsa.NUMBER):
        context.fail_if(context.compare("ne", number, number), "ordering NaN is not supported")
    return comparison.compare(context, "lt", a, b)


def size(context: Context, value: Value) -> Value:
    return lists.length(context, value if value.type == TEXT else values.items(context, value)).typed(INT.type)


def check_range(context: Context, start: Value, end: Value, step: Value) -> Value:
    if any(each.type not in _INTEGERS for each in (start, end, step)):
        raise context.unsupported("a range of anything but Ints, Longs or Chars")
    if widest(start.type, end.type) != start.type:
        raise context.unsupported("a range whose end is of a wider type than its start")
    values.throw_if(context, context.compare("eq", step, 0), "IllegalArgumentException", "step cannot be 0.")
    return UNIT_VALUE


def in_range(context: Context, index: Value, end: Value, step: Value, inclusive: bool) -> Value:
    up, down = (context.compare(each, index, end) for each in (("le", "ge") if inclusive else ("lt", "gt")))
    return choose(context, context.compare("gt", step, 0), up, down)
