"""The one op with regions: the loop driver."""

from __future__ import annotations

from typing import ClassVar

from xdsl.irdl import irdl_op_definition, traits_def, var_operand_def
from xdsl.traits import IsTerminator, Pure

from sutra.dialects.cell import CellLikeOp
from sutra.dialects.support import SimpleOp
from sutra.dialects.tensor_op.types import BOOL


@irdl_op_definition
class YieldOp(SimpleOp):
    """Gives the values of a loop's region."""

    name = "tensor_op.yield"
    values = var_operand_def()
    traits = traits_def(IsTerminator(), Pure())


@irdl_op_definition
class LoopOp(CellLikeOp):
    """Runs a soft-halt cell. `running` starts as `reach`, and each tick does

        running ← running & test(state, given)
        state ← where(running, step(running, state, given), state)

    until no row is running. The results are the last state. The regions use no value from outside.
    """

    name = "tensor_op.loop"
    CONDITION: ClassVar = BOOL
    YIELD: ClassVar = YieldOp
