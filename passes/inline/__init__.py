"""Replace calls by the bodies of their functions."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import SSAValue
from xdsl.passes import ModulePass

from sutra.base import limits
from sutra.base.diagnostics import CompileError
from sutra.dialects import program
from sutra.dialects.support import location_of
from sutra.passes.inline.trainables import recompute_derived_globals
from sutra.passes.support.building import Builder, discard, substitute, terminator
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import walk

_FREE_GROWTH = 4_000
"""Inlining may add this many ops, and half as many as the program has."""


@dataclass(frozen=True)
class InlinePass(ModulePass):
    """Inlines small functions and private ones with a single call, and removes unused private ones.

    Large shared functions and recursive ones stay as calls, so the program grows by a bounded factor.
    """

    name = "inline"

    small: int = 256
    """The most ops in a function that is copied. It is lowered while the program would grow too much."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        recompute_derived_globals(op)
        graph = CallGraph(op)
        used = _used_functions(graph)
        before = sum(len(graph.ops[function]) for function in used)
        small = self.small
        while (decided := _Decisions(graph, used, small)).size > before * 3 // 2 + _FREE_GROWTH and small > 0:
            small //= 4
        if decided.size > limits.OPERATIONS:
            largest = max(decided.kept, key=decided.sizes.__getitem__)
            message = f"the program has {decided.size:,} operations, and the limit is {limits.OPERATIONS:,}"
            raise CompileError(message, location_of(largest))

        for function in decided.kept:
            # From the top down, so that a long chain of calls is copied once and not once per link.
            calls = list(graph.calls[function])
            while calls:
                if (callee := graph.callee(call := calls.pop())) in decided.inlined:
                    calls += _expand(call, callee)
        for function in graph.ops.keys() - decided.kept:
            discard(function)


def _is_root(function: FuncOp) -> bool:
    return program.is_public(function) or function.sym_name.data == program.INITIALISER


def _used_functions(graph: CallGraph) -> list[FuncOp]:
    """The functions that the host can reach, callees first."""
    used: set[FuncOp] = set()
    for group in reversed(graph.components):
        if any(function in used or _is_root(function) for function in group):
            used.update(group, *(graph.callees[function] for function in group))
    return [function for function in graph.callees_first if function in used]


class _Decisions:
    """Which functions are inlined, which remain, and how many ops the program then has."""

    def __init__(self, graph: CallGraph, used: list[FuncOp], small: int) -> None:
        calls = Counter(callee for function in used for callee in graph.callees[function])
        self.sizes: dict[FuncOp, int] = {}
        self.inlined: set[FuncOp] = set()
        for function in used:
            added = sum(self.sizes[callee] - 1 for callee in graph.callees[function] if callee in self.inlined)
            self.sizes[function] = len(graph.ops[function]) + added
            moves = calls[function] == 1 and not _is_root(function)
            if function not in graph.recursive and (moves or self.sizes[function] <= small):
                self.inlined.add(function)
        self.kept = [function for function in used if _is_root(function) or function not in self.inlined]
        self.size = sum(self.sizes[function] for function in self.kept)


def _expand(call: CallOp, callee: FuncOp) -> list[CallOp]:
    """Put a copy of the callee in place of a call, and give the calls in that copy."""
    mapping: dict[SSAValue, SSAValue] = dict(zip(callee.args, call.arguments, strict=True))
    builder, end = Builder.before(call), terminator(callee.body)
    copies = [builder.copy(op, mapping) for op in callee.body.block.ops if op is not end]
    for parameter, argument in zip(callee.args, call.arguments, strict=True):
        argument.name_hint = argument.name_hint or parameter.name_hint
    substitute(call.results, [mapping[value] for value in end.operands])
    discard(call)
    return [op for copy in copies for op in (copy, *walk(copy)) if isinstance(op, CallOp)]
