"""Arithmetic, comparisons and logic. Every op is total: what must fail has a `vsa.fail` before it."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.ir import Attribute
from xdsl.irdl import irdl_op_definition, operand_def
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.enums import INT_FUNCTIONS, MathFunction, Predicate
from sutra.dialects.literals import enum_def
from sutra.dialects.support import PureOp, first
from sutra.dialects.vsa.types import (
    BOOL,
    INT,
    NUMBER,
    ROW,
    TEXT,
    TRUTH,
    VECTOR,
    BoolType,
    IntType,
    ListType,
    element_of,
    rank_of,
    require,
    tensor,
)


def broadcast(lhs: Attribute, rhs: Attribute, scalars: tuple[Attribute, ...]) -> Attribute:
    """The type of an entry-by-entry result: two like scalars, or tensors and numbers as PyTorch pairs them."""
    if lhs == rhs and lhs in scalars:
        return lhs
    dense = all(rank_of(t) or t in (NUMBER, TRUTH) for t in (lhs, rhs)) and (rank_of(lhs) or rank_of(rhs))
    require(dense, f"two of {' or '.join(map(str, scalars))}, or vectors, tensors and numbers", lhs, rhs)
    return max(lhs, rhs, key=lambda t: (rank_of(t), t == VECTOR))


class ArithmeticOp(PureOp):
    """Two ints, two numbers, or entry by entry over vectors and tensors."""

    SCALARS: ClassVar[tuple[Attribute, ...]] = (INT, NUMBER)
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[1], cls.SCALARS)


class RealOp(ArithmeticOp):
    """Arithmetic that ints do not have."""

    SCALARS: ClassVar = (NUMBER,)


class IntegerOp(PureOp):
    """Two ints to an int."""

    lhs = operand_def(IntType)
    rhs = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return INT


@irdl_op_definition
class AddOp(ArithmeticOp):
    """a + b"""

    name = "vsa.add"


@irdl_op_definition
class SubOp(ArithmeticOp):
    """a - b"""

    name = "vsa.sub"


@irdl_op_definition
class MulOp(ArithmeticOp):
    """a * b"""

    name = "vsa.mul"


@irdl_op_definition
class MinOp(ArithmeticOp):
    """The smaller; NaN if either is."""

    name = "vsa.min"


@irdl_op_definition
class MaxOp(ArithmeticOp):
    """The larger; NaN if either is."""

    name = "vsa.max"


@irdl_op_definition
class RemOp(ArithmeticOp):
    """a - b * trunc(a / b), which has the sign of a. On ints, a rem 0 is 0."""

    name = "vsa.rem"


@irdl_op_definition
class ModOp(ArithmeticOp):
    """a - b * floor(a / b), which has the sign of b. On ints, a mod 0 is 0."""

    name = "vsa.mod"


@irdl_op_definition
class DivOp(RealOp):
    """a / b, by IEEE's rules."""

    name = "vsa.div"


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


@irdl_op_definition
class FloorDivOp(IntegerOp):
    """floor(a / b), exactly. The smallest int over -1 wraps, and a over 0 is a."""

    name = "vsa.floor_div"


@irdl_op_definition
class BitAndOp(IntegerOp):
    """a & b"""

    name = "vsa.bit_and"


@irdl_op_definition
class BitOrOp(IntegerOp):
    """a | b"""

    name = "vsa.bit_or"


@irdl_op_definition
class BitXorOp(IntegerOp):
    """a ^ b"""

    name = "vsa.bit_xor"


@irdl_op_definition
class ShiftLeftOp(IntegerOp):
    """a << (b mod 64), wrapping."""

    name = "vsa.shift_left"


@irdl_op_definition
class ShiftRightOp(IntegerOp):
    """a >> (b mod 64), keeping the sign."""

    name = "vsa.shift_right"


@irdl_op_definition
class MathOp(PureOp):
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


@irdl_op_definition
class CompareOp(PureOp):
    """An exact comparison. Anything but `ne` is false of a NaN; false is less than true.

    Texts compare by code point from the left. Tensors compare entry by entry, to a tensor of +1 and -1.
    """

    name = "vsa.compare"
    LITERALS: ClassVar = ("predicate",)
    predicate = enum_def(Predicate)
    lhs = operand_def()
    rhs = operand_def()

    PREDICATES: ClassVar[tuple[str, ...]] = tuple(map(str, Predicate))

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        joined = broadcast(types[0], types[1], (INT, NUMBER, TRUTH, BOOL, TEXT))
        return tensor(rank_of(joined)) if rank_of(joined) else BOOL


@irdl_op_definition
class ConvertOp(PureOp):
    """The same value in another type.

    - A bool is +1 or -1 as an int, number or truth; these are a true bool when above 0.
    - A number or truth becomes an int by truncation, saturating; NaN gives 0.
    - A text and a list of ints, and a vector and a tensor of rank 1, are views of one another. A tensor of
      another width than a vector's is a run-time error.
    - A tensor is the list of its rows: numbers, vectors or tensors.
    """

    name = "vsa.convert"
    input = operand_def()

    def verify_(self) -> None:
        source, target = self.input.type, self.result.type
        pair = {source, target}
        rows = isinstance(target, ListType) and rank_of(target.element) == rank_of(source) - 1
        rows = rows and (element_of(target) == NUMBER or rank_of(source) > 1)
        views = pair in ({TEXT, ListType(INT)}, {VECTOR, ROW})
        require(pair <= {INT, NUMBER, TRUTH, BOOL} or views or rows, "types that convert", source, target)


@irdl_op_definition
class ChooseOp(PureOp):
    """`a` where a crisp condition holds, else `b`. Both are already computed."""

    name = "vsa.choose"
    condition = operand_def(BoolType)
    if_true = operand_def()
    if_false = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[1] == types[2], "two values of one type", *types[1:])
        return first(types[1:])


class ConnectiveOp(PureOp):
    """Two bools, two truths, or entry by entry over tensors. `kleene` has the polynomials."""

    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[1], (BOOL, TRUTH))


@irdl_op_definition
class AndOp(ConnectiveOp):
    """(a + b + ab - a² - b² + a²b²) / 2"""

    name = "vsa.and"


@irdl_op_definition
class OrOp(ConnectiveOp):
    """(a + b - ab + a² + b² - a²b²) / 2"""

    name = "vsa.or"


@irdl_op_definition
class XorOp(ConnectiveOp):
    """-ab"""

    name = "vsa.xor"


@irdl_op_definition
class XnorOp(ConnectiveOp):
    """ab"""

    name = "vsa.xnor"


@irdl_op_definition
class NandOp(ConnectiveOp):
    """-and(a, b)"""

    name = "vsa.nand"


@irdl_op_definition
class NorOp(ConnectiveOp):
    """-or(a, b)"""

    name = "vsa.nor"


@irdl_op_definition
class NotOp(PureOp):
    """-a"""

    name = "vsa.not"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[0], (BOOL, TRUTH))
