"""How an op on constants becomes a constant. The value agrees exactly with run time.

Functions that libraries round differently (`exp`, `pow`, ...) are not folded: `hoist-constants` computes them once,
with the same code as a call would.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xdsl.interfaces import HasFolderInterface
from xdsl.ir import Operation

from sutra.dialects.links import operands_of
from sutra.dialects.literals import to_attribute
from sutra.dialects.support import Folded, PureOp
from sutra.dialects.vsa.constants import ConstantOp, constant_value
from sutra.dialects.vsa.types import rank_of


def wrap(value: int) -> int:
    """`value` modulo 2^64, as a signed int."""
    return (value + 2**63) % 2**64 - 2**63


class FoldableOp(PureOp, HasFolderInterface):
    """An op that can be computed while compiling. One that has other folds too extends `fold`."""

    def evaluate(self, *constants: Any) -> Any:
        """The result for operands with these Python values, or None to leave it to run time. No tensor is given."""
        return None

    def fold(self) -> Folded:
        value = constant_result(self)
        return None if value is None else (to_attribute(value),)


def constant_result(op: Operation) -> Any:
    """The Python value of `op`'s result, if its operands are constants and it can be evaluated; otherwise None."""
    operands = operands_of(op)
    for operand in operands:
        if type(operand.owner) is not ConstantOp:
            return None
    return evaluate(op, [constant_value(operand) for operand in operands])


def evaluate(op: Operation, constants: Sequence[Any]) -> Any:
    """The same, if its operands had the values `constants`."""
    if not isinstance(op, FoldableOp) or any(rank_of(value.type) for value in (*operands_of(op), op.result)):
        return None
    return op.evaluate(*constants)
