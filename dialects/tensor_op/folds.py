"""Rewrites that give an op a simpler form with exactly the same value.

None touches arithmetic: `x + 0` is not `x` when x is -0.0, and the lowerings rely on that.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from xdsl.ir import Operation, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern

from sutra.dialects import tensor_op as t


def _cast(op: t.CastOp) -> SSAValue | None:
    """A cast to the same type does nothing, and neither does a vector's entry going to f64 and back."""
    if op.input.type == op.result.type:
        return op.input
    inner = op.input.owner
    if isinstance(inner, t.CastOp) and inner.input.type == op.result.type:
        elements = t.type_of(op.result).element, t.type_of(op.input).element
        return inner.input if elements == ("real", "f64") else None
    return None


def _not(op: t.NotOp) -> SSAValue | None:
    """not(not(a)) = a"""
    return op.input.owner.input if isinstance(op.input.owner, t.NotOp) else None


def _where(op: t.WhereOp | t.RaggedWhereOp) -> SSAValue | Operation | None:
    """where(true, a, b) = a, where(false, a, b) = b and where(not(c), a, b) = where(c, b, a)"""
    if isinstance(negation := op.condition.owner, t.NotOp):
        return type(op)(negation.input, op.if_false, op.if_true)
    known = t.scalar_value(op.condition)
    taken = op.if_true if known else op.if_false
    return taken if known is not None and taken.type == op.result.type else None


def _known_rows(value: SSAValue) -> int:
    """The size of the first axis, or 0 if only the run knows it."""
    match op := value.owner:
        case t.StackOp():
            return len(op.inputs)
        case t.EmbedAllOp():
            return len(op.texts)
        case t.PackedOp():
            return int(op.literal("sizes")[0])
        case t.ConstantOp():
            return len(op.literal("value"))
    return 0


def _take(op: t.TakeOp) -> Operation | None:
    """A constant index that is known to be in range needs no gather."""
    index, rows = t.scalar_value(op.index), _known_rows(op.input)
    if index is None or (index > 0 and not rows):
        return None
    return t.SelectOp(-t.type_of(op.input).rank, max(0, min(index, rows - 1)), op.input)


def _size(op: t.SizeOp) -> Operation | None:
    """The size of a first axis that is written out."""
    rows = _known_rows(op.input) if op.axis.data == -t.type_of(op.input).rank else 0
    return t.ConstantOp(rows, result=t.I64) if rows else None


def _full_width(op: t.FullWidthOp) -> SSAValue | None:
    """An embedding, a checked value and a row of either have the full width already."""
    source = op.input.owner
    if isinstance(source, t.TakeOp) or (isinstance(source, t.SelectOp) and source.axis.data < -1):
        source = source.input.owner
    return op.input if isinstance(source, t.EmbedOp | t.EmbedAllOp | t.FullWidthOp) else None


def _length(op: t.RaggedLengthOp) -> SSAValue | None:
    """length(pack(items, n)) = n"""
    return op.input.owner.length if isinstance(op.input.owner, t.RaggedPackOp) else None


_FOLDS: dict[type[Operation], Callable[[Any], SSAValue | Operation | None]] = {
    t.CastOp: _cast,
    t.NotOp: _not,
    t.WhereOp: _where,
    t.RaggedWhereOp: _where,
    t.TakeOp: _take,
    t.SizeOp: _size,
    t.FullWidthOp: _full_width,
    t.RaggedLengthOp: _length,
}


class Fold(RewritePattern):
    """Applies the op's fold."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        simpler = _FOLDS[type(op)](op)
        if isinstance(simpler, Operation):
            rewriter.replace(op, simpler)
        elif simpler is not None:
            rewriter.replace(op, [], [simpler])
