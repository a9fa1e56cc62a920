"""Branches, loops and failure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Self

from xdsl.dialects.builtin import StringAttr
from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.ir import Attribute, Block, Operation, Region, SSAValue
from xdsl.irdl import (
    irdl_op_definition,
    operand_def,
    prop_def,
    region_def,
    traits_def,
    var_operand_def,
    var_result_def,
)
from xdsl.parser import Parser
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern
from xdsl.printer import Printer
from xdsl.rewriter import InsertPoint
from xdsl.traits import IsTerminator, NoMemoryEffect, Pure, RecursiveMemoryEffect
from xdsl.utils.exceptions import VerifyException

from sutra.dialects import support
from sutra.dialects.definitions import Op
from sutra.dialects.links import operands_of
from sutra.dialects.support import SimpleOp, expect_types, require
from sutra.dialects.vsa.constants import constant_value
from sutra.dialects.vsa.conversion import ConvertOp
from sutra.dialects.vsa.logic import NotOp
from sutra.dialects.vsa.types import BOOL, TRUTH, BoolType, StackType, blends_in_a_branch


@irdl_op_definition
class FailOp(SimpleOp, HasCanonicalizationPatternsInterface):
    """Ends the row with a run-time error where `condition` holds. A row's first failure is the one reported."""

    name = "vsa.fail"
    LITERALS: ClassVar = ("message",)
    message = prop_def(StringAttr)
    condition = operand_def(BoolType)

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (NeverFails(),)


@irdl_op_definition
class YieldOp(SimpleOp):
    """Gives the values of a region."""

    name = "vsa.yield"
    values = var_operand_def()
    traits = traits_def(IsTerminator(), Pure())


def yielded(region: Region) -> tuple[SSAValue, ...]:
    if not isinstance(last := region.block.last_op, YieldOp):
        raise VerifyException("expected the region to end with vsa.yield")
    return tuple(operands_of(last))


@irdl_op_definition
class IfOp(Op, HasCanonicalizationPatternsInterface):
    """With a bool, the values of one arm. With a truth c, limited to [-1, 1]: (1+c)/2 · a + (1-c)/2 · b.

    An arm is reached when its weight is above 0. One that is not has no effect: on values, gradients,
    failures or termination. Texts blend as in `vsa.select`, and lists item by item, with zero past the end
    of the shorter. The condition must not be NaN.
    """

    name = "vsa.if"
    condition = operand_def()
    outputs = var_result_def()
    then_region = region_def("single_block")
    else_region = region_def("single_block")
    traits = traits_def(RecursiveMemoryEffect())

    def __init__(self, condition: SSAValue, then_region: Region, else_region: Region) -> None:
        types = [value.type for value in yielded(then_region)]
        Operation.__init__(self, operands=[condition], result_types=types, regions=[then_region, else_region])

    def verify_(self) -> None:
        require(self.condition.type in (BOOL, TRUTH), "a bool or a truth as the condition", self.condition.type)
        for region in self.regions:
            expect_types("block arguments", region.block.arg_types, ())
            expect_types("an arm with values", [value.type for value in yielded(region)], self.result_types)
        if self.condition.type == TRUTH:
            require(all(map(blends_in_a_branch, self.result_types)), "results that blend", *self.result_types)

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_ssa_value(self.condition)
        support.print_result_types(printer, self)
        support.print_region(printer, self.then_region)
        printer.print_string(" else")
        support.print_region(printer, self.else_region)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        condition = support.parse_operand(parser)
        types = support.parse_result_types(parser)
        then_region = support.parse_region(parser)
        parser.parse_keyword("else")
        regions = [then_region, support.parse_region(parser)]
        return cls.create(operands=[condition], result_types=types, regions=regions)

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (KnownBranch(), PlainCondition(), ForwardedResult())


@irdl_op_definition
class WhileOp(Op, HasCanonicalizationPatternsInterface):
    """state ← body(state) for as long as test(state), a bool, holds. The results are the last state.

    The test neither fails, loops nor calls. Both regions may use values from outside.
    """

    name = "vsa.while"
    initial = var_operand_def()
    outputs = var_result_def()
    test = region_def("single_block")
    body = region_def("single_block")
    traits = traits_def(RecursiveMemoryEffect())

    def __init__(self, initial: Sequence[SSAValue], test: Region, body: Region) -> None:
        types = [value.type for value in initial]
        Operation.__init__(self, operands=initial, result_types=types, regions=[test, body])

    def verify_(self) -> None:
        state: Sequence[Attribute] = self.operand_types
        expect_types("results", self.result_types, state)
        for region, gives in ((self.test, [BOOL]), (self.body, state)):
            expect_types("block arguments", region.block.arg_types, state)
            expect_types("a region with values", [value.type for value in yielded(region)], gives)
        if not is_plain(self.test):
            raise VerifyException("expected a test that neither fails, loops nor calls")

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_operands(self.initial)
        printer.print_string(" test")
        support.print_region(printer, self.test)
        printer.print_string(" do")
        support.print_region(printer, self.body)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        initial = parser.parse_comma_separated_list(parser.Delimiter.PAREN, lambda: support.parse_operand(parser))
        types = [value.type for value in initial]
        parser.parse_keyword("test")
        test = support.parse_region(parser, types)
        parser.parse_keyword("do")
        return cls.create(operands=initial, result_types=types, regions=[test, support.parse_region(parser, types)])

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (NeverRuns(), UnchangingState())


def is_plain(region: Region | Block) -> bool:
    """Whether a region neither fails, loops nor calls."""
    return all(op.has_trait(NoMemoryEffect) or isinstance(op, IfOp) for op in region.walk())


class NeverFails(RewritePattern):
    """fail(false) does nothing."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: FailOp, rewriter: PatternRewriter, /) -> None:
        if constant_value(op.condition) is False:
            rewriter.erase(op)


class KnownBranch(RewritePattern):
    """An `if` on a constant that gives one arm all the weight is that arm."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: IfOp, rewriter: PatternRewriter, /) -> None:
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
    def match_and_rewrite(self, op: IfOp, rewriter: PatternRewriter, /) -> None:
        source = op.condition.owner
        if isinstance(source, NotOp | ConvertOp) and source.input.type == BOOL:
            arms: list[Region] = [op.detach_region(region) for region in op.regions]
            rewriter.replace(op, IfOp(source.input, *(arms[::-1] if isinstance(source, NotOp) else arms)))


class ForwardedResult(RewritePattern):
    """A result is a value that both arms give, or the condition if they give true and false."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: IfOp, rewriter: PatternRewriter, /) -> None:
        for result, a, b in zip(op.results, *map(yielded, op.regions), strict=True):
            if a is b:
                rewriter.replace_all_uses_with(result, a)
            elif a.type == BOOL and (constant_value(a), constant_value(b)) == (True, False):
                rewriter.replace_all_uses_with(result, op.condition)


class NeverRuns(RewritePattern):
    """A loop whose test starts out false gives its initial state."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: WhileOp, rewriter: PatternRewriter, /) -> None:
        (test,) = yielded(op.test)
        initial: dict[SSAValue, SSAValue] = dict(zip(op.test.block.args, op.initial, strict=True))
        if constant_value(initial.get(test, test)) is False:
            rewriter.replace(op, [], op.initial)


class UnchangingState(RewritePattern):
    """State that each tick passes on, or sets to its initial value, is that value."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: WhileOp, rewriter: PatternRewriter, /) -> None:
        names = zip(op.body.block.args, op.test.block.args, op.results, strict=True)
        for initial, following, aliases in zip(op.initial, yielded(op.body), names, strict=True):
            if following in (initial, aliases[0]) and not isinstance(initial.type, StackType):
                for alias in aliases:
                    rewriter.replace_all_uses_with(alias, initial)
