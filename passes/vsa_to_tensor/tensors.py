"""Dense tensors. Their entries have the precision of vectors, and become doubles when taken out."""

from __future__ import annotations

import math

from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder
from sutra.passes.support.to_tensor.conversion import same_op

_REDUCTIONS = {
    vsa.Reduction.SUM: t.Reduction.SUM,
    vsa.Reduction.MAX: t.Reduction.AMAX,
    vsa.Reduction.MIN: t.Reduction.AMIN,
}


def _unboxed(x: Term) -> Term:
    return x if x.rank else x.to("f64")


def _flat(x: Term) -> Term:
    return x if x.rank == 1 else _flat(x.build(t.FlattenOp, -1, x))


def length(x: Term, *, keep: bool = False) -> Term:
    """|x| along the last axis. It is summed in f64, where the square of no float32 overflows or vanishes."""
    return x.to("f64").norm(keep=keep)


def divisor(x: Term, *, keep: bool = False) -> Term:
    """|x|, or 1 for a zero vector: dividing by it leaves that zero, with a gradient of a moderate size."""
    return length(x, keep=keep).math(t.Divisor.DIVISOR).to(x.element)


def normalized(x: Term) -> Term:
    """x / |x|, along the last axis."""
    return x / divisor(x, keep=True)


def _stack(build: TermBuilder, op: vsa.StackOp, *inputs: Term) -> Term:
    return build(t.StackOp, *inputs).to("real")


def _row(build: TermBuilder, op: vsa.RowOp, x: Term, index: Term) -> Term:
    return _unboxed(build(t.TakeOp, x, index))


def _set_row(build: TermBuilder, op: vsa.SetRowOp, x: Term, index: Term, row: Term) -> Term:
    chosen = x.iota(-x.rank).compare(Predicate.EQ, index)
    while chosen.rank < x.rank:
        chosen = chosen.unsqueeze(-1)
    return build.where(chosen, row, x)


def _size(build: TermBuilder, op: vsa.SizeOp, x: Term) -> Term:
    return build(t.SizeOp, -x.rank, x)


def _norm(build: TermBuilder, op: vsa.NormOp, x: Term) -> Term:
    return _unboxed(length(_flat(x)).to("real"))


def _normalize(build: TermBuilder, op: vsa.NormalizeOp, x: Term) -> Term:
    return x / divisor(_flat(x), keep=True)


def _matmul(build: TermBuilder, op: vsa.MatmulOp, a: Term, b: Term) -> Term:
    return _unboxed(build(t.LinearOp, b, a) if (a.rank, b.rank) == (2, 1) else a @ b)


def _outer(build: TermBuilder, op: vsa.OuterOp, a: Term, b: Term) -> Term:
    return a.unsqueeze(-1) * b


def _kron(build: TermBuilder, op: vsa.KronOp, a: Term, b: Term) -> Term:
    if a.rank == b.rank == 1:
        return build(t.FlattenOp, -1, a.unsqueeze(-1) * b)
    blocks = a.at_rank(2).unsqueeze(-2).unsqueeze(-1) * b.at_rank(2).unsqueeze(-2)  # [i, k, j, l] = aᵢⱼ bₖₗ
    return build(t.FlattenOp, -2, build(t.FlattenOp, -1, blocks))


def _reduce(build: TermBuilder, op: vsa.ReduceOp, x: Term) -> Term:
    return _unboxed(x.reduce(_REDUCTIONS[op.kind.data]))


def _argmax(build: TermBuilder, op: vsa.ArgmaxOp, x: Term) -> Term:
    return x.argmax()


def _hardmax(build: TermBuilder, op: vsa.HardmaxOp, x: Term) -> Term:
    return build.where(x.iota().compare(Predicate.EQ, x.argmax(keep=True)), build.constant(1, "real"), 0)


def _first_rows(build: TermBuilder, op: vsa.FirstRowsOp, x: Term, count: Term) -> Term:
    return build.where(x.iota(-2).compare(Predicate.LT, count), build.constant(1, "real"), 0)


def _max_of_others(build: TermBuilder, op: vsa.MaxOfOthersOp, x: Term) -> Term:
    """The largest entry sees the second largest, and every other entry sees the largest."""
    is_top = x.iota().compare(Predicate.EQ, x.argmax(keep=True))
    second = build.where(is_top, -math.inf, x).reduce(t.Reduction.AMAX, keep=True)
    return build.where(is_top, second, x.reduce(t.Reduction.AMAX, keep=True))


RULES: Rules = {
    vsa.StackOp: _stack,
    vsa.RowOp: _row,
    vsa.SetRowOp: _set_row,
    vsa.SizeOp: _size,
    vsa.NormOp: _norm,
    vsa.NormalizeOp: _normalize,
    vsa.MatmulOp: _matmul,
    vsa.OuterOp: _outer,
    vsa.KronOp: _kron,
    vsa.TransposeOp: same_op(t.TransposeOp),
    vsa.ReduceOp: _reduce,
    vsa.ArgmaxOp: _argmax,
    vsa.SoftmaxOp: same_op(t.SoftmaxOp),
    vsa.LogSoftmaxOp: same_op(t.LogSoftmaxOp),
    vsa.MaxOfOthersOp: _max_of_others,
    vsa.HardmaxOp: _hardmax,
    vsa.PaddedOp: same_op(t.RaggedItemsOp),
    vsa.FirstRowsOp: _first_rows,
}
