"""Normalisations that a search or a cosine ignores."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.ir import Operation, SSAValue, Use
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern

from sutra.dialects import vsa
from sutra.passes.vector_facts import VectorFacts


def _only_ranks(use: Use) -> bool:
    """Whether a use gives the same result for any positive multiple of the vector."""
    user = use.operation
    if isinstance(user, vsa.MatmulOp) and use.index == 1:
        return all(isinstance(score.operation, vsa.BestRowOp) for score in user.result.uses)
    return isinstance(user, vsa.ArgmaxCosineOp | vsa.NearestStringOp) and use.index == 0


@dataclass
class DropNormalisation(RewritePattern):
    """normalize(x) = x, and a bundle is a plain sum, if only searches and cosines see it, rotated or not.

    A cosine's eps tells a short vector from its unit vector, so the cosine becomes a `unit_similarity`.
    """

    facts: VectorFacts

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if not isinstance(op, vsa.NormalizeOp | vsa.BundleOp | vsa.BundleOfBindsOp) or op.result.type != vsa.VECTOR:
            return
        if op.result in self.facts.constants or (cosines := self._cosines(op.result)) is None:
            return
        for cosine, side in cosines.items():
            adjusted = vsa.UnitSimilarityOp(cosine.operands[side], cosine.operands[1 - side])
            adjusted.location = cosine.location
            rewriter.replace(cosine, adjusted)
        if isinstance(op, vsa.BundleOfBindsOp):
            rewriter.replace(op, vsa.SumOfBindsOp(op.count.data, *op.inputs))
            return
        total, *others = op.operands
        for other in others:
            total = self.facts.add_before(op, vsa.AddOp(total, other))
        rewriter.replace(op, [], [total])

    def _cosines(self, unit: SSAValue) -> dict[Operation, int] | None:
        """The cosines that `unit` reaches, each with the side that it is on. None if anything needs its length."""
        found: dict[Operation, int] = {}
        pending = [(unit, True)]
        while pending:
            value, same_length = pending.pop()
            for use in value.uses:
                user = use.operation
                if isinstance(user, vsa.ShuffleOp):
                    pending.append((user.result, same_length))
                elif isinstance(user, vsa.BindingOp) and use.index == 1 and user.result.type == vsa.VECTOR:
                    pending.append((user.result, same_length and self.facts.orthogonal))
                elif isinstance(user, vsa.SimilarityOp) and same_length and user not in found:
                    found[user] = use.index
                elif not _only_ranks(use):
                    return None
        return found
