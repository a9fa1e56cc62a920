"""Picks, blends and selections as `where` and weighted sums."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.dialects import softmux, vsa
from sutra.dialects import tensor_op as t
from sutra.dialects.enums import MathFunction, Predicate
from sutra.passes.support.rewriting import require_none
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder, convert


def _pick(build: TermBuilder, op: softmux.PickOp, condition: Term, a: Term, b: Term) -> Term:
    return build(t.RaggedWhereOp, condition, a, b) if a.is_ragged else build.where(condition, a, b)


def _gate(build: TermBuilder, op: softmux.GateOp, reach: Term, x: Term) -> Term:
    return build.where(reach, x, 1)


def _blend(build: TermBuilder, op: softmux.BlendOp, truth: Term, a: Term, b: Term) -> Term:
    # A clamp would pass a gradient at exactly ±1, where the other value must not count.
    c = build.where(truth.math(MathFunction.ABS).compare(Predicate.GE, 1), truth.math(MathFunction.SIGN), truth)
    weights = (c + 1) * 0.5, (1 - c) * 0.5
    if op.result.type == vsa.TEXT:
        return _mix_texts(build, build(t.StackOp, *weights), (a, b))
    if a.is_ragged:
        both = build(t.StackOp, *weights)
        table = build(t.RaggedItemsOp, build(t.RaggedListOp, a, b))
        sizes = build(t.StackOp, build(t.RaggedLengthOp, a), build(t.RaggedLengthOp, b))
        length = build.where(both.compare(Predicate.GT, 0), sizes, 0).reduce(t.Reduction.AMAX)
        both = both.to(table.element)
        while both.rank < table.rank:
            both = both.unsqueeze(-1)
        return build(t.RaggedPackOp, _weighed(build, both, table).reduce(t.Reduction.SUM, -table.rank), length)
    return _weighed(build, weights[0], a) + _weighed(build, weights[1], b)


def _weighed(build: TermBuilder, weight: Term, x: Term) -> Term:
    if x.literal is not None and math.isfinite(x.literal):
        return weight * x
    # 0 · NaN is NaN, so a value of no weight is swapped for -0.0, which adds nothing even to a zero.
    return weight * build.where(weight.compare(Predicate.GT, 0), x, -0.0)


def _select(build: TermBuilder, op: softmux.SelectOp, *operands: Term) -> Term:
    scores, options = operands[: len(op.scores)], operands[len(op.scores) :]
    weights = build(t.SoftmaxOp, build(t.StackOp, *scores)).named("weights")
    if options[0].is_ragged:
        return _mix_texts(build, weights, options)
    stacked = build(t.StackOp, *options).named("options")
    weights = weights.to(stacked.element)
    if stacked.rank <= 2:
        return weights @ stacked
    while weights.rank < stacked.rank:
        weights = weights.unsqueeze(-1)
    return (weights * stacked).reduce(t.Reduction.SUM, -stacked.rank)


def _mix_texts(build: TermBuilder, weights: Term, texts: Sequence[Term]) -> Term:
    table = build(t.RaggedItemsOp, build(t.RaggedListOp, *texts)).to("f64").named("texts")
    mixed = (weights @ table).math(MathFunction.ROUND)
    is_content = mixed.compare(Predicate.GT, 0)
    length = build.where(is_content, mixed.iota() + 1, 0).reduce(t.Reduction.AMAX)
    return build(t.RaggedPackOp, build.where(is_content, mixed, 0).to("i64"), length)


RULES: Rules = {softmux.PickOp: _pick, softmux.GateOp: _gate, softmux.BlendOp: _blend, softmux.SelectOp: _select}


@dataclass(frozen=True)
class SoftmuxToTensorPass(ModulePass):
    """Writes each choice as a `where` or as a weighted sum."""

    name = "softmux-to-tensor"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        convert(op, RULES)
        require_none(op, tuple(set(softmux.SOFTMUX.operations) - RULES.keys()), "has no lowering to tensor_op")
