"""Soft-halt cells as calls of the loop driver.

The halt signal is crisp, so the saturating sum is a mask of running rows and the freeze is a `where`. The
driver does both. Only the types change here.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Region, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import softhalt
from sutra.dialects import tensor_op as t
from sutra.passes.support.rewriting import require_none
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder, convert
from sutra.passes.support.to_tensor.conversion import bridge, retype_arguments, same_op


def _with_lowered_arguments(region: Region) -> Region:
    block = region.detach_block(0)
    assert block.first_op is not None
    start = TermBuilder(block.first_op)
    types = block.arg_types
    retype_arguments(block)
    for argument, type_ in zip(block.args, types, strict=True):
        uses = list(argument.uses)
        seen_as_before = bridge(start, argument, type_)
        for use in uses:
            use.operation.operands[use.index] = seen_as_before
    return Region(block)


def _cell(build: TermBuilder, op: softhalt.CellOp, reach: Term, *inputs: Term) -> Sequence[SSAValue]:
    values, count = [term.value for term in inputs], len(op.results)
    test, step = (_with_lowered_arguments(region) for region in op.regions)
    loop = t.LoopOp(reach.value, values[:count], values[count:], test, step)
    build.insert(loop)
    return loop.results


RULES: Rules = {softhalt.CellOp: _cell, softhalt.YieldOp: same_op(t.YieldOp)}


@dataclass(frozen=True)
class SofthaltToTensorPass(ModulePass):
    """Hands each `softhalt.cell` to the loop driver, as a `tensor_op.loop`."""

    name = "softhalt-to-tensor"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        convert(op, RULES)
        require_none(op, tuple(set(softhalt.SOFTHALT.operations) - RULES.keys()), "has no lowering to tensor_op")
