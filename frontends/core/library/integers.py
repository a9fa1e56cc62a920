"""Integers of any width up to 64 bits, signed or not, on `vsa`'s wrapping int64.

A value is held as the int64 that it equals, except that an unsigned one from 2^63 up is held modulo 2^64. A language
with unbounded integers uses `Integer(64).trapping`. An `operation` is "add", "sub", "mul" or "pow".
"""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.ir import Operation

from sutra.base.signature import Shape
from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.dialects.vsa.folding import wrap
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.types import Leaf
from sutra.frontends.core.model.values import Value, tuple_of

_OPS: dict[str, type[Operation]] = {"add": vsa.AddOp, "sub": vsa.SubOp, "mul": vsa.MulOp}
_TOP_BIT = 1 << 63


def raw(context: Context, kind: type[Operation], *operands: Value | int | float) -> Value:
    """One op on int64s or numbers, some of which may be given as Python values."""
    values = [x if isinstance(x, Value) else context.literal(wrap(x) if isinstance(x, int) else x) for x in operands]
    return context.apply(kind, *values)


def choose(context: Context, condition: Value, a: Value, b: Value) -> Value:
    """`a` where a bool holds, else `b`, with the type of `a`."""
    if condition.constant is not None:
        return (a if condition.constant else b).typed(a.type)
    return context.apply(vsa.ChooseOp, condition, a, b).typed(a.type)


def _is_small(value: Value) -> bool:
    """Whether the top bit is known to be clear, so that signed ops serve."""
    return isinstance(value.ssa.owner, vsa.LengthOp) or (value.constant is not None and value.constant >= 0)


@dataclass(frozen=True)
class Integer:
    """An integer type. Its methods are primitives on values of that type."""

    bits: int
    signed: bool = True
    name: str = ""
    """The `Leaf.name` of its values."""

    @property
    def type(self) -> Leaf:
        """The core type of its values."""
        return Leaf(vsa.INT, self.name)

    @property
    def low(self) -> int:
        """The least value."""
        return -(1 << (self.bits - 1)) if self.signed else 0

    @property
    def high(self) -> int:
        """The greatest value."""
        return self.low + (1 << self.bits) - 1

    @property
    def shape(self) -> Shape:
        """How the host sees it."""
        return ["int", self.name or "int", self.low, self.high]

    @property
    def _uses_top_bit(self) -> bool:
        return self.high >= _TOP_BIT

    def literal(self, context: Context, value: int) -> Value:
        """A constant of this type."""
        return context.literal(wrap(value), self.type)

    def known(self, value: Value) -> int | None:
        """The integer that a constant stands for."""
        constant: int | None = value.constant
        return constant % 2**64 if constant is not None and self._uses_top_bit else constant

    def wrap(self, context: Context, value: Value) -> Value:
        """Any int64, modulo 2^bits. This is also the cast from every other width."""
        if (spare := 64 - self.bits) and self.signed:
            value = raw(context, vsa.ShiftRightOp, raw(context, vsa.ShiftLeftOp, value, spare), spare)
        elif spare:
            value = raw(context, vsa.BitAndOp, value, self.high)
        return value.typed(self.type)

    def cast(self, context: Context, value: Value, source: Integer) -> Value:
        """`wrap`, at no cost where every `source` fits."""
        fits = self.low <= source.low and source.high <= self.high
        return value.typed(self.type) if fits else self.wrap(context, value)

    def excludes(self, context: Context, value: Value, source: Integer) -> Value:
        """A bool: whether a value of `source` is outside this range."""
        return source._outside(context, value, self.low, self.high)

    def _outside(self, context: Context, value: Value, low: int, high: int) -> Value:
        result = context.literal(False)
        if low == self.low + 1:
            result = self.compare(context, Predicate.EQ, value, self.low)
        elif low > self.low:
            result = self.compare(context, Predicate.LT, value, low)
        if high == self.high - 1:
            result = context.either(result, self.compare(context, Predicate.EQ, value, self.high))
        elif high < self.high:
            result = context.either(result, self.compare(context, Predicate.GT, value, high))
        return result

    def order_key(self, context: Context, value: Value) -> Value:
        """An int64 that sorts as `value` does."""
        return raw(context, vsa.BitXorOp, value, _TOP_BIT) if self._uses_top_bit else value

    def compare(self, context: Context, predicate: str, a: Value, b: Value | int) -> Value:
        """A bool: `a` and `b` under a predicate, in this type's order."""
        b = b if isinstance(b, Value) else self.literal(context, b)
        if not self.signed and b.constant == 0 and predicate in (Predicate.GT, Predicate.LE):
            predicate = Predicate.NE if predicate == Predicate.GT else Predicate.EQ
        if predicate not in (Predicate.EQ, Predicate.NE) and not (_is_small(a) and _is_small(b)):
            a, b = self.order_key(context, a), self.order_key(context, b)
        return context.compare(predicate, a, b)

    def wrapping(self, context: Context, operation: str, a: Value, b: Value) -> Value:
        """The result modulo 2^bits."""
        if operation == "pow":
            return self._power(context, a, b, checked=False)[0]
        return self.wrap(context, raw(context, _OPS[operation], a, b))

    def overflowing(self, context: Context, operation: str, a: Value, b: Value) -> tuple[Value, Value]:
        """The wrapped result, and a bool that says whether it is not the true one."""
        result, overflowed = self.checked(context, operation, a, b)
        return self.wrap(context, result), overflowed

    def trapping(self, context: Context, operation: str, a: Value, b: Value, message: str) -> Value:
        """The result, failing with `message` if it is out of range."""
        result, overflowed = self.checked(context, operation, a, b)
        context.fail_if(overflowed, message)
        return result

    def saturating(self, context: Context, operation: str, a: Value, b: Value) -> Value:
        """The result, or else the end of the range that it passed."""
        result, overflowed = self.checked(context, operation, a, b)
        if not self.signed:
            below = context.literal(operation == "sub")
        elif operation == "mul":
            below = context.compare(Predicate.LT, raw(context, vsa.BitXorOp, a, b), 0)
        elif operation == "pow":
            below = context.both(context.compare(Predicate.LT, a, 0), _is_odd(context, b))
        else:
            below = context.compare(Predicate.LT if operation == "add" else Predicate.GT, b, 0)
        limit = choose(context, below, self.literal(context, self.low), self.literal(context, self.high))
        return choose(context, overflowed, limit, result)

    def checked(self, context: Context, operation: str, a: Value, b: Value) -> tuple[Value, Value]:
        """As `overflowing`, but cheaper: a result that overflowed is right only modulo 2^bits."""
        if operation == "pow":
            return self._power(context, a, b, checked=True)
        result = raw(context, _OPS[operation], a, b).typed(self.type)
        if a.constant is not None and operation != "sub":
            a, b = b, a
        if (k := self.known(b)) is not None:
            return result, self._outside(context, a, *self._operands_that_fit(operation, k))
        if self.bits <= (32 if operation == "mul" else 63):
            if self.signed:
                return result, context.compare(Predicate.NE, self.wrap(context, result), result)
            return result, context.compare(Predicate.NE, raw(context, vsa.ShiftRightOp, result, self.bits), 0)
        if operation == "mul":
            # The wrapped product is the true one or 2^bits away at least, which doubles are precise enough to tell.
            x, y, z = (self._roughly(context, value) for value in (a, b, self.wrap(context, result)))
            gap = context.apply(vsa.MathOp, MathFunction.ABS, raw(context, vsa.SubOp, raw(context, vsa.MulOp, x, y), z))
            return result, context.compare(Predicate.GT, gap, 2.0 ** (self.bits - 1))
        if not self.signed:
            if operation == "add":
                return result, self.compare(context, Predicate.LT, result, a)
            return result, self.compare(context, Predicate.LT, a, b)
        moved_back = context.compare(Predicate.LT if operation == "add" else Predicate.GT, result, a)
        return result, context.compare(Predicate.NE, moved_back, context.compare(Predicate.LT, b, 0))

    def _operands_that_fit(self, operation: str, k: int) -> tuple[int, int]:
        """The least and the greatest x for which `x operation k` is in range."""
        if operation != "mul":
            k = k if operation == "add" else -k
            return self.low - k, self.high - k
        if k == 0:
            return self.low, self.high
        first, last = (self.low, self.high) if k > 0 else (self.high, self.low)
        return -(-first // k), last // k

    def _roughly(self, context: Context, value: Value) -> Value:
        number = context.apply(vsa.ConvertOp, value, result=vsa.NUMBER)
        if not self._uses_top_bit or _is_small(value):
            return number
        return choose(
            context, context.compare(Predicate.LT, value, 0), raw(context, vsa.AddOp, number, 2.0**64), number
        )

    def _power(self, context: Context, base: Value, exponent: Value, checked: bool) -> tuple[Value, Value]:
        """By squaring. An exponent below 1 gives 1."""

        def times(a: Value, b: Value) -> tuple[Value, Value]:
            if checked:
                return self.overflowing(context, "mul", a, b)
            return self.wrapping(context, "mul", a, b), context.literal(False)

        def step(state: Value) -> Value:
            result, square, rest, overflowed = state.parts
            odd, rest = _is_odd(context, rest), raw(context, vsa.ShiftRightOp, rest, 1)
            if odd.constant is not False:
                product, too_large = (square, context.literal(False)) if result.constant == 1 else times(result, square)
                result = choose(context, odd, product, result)
                overflowed = context.either(overflowed, context.both(odd, too_large))
            if (more := context.compare(Predicate.GT, rest, 0)).constant is not False:
                square, too_large = times(square, square)
                overflowed = context.either(overflowed, context.both(more, too_large))
            return tuple_of([result, square, rest, overflowed])

        count = exponent.typed(Leaf(vsa.INT))
        state = tuple_of([self.literal(context, 1), base.typed(self.type), count, context.literal(False)])
        if exponent.constant is None:
            state = context.iterate(state, lambda state: context.compare(Predicate.GT, state.parts[2], 0), step)
        else:
            for _ in range(max(exponent.constant, 0).bit_length()):
                state = step(state)
        return state.parts[0], state.parts[3]

    def division_overflows(self, context: Context, a: Value, b: Value) -> Value:
        """A bool: whether this is the smallest value over -1."""
        if not self.signed:
            return context.literal(False)
        return context.both(context.compare(Predicate.EQ, b, -1), context.compare(Predicate.EQ, a, self.low))

    def quotient(self, context: Context, a: Value, b: Value) -> Value:
        """trunc(a / b). The caller checks for 0, and checks `division_overflows` or wraps."""
        if not self._uses_top_bit or (_is_small(a) and _is_small(b)):
            return raw(context, vsa.QuotOp, a, b).typed(self.type)
        if (k := self.known(b)) and k.bit_count() == 1:
            return self.shift_right(context, a, context.literal(k.bit_length() - 1))
        # Halving first makes the dividend an int64, and leaves the quotient at most 1 short.
        half = raw(context, vsa.QuotOp, self.shift_right(context, a, context.literal(1)), b)
        zero = self.literal(context, 0)
        guess = choose(context, context.compare(Predicate.LT, b, 0), zero, raw(context, vsa.AddOp, half, half))
        short = self.compare(context, Predicate.GE, raw(context, vsa.SubOp, a, raw(context, vsa.MulOp, guess, b)), b)
        return choose(context, short, raw(context, vsa.AddOp, guess, 1), guess).typed(self.type)

    def remainder(self, context: Context, a: Value, b: Value) -> Value:
        """a - b * trunc(a / b). The caller checks for 0."""
        k = self.known(b)
        if not self._uses_top_bit or (_is_small(a) and _is_small(b)):
            result = raw(context, vsa.RemOp, a, b)
        elif k and k.bit_count() == 1:
            result = raw(context, vsa.BitAndOp, a, k - 1)
        elif k and k < 2**62:
            low = raw(context, vsa.ModOp, a, k)
            high = raw(context, vsa.ModOp, raw(context, vsa.AddOp, low, 2**64 % k), k)
            result = choose(context, context.compare(Predicate.LT, a, 0), high, low)
        else:
            result = raw(context, vsa.SubOp, a, raw(context, vsa.MulOp, self.quotient(context, a, b), b))
        return result.typed(self.type)

    def invert(self, context: Context, value: Value) -> Value:
        """Every bit flipped."""
        return raw(context, vsa.BitXorOp, value, -1 if self.signed else self.high).typed(self.type)

    def shift_left(self, context: Context, value: Value, count: Value) -> Value:
        """For a count from 0 to 63. Bits that leave the width are lost."""
        return self.wrap(context, raw(context, vsa.ShiftLeftOp, value, count))

    def shift_right(self, context: Context, value: Value, count: Value) -> Value:
        """For a count from 0 to 63. It keeps the sign of a signed value."""
        if self._uses_top_bit:
            return self.shift_right_logical(context, value, count)
        return raw(context, vsa.ShiftRightOp, value, count).typed(self.type)

    def shift_right_logical(self, context: Context, value: Value, count: Value) -> Value:
        """For a count from 0 to 63. Zeros come in at the top of the width."""
        if self.bits < 64:
            unsigned = Integer(self.bits, False).wrap(context, value)
            return self.wrap(context, raw(context, vsa.ShiftRightOp, unsigned, count))
        copies = raw(context, vsa.ShiftLeftOp, raw(context, vsa.ShiftRightOp, _TOP_BIT, count), 1)
        shifted = raw(context, vsa.ShiftRightOp, value, count)
        return raw(context, vsa.BitAndOp, shifted, raw(context, vsa.BitXorOp, copies, -1)).typed(self.type)

    def count_ones(self, context: Context, value: Value) -> Value:
        """The number of set bits within the width, as a plain int."""
        x = Integer(self.bits, False).wrap(context, value)
        for shift, mask in ((1, 0x5555555555555555), (2, 0x3333333333333333), (4, 0x0F0F0F0F0F0F0F0F)):
            upper = raw(context, vsa.BitAndOp, raw(context, vsa.ShiftRightOp, x, shift), mask)
            x = raw(context, vsa.AddOp, raw(context, vsa.BitAndOp, x, mask), upper)
        return raw(context, vsa.ShiftRightOp, raw(context, vsa.MulOp, x, 0x0101010101010101), 56)

    def to_number(self, context: Context, value: Value) -> Value:
        """The nearest double."""
        number = context.apply(vsa.ConvertOp, value, result=vsa.NUMBER)
        if not self._uses_top_bit or _is_small(value):
            return number
        # The lowest bit is kept, so that halving does not change how the value rounds.
        half = self.shift_right(context, value, context.literal(1))
        half = raw(context, vsa.BitOrOp, half, raw(context, vsa.BitAndOp, value, 1))
        large = raw(context, vsa.MulOp, context.apply(vsa.ConvertOp, half, result=vsa.NUMBER), 2.0)
        return choose(context, context.compare(Predicate.LT, value, 0), large, number)

    def to_single(self, context: Context, value: Value) -> Value:
        """The nearest float32, as a number."""
        if self.bits > 53:
            # Rounding twice could miss it, so the bits that a double would drop are gathered into one that it keeps.
            sticky = raw(context, vsa.AddOp, raw(context, vsa.BitAndOp, value, 0x7FF), 0x7FF)
            odd = raw(context, vsa.BitAndOp, raw(context, vsa.BitOrOp, value, sticky), ~0x7FF)
            value = choose(context, self._outside(context, value, -(2**53), 2**53), odd, value)
        return context.apply(vsa.MathOp, MathFunction.SINGLE, self.to_number(context, value))

    def from_number(self, context: Context, number: Value) -> Value:
        """By truncation, saturating. NaN gives 0."""
        result = context.apply(vsa.ConvertOp, number, result=vsa.INT)
        if self.low > -_TOP_BIT:
            result = raw(context, vsa.MaxOp, result, self.low)
        if self._uses_top_bit:
            above = context.apply(vsa.ConvertOp, raw(context, vsa.SubOp, number, 2.0**63), result=vsa.INT)
            large = raw(context, vsa.BitXorOp, above, _TOP_BIT)
            result = choose(context, context.compare(Predicate.GE, number, 2.0**63), large, result)
        elif self.high < _TOP_BIT - 1:
            result = raw(context, vsa.MinOp, result, self.high)
        return result.typed(self.type)

    def digits(self, context: Context, value: Value) -> Value:
        """The text of the value in decimal."""
        text = context.apply(vsa.DigitsOp, value)
        if not self._uses_top_bit or _is_small(value):
            return text
        ten = context.literal(10)
        parts = [context.apply(vsa.DigitsOp, part(context, value, ten)) for part in (self.quotient, self.remainder)]
        return choose(context, context.compare(Predicate.LT, value, 0), context.apply(vsa.ConcatOp, *parts), text)


def _is_odd(context: Context, value: Value) -> Value:
    return context.compare(Predicate.NE, raw(context, vsa.BitAndOp, value, 1), 0)
