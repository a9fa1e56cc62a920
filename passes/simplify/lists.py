"""Lists whose length or items are known."""

from __future__ import annotations

from xdsl.ir import SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import softmux, vsa
from sutra.dialects.vsa import INT, constant_value

_SETS = 8


def _length(value: SSAValue) -> int | None:
    match value.owner:
        case vsa.ListOp() as op:
            return len(op.inputs)
        case vsa.RepeatOp() as op:
            return int(op.literal("count"))
        case vsa.ZeroOp():
            return 0
        case vsa.ConstantOp():
            return len(constant_value(value))
    return None


class KnownLength(RewritePattern):
    """A list that is written out has a constant length, and `set`, `fill` and `reverse` keep the length."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.LengthOp, rewriter: PatternRewriter, /) -> None:
        if (length := _length(op.input)) is not None:
            rewriter.replace(op, vsa.ConstantOp(length, result=INT))
        elif isinstance(source := op.input.owner, vsa.SetOp | vsa.FillOp | vsa.ReverseOp):
            rewriter.replace(op, vsa.LengthOp(source.operands[0]))


class KnownItem(RewritePattern):
    """[a, b, ...][1] = b, and any item of a list of copies of a is a."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.GetOp, rewriter: PatternRewriter, /) -> None:
        source, index = op.input.owner, constant_value(op.index)
        if isinstance(source, vsa.RepeatOp | vsa.FillOp):
            rewriter.replace(op, [], [source.item])
        elif isinstance(source, vsa.ListOp) and index is not None and 0 <= index < len(source.inputs):
            rewriter.replace(op, [], [source.inputs[index]])


def _updates(xs: SSAValue) -> dict[SSAValue, list[vsa.SetOp]]:
    """The lists that `xs` is made from by sets that nothing else sees, each with those sets in order."""
    found: dict[SSAValue, list[vsa.SetOp]] = {xs: []}
    while isinstance(op := xs.owner, vsa.SetOp) and xs.has_one_use() and len(found) <= _SETS:
        found[op.input] = [op, *found[xs]]
        xs = op.input
    return found


class GuardedSet(RewritePattern):
    """pick(c, set(xs, i, a), xs) = set(xs, pick(c, i, -1), a), which picks an index instead of a whole list."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: softmux.PickOp, rewriter: PatternRewriter, /) -> None:
        if not isinstance(op.result.type, vsa.ListType) or vsa.rank_of(op.result.type.element):
            return
        taken, other = _updates(op.if_true), _updates(op.if_false)
        if (xs := next((source for source in taken if source in other), None)) is None or not (taken[xs] or other[xs]):
            return
        nowhere = rewriter.insert(vsa.ConstantOp(-1, result=INT)).result
        for update in (*taken[xs], *other[xs]):
            arms = (update.index, nowhere) if update.result in taken else (nowhere, update.index)
            index = rewriter.insert(softmux.PickOp(op.condition, *arms)).result
            xs = rewriter.insert(vsa.SetOp(xs, index, update.item)).result
        rewriter.replace(op, [], [xs])


class ConcatEmpty(RewritePattern):
    """xs + [] = [] + xs = xs"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ConcatOp, rewriter: PatternRewriter, /) -> None:
        for value, other in ((op.lhs, op.rhs), (op.rhs, op.lhs)):
            if _length(other) == 0:
                rewriter.replace(op, [], [value])
                return
