"""Parts an outlined module into the host's code and its kernels."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import SSAValue

from sutra.dialects import kernel, program, vsa
from sutra.dialects.support import to_attribute
from sutra.passes.building import Builder, discard, substitute
from sutra.passes.graphs import CallGraph
from sutra.passes.rewriting import walk


def split_kernels(module: ModuleOp) -> dict[str, ModuleOp]:
    """Replace each call of a kernel by a `kernel.launch`. Gives, by its symbol, a module with it and its callees."""
    graph = CallGraph(module)
    kernels: dict[str, ModuleOp] = {}
    symbols: dict[FuncOp, str] = {}
    for function in filter(kernel.is_kernel, graph.ops):
        needed = graph.with_callees([function])
        copies = Builder((alone := ModuleOp([])).body.block, function.location)
        for member in (member for member in graph.callees_first if member in needed):
            copy = copies.copy(member, {})
            if member is not function:
                copy.attributes.pop(kernel.KERNEL, None)
        # With the hash, two programs that differ only inside a kernel differ in their host code too.
        symbols[function] = f"{function.sym_name.data}.{digest(alone)[:8]}"
        kernels[symbols[function]] = alone
    for call in (call for calls in graph.calls.values() for call in calls):
        if kernel.is_kernel(callee := graph.callee(call)):
            _launch(call, symbols[callee])
    graph = CallGraph(module)
    roots = [f for name, f in graph.functions.items() if program.is_public(f) or name == program.INITIALISER]
    for function in graph.ops.keys() - graph.with_callees(roots):
        discard(function)
    return kernels


def _launch(call: CallOp, symbol: str) -> None:
    builder = Builder.before(call)
    launch = kernel.LaunchOp.create(
        operands=[builder.constant(True, vsa.BOOL), *call.operands],
        result_types=call.result_types,
        properties={"symbol": to_attribute(symbol)},
    )
    substitute(call.results, builder.add(launch).results)
    discard(call)


def digest(module: ModuleOp) -> str:
    """A hash of what the functions compute, whatever their values are called and wherever they were written."""
    return hashlib.sha256("\n".join(_describe(module)).encode(errors="backslashreplace")).hexdigest()


def _describe(module: ModuleOp) -> Iterator[str]:
    numbers: dict[SSAValue, int] = {}
    for op in walk(module):
        arguments = [argument for region in op.regions for argument in region.block.args]
        for made in (*op.results, *arguments):
            numbers[made] = len(numbers)
        operands = [numbers[operand] for operand in op.operands]
        yield f"{op.name} {operands} {op.properties} {op.attributes.keys()} {op.result_types} {len(arguments)}"
