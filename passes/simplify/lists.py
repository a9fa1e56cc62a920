"""Lists whose length or items are known."""

from __future__ import annotations

from xdsl.ir import SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import vsa
from sutra.dialects.vsa import INT, constant_value


def _length(value: SSAValue) -> int | None:
    match value.owner:
        case vsa.ListOp() as op:
            return len(op.inputs)
        case vsa.RepeatOp() as op:
            return int(op.literal("count"))
        case vsa.ZeroOp():
            return 0
        case vsa.ConstantOp():
            return len(constant_value(value))
    return None


class KnownLength(RewritePattern):
    """A list that is written out has a constant length, and `set`, `fill` and `reverse` keep the length."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.LengthOp, rewriter: PatternRewriter, /) -> None:
        if (length := _length(op.input)) is not None:
            rewriter.replace(op, vsa.ConstantOp(length, result=INT))
        elif isinstance(source := op.input.owner, vsa.SetOp | vsa.FillOp | vsa.ReverseOp):
            rewriter.replace(op, vsa.LengthOp(source.operands[0]))


class KnownItem(RewritePattern):
    """[a, b, ...][1] = b, and any item of a list of copies of a is a."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.GetOp, rewriter: PatternRewriter, /) -> None:
        source, index = op.input.owner, constant_value(op.index)
        if isinstance(source, vsa.RepeatOp | vsa.FillOp):
            rewriter.replace(op, [], [source.item])
        elif isinstance(source, vsa.ListOp) and index is not None and 0 <= index < len(source.inputs):
            rewriter.replace(op, [], [source.inputs[index]])


class ConcatEmpty(RewritePattern):
    """xs + [] = [] + xs = xs"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ConcatOp, rewriter: PatternRewriter, /) -> None:
        for value, other in ((op.lhs, op.rhs), (op.rhs, op.lhs)):
            if _length(other) == 0:
                rewriter.replace(op, [], [value])
                return
