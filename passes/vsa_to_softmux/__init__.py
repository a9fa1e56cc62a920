"""Flatten branches: both arms are computed, and a mux weighs their values."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp, UnitAttr
from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Block, Operation, Region, SSAValue
from xdsl.passes import ModulePass

from sutra.base.diagnostics import CompileError
from sutra.dialects import failures, kernel, kleene, program, softmux, vsa
from sutra.dialects.support import location_of
from sutra.passes.support.building import (
    UNSPECIFIED,
    Builder,
    add_argument,
    append_operand,
    block_for,
    discard,
    retype,
    substitute,
    terminator,
)
from sutra.passes.support.constness import trained_symbols
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import require_none
from sutra.passes.vsa_to_softmux.gates import Gates, holds_floats
from sutra.passes.vsa_to_softmux.reach import Reach


@dataclass(frozen=True)
class VsaToSoftmuxPass(ModulePass):
    """Flattens `vsa.if`, `vsa.choose` and `vsa.select` into muxes, so that every row computes both arms.

    An arm that a row does not reach must have no effect on it. So the arm's reach mask guards its failures,
    joins the tests of its loops, is passed to the functions that it calls, and gates its gradients.
    """

    name = "vsa-to-softmux"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        graph = CallGraph(op)
        graph.refuse_recursion()
        parameters = trained_symbols(op)
        differentiable = graph.running(lambda op: isinstance(op, vsa.GlobalOp) and op.symbol.data in parameters)
        differentiable |= {f for f in graph.ops if any(map(holds_floats, f.function_type.inputs))}
        differentiable -= {graph.functions.get(program.INITIALISER)}
        masked = _needing_reach(graph, differentiable)
        # The host's signature is fixed, so a public function hands its body to a private one.
        bodies = {f: _split(f, graph) if program.is_public(f) else f for f in graph.ops if f in masked}
        for function in graph.ops:
            holder, mask = bodies.get(function, function), None
            if function in masked:
                mask = add_argument(holder.body.block, vsa.BOOL, "reach")
                holder.attributes[failures.REACHED] = UnitAttr()
                retype(holder)
            gates = Gates(holder, parameters) if function in differentiable else None
            _Flattener(graph, bodies, gates).flatten(holder.body.block, Reach.start(holder.body.block, mask))
        require_none(op, (vsa.IfOp, vsa.ChooseOp, vsa.SelectOp), "is not in a function")


def _needing_reach(graph: CallGraph, differentiable: set[FuncOp]) -> set[FuncOp]:
    """The functions that may be called for a row that is not there, and would then fail, loop or spoil a gradient."""
    failing = graph.running((vsa.FailOp, kernel.LaunchOp))
    looping = graph.running((vsa.WhileOp, kernel.LaunchOp))
    masked: set[FuncOp] = set()
    for function in reversed(graph.callees_first):
        may_have_failed = False
        for op in graph.ops[function]:
            if isinstance(op, CallOp):
                callee = graph.callee(op)
                guarded = function in masked or op.parent_op() is not function
                sensitive = callee in failing or callee in looping or callee in differentiable
                if (guarded and sensitive) or (may_have_failed and callee in looping):
                    masked.add(callee)
                may_have_failed |= callee in failing
            may_have_failed |= isinstance(op, vsa.FailOp | kernel.LaunchOp)
    return {function for function in masked if not failures.takes_reach(function)}


def _split(function: FuncOp, graph: CallGraph) -> FuncOp:
    """Move a function's body to a new private one, which it then calls with a mask that is true."""
    name = graph.unused_name(f"{function.sym_name.data}.reached")
    inner = FuncOp(name, function.function_type, Region(function.body.detach_block(0)), "private")
    if failures.can_fail(function):
        inner.attributes[failures.FAILS] = UnitAttr()
    graph.functions[name] = Builder.before(function).add(inner)
    function.body.add_block(block := block_for(inner.args))
    builder = Builder(block, function.location)
    call = builder.add(CallOp(name, [*block.args, builder.constant(True, vsa.BOOL)], inner.function_type.outputs.data))
    builder.add(ReturnOp(*call.results))
    return inner


def _refuse_stack(choice: Operation, value: SSAValue) -> None:
    if isinstance(value.type, vsa.StackType):
        message = f"'{choice.name}' cannot choose between stacks in tensor code, since all rows share one"
        raise CompileError(message, location_of(choice))


@dataclass
class _Flattener:
    graph: CallGraph
    masked: dict[FuncOp, FuncOp]
    """For each callee that takes a mask, the function to call."""
    gates: Gates | None

    def flatten(self, block: Block, reach: Reach) -> None:
        """Move the ops of `block` to the end of `reach.block`, which may be the same. An arm's yield stays."""
        ops = list(block.ops)
        for op in ops if block is reach.block else ops[:-1]:
            block.detach_op(op)
            builder = Builder(reach.block, op.location)
            if isinstance(op, vsa.IfOp):
                self._branch(op, reach, builder)
            elif isinstance(op, vsa.ChooseOp | vsa.SelectOp):
                _refuse_stack(op, op.result)
                mux = (softmux.PickOp if isinstance(op, vsa.ChooseOp) else softmux.SelectOp)(*op.operands)
                substitute(op.results, self._add(mux, reach, builder).results)
                discard(op)
            elif isinstance(op, vsa.FailOp | kernel.LaunchOp):
                op.operands[0] = reach.restrict(op.operands[0], builder)
                builder.place(op)
            elif isinstance(op, vsa.WhileOp):
                self._loop(op, reach, builder)
            elif isinstance(op, CallOp) and (callee := self.masked.get(self.graph.callee(op))):
                mask = reach.mask() or builder.constant(True, vsa.BOOL)
                call = CallOp(callee.sym_name.data, op.arguments, op.result_types)
                append_operand(call, mask)
                substitute(op.results, self._add(call, reach, builder).results)
                discard(op)
            else:
                self._add(op, reach, builder)

    def _add(self, op: Operation, reach: Reach, builder: Builder) -> Operation:
        if self.gates:
            self.gates.guard(op, reach, builder)
        return builder.add(op)

    def _branch(self, op: vsa.IfOp, reach: Reach, builder: Builder) -> None:
        for region, taken in zip(op.regions, (True, False), strict=True):
            self.flatten(region.block, reach.arm(op, taken))

        def mux(a: SSAValue, b: SSAValue) -> SSAValue:
            if op.condition.type == vsa.TRUTH:
                return self._add(softmux.BlendOp(op.condition, a, b), reach, builder).results[0]
            for value, other in ((a, b), (b, a)):
                if isinstance(other.owner, Operation) and UNSPECIFIED in other.owner.attributes:
                    return value
            _refuse_stack(op, a)
            return self._add(softmux.PickOp(op.condition, a, b), reach, builder).results[0]

        substitute(op.results, list(map(mux, *map(vsa.yielded, op.regions))))
        discard(op)

    def _loop(self, op: vsa.WhileOp, reach: Reach, builder: Builder) -> None:
        # The body runs only for rows that pass the test, so it starts with no mask.
        if self.gates:
            self.gates.assume_differentiable([*op.body.block.args, *op.results])
        _Flattener(self.graph, self.masked, None).flatten(op.test.block, reach.inside(op.test.block))
        self.flatten(op.body.block, reach.inside(op.body.block))
        if mask := reach.mask():
            end = terminator(op.test)
            end.operands = [Builder.before(end, op).value(kleene.AndOp(mask, end.operands[0]))]
        builder.place(op)
