"""Constants, embeddings, seeded rows and globals."""

from __future__ import annotations

from functools import partial

from xdsl.ir import Attribute

from sutra.base import layout
from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder, lower_type
from sutra.passes.support.to_tensor.conversion import same_op


def zero_of(build: TermBuilder, type_: Attribute) -> Term:
    """0, false, the zero vector, a tensor of one entry, or an empty list, for a `vsa` type."""
    if type_ == vsa.VECTOR:
        return build(t.ZerosOp, ("D",), result=t.VECTOR).named("zero_vector")
    if isinstance(type_, vsa.TensorType):
        return build(t.ZerosOp, (1,) * type_.rank.data, result=lower_type(type_)).named("zeros")
    if isinstance(lowered := lower_type(type_), t.DenseType):
        return build.constant(0, lowered.element)
    return build(t.RaggedRepeatOp, 0, zero_of(build, vsa.element_of(type_))).named("empty")


def _zero(build: TermBuilder, op: vsa.ZeroOp) -> Term:
    return zero_of(build, op.result.type)


def random_key(op: vsa.RandomOp) -> str:
    return f"{op.kind.data}:{op.key.data}"


def _random(seed: int, build: TermBuilder, op: vsa.RandomOp) -> Term:
    draws = build(t.GaussianOp, seed, random_key(op), (op.count.data, "d"), result=t.dense("f64", 2))
    if op.kind.data is vsa.RandomKind.UNIT:
        rows, synthetic = (draws / draws.norm(keep=True)).to("real"), 0.0
    else:
        rows, synthetic = build.signs(draws.compare(Predicate.GE, 0), "real"), 1.0
    return build(t.PadOp, 0, layout.SYNTHETIC, synthetic, rows).named("random_rows")


def _gaussian(seed: int, build: TermBuilder, op: vsa.GaussianOp) -> Term:
    sizes = op.literal("sizes")
    return build(t.GaussianOp, seed, f"gaussian:{op.key.data}", sizes, result=t.dense("f64", len(sizes))).to("real")


def _zeros(build: TermBuilder, op: vsa.ZerosOp) -> Term:
    return build(t.ZerosOp, op.literal("sizes"), result=lower_type(op.result.type))


def rules(seed: int) -> Rules:
    return {
        vsa.ConstantOp: same_op(t.ConstantOp),
        vsa.PackedOp: same_op(t.PackedOp),
        vsa.ZeroOp: _zero,
        vsa.EmbedOp: same_op(t.EmbedOp),
        vsa.EmbedAllOp: same_op(t.EmbedAllOp),
        vsa.RandomOp: partial(_random, seed),
        vsa.GaussianOp: partial(_gaussian, seed),
        vsa.ZerosOp: _zeros,
        vsa.TrainableOp: same_op(t.ParameterOp),
        vsa.GlobalOp: same_op(t.GlobalOp),
        vsa.DefineOp: same_op(t.DefineOp),
    }
