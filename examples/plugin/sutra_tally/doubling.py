"""A pass that runs only when `sutra-opt` is asked for it."""

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.plugin import apply_patterns, vsa


class AddToItself(RewritePattern):
    """x * 2 = x + x"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.MulOp, rewriter: PatternRewriter) -> None:
        if vsa.constant_value(op.rhs) == 2:
            rewriter.replace(op, vsa.AddOp(op.lhs, op.lhs))


@dataclass(frozen=True)
class DoubleByAdding(ModulePass):
    """Replaces each multiplication by two with an addition."""

    name = "double-by-adding"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        apply_patterns(op, AddToItself())
