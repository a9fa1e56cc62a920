"""The algebra of bind, bundle and similarity. Its rules hold, to rounding, for all vectors with finite entries."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.dialects import program, vsa
from sutra.passes.canonicalize import CanonicalizePass
from sutra.passes.simplify_vectors import cleanup, rotations
from sutra.passes.simplify_vectors.lengths import DropNormalisation
from sutra.passes.support.rewriting import apply_patterns, contains, erase_unused
from sutra.passes.support.vector_facts import VectorFacts
from sutra.passes.vsa_to_tensor.roles import role_keys

_SEARCHES = (vsa.ArgmaxCosineOp, vsa.ArgmaxOp, vsa.NearestStringOp, vsa.SizeOp, vsa.CompareOp)
_MATCHED = (vsa.BindingOp, vsa.SimilarityOp, vsa.ArgmaxCosineOp, vsa.NearestStringOp, vsa.SizeOp)


@dataclass(frozen=True)
class SimplifyVectorsPass(ModulePass):
    """Drops the rotations, normalisations and searches that no result depends on."""

    name = "simplify-vectors"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        if not contains(op, _MATCHED):
            return
        if program.get_options(op).binding == "qr":
            role_keys(op)  # A role that `qr` refuses is an error even if its bind would go.
        program.fix_option(op, "binding")
        facts = VectorFacts(op)
        rotations.drop_unread(op)
        erase_unused(op)
        cancelling = [rotations.CancelInverse(), rotations.CancelInCosine()] if facts.orthogonal else []
        apply_patterns(op, *cancelling, cleanup.LookUpOnce(facts), on=(vsa.BindingOp, vsa.SimilarityOp, vsa.GetOp))
        searching = [cleanup.SearchByProduct(facts), cleanup.RankByProduct(facts), cleanup.KnownSize(facts)]
        naming, in_range = cleanup.NameByProduct(facts, op), cleanup.FoundInRange(facts)
        apply_patterns(op, *searching, naming, in_range, on=_SEARCHES)
        apply_patterns(op, DropNormalisation(facts), on=(vsa.NormalizeOp, vsa.BundleOp, vsa.BundleOfBindsOp))
        if in_range.decided:
            CanonicalizePass().apply(ctx, op)
