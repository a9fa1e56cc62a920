"""Entry-by-entry ops. Each is one PyTorch call, with PyTorch's meaning.

Operands have one element type and one rank, since batch axes lead: a scalar meets a vector only after a
`tensor_op.unsqueeze`. The exception is a constant or global of rank 0, which has no batch axes to misalign.

No fold touches arithmetic: `x + 0` is not `x` when x is -0.0, and the lowerings rely on that.
"""

from __future__ import annotations

from enum import StrEnum
from functools import cache
from typing import Any, ClassVar

from xdsl.interfaces import HasCanonicalizationPatternsInterface, HasFolderInterface
from xdsl.ir import Attribute, Operation
from xdsl.irdl import irdl_op_definition, operand_def, prop_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.enums import INT_FUNCTIONS, MathFunction, Predicate
from sutra.dialects.links import create, operands_of
from sutra.dialects.literals import enum_def
from sutra.dialects.support import Folded, PureOp, require
from sutra.dialects.tensor_op.sources import ConstantOp, GlobalOp, scalar_value
from sutra.dialects.tensor_op.types import ELEMENTS, FLOATS, NUMERIC, DenseType, as_dense, dense, type_of


@cache
def _join(lhs: Attribute, rhs: Attribute, elements: tuple[str, ...]) -> DenseType:
    a, b = as_dense(lhs, elements), as_dense(rhs, elements)
    require(a.element == b.element, "operands of one element type", a, b)
    return a if a.rank >= b.rank else b


class ElementwiseOp(PureOp):
    """An op whose operands line up entry by entry. An axis of size 1 broadcasts."""

    def verify_(self) -> None:
        super().verify_()
        rank = type_of(self.result).rank
        for operand in self.operands:
            own = type_of(operand).rank
            unbatched_scalar = own == 0 and isinstance(operand.owner, ConstantOp | GlobalOp)
            require(own == rank or unbatched_scalar, "operands of one rank", *self.operand_types)


class BinaryOp(ElementwiseOp):
    """`torch.<TORCH>(lhs, rhs)`"""

    TORCH: ClassVar[str]
    ACCEPTS: ClassVar[tuple[str, ...]] = NUMERIC
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return _join(types[0], types[1], cls.ACCEPTS)


@irdl_op_definition
class AddOp(BinaryOp):
    """a + b. Ints wrap."""

    name = "tensor_op.add"
    TORCH: ClassVar = "add"


@irdl_op_definition
class SubOp(BinaryOp):
    """a - b. Ints wrap."""

    name = "tensor_op.sub"
    TORCH: ClassVar = "sub"


@irdl_op_definition
class MulOp(BinaryOp):
    """a * b. Ints wrap."""

    name = "tensor_op.mul"
    TORCH: ClassVar = "mul"


@irdl_op_definition
class AddProductOp(ElementwiseOp):
    """`torch.addcmul(input, lhs, rhs)`: input + lhs * rhs in one pass, which may round only once."""

    name = "tensor_op.add_product"
    input = operand_def()
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return _join(types[0], _join(types[1], types[2], FLOATS), FLOATS)


@irdl_op_definition
class DivOp(BinaryOp):
    """a / b"""

    name = "tensor_op.div"
    TORCH: ClassVar = "div"
    ACCEPTS: ClassVar = FLOATS


@irdl_op_definition
class PowOp(BinaryOp):
    """a ** b"""

    name = "tensor_op.pow"
    TORCH: ClassVar = "pow"
    ACCEPTS: ClassVar = FLOATS


@irdl_op_definition
class Atan2Op(BinaryOp):
    """The angle of the point (b, a)."""

    name = "tensor_op.atan2"
    TORCH: ClassVar = "atan2"
    ACCEPTS: ClassVar = FLOATS


@irdl_op_definition
class MinimumOp(BinaryOp):
    """The smaller; NaN if either is."""

    name = "tensor_op.minimum"
    TORCH: ClassVar = "minimum"


@irdl_op_definition
class MaximumOp(BinaryOp):
    """The larger; NaN if either is."""

    name = "tensor_op.maximum"
    TORCH: ClassVar = "maximum"


@irdl_op_definition
class FmodOp(BinaryOp):
    """The remainder with the sign of a. An int divisor must be neither 0 nor -1."""

    name = "tensor_op.fmod"
    TORCH: ClassVar = "fmod"


@irdl_op_definition
class RemainderOp(BinaryOp):
    """The remainder with the sign of b. An int divisor must be neither 0 nor -1."""

    name = "tensor_op.remainder"
    TORCH: ClassVar = "remainder"


@irdl_op_definition
class FloorDivOp(BinaryOp):
    """a // b. The divisor must be neither 0 nor -1."""

    name = "tensor_op.floor_div"
    TORCH: ClassVar = "floor_divide"
    ACCEPTS: ClassVar = ("i64",)


@irdl_op_definition
class TruncDivOp(BinaryOp):
    """a / b, rounded towards 0. The divisor must be neither 0 nor -1."""

    name = "tensor_op.trunc_div"
    TORCH: ClassVar = "div"
    ACCEPTS: ClassVar = ("i64",)


@irdl_op_definition
class AndOp(BinaryOp):
    """a & b"""

    name = "tensor_op.and"
    TORCH: ClassVar = "bitwise_and"
    ACCEPTS: ClassVar = ("bool", "i64")


@irdl_op_definition
class OrOp(BinaryOp):
    """a | b"""

    name = "tensor_op.or"
    TORCH: ClassVar = "bitwise_or"
    ACCEPTS: ClassVar = ("bool", "i64")


@irdl_op_definition
class XorOp(BinaryOp):
    """a ^ b"""

    name = "tensor_op.xor"
    TORCH: ClassVar = "bitwise_xor"
    ACCEPTS: ClassVar = ("bool", "i64")


@irdl_op_definition
class ShiftLeftOp(BinaryOp):
    """a << b, for b from 0 to 63."""

    name = "tensor_op.shift_left"
    TORCH: ClassVar = "bitwise_left_shift"
    ACCEPTS: ClassVar = ("i64",)


@irdl_op_definition
class ShiftRightOp(BinaryOp):
    """a >> b, for b from 0 to 63."""

    name = "tensor_op.shift_right"
    TORCH: ClassVar = "bitwise_right_shift"
    ACCEPTS: ClassVar = ("i64",)


@irdl_op_definition
class CompareOp(ElementwiseOp):
    """`torch.<predicate>(lhs, rhs)`, which gives bools."""

    name = "tensor_op.compare"
    LITERALS: ClassVar = ("predicate",)
    predicate = enum_def(Predicate)
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return dense("bool", _join(types[0], types[1], ELEMENTS).rank)


@irdl_op_definition
class NotOp(ElementwiseOp, HasFolderInterface):
    """~a, of bools."""

    name = "tensor_op.not"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], ("bool",))

    def fold(self) -> Folded:
        """not(not(a)) = a"""
        inner = self.input.owner
        return (inner.input,) if isinstance(inner, NotOp) else None


class Divisor(StrEnum):
    """The one function that `vsa.math` lacks."""

    DIVISOR = "divisor"


@irdl_op_definition
class MathOp(ElementwiseOp):
    """`torch.<function>(input)`, but for two.

    "single" is `input.float().to(input.dtype)`, and "divisor" is `torch.threshold(input, 0, 1)`: 1 in place of 0.
    """

    name = "tensor_op.math"
    LITERALS: ClassVar = ("function",)
    function = enum_def(MathFunction, Divisor)
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], NUMERIC)

    def verify_(self) -> None:
        super().verify_()
        if type_of(self.input).element not in FLOATS and self.function.data not in INT_FUNCTIONS:
            raise VerifyException(f"there is no function '{self.function.data}' of {self.input.type}")


@irdl_op_definition
class ClampOp(ElementwiseOp):
    """`torch.clamp(input, low, high)`, with literal bounds. A NaN stays."""

    name = "tensor_op.clamp"
    LITERALS: ClassVar = ("low", "high")
    low = prop_def()
    high = prop_def()
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], NUMERIC)

    def verify_(self) -> None:
        super().verify_()
        kind = float if type_of(self.input).element in FLOATS else int
        if not all(isinstance(self.literal(bound), kind) for bound in self.LITERALS):
            raise VerifyException(f"expected bounds that fit {self.input.type}")


@irdl_op_definition
class WhereOp(ElementwiseOp, HasFolderInterface, HasCanonicalizationPatternsInterface):
    """`torch.where(condition, if_true, if_false)`"""

    name = "tensor_op.where"
    condition = operand_def()
    if_true = operand_def()
    if_false = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        values = _join(types[1], types[2], ELEMENTS)
        return dense(values.element, max(values.rank, as_dense(types[0], ("bool",)).rank))

    def fold(self) -> Folded:
        """where(true, a, b) = a and where(false, a, b) = b"""
        return fold_where(self)

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (WhereOnNegation(),)


@irdl_op_definition
class CastOp(ElementwiseOp, HasFolderInterface):
    """`input.to(dtype)`, for the result's element type. A float that becomes an int must be in its range."""

    name = "tensor_op.cast"
    input = operand_def()

    def verify_(self) -> None:
        same_rank = type_of(self.input).rank == type_of(self.result).rank
        require(same_rank, "a result of the input's rank", self.input.type, self.result.type)

    def fold(self) -> Folded:
        """A cast to the same type does nothing, and neither does a vector's entry going to f64 and back."""
        if self.input.type == self.result.type:
            return (self.input,)
        inner = self.input.owner
        is_exact = type_of(self.result).element == "real" and type_of(self.input).element == "f64"
        if is_exact and isinstance(inner, CastOp) and inner.input.type == self.result.type:
            return (inner.input,)
        return None


def fold_where(op: PureOp) -> Folded:
    condition, if_true, if_false = operands_of(op)
    known = scalar_value(condition)
    taken = if_true if known else if_false
    return (taken,) if known is not None and taken.type == op.result.type else None


class WhereOnNegation(RewritePattern):
    """where(not(c), a, b) = where(c, b, a)"""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        condition, if_true, if_false = operands_of(op)
        if isinstance(negation := condition.owner, NotOp):
            rewriter.replace(op, create(type(op), (negation.input, if_false, if_true), op.result_types))


_LARGEST_FLOAT32 = 3.4e38
_NUMBER_ON_EITHER_SIDE = (AddOp, SubOp, MulOp, CompareOp, AndOp, OrOp, XorOp)
# `2.0 / x` is a reciprocal and a product in PyTorch, which rounds twice.
DIVISIONS = (DivOp, FmodOp, RemainderOp, FloorDivOp, TruncDivOp)
_NUMBER_ON_THE_RIGHT = (*DIVISIONS, ShiftLeftOp, ShiftRightOp)


def is_inline_number(op: Operation, index: int) -> bool:
    """Whether operand `index` of `op` is a constant that can be written as a Python int or float.

    It fits a float32, and the operand that it is paired with is a tensor, which decides the dtype.
    """
    operands = operands_of(op)
    if isinstance(op, _NUMBER_ON_EITHER_SIDE) or (isinstance(op, _NUMBER_ON_THE_RIGHT) and index == 1):
        partner = operands[1 - index]
    elif isinstance(op, WhereOp) and index > 0:
        partner = operands[3 - index]
    else:
        return False
    value = scalar_value(operands[index])
    if value is None or isinstance(value, bool) or not abs(value) < _LARGEST_FLOAT32:
        return False
    return not isinstance(partner.owner, ConstantOp)
