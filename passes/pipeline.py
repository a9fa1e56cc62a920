"""Every pass by name, and the order in which they take `vsa` to `tensor_op`, or to `llvm`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.base import limits
from sutra.base.options import Options
from sutra.dialects import new_context, program, vsa
from sutra.dialects.links import operands_of, ops_in

_IN_VSA = (
    *("inline", "recursion-to-loop", "inline", "canonicalize", "unroll-loops", "cse", "prove-bounds"),
    *("reduce-strength", "dce", "fuse-bundle-of-binds", "simplify-vectors", "fold-linear-maps"),
    *("merge-similarities", "limit-loops"),
)
"""Tensor code and kernels both start from these, so they agree on every failure and limit."""
_TO_TENSORS = (
    *("vsa-to-kleene", "vsa-to-softmux", "thread-failures", "vsa-to-softhalt", "canonicalize", "cse"),
    *("kleene-to-tensor", "softmux-to-tensor", "softhalt-to-tensor", "vsa-to-tensor", "canonicalize"),
    *("hoist-invariants", "cse", "vectorize", "hoist-constants", "verify-purity"),
)
FOR_KERNELS = ("expand-blends", "forget-items", "update-in-place")
_TO_LLVM = ("outline-kernels", *FOR_KERNELS, "vsa-to-llvm")
_OPTIMISATIONS = (
    *("canonicalize", "cse", "unroll-loops", "reduce-strength", "hoist-invariants", "fuse-bundle-of-binds"),
    *("simplify-vectors", "fold-linear-maps", "merge-similarities", "vectorize", "prove-bounds"),
)
_ON_TENSORS = ("fuse-bundle-of-binds", "simplify-vectors", "fold-linear-maps", "merge-similarities")


def _load(name: str) -> type[ModulePass]:
    """A pass lives in the module that is named after it."""
    members = vars(import_module(f"sutra.passes.{name.replace('-', '_')}")).values()
    passes = (member for member in members if isinstance(member, type) and issubclass(member, ModulePass))
    return next(found for found in passes if getattr(found, "name", None) == name)


@dataclass(frozen=True)
class LowerPass(ModulePass):
    """Runs the default pipeline, on IR at any stage."""

    name = "sutra-lower"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        for step in default_pipeline(program.get_options(op)):
            step.apply(ctx, op)


@dataclass(frozen=True)
class LowerKernelsPass(ModulePass):
    """Takes the scalar parts of a `vsa` module to the `llvm` dialect, and drops the rest."""

    name = "sutra-lower-kernels"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        for step in _passes((*_IN_VSA, *_TO_LLVM), program.get_options(op)):
            step.apply(ctx, op)


PASSES: dict[str, Callable[[], type[ModulePass]]] = {
    **{name: partial(_load, name) for name in (*_IN_VSA, *_TO_TENSORS, *_TO_LLVM)},
    LowerPass.name: lambda: LowerPass,
    LowerKernelsPass.name: lambda: LowerKernelsPass,
}


def _passes(names: Iterable[str], options: Options) -> list[ModulePass]:
    return [PASSES[name]()() for name in names if options.optimize or name not in _OPTIMISATIONS]


def default_pipeline(options: Options) -> list[ModulePass]:
    return _passes((*_IN_VSA, *_TO_TENSORS), options)


def _has_tensors(module: ModuleOp) -> bool:
    return any(map(vsa.rank_of, {value.type for op in ops_in(module) for value in operands_of(op)}))


def apply(names: Iterable[str], module: ModuleOp) -> None:
    context = new_context()
    if not _has_tensors(module):  # Importing them would take longer than compiling a small program does.
        names = [name for name in names if name not in _ON_TENSORS]
    for step in _passes(names, program.get_options(module)):
        step.apply(context, module)


def optimise(module: ModuleOp) -> None:
    """The first half of the default pipeline, which stays in `vsa`."""
    apply(_IN_VSA, module)


def outline(module: ModuleOp) -> None:
    apply((*_IN_VSA, "outline-kernels"), module)


def to_tensors(module: ModuleOp) -> None:
    """The second half of the default pipeline."""
    apply(_TO_TENSORS, module)


def lower(module: ModuleOp) -> None:
    """Take a module to `tensor_op`, in place."""
    limits.with_deep_stack(lambda: LowerPass().apply(new_context(), module))
