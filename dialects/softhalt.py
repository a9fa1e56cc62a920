"""Loops as recurrent cells: a fixed state, a halt signal, a saturating sum and a freeze."""

from __future__ import annotations

import sys
from collections.abc import Collection, Sequence
from typing import ClassVar

from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.ir import BlockArgument, Operation, Region, SSAValue
from xdsl.irdl import (
    irdl_op_definition,
    traits_def,
    var_operand_def,
)
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern
from xdsl.rewriter import InsertPoint
from xdsl.traits import IsTerminator, Pure

from sutra.dialects.cell import CellLikeOp
from sutra.dialects.definitions import dialect_of
from sutra.dialects.links import operands_of
from sutra.dialects.support import SimpleOp
from sutra.dialects.vsa import BOOL, ConstantOp, StackType, constant_value


@irdl_op_definition
class YieldOp(SimpleOp):
    """Gives the values of a cell's region."""

    name = "softhalt.yield"
    values = var_operand_def()
    traits = traits_def(IsTerminator(), Pure())


@irdl_op_definition
class CellOp(CellLikeOp, HasCanonicalizationPatternsInterface):
    """A soft-halt cell. H starts at 0 where `reach` holds and at 1 elsewhere. On each tick

        H ← min(1, H + h), where h is 0 if test(s, given) holds and 1 if not
        s ← H·s + (1 - H)·step(H = 0, s, given)

    until H is 1 in every row. The results are the last state s. The step's first argument, `running`, is
    false in the rows that are halted but still computed. The regions use no value from outside.
    """

    name = "softhalt.cell"
    CONDITION: ClassVar = BOOL
    YIELD: ClassVar = YieldOp

    @property
    def next_state(self) -> tuple[SSAValue, ...]:
        """What the step gives."""
        return _yielded(self.step)

    def outside(self, value: SSAValue) -> SSAValue:
        """What a value of the test or the step is on the first tick, if it is an input; or else the value itself."""
        if isinstance(value, BlockArgument):
            index = value.index if value.block is self.test.block else value.index - 1
            if index >= 0:
                return operands_of(self)[index + 1]
        return value

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (NeverTicks(), UnchangingState(), InvariantState(), DeadState(), SimplifyGiven())


def _yielded(region: Region) -> tuple[SSAValue, ...]:
    assert region.block.last_op is not None
    return operands_of(region.block.last_op)


def _make_given(cell: CellOp, indices: Collection[int], rewriter: PatternRewriter) -> None:
    """Take the state at `indices` out of the recurrence. The regions and the results get its initial value."""
    if not indices:
        return
    state, following = cell.state, cell.next_state
    kept = [index for index in range(len(state)) if index not in indices]
    moved = [(state[index], cell.arguments(index)) for index in indices]
    end = cell.step.block.last_op
    assert end is not None
    end.operands = [following[index] for index in kept]
    for _, arguments in moved:
        for old in arguments:
            rewriter.replace_all_uses_with(old, old.block.insert_arg(old.type, len(old.block.args)))
            old.block.erase_arg(old)
    given = [*cell.given, *(initial for initial, _ in moved)]
    test, step = (cell.detach_region(region) for region in cell.regions)
    smaller = CellOp(cell.reach, [state[index] for index in kept], given, test, step)
    results = list(state)
    for index, result in zip(kept, smaller.results, strict=True):
        results[index] = result
    rewriter.replace(cell, smaller, results)


def _replaceable(cell: CellOp) -> Sequence[int]:
    """The indices of the state, but for stacks: those are written in place, so they change even if passed on."""
    return [index for index, result in enumerate(cell.results) if not isinstance(result.type, StackType)]


class NeverTicks(RewritePattern):
    """A cell that no row reaches, or whose test starts out false, gives its initial state."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: CellOp, rewriter: PatternRewriter, /) -> None:
        (test,) = _yielded(op.test)
        if constant_value(op.reach) is False or constant_value(op.outside(test)) is False:
            rewriter.replace(op, [], op.state)


class UnchangingState(RewritePattern):
    """State that each tick passes on as it came is given, and its result is its initial value."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: CellOp, rewriter: PatternRewriter, /) -> None:
        following = op.next_state
        _make_given(op, [i for i in _replaceable(op) if following[i] is op.arguments(i)[1]], rewriter)


class InvariantState(RewritePattern):
    """So is state that each tick sets to the value that it started with: a given value, or an equal constant."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: CellOp, rewriter: PatternRewriter, /) -> None:
        state, following = op.state, op.next_state

        def is_reset(index: int) -> bool:
            first, later = state[index], following[index]
            if isinstance(later, BlockArgument):
                return later.index > len(state) and op.outside(later) is first
            # Float attributes compare by their bits, so 0.0 is not -0.0.
            a, b = first.owner, later.owner
            return isinstance(a, ConstantOp) and isinstance(b, ConstantOp) and a.properties == b.properties

        _make_given(op, list(filter(is_reset, _replaceable(op))), rewriter)


class DeadState(RewritePattern):
    """State that only its own next value depends on need not be kept up."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: CellOp, rewriter: PatternRewriter, /) -> None:
        unused = [index for index in _replaceable(op) if op.results[index].first_use is None]
        _make_given(op, [index for index in unused if self._feeds_only_itself(op, index)], rewriter)

    def _feeds_only_itself(self, cell: CellOp, index: int) -> bool:
        in_test, in_step = cell.arguments(index)
        if in_test.first_use is not None:
            return False
        pending: list[SSAValue] = [in_step]
        seen: set[Operation] = set()
        while pending:
            for use in pending.pop().uses:
                user = use.operation
                if isinstance(user, YieldOp):
                    if use.index != index:
                        return False
                elif not user.has_trait(Pure):
                    return False
                elif user not in seen:
                    seen.add(user)
                    pending += user.results
        return True


class SimplifyGiven(RewritePattern):
    """A given constant is repeated inside, a value is given only once, and what no region reads is not given."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: CellOp, rewriter: PatternRewriter, /) -> None:
        first_at: dict[SSAValue, int] = {}
        for index, value in enumerate(op.given, len(op.results)):
            earlier = op.arguments(first_at.setdefault(value, index))
            for argument, same in zip(op.arguments(index), earlier, strict=True):
                if isinstance(value.owner, ConstantOp) and argument.first_use is not None:
                    inside = rewriter.insert(value.owner.clone(), InsertPoint.at_start(argument.block))
                    rewriter.replace_all_uses_with(argument, inside.result)
                else:
                    rewriter.replace_all_uses_with(argument, same)
        if op.drop_unused_given():
            rewriter.notify_op_modified(op)


SOFTHALT = dialect_of("softhalt", [sys.modules[__name__]])
