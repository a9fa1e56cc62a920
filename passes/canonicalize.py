"""Fold constants and apply each op's own simplifications."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.folder import Folder
from xdsl.ir import Operation
from xdsl.passes import ModulePass
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern
from xdsl.traits import ConstantLike, HasCanonicalizationPatternsTrait, HasFolder

from sutra.passes import simplify
from sutra.passes.dce import remove_dead_code
from sutra.passes.simplify.scalars import FoldConstants, has_constant_operands
from sutra.passes.support.rewriting import apply_patterns, is_unused


class _Fold(RewritePattern):
    """The fold of an op that has xdsl's `HasFolder`."""

    def __init__(self, context: Context) -> None:
        self.folder = Folder(context)

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if (folded := self.folder.try_fold(op)) is not None:
            rewriter.replace(op, folded[1], folded[0])


class _OwnPatterns(RewritePattern):
    """Tries on each op only the patterns of its kind."""

    def __init__(self, context: Context) -> None:
        self.fold = _Fold(context)
        self.of_kind = cache(self._collect)

    def _collect(self, kind: type[Operation]) -> list[RewritePattern]:
        patterns: list[RewritePattern] = []
        if kind.has_trait(HasFolder) and not kind.has_trait(ConstantLike):
            patterns.append(self.fold)
        for trait in kind.traits:
            if isinstance(trait, HasCanonicalizationPatternsTrait):
                patterns += trait.get_patterns(kind)
        return patterns + simplify.patterns_for(kind)

    def may_change(self, op: Operation) -> bool:
        """Most ops have no pattern but the folding of constants, and an operand that is not one."""
        patterns = self.of_kind(type(op))
        if len(patterns) == 1 and type(patterns[0]) is FoldConstants:
            return has_constant_operands(op) or is_unused(op)
        return bool(patterns) or is_unused(op)

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        for pattern in self.of_kind(type(op)):
            pattern.match_and_rewrite(op, rewriter)
            if rewriter.has_done_action:
                return


@dataclass(frozen=True)
class CanonicalizePass(ModulePass):
    """Applies the folds and patterns of every dialect until none matches, then removes dead code."""

    name = "canonicalize"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        patterns = _OwnPatterns(ctx)
        apply_patterns(op, patterns, where=patterns.may_change)
        remove_dead_code(op)
