"""Dense tensors. Sizes that do not match are a run-time error."""

from __future__ import annotations

from enum import StrEnum
from typing import Any, ClassVar

from xdsl.ir import Attribute
from xdsl.irdl import irdl_op_definition, operand_def, var_operand_def

from sutra.dialects.literals import enum_def
from sutra.dialects.support import PureOp, first, require
from sutra.dialects.vsa.types import (
    INT,
    MATRIX,
    NUMBER,
    VECTOR,
    IntType,
    ListType,
    rank_of,
    tensor,
)


class DenseOp(PureOp):
    """An op whose operands are all vectors or tensors."""

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(all(map(rank_of, types)), "vectors or tensors", *types)
        return cls.result_for(*types)

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        return types[0]


def _of_rank(rank: int) -> Attribute:
    return tensor(rank) if rank else NUMBER


@irdl_op_definition
class StackOp(PureOp):
    """Numbers, vectors or tensors of one size, along a new first axis."""

    name = "vsa.stack"
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(
            len(set(types)) == 1 and (types[0] == NUMBER or rank_of(types[0])),
            "numbers or tensors of one type",
            *types,
        )
        return tensor(rank_of(types[0]) + 1)


@irdl_op_definition
class RowOp(PureOp):
    """Entry `index` along the first axis, with the index limited to the axis."""

    name = "vsa.row"
    input = operand_def()
    index = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(rank_of(types[0]), "a vector or a tensor", types[0])
        return _of_rank(rank_of(types[0]) - 1)


@irdl_op_definition
class SetRowOp(PureOp):
    """The tensor with entry `index` of its first axis replaced. An index out of range changes nothing."""

    name = "vsa.set_row"
    input = operand_def()
    index = operand_def(IntType)
    row = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(
            rank_of(types[0]) and types[2] == _of_rank(rank_of(types[0]) - 1),
            "a tensor and a row of it",
            *types,
        )
        return first(types)


@irdl_op_definition
class SizeOp(DenseOp):
    """The length of the first axis."""

    name = "vsa.size"
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        return INT


@irdl_op_definition
class NormOp(DenseOp):
    """The square root of the sum of all squared entries."""

    name = "vsa.norm"
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        return NUMBER


@irdl_op_definition
class NormalizeOp(DenseOp):
    """v / |v|. The zero vector stays zero."""

    name = "vsa.normalize"
    input = operand_def()


@irdl_op_definition
class MatmulOp(DenseOp):
    """The product of operands of rank 1 or 2, with the shape rules of `torch.matmul`."""

    name = "vsa.matmul"
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        require(max(map(rank_of, types)) <= 2, "operands of rank 1 or 2", *types)
        return _of_rank(sum(map(rank_of, types)) - 2)


@irdl_op_definition
class OuterOp(DenseOp):
    """The matrix aᵢ bⱼ."""

    name = "vsa.outer"
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        require(max(map(rank_of, types)) == 1, "operands of rank 1", *types)
        return MATRIX


@irdl_op_definition
class KronOp(DenseOp):
    """The Kronecker product of operands of rank 1 or 2, as `torch.kron`."""

    name = "vsa.kron"
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        require(max(map(rank_of, types)) <= 2, "operands of rank 1 or 2", *types)
        return tensor(max(map(rank_of, types)))


@irdl_op_definition
class TransposeOp(DenseOp):
    """Swaps the last two axes."""

    name = "vsa.transpose"
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        require(rank_of(types[0]) >= 2, "a tensor of rank 2 or more", *types)
        return types[0]


class Reduction(StrEnum):
    """What `vsa.reduce` makes of an axis."""

    SUM = "sum"
    MAX = "max"
    MIN = "min"


@irdl_op_definition
class ReduceOp(DenseOp):
    """The "sum", "max" or "min" along the last axis."""

    name = "vsa.reduce"
    LITERALS: ClassVar = ("kind",)
    kind = enum_def(Reduction)
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        return _of_rank(rank_of(types[0]) - 1)


@irdl_op_definition
class ArgmaxOp(DenseOp):
    """The first index of the largest entry. A NaN counts as the largest."""

    name = "vsa.argmax"
    input = operand_def()

    @classmethod
    def result_for(cls, *types: Attribute) -> Attribute:
        require(rank_of(types[0]) == 1, "a tensor of rank 1", *types)
        return INT


@irdl_op_definition
class SoftmaxOp(DenseOp):
    """exp(xᵢ) / Σ exp(x) along the last axis."""

    name = "vsa.softmax"
    input = operand_def()


@irdl_op_definition
class LogSoftmaxOp(DenseOp):
    """xᵢ - log Σ exp(x) along the last axis."""

    name = "vsa.log_softmax"
    input = operand_def()


@irdl_op_definition
class HardmaxOp(DenseOp):
    """1 at the first largest entry along the last axis, and 0 elsewhere. A NaN counts as the largest."""

    name = "vsa.hardmax"
    input = operand_def()


@irdl_op_definition
class PaddedOp(PureOp):
    """A list's vectors as a matrix of at least one row. Any number of zero rows may follow them."""

    name = "vsa.padded"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] == ListType(VECTOR), "a list of vectors", *types)
        return MATRIX


@irdl_op_definition
class FirstRowsOp(PureOp):
    """An entry for each row of a matrix: 1 for the first `count`, and 0 for the rest."""

    name = "vsa.first_rows"
    input = operand_def()
    count = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] == MATRIX, "a matrix", types[0])
        return tensor(1)


@irdl_op_definition
class MaxOfOthersOp(DenseOp):
    """For each entry, the largest of the others along the last axis; -inf if there is none."""

    name = "vsa.max_of_others"
    input = operand_def()
