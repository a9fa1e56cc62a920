"""The simplifications of `vsa` and of loops. Each holds for all inputs, NaN and infinities included."""

from __future__ import annotations

from xdsl.ir import Operation
from xdsl.pattern_rewriter import RewritePattern

from sutra.dialects import softhalt, softmux, vsa
from sutra.passes.simplify import control, lists, scalars

_PATTERNS: list[tuple[type[Operation], RewritePattern]] = [
    (vsa.IfOp, control.KnownBranch()),
    (vsa.IfOp, control.PlainCondition()),
    (vsa.IfOp, control.ForwardedResult()),
    (vsa.ChooseOp, control.KnownChoice()),
    (vsa.FailOp, control.NeverFails()),
    (vsa.WhileOp, control.NeverRuns()),
    (vsa.WhileOp, control.UnchangingState()),
    (softhalt.CellOp, control.NeverReached()),
    (vsa.ArithmeticOp, scalars.NeutralOperand()),
    (vsa.AddOp, scalars.MergeOffsets()),
    (vsa.SubOp, scalars.MergeOffsets()),
    (vsa.MathOp, scalars.DoubleMinus()),
    (vsa.NotOp, scalars.NegatedTest()),
    (vsa.CompareOp, scalars.CompareWithItself()),
    (vsa.CompareOp, scalars.SignOfBool()),
    (vsa.ConvertOp, scalars.ConvertBack()),
    (vsa.LengthOp, lists.KnownLength()),
    (vsa.GetOp, lists.KnownItem()),
    (softmux.PickOp, lists.GuardedSet()),
    (vsa.ConcatOp, lists.ConcatEmpty()),
]


def patterns_for(kind: type[Operation]) -> list[RewritePattern]:
    folds: list[RewritePattern] = [scalars.FoldConstants()] if kind.dialect_name() == "vsa" else []
    return folds + [pattern for matched, pattern in _PATTERNS if issubclass(kind, matched)]
