"""A plugin's pure op may stand in the test of a loop, and then be lowered to what may not: a loop or a call."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, SSAValue

from sutra.dialects import vsa
from sutra.dialects.links import ops_in
from sutra.passes.support.building import Builder, add_state, append_operand, discard, terminator


def move_out_tests(module: ModuleOp) -> None:
    """while test(s): s ← body(s) becomes more ← test(s); while more: s ← body(s), more ← test(s)."""
    for loop in reversed([op for op in ops_in(module) if isinstance(op, vsa.WhileOp)]):
        if not vsa.is_plain(loop.test):
            test, end = loop.test.block, terminator(loop.body)
            append_operand(end, _copy_test(test, end.operands, Builder.before(end)))
            add_state(loop, _copy_test(test, loop.initial, Builder.before(loop)), "more")
            for op in reversed(list(test.ops)):
                discard(op)
            Builder(test, loop.location).add(vsa.YieldOp(test.args[-1]))


def _copy_test(test: Block, state: Sequence[SSAValue], builder: Builder) -> SSAValue:
    mapping: dict[SSAValue, SSAValue] = dict(zip(test.args, state, strict=True))
    *ops, end = test.ops
    for op in ops:
        builder.copy(op, mapping)
    return mapping.get(end.operands[0], end.operands[0])
