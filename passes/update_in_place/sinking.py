"""A list that only one arm of a branch uses is made there. The other arm may then keep the old one."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation

from sutra.dialects import kernel, vsa
from sutra.passes.support.building import Builder, discard, substitute
from sutra.passes.support.rewriting import walk

_MAKERS = (
    *(vsa.SetOp, vsa.ConcatOp, vsa.ReverseOp, vsa.ListOp, vsa.RepeatOp, vsa.DigitsOp),
    *(kernel.PushOp, kernel.SetInnerOp, kernel.CopiesOp, vsa.ReadFrameOp),
)


def sink_into_arms(module: ModuleOp) -> None:
    for op in reversed([op for op in walk(module) if isinstance(op, _MAKERS)]):
        sunk = False
        while (arm := _only_arm(op)) is not None and not _passes_a_write(op, arm):
            assert arm.first_op is not None and op.parent is not None
            arm.insert_op_before(op.parent.detach_op(op), arm.first_op)
            sunk = True
        if sunk and isinstance(op, vsa.ReadFrameOp) and kernel.LAST_READ in op.attributes:
            substitute(op.results, Builder.before(op).add(kernel.TakeFrameOp(op.stack, op.depth)).results)
            discard(op)


def _only_arm(op: Operation) -> Block | None:
    """The arm, of a branch beside `op`, that holds all its uses."""
    arms: set[Block] = set()
    for use in op.results[0].uses:
        inner = use.operation
        while (outer := inner.parent_op()) is not None and outer.parent is not op.parent:
            inner = outer
        if not isinstance(outer, vsa.IfOp) or inner.parent is None:
            return None
        arms.add(inner.parent)
    return arms.pop() if len(arms) == 1 else None


def _passes_a_write(op: Operation, arm: Block) -> bool:
    """Stacks are written in place, so a read must keep its order among the writes."""
    later = op.next_op if isinstance(op, vsa.ReadFrameOp) else None
    while later is not None and later is not arm.parent_op():
        if any(isinstance(result.type, vsa.StackType) for result in later.results):
            return True
        later = later.next_op
    return False
