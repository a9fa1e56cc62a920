"""bundle(bind(r₁, f₁), ..., bind(rₖ, fₖ)) becomes one op, so that one product serves all of its fields."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import SSAValue
from xdsl.passes import ModulePass
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern

from sutra.dialects import vsa
from sutra.passes.support.constness import constant_values
from sutra.passes.support.rewriting import apply_patterns, contains


@dataclass
class FuseBundleOfBinds(RewritePattern):
    """Fuses the largest set of like binds among a bundle's inputs, if it has two or more.

    Fused fields are stacked, and a stack with one run-time row is a run-time value. So binds are alike when
    their roles are all constant or all not, and their fillers too: no work that a build could do is lost.
    A bind that is used elsewhere, or that stands outside the bundle's loop or branch, is left alone.
    """

    constants: set[SSAValue]

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: vsa.BundleOp, rewriter: PatternRewriter, /) -> None:
        alike: dict[tuple[bool, bool], list[vsa.BindOp]] = defaultdict(list)
        for value in op.inputs:
            bind = value.owner
            if isinstance(bind, vsa.BindOp) and value.has_one_use() and bind.parent is op.parent:
                alike[bind.role in self.constants, bind.input in self.constants].append(bind)
        if op.result not in self.constants:
            alike.pop((True, True), None)
        binds = max(alike.values(), key=len, default=[])
        if len(binds) < 2:
            return
        fused = {bind.result for bind in binds}
        others = [value for value in op.inputs if value not in fused]
        whole = vsa.BundleOfBindsOp(len(binds), *(b.role for b in binds), *(b.input for b in binds), *others)
        if op.result in self.constants:
            self.constants.add(whole.result)
        rewriter.replace(op, whole)


@dataclass(frozen=True)
class FuseBundleOfBindsPass(ModulePass):
    """Turns each bundle of binds into one op, which lowers to one contraction."""

    name = "fuse-bundle-of-binds"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        if contains(op, (vsa.BundleOp,)):
            apply_patterns(op, FuseBundleOfBinds(constant_values(op)), on=(vsa.BundleOp,))
