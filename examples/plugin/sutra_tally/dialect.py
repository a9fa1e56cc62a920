"""The dialect `tally`, which has one op."""

from xdsl.ir import Attribute, Dialect
from xdsl.irdl import irdl_op_definition, operand_def

from sutra.plugin import vsa
from sutra.plugin.dialects import MATERIALIZER, FoldableOp, Folded, require


@irdl_op_definition
class ClampOp(FoldableOp):
    """min(max(value, low), high), on ints."""

    name = "tally.clamp"
    value = operand_def()
    low = operand_def()
    high = operand_def()

    @classmethod
    def infer(cls, *types: Attribute) -> Attribute:
        require(types == (vsa.INT, vsa.INT, vsa.INT), "three ints", *types)
        return vsa.INT

    def evaluate(self, value: int, low: int, high: int) -> int:
        return min(max(value, low), high)

    def fold(self) -> Folded:
        """clamp(x, b, b) = b"""
        return (self.high,) if self.low is self.high else super().fold()


TALLY = Dialect("tally", [ClampOp], [], [MATERIALIZER])
