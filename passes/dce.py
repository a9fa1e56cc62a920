"""Remove what no result and no failure depends on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import cast

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, ReturnOp
from xdsl.ir import Block, BlockArgument, Operation, OpResult, SSAValue
from xdsl.passes import ModulePass
from xdsl.traits import IsTerminator, MemoryAllocEffect, NoMemoryEffect

from sutra.dialects import vsa
from sutra.dialects.cell import CellLikeOp
from sutra.dialects.links import Result, operands_of
from sutra.dialects.support import SimpleOp
from sutra.passes.support.building import discard, reshape, terminator
from sutra.passes.support.graphs import CallGraph


@dataclass(frozen=True)
class DeadCodePass(ModulePass):
    """Removes unused ops, results of branches, loop state, and whole loops and calls that cannot fail."""

    name = "dce"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        remove_dead_code(op)


def remove_dead_code(module: ModuleOp) -> bool:
    """Says whether anything was removed."""
    graph = CallGraph(module)
    effects = {function: [op for op in ops if _has_effect(type(op))] for function, ops in graph.ops.items()}
    # A recursion can fail by going too deep.
    effectful = graph.with_callers({function for function, ops in effects.items() if ops} | graph.recursive)
    changed = False
    for function, ops in graph.ops.items():
        live = _Liveness(function.body.block)
        for op in (*effects[function], *(call for call in graph.calls[function] if graph.callee(call) in effectful)):
            live.mark(op)
        live.mark(ops[-1])
        for op in reversed(ops):
            if op in live.found:
                if op.regions:
                    changed |= _shrink(op, live.found)
            elif not op.has_trait(IsTerminator):
                discard(op)
                changed = True
    return changed


def _is_loop(op: Operation) -> bool:
    return bool(op.regions) and isinstance(op, vsa.WhileOp | CellLikeOp)


def _masks(loop: Operation) -> int:
    """How many operands, and arguments of the step, come before the state."""
    return 1 if isinstance(loop, CellLikeOp) else 0


@cache
def _has_effect(kind: type[Operation]) -> bool:
    """Whether an op has one of its own, apart from what it holds or calls."""
    if issubclass(kind, vsa.WhileOp | CellLikeOp | vsa.IfOp | CallOp | ReturnOp):
        return False
    harmless = (NoMemoryEffect, IsTerminator, MemoryAllocEffect)
    return not any(kind.has_trait(trait, value_if_unregistered=False) for trait in harmless)


def _inputs(loop: Operation) -> list[tuple[SSAValue, BlockArgument, BlockArgument]]:
    """For each state and given value of a loop: the operand, and its names in the test and in the step."""
    skip = _masks(loop)
    test, step = (region.block.args for region in loop.regions)
    return list(zip(loop.operands[skip:], test, step[skip:], strict=True))


class _Liveness:
    """The ops and values that the marked ones need."""

    def __init__(self, body: Block) -> None:
        self.body = body
        self.found: set[Operation | SSAValue] = set()

    def mark(self, root: Operation) -> None:
        pending: list[Operation | SSAValue] = [root]
        while pending:
            if type(item := pending.pop()) is Result:  # Only results of ops with regions are told apart.
                item = item.op
            if item in self.found:
                continue
            self.found.add(item)
            if isinstance(item, SimpleOp):
                pending += operands_of(item)
                if (block := item.parent) is not self.body and block is not None:
                    pending.append(cast(Operation, block.parent_op()))
            elif isinstance(item, (OpResult, BlockArgument)):
                pending += self._value_needs(item) if item.owner is not self.body else ()
            else:
                pending += self._op_needs(cast(Operation, item))

    def _op_needs(self, op: Operation) -> list[Operation | SSAValue]:
        parent = op.parent_op()
        needs: list[Operation | SSAValue] = [parent] if parent and parent.name != "func.func" else []
        if not op.regions:
            return [*needs, *operands_of(op)]
        if _is_loop(op):
            return [*needs, *terminator(op.regions[0]).operands, *op.operands[: _masks(op)]]
        if not isinstance(op, vsa.IfOp):
            needs += map(terminator, op.regions)
        return [*needs, *operands_of(op)]

    def _value_needs(self, value: OpResult | BlockArgument) -> list[Operation | SSAValue]:
        owner, index = value.owner, value.index
        op = owner.parent_op() if isinstance(owner, Block) else owner
        assert op is not None
        if isinstance(op, vsa.IfOp):
            return [op, *(terminator(region).operands[index] for region in op.regions)]
        if not _is_loop(op):
            return [] if isinstance(owner, Block) else [op]
        skip = _masks(op)
        if owner is op.regions[1].block and (index := index - skip) < 0:
            return []
        needs: list[Operation | SSAValue] = [op, op.operands[index + skip], op.regions[0].block.args[index]]
        if index < len(op.results):
            needs += [op.results[index], terminator(op.regions[1]).operands[index]]
        return needs


def _shrink(op: Operation, live: set[Operation | SSAValue]) -> bool:
    """Drop the dead results of a branch, or the dead state and given values of a loop."""
    if isinstance(op, vsa.IfOp):
        dead, yielding = [], op.regions
    elif _is_loop(op):
        dead, yielding = [row for row in _inputs(op) if row[1] not in live], op.regions[1:]
    else:
        return False
    kept = [result for result in op.results if result in live]
    if not dead and len(kept) == len(op.results):
        return False
    operands = list(op.operands)
    if dead:
        operands[_masks(op) :] = [operand for operand, in_test, _ in _inputs(op) if in_test in live]
    for end in map(terminator, yielding):
        end.operands = [end.operands[result.index] for result in kept]
    for _, *arguments in reversed(dead):
        for argument in arguments:
            argument.block.erase_arg(argument, safe_erase=False)
    reshape(op, operands, kept)
    return True
