"""Lists, text and the stacks of a recursion. Each op is one runtime helper, and is total.

A ragged value is `Ragged(items, length)`. Its padding is arbitrary, and its width, which comes from shapes
alone, is at least 1 and at least the longest length. An item is dense or ragged.
"""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.interfaces import HasCanonicalizationPatternsInterface, HasFolderInterface
from xdsl.ir import Attribute
from xdsl.irdl import irdl_op_definition, operand_def, result_def, traits_def, var_operand_def
from xdsl.pattern_rewriter import RewritePattern
from xdsl.traits import MemoryAllocEffect
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.enums import Predicate
from sutra.dialects.literals import enum_def, int_def
from sutra.dialects.support import Folded, PureOp, SimpleOp, first, require
from sutra.dialects.tensor_op.elementwise import WhereOnNegation, fold_where
from sutra.dialects.tensor_op.shapes import with_axes
from sutra.dialects.tensor_op.types import BOOL, I64, TEXT, RaggedType, StackType, dense


def _item(type_: Attribute) -> Attribute:
    if not isinstance(type_, RaggedType):
        raise VerifyException(f"expected a ragged value, got {type_}")
    return type_.item


class _KeepsList(PureOp):
    """An op that gives a list of its input's type."""

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        _item(types[0])
        return first(types)


@irdl_op_definition
class RaggedListOp(PureOp):
    """The list of the operands."""

    name = "tensor_op.ragged_list"
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(len(set(types)) == 1, "one or more items of one type", *types)
        return RaggedType(types[0])


@irdl_op_definition
class RaggedRepeatOp(PureOp):
    """A list of `count` copies of a value. With a count of 0 it is the empty list of such items."""

    name = "tensor_op.ragged_repeat"
    LITERALS: ClassVar = ("count",)
    count = int_def()
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return RaggedType(types[0])

    def verify_(self) -> None:
        super().verify_()
        if self.count.data < 0:
            raise VerifyException(f"expected a count of 0 or more, got {self.count.data}")


@irdl_op_definition
class RaggedFillOp(PureOp):
    """A list as long as `like`, with `item` at every place."""

    name = "tensor_op.ragged_fill"
    like = operand_def(RaggedType)
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return RaggedType(types[1])


@irdl_op_definition
class RaggedPackOp(PureOp):
    """The list of the first `length` entries along a dense tensor's first axis. Their batch axes may differ."""

    name = "tensor_op.ragged_pack"
    items = operand_def()
    length = operand_def(I64)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return RaggedType(with_axes(types[0], -1))


@irdl_op_definition
class RaggedItemsOp(PureOp):
    """The padded tensor, with one axis for each level of nesting, and 0 in all of its padding."""

    name = "tensor_op.ragged_items"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        item = _item(types[0])
        inner = cls.infer(item) if isinstance(item, RaggedType) else None
        return with_axes(inner or item, 1)


@irdl_op_definition
class RaggedLengthOp(PureOp, HasFolderInterface):
    """The number of items."""

    name = "tensor_op.ragged_length"
    input = operand_def(RaggedType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return I64

    def fold(self) -> Folded:
        """length(pack(items, n)) = n"""
        source = self.input.owner
        return (source.length,) if isinstance(source, RaggedPackOp) else None


@irdl_op_definition
class RaggedGetOp(PureOp):
    """The item at `index`, from 0. Out of range it is some value of the type, which must not matter."""

    name = "tensor_op.ragged_get"
    input = operand_def()
    index = operand_def(I64)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return _item(types[0])


@irdl_op_definition
class RaggedGatherOp(PureOp):
    """The list of the items at `indices`, each as `ragged_get` gives it."""

    name = "tensor_op.ragged_gather"
    input = operand_def(RaggedType)
    indices = operand_def(dense("i64", 1))

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return RaggedType(_item(types[0]))


@irdl_op_definition
class RaggedSetOp(PureOp):
    """The list with the item at `index` replaced. An index out of range changes nothing."""

    name = "tensor_op.ragged_set"
    input = operand_def()
    index = operand_def(I64)
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(_item(types[0]) == types[2], "a list and an item of its type", *types)
        return first(types)


@irdl_op_definition
class RaggedConcatOp(_KeepsList):
    """The items of `lhs`, then those of `rhs`."""

    name = "tensor_op.ragged_concat"
    lhs = operand_def()
    rhs = operand_def()

    def verify_(self) -> None:
        super().verify_()
        require(self.lhs.type == self.rhs.type, "two lists of one type", *self.operand_types)


@irdl_op_definition
class RaggedSliceOp(_KeepsList):
    """The items from `start` up to `stop`, both first limited to 0 ... length. Empty if stop <= start."""

    name = "tensor_op.ragged_slice"
    input = operand_def()
    start = operand_def(I64)
    stop = operand_def(I64)


@irdl_op_definition
class RaggedReverseOp(_KeepsList):
    """The items, last first."""

    name = "tensor_op.ragged_reverse"
    input = operand_def()


@irdl_op_definition
class RaggedWhereOp(PureOp, HasFolderInterface, HasCanonicalizationPatternsInterface):
    """For each row, one of two lists."""

    name = "tensor_op.ragged_where"
    condition = operand_def(BOOL)
    if_true = operand_def(RaggedType)
    if_false = operand_def(RaggedType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[1] == types[2], "two lists of one type", *types[1:])
        return first(types[1:])

    def fold(self) -> Folded:
        """where(true, a, b) = a and where(false, a, b) = b"""
        return fold_where(self)

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (WhereOnNegation(),)


@irdl_op_definition
class RaggedCompareOp(PureOp):
    """Compares two lists of ints from the left. A list is less than a longer one that starts with it."""

    name = "tensor_op.ragged_compare"
    LITERALS: ClassVar = ("predicate",)
    predicate = enum_def(Predicate)
    lhs = operand_def(TEXT)
    rhs = operand_def(TEXT)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return BOOL


@irdl_op_definition
class RaggedDigitsOp(PureOp):
    """The code points of an int in decimal, with `-` if it is negative."""

    name = "tensor_op.ragged_digits"
    input = operand_def(I64)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return TEXT


@irdl_op_definition
class NewStackOp(SimpleOp):
    """A stack with nothing written. `like` is some value of its item type, to be read where none was written."""

    name = "tensor_op.new_stack"
    like = operand_def()
    result = result_def()
    # Not pure: `cse` must not merge two stacks, which are written in place.
    traits = traits_def(MemoryAllocEffect())

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return StackType(types[0])


@irdl_op_definition
class WriteFrameOp(PureOp):
    """The stack with `item` at `depth`, in the rows where `when` holds. Depth rises by one at a time."""

    name = "tensor_op.write_frame"
    stack = operand_def()
    depth = operand_def(I64)
    item = operand_def()
    when = operand_def(BOOL)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] == StackType(types[2]), "a stack and an item of its type", *types)
        return first(types)


@irdl_op_definition
class ReadFrameOp(PureOp):
    """The item at `depth`. Where none was written it is some value of the type, which must not matter."""

    name = "tensor_op.read_frame"
    stack = operand_def()
    depth = operand_def(I64)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(isinstance(types[0], StackType), "a stack", types[0])
        item: Attribute = types[0].item
        return item
