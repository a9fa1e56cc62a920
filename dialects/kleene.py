"""Kleene's three-valued connectives, as polynomials that are exact on {-1, 0, +1} and smooth between.

Operands are two bools, two truths, or tensors (with truths or numbers) taken entry by entry. On bools the
polynomials are the Boolean operations. Four ops are enough: `vsa-to-kleene` writes the others with `not`.

Only laws that hold for all real values are applied to truths. `and(a, a) = a` is not one (0.5 gives 0.406),
and neither is associativity.
"""

from __future__ import annotations

import sys
from typing import Any

from xdsl.interfaces import HasCanonicalizationPatternsInterface, HasFolderInterface
from xdsl.ir import Attribute, Operation, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects.definitions import dialect_of
from sutra.dialects.literals import to_attribute
from sutra.dialects.support import Folded, PureOp
from sutra.dialects.vsa import BOOL, MATERIALIZER, TRUTH, constant_value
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
        return (DeMorgan(),)


@irdl_op_definition
class AndOp(BinaryOp, HasFolderInterface):
    """(a + b + ab - a² - b² + a²b²) / 2"""

    name = "kleene.and"

    def fold(self) -> Folded:
        """On bools: a ∧ true = a ∧ a = a, and a ∧ false = a ∧ ¬a = false."""
        return _fold_lattice(self, neutral=True)


@irdl_op_definition
class OrOp(BinaryOp, HasFolderInterface):
    """(a + b - ab + a² + b² - a²b²) / 2"""

    name = "kleene.or"

    def fold(self) -> Folded:
        """On bools: a ∨ false = a ∨ a = a, and a ∨ true = a ∨ ¬a = true."""
        return _fold_lattice(self, neutral=False)


@irdl_op_definition
class XnorOp(BinaryOp):
    """ab"""

    name = "kleene.xnor"

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (XnorWithConstant(), DeMorgan())


@irdl_op_definition
class NotOp(PureOp, HasFolderInterface):
    """-a"""

    name = "kleene.not"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[0], (BOOL, TRUTH))

    def fold(self) -> Folded:
        """not(not(a)) = a, and the negation of a constant bool is one."""
        if (inner := negated(self.input)) is not None:
            return (inner,)
        known = constant_value(self.input)
        return (to_attribute(not known),) if isinstance(known, bool) else None


def negated(value: SSAValue) -> SSAValue | None:
    """The a of a value that is not(a)."""
    return value.owner.input if isinstance(value.owner, NotOp) else None


def _fold_lattice(op: BinaryOp, neutral: bool) -> Folded:
    if op.result.type != BOOL:
        return None
    for a, b in ((op.lhs, op.rhs), (op.rhs, op.lhs)):
        if (known := constant_value(b)) is not None:
            return (a if known == neutral else b,)
        if a is b:
            return (a,)
        if negated(b) is a:
            return (to_attribute(not neutral),)
    return None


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


class XnorWithConstant(RewritePattern):
    """On bools: xnor(a, true) = a and xnor(a, false) = not(a)."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: XnorOp, rewriter: PatternRewriter, /) -> None:
        if op.result.type != BOOL:
            return
        for a, b in ((op.lhs, op.rhs), (op.rhs, op.lhs)):
            if (known := constant_value(b)) is not None:
                rewriter.replace(op, [], [a if known else rewriter.insert(NotOp(a)).result])
                return


KLEENE = dialect_of("kleene", [sys.modules[__name__]], MATERIALIZER)
