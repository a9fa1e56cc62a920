"""Turn failure from an effect into data."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp, UnitAttr
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Block, Operation, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import failures, kernel, kleene, softmux, vsa
from sutra.dialects.enums import Predicate
from sutra.dialects.support import location_of
from sutra.passes.support.building import Builder, add_state, append_operand, discard, reshape, retype, terminator
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import require_none


@dataclass(frozen=True)
class ThreadFailuresPass(ModulePass):
    """Replaces `vsa.fail` by a status: per row, 0 or the code of its first failure.

    A function that can fail returns its status last. A row that has failed leaves its loop and starts no other.
    """

    name = "thread-failures"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        require_none(op, (vsa.IfOp,), "must be flattened first: run vsa-to-softmux")
        threader = _Threader(op)
        for function in threader.graph.ops:
            if function in threader.failing:
                threader.function(function)
        failures.set_failures(op, threader.table)
        require_none(op, (vsa.FailOp,), "is not in a function or a vsa.while")


class _Status:
    """The failures of a block so far. They are merged only when asked for, at one op each."""

    def __init__(self) -> None:
        self.causes: list[tuple[SSAValue | None, SSAValue]] = []
        """In order: a condition and its code, or None and a status."""
        self._fine: tuple[SSAValue, SSAValue] | None = None

    def add_result_of(self, op: Operation) -> None:
        """Give `op` one more result, its status."""
        code = reshape(op, op.operands, op.results, [vsa.INT]).results[-1]
        code.name_hint = "status"
        self.causes.append((None, code))

    def value(self, builder: Builder) -> SSAValue:
        status = self.causes.pop()[1] if self.causes[-1][0] is None else builder.constant(0)
        for condition, code in reversed(self.causes):
            status = builder.value(
                softmux.PickOp(condition or builder.compare(Predicate.NE, code, 0), code, status), "status"
            )
        self.causes = [(None, status)]
        return status

    def fine(self, builder: Builder) -> SSAValue:
        """Whether the row has not failed."""
        status = self.value(builder)
        if self._fine is None or self._fine[0] is not status:
            self._fine = status, builder.compare(Predicate.EQ, status, 0, "fine")
        return self._fine[1]


class _Threader:
    def __init__(self, module: ModuleOp) -> None:
        self.graph = CallGraph(module)
        self.failing = self.graph.running((vsa.FailOp, kernel.LaunchOp))
        self.threaded = set(filter(failures.can_fail, self.graph.ops))
        self.launched = {op for f in self.threaded for op in self.graph.ops[f] if isinstance(op, kernel.LaunchOp)}
        """The launches that have their status already."""
        self.looping = self.graph.running((vsa.WhileOp, kernel.LaunchOp))
        self.table = failures.get_failures(module)
        self.codes = {failure: code for code, failure in enumerate(self.table, 1)}

    def function(self, function: FuncOp) -> None:
        status, end = self._block(function.body.block), terminator(function.body)
        if function in self.threaded:
            status.causes.insert(0, (None, end.operands[-1]))
            end.operands = end.operands[:-1]
        builder = Builder.before(end)
        append_operand(end, status.value(builder) if status.causes else builder.constant(0))
        function.attributes[failures.FAILS] = UnitAttr()
        retype(function)

    def _block(self, block: Block) -> _Status:
        status = _Status()
        for op in block.ops:
            if isinstance(op, vsa.FailOp):
                status.causes.append((op.condition, Builder.before(op).constant(self._code(op))))
                discard(op)
            elif isinstance(op, vsa.WhileOp):
                self._loop(op, status)
            elif isinstance(op, CallOp):
                self._call(op, status)
            elif isinstance(op, kernel.LaunchOp) and op not in self.launched:
                self._launch(op, status)
        return status

    def _code(self, op: vsa.FailOp) -> int:
        if (failure := (op.message.data, location_of(op))) not in self.codes:
            self.table.append(failure)
            self.codes[failure] = len(self.table)
        return self.codes[failure]

    def _call(self, call: CallOp, status: _Status) -> None:
        callee, builder = self.graph.callee(call), Builder.before(call)
        if status.causes and callee in self.looping and failures.takes_reach(callee):
            reach = builder.value(kleene.AndOp(status.fine(builder), call.operands[-1]), "reach")
            call.operands = [*call.operands[:-1], reach]
        if callee in self.failing and callee not in self.threaded:
            status.add_result_of(call)

    def _launch(self, launch: kernel.LaunchOp, status: _Status) -> None:
        if status.causes:
            builder = Builder.before(launch)
            launch.operands[0] = builder.value(kleene.AndOp(status.fine(builder), launch.reach), "reach")
        status.add_result_of(launch)

    def _loop(self, loop: vsa.WhileOp, status: _Status) -> None:
        test = terminator(loop.test)
        in_test = Builder.before(test, loop)
        before = status.fine(Builder.before(loop)) if status.causes else None
        # Each tick starts from 0, since a row runs it only if it has not failed.
        if (tick := self._block(loop.body.block)).causes:
            end = terminator(loop.body)
            loop = add_state(loop, Builder.before(loop).constant(0), "status")
            append_operand(end, tick.value(Builder.before(end, loop)))
            fine = in_test.compare(Predicate.EQ, loop.test.block.args[-1], 0, "fine")
            test.operands = [in_test.value(kleene.AndOp(fine, test.operands[0]))]
            status.causes.append((None, loop.results[-1]))
        if before is not None:
            test.operands = [in_test.value(kleene.AndOp(before, test.operands[0]))]
