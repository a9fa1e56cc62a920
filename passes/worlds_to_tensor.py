"""Tables of states as gathers, sums and log-sum-exps."""

from __future__ import annotations

import math
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.dialects import tensor_op as t
from sutra.dialects import vsa, worlds
from sutra.dialects.enums import MathFunction
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder, convert
from sutra.passes.support.to_tensor.conversion import bridge

_LONG_RUN = 128
"""From this many states on, a sum's arithmetic costs more than its calls."""
_NEGLIGIBLE = -100.0
"""The logarithm of a share that is far below the rounding of any sum."""


def _across(build: TermBuilder, op: worlds.AcrossOp, xs: Term) -> Term:
    if op.result.type in (vsa.INT, vsa.NUMBER, vsa.TRUTH, vsa.BOOL) and (known := vsa.constant_value(op.input)):
        assert isinstance(xs.value.type, t.RaggedType)
        if len(known) == op.count.data:  # A tensor has no length to be cut to.
            xs = build(t.ConstantOp, known, result=t.dense(t.as_dense(xs.value.type.item).element, 1))
    return build(t.AcrossOp, op.count.data, xs)


def _as_list(build: TermBuilder, items: Term, length: Term) -> Term:
    return items if items.is_ragged else build(t.RaggedPackOp, items, length)


def _collect(build: TermBuilder, op: worlds.CollectOp, x: Term) -> Term:
    return _as_list(build, build(t.CollectOp, op.count.data, x), build.constant(op.count.data, "i64"))


def _finite(build: TermBuilder, weights: Term) -> Term:
    return build(t.ClampOp, worlds.IMPOSSIBLE, math.inf, weights)


def _weights(build: TermBuilder, op: worlds.WeightsOp, x: Term) -> Term:
    return build(t.CollectOp, op.count.data, x)


def _sum(build: TermBuilder, op: worlds.SumOp, x: Term) -> Term:
    return build(t.CollectOp, op.count.data, x).reduce("sum", -1 - x.rank)


def _outcomes(build: TermBuilder, op: worlds.OutcomesOp, scores: Term) -> Term:
    if isinstance(maker := op.scores.owner, vsa.ConvertOp):  # The list need not be made.
        scores = Term(build, bridge(build, maker.input, t.VECTOR)).to("f64")
    row = build(t.CollectOp, op.count.data, build(t.AcrossOp, op.count.data, scores))
    weights = _finite(build, build(t.LogSoftmaxOp, row))
    return build(t.FlattenOp, -1, build(t.CollectOp, op.states.data, weights)) if op.states.data else weights


def _take(build: TermBuilder, op: worlds.TakeOp, weights: Term) -> Term:
    indices = build(t.ConstantOp, op.literal("indices"), result=t.dense("i64", 1)).named("states")
    return build(t.GatherOp, weights, indices)


def _merge(build: TermBuilder, op: worlds.MergeOp, weights: Term) -> Term:
    runs = build(t.RunsOp, op.count.data, weights)
    if op.kind.data == worlds.Merging.MAX:
        return runs.reduce("amax")
    if op.count.data < _LONG_RUN:
        return runs.reduce("logsumexp")
    # An exponential that underflows, as that of an impossible state does, takes many times as long as another.
    largest = runs.reduce("amax", keep=True)
    shares = build(t.ClampOp, _NEGLIGIBLE, math.inf, runs - largest).math(MathFunction.EXP)
    return shares.reduce("sum").math(MathFunction.LOG) + largest.reduce("amax")


def _best(build: TermBuilder, op: worlds.BestOp, weights: Term) -> Term:
    places = build(t.RunsOp, op.count.data, weights).argmax()
    return _as_list(build, places, build(t.SizeOp, -1, places))


RULES: Rules = {
    worlds.SpreadOp: lambda build, op, x: build(t.SpreadOp, x),
    worlds.AcrossOp: _across,
    worlds.CollectOp: _collect,
    worlds.WeightsOp: _weights,
    worlds.SumOp: _sum,
    worlds.OutcomesOp: _outcomes,
    worlds.TakeOp: _take,
    worlds.TimesOp: lambda build, op, a, b: a + b,
    worlds.MergeOp: _merge,
    worlds.BestOp: _best,
    worlds.OnlyOp: lambda build, op, weights: build(t.SelectOp, -1, 0, weights),
}


@dataclass(frozen=True)
class WorldsToTensorPass(ModulePass):
    """Write each op on a table of states as tensor ops, with the states as the last batch axis."""

    name = "worlds-to-tensor"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        convert(op, RULES)
