"""Kernels to xdsl's `llvm` dialect. The calls named `sutra.*` go to the runtime in `sutra/backends/native/`."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.base.diagnostics import CompileError
from sutra.dialects import failures, kernel
from sutra.dialects.support import location_of
from sutra.passes.outline_kernels.scalar import fits_lanes, is_scalar_type
from sutra.passes.support.graphs import CallGraph
from sutra.passes.vsa_to_llvm.code import Unit
from sutra.passes.vsa_to_llvm.function import Function
from sutra.passes.vsa_to_llvm.lanes import in_lanes
from sutra.passes.vsa_to_llvm.layout import Constants
from sutra.passes.vsa_to_llvm.rows import one_row, write_rows


@dataclass(frozen=True)
class VsaToLlvmPass(ModulePass):
    """Replaces the module's functions by the LLVM form of its kernels and their callees. The host's code goes.

    Each kernel also gets a function that runs it on a range of rows. `sutra.failures` lists the codes of failures.
    """

    name = "vsa-to-llvm"

    lanes: int = 0
    """Run this many rows at once, in vectors. The kernels must hold no list and no call."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        lowered = to_llvm(op, self.lanes)
        if (first := op.body.block.first_op) is not None:  # So that a later pass's refusal names the file.
            for made in lowered.ops:
                made.location = first.location
        op.body.erase_block(op.body.block, safe_erase=False)
        lowered.body.move_blocks(op.body)
        op.attributes.update(lowered.attributes)


def to_llvm(module: ModuleOp, lanes: int = 0) -> ModuleOp:
    """What the pass makes, as a new module."""
    graph = CallGraph(module)
    graph.refuse_recursion()
    kernels = list(filter(kernel.is_kernel, graph.ops))
    needed = graph.with_callees(kernels)
    functions = [function for function in graph.callees_first if function in needed]
    for function in functions:
        for inner in (function, *graph.ops[function]):
            values = (*inner.results, *(arg for region in inner.regions for arg in region.block.args))
            if wrong := next((value.type for value in values if not is_scalar_type(value.type)), None):
                raise CompileError(f"a kernel cannot hold a {wrong}", location_of(inner))
        if lanes and not fits_lanes(function):
            raise CompileError("a kernel with a list or a call cannot run in lanes", location_of(function))

    unit = Unit()
    constants = Constants(unit)
    codes, table = kernel.number_failures(inner for function in functions for inner in graph.ops[function])
    for function in () if lanes else functions:
        Function(unit, constants, codes, function).lower()
    for function in kernels:
        write_rows(unit, function, in_lanes(function) if lanes else one_row(function), lanes)
    constants.finish()

    failures.set_failures(lowered := ModuleOp(list(unit.symbols.values())), table)
    return lowered
