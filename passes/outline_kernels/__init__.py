"""Move the parts of a program that need no tensors into functions of their own, to be compiled to machine code."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp, UnitAttr
from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Block, Operation, Region, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import kernel, program, vsa
from sutra.passes.outline_kernels.closing import close_kernels
from sutra.passes.outline_kernels.scalar import ScalarFacts
from sutra.passes.support.building import Builder, block_for, captured, discard, retype
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import require_none, walk

_SOURCES = (vsa.ConstantOp, vsa.ZeroOp, vsa.GlobalOp, vsa.NewStackOp)
"""These stay where they are, and a kernel repeats those that it uses."""


@dataclass(frozen=True)
class OutlineKernelsPass(ModulePass):
    """Makes a kernel of each public function that is scalar throughout, and of the outermost scalar loops of others.

    Scalar code between two such loops joins them. A kernel is a private function marked `sutra.kernel`, which gets
    the globals that it reads as arguments.
    """

    name = "outline-kernels"

    initialiser_only: bool = False
    """Leaves the functions as they are, so that only the build gains."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        require_none(
            op,
            lambda inner: inner.dialect_name() not in ("func", "vsa"),
            "is from a later stage, and outline-kernels needs vsa",
        )
        graph = CallGraph(op)
        graph.refuse_recursion()
        facts = ScalarFacts(graph)
        for function in graph.ops:
            is_initialiser = function.sym_name.data == program.INITIALISER
            is_host = is_initialiser or program.is_public(function)
            if kernel.is_kernel(function) or (self.initialiser_only and not is_initialiser):
                continue
            if is_host and function in facts.scalar and not self.initialiser_only:
                runs = list(_runs(function.body.block, facts, lambda _: True))
            elif is_host or function not in facts.scalar:
                runs = list(_runs(function.body.block, facts, facts.loops))
            else:
                continue  # Its callers take it into their kernels.
            for run in runs:
                _outline(run, function, graph)
        close_kernels(CallGraph(op))


def _runs(block: Block, facts: ScalarFacts, is_worthy: Callable[[Operation], bool]) -> Iterator[list[Operation]]:
    """The longest stretches of scalar ops whose first and last are worth a kernel."""
    run: list[Operation] = []
    between: list[Operation] = []
    for op in block.ops:
        if op.next_op is None or not facts.can_move(op):
            if run:
                yield run
            run, between = [], []
            for region in op.regions:
                yield from _runs(region.block, facts, facts.loops)
        elif is_worthy(op):
            run += [*between, op]
            between = []
        elif run:
            between.append(op)


def _outline(run: Sequence[Operation], home: FuncOp, graph: CallGraph) -> None:
    """Replace consecutive ops by the call of a new kernel."""
    moved = [op for op in run if not isinstance(op, _SOURCES)]
    if not moved:
        return
    inside = {inner for op in moved for inner in (op, *walk(op))}
    used = dict.fromkeys(value for op in moved for value in captured(op) if value.owner not in inside)
    inputs = [value for value in used if not isinstance(value.owner, _SOURCES)]
    results = [result for op in moved for result in op.results]
    outputs = [result for result in results if any(use.operation not in inside for use in result.uses)]

    builder = Builder(block_for(inputs), moved[0].location)
    mapping: dict[SSAValue, SSAValue] = dict(zip(inputs, builder.block.args, strict=True))
    for value in used:
        if isinstance(value.owner, _SOURCES):
            builder.copy(value.owner, mapping)
    name = graph.unused_name(f"{home.sym_name.data}.kernel")
    call = Builder.before(run[-1].next_op or run[-1], moved[0]).add(CallOp(name, inputs, [v.type for v in outputs]))
    for old, new in zip(outputs, call.results, strict=True):
        new.name_hint = old.name_hint
        old.replace_uses_with_if(new, lambda use: use.operation not in inside)
    for op in moved:
        assert op.parent is not None
        builder.place(op.parent.detach_op(op))
    for op in inside:
        if any(operand in mapping for operand in op.operands):
            op.operands = [mapping.get(operand, operand) for operand in op.operands]
    builder.add(ReturnOp(*outputs))
    for value in used:
        if isinstance(value.owner, _SOURCES) and value.first_use is None:
            discard(value.owner)

    function = graph.functions[name] = FuncOp(name, ((), ()), Region(builder.block), "private")
    function.attributes[kernel.KERNEL] = UnitAttr()
    retype(Builder.before(home, moved[0]).add(function))
