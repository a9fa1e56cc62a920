"""Turn each cycle of calls into one loop.

`paths` follows the code after a call to see whether it is a tail call, `segments` cuts the functions at their
recursive calls, and `machine` runs the pieces in a `vsa.while`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Block, Operation, Region
from xdsl.passes import ModulePass

from sutra.base.diagnostics import CompileError
from sutra.dialects import program, vsa
from sutra.dialects.support import location_of
from sutra.passes.recursion_to_loop.machine import Machine
from sutra.passes.recursion_to_loop.segments import Recursion
from sutra.passes.support.building import Builder, block_for, discard, retype
from sutra.passes.support.graphs import CallGraph


@dataclass(frozen=True)
class RecursionToLoopPass(ModulePass):
    """Replaces recursion by a `vsa.while`: with no stack for tail calls and exact folds, else over stacks of frames."""

    name = "recursion-to-loop"

    max_depth: int | None = None
    """The most frames. It defaults to the module's option."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        options = program.get_options(op)
        if self.max_depth is not None:
            options = options.updated(max_depth=self.max_depth)
        graph = CallGraph(op)
        group = {function: index for index, members in enumerate(graph.components) for function in members}
        entered = {f for caller, callees in graph.callees.items() for f in callees if group[f] != group[caller]}
        position = {function: index for index, function in enumerate(graph.ops)}
        failing = graph.running(lambda inner: inner.name in ("vsa.fail", "prob.observe")) if graph.cycles else set()
        for cycle in graph.cycles:
            cycle = sorted(cycle, key=position.__getitem__)
            calls = {
                call: f
                for caller in cycle
                for call in graph.calls[caller]
                if group[f := graph.callee(call)] == group[caller]
            }
            _refuse_queries(calls)
            if failing.isdisjoint(cycle):  # a failure is an end too
                _require_an_end(cycle, calls)
            entries = [function for function in cycle if function in entered or program.is_public(function)]
            program.fix_option(op, "max_depth")
            machine = Machine(Recursion(cycle, calls), options.max_depth)
            for function, body in _bodies(machine, entries or cycle[:1], graph).items():
                for old in list(function.body.blocks):
                    for inner in old.ops:
                        discard(inner)
                    function.body.detach_block(old)
                function.body.add_block(body)
            for function in set(cycle).difference(entries or cycle[:1]):
                discard(function)


def _refuse_queries(calls: Iterable[Operation]) -> None:
    for call in calls:
        around = call.parent_op()
        while around is not None:
            if around.name == "prob.query":
                message = "a recursion cannot go through a query; move the query outside the recursive function"
                raise CompileError(message, location_of(call))
            around = around.parent_op()


def _require_an_end(cycle: list[FuncOp], calls: dict[CallOp, FuncOp]) -> None:
    ending: set[FuncOp] = set()

    def can_pass(op: Operation) -> bool:
        if isinstance(op, vsa.IfOp):
            return any(all(map(can_pass, region.ops)) for region in op.regions)
        return not isinstance(op, CallOp) or op not in calls or calls[op] in ending

    callers: dict[FuncOp, list[FuncOp]] = {}
    for call, callee in calls.items():
        caller = call.parent_op()
        while caller is not None and not isinstance(caller, FuncOp):
            caller = caller.parent_op()
        assert caller is not None
        callers.setdefault(callee, []).append(caller)
    pending = dict.fromkeys(cycle)
    while pending:
        if (function := pending.popitem()[0]) not in ending and all(map(can_pass, function.body.ops)):
            ending.add(function)
            pending.update(dict.fromkeys(callers[function]))
    for call, callee in calls.items():
        if callee not in ending:
            message = f"this recursion never ends: every path through '{callee.sym_name.data}' leads to another call"
            raise CompileError(message, location_of(call))


def _bodies(machine: Machine, entries: list[FuncOp], graph: CallGraph) -> dict[FuncOp, Block]:
    """The new body of each function that is called from outside. If there are several, they share the loop."""
    bodies = {function: block_for(function.args) for function in entries}
    shared: FuncOp | None = None
    for function, body in bodies.items():
        builder = Builder(body, function.location)
        inputs = machine.start(function, body.args, builder)
        if len(entries) == 1:
            outputs = machine.run(inputs, builder)
        else:
            if shared is None:
                inner = Builder(block_for(inputs), function.location)
                inner.add(ReturnOp(*machine.run(inner.block.args, inner)))
                name = graph.unused_name(f"{function.sym_name.data}.loop")
                shared = graph.functions[name] = FuncOp(name, ((), ()), Region(inner.block), "private")
                retype(Builder.before(function).add(shared))
            outputs = list(builder.add(CallOp(shared.sym_name.data, inputs, shared.function_type.outputs.data)).results)
        builder.add(ReturnOp(*machine.results(function, outputs)))
    return bodies
