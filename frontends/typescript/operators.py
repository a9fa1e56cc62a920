"""JavaScript's conversions and operators."""

from __future__ import annotations

import math

from sutra.frontends.typescript import values
from sutra.frontends.typescript.values import ARRAY, NULL, OBJECT, each, refuse
from sutra.plugin import Context, Value, float_format, lists, objects, text, vsa
from sutra.plugin.dynamic import kinds
from sutra.plugin.integers import Integer, choose, raw
from sutra.plugin.operators import BITWISE, FLOAT_ARITHMETIC, ORDERINGS
from sutra.plugin.values import leaf

_INT32, _UINT32 = Integer(32), Integer(32, signed=False)
_SHIFTS = {
    "<<": (_INT32, Integer.shift_left),
    ">>": (_INT32, Integer.shift_right),
    ">>>": (_UINT32, Integer.shift_right),
}
_TYPE_NAMES = {"float": "number", "text": "string", "bool": "boolean", "function": "function"}


def _pick(context: Context, condition: Value, a: object, b: object) -> Value:
    return choose(context, condition, context.literal(a), context.literal(b))


def truthy(context: Context, value: Value) -> Value:
    def test(one: Value) -> Value:
        match kinds.family(one):
            case "bool":
                return one
            case "float":
                return context.compare("gt", context.apply(vsa.MathOp, "abs", one), 0.0)
            case "text":
                return context.compare("gt", lists.length(context, one), 0)
        return context.literal(kinds.family(one) != "atom")

    return each(context, value, test)


def to_number(context: Context, value: Value, reads_text: bool = False) -> Value:
    def convert(one: Value) -> Value:
        match kinds.family(one):
            case "float":
                return one
            case "bool":
                return _pick(context, one, 1.0, 0.0)
            case "atom":
                return _pick(context, kinds.is_atom(context, one, NULL), 0.0, math.nan)
            case "text" if reads_text:
                return values.call_prelude(context, "Number.call", one)
        refuse(context, f"using {values.describe(one)} as a number")

    return each(context, value, convert)


def to_text(context: Context, value: Value) -> Value:
    def convert(one: Value) -> Value:
        match kinds.family(one):
            case "text":
                return one
            case "float":
                return _number_text(context, one)
            case "bool":
                return _pick(context, one, "true", "false")
            case "atom":
                return _pick(context, kinds.is_atom(context, one, NULL), "null", "undefined")
            case "array" if not values.typescript(context).is_cyclic(context, one.type):
                return values.call_prelude(context, "$joined", one, context.literal(","))
        refuse(context, f"using {values.describe(one)} as a string")

    return each(context, value, convert)


def _number_text(context: Context, number: Value) -> Value:
    if (known := number.constant) is not None and known.is_integer() and abs(known) < 2**53:
        return text.of_int(context, values.to_int(context, number))
    size = context.apply(vsa.MathOp, "abs", number)
    finite = context.compare("lt", size, math.inf)
    digits = float_format.positional(context, choose(context, finite, size, context.literal(0.0)))
    shown = choose(context, finite, digits, _pick(context, context.compare("eq", size, math.inf), "Infinity", "NaN"))
    return lists.concat(context, _pick(context, context.compare("lt", number, 0.0), "-", ""), shown)


def to_bits(context: Context, value: Value, integer: Integer = _INT32) -> Value:
    """ToInt32 or ToUint32, as an int."""
    number = to_number(context, value)
    if number.constant is None or not abs(number.constant) < 2**53:
        number = raw(context, vsa.RemOp, number, 2.0**32)
    return integer.wrap(context, values.to_int(context, number))


def imul(context: Context, a: Value, b: Value) -> Value:
    return values.to_float(context, _INT32.wrapping(context, "mul", to_bits(context, a), to_bits(context, b)))


def power(context: Context, a: Value, b: Value) -> Value:
    """Unlike C's, it is NaN for 1 to an infinite or NaN power."""
    a, b = to_number(context, a), to_number(context, b)
    if b.constant == 2:
        return raw(context, vsa.MulOp, a, a)
    is_one = context.compare("eq", context.apply(vsa.MathOp, "abs", a), 1.0)
    finite = context.compare("lt", context.apply(vsa.MathOp, "abs", b), math.inf)
    undefined = context.both(is_one, context.negate(finite))
    return choose(context, undefined, context.literal(math.nan), raw(context, vsa.PowOp, a, b))


def binary(context: Context, a: Value, b: Value, operator: str) -> Value:
    if operator in FLOAT_ARITHMETIC and operator != "+":
        return context.apply(FLOAT_ARITHMETIC[operator], to_number(context, a), to_number(context, b))
    if operator == "**":
        return power(context, a, b)
    if operator in BITWISE:
        return values.to_float(context, context.apply(BITWISE[operator], to_bits(context, a), to_bits(context, b)))
    if operator in _SHIFTS:
        integer, shift = _SHIFTS[operator]
        count = raw(context, vsa.BitAndOp, to_bits(context, b), 31)
        return values.to_float(context, shift(integer, context, to_bits(context, a, integer), count))
    if operator in ("!=", "!=="):
        return context.negate(binary(context, a, b, "=" + operator[1:]))
    return each(context, a, lambda x: each(context, b, lambda y: _on_kinds(context, x, y, operator)))


def _on_kinds(context: Context, a: Value, b: Value, operator: str) -> Value:
    families = {kinds.family(a), kinds.family(b)}
    if operator == "+":
        if families & {"text", ARRAY, OBJECT}:
            return lists.concat(context, to_text(context, a), to_text(context, b))
        return context.apply(vsa.AddOp, to_number(context, a), to_number(context, b))
    if operator in ORDERINGS:
        if families == {"text", "atom"} and not any(NULL in kinds.known_atoms(side) for side in (a, b)):
            return context.literal(False)
        if families != {"text"}:
            a, b = to_number(context, a), to_number(context, b)
        return context.compare(ORDERINGS[operator], a, b)
    if len(families) > 1:
        if operator == "==" and "atom" not in families:
            refuse(context, f"'==' between {values.describe(a)} and {values.describe(b)}")
        return context.literal(False)
    if families == {"atom"}:
        return context.literal(True) if operator == "==" else context.compare("eq", leaf(a.ssa), leaf(b.ssa))
    if families & {ARRAY, OBJECT}:
        return objects.same(context, a.parts[0], b.parts[0])
    if families & {"function", "embedding"}:
        refuse(context, f"comparing {values.describe(a)} with another")
    return context.compare("eq", a, b)


def unary(context: Context, value: Value, operator: str) -> Value:
    if operator == "void":
        return values.undefined(context)
    if operator == "typeof":
        return each(context, value, lambda one: _type_name(context, one))
    if operator == "~":
        return values.to_float(context, _INT32.invert(context, to_bits(context, value)))
    number = to_number(context, value, operator == "+")
    return context.apply(vsa.MathOp, "neg", number) if operator == "-" else number


def _type_name(context: Context, value: Value) -> Value:
    if kinds.family(value) == "atom":
        return _pick(context, kinds.is_atom(context, value, NULL), "object", "undefined")
    return context.literal(_TYPE_NAMES.get(kinds.family(value), "object"))
