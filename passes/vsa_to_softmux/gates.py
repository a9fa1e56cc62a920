"""Keep the gradients of an arm away from the rows that do not reach it.

A mux sends such a row a gradient of 0, but the arm's ops multiply that by their derivatives, and 0 · ∞ is NaN.
A gate on the way into the arm passes nothing back in that row, whatever arrives.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache

from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Operation, SSAValue

from sutra.dialects import kleene, softmux, vsa, worlds
from sutra.dialects.enums import MathFunction
from sutra.dialects.links import operands_of
from sutra.passes.support.building import Builder
from sutra.passes.support.rewriting import is_pure
from sutra.passes.vsa_to_softmux.reach import Reach

# Their derivatives are constants, so a gradient of 0 stays 0.
_MOVES = (
    *(vsa.AddOp, vsa.SubOp, vsa.MinOp, vsa.MaxOp, vsa.ConvertOp, vsa.CompareOp, vsa.NotOp, kleene.NotOp),
    *(vsa.ListOp, vsa.RepeatOp, vsa.FillOp, vsa.GetOp, vsa.SetOp, vsa.ConcatOp, vsa.SliceOp, vsa.ReverseOp),
    *(vsa.StackOp, vsa.RowOp, vsa.SetRowOp, vsa.TransposeOp, vsa.LiftOp, vsa.AxisOp, vsa.ShuffleOp),
    *(vsa.ReshapeOp, vsa.RowRangeOp, vsa.TakeRowsOp, vsa.RollOp, vsa.SortOp),
    *(vsa.WriteFrameOp, vsa.ReadFrameOp, softmux.PickOp, softmux.GateOp),
    *(worlds.CollectOp, worlds.WeightsOp, worlds.SumOp),
)
_STEPS = (
    MathFunction.NEG,
    MathFunction.SIGN,
    MathFunction.FLOOR,
    MathFunction.CEIL,
    MathFunction.TRUNC,
    MathFunction.ROUND,
    MathFunction.SINGLE,
)
_PRODUCTS = (vsa.MulOp, vsa.MatmulOp, vsa.BindingOp)
_PARTIAL = (vsa.RealOp, vsa.RemOp, vsa.ModOp, vsa.MathOp)


@cache
def holds_floats(type_: Attribute) -> bool:
    if isinstance(type_, vsa.ListType | vsa.StackType):
        return holds_floats(type_.element)
    return softmux.is_float(type_) or type_ == worlds.WEIGHTS


class Gates:
    """Sees the ops of one function in order, and gates the operands that need it."""

    def __init__(self, function: FuncOp, parameters: set[str]) -> None:
        self.parameters = parameters
        self.shared: set[SSAValue] = set()
        """Values that are the same in every row. A gate would make a copy of a tensor per row."""
        self.sealed: dict[SSAValue, int] = {}
        """The values that have a gradient, each with the depth of the deepest arm whose gates it must pass."""
        self.in_states: set[SSAValue] = set()
        """Values that have the states of `worlds` as one more batch axis."""
        self.assume_differentiable(function.args)

    def assume_differentiable(self, values: Iterable[SSAValue], depth: int = -1) -> None:
        self.sealed.update((value, depth) for value in values if holds_floats(value.type))

    def guard(self, op: Operation, reach: Reach, builder: Builder) -> None:
        """Gate the operands of `op`, which is about to be added at `builder`."""
        if type(op) is CallOp or (isinstance(op, vsa.GlobalOp) and op.symbol.data in self.parameters):
            self.assume_differentiable(op.results)
        if isinstance(op, worlds.ENTRANCES):
            self.in_states.add(op.result)
            self.assume_differentiable(op.results if op.input in self.sealed else ())
        if not is_pure(op):
            return
        if not self.in_states.isdisjoint(operands_of(op)):
            self.in_states.update(() if isinstance(op, worlds.EXITS) else op.results)
            reach = reach.in_states(builder) if reach.partial and not self._is_linear(op) else reach
        if any(map(self.sealed.__contains__, operands_of(op))) and holds_floats(op.results[0].type):
            depth = self._gate(op, reach, builder) if reach.partial and not self._is_linear(op) else reach.depth
            depths = (self.sealed[operand] for operand in operands_of(op) if operand in self.sealed)
            self.assume_differentiable(op.results, min(depth, *depths))
        if self.shared.issuperset(operands_of(op)):
            self.shared.update(op.results)

    def _is_linear(self, op: Operation) -> bool:
        if isinstance(op, vsa.MathOp):
            return op.function.data in _STEPS
        if isinstance(op, vsa.DivOp):
            return self._is_factor(op.rhs) and not vsa.rank_of(op.rhs.type)
        return isinstance(op, _MOVES) or (isinstance(op, _PRODUCTS) and any(map(self._is_factor, op.operands)))

    def _is_factor(self, value: SSAValue) -> bool:
        """Whether `value` is a constant that is safe to multiply or divide by."""
        if vsa.rank_of(value.type):
            return value in self.shared and value not in self.sealed
        known = vsa.constant_value(value)
        return known is not None and math.isfinite(known) and known != 0

    def _gate(self, op: Operation, reach: Reach, builder: Builder) -> int:
        """Gives the depth down to which the result is sealed."""
        partial = isinstance(op, _PARTIAL)

        def can_gate(value: SSAValue) -> bool:
            if value not in self.shared:
                return softmux.is_float(value.type)
            return value in self.sealed and softmux.is_float(value.type) and (partial or not vsa.rank_of(value.type))

        # A gradient that cannot be stopped must be finite: the other operands are made 1, and the result is gated.
        leaks = any(operand in self.sealed and not can_gate(operand) for operand in op.operands)
        for index, operand in enumerate(op.operands):
            is_open = self.sealed.get(operand, reach.depth) < reach.depth
            if can_gate(operand) and (is_open or leaks or partial):
                op.operands[index] = self._gated(operand, reach, builder)
        return -1 if leaks else reach.depth

    def _gated(self, value: SSAValue, reach: Reach, builder: Builder) -> SSAValue:
        if value not in reach.gated:
            reach.gated[value] = builder.value(softmux.GateOp(reach.mask(), value), value.name_hint)
            if value in self.sealed:
                self.sealed[reach.gated[value]] = reach.depth
        return reach.gated[value]
