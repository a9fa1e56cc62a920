"""Products and reductions. Either operand of a product may have batch axes; a global never has."""

from __future__ import annotations

import re
from enum import StrEnum
from typing import Any, ClassVar

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Attribute
from xdsl.irdl import irdl_op_definition, operand_def, prop_def, var_operand_def
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.literals import enum_def, int_def
from sutra.dialects.support import PureOp, require
from sutra.dialects.tensor_op.types import FLOATS, MATRIX, NUMERIC, TEXT, VECTOR, as_dense, dense, type_of


class ProductOp(PureOp):
    """Contracts one axis of each of two operands of rank 1 or 2."""

    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        a, b = (as_dense(type_, FLOATS, min_rank=1) for type_ in types)
        require(a.element == b.element and max(a.rank, b.rank) <= 2, "like operands of rank 1 or 2", a, b)
        return dense(a.element, a.rank + b.rank - 2)


@irdl_op_definition
class MatmulOp(ProductOp):
    """The matrix product, by the operands' own ranks: "j,j->", "j,jk->k", "ij,j->i" or "ij,jk->ik".

    It is `lhs @ rhs` when `rhs` has no batch axes, or when both have rank 2.
    """

    name = "tensor_op.matmul"


@irdl_op_definition
class LinearOp(ProductOp):
    """The dot product with each row of a matrix: "j,kj->k" or "ij,kj->ik".

    It is `lhs @ rhs.mT` when `rhs` has no batch axes, or when both have rank 2.
    """

    name = "tensor_op.linear"

    def verify_(self) -> None:
        super().verify_()
        as_dense(self.rhs.type, min_rank=2)


@irdl_op_definition
class JointLinearOp(PureOp):
    """linear(concat(parts), weight), for parts of one width and a weight with no batch axes. No batch is copied."""

    name = "tensor_op.joint_linear"
    weight = operand_def(MATRIX)
    parts = var_operand_def(VECTOR)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(len(types) > 1, "a weight and at least one part", *types)
        return VECTOR


@irdl_op_definition
class EinsumOp(PureOp):
    """`torch.einsum`, with `...` put before each of the equation's three terms for the batch axes."""

    name = "tensor_op.einsum"
    LITERALS: ClassVar = ("equation",)
    equation = prop_def(StringAttr)
    lhs = operand_def()
    rhs = operand_def()

    def verify_(self) -> None:
        terms = re.fullmatch("([a-z]*),([a-z]*)->([a-z]*)", self.equation.data)
        if terms is None or not set(terms[3]) <= set(terms[1] + terms[2]):
            raise VerifyException('expected an equation such as "kij,kj->i"')
        element = as_dense(self.lhs.type, FLOATS).element
        types = (*self.operand_types, self.result.type)
        require(types == tuple(dense(element, len(t)) for t in terms.groups()), "the equation's ranks", *types)


@irdl_op_definition
class BagOp(PureOp):
    """Σₜ weights[t] · Πₖ tableₖ[indicesₖ[t]]. With one table it is `embedding_bag`.

    `inputs` are the tables, which have no batch axes, and then as many lists of indices, all in range.
    """

    name = "tensor_op.bag"
    weights = operand_def(VECTOR)
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        count = len(types) // 2
        expected = (VECTOR, *[MATRIX] * count, *[dense("i64", 1)] * count)
        require(count and types == expected, "weights, one or more tables, and indices for each", *types)
        return VECTOR


class ReductionOp(PureOp):
    """Reduces one axis. It stays, with size 1 (`keepdim`), if the result has the input's rank."""

    input = operand_def()

    @property
    def keeps_axis(self) -> bool:
        return type_of(self.result).rank == type_of(self.input).rank

    def verify_reduction(self, elements: tuple[str, ...], axis: int = -1, gives: str | None = None) -> None:
        source = as_dense(self.input.type, elements, min_rank=-axis)
        allowed = [dense(gives or source.element, source.rank - lost) for lost in (0, 1)]
        require(self.result.type in allowed, f"a result of type {allowed[0]} or {allowed[1]}", self.result.type)


class Reduction(StrEnum):
    """By PyTorch's names."""

    SUM = "sum"
    AMAX = "amax"
    AMIN = "amin"
    LOGSUMEXP = "logsumexp"


@irdl_op_definition
class ReduceOp(ReductionOp):
    """`input.<kind>(axis)`, where the kind is "sum", "amax", "amin" or "logsumexp"."""

    name = "tensor_op.reduce"
    LITERALS: ClassVar = ("kind", "axis")
    kind = enum_def(Reduction)
    axis = int_def()

    def verify_(self) -> None:
        if self.axis.data >= 0:
            raise VerifyException(f"expected a negative axis, got {self.axis.data}")
        self.verify_reduction(NUMERIC, self.axis.data)


@irdl_op_definition
class NormOp(ReductionOp):
    """`torch.linalg.vector_norm(input, dim=-1)`. Its gradient at the zero vector is 0."""

    name = "tensor_op.norm"

    def verify_(self) -> None:
        self.verify_reduction(FLOATS)


@irdl_op_definition
class ArgmaxOp(ReductionOp):
    """`input.argmax(-1)`: the first index of the largest entry. A NaN counts as the largest."""

    name = "tensor_op.argmax"

    def verify_(self) -> None:
        self.verify_reduction(NUMERIC, gives="i64")


@irdl_op_definition
class SoftmaxOp(PureOp):
    """`input.softmax(-1)`"""

    name = "tensor_op.softmax"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], FLOATS, min_rank=1)


@irdl_op_definition
class LogSoftmaxOp(PureOp):
    """`input.log_softmax(-1)`"""

    name = "tensor_op.log_softmax"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], FLOATS, min_rank=1)


@irdl_op_definition
class RankingOp(PureOp):
    """`input.argsort(dim=-1, descending=True, stable=True)`. A NaN counts as the largest."""

    name = "tensor_op.ranking"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return dense("i64", as_dense(types[0], NUMERIC, min_rank=1).rank)


@irdl_op_definition
class RepeatedOp(PureOp):
    """For each entry, whether an earlier one along the last axis equals it. A stable sort finds out."""

    name = "tensor_op.repeated"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return dense("bool", as_dense(types[0], NUMERIC, min_rank=1).rank)


@irdl_op_definition
class NearestStringOp(PureOp):
    """The text, among the module's `sutra.strings`, whose embedding has the highest cosine with a full vector.

    The op reads the codebook, whose rows are unit vectors of width d, so an exact search
    is `(query[..., :d] @ vectors.mT).argmax(-1)`. The module has at least one string.
    """

    name = "tensor_op.nearest_string"
    query = operand_def(VECTOR)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return TEXT
