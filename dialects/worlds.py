"""What is left of `prob`: tables of states, whose weights are gathered, added and summed.

Between `spread` or `across` and `collect`, `weights` or `sum`, a value has one more batch axis, the last, with an entry
for each state. Ordinary pure ops run there unchanged. The ops that add that axis are not pure, so that no pass moves
such a value into or out of a loop.
"""

from __future__ import annotations

from enum import StrEnum
from typing import Any, ClassVar

from xdsl.dialects.builtin import ArrayAttr, IntAttr
from xdsl.ir import Attribute, Dialect
from xdsl.irdl import irdl_op_definition, operand_def, result_def, traits_def
from xdsl.traits import MemoryAllocEffect
from xdsl.utils.exceptions import VerifyException

from sutra.dialects import vsa
from sutra.dialects.definitions import UniqueType, type_definition
from sutra.dialects.literals import enum_def, int_def, literal_def
from sutra.dialects.support import PureOp, SimpleOp, first, require
from sutra.dialects.vsa import INT, NUMBER, TRUTH, ListType, NumberType

IMPOSSIBLE = -1e200
"""Stands for log 0. With -inf, the gradient of a sum over impossible states would be NaN."""
BARELY_POSSIBLE = -1e150


@type_definition
class WeightsType(UniqueType):
    """The logarithm of a probability for each state of a table, as doubles."""

    name = "worlds.log_weights"


WEIGHTS = WeightsType()


class _Counted(SimpleOp):
    """An op over `count` states."""

    LITERALS: ClassVar[tuple[str, ...]] = ("count",)
    count = int_def()
    result = result_def()

    def verify_(self) -> None:
        super().verify_()
        if self.count.data < 1:
            raise VerifyException(f"expected a count of 1 or more, got {self.count.data}")


@irdl_op_definition
class SpreadOp(SimpleOp):
    """The same value in every state."""

    name = "worlds.spread"
    input = operand_def()
    result = result_def()
    traits = traits_def(MemoryAllocEffect())

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(not isinstance(types[0], vsa.StackType | WeightsType), "a value that is no stack or weights", *types)
        return first(types)


@irdl_op_definition
class AcrossOp(_Counted):
    """Item i of a list, or weight i, in state i."""

    name = "worlds.across"
    input = operand_def()
    traits = traits_def(MemoryAllocEffect())

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(isinstance(types[0], ListType | WeightsType), "a list or weights", *types)
        return NUMBER if types[0] == WEIGHTS else vsa.element_of(types[0])


@irdl_op_definition
class CollectOp(_Counted, PureOp):
    """The list of a value in each state."""

    name = "worlds.collect"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(not isinstance(types[0], vsa.StackType | WeightsType), "a value that is no stack or weights", *types)
        return ListType(types[0])


@irdl_op_definition
class WeightsOp(_Counted, PureOp):
    """A number in each state, as weights."""

    name = "worlds.weights"
    input = operand_def(NumberType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return WEIGHTS


@irdl_op_definition
class SumOp(_Counted, PureOp):
    """The sum over the states of a number, a vector or a tensor."""

    name = "worlds.sum"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] in (NUMBER, TRUTH) or vsa.rank_of(types[0]), "a number, a vector or a tensor", *types)
        return first(types)


@irdl_op_definition
class OutcomesOp(_Counted, PureOp):
    """log softmax of `count` scores. With `states` above 0 each state has its own, and they follow one another."""

    name = "worlds.outcomes"
    LITERALS: ClassVar = ("count", "states")
    states = int_def()
    scores = operand_def(ListType(NUMBER))

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return WEIGHTS


@irdl_op_definition
class TakeOp(PureOp):
    """The weights at `indices`."""

    name = "worlds.take"
    LITERALS: ClassVar = ("indices",)
    indices = literal_def(ArrayAttr[IntAttr], "an array of integers")
    input = operand_def(WeightsType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return WEIGHTS


@irdl_op_definition
class TimesOp(PureOp):
    """The product of two probabilities, state by state: the sum of their logarithms."""

    name = "worlds.times"
    lhs = operand_def(WeightsType)
    rhs = operand_def(WeightsType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return WEIGHTS


class Merging(StrEnum):
    """How the probabilities of equal states combine."""

    SUM = "sum"
    MAX = "max"


@irdl_op_definition
class MergeOp(_Counted, PureOp):
    """One weight for each run of `count` states: log Σ exp wᵢ for "sum", and the largest for "max"."""

    name = "worlds.merge"
    LITERALS: ClassVar = ("kind", "count")
    kind = enum_def(Merging)
    input = operand_def(WeightsType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return WEIGHTS


@irdl_op_definition
class BestOp(_Counted, PureOp):
    """For each run of `count` states, the place within it of the first largest weight."""

    name = "worlds.best"
    input = operand_def(WeightsType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return ListType(INT)


@irdl_op_definition
class OnlyOp(PureOp):
    """The weight of a table with one state."""

    name = "worlds.only"
    input = operand_def(WeightsType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return NUMBER


ENTRANCES = (SpreadOp, AcrossOp)
EXITS = (CollectOp, WeightsOp, SumOp, OutcomesOp)

WORLDS = Dialect("worlds", [*ENTRANCES, *EXITS, TakeOp, TimesOp, MergeOp, BestOp, OnlyOp], [WeightsType])
