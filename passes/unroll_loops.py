"""Replace a loop of a few ticks, known when compiling, by that many copies of its body."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp
from xdsl.ir import BlockArgument, Operation, Region, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import program, vsa
from sutra.dialects.vsa.folding import evaluate
from sutra.passes.canonicalize import CanonicalizePass
from sutra.passes.support.building import Builder, discard, substitute
from sutra.passes.support.rewriting import walk

_GROWTH = 2_000
"""The ops that a program may gain, besides a quarter of its size."""
_KEEPS_ITS_LOOP = (vsa.WhileOp, CallOp, vsa.ConcatOp, vsa.WriteFrameOp, vsa.ReadFrameOp)
"""The driver trims growing lists between ticks, and owns the stacks."""


@dataclass(frozen=True)
class UnrollLoopsPass(ModulePass):
    """Replaces a loop of a few ticks, known when compiling, by copies of its body. Inner loops go first."""

    name = "unroll-loops"
    runs_on_functions = True

    ticks: int = 8
    """The most ticks of a loop that is unrolled."""
    size: int = 128
    """The most ops in all the copies of one body."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        ops = list(walk(op))
        max_steps = program.get_options(op).max_steps
        most = self.ticks if max_steps is None else min(self.ticks, max_steps)
        room, changed = _GROWTH + len(ops) // 4, False
        for loop in reversed([inner for inner in ops if isinstance(inner, vsa.WhileOp)]):
            if (count := _trip_count(loop, most)) is None:
                continue
            body = [inner for inner in walk(loop.body) if not isinstance(inner, vsa.ConstantOp | vsa.YieldOp)]
            size = count * len(body)
            if size <= min(self.size, room) and not any(isinstance(inner, _KEEPS_ITS_LOOP) for inner in body):
                _unroll(loop, count)
                room, changed = room - size, True
        if changed:
            program.fix_option(op, "max_steps")
            CanonicalizePass().apply(ctx, op)


def _trip_count(loop: vsa.WhileOp, most: int) -> int | None:
    """The number of ticks, if constants alone decide it. Only what the test needs is evaluated."""
    (condition,), following = vsa.yielded(loop.test), vsa.yielded(loop.body)
    known: dict[tuple[SSAValue, int], Any] = {}

    def value_at(value: SSAValue, tick: int) -> Any:
        op = value.owner
        if isinstance(op, vsa.ConstantOp):
            return vsa.constant_value(value)
        if (value, tick) not in known:
            known[value, tick] = None
            if isinstance(value, BlockArgument) and value.block.parent_op() is loop:
                source = following[value.index] if tick else loop.initial[value.index]
                known[value, tick] = value_at(source, tick - 1)
            elif isinstance(op, vsa.FoldableOp) and _is_in(op, loop):
                constants = [value_at(operand, tick) for operand in op.operands]
                known[value, tick] = None if None in constants else evaluate(op, constants)
        return known[value, tick]

    for tick in range(most + 1):
        if (going := value_at(condition, tick)) is None:
            return None
        if not going:
            return tick
    return None


def _is_in(op: Operation, loop: vsa.WhileOp) -> bool:
    region: Region | None = op.parent_region()
    return region is loop.test or region is loop.body


def _unroll(loop: vsa.WhileOp, count: int) -> None:
    builder, state = Builder.before(loop), list(loop.initial)
    *body, end = loop.body.block.ops
    for _ in range(count):
        names: dict[SSAValue, SSAValue] = dict(zip(loop.body.block.args, state, strict=True))
        for op in body:
            builder.copy(op, names)
        state = [names.get(value, value) for value in end.operands]
    substitute(loop.results, state)
    discard(loop)
