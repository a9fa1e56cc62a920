"""Makes kernels closed: the globals that they read become their arguments."""

from __future__ import annotations

from xdsl.dialects.builtin import StringAttr, SymbolRefAttr
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, SSAValue

from sutra.dialects import kernel, vsa
from sutra.passes.support.building import Builder, add_argument, copy_of, discard, retype, substitute
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import walk

_PRIVATE = StringAttr("private")
Globals = dict[str, Attribute]
"""The type of each global, by its symbol."""


def close_kernels(graph: CallGraph) -> None:
    """A function that reads a global gets a closed copy for the kernels, since tensor code may call it too."""
    kernels = list(filter(kernel.is_kernel, graph.ops))
    inside = graph.with_callees(kernels)
    reads: dict[FuncOp, Globals] = {}
    closed: dict[FuncOp, FuncOp] = {}
    for function in (function for function in graph.callees_first if function in inside):
        reads[function] = {op.symbol.data: op.result.type for op in graph.ops[function] if isinstance(op, vsa.GlobalOp)}
        for callee in graph.callees[function]:
            reads[function] |= reads[callee]
        if reads[function]:
            closed[function] = function if kernel.is_kernel(function) else _copy(function, graph)
            given = _take_globals(closed[function], reads[function])
            for call in (op for op in walk(closed[function]) if isinstance(op, CallOp)):
                if (callee := graph.callee(call)) in closed:
                    call.operands = [*call.operands, *(given[symbol] for symbol in reads[callee])]
                    call.callee = SymbolRefAttr(closed[callee].sym_name)
    for call in (call for function, calls in graph.calls.items() if function not in inside for call in calls):
        if kernel.is_kernel(callee := graph.callee(call)):
            builder = Builder.before(call)
            values = [builder.value(vsa.GlobalOp(symbol, result=type_)) for symbol, type_ in reads[callee].items()]
            call.operands = [*call.operands, *values]


def _copy(function: FuncOp, graph: CallGraph) -> FuncOp:
    copy = Builder.before(function).place(copy_of(function, {}))
    copy.sym_name, copy.sym_visibility = StringAttr(graph.unused_name(f"{function.sym_name.data}.closed")), _PRIVATE
    copy.attributes.clear()
    graph.functions[copy.sym_name.data] = copy
    return copy


def _take_globals(function: FuncOp, wanted: Globals) -> dict[str, SSAValue]:
    given = {symbol: add_argument(function.body.block, type_, None) for symbol, type_ in wanted.items()}
    for op in walk(function):
        if isinstance(op, vsa.GlobalOp):
            substitute(op.results, [given[op.symbol.data]])
            discard(op)
    retype(function)
    return given
