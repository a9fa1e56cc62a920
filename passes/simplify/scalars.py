"""Arithmetic, comparisons and conversions."""

from __future__ import annotations

import math

from xdsl.ir import Operation, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import vsa
from sutra.dialects.links import operands_of
from sutra.dialects.vsa import BOOL, INT, NUMBER, ROW, TEXT, TRUTH, VECTOR, constant_value
from sutra.dialects.vsa.folding import fold

_OPPOSITES = {"eq": "ne", "ne": "eq", "lt": "ge", "ge": "lt", "gt": "le", "le": "gt"}


def has_constant_operands(op: Operation) -> bool:
    for operand in (operands := operands_of(op)):
        if type(operand.owner) is not vsa.ConstantOp:
            return False
    return bool(operands)


class FoldConstants(RewritePattern):
    """An op on constants is a constant."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if has_constant_operands(op) and not op.regions and (value := fold(op)) is not None:
            rewriter.replace(op, vsa.ConstantOp(value, result=op.results[0].type))


class NeutralOperand(RewritePattern):
    """x · 1 = x / 1 = x - 0 = x. On ints alone, x + 0 = x and x · 0 = 0: a float may be -0, NaN or infinite."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ArithmeticOp, rewriter: PatternRewriter, /) -> None:
        exact = op.result.type == INT
        orders = [(op.lhs, op.rhs), (op.rhs, op.lhs)] if isinstance(op, vsa.AddOp | vsa.MulOp) else [(op.lhs, op.rhs)]
        for value, other in orders:
            if other.type not in (INT, NUMBER) or value.type != op.result.type:
                continue
            known = constant_value(other)
            if known == 1 and isinstance(op, vsa.MulOp | vsa.DivOp):
                rewriter.replace(op, [], [value])
                return
            if known == 0 and isinstance(op, vsa.SubOp) and math.copysign(1, known) > 0:
                rewriter.replace(op, [], [value])
                return
            if known == 0 and exact and isinstance(op, vsa.AddOp | vsa.MulOp):
                rewriter.replace(op, [], [value if isinstance(op, vsa.AddOp) else other])
                return


def _offset(value: SSAValue) -> tuple[SSAValue, int] | None:
    """The x and c of an int that is x + c or x - (-c)."""
    op = value.owner
    if value.type == INT and isinstance(op, vsa.AddOp | vsa.SubOp) and (known := constant_value(op.rhs)) is not None:
        return op.lhs, known if isinstance(op, vsa.AddOp) else -known
    return None


class MergeOffsets(RewritePattern):
    """(x + a) + b = x + (a + b) on ints, which wrap."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if (outer := _offset(op.results[0])) and (inner := _offset(outer[0])):
            total = vsa.ConstantOp((inner[1] + outer[1] + 2**63) % 2**64 - 2**63, result=INT)
            rewriter.replace(op, vsa.AddOp(inner[0], rewriter.insert(total).result))


class DoubleMinus(RewritePattern):
    """-(-x) = x"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.MathOp, rewriter: PatternRewriter, /) -> None:
        inner = op.input.owner
        if isinstance(inner, vsa.MathOp) and op.function.data == inner.function.data == "neg":
            rewriter.replace(op, [], [inner.input])


class NegatedTest(RewritePattern):
    """not(not(a)) = a, not(a = b) is a ≠ b, and not(a < b) is a ≥ b where there is no NaN."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.NotOp, rewriter: PatternRewriter, /) -> None:
        inner = op.input.owner
        if isinstance(inner, vsa.NotOp):
            rewriter.replace(op, [], [inner.input])
        elif isinstance(inner, vsa.CompareOp):
            predicate = inner.predicate.data
            if predicate in ("eq", "ne") or inner.lhs.type in (INT, BOOL, TEXT):
                rewriter.replace(op, vsa.CompareOp(_OPPOSITES[predicate], inner.lhs, inner.rhs))


class CompareWithItself(RewritePattern):
    """a = a holds and a < a does not, where there is no NaN."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.CompareOp, rewriter: PatternRewriter, /) -> None:
        if op.lhs is op.rhs and op.lhs.type in (INT, BOOL, TEXT):
            rewriter.replace(op, vsa.ConstantOp(op.predicate.data in ("eq", "le", "ge"), result=BOOL))


class SignOfBool(RewritePattern):
    """A bool made into ±1 is above 0 when it is true."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.CompareOp, rewriter: PatternRewriter, /) -> None:
        source = op.lhs.owner
        signed = isinstance(source, vsa.ConvertOp) and source.input.type == BOOL
        if signed and op.predicate.data == "gt" and op.rhs.type != BOOL and constant_value(op.rhs) == 0:
            assert isinstance(source, vsa.ConvertOp)
            rewriter.replace(op, [], [source.input])


class ConvertBack(RewritePattern):
    """A conversion that loses nothing can be skipped on the way to another."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ConvertOp, rewriter: PatternRewriter, /) -> None:
        target, inner = op.result.type, op.input.owner
        if op.input.type == target:
            rewriter.replace(op, [], [op.input])
        elif isinstance(inner, vsa.ConvertOp):
            source, middle = inner.input.type, inner.result.type
            if source == BOOL or {source, middle} == {NUMBER, TRUTH}:
                rewriter.replace(op, vsa.ConvertOp(inner.input, result=target))
            elif source == target and (TEXT in (source, middle) or (source, middle) == (VECTOR, ROW)):
                rewriter.replace(op, [], [inner.input])
