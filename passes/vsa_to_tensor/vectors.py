"""Superposition, cosines, and the way in and out of the synthetic block."""

from __future__ import annotations

import math
import sys
from collections.abc import Collection
from functools import partial, reduce
from operator import add

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue

from sutra.base import layout
from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.passes.support.constness import trained_symbols
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder
from sutra.passes.support.to_tensor.conversion import same_op
from sutra.passes.vsa_to_tensor.tensors import divisor, length, normalized

_LOW_TEXT_AXES = layout.TRUTH
"""How many code points of a lifted text lie before the truth axis. The rest start at `layout.STORAGE`."""


def semantic(x: Term) -> Term:
    known = x.build.made.get(("semantic", x.value))
    return Term(x.build, known) if known else x.slice(0, -layout.SYNTHETIC)


def synthetic(x: Term) -> Term:
    known = x.build.made.get(("synthetic", x.value))
    return Term(x.build, known) if known else x.slice(-layout.SYNTHETIC, 0)


def joined(build: TermBuilder, meaning: Term, rest: Term) -> Term:
    """The two blocks side by side. Whoever takes a vector apart again gets them back, with no copy made."""
    whole = build(t.ConcatOp, meaning, rest)
    if whole.rank == 1:
        build.made["semantic", whole.value], build.made["synthetic", whole.value] = meaning.value, rest.value
    return whole


def _from_synthetic(build: TermBuilder, *parts: Term) -> Term:
    return build(t.ConcatOp, build(t.ZerosOp, ("d",), result=t.VECTOR).named("zero_semantic_block"), *parts)


def _bundle(build: TermBuilder, op: vsa.BundleOp, *inputs: Term) -> Term:
    return normalized(reduce(add, inputs))


def _rows(build: TermBuilder, candidates: Term) -> tuple[Term, Term | None]:
    """Candidates as a matrix, and their number if some of its rows may be padding. Those rows are zero."""
    if not candidates.is_ragged:
        return candidates, None
    if isinstance(written_out := candidates.value.owner, t.RaggedListOp):
        return build(t.StackOp, *written_out.inputs).named("candidates"), None
    return build(t.RaggedItemsOp, candidates), build(t.RaggedLengthOp, candidates)


def _is_trained(trained: Collection[str], value: SSAValue) -> bool:
    if isinstance(op := value.owner, t.StackOp):
        return all(_is_trained(trained, row) for row in op.inputs)
    return isinstance(op, t.GlobalOp) and op.symbol.data in trained


def _similarity(
    trained: Collection[str], build: TermBuilder, op: vsa.SimilarityOp | vsa.UnitSimilarityOp, a: Term, b: Term
) -> Term:
    """One side is normalised before the product, which then cannot overflow. Most often `b` is the constant."""
    if not b.is_ragged and b.rank == 1:
        return ((a @ _unit_rows(build, op, b)) / divisor(a)).to("f64")
    rows, count = _rows(build, b)
    # Trained rows are measured in every call, which takes eight times as long in f64, and they are never near 1e±19.
    norms = rows.norm().math(t.Divisor.DIVISOR) if _is_trained(trained, rows.value) else divisor(rows)
    cosines = build(t.LinearOp, normalized(a), rows) / norms.named_after(rows, "norms")
    if not b.is_ragged:
        return cosines
    return build(t.RaggedPackOp, cosines.to("f64"), count or build(t.SizeOp, -2, rows).named_after(rows, "count"))


def _repeats_earlier_row(build: TermBuilder, rows: Term) -> Term:
    """A matrix product rounds equal rows differently by their places, so it cannot be left to break their tie.

    Rows are compared by a weighted sum in f64, which is taken the same way for each.
    """
    weights = (rows.iota() + 1).to("f64").math(MathFunction.SIN)
    return build(t.RepeatedOp, (rows.to("f64") * weights).reduce(t.Reduction.SUM))


def _unit_rows(build: TermBuilder, op: Operation, rows: Term) -> Term:
    return build.once(("unit", rows.value), lambda: normalized(rows).named_after(rows, "unit"))


def _best_row(build: TermBuilder, op: Operation, scores: Term, rows: Term) -> Term:
    ruled_out = _repeats_earlier_row(build, _unit_rows(build, op, rows))
    if not isinstance(op, vsa.BestRowOp) or op.zeros_last.data:
        ruled_out = length(rows).compare(Predicate.EQ, 0) | ruled_out
    mask = build.where(ruled_out, build.constant(-math.inf, "real"), 0)
    return (scores + mask.named_after(rows, "score_mask")).argmax()


def _argmax_cosine(build: TermBuilder, op: vsa.ArgmaxCosineOp, query: Term, candidates: Term) -> Term:
    """The query's length does not change the order, so it is never computed.

    Padding is zero and comes last, so it loses even to a candidate that is zero.
    """
    rows, _ = _rows(build, candidates)
    return _best_row(build, op, build(t.LinearOp, query, _unit_rows(build, op, rows)), rows)


def _lookup_rows(build: TermBuilder, op: vsa.LookupRowsOp, values: Term, queries: Term, keys: Term) -> Term:
    scores = build(t.LinearOp, queries, _unit_rows(build, op, keys))
    return build(t.RaggedGatherOp, values, _best_row(build, op, scores, keys)).named("answers")


def _project(build: TermBuilder, op: vsa.ProjectOp, *operands: Term) -> Term:
    blocks = [semantic(x) for x in operands] if op.block.data is vsa.Axes.SEMANTIC else operands
    matrices, vectors = blocks[: len(blocks) // 2], blocks[len(blocks) // 2 :]
    if len(vectors) == 1:
        return build(t.LinearOp, vectors[0], matrices[0].named("readout"))
    return build(t.JointLinearOp, build(t.ConcatOp, *matrices).named("readout"), *vectors)


def _transform(build: TermBuilder, op: vsa.TransformOp, images: Term, x: Term) -> Term:
    matrix = semantic(images).slice(0, -layout.SYNTHETIC, axis=-2).named(images.value.name_hint or "")
    return joined(build, semantic(x) @ matrix, synthetic(x))


def _entry(build: TermBuilder, op: vsa.EntryOp, x: Term) -> Term:
    return build(t.SelectOp, -1, op.index.data, x.to("f64"))


def _lift(build: TermBuilder, op: vsa.LiftOp, x: Term) -> Term:
    axis = op.axis.data
    return _from_synthetic(build, build(t.PadOp, axis, layout.SYNTHETIC - 1 - axis, 0.0, x.to("real").unsqueeze(-1)))


def _axis(build: TermBuilder, op: vsa.AxisOp, x: Term) -> Term:
    return build(t.SelectOp, -1, op.axis.data - layout.SYNTHETIC, x).to("f64")


def _lift_text(build: TermBuilder, op: vsa.LiftTextOp, text: Term) -> Term:
    room = len(layout.TEXT_AXES)
    codes = build(t.PadOp, 0, room, 0.0, build(t.RaggedItemsOp, text).to("real"))
    flags = tuple(float(axis == layout.TEXT_FLAG) for axis in range(_LOW_TEXT_AXES, layout.STORAGE))
    flag = build(t.ConstantOp, flags, result=t.VECTOR).named("text_flag")
    return _from_synthetic(build, codes.slice(0, _LOW_TEXT_AXES), flag, codes.slice(_LOW_TEXT_AXES, room))


def _synthetic_axes(build: TermBuilder, x: Term, axes: tuple[int, ...], name: str) -> Term:
    return build(t.GatherOp, synthetic(x), build(t.ConstantOp, axes, result=t.dense("i64", 1)).named(name))


def _read_text(build: TermBuilder, op: vsa.ReadTextOp, x: Term) -> Term:
    codes = _synthetic_axes(build, x, layout.TEXT_AXES, "text_axes").math(MathFunction.ROUND)
    is_code = codes.compare(Predicate.GT, 0) & codes.compare(Predicate.LE, sys.maxunicode)
    places = build(t.ConstantOp, tuple(range(len(layout.TEXT_AXES))), result=t.dense("i64", 1)).named("places")
    count = build.where(is_code, len(layout.TEXT_AXES), places).reduce(t.Reduction.AMIN)
    return build(t.RaggedPackOp, build.where(is_code, codes, 0).to("i64"), count)


def _shuffle(build: TermBuilder, op: vsa.ShuffleOp, x: Term) -> Term:
    return joined(build, semantic(x), _synthetic_axes(build, x, op.literal("sources"), "slots"))


def cosine_rules(module: ModuleOp) -> Rules:
    return dict.fromkeys((vsa.SimilarityOp, vsa.UnitSimilarityOp), partial(_similarity, trained_symbols(module)))


RULES: Rules = {
    vsa.BundleOp: _bundle,
    vsa.ArgmaxCosineOp: _argmax_cosine,
    vsa.UnitRowsOp: _unit_rows,
    vsa.BestRowOp: _best_row,
    vsa.LookupRowsOp: _lookup_rows,
    vsa.ProjectOp: _project,
    vsa.TransformOp: _transform,
    vsa.EntryOp: _entry,
    vsa.NearestStringOp: same_op(t.NearestStringOp),
    vsa.LiftOp: _lift,
    vsa.AxisOp: _axis,
    vsa.LiftTextOp: _lift_text,
    vsa.ReadTextOp: _read_text,
    vsa.ShuffleOp: _shuffle,
}
