"""Searches among candidates that are constant, or at least of a known number."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.passes.support.vector_facts import VectorFacts, all_strings

_LARGEST_TABLE = 2**24
"""The most cosines that a build computes for one lookup."""
_MOST_FOLDED_STRINGS = 256
"""With more, a product with each stored field costs more than the rotations that it saves."""


@dataclass
class LookUpOnce(RewritePattern):
    """m[argmax_cosine(q, C)] searches twice. Which value each row of C finds is known, so one gather is left."""

    facts: VectorFacts

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.GetOp, rewriter: PatternRewriter, /) -> None:
        search, facts = op.index.owner, self.facts
        if not isinstance(search, vsa.ArgmaxCosineOp) or op.input not in facts.constants:
            return
        row = search.query.owner
        row = row.input.owner if isinstance(row, vsa.ConvertOp) else row
        if not (isinstance(row, vsa.RowOp) and isinstance(op.input.type, vsa.ListType)):
            return
        first = row.index.owner
        if not (isinstance(first, vsa.ArgmaxCosineOp) and first.candidates is row.input):
            return
        rows, keys = (facts.count(facts.full_rows(matrix)) for matrix in (row.input, search.candidates))
        if 0 < rows * keys <= _LARGEST_TABLE:
            table = facts.add_before(op, vsa.LookupRowsOp(op.input, row.input, search.candidates))
            rewriter.replace(op, facts.noted(vsa.GetOp(table, row.index)))


def _by_product(facts: VectorFacts, op: Operation, query: SSAValue, rows: SSAValue, zeros_last: bool) -> Operation:
    units = facts.add_before(op, vsa.UnitRowsOp(rows))
    return vsa.BestRowOp(zeros_last, facts.add_before(op, vsa.MatmulOp(units, query)), rows)


def _applies(facts: VectorFacts, query: SSAValue, candidates: SSAValue) -> bool:
    return query.type == vsa.VECTOR and query not in facts.constants and bool(facts.full_rows(candidates))


@dataclass
class SearchByProduct(RewritePattern):
    """argmax_cosine(q, C) = best_row(unit_rows(C) q), which bares the product for `fold-linear-maps`."""

    facts: VectorFacts

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ArgmaxCosineOp, rewriter: PatternRewriter, /) -> None:
        if _applies(self.facts, op.query, op.candidates):
            rewriter.replace(op, _by_product(self.facts, op, op.query, op.candidates, zeros_last=True))


@dataclass
class RankByProduct(RewritePattern):
    """argmax(similarity(q, C)) = best_row(C q) for rows of length 1: all cosines then have one denominator."""

    facts: VectorFacts

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.ArgmaxOp, rewriter: PatternRewriter, /) -> None:
        cosines = op.input.owner
        if not (isinstance(cosines, vsa.SimilarityOp) and op.input.has_one_use()):
            return
        if _applies(self.facts, cosines.lhs, cosines.rhs) and self.facts.is_unit(cosines.rhs):
            rewriter.replace(op, _by_product(self.facts, op, cosines.lhs, cosines.rhs, zeros_last=False))


@dataclass
class NameByProduct(RewritePattern):
    """nearest_string(q) = strings[best_row(embed_all(strings) q)], so that the rotation that made q can be folded."""

    facts: VectorFacts
    module: ModuleOp

    @cached_property
    def strings(self) -> list[str]:
        return all_strings(self.module)

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.NearestStringOp, rewriter: PatternRewriter, /) -> None:
        facts, maker = self.facts, op.query.owner
        rotated = isinstance(maker, vsa.BindingOp) and maker.role in facts.constants and op.query.has_one_use()
        if rotated and op.query not in facts.constants and 0 < len(self.strings) <= _MOST_FOLDED_STRINGS:
            rows = facts.add_before(op, vsa.EmbedAllOp(self.strings))
            names = facts.add_before(op, vsa.ConstantOp(self.strings, result=vsa.ListType(vsa.TEXT)))
            rows.name_hint, names.name_hint = "words", "names"
            best = facts.add_before(op, _by_product(facts, op, op.query, rows, zeros_last=False))
            rewriter.replace(op, vsa.GetOp(names, best))


@dataclass
class FoundInRange(RewritePattern):
    """0 ≤ best_row(scores, C) < the rows of C, which decides the check of an index that a search found."""

    facts: VectorFacts
    decided: bool = False

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.CompareOp, rewriter: PatternRewriter, /) -> None:
        search, bound = op.lhs.owner, vsa.constant_value(op.rhs)
        if (
            not isinstance(search, vsa.BestRowOp)
            or bound is None
            or op.predicate.data not in (Predicate.LT, Predicate.GE)
        ):
            return
        rows = self.facts.full_rows(search.candidates)
        if isinstance(rows, int) and rows and not 0 < bound < rows:
            holds = (bound > 0) == (op.predicate.data is Predicate.LT)
            rewriter.replace(op, self.facts.noted(vsa.ConstantOp(holds, result=vsa.BOOL)))
            self.decided = True


@dataclass
class KnownSize(RewritePattern):
    """A trainable keeps the size that it starts with, so a call need not make a tensor of it."""

    facts: VectorFacts

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.SizeOp, rewriter: PatternRewriter, /) -> None:
        if (shape := self.facts.shape(op.input)) and isinstance(shape[0], int):
            rewriter.replace(op, self.facts.noted(vsa.ConstantOp(shape[0], result=vsa.INT)))
