"""Ops that no frontend makes: a pass fuses them from others, so that they can be lowered as a whole."""

from __future__ import annotations

from enum import StrEnum
from typing import Any, ClassVar

from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, var_operand_def
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.literals import enum_def, int_def
from sutra.dialects.support import PureOp, require
from sutra.dialects.vsa.types import INT, MATRIX, NUMBER, ROW, VECTOR, ListType, VectorType
from sutra.dialects.vsa.vectors import SimilarityOp


class BindsOp(PureOp):
    """Adds up `count` binds. The operands are their roles, their fillers, and then any other summands."""

    LITERALS: ClassVar = ("count",)
    count = int_def()
    inputs = var_operand_def(VectorType)

    @property
    def roles(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[: self.count.data])

    @property
    def fillers(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[self.count.data : 2 * self.count.data])

    @property
    def others(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[2 * self.count.data :])

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR

    def verify_(self) -> None:
        super().verify_()
        if not 0 < 2 * self.count.data <= len(self.inputs):
            raise VerifyException("expected a count above 0, and that many roles and fillers")


@irdl_op_definition
class BundleOfBindsOp(BindsOp):
    """bundle(bind(r₁, f₁), ..., bind(rₖ, fₖ), others...)"""

    name = "vsa.bundle_of_binds"


@irdl_op_definition
class SumOfBindsOp(BindsOp):
    """bind(r₁, f₁) + ... + bind(rₖ, fₖ) + others..."""

    name = "vsa.sum_of_binds"


@irdl_op_definition
class UnitSimilarityOp(PureOp):
    """similarity(normalize(a), b), which is similarity(a, b). No pass makes it now; IR text may hold it."""

    name = "vsa.unit_similarity"
    lhs = operand_def(VectorType)
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return SimilarityOp.infer(*types)


@irdl_op_definition
class UnitRowsOp(PureOp):
    """Each row r of a matrix as r / |r|. A zero row stays zero."""

    name = "vsa.unit_rows"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] == MATRIX, "a matrix", *types)
        return MATRIX


@irdl_op_definition
class BestRowOp(PureOp):
    """The index of the highest score, of which each candidate has one.

    A candidate that points the same way as an earlier one is never chosen. With `zeros_last`, zero ones rank last.
    """

    name = "vsa.best_row"
    LITERALS: ClassVar = ("zeros_last",)
    zeros_last = int_def()
    scores = operand_def()
    candidates = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types == (ROW, MATRIX), "scores and a matrix", *types)
        return INT


class Axes(StrEnum):
    """The axes of a vector that `vsa.project` reads."""

    SEMANTIC = "semantic"
    FULL = "full"


@irdl_op_definition
class ProjectOp(PureOp):
    """W₁ x₁ + ... + Wₖ xₖ, over the "semantic" or the "full" `block`. The operands are k matrices, then k vectors.

    The matrices have full width, one number of rows, and no batch axes.
    """

    name = "vsa.project"
    LITERALS: ClassVar = ("block",)
    block = enum_def(Axes)
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        half = len(types) // 2
        require(half and types == (MATRIX,) * half + (VECTOR,) * half, "k matrices, then k vectors", *types)
        return ROW


@irdl_op_definition
class TransformOp(PureOp):
    """x T on the semantic block, where row i of T is what axis i becomes. The synthetic block is kept."""

    name = "vsa.transform"
    images = operand_def()
    input = operand_def(VectorType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] == MATRIX, "a matrix", types[0])
        return VECTOR


@irdl_op_definition
class EntryOp(PureOp):
    """Entry `index` of a tensor of rank 1, which is known to have it."""

    name = "vsa.entry"
    LITERALS: ClassVar = ("index",)
    index = int_def()
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] == ROW, "a tensor of rank 1", *types)
        return NUMBER


@irdl_op_definition
class LookupRowsOp(PureOp):
    """The list whose item i is values[argmax_cosine(queries[i], keys)]."""

    name = "vsa.lookup_rows"
    values = operand_def(ListType)
    queries = operand_def()
    keys = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(isinstance(types[0], ListType) and types[1:] == (MATRIX, MATRIX), "a list and two matrices", *types)
        values: Attribute = types[0]
        return values
