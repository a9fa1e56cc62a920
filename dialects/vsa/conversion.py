"""The same value in another type."""

from __future__ import annotations

import math
from typing import Any

from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.irdl import irdl_op_definition, operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects.support import Folded, require
from sutra.dialects.vsa.folding import FoldableOp
from sutra.dialects.vsa.types import (
    BOOL,
    INT,
    NUMBER,
    ROW,
    TEXT,
    TRUTH,
    VECTOR,
    ListType,
    element_of,
    rank_of,
)


@irdl_op_definition
class ConvertOp(FoldableOp, HasCanonicalizationPatternsInterface):
    """The same value in another type.

    - A bool is +1 or -1 as an int, number or truth; these are a true bool when above 0.
    - A number or truth becomes an int by truncation, saturating; NaN gives 0.
    - A text and a list of ints, and a vector and a tensor of rank 1, are views of one another. A tensor of
      another width than a vector's is a run-time error.
    - A tensor is the list of its rows: numbers, vectors or tensors.
    """

    name = "vsa.convert"
    input = operand_def()

    def verify_(self) -> None:
        source, target = self.input.type, self.result.type
        pair = {source, target}
        rows = isinstance(target, ListType) and rank_of(target.element) == rank_of(source) - 1
        rows = rows and (element_of(target) == NUMBER or rank_of(source) > 1)
        views = pair in ({TEXT, ListType(INT)}, {VECTOR, ROW})
        require(pair <= {INT, NUMBER, TRUTH, BOOL} or views or rows, "types that convert", source, target)

    def evaluate(self, *constants: Any) -> Any:
        (value,), target = constants, self.result.type
        if isinstance(value, bool):
            value = 1 if value else -1
        if target == BOOL:
            return value > 0
        if target in (NUMBER, TRUTH):
            return float(value)
        if target == INT:
            return 0 if math.isnan(value) else int(max(-(2**63), min(value, 2**63 - 1)))
        if target == ListType(INT):
            return tuple(map(ord, value))
        if target == TEXT and all(0 <= code < 0xD800 or 0xE000 <= code < 0x110000 for code in value):
            return "".join(map(chr, value))
        return None

    def fold(self) -> Folded:
        """A conversion to the same type does nothing, and neither does a view that is taken back."""
        target, inner = self.result.type, self.input.owner
        if self.input.type == target:
            return (self.input,)
        if isinstance(inner, ConvertOp) and inner.input.type == target:
            middle = inner.result.type
            if TEXT in (target, middle) or (target, middle) == (VECTOR, ROW):
                return (inner.input,)
        return super().fold()

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (SkipExactConversion(),)


class SkipExactConversion(RewritePattern):
    """convert(convert(x)) = convert(x), if the inner one loses nothing: x is a bool, or a number or truth stays one."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ConvertOp, rewriter: PatternRewriter, /) -> None:
        inner = op.input.owner
        if not isinstance(inner, ConvertOp):
            return
        if inner.input.type == BOOL or {inner.input.type, inner.result.type} == {NUMBER, TRUTH}:
            rewriter.replace(op, ConvertOp(inner.input, result=op.result.type))
