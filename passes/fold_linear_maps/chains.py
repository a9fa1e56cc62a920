"""One constant map straight after another."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.ir import Operation, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import vsa
from sutra.passes.fold_linear_maps.budget import Budget
from sutra.passes.support.vector_facts import FULL, VectorFacts


def transposed(op: vsa.BindingOp, rows: SSAValue) -> Operation:
    """What gives the same dot products with the input of `op` as `rows` do with its result."""
    return (vsa.UnbindOp if isinstance(op, vsa.BindOp) else vsa.BindOp)(op.role, rows)


@dataclass
class _Folding(RewritePattern):
    facts: VectorFacts
    budget: Budget

    def rotation(self, value: SSAValue) -> vsa.BindingOp | None:
        """The bind or unbind that `value` is, if it has a constant role and a run-time vector."""
        op, constants = value.owner, self.facts.constants
        if isinstance(op, vsa.BindingOp) and value.type == vsa.VECTOR and op.role in constants:
            return None if op.input in constants else op
        return None


class MergeProducts(_Folding):
    """A (B x) = (A B) x and (x A) B = x (A B), if A B has fewer entries than A and B together."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.MatmulOp, rewriter: PatternRewriter, /) -> None:
        facts = self.facts
        side = int(op.rhs in facts.constants)  # where the matrices stand
        middle = op.operands[1 - side]
        is_view = isinstance(middle.owner, vsa.ConvertOp) and middle.has_one_use()
        product = middle.owner.input if isinstance(middle.owner, vsa.ConvertOp) and is_view else middle
        inner = product.owner
        if not (isinstance(inner, vsa.MatmulOp) and product.has_one_use() and inner.parent is op.parent):
            return
        x = inner.operands[1 - side]
        a, b = (inner.rhs, op.rhs) if side else (op.lhs, inner.lhs)
        if x in facts.constants or vsa.rank_of(x.type) != 1 or not facts.constants.issuperset((a, b)):
            return
        match facts.shape(a), facts.shape(b):
            case (rows, shared), (same, columns) if shared == same and (shared == FULL or not is_view):
                m, k, n = map(facts.count, (rows, shared, columns))
                if m * n < m * k + k * n and self.budget.spend(m * n // facts.width + 1):
                    both = facts.add_before(op, vsa.MatmulOp(a, b))
                    rewriter.replace(op, vsa.MatmulOp(x, both) if side else vsa.MatmulOp(both, x))


class RotateCandidates(_Folding):
    """similarity(R x, c) = similarity(x, Rᵀ c), if R is orthogonal."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if not (isinstance(op, vsa.SimilarityOp | vsa.UnitSimilarityOp) and self.facts.orthogonal):
            return
        facts = self.facts
        query, known = op.operands
        if query in facts.constants and isinstance(op, vsa.SimilarityOp):
            query, known = known, query
        if (rotation := self.rotation(query)) is None or known not in facts.constants:
            return
        rows = 1 if known.type == vsa.VECTOR else facts.count(facts.full_rows(known))
        if rows and self.budget.spend(rows):
            moved = facts.add_before(op, transposed(rotation, known))
            moved.name_hint = "rotated"
            rewriter.replace(op, type(op)(rotation.input, moved))


class MergeRotations(_Folding):
    """R₁ (R₂ ... (Rₖ x)) = (R₁ R₂ ... Rₖ) x, in the schemes where each takes a matrix product."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if not (isinstance(op, vsa.BindingOp) and self.facts.dense_rotations and self.rotation(op.result)):
            return
        if (user := op.result.get_user_of_unique_use()) and user.results and self._inner(user.results[0]) is op:
            return  # The chain is taken from its end.
        chain = [op]
        while len(chain) < self.budget.rows // self.facts.width and (inner := self._inner(chain[-1].result)):
            chain.append(inner)
        if len(chain) < 2 or not self.budget.spend(len(chain) * self.facts.width):
            return
        first, *others = reversed(chain)
        images = self.facts.add_before(op, vsa.RotationOp(first.role))
        if isinstance(first, vsa.BindOp):
            images = self.facts.add_before(op, vsa.TransposeOp(images))
        for step in others:
            images = self.facts.add_before(op, type(step)(step.role, images))
        images.name_hint = "rotations"
        rewriter.replace(op, vsa.TransformOp(images, first.input))

    def _inner(self, value: SSAValue) -> vsa.BindingOp | None:
        """The rotation that exists only to feed the rotation `value`."""
        if (outer := self.rotation(value)) is None or (inner := self.rotation(outer.input)) is None:
            return None
        return inner if inner.result.has_one_use() and inner.parent is outer.parent else None
