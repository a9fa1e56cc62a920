"""Rotations that cancel, and rotations that nothing sees."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue, Use
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import vsa
from sutra.dialects.links import ops_in
from sutra.passes.support.building import discard
from sutra.passes.support.rewriting import of_kind


def rotation_of(value: SSAValue) -> vsa.BindingOp | None:
    """The bind or unbind of one vector that `value` is, if it is one."""
    return value.owner if isinstance(value.owner, vsa.BindingOp) and value.type == vsa.VECTOR else None


class CancelInverse(RewritePattern):
    """unbind(r, bind(r, x)) = x = bind(r, unbind(r, x)), if R is orthogonal."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        inner = rotation_of(op.input) if isinstance(op, vsa.BindingOp) else None
        if inner and inner.role is op.operands[0] and type(inner) is not type(op):
            rewriter.replace(op, [], [inner.input])


class CancelInCosine(RewritePattern):
    """similarity(R a, R b) = similarity(a, b), if R is orthogonal."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.SimilarityOp, rewriter: PatternRewriter, /) -> None:
        a, b = rotation_of(op.lhs), rotation_of(op.rhs)
        if a and b and a.role is b.role and type(a) is type(b):
            rewriter.replace(op, vsa.SimilarityOp(a.input, b.input))


def drop_unread(module: ModuleOp) -> None:
    """bind(r, x) = x where only the synthetic block is read, as when a number is taken out of an `Axon`."""
    meaningless: set[SSAValue] = set()

    def ignores_meaning(use: Use) -> bool:
        user = use.operation
        return isinstance(user, vsa.AxisOp | vsa.ReadTextOp) or not meaningless.isdisjoint(user.results)

    keeping_blocks_apart = (vsa.AddOp, vsa.SubOp, vsa.ShuffleOp, vsa.BindingOp)
    for op in reversed(of_kind(ops_in(module), keeping_blocks_apart)):
        if not all(operand.type == vsa.VECTOR for operand in op.operands):
            continue
        if all(map(ignores_meaning, op.results[0].uses)):
            meaningless.add(op.results[0])
            if isinstance(op, vsa.BindingOp):
                op.result.replace_all_uses_with(op.input)
                discard(op)
