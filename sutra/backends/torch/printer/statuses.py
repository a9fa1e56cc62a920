"""Finds where a status gets a failure's code, so that the emitted code can say what the number means."""

from __future__ import annotations

from collections.abc import Mapping

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import BlockArgument, Operation, OpResult, SSAValue

from sutra.dialects import failures, program
from sutra.dialects import tensor_op as t


def failures_raised(module: ModuleOp, defines: Mapping[str, SSAValue]) -> dict[Operation, list[tuple[int, str]]]:
    """For each `where` that puts a constant code into a status: that code, and its message."""
    messages = {code: message for code, (message, _) in enumerate(failures.get_failures(module), 1)}
    raised: dict[Operation, list[tuple[int, str]]] = {}
    ends = (function.get_return_op() for function in program.functions(module).values() if failures.can_fail(function))
    pending = [end.operands[-1] for end in ends if end is not None and end.operands]
    seen: set[SSAValue] = set()
    while pending:
        status = pending.pop()
        if status in seen:
            continue
        seen.add(status)
        op = status.owner
        if isinstance(status, BlockArgument):
            if isinstance(loop := status.block.parent_op(), t.LoopOp):
                pending.append(loop.operands[status.index])
        elif isinstance(op, t.LoopOp) and isinstance(status, OpResult) and op.step.block.last_op is not None:
            pending.append(op.step.block.last_op.operands[status.index])
        elif isinstance(op, t.WhereOp):
            for arm in (op.if_true, op.if_false):
                code = _constant(arm, defines)
                if code is None:
                    pending.append(arm)
                elif code in messages:
                    raised.setdefault(op, []).append((int(code), messages[int(code)]))
    return raised


def _constant(value: SSAValue, defines: Mapping[str, SSAValue]) -> float | None:
    if isinstance(value.owner, t.GlobalOp):
        value = defines.get(value.owner.symbol.data, value)
    return t.scalar_value(value)
