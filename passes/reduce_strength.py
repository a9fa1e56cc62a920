"""Divide ints by powers of two with masks and shifts, which vectorise where division does not."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.dialects.vsa import INT, constant_value
from sutra.passes.support.building import Builder, discard, substitute
from sutra.passes.support.rewriting import walk

_DIVISIONS = (vsa.RemOp, vsa.ModOp, vsa.QuotOp, vsa.FloorDivOp)
_ARMS = 8
"""How many enclosing branches are searched for a test of divisibility."""


@dataclass(frozen=True)
class ReduceStrengthPass(ModulePass):
    """Divides ints by powers of two with masks and shifts.

    mod(x, 2ᵏ) = x & (2ᵏ - 1), and floor_div(x, 2ᵏ) = x >> k.

    `rem` and `quot` round the other way below 0. So they change only where that cannot show: a `rem` that is only
    tested for 0, and a `quot` in the arm where such a test has found that it is exact.
    """

    name = "reduce-strength"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        for division in [inner for inner in walk(op) if isinstance(inner, _DIVISIONS) and inner.result.type == INT]:
            x, divisor = division.lhs, constant_value(division.rhs)
            if divisor is None or divisor < 1 or divisor & (divisor - 1):
                continue
            if isinstance(division, vsa.RemOp) and not all(_tests_for_zero(u.operation) for u in division.result.uses):
                continue
            if isinstance(division, vsa.QuotOp) and not _is_multiple(x, divisor, division):
                continue
            builder = Builder.before(division)
            if isinstance(division, vsa.RemOp | vsa.ModOp):
                cheaper: Operation = vsa.BitAndOp(x, builder.constant(divisor - 1))
            else:
                cheaper = vsa.ShiftRightOp(x, builder.constant(divisor.bit_length() - 1))
            substitute(division.results, builder.add(cheaper).results)
            discard(division)


def _tests_for_zero(op: object) -> bool:
    return isinstance(op, vsa.CompareOp) and op.predicate.data.is_equality and constant_value(op.rhs) == 0


def _is_multiple(x: SSAValue, divisor: int, op: Operation) -> bool:
    """Whether `op` is in an arm that is taken only if the low bits of `x` are 0."""
    for _ in range(_ARMS):
        if not isinstance(branch := op.parent_op(), vsa.IfOp):
            break
        if isinstance(test := branch.condition.owner, vsa.CompareOp) and _tests_for_zero(test):
            is_zero = (test.predicate.data is Predicate.EQ) == (op.parent_region() is branch.then_region)
            if is_zero and isinstance(bits := test.lhs.owner, vsa.BitAndOp) and bits.lhs is x:
                mask = constant_value(bits.rhs)
                if mask is not None and mask & (divisor - 1) == divisor - 1:
                    return True
        op = branch
    return False
