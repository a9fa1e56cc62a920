"""The form that `softhalt.cell` and `tensor_op.loop` share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Self

from xdsl.ir import Attribute, BlockArgument, Operation, Region, SSAValue
from xdsl.irdl import operand_def, region_def, traits_def, var_operand_def, var_result_def
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, RecursiveMemoryEffect
from xdsl.utils.exceptions import VerifyException

from sutra.dialects import support
from sutra.dialects.definitions import Op
from sutra.dialects.support import expect_types


class CellLikeOp(Op):
    """`name %reach state (...) given (...) test (...) {...} step (%running, ...) {...}`"""

    CONDITION: ClassVar[Attribute]
    """The dialect's bool."""
    YIELD: ClassVar[type[Operation]]

    reach = operand_def()
    inputs = var_operand_def()
    outputs = var_result_def()
    test = region_def("single_block")
    step = region_def("single_block")
    traits = traits_def(RecursiveMemoryEffect(), IsolatedFromAbove())

    def __init__(
        self, reach: SSAValue, state: Sequence[SSAValue], given: Sequence[SSAValue], test: Region, step: Region
    ) -> None:
        types = [value.type for value in state]
        Operation.__init__(self, operands=[reach, *state, *given], result_types=types, regions=[test, step])

    @property
    def state(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[: len(self.results)])

    @property
    def given(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[len(self.results) :])

    def arguments(self, index: int) -> tuple[BlockArgument, BlockArgument]:
        """What the test and the step call `inputs[index]`."""
        return self.test.block.args[index], self.step.block.args[index + 1]

    def drop_unused_given(self) -> bool:
        """Says whether there was a given value that neither region reads."""
        operands = list(self.operands)
        for index in reversed(range(len(self.results), len(operands) - 1)):
            in_test, in_step = self.arguments(index)
            if in_test.first_use is None and in_step.first_use is None:
                self.test.block.erase_arg(in_test)
                self.step.block.erase_arg(in_step)
                del operands[index + 1]
        if len(operands) == len(self.operands):
            return False
        self.operands = operands
        return True

    def verify_(self) -> None:
        expect_types("a reach mask", [self.reach.type], [self.CONDITION])
        expect_types("results", self.result_types, [value.type for value in self.state])
        types = self.operand_types
        for region, takes, gives in ((self.test, types[1:], (self.CONDITION,)), (self.step, types, self.result_types)):
            expect_types("block arguments", region.block.arg_types, takes)
            if not isinstance(last := region.block.last_op, self.YIELD):
                raise VerifyException(f"expected the region to end with {self.YIELD.name}")
            expect_types("a region with values", last.operand_types, gives)

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_ssa_value(self.reach)
        printer.print_string(" state ")
        printer.print_operands(self.state)
        if self.given:
            printer.print_string(" given ")
            printer.print_operands(self.given)
        printer.print_string(" test")
        support.print_region(printer, self.test)
        printer.print_string(" step")
        support.print_region(printer, self.step)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        def parse_values() -> list[SSAValue]:
            return list(
                parser.parse_comma_separated_list(parser.Delimiter.PAREN, lambda: support.parse_operand(parser))
            )

        reach = support.parse_operand(parser)
        parser.parse_keyword("state")
        state = parse_values()
        given = parse_values() if parser.parse_optional_keyword("given") else []
        types = [value.type for value in (*state, *given)]
        parser.parse_keyword("test")
        test = support.parse_region(parser, types)
        parser.parse_keyword("step")
        return cls(reach, state, given, test, support.parse_region(parser, [cls.CONDITION, *types]))
