"""Lists, text and the stacks of a recursion. Every op is total: bounds are checked by a `vsa.fail`."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.ir import Attribute
from xdsl.irdl import irdl_op_definition, operand_def, result_def, traits_def, var_operand_def
from xdsl.traits import MemoryAllocEffect
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.literals import int_def
from sutra.dialects.support import PureOp, SimpleOp, first
from sutra.dialects.vsa.types import (
    INT,
    TEXT,
    BoolType,
    IntType,
    ListType,
    StackType,
    element_of,
    require,
)


@irdl_op_definition
class ListOp(PureOp):
    """The list of the operands."""

    name = "vsa.make_list"
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(len(set(types)) == 1, "one or more items of one type", *types)
        return ListType(types[0])


@irdl_op_definition
class RepeatOp(PureOp):
    """A list of `count` copies of a value."""

    name = "vsa.repeat"
    LITERALS: ClassVar = ("count",)
    count = int_def()
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return ListType(types[0])

    def verify_(self) -> None:
        super().verify_()
        if self.count.data < 0:
            raise VerifyException(f"expected a count of 0 or more, got {self.count.data}")


@irdl_op_definition
class FillOp(PureOp):
    """A list as long as `like`, with `item` at every place."""

    name = "vsa.fill"
    like = operand_def()
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return ListType(types[1])


@irdl_op_definition
class LengthOp(PureOp):
    """The number of items."""

    name = "vsa.length"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return INT


@irdl_op_definition
class GetOp(PureOp):
    """The item at `index`, from 0. Out of range it is some value of the type, which must not matter."""

    name = "vsa.get"
    input = operand_def()
    index = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return element_of(types[0])


@irdl_op_definition
class SetOp(PureOp):
    """The list with the item at `index` replaced. An index out of range changes nothing."""

    name = "vsa.set"
    input = operand_def()
    index = operand_def(IntType)
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(element_of(types[0]) == types[2], "a list and an item of its type", *types)
        return first(types)


@irdl_op_definition
class ConcatOp(PureOp):
    """The items of `lhs`, then those of `rhs`."""

    name = "vsa.concat"
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        require(types[0] == types[1], "two lists of one type", *types)
        return first(types)


@irdl_op_definition
class SliceOp(PureOp):
    """The items from `start` up to `stop`, both first limited to 0 ... length. Empty if stop <= start."""

    name = "vsa.slice"
    input = operand_def()
    start = operand_def(IntType)
    stop = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return first(types)


@irdl_op_definition
class ReverseOp(PureOp):
    """The items, last first."""

    name = "vsa.reverse"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return first(types)


@irdl_op_definition
class DigitsOp(PureOp):
    """An int in decimal, with `-` if it is negative."""

    name = "vsa.digits"
    input = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return TEXT


@irdl_op_definition
class NewStackOp(SimpleOp):
    """A stack with nothing written."""

    name = "vsa.new_stack"
    result = result_def()
    # Not pure: `cse` must not merge two stacks, which are written in place.
    traits = traits_def(MemoryAllocEffect())

    def verify_(self) -> None:
        require(isinstance(self.result.type, StackType), "a stack", self.result.type)


@irdl_op_definition
class WriteFrameOp(PureOp):
    """The stack with `item` at `depth`, in the rows where `when` holds. Depth rises by one at a time."""

    name = "vsa.write_frame"
    stack = operand_def(StackType)
    depth = operand_def(IntType)
    item = operand_def()
    when = operand_def(BoolType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0].element == types[2], "a stack and an item of its type", *types)
        return first(types)


@irdl_op_definition
class ReadFrameOp(PureOp):
    """The item at `depth`. Where none was written it is some value of the type, which must not matter."""

    name = "vsa.read_frame"
    stack = operand_def(StackType)
    depth = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element: Attribute = types[0].element
        return element
