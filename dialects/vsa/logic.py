"""Comparisons, connectives and crisp choice."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.interfaces import HasCanonicalizationPatternsInterface, HasFolderInterface
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects.enums import Predicate
from sutra.dialects.literals import enum_def, to_attribute
from sutra.dialects.support import Folded, PureOp, first, require
from sutra.dialects.vsa.constants import constant_value
from sutra.dialects.vsa.conversion import ConvertOp
from sutra.dialects.vsa.folding import FoldableOp
from sutra.dialects.vsa.scalars import broadcast
from sutra.dialects.vsa.types import (
    BOOL,
    INT,
    NUMBER,
    TEXT,
    TRUTH,
    BoolType,
    rank_of,
    tensor,
)

_WITHOUT_NAN = (INT, BOOL, TEXT)


@irdl_op_definition
class CompareOp(FoldableOp):
    """An exact comparison. Anything but `ne` is false of a NaN; false is less than true.

    Texts compare by code point from the left. Tensors compare entry by entry, to a tensor of +1 and -1.
    """

    name = "vsa.compare"
    LITERALS: ClassVar = ("predicate",)
    predicate = enum_def(Predicate)
    lhs = operand_def()
    rhs = operand_def()

    PREDICATES: ClassVar[tuple[str, ...]] = tuple(map(str, Predicate))

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        joined = broadcast(types[0], types[1], (INT, NUMBER, TRUTH, BOOL, TEXT))
        return tensor(rank_of(joined)) if rank_of(joined) else BOOL

    def evaluate(self, *constants: Any) -> Any:
        return self.predicate.data.holds(*constants)

    def fold(self) -> Folded:
        """a = a holds and a < a does not, where there is no NaN. A bool made into ±1 is above 0 when it is true."""
        predicate, source = self.predicate.data, self.lhs.owner
        if self.lhs is self.rhs and self.lhs.type in _WITHOUT_NAN:
            return (to_attribute(predicate.holds(0, 0)),)
        if predicate is Predicate.GT and isinstance(source, ConvertOp) and source.input.type == BOOL:
            is_sign = self.rhs.type != BOOL and constant_value(self.rhs) == 0
            if is_sign:
                return (source.input,)
        return super().fold()


@irdl_op_definition
class ChooseOp(PureOp, HasFolderInterface):
    """`a` where a crisp condition holds, else `b`. Both are already computed."""

    name = "vsa.choose"
    condition = operand_def(BoolType)
    if_true = operand_def()
    if_false = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[1] == types[2], "two values of one type", *types[1:])
        return first(types[1:])

    def fold(self) -> Folded:
        """choose(true, a, b) = a, choose(false, a, b) = b and choose(c, a, a) = a"""
        return fold_choice(self.condition, self.if_true, self.if_false)


class ConnectiveOp(FoldableOp):
    """Two bools, two truths, or entry by entry over tensors. `kleene` has the polynomials."""

    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[1], (BOOL, TRUTH))

    def evaluate(self, *constants: Any) -> Any:
        return self.on_bools(*constants) if self.result.type == BOOL else None

    def on_bools(self, a: bool, b: bool) -> bool | None:
        return None


@irdl_op_definition
class AndOp(ConnectiveOp):
    """(a + b + ab - a² - b² + a²b²) / 2"""

    name = "vsa.and"

    def on_bools(self, a: bool, b: bool) -> bool:
        return a and b


@irdl_op_definition
class OrOp(ConnectiveOp):
    """(a + b - ab + a² + b² - a²b²) / 2"""

    name = "vsa.or"

    def on_bools(self, a: bool, b: bool) -> bool:
        return a or b


@irdl_op_definition
class XorOp(ConnectiveOp):
    """-ab"""

    name = "vsa.xor"

    def on_bools(self, a: bool, b: bool) -> bool:
        return a != b


@irdl_op_definition
class XnorOp(ConnectiveOp):
    """ab"""

    name = "vsa.xnor"

    def on_bools(self, a: bool, b: bool) -> bool:
        return a == b


@irdl_op_definition
class NandOp(ConnectiveOp):
    """-and(a, b)"""

    name = "vsa.nand"

    def on_bools(self, a: bool, b: bool) -> bool:
        return not (a and b)


@irdl_op_definition
class NorOp(ConnectiveOp):
    """-or(a, b)"""

    name = "vsa.nor"

    def on_bools(self, a: bool, b: bool) -> bool:
        return not (a or b)


@irdl_op_definition
class NotOp(FoldableOp, HasCanonicalizationPatternsInterface):
    """-a"""

    name = "vsa.not"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return broadcast(types[0], types[0], (BOOL, TRUTH))

    def evaluate(self, *constants: Any) -> Any:
        return not constants[0] if self.result.type == BOOL else None

    def fold(self) -> Folded:
        """not(not(a)) = a"""
        if isinstance(inner := self.input.owner, NotOp):
            return (inner.input,)
        return super().fold()

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (NegateComparison(),)


def fold_choice(condition: SSAValue, if_true: SSAValue, if_false: SSAValue) -> Folded:
    known = constant_value(condition)
    if known is None and if_true is not if_false:
        return None
    return (if_true if known else if_false,)


class NegateComparison(RewritePattern):
    """not(a = b) is a ≠ b, and not(a < b) is a ≥ b where there is no NaN."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: NotOp, rewriter: PatternRewriter, /) -> None:
        inner = op.input.owner
        if isinstance(inner, CompareOp) and (inner.predicate.data.is_equality or inner.lhs.type in _WITHOUT_NAN):
            rewriter.replace(op, CompareOp(inner.predicate.data.negated, inner.lhs, inner.rhs))
