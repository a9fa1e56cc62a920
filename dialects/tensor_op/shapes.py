"""Ops that move entries without computing. An `axis` is negative, and never reaches a batch axis."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.dialects.builtin import ArrayAttr, FloatAttr, IntAttr
from xdsl.interfaces import HasCanonicalizationPatternsInterface, HasFolderInterface
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, prop_def, var_operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.literals import int_def, literal_def, to_attribute
from sutra.dialects.support import Folded, PureOp, require
from sutra.dialects.tensor_op.sources import ConstantOp, EmbedAllOp, EmbedOp, PackedOp, scalar_value
from sutra.dialects.tensor_op.types import FLOATS, I64, DenseType, as_dense, dense, type_of


def with_axes(type_: Attribute, more: int) -> DenseType:
    """`type_` with `more` axes added, or removed if it is negative."""
    known = as_dense(type_, min_rank=max(0, -more))
    return dense(known.element, known.rank + more)


class AxisOp(PureOp):
    """An op along one axis of its input, which changes the rank by `GROWTH`."""

    GROWTH: ClassVar[int] = 0
    axis = int_def()
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return with_axes(types[0], cls.GROWTH)

    def verify_(self) -> None:
        super().verify_()
        if not -max(type_of(self.input).rank, type_of(self.result).rank) <= self.axis.data < 0:
            raise VerifyException(f"{self.input.type} has no axis {self.axis.data}")


@irdl_op_definition
class UnsqueezeOp(AxisOp):
    """`input.unsqueeze(axis)`"""

    name = "tensor_op.unsqueeze"
    LITERALS: ClassVar = ("axis",)
    GROWTH: ClassVar = 1


@irdl_op_definition
class SelectOp(AxisOp):
    """`input.select(axis, index)`. A negative index counts from the end."""

    name = "tensor_op.select"
    LITERALS: ClassVar = ("axis", "index")
    GROWTH: ClassVar = -1
    index = int_def()


@irdl_op_definition
class SliceOp(AxisOp):
    """`start:stop` along `axis`, as in Python, except that a `stop` of 0 means the end.

    Negative bounds make the width symbolic: `0, -100` is the semantic block, and `-100, 0` the synthetic one.
    """

    name = "tensor_op.slice"
    LITERALS: ClassVar = ("axis", "start", "stop")
    start = int_def()
    stop = int_def()


@irdl_op_definition
class FlipOp(AxisOp):
    """`input.flip(axis)`"""

    name = "tensor_op.flip"
    LITERALS: ClassVar = ("axis",)


@irdl_op_definition
class RollOp(AxisOp):
    """`input.roll(shift, axis)`"""

    name = "tensor_op.roll"
    LITERALS: ClassVar = ("axis", "shift")
    shift = int_def()


@irdl_op_definition
class ReshapeOp(PureOp):
    """The input's entries with other sizes after the batch axes, of which one may be -1."""

    name = "tensor_op.reshape"
    LITERALS: ClassVar = ("sizes",)
    sizes = literal_def(ArrayAttr[IntAttr], "an array of integers")
    input = operand_def()

    def verify_(self) -> None:
        sizes = self.literal("sizes")
        if not sizes or [size for size in sizes if size < 1] not in ([], [-1]):
            raise VerifyException("expected sizes that are above 0, but for one that may be -1")
        expected = dense(as_dense(self.input.type, min_rank=1).element, len(sizes))
        require(self.result.type == expected, f"a result of type {expected}", self.result.type)


@irdl_op_definition
class FlattenOp(AxisOp):
    """`input.flatten(axis - 1, axis)`: merges an axis with the one before it."""

    name = "tensor_op.flatten"
    LITERALS: ClassVar = ("axis",)
    GROWTH: ClassVar = -1

    def verify_(self) -> None:
        super().verify_()
        as_dense(self.input.type, min_rank=1 - self.axis.data)


@irdl_op_definition
class TransposeOp(PureOp):
    """`input.mT`"""

    name = "tensor_op.transpose"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], min_rank=2)


@irdl_op_definition
class PadOp(PureOp):
    """`torch.nn.functional.pad(input, (before, after), value=value)`: along the last axis."""

    name = "tensor_op.pad"
    LITERALS: ClassVar = ("before", "after", "value")
    before = int_def()
    after = int_def()
    value = prop_def(FloatAttr)
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], FLOATS, min_rank=1)


@irdl_op_definition
class StackOp(PureOp):
    """`torch.stack(torch.broadcast_tensors(*inputs), -1 - rank)`: a new first axis, after the batch axes."""

    name = "tensor_op.stack"
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(len(set(types)) == 1, "one or more operands of one type", *types)
        return with_axes(types[0], 1)


@irdl_op_definition
class ConcatOp(PureOp):
    """`torch.cat(inputs, -1)`, once all other axes, the batch axes among them, are broadcast."""

    name = "tensor_op.concat"
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(len(set(types)) == 1, "one or more operands of one type", *types)
        return as_dense(types[0], min_rank=1)


@irdl_op_definition
class TakeOp(PureOp, HasCanonicalizationPatternsInterface):
    """For each row of the batch, entry `index` of the input's first axis, with the index limited to the axis."""

    name = "tensor_op.take"
    input = operand_def()
    index = operand_def(I64)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return with_axes(types[0], -1)

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (TakeKnownRow(),)


@irdl_op_definition
class TakeRowsOp(PureOp):
    """For each row of the batch, the entries of the input's first axis at `indices`, each limited to the axis."""

    name = "tensor_op.take_rows"
    input = operand_def()
    indices = operand_def(dense("i64", 1))

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], min_rank=1)


@irdl_op_definition
class GatherOp(PureOp):
    """`input.index_select(-1, indices)`. The indices have rank 1 and no batch axes."""

    name = "tensor_op.gather"
    input = operand_def()
    indices = operand_def(dense("i64", 1))

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], min_rank=1)


@irdl_op_definition
class SizeOp(AxisOp, HasFolderInterface):
    """`input.shape[axis]`, as a tensor with no batch axes."""

    name = "tensor_op.size"
    LITERALS: ClassVar = ("axis",)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return I64

    def fold(self) -> Folded:
        """The size of a first axis that is written out."""
        is_first = self.axis.data == -type_of(self.input).rank
        rows = _known_rows(self.input) if is_first else 0
        return (to_attribute(rows),) if rows else None


@irdl_op_definition
class IotaOp(AxisOp):
    """`torch.arange(input.shape[axis])`, with no batch axes."""

    name = "tensor_op.iota"
    LITERALS: ClassVar = ("axis",)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return dense("i64", 1)


@irdl_op_definition
class FullWidthOp(PureOp, HasFolderInterface):
    """The input itself. It is a run-time error if its last axis is not as wide as a full vector."""

    name = "tensor_op.full_width"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], ("real",), min_rank=1)

    def fold(self) -> Folded:
        """An embedding, a checked value and a row of either have the full width already."""
        source = self.input.owner
        if isinstance(source, TakeOp) or (isinstance(source, SelectOp) and source.axis.data < -1):
            source = source.input.owner
        return (self.input,) if isinstance(source, EmbedOp | EmbedAllOp | FullWidthOp) else None


def _known_rows(value: SSAValue) -> int:
    """The size of the first axis, or 0 if only the run knows it."""
    match op := value.owner:
        case StackOp():
            return len(op.inputs)
        case EmbedAllOp():
            return len(op.texts)
        case PackedOp():
            return int(op.literal("sizes")[0])
        case ConstantOp():
            return len(op.literal("value"))
    return 0


class TakeKnownRow(RewritePattern):
    """A constant index that is known to be in range needs no gather."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: TakeOp, rewriter: PatternRewriter, /) -> None:
        index = scalar_value(op.index)
        if index is None:
            return
        rows = _known_rows(op.input)
        if rows or index <= 0:
            rewriter.replace(op, SelectOp(-type_of(op.input).rank, max(0, min(index, rows - 1)), op.input))
