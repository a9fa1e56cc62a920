"""Loops as recurrent cells: a fixed state, a halt signal, a saturating sum and a freeze."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from sutra.dialects import support
from sutra.dialects.support import SimpleOp, expect_types
from sutra.dialects.vsa import BOOL, BoolType
from xdsl.ir import Dialect, Operation, Region, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    irdl_op_definition,
    operand_def,
    region_def,
    traits_def,
    var_operand_def,
    var_result_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, IsTerminator, Pure, RecursiveMemoryEffect
from xdsl.utils.exceptions import VerifyException


@irdl_op_definition
class YieldOp(SimpleOp):
    """Gives the values of a cell's region."""

    name = "softhalt.yield"
    values = var_operand_def()
    traits = traits_def(IsTerminator(), Pure())


@irdl_op_definition
class CellOp(IRDLOperation):
    """A soft-halt cell. H starts at 0 where `reach` holds and at 1 elsewhere. On each tick

        H ← min(1, H + h), where h is 0 if test(s, given) holds and 1 if not
        s ← H·s + (1 - H)·step(H = 0, s, given)

    until H is 1 in every row. The results are the last state s. The step's first argument, `running`, is
    false in the rows that are halted but still computed. The regions use no value from outside.
    """

    name = "softhalt.cell"
    reach = operand_def(BoolType)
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

    def verify_(self) -> None:
        expect_types("results", self.result_types, [value.type for value in self.state])
        types = self.operand_types
        for region, takes, gives in ((self.test, types[1:], (BOOL,)), (self.step, types, self.result_types)):
            expect_types("block arguments", region.block.arg_types, takes)
            if not isinstance(last := region.block.last_op, YieldOp):
                raise VerifyException("expected the region to end with softhalt.yield")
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
            return list(parser.parse_comma_separated_list(parser.Delimiter.PAREN, parser.parse_operand))

        reach = parser.parse_operand()
        parser.parse_keyword("state")
        state = parse_values()
        given = parse_values() if parser.parse_optional_keyword("given") else []
        types = [value.type for value in (*state, *given)]
        parser.parse_keyword("test")
        test = support.parse_region(parser, types)
        parser.parse_keyword("step")
        return cls(reach, state, given, test, support.parse_region(parser, [BOOL, *types]))


SOFTHALT = Dialect("softhalt", [CellOp, YieldOp], [])
