"""Several rows in the lanes of one vector. As in `softmux`, both arms are computed, and a halted row is frozen.

If any lane fails, the whole step is given up, and the host runs those rows one at a time to find the failure.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from xdsl.dialects import llvm
from xdsl.dialects.builtin import i1, i64
from xdsl.dialects.func import FuncOp
from xdsl.ir import Block, Operation, SSAValue

from sutra.dialects import vsa
from sutra.passes.vsa_to_llvm import scalars
from sutra.passes.vsa_to_llvm.code import VOID, Code
from sutra.passes.vsa_to_llvm.rows import Run


def in_lanes(function: FuncOp) -> Run:
    def run(code: Code, arguments: Sequence[SSAValue], give_up: Callable[[SSAValue], None]) -> Sequence[SSAValue]:
        lanes = _Lanes(code, give_up)
        results = lanes.block(function.body.block, arguments, code.constant(-1, code.wide(i1)))
        code.call("sutra.settle", VOID, code.arguments[0], lanes.fuel)
        give_up(code.call("sutra.has_failed", i1, code.arguments[0])[0])
        return results

    return run


class _Lanes:
    def __init__(self, code: Code, give_up: Callable[[SSAValue], None]) -> None:
        self.code, self.give_up = code, give_up
        self.values: dict[SSAValue, SSAValue] = {}
        self.fuel = code.variable(i64)
        code.call("sutra.refuel", VOID, self.fuel)

    def block(self, block: Block, arguments: Sequence[SSAValue], reach: SSAValue) -> list[SSAValue]:
        self.values.update(zip(block.args, arguments, strict=True))
        *ops, end = block.ops
        for op in ops:
            self.values.update(zip(op.results, self._op(op, [self.values[x] for x in op.operands], reach), strict=True))
        return [self.values[value] for value in end.operands]

    def _any(self, mask: SSAValue) -> SSAValue:
        return self.code.intrinsic("vector.reduce.or", mask, result=i1)

    def _op(self, op: Operation, operands: list[SSAValue], reach: SSAValue) -> Sequence[SSAValue]:
        code = self.code
        if isinstance(op, vsa.WhileOp):
            return self._loop(op, operands, reach)
        if isinstance(op, vsa.FailOp):
            self.give_up(self._any(code.binary(llvm.AndOp, reach, operands[0])))
            return []
        if isinstance(op, vsa.IfOp):
            masks = (code.binary(llvm.AndOp, reach, taken) for taken in (operands[0], code.negate(operands[0])))
            arms = [self.block(region.block, [], mask) for region, mask in zip(op.regions, masks, strict=True)]
            return [code.select(operands[0], a, b) for a, b in zip(*arms, strict=True)]
        return [scalars.RULES[type(op)](code, op, *operands)]

    def _loop(self, op: vsa.WhileOp, initial: list[SSAValue], reach: SSAValue) -> Sequence[SSAValue]:
        """A frozen row fails its test again, so no mask is carried."""
        code, test, after = self.code, Block(arg_types=[value.type for value in initial]), Block()
        code.jump(test, *initial)
        state = code.enter(test)
        running = code.binary(llvm.AndOp, reach, self.block(op.test.block, state, reach)[0])
        code.branch(self._any(running), body := Block(), after)
        code.enter(body)
        stepped = self.block(op.body.block, state, running)
        following = [code.select(running, new, old) for new, old in zip(stepped, state, strict=True)]
        self.give_up(code.call("sutra.tick", i1, code.arguments[0], self.fuel)[0])
        code.jump(test, *following)
        code.enter(after)
        return state
