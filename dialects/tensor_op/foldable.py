"""Ties an op to its fold."""

from __future__ import annotations

from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.pattern_rewriter import RewritePattern


class Foldable(HasCanonicalizationPatternsInterface):
    """An op that has an entry in `folds`."""

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        from sutra.dialects.tensor_op.folds import Fold  # the folds need every op to be defined

        return (Fold(),)
