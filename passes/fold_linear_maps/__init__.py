"""Multiplies constant linear maps together at build time, where that leaves less to do in a call."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.dialects import program, vsa
from sutra.passes.fold_linear_maps.budget import Budget
from sutra.passes.fold_linear_maps.chains import MergeProducts, MergeRotations, RotateCandidates
from sutra.passes.fold_linear_maps.readouts import fold_readouts
from sutra.passes.support.rewriting import apply_patterns, contains, erase_unused
from sutra.passes.support.vector_facts import VectorFacts

_PRODUCTS = (vsa.MatmulOp, vsa.SimilarityOp, vsa.UnitSimilarityOp)


@dataclass(frozen=True)
class FoldLinearMapsPass(ModulePass):
    """Multiplies constant rotations and matrices together, where that leaves a call less to do."""

    name = "fold-linear-maps"
    runs_on_functions = True

    rows: int = 2**15
    """The most new rows, of full width, that the build computes and stores."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        if not contains(op, (vsa.BindingOp, vsa.MatmulOp)):
            return
        program.fix_option(op, "binding")
        facts, budget = VectorFacts(op), Budget(self.rows)
        apply_patterns(op, MergeProducts(facts, budget), RotateCandidates(facts, budget), on=_PRODUCTS)
        fold_readouts(op, facts, budget)
        erase_unused(op)
        apply_patterns(op, MergeRotations(facts, budget), on=(vsa.BindingOp,))
