"""Loops as recurrent cells: a fixed state, a halt signal, a saturating sum and a freeze."""

from __future__ import annotations

from typing import ClassVar

from xdsl.ir import Dialect
from xdsl.irdl import (
    irdl_op_definition,
    traits_def,
    var_operand_def,
)
from xdsl.traits import IsTerminator, Pure

from sutra.dialects.cell import CellLikeOp
from sutra.dialects.support import SimpleOp
from sutra.dialects.vsa import BOOL


@irdl_op_definition
class YieldOp(SimpleOp):
    """Gives the values of a cell's region."""

    name = "softhalt.yield"
    values = var_operand_def()
    traits = traits_def(IsTerminator(), Pure())


@irdl_op_definition
class CellOp(CellLikeOp):
    """A soft-halt cell. H starts at 0 where `reach` holds and at 1 elsewhere. On each tick

        H ← min(1, H + h), where h is 0 if test(s, given) holds and 1 if not
        s ← H·s + (1 - H)·step(H = 0, s, given)

    until H is 1 in every row. The results are the last state s. The step's first argument, `running`, is
    false in the rows that are halted but still computed. The regions use no value from outside.
    """

    name = "softhalt.cell"
    CONDITION: ClassVar = BOOL
    YIELD: ClassVar = YieldOp


SOFTHALT = Dialect("softhalt", [CellOp, YieldOp], [])
