"""The order in which the passes take `vsa` to `tensor_op`, or to `llvm`.

A stage that not every program needs imports its passes when it is listed. Importing those for tensors takes longer
than compiling a small scalar program does.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.base import limits
from sutra.base.options import Options
from sutra.dialects import new_context, program, vsa
from sutra.dialects.links import operands_of, ops_in
from sutra.passes.canonicalize import CanonicalizePass
from sutra.passes.cse import CommonSubexpressionPass
from sutra.passes.dce import DeadCodePass
from sutra.passes.inline import InlinePass
from sutra.passes.limit_loops import LimitLoopsPass
from sutra.passes.lower_plugins import LowerPluginsPass
from sutra.passes.prove_bounds import ProveBoundsPass
from sutra.passes.recursion_to_loop import RecursionToLoopPass
from sutra.passes.reduce_strength import ReduceStrengthPass
from sutra.passes.unroll_loops import UnrollLoopsPass


def _optional(options: Options, *passes: ModulePass) -> tuple[ModulePass, ...]:
    """The passes that `-O0` skips."""
    return passes if options.optimize else ()


def vsa_passes(options: Options, *, vectors: bool = True, queries: bool = True) -> list[ModulePass]:
    """Those that stay in `vsa`. Tensor code and kernels both start here, so they agree on every failure and limit."""
    return [
        InlinePass(),
        RecursionToLoopPass(),
        InlinePass(),
        *(_query_passes() if queries else ()),
        *_optional(options, CanonicalizePass(), UnrollLoopsPass(), CommonSubexpressionPass()),
        *_optional(options, ProveBoundsPass(), ReduceStrengthPass()),
        DeadCodePass(),
        *(_vector_passes() if vectors and options.optimize else ()),
        LimitLoopsPass(),
    ]


def _query_passes() -> list[ModulePass]:
    from sutra.passes.expand_queries import ExpandQueriesPass
    from sutra.passes.prob_to_worlds import ProbToWorldsPass

    return [ExpandQueriesPass(), ProbToWorldsPass()]


def _vector_passes() -> list[ModulePass]:
    from sutra.passes.fold_linear_maps import FoldLinearMapsPass
    from sutra.passes.fuse_bundle_of_binds import FuseBundleOfBindsPass
    from sutra.passes.merge_similarities import MergeSimilaritiesPass
    from sutra.passes.simplify_vectors import SimplifyVectorsPass

    return [FuseBundleOfBindsPass(), SimplifyVectorsPass(), FoldLinearMapsPass(), MergeSimilaritiesPass()]


def tensor_passes(options: Options) -> list[ModulePass]:
    """From what `vsa_passes` leave to `tensor_op`."""
    from sutra.passes.hoist_constants import HoistConstantsPass
    from sutra.passes.hoist_invariants import HoistInvariantsPass
    from sutra.passes.kleene_to_tensor import KleeneToTensorPass
    from sutra.passes.softhalt_to_tensor import SofthaltToTensorPass
    from sutra.passes.softmux_to_tensor import SoftmuxToTensorPass
    from sutra.passes.thread_failures import ThreadFailuresPass
    from sutra.passes.vectorize import VectorizePass
    from sutra.passes.verify_purity import VerifyPurityPass
    from sutra.passes.vsa_to_kleene import VsaToKleenePass
    from sutra.passes.vsa_to_softhalt import VsaToSofthaltPass
    from sutra.passes.vsa_to_softmux import VsaToSoftmuxPass
    from sutra.passes.vsa_to_tensor import VsaToTensorPass
    from sutra.passes.worlds_to_tensor import WorldsToTensorPass

    return [
        VsaToKleenePass(),
        VsaToSoftmuxPass(),
        ThreadFailuresPass(),
        VsaToSofthaltPass(),
        *_optional(options, CanonicalizePass(), CommonSubexpressionPass()),
        KleeneToTensorPass(),
        SoftmuxToTensorPass(),
        SofthaltToTensorPass(),
        WorldsToTensorPass(),
        VsaToTensorPass(),
        *_optional(options, CanonicalizePass(), HoistInvariantsPass(), CommonSubexpressionPass(), VectorizePass()),
        HoistConstantsPass(),
        VerifyPurityPass(),
    ]


def kernel_passes() -> list[ModulePass]:
    """From an outlined kernel to what `vsa-to-llvm` takes."""
    from sutra.passes.expand_blends import ExpandBlendsPass
    from sutra.passes.forget_items import ForgetItemsPass
    from sutra.passes.update_in_place import UpdateInPlacePass

    return [ExpandBlendsPass(), ForgetItemsPass(), UpdateInPlacePass()]


def default_pipeline(options: Options) -> list[ModulePass]:
    return [LowerPluginsPass(), *vsa_passes(options), *tensor_passes(options)]


def kernel_pipeline(options: Options) -> list[ModulePass]:
    from sutra.passes.outline_kernels import OutlineKernelsPass
    from sutra.passes.vsa_to_llvm import VsaToLlvmPass

    return [LowerPluginsPass(), *vsa_passes(options), OutlineKernelsPass(), *kernel_passes(), VsaToLlvmPass()]


def run(passes: Iterable[ModulePass], module: ModuleOp, context: Context | None = None) -> None:
    context = context or new_context()
    for step in passes:
        step.apply(context, module)


@dataclass(frozen=True)
class LowerPass(ModulePass):
    """Runs the default pipeline, on IR at any stage."""

    name = "sutra-lower"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        run(default_pipeline(program.get_options(op)), op, ctx)


@dataclass(frozen=True)
class LowerKernelsPass(ModulePass):
    """Takes the scalar parts of a `vsa` module to the `llvm` dialect, and drops the rest."""

    name = "sutra-lower-kernels"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        run(kernel_pipeline(program.get_options(op)), op, ctx)


def optimise(module: ModuleOp) -> None:
    """The first half of the default pipeline, which stays in `vsa`."""
    ops = ops_in(module)
    vectors = any(map(vsa.rank_of, {value.type for op in ops for value in operands_of(op)}))
    queries = any(name.startswith("prob.") for name in {op.name for op in ops})
    run(vsa_passes(program.get_options(module), vectors=vectors, queries=queries), module)


def outline(module: ModuleOp) -> None:
    from sutra.passes.outline_kernels import OutlineKernelsPass

    optimise(module)
    run([OutlineKernelsPass()], module)


def to_tensors(module: ModuleOp) -> None:
    """The second half of the default pipeline."""
    run(tensor_passes(program.get_options(module)), module)


def lower(module: ModuleOp) -> None:
    """Take a module to `tensor_op`, in place."""
    limits.with_deep_stack(lambda: LowerPass().apply(new_context(), module))
