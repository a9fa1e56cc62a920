"""Pairs of ops that one helper does in fewer calls into torch than two would take."""

from __future__ import annotations

from xdsl.ir import Operation

from sutra.backends.torch.printer.ops import is_shared, rank_of
from sutra.dialects import tensor_op as t

_FIRSTS = (t.JointLinearOp, t.ArgmaxOp)


def joins_its_user(op: Operation) -> bool:
    """Whether `op` is a product that gets a constant added, or an argmax that picks from a constant table."""
    if type(op) not in _FIRSTS:
        return False
    result = op.results[0]
    if (user := result.get_user_of_unique_use()) is None or user.parent is not op.parent:
        return False
    if isinstance(op, t.JointLinearOp):
        return isinstance(user, t.AddOp) and is_shared(user.rhs) and rank_of(user.rhs.type) == 1
    picks = isinstance(user, t.TakeOp | t.RaggedGetOp) and is_shared(user.input)
    return picks and not isinstance(op.parent_op(), t.LoopOp)
