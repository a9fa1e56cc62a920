"""Kleene's three-valued connectives, as polynomials that are exact on {-1, 0, +1} and smooth between.

Operands are two bools, two truths, or tensors (with truths or numbers) taken entry by entry. On bools the
polynomials are the Boolean operations. Four ops are enough: `vsa-to-kleene` writes the others with `not`.

Only laws that hold for all real values are applied to truths. `and(a, a) = a` is not one (0.5 gives 0.406),
and neither is associativity.
"""

from __future__ import annotations

from typing import Any

from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.ir import Attribute, Dialect, Operation, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern

from sutra.dialects.support import PureOp
from sutra.dialects.vsa import BOOL, TRUTH, ConstantOp, constant_value
from sutra.dialects.vsa.scalars import broadcast


class BinaryOp(PureOp, HasCanonicalizationPatternsInterface):
    """A connective of two operands."""

    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[1], (BOOL, TRUTH))

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (BooleanLaws(), DeMorgan())


@irdl_op_definition
class AndOp(BinaryOp):
    """(a + b + ab - a² - b² + a²b²) / 2"""

    name = "kleene.and"


@irdl_op_definition
class OrOp(BinaryOp):
    """(a + b - ab + a² + b² - a²b²) / 2"""

    name = "kleene.or"


@irdl_op_definition
class XnorOp(BinaryOp):
    """ab"""

    name = "kleene.xnor"


@irdl_op_definition
class NotOp(PureOp, HasCanonicalizationPatternsInterface):
    """-a"""

    name = "kleene.not"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[0], (BOOL, TRUTH))

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (KnownNegation(),)


def negated(value: SSAValue) -> SSAValue | None:
    """The a of a value that is not(a)."""
    return value.owner.input if isinstance(value.owner, NotOp) else None


class KnownNegation(RewritePattern):
    """not(not(a)) = a, and the negation of a constant bool is one."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if (inner := negated(op.operands[0])) is not None:
            rewriter.replace(op, [], [inner])
        elif isinstance(known := constant_value(op.operands[0]), bool):
            rewriter.replace(op, ConstantOp(not known, result=BOOL))


class DeMorgan(RewritePattern):
    """and(-a, -b) = -or(a, b), or(-a, -b) = -and(a, b) and xnor(-a, -b) = xnor(a, b), where it saves an op."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        a, b = map(negated, op.operands)
        if a is None or b is None:
            return
        if isinstance(op, XnorOp):
            rewriter.replace(op, XnorOp(a, b))
        elif all(operand.has_one_use() for operand in op.operands):
            dual = OrOp(a, b) if isinstance(op, AndOp) else AndOp(a, b)
            rewriter.replace(op, [dual, NotOp(dual.result)])


class BooleanLaws(RewritePattern):
    """On bools alone: a constant operand decides the result or drops out, and a op a is known."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if op.results[0].type != BOOL:
            return
        for a, b in (op.operands, reversed(op.operands)):
            known = constant_value(b)
            if isinstance(op, XnorOp):
                if known is not None:
                    rewriter.replace(op, [], [a if known else rewriter.insert(NotOp(a)).result])
                    return
            elif known is not None or a is b:
                rewriter.replace(op, [], [a if known == isinstance(op, AndOp) else b])
                return
            elif negated(b) is a:
                rewriter.replace(op, ConstantOp(isinstance(op, OrOp), result=BOOL))
                return


KLEENE = Dialect("kleene", [AndOp, OrOp, XnorOp, NotOp], [])
