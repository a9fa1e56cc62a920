"""Make each loop a closed cell."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp
from xdsl.ir import Block, Operation, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import failures, kernel, kleene, softhalt, vsa
from sutra.dialects.links import operands_of, ops_of
from sutra.passes.support.building import Builder, add_argument, captured, discard, substitute, terminator
from sutra.passes.support.constness import trained_symbols
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import contains, is_pure, require_none

_REPEATED_OPS = 1_000
"""The most ops in a constant that is repeated inside a cell."""


@dataclass(frozen=True)
class VsaToSofthaltPass(ModulePass):
    """Lowers `vsa.while` to `softhalt.cell`.

    The conjuncts of the test that come from outside become the cell's reach. Constants are repeated inside,
    and other values from outside become given. Loops and calls in the step are reached only by running rows.
    """

    name = "vsa-to-softhalt"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        if contains(op, (vsa.IfOp, vsa.FailOp)):
            require_none(op, (vsa.IfOp,), "must be flattened first: run vsa-to-softmux")
            require_none(op, (vsa.FailOp,), "must be made data first: run thread-failures")
        graph, parameters = CallGraph(op), trained_symbols(op)
        for ops in graph.ops.values():
            if loops := [loop for loop in ops if isinstance(loop, vsa.WhileOp)]:
                constants = _constants(ops, parameters)
                for loop in reversed(loops):  # inner ones first
                    _convert(loop, graph, constants)
        require_none(op, (vsa.WhileOp,), "is not in a function")


def _constants(ops: list[Operation], parameters: set[str]) -> dict[SSAValue, int]:
    """The values to repeat, so that later passes see them as constants, each with the ops that it takes."""
    sizes: dict[SSAValue, int] = {}
    changing: set[SSAValue] = set()
    for op in filter(is_pure, ops):
        if isinstance(op, vsa.GlobalOp) and op.symbol.data in parameters:
            changing.add(op.result)
        operands = operands_of(op)
        if all(map(sizes.__contains__, operands)) and changing.isdisjoint(operands) and type(op) is not vsa.TrainableOp:
            size = 1 + sum(map(sizes.__getitem__, operands))
            if size <= _REPEATED_OPS:
                sizes.update(dict.fromkeys(op.results, size))
    return sizes


def _convert(loop: vsa.WhileOp, graph: CallGraph, constants: dict[SSAValue, int]) -> None:
    builder = Builder.before(loop)
    reach = _take_reach(loop, builder)
    state = list(loop.initial)
    loop.operands = ()
    given = [value for value in captured(loop) if value not in constants]
    running = add_argument(loop.body.block, vsa.BOOL, "running", 0)
    for region in loop.regions:
        end = terminator(region)
        Builder.before(end).add(softhalt.YieldOp(*end.operands))
        discard(end)
        _close(region.block, given, constants)
    for op in loop.body.ops:
        is_masked_call = isinstance(op, CallOp) and failures.takes_reach(graph.callee(op))
        if is_masked_call or isinstance(op, softhalt.CellOp | kernel.LaunchOp):
            index = len(op.operands) - 1 if isinstance(op, CallOp) else 0
            mask = op.operands[index]
            always = vsa.constant_value(mask)
            op.operands[index] = running if always else Builder.before(op).value(kleene.AndOp(running, mask), "reach")
    cell = softhalt.CellOp(reach, state, given, *(loop.detach_region(region) for region in loop.regions))
    substitute(loop.results, builder.add(cell).results)
    discard(loop)


def _take_reach(loop: vsa.WhileOp, builder: Builder) -> SSAValue:
    """Move the conjuncts that no tick can change out of the test, and give their conjunction."""
    block, end = loop.test.block, terminator(loop.test)

    def is_outside(value: SSAValue) -> bool:
        return (value.owner if isinstance(value.owner, Block) else value.owner.parent) is not block

    def conjunctions(value: SSAValue) -> Iterator[kleene.AndOp]:
        while isinstance(op := value.owner, kleene.AndOp) and not is_outside(value) and value.has_one_use():
            value = op.rhs
            yield op

    reach = None
    for op in list(conjunctions(end.operands[0])):
        if is_outside(op.lhs):
            reach = op.lhs if reach is None else builder.value(kleene.AndOp(reach, op.lhs), "reach")
            op.result.replace_all_uses_with(op.rhs)
            discard(op)
    return reach or builder.constant(True, vsa.BOOL)


def _close(block: Block, given: list[SSAValue], constants: dict[SSAValue, int]) -> None:
    """Make the ops of `block` use only its own values."""
    ops = ops_of(block)
    inside: dict[SSAValue, SSAValue] = {value: add_argument(block, value.type, value.name_hint) for value in given}
    builder = Builder.before(ops[0])

    def repeat(value: SSAValue) -> SSAValue:
        if value not in inside:
            assert isinstance(value.owner, Operation)
            for operand in value.owner.operands:
                repeat(operand)
            builder.copy(value.owner, inside)
            constants[inside[value]] = constants[value]
        return inside[value]

    for op in ops:
        for index, value in enumerate(operands_of(op)):
            if value in inside or (value in constants and value.owner.parent is not block):
                op.operands[index] = repeat(value)
