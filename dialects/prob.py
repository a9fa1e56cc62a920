"""Uncertain values. A program is run once for each combination of outcomes, a *world*, and a query sums them up.

No op here is pure: each evaluation of a draw is a new outcome, so no pass may merge, hoist, repeat or drop one.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from typing import Any, ClassVar, Self

from xdsl.ir import Attribute, Dialect, Operation, Region, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, region_def, result_def, var_result_def
from xdsl.parser import Parser
from xdsl.printer import Printer

from sutra.dialects import support, vsa
from sutra.dialects.definitions import Op
from sutra.dialects.literals import enum_def, int_def, parse_literal, print_literal, to_attribute
from sutra.dialects.support import SimpleOp, expect_types, require
from sutra.dialects.vsa import BOOL, INT, NUMBER, TRUTH, BoolType, ListType, TruthType

UNCERTAIN = "sutra.uncertain"
"""Marks a public function whose body is one "likeliest" query that the source does not have."""
OPTIONAL = "sutra.optional"
"""Marks a public function that the program calls too. If its queries cannot be compiled, the host does not get it."""

IMPOSSIBLE = "the observations cannot all hold, whatever is drawn; observe less, or test log_evidence(…) first"
NOT_A_SCORE = "the scores of a draw must be numbers below infinity, and one must be above minus infinity"


@irdl_op_definition
class DrawOp(SimpleOp):
    """i, with probability softmax(scores)ᵢ. There are `count` scores; with 0 the compiler finds out how many."""

    name = "prob.draw"
    LITERALS: ClassVar = ("count",)
    count = int_def()
    scores = operand_def(ListType(NUMBER))
    result = result_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return INT


@irdl_op_definition
class FlipOp(SimpleOp):
    """True with probability (1 + t) / 2, with the truth t limited to [-1, 1]."""

    name = "prob.flip"
    truth = operand_def(TruthType)
    result = result_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return BOOL


@irdl_op_definition
class ObserveOp(SimpleOp):
    """Drops the world unless `condition` holds."""

    name = "prob.observe"
    condition = operand_def(BoolType)


class Question(StrEnum):
    """What a query asks of the values that its worlds yield. Probabilities are conditional on what is observed."""

    CHANCE = "chance"
    """The probability of one bool."""
    CHANCES = "chances"
    """The list of the probabilities of several bools."""
    EXPECTED = "expected"
    """The mean of a number, a vector or a tensor."""
    LIKELIEST = "likeliest"
    """The most probable values."""
    BEST_CASE = "best_case"
    """The values in the most probable world."""
    OUTCOMES = "outcomes"
    """The line, column and outcome of each draw of the most probable world, in one list."""
    DISTRIBUTION = "distribution"
    """A list for each value, and the list of their log-probabilities. Entries may repeat, and then add up."""
    LOG_EVIDENCE = "log_evidence"
    """The logarithm of the probability that all observations hold."""

    def result_types(self, yielded: Sequence[Attribute]) -> list[Attribute]:
        match self:
            case Question.CHANCE:
                require(list(yielded) == [BOOL], "one bool", *yielded)
                return [NUMBER]
            case Question.CHANCES:
                require(set(yielded) == {BOOL}, "one or more bools", *yielded)
                return [ListType(NUMBER)]
            case Question.EXPECTED:
                has_mean = len(yielded) == 1 and (yielded[0] in (NUMBER, TRUTH) or vsa.rank_of(yielded[0]))
                require(has_mean, "one number, truth, vector or tensor", *yielded)
            case Question.OUTCOMES:
                return [ListType(INT)]
            case Question.DISTRIBUTION:
                return [ListType(type_) for type_ in (*yielded, NUMBER)]
            case Question.LOG_EVIDENCE:
                return [NUMBER]
        return list(yielded)


@irdl_op_definition
class QueryOp(Op):
    """Runs its region in worlds of its own, and gives certain values. It may use certain values from outside.

    If the observations are impossible, "log_evidence" is -inf and the others fail. So does a query in which a world
    with a probability above 0 fails.
    """

    name = "prob.query"
    question = enum_def(Question)
    outputs = var_result_def()
    body = region_def("single_block")

    def __init__(self, question: Question, body: Region) -> None:
        types = question.result_types([value.type for value in vsa.yielded(body)])
        properties = {"question": to_attribute(question)}
        Operation.__init__(self, result_types=types, properties=properties, regions=[body])

    @property
    def asks(self) -> Question:
        return Question(self.question.data)

    def verify_(self) -> None:
        expect_types("block arguments", self.body.block.arg_types, ())
        yielded = [value.type for value in vsa.yielded(self.body)]
        expect_types("results", self.result_types, self.asks.result_types(yielded))

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        print_literal(printer, str(self.asks))
        support.print_result_types(printer, self)
        support.print_region(printer, self.body)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties = {"question": to_attribute(parse_literal(parser))}
        types = support.parse_result_types(parser)
        return cls.create(result_types=types, properties=properties, regions=[support.parse_region(parser)])


def outside_a_query(op: Operation) -> str:
    what = op.name.partition(".")[2]
    return f"'{what}' needs worlds to run in: put it in a function, or inside a query such as chance(…)"


def read_from_outside(value: SSAValue) -> str:
    name = f"'{value.name_hint}'" if value.name_hint else "a value"
    return f"this query reads {name}, which is uncertain outside it. Move the draw into the query, or the query out"


EFFECTS = (DrawOp, FlipOp, ObserveOp)
"""The ops that must run inside a query."""

PROB = Dialect("prob", [*EFFECTS, QueryOp])
