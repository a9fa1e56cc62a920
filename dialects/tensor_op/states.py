"""Ops that move an axis into or out of the batch, for the states of `worlds`."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.ir import Attribute
from xdsl.irdl import irdl_op_definition, operand_def, result_def, traits_def
from xdsl.traits import MemoryAllocEffect

from sutra.dialects.literals import int_def
from sutra.dialects.support import PureOp, SimpleOp, first
from sutra.dialects.tensor_op.shapes import with_axes
from sutra.dialects.tensor_op.types import RaggedType, as_dense


@irdl_op_definition
class SpreadOp(SimpleOp):
    """The value with one more batch axis, the last, of size 1. It is not pure, so that it stays beside its users."""

    name = "tensor_op.spread"
    input = operand_def()
    result = result_def()
    traits = traits_def(MemoryAllocEffect())

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return first(types)


@irdl_op_definition
class AcrossOp(SimpleOp):
    """A list's items or a tensor's rows, cut or padded to `count`, as the last batch axis. It is not pure."""

    name = "tensor_op.across"
    LITERALS: ClassVar = ("count",)
    count = int_def()
    input = operand_def()
    result = result_def()
    traits = traits_def(MemoryAllocEffect())

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return types[0].item if isinstance(types[0], RaggedType) else with_axes(types[0], -1)


@irdl_op_definition
class CollectOp(PureOp):
    """The last batch axis, broadcast to `count`, as a tensor's first axis or as the items of a list of lists."""

    name = "tensor_op.collect"
    LITERALS: ClassVar = ("count",)
    count = int_def()
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return RaggedType(types[0]) if isinstance(types[0], RaggedType) else with_axes(types[0], 1)


@irdl_op_definition
class RunsOp(PureOp):
    """`input.unflatten(-1, (-1, count))`"""

    name = "tensor_op.runs"
    LITERALS: ClassVar = ("count",)
    count = int_def()
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return with_axes(as_dense(types[0], min_rank=1), 1)
