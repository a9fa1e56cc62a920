"""Lists, text and stacks: each op has a twin in `tensor_op`."""

from __future__ import annotations

from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder
from sutra.passes.support.to_tensor.conversion import same_op
from sutra.passes.vsa_to_tensor.sources import zero_of


def _new_stack(build: TermBuilder, op: vsa.NewStackOp) -> Term:
    assert isinstance(op.result.type, vsa.StackType)
    return build(t.NewStackOp, zero_of(build, op.result.type.element))


RULES: Rules = {
    vsa.ListOp: same_op(t.RaggedListOp),
    vsa.RepeatOp: same_op(t.RaggedRepeatOp),
    vsa.FillOp: same_op(t.RaggedFillOp),
    vsa.LengthOp: same_op(t.RaggedLengthOp),
    vsa.GetOp: same_op(t.RaggedGetOp),
    vsa.SetOp: same_op(t.RaggedSetOp),
    vsa.ConcatOp: same_op(t.RaggedConcatOp),
    vsa.SliceOp: same_op(t.RaggedSliceOp),
    vsa.ReverseOp: same_op(t.RaggedReverseOp),
    vsa.DigitsOp: same_op(t.RaggedDigitsOp),
    vsa.NewStackOp: _new_stack,
    vsa.WriteFrameOp: same_op(t.WriteFrameOp),
    vsa.ReadFrameOp: same_op(t.ReadFrameOp),
}
