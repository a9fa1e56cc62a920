"""Clears away what a conversion or a hoist leaves unused."""

from __future__ import annotations

from xdsl.ir import Operation
from xdsl.rewriter import Rewriter

from sutra.dialects import tensor_op as t
from sutra.passes.rewriting import is_pure, walk


def erase_unused(root: Operation) -> None:
    """Erase unused pure ops, and what a loop is given but does not read.

    The sweep goes last first, so it takes whole chains at once, and sees a loop after its regions.
    """
    for op in reversed(list(walk(root))):
        if isinstance(op, t.LoopOp):
            _drop_unused_given(op)
        elif is_pure(op) and all(result.first_use is None for result in op.results):
            Rewriter.erase_op(op)


def _drop_unused_given(loop: t.LoopOp) -> None:
    state = len(loop.results)
    kept = []
    for value, *arguments in zip(
        loop.given, loop.test.block.args[state:], loop.step.block.args[state + 1 :], strict=True
    ):
        if any(argument.first_use is not None for argument in arguments):
            kept.append(value)
        else:
            for argument in arguments:
                argument.block.erase_arg(argument)
    loop.operands = [loop.reach, *loop.state, *kept]
