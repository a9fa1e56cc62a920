"""Whether a full vector is a lifted number, as far as the ops that made it show."""

from __future__ import annotations

import enum

from xdsl.ir import Operation, SSAValue

from sutra.plugin import Context, Value, vsa
from sutra.plugin.types import VECTOR

_DEPTH = 12
_MEANINGS = (
    vsa.EmbedOp,
    vsa.EmbedAllOp,
    vsa.RandomOp,
    vsa.PackedOp,
    vsa.ConstantOp,
    vsa.MatmulOp,
    vsa.TrainableOp,
    vsa.NgramsOp,
    vsa.ZerosOp,
    vsa.GaussianOp,
    vsa.ReshapeOp,
    vsa.SoftmaxOp,
    vsa.LogSoftmaxOp,
)
_PASS_ON = (
    vsa.RollOp,
    vsa.RowRangeOp,
    vsa.TakeRowsOp,
    vsa.NormalizeOp,
    vsa.MathOp,
    vsa.RowOp,
    vsa.ShuffleOp,
    vsa.ConvertOp,
)
_COMBINE = (vsa.AddOp, vsa.SubOp, vsa.MulOp, vsa.DivOp, vsa.MaxOp, vsa.MinOp, vsa.PowOp, vsa.StackOp, vsa.ChooseOp)


class _Holds(enum.Flag):
    MEANING = enum.auto()
    LIFT = enum.auto()
    UNKNOWN = enum.auto()
    WHOLE = enum.auto()
    """A binding or a bundle of something unknown: no number as it stands, though unbinding may give one."""


def acts_on_entries(context: Context, *operands: Value) -> bool:
    """Whether a function of numbers takes these full vectors entry by entry. If not, it reads their real axes."""
    held = [_Tracer(context).holds(value.ssa, _DEPTH) for value in operands if value.type == VECTOR]
    if any(each & (_Holds.MEANING | _Holds.WHOLE) for each in held):
        return True
    if any(_Holds.UNKNOWN in each for each in held):
        context.warn(
            "only the real axis of this vector is read, which gives 0 for an embedding; write 'real(v)' for a number, "
            "or 'Tensor.Entries(v)' to work entry by entry"
        )
    return False


class _Tracer:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._known: dict[SSAValue, _Holds] = {}

    def holds(self, value: SSAValue, depth: int) -> _Holds:
        if value not in self._known:
            op = value.owner
            self._known[value] = self._of(op, depth - 1) if depth and isinstance(op, Operation) else _Holds.UNKNOWN
        return self._known[value]

    def _together(self, values: list[SSAValue], depth: int) -> _Holds:
        held = _Holds(0)
        for value in values:
            if vsa.rank_of(value.type):
                held |= self.holds(value, depth)
        return held

    def _of(self, op: Operation, depth: int) -> _Holds:
        if isinstance(op, _MEANINGS):
            return _Holds.MEANING
        if isinstance(op, vsa.LiftOp | vsa.LiftTextOp):
            return _Holds.LIFT
        if isinstance(op, vsa.ZeroOp):
            return _Holds(0)
        if isinstance(op, vsa.GlobalOp):
            defined = self._context.compilation.top_level.defined(op.symbol.data)
            return _Holds.UNKNOWN if defined is None else self.holds(defined, depth)
        source = op.input.owner if isinstance(op, vsa.ConvertOp) else None
        if isinstance(source, vsa.ConvertOp) and source.input.type == vsa.VECTOR:  # `Tensor.Entries`
            return _Holds.MEANING
        if isinstance(op, vsa.UnbindOp):
            held = self.holds(op.operands[1], depth)
            return held if held in (_Holds.MEANING, _Holds.LIFT) else _Holds.UNKNOWN
        if isinstance(op, vsa.BindOp | vsa.BundleOp):
            held = self._together(list(op.operands[1:] if isinstance(op, vsa.BindOp) else op.operands), depth)
            return held | _Holds.WHOLE if _Holds.UNKNOWN in held else held
        if isinstance(op, _PASS_ON + _COMBINE):
            return self._together(list(op.operands), depth)
        return _Holds.UNKNOWN
