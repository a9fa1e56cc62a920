"""Choice without branches: every alternative is already computed, and these ops weigh them."""

from __future__ import annotations

from typing import Any

from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.ir import Attribute, Dialect, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, var_operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import kleene, vsa
from sutra.dialects.support import PureOp, first
from sutra.dialects.vsa import BOOL, NUMBER, TRUTH, BoolType, TruthType, constant_value
from sutra.dialects.vsa.types import require


@irdl_op_definition
class PickOp(PureOp, HasCanonicalizationPatternsInterface):
    """`a` where a crisp condition holds, else `b`, exactly. The values have any one type but a stack."""

    name = "softmux.pick"
    condition = operand_def(BoolType)
    if_true = operand_def()
    if_false = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[1] == types[2], "two values of one type", *types[1:])
        require(not isinstance(types[1], vsa.StackType), "values that are not stacks", *types[1:])
        return first(types[1:])

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (KnownPick(), PickOnNegation(), PickOfBools(), PickOfPick())


@irdl_op_definition
class BlendOp(PureOp):
    """(1+c)/2 · a + (1-c)/2 · b, with the truth c limited to [-1, 1].

    A value of weight 0 has no effect on the result or on any gradient, even if it is NaN or infinite.
    Texts mix as in `softmux.select`, and lists item by item, with zero past the end of the shorter.
    """

    name = "softmux.blend"
    condition = operand_def(TruthType)
    if_true = operand_def()
    if_false = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        alike = types[1] == types[2] and vsa.blends_in_a_branch(types[1])
        require(alike, "two values of one type that blends", *types[1:])
        return first(types[1:])


@irdl_op_definition
class SelectOp(PureOp):
    """Σ softmax(scores)ᵢ · optionᵢ. The operands are n scores, then n options.

    Texts mix position by position, with 0 past their ends, and round to the nearest code point. The result
    ends after its last code point that is not 0.
    """

    name = "softmux.select"
    inputs = var_operand_def()

    @property
    def scores(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[: len(self.inputs) // 2])

    @property
    def options(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[len(self.inputs) // 2 :])

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return vsa.SelectOp.infer(*types)


@irdl_op_definition
class GateOp(PureOp, HasCanonicalizationPatternsInterface):
    """x where `reach` holds, else 1 in every entry.

    A row that does not reach an arm computes it on harmless values, and sends no gradient back through here.
    """

    name = "softmux.gate"
    reach = operand_def(BoolType)
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(is_float(types[1]), "a number, a truth, a vector or a tensor", types[1])
        return first(types[1:])

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (OpenGate(),)


def is_float(type_: Attribute) -> bool:
    return type_ in (NUMBER, TRUTH) or vsa.rank_of(type_) > 0


class KnownPick(RewritePattern):
    """pick(true, a, b) = a, pick(false, a, b) = b and pick(c, a, a) = a"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: PickOp, rewriter: PatternRewriter, /) -> None:
        known = constant_value(op.condition)
        if known is not None or op.if_true is op.if_false:
            rewriter.replace(op, [], [op.if_true if known else op.if_false])


class PickOnNegation(RewritePattern):
    """pick(not(c), a, b) = pick(c, b, a)"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: PickOp, rewriter: PatternRewriter, /) -> None:
        if (condition := kleene.negated(op.condition)) is not None:
            rewriter.replace(op, PickOp(condition, op.if_false, op.if_true))


class PickOfBools(RewritePattern):
    """pick(c, true, b) = or(c, b), pick(c, a, false) = and(c, a), and their mirror images."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: PickOp, rewriter: PatternRewriter, /) -> None:
        if op.result.type != BOOL:
            return
        for arm, other, taken_when in ((op.if_true, op.if_false, True), (op.if_false, op.if_true, False)):
            if (known := constant_value(arm)) is not None:
                condition = op.condition
                if known != taken_when:
                    condition = rewriter.insert(kleene.NotOp(condition)).result
                rewriter.replace(op, (kleene.OrOp if known else kleene.AndOp)(condition, other))
                return


class PickOfPick(RewritePattern):
    """pick(c, pick(c, a, x), b) = pick(c, a, b) = pick(c, a, pick(c, x, b))"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: PickOp, rewriter: PatternRewriter, /) -> None:
        a, b = op.if_true, op.if_false
        if isinstance(inner := a.owner, PickOp) and inner.condition is op.condition:
            rewriter.replace(op, PickOp(op.condition, inner.if_true, b))
        elif isinstance(inner := b.owner, PickOp) and inner.condition is op.condition:
            rewriter.replace(op, PickOp(op.condition, a, inner.if_false))


class OpenGate(RewritePattern):
    """gate(true, x) = x"""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: GateOp, rewriter: PatternRewriter, /) -> None:
        if constant_value(op.reach):
            rewriter.replace(op, [], [op.input])


SOFTMUX = Dialect("softmux", [PickOp, BlendOp, SelectOp, GateOp], [])
