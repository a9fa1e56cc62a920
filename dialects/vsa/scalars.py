"""Arithmetic. Every op is total: what must fail has a `vsa.fail` before it."""

from __future__ import annotations

import math
from typing import Any, ClassVar

from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.ir import Attribute, Operation, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.enums import INT_FUNCTIONS, MathFunction
from sutra.dialects.literals import enum_def
from sutra.dialects.support import Folded, require
from sutra.dialects.vsa.constants import ConstantOp, constant_value
from sutra.dialects.vsa.folding import FoldableOp, wrap
from sutra.dialects.vsa.types import (
    INT,
    NUMBER,
    TRUTH,
    VECTOR,
    IntType,
    rank_of,
)


def broadcast(lhs: Attribute, rhs: Attribute, scalars: tuple[Attribute, ...]) -> Attribute:
    """The type of an entry-by-entry result: two like scalars, or tensors and numbers as PyTorch pairs them."""
    if lhs == rhs and lhs in scalars:
        return lhs
    dense = all(rank_of(t) or t in (NUMBER, TRUTH) for t in (lhs, rhs)) and (rank_of(lhs) or rank_of(rhs))
    require(dense, f"two of {' or '.join(map(str, scalars))}, or vectors, tensors and numbers", lhs, rhs)
    return max(lhs, rhs, key=lambda t: (rank_of(t), t == VECTOR))


class ArithmeticOp(FoldableOp):
    """Two ints, two numbers, or entry by entry over vectors and tensors."""

    SCALARS: ClassVar[tuple[Attribute, ...]] = (INT, NUMBER)
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[1], cls.SCALARS)

    def evaluate(self, *constants: Any) -> Any:
        value = self.compute(*constants)
        return wrap(value) if isinstance(value, int) else value

    def compute(self, a: Any, b: Any) -> Any:
        """The result for two ints, before it wraps, or for two numbers. None leaves it to run time."""
        return None


class RealOp(ArithmeticOp):
    """Arithmetic that ints do not have."""

    SCALARS: ClassVar = (NUMBER,)


class IntegerOp(FoldableOp):
    """Two ints to an int."""

    lhs = operand_def(IntType)
    rhs = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return INT

    def evaluate(self, *constants: Any) -> Any:
        value = self.compute(*constants)
        return None if value is None else wrap(value)

    def compute(self, a: int, b: int) -> int | None:
        """The result before it wraps."""
        return None


@irdl_op_definition
class AddOp(ArithmeticOp, HasCanonicalizationPatternsInterface):
    """a + b"""

    name = "vsa.add"

    def compute(self, a: Any, b: Any) -> Any:
        return a + b

    def fold(self) -> Folded:
        """x + 0 = x, on ints alone: a float may be -0.0."""
        if self.result.type == INT:
            for x, other in ((self.lhs, self.rhs), (self.rhs, self.lhs)):
                if constant_value(other) == 0:
                    return (x,)
        return super().fold()

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (MergeOffsets(),)


@irdl_op_definition
class SubOp(ArithmeticOp, HasCanonicalizationPatternsInterface):
    """a - b"""

    name = "vsa.sub"

    def compute(self, a: Any, b: Any) -> Any:
        return a - b

    def fold(self) -> Folded:
        """x - 0 = x, but for a zero that is -0.0."""
        known = _scalar_beside(self.lhs, self.rhs, self.result)
        if known == 0 and math.copysign(1, known) > 0:
            return (self.lhs,)
        return super().fold()

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (MergeOffsets(),)


@irdl_op_definition
class MulOp(ArithmeticOp):
    """a * b"""

    name = "vsa.mul"

    def compute(self, a: Any, b: Any) -> Any:
        return a * b

    def fold(self) -> Folded:
        """x · 1 = x. On ints alone, x · 0 = 0: a float may be NaN or infinite."""
        for x, other in ((self.lhs, self.rhs), (self.rhs, self.lhs)):
            known = _scalar_beside(x, other, self.result)
            if known == 1:
                return (x,)
            if known == 0 and self.result.type == INT:
                return (other,)
        return super().fold()


@irdl_op_definition
class MinOp(ArithmeticOp):
    """The smaller; NaN if either is."""

    name = "vsa.min"

    def compute(self, a: Any, b: Any) -> Any:
        return min(a, b) if self.result.type == INT else None


@irdl_op_definition
class MaxOp(ArithmeticOp):
    """The larger; NaN if either is."""

    name = "vsa.max"

    def compute(self, a: Any, b: Any) -> Any:
        return max(a, b) if self.result.type == INT else None


@irdl_op_definition
class RemOp(ArithmeticOp):
    """a - b * trunc(a / b), which has the sign of a. On ints, a rem 0 is 0."""

    name = "vsa.rem"

    def compute(self, a: Any, b: Any) -> Any:
        if self.result.type != INT:
            return None
        return a - b * _quotient(a, b) if b else 0


@irdl_op_definition
class ModOp(ArithmeticOp):
    """a - b * floor(a / b), which has the sign of b. On ints, a mod 0 is 0."""

    name = "vsa.mod"

    def compute(self, a: Any, b: Any) -> Any:
        if self.result.type != INT:
            return None
        return a % b if b else 0


@irdl_op_definition
class DivOp(RealOp):
    """a / b, by IEEE's rules."""

    name = "vsa.div"

    def compute(self, a: Any, b: Any) -> Any:
        return a / b if b else None

    def fold(self) -> Folded:
        """x / 1 = x"""
        if _scalar_beside(self.lhs, self.rhs, self.result) == 1:
            return (self.lhs,)
        return super().fold()


@irdl_op_definition
class PowOp(RealOp):
    """a to the power b, as C's `pow`."""

    name = "vsa.pow"


@irdl_op_definition
class Atan2Op(RealOp):
    """The angle of the point (b, a)."""

    name = "vsa.atan2"


@irdl_op_definition
class QuotOp(IntegerOp):
    """trunc(a / b), exactly. The smallest int over -1 wraps, and a over 0 is a."""

    name = "vsa.quot"

    def compute(self, a: int, b: int) -> int:
        return _quotient(a, b)


@irdl_op_definition
class FloorDivOp(IntegerOp):
    """floor(a / b), exactly. The smallest int over -1 wraps, and a over 0 is a."""

    name = "vsa.floor_div"

    def compute(self, a: int, b: int) -> int:
        return a // b if b else a


@irdl_op_definition
class BitAndOp(IntegerOp):
    """a & b"""

    name = "vsa.bit_and"

    def compute(self, a: int, b: int) -> int:
        return a & b


@irdl_op_definition
class BitOrOp(IntegerOp):
    """a | b"""

    name = "vsa.bit_or"

    def compute(self, a: int, b: int) -> int:
        return a | b


@irdl_op_definition
class BitXorOp(IntegerOp):
    """a ^ b"""

    name = "vsa.bit_xor"

    def compute(self, a: int, b: int) -> int:
        return a ^ b


@irdl_op_definition
class ShiftLeftOp(IntegerOp):
    """a << (b mod 64), wrapping."""

    name = "vsa.shift_left"

    def compute(self, a: int, b: int) -> int:
        return a << (b % 64)


@irdl_op_definition
class ShiftRightOp(IntegerOp):
    """a >> (b mod 64), keeping the sign."""

    name = "vsa.shift_right"

    def compute(self, a: int, b: int) -> int:
        return a >> (b % 64)


@irdl_op_definition
class MathOp(FoldableOp):
    """A function of one number, or of each entry of a vector or tensor. NaN outside its domain.

    `round` takes halves to the even neighbour, `single` rounds to the nearest float32, and `sign` of NaN is
    NaN. `neg`, `abs` and `sign` also take an int.
    """

    name = "vsa.math"
    LITERALS: ClassVar = ("function",)
    function = enum_def(MathFunction)
    input = operand_def()

    EXACT: ClassVar[tuple[str, ...]] = tuple(map(str, INT_FUNCTIONS))
    FUNCTIONS: ClassVar[tuple[str, ...]] = tuple(map(str, MathFunction))

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[0], (INT, NUMBER))

    def verify_(self) -> None:
        super().verify_()
        if self.input.type == INT and self.function.data not in INT_FUNCTIONS:
            raise VerifyException(f"there is no function '{self.function.data}' of {self.input.type}")

    def evaluate(self, *constants: Any) -> Any:
        (x,) = constants
        if self.function.data not in (MathFunction.NEG, MathFunction.ABS):
            return None
        value = -x if self.function.data is MathFunction.NEG else abs(x)
        return wrap(value) if self.result.type == INT else value

    def fold(self) -> Folded:
        """-(-x) = x"""
        inner = self.input.owner
        if isinstance(inner, MathOp) and self.function.data is inner.function.data is MathFunction.NEG:
            return (inner.input,)
        return super().fold()


def _quotient(a: int, b: int) -> int:
    if b == 0:
        return a
    size = abs(a) // abs(b)
    return size if (a < 0) == (b < 0) else -size


def _scalar_beside(x: SSAValue, other: SSAValue, result: SSAValue) -> Any:
    """The value of `other`, if it is a constant int or number, and `x` could stand for `result`."""
    return constant_value(other) if other.type in (INT, NUMBER) and x.type == result.type else None


def _offset(value: SSAValue) -> tuple[SSAValue, int] | None:
    """The x and c of an int that is x + c or x - (-c)."""
    op = value.owner
    if value.type == INT and isinstance(op, AddOp | SubOp) and (known := constant_value(op.rhs)) is not None:
        return op.lhs, known if isinstance(op, AddOp) else -known
    return None


class MergeOffsets(RewritePattern):
    """(x + a) + b = x + (a + b) on ints, which wrap."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if (outer := _offset(op.results[0])) and (inner := _offset(outer[0])):
            total = ConstantOp(wrap(inner[1] + outer[1]), result=INT)
            rewriter.replace(op, AddOp(inner[0], rewriter.insert(total).result))
