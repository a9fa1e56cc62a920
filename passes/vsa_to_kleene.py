"""Write the connectives with `kleene`'s four polynomials."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation
from xdsl.passes import ModulePass
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern

from sutra.dialects import kleene, vsa
from sutra.dialects.support import PureOp
from sutra.passes.support.rewriting import apply_patterns, require_none

_SAME: dict[type[Operation], type[PureOp]] = {
    vsa.AndOp: kleene.AndOp,
    vsa.OrOp: kleene.OrOp,
    vsa.XnorOp: kleene.XnorOp,
    vsa.NotOp: kleene.NotOp,
}
_NEGATED: dict[type[Operation], type[PureOp]] = {
    vsa.NandOp: kleene.AndOp,
    vsa.NorOp: kleene.OrOp,
    vsa.XorOp: kleene.XnorOp,
}


class LowerConnective(RewritePattern):
    """nand = not(and), nor = not(or) and xor = not(xnor). The other four keep their names."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if kind := _SAME.get(type(op)):
            rewriter.replace(op, kind(*op.operands))
        elif kind := _NEGATED.get(type(op)):
            rewriter.replace(op, kleene.NotOp(rewriter.insert(kind(*op.operands)).result))


@dataclass(frozen=True)
class VsaToKleenePass(ModulePass):
    """Writes the connectives with `kleene`'s `and`, `or`, `xnor` and `not`."""

    name = "vsa-to-kleene"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        apply_patterns(op, LowerConnective(), on=(*_SAME, *_NEGATED))
        require_none(op, (vsa.ConnectiveOp, vsa.NotOp), "has no polynomial")
