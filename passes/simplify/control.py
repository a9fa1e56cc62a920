"""Branches, loops and checks whose outcome is known."""

from __future__ import annotations

from xdsl.ir import Region, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern
from xdsl.rewriter import InsertPoint

from sutra.dialects import softhalt, vsa
from sutra.dialects.vsa import BOOL, constant_value


class KnownBranch(RewritePattern):
    """An `if` on a constant that gives one arm all the weight is that arm."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.IfOp, rewriter: PatternRewriter, /) -> None:
        known = constant_value(op.condition)
        if known is None or not (isinstance(known, bool) or abs(known) >= 1):
            return
        block = (op.then_region if known > 0 else op.else_region).block
        end = block.last_op
        assert end is not None
        values = tuple(end.operands)
        rewriter.erase(end)
        rewriter.inline_block(block, InsertPoint.before(op))
        rewriter.replace(op, [], values)


class PlainCondition(RewritePattern):
    """if not(c) swaps its arms, and an `if` on a bool made into a truth is an `if` on the bool."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.IfOp, rewriter: PatternRewriter, /) -> None:
        source = op.condition.owner
        if isinstance(source, vsa.NotOp | vsa.ConvertOp) and source.input.type == BOOL:
            arms: list[Region] = [op.detach_region(region) for region in op.regions]
            rewriter.replace(op, vsa.IfOp(source.input, *(arms[::-1] if isinstance(source, vsa.NotOp) else arms)))


class ForwardedResult(RewritePattern):
    """A result is a value that both arms give, or the condition if they give true and false."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.IfOp, rewriter: PatternRewriter, /) -> None:
        for result, a, b in zip(op.results, *map(vsa.yielded, op.regions), strict=True):
            if a is b:
                rewriter.replace_all_uses_with(result, a)
            elif a.type == BOOL and (constant_value(a), constant_value(b)) == (True, False):
                rewriter.replace_all_uses_with(result, op.condition)


class KnownChoice(RewritePattern):
    """choose(true, a, b) = a, choose(false, a, b) = b and choose(c, a, a) = a"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ChooseOp, rewriter: PatternRewriter, /) -> None:
        known = constant_value(op.condition)
        if known is not None or op.if_true is op.if_false:
            rewriter.replace(op, [], [op.if_true if known else op.if_false])


class NeverFails(RewritePattern):
    """fail(false) does nothing."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.FailOp, rewriter: PatternRewriter, /) -> None:
        if constant_value(op.condition) is False:
            rewriter.erase(op)


class NeverRuns(RewritePattern):
    """A loop whose test starts out false gives its initial state."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.WhileOp, rewriter: PatternRewriter, /) -> None:
        (test,) = vsa.yielded(op.test)
        initial: dict[SSAValue, SSAValue] = dict(zip(op.test.block.args, op.initial, strict=True))
        if constant_value(initial.get(test, test)) is False:
            rewriter.replace(op, [], op.initial)


class UnchangingState(RewritePattern):
    """State that each tick passes on, or sets to its initial value, is that value."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.WhileOp, rewriter: PatternRewriter, /) -> None:
        names = zip(op.body.block.args, op.test.block.args, op.results, strict=True)
        for initial, following, aliases in zip(op.initial, vsa.yielded(op.body), names, strict=True):
            if following in (initial, aliases[0]) and not isinstance(initial.type, vsa.StackType):
                for alias in aliases:
                    rewriter.replace_all_uses_with(alias, initial)


class NeverReached(RewritePattern):
    """A cell that starts halted in every row gives its initial state."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: softhalt.CellOp, rewriter: PatternRewriter, /) -> None:
        if constant_value(op.reach) is False:
            rewriter.replace(op, [], op.state)
