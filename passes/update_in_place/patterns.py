"""Cheaper forms of single list ops."""

from __future__ import annotations

from xdsl.ir import Block, Region, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import kernel, vsa

_MOST_PUSHES = 4


def is_sequence(value: SSAValue) -> bool:
    return isinstance(value.type, vsa.ListType | vsa.TextType)


def _items(value: SSAValue, rewriter: PatternRewriter) -> list[SSAValue]:
    """The items of a short list or text that is written out, or else none."""
    if isinstance(value.owner, vsa.ConvertOp) and is_sequence(value.owner.input):
        value = value.owner.input
    if isinstance(value.owner, vsa.ListOp) and len(value.owner.inputs) <= _MOST_PUSHES:
        return list(value.owner.inputs)
    if (known := vsa.constant_value(value)) is not None and len(known) == 1:
        item = ord(known) if isinstance(known, str) else known[0]
        return [rewriter.insert(vsa.ConstantOp(item, result=vsa.element_of(value.type))).result]
    return []


class Push(RewritePattern):
    """concat(xs, [a]) = push_back(xs, a), and concat([a], xs) = push_front(xs, a)"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ConcatOp, rewriter: PatternRewriter, /) -> None:
        kind: type[kernel.PushOp]
        if items := _items(op.rhs, rewriter):
            kind, whole = kernel.PushBackOp, op.lhs
        elif items := _items(op.lhs, rewriter)[::-1]:
            kind, whole = kernel.PushFrontOp, op.rhs
        else:
            return
        for item in items:
            whole = rewriter.insert(kind(whole, item)).result
        rewriter.replace(op, [], [whole])


class ChoiceOfLists(RewritePattern):
    """choose(c, xs, ys) = if c then xs else ys, so that what makes only one of them can move into its arm."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ChooseOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(op.result.type, vsa.ListType | vsa.TextType | vsa.StackType):
            arms = (Region(Block([vsa.YieldOp(value)])) for value in (op.if_true, op.if_false))
            rewriter.replace(op, vsa.IfOp(op.condition, *arms))


class SetToItself(RewritePattern):
    """set(xs, i, get(xs, i)) = xs. Changing one field of a record in a list sets all the others so."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.SetOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(read := op.item.owner, vsa.GetOp) and read.input is op.input and read.index is op.index:
            rewriter.replace(op, [], [op.input])


class SetInner(RewritePattern):
    """set(t, i, set(get(t, i), j, a)) = set_inner(t, i, j, a), which never takes the row out of its slot."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.SetOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(write := op.item.owner, vsa.SetOp) and op.item.has_one_use() and not is_sequence(write.item):
            read = write.input.owner
            if isinstance(read, vsa.GetOp) and read.input is op.input and read.index is op.index:
                rewriter.replace(op, kernel.SetInnerOp(op.input, op.index, write.index, write.item))
