"""From `tally` to `vsa`, which every back end runs."""

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.plugin import apply_patterns, vsa
from sutra_tally.dialect import ClampOp


class LowerClamp(RewritePattern):
    """clamp(x, low, high) = min(max(x, low), high)"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ClampOp, rewriter: PatternRewriter) -> None:
        raised = vsa.MaxOp(op.value, op.low)
        rewriter.replace(op, [raised, vsa.MinOp(raised.result, op.high)])


@dataclass(frozen=True)
class TallyToVsa(ModulePass):
    """Writes the ops of `tally` with those of `vsa`."""

    name = "tally-to-vsa"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        apply_patterns(op, LowerClamp())
