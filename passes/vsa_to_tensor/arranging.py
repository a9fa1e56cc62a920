"""Reshaping, taking rows, rolling and sorting."""

from __future__ import annotations

from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder
from sutra.passes.vsa_to_tensor.scalars import saturate
from sutra.passes.vsa_to_tensor.vectors import joined, semantic, synthetic


def _reshape(build: TermBuilder, op: vsa.ReshapeOp, x: Term) -> Term:
    sizes = op.literal("sizes")
    return build(t.ReshapeOp, sizes, x, result=t.dense("real", len(sizes)))


def _row_range(build: TermBuilder, op: vsa.RowRangeOp, x: Term) -> Term:
    return x.slice(op.start.data, op.stop.data, axis=-x.rank)


def _take_rows(build: TermBuilder, op: vsa.TakeRowsOp, x: Term, *indices: Term) -> Term:
    places = saturate(build, indices[0].to("f64")) if indices[0].rank else build(t.StackOp, *indices)
    return build(t.TakeRowsOp, x, places.named("indices"))


def _rolled(build: TermBuilder, x: Term, shift: Term) -> Term:
    if shift.literal is not None and abs(shift.literal) < 2**31:
        return build(t.RollOp, -x.rank, shift.literal, x)
    count = build.elementwise(t.MaximumOp, build(t.SizeOp, -x.rank, x), 1)
    places = x.iota(-x.rank) - build.elementwise(t.RemainderOp, shift, count)
    return build(t.TakeRowsOp, x, build.elementwise(t.RemainderOp, places, count))


def _roll(build: TermBuilder, op: vsa.RollOp, x: Term, shift: Term) -> Term:
    if op.result.type == vsa.VECTOR:
        return joined(build, _rolled(build, semantic(x), shift), synthetic(x))
    return _rolled(build, x, shift)


def _sort(build: TermBuilder, op: vsa.SortOp, x: Term) -> Term:
    return build(t.TakeRowsOp, x, build(t.FlipOp, -1, build(t.RankingOp, x)))


def _ranking(build: TermBuilder, op: vsa.RankingOp, x: Term) -> Term:
    return build(t.RaggedPackOp, build(t.RankingOp, x), build(t.SizeOp, -1, x))


RULES: Rules = {
    vsa.ReshapeOp: _reshape,
    vsa.RowRangeOp: _row_range,
    vsa.TakeRowsOp: _take_rows,
    vsa.RollOp: _roll,
    vsa.SortOp: _sort,
    vsa.RankingOp: _ranking,
}
