"""Ops that rearrange the entries of a tensor. Its *rows* are the entries of its first axis."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.dialects.builtin import ArrayAttr, IntAttr
from xdsl.ir import Attribute
from xdsl.irdl import irdl_op_definition, operand_def, var_operand_def
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.literals import int_def, literal_def
from sutra.dialects.support import PureOp, first, require
from sutra.dialects.vsa.tensors import DenseOp
from sutra.dialects.vsa.types import INT, ROW, IntType, ListType, rank_of, tensor


@irdl_op_definition
class ReshapeOp(PureOp):
    """The same entries, in the same order, with these sizes. One size may be -1: whatever is left."""

    name = "vsa.reshape"
    LITERALS: ClassVar = ("sizes",)
    sizes = literal_def(ArrayAttr[IntAttr], "an array of integers")
    input = operand_def()

    def verify_(self) -> None:
        sizes = self.literal("sizes")
        if not sizes or [size for size in sizes if size < 1] not in ([], [-1]):
            raise VerifyException("expected sizes that are above 0, but for one that may be -1")
        require(rank_of(self.input.type), "a vector or a tensor", self.input.type)
        require(self.result.type == tensor(len(sizes)), f"a result of rank {len(sizes)}", self.result.type)


@irdl_op_definition
class RowRangeOp(DenseOp):
    """The rows from `start` up to `stop`, both limited to the axis. A `stop` of 0 means the end."""

    name = "vsa.row_range"
    LITERALS: ClassVar = ("start", "stop")
    start = int_def()
    stop = int_def()
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        return tensor(rank_of(types[0]))

    def verify_(self) -> None:
        super().verify_()
        if min(self.start.data, self.stop.data) < 0:
            raise VerifyException("expected bounds of 0 or more")


@irdl_op_definition
class TakeRowsOp(PureOp):
    """The rows at the indices, each limited to the axis.

    The indices are ints, or the entries of one tensor of rank 1, which are truncated; a NaN counts as 0.
    """

    name = "vsa.take_rows"
    input = operand_def()
    indices = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        are_indices = set(types[1:]) == {INT} or types[1:] == (ROW,)
        require(are_indices and rank_of(types[0]), "a tensor, and ints or one tensor of rank 1", *types)
        return tensor(rank_of(types[0]))


@irdl_op_definition
class RollOp(PureOp):
    """Row i moves to (i + shift) mod n. Of a full vector, only the semantic block moves."""

    name = "vsa.roll"
    input = operand_def()
    shift = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(rank_of(types[0]), "a vector or a tensor", types[0])
        return first(types)


@irdl_op_definition
class SortOp(DenseOp):
    """The entries from the smallest to the largest. A NaN counts as the largest."""

    name = "vsa.sort"
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        require(rank_of(types[0]) == 1, "a tensor of rank 1", *types)
        return ROW


@irdl_op_definition
class RankingOp(DenseOp):
    """The indices of the entries from the largest to the smallest, equal ones in order. A NaN counts as the largest."""

    name = "vsa.ranking"
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        require(rank_of(types[0]) == 1, "a tensor of rank 1", *types)
        return ListType(INT)
