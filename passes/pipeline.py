"""Every pass by name, and the order in which they take `vsa` to `tensor_op`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.base import limits
from sutra.base.options import Options
from sutra.dialects import new_context, program

_ORDER = (
    *("inline", "recursion-to-loop", "inline", "canonicalize", "unroll-loops", "cse", "prove-bounds"),
    *("reduce-strength", "dce", "fuse-bundle-of-binds", "simplify-vectors", "fold-linear-maps"),
    *("merge-similarities", "limit-loops"),
    *("vsa-to-kleene", "vsa-to-softmux", "thread-failures", "vsa-to-softhalt", "canonicalize", "cse"),
    *("kleene-to-tensor", "softmux-to-tensor", "softhalt-to-tensor", "vsa-to-tensor", "canonicalize"),
    *("hoist-invariants", "cse", "vectorize", "hoist-constants", "verify-purity"),
)
_OPTIMISATIONS = (
    *("canonicalize", "cse", "unroll-loops", "reduce-strength", "hoist-invariants", "fuse-bundle-of-binds"),
    *("simplify-vectors", "fold-linear-maps", "merge-similarities", "vectorize", "prove-bounds"),
)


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


PASSES: dict[str, Callable[[], type[ModulePass]]] = {
    **{name: partial(_load, name) for name in _ORDER},
    LowerPass.name: lambda: LowerPass,
}


def default_pipeline(options: Options) -> list[ModulePass]:
    return [PASSES[name]()() for name in _ORDER if options.optimize or name not in _OPTIMISATIONS]


def lower(module: ModuleOp) -> None:
    """Take a module to `tensor_op`, in place."""
    limits.with_deep_stack(lambda: LowerPass().apply(new_context(), module))
