"""Parts an outlined module into the host's code and its kernels."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from functools import cache

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import SSAValue

from sutra.dialects import kernel, program, vsa
from sutra.dialects.links import operands_of
from sutra.dialects.literals import to_attribute
from sutra.passes.support.building import Builder, copy_of, discard, substitute
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import walk


def split_kernels(module: ModuleOp) -> dict[str, list[FuncOp]]:
    """Replace each call of a kernel by a `kernel.launch`, and take out the functions that only kernels need.

    Gives, by its symbol, each kernel's callees and then the kernel itself.
    """
    graph = CallGraph(module)
    hosts, calls = _host_code(graph)
    inside = graph.with_callees(graph.callee(call) for _, call in calls)
    # The host's own functions are about to change.
    own = {f: copy_of(f, {}) if f in hosts else f for f in graph.callees_first if f in inside}
    order = {function: place for place, function in enumerate(own)}
    kernels: dict[str, list[FuncOp]] = {}
    for host, call in calls:
        needed = sorted(graph.with_callees([graph.callee(call)]), key=order.__getitem__)
        functions, symbol = [own[function] for function in needed], needed[-1].sym_name.data
        if host.sym_name.data == program.INITIALISER:  # A build's fingerprint must cover what its constants are.
            symbol += f".{digest(functions)[:8]}"
        kernels[symbol] = functions
        _launch(call, symbol)
    for function in graph.ops.keys() - hosts:
        module.body.block.detach_op(function)
    return kernels


def _host_code(graph: CallGraph) -> tuple[set[FuncOp], list[tuple[FuncOp, CallOp]]]:
    """The functions that run outside kernels, and their calls of kernels."""
    pending = [f for name, f in graph.functions.items() if program.is_public(f) or name == program.INITIALISER]
    hosts, calls = set(pending), []
    while pending:
        for call in graph.calls[host := pending.pop()]:
            if kernel.is_kernel(callee := graph.callee(call)):
                calls.append((host, call))
            elif callee not in hosts:
                hosts.add(callee)
                pending.append(callee)
    return hosts, calls


def _launch(call: CallOp, symbol: str) -> None:
    builder = Builder.before(call)
    launch = kernel.LaunchOp.create(
        operands=[builder.constant(True, vsa.BOOL), *call.operands],
        result_types=call.result_types,
        properties={"symbol": to_attribute(symbol)},
    )
    substitute(call.results, builder.add(launch).results)
    discard(call)


def digest(functions: Iterable[FuncOp]) -> str:
    """A hash of what the functions compute, whatever their values are called and wherever they were written."""
    numbers: dict[SSAValue, int] = {}
    shown = cache(repr)
    lines = []
    for op in (op for function in functions for op in (function, *walk(function))):
        arguments = [argument for region in op.regions for argument in region.block.args]
        for made in (*op.results, *arguments):
            numbers[made] = len(numbers)
        operands = [numbers[operand] for operand in operands_of(op)]
        types = [shown(result.type) for result in op.results]
        lines.append(f"{op.name} {operands} {op.properties} {op.attributes.keys()} {types} {len(arguments)}")
    return hashlib.sha256("\n".join(lines).encode(errors="backslashreplace")).hexdigest()
