"""Choice without branches: every alternative is already computed, and these ops weigh them."""

from __future__ import annotations

import sys
from typing import Any

from xdsl.interfaces import HasCanonicalizationPatternsInterface, HasFolderInterface
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, var_operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import kleene, vsa
from sutra.dialects.definitions import dialect_of
from sutra.dialects.support import Folded, PureOp, first, require
from sutra.dialects.vsa import BOOL, NUMBER, TRUTH, BoolType, TruthType, constant_value
from sutra.dialects.vsa.logic import fold_choice

_MOST_SETS = 8
"""How far back `GuardedSet` looks in each arm."""


@irdl_op_definition
class PickOp(PureOp, HasFolderInterface, HasCanonicalizationPatternsInterface):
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

    def fold(self) -> Folded:
        """pick(true, a, b) = a, pick(false, a, b) = b and pick(c, a, a) = a"""
        return fold_choice(self.condition, self.if_true, self.if_false)

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (PickOnNegation(), PickOfBools(), PickOfPick(), GuardedSet())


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
class GateOp(PureOp, HasFolderInterface):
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

    def fold(self) -> Folded:
        """gate(true, x) = x"""
        return (self.input,) if constant_value(self.reach) else None


def is_float(type_: Attribute) -> bool:
    return type_ in (NUMBER, TRUTH) or vsa.rank_of(type_) > 0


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


def _updates(xs: SSAValue) -> dict[SSAValue, list[vsa.SetOp]]:
    """The lists that `xs` is made from by sets that nothing else sees, each with those sets in order."""
    found: dict[SSAValue, list[vsa.SetOp]] = {xs: []}
    while isinstance(op := xs.owner, vsa.SetOp) and xs.has_one_use() and len(found) <= _MOST_SETS:
        found[op.input] = [op, *found[xs]]
        xs = op.input
    return found


class GuardedSet(RewritePattern):
    """pick(c, set(xs, i, a), xs) = set(xs, pick(c, i, -1), a), which picks an index instead of a whole list."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: PickOp, rewriter: PatternRewriter, /) -> None:
        if not isinstance(op.result.type, vsa.ListType) or vsa.rank_of(op.result.type.element):
            return
        taken, other = _updates(op.if_true), _updates(op.if_false)
        xs = next((source for source in taken if source in other), None)
        if xs is None or not (taken[xs] or other[xs]):
            return
        nowhere = rewriter.insert(vsa.ConstantOp(-1, result=vsa.INT)).result
        for update in (*taken[xs], *other[xs]):
            arms = (update.index, nowhere) if update.result in taken else (nowhere, update.index)
            index = rewriter.insert(PickOp(op.condition, *arms)).result
            xs = rewriter.insert(vsa.SetOp(xs, index, update.item)).result
        rewriter.replace(op, [], [xs])


SOFTMUX = dialect_of("softmux", [sys.modules[__name__]])
