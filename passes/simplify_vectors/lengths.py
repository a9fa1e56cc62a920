"""Normalisations that a search or a cosine ignores."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.ir import Operation, SSAValue, Use
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern

from sutra.dialects import vsa
from sutra.passes.support.vector_facts import VectorFacts


def _only_ranks(use: Use) -> bool:
    """Whether a use gives the same result for any positive multiple of the vector."""
    user = use.operation
    if isinstance(user, vsa.MatmulOp) and use.index == 1:
        return all(isinstance(score.operation, vsa.BestRowOp) for score in user.result.uses)
    return isinstance(user, vsa.ArgmaxCosineOp | vsa.NearestStringOp) and use.index == 0


def _length_matters(unit: SSAValue) -> bool:
    pending = [unit]
    while pending:
        for use in pending.pop().uses:
            user = use.operation
            is_bound = isinstance(user, vsa.BindingOp) and use.index == 1 and user.result.type == vsa.VECTOR
            if is_bound or isinstance(user, vsa.ShuffleOp):
                pending.append(user.results[0])
            elif not (isinstance(user, vsa.SimilarityOp) or _only_ranks(use)):
                return True
    return False


@dataclass
class DropNormalisation(RewritePattern):
    """normalize(x) = x, and a bundle is a plain sum, if only searches and cosines see it, rotated or not."""

    facts: VectorFacts

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if not isinstance(op, vsa.NormalizeOp | vsa.BundleOp | vsa.BundleOfBindsOp) or op.result.type != vsa.VECTOR:
            return
        if op.result in self.facts.constants or _length_matters(op.result):
            return
        if isinstance(op, vsa.BundleOfBindsOp):
            rewriter.replace(op, vsa.SumOfBindsOp(op.count.data, *op.inputs))
            return
        total, *others = op.operands
        for other in others:
            total = self.facts.add_before(op, vsa.AddOp(total, other))
        rewriter.replace(op, [], [total])
