"""Apply each op's own folds and patterns."""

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

from sutra.passes.dce import remove_dead_code
from sutra.passes.support.rewriting import apply_patterns, is_unused


@cache
def _folder_of(kind: type[Operation]) -> HasFolder | None:
    """A constant folds to itself, so it would never stop."""
    return None if kind.has_trait(ConstantLike) else kind.get_trait(HasFolder)


@cache
def _patterns_of(kind: type[Operation]) -> list[RewritePattern]:
    traits = [trait for trait in kind.traits if isinstance(trait, HasCanonicalizationPatternsTrait)]
    return [pattern for trait in traits for pattern in trait.get_patterns(kind)]


def _folds(op: Operation) -> bool:
    folder = _folder_of(type(op))
    return folder is not None and folder.fold(op) is not None


def _may_change(op: Operation) -> bool:
    """Most ops do not, and asking is quicker than a visit."""
    return bool(_patterns_of(type(op))) or _folds(op) or is_unused(op)


@dataclass
class _OwnRewrites(RewritePattern):
    """An op's fold, or else the first of its patterns that matches."""

    folder: Folder

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if _folds(op) and self.folder.replace_with_fold(op, rewriter) is not None:
            return
        for pattern in _patterns_of(type(op)):
            pattern.match_and_rewrite(op, rewriter)
            if rewriter.has_done_action:
                return


@dataclass(frozen=True)
class CanonicalizePass(ModulePass):
    """Applies the folds and patterns of every op, of any dialect, until none matches. Then it runs `dce`."""

    name = "canonicalize"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        apply_patterns(op, _OwnRewrites(Folder(ctx)), where=_may_change)
        remove_dead_code(op)
