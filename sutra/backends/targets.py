"""The values of `--emit`. Ours register in the `sutra.targets` entry point group, as a plugin's do.

A target gets the module as the frontend made it or as the user wrote it, and may change it. It lowers what it needs to.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.printer import Printer
from xdsl.utils.target import Target

from sutra.backends.signatures import add_signatures, require_vsa
from sutra.base.plugins import Registry, is_subclass
from sutra.base.source import SourceFile
from sutra.dialects import register_dialects
from sutra.passes.lower_plugins import lower_plugins


def _fault(name: str, value: type[Target]) -> str | None:
    if not is_subclass(value, Target):
        return "it is not a subclass of xdsl's Target"
    return None if getattr(value, "name", None) == name else f"its class must have name = '{name}'"


TARGETS: Registry[type[Target]] = Registry("sutra.targets", "target", _fault)


@dataclass
class SourceContext(Context):
    """The context that `sutra-translate` gives a target."""

    source: SourceFile | None = None
    """The text that the module came from."""

    @classmethod
    def of(cls, source: SourceFile) -> SourceContext:
        """A context for `source`, with our dialects registered."""
        context = cls(source=source)
        register_dialects(context)
        return context


@dataclass(frozen=True)
class TorchTarget(Target):
    """The PyTorch module, as Python code."""

    name = "torch"

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        from sutra.backends.torch.printer.module import emit_torch
        from sutra.passes.pipeline import lower

        lower_plugins(module)
        add_signatures(module)
        lower(module)
        output.write(emit_torch(module, source=ctx.source if isinstance(ctx, SourceContext) else None))


@dataclass(frozen=True)
class VsaTarget(Target):
    """The `vsa` IR that the frontend makes, with the ops of plugins lowered."""

    name = "vsa"

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        lower_plugins(module)
        require_vsa(module, "--emit=vsa")
        Printer(stream=output).print_op(module)
        output.write("\n")


@dataclass(frozen=True)
class LlvmTarget(Target):
    """The kernels and their runtime, as LLVM IR."""

    name = "llvm"

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        from sutra.backends.native.compiling import emit_llvm

        lower_plugins(module)
        output.write(emit_llvm(module))


@dataclass(frozen=True)
class PtxTarget(Target):
    """The kernels that can run on a GPU, as PTX."""

    name = "ptx"

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        from sutra.backends.native.ptx import emit_ptx

        lower_plugins(module)
        output.write(emit_ptx(module))


@dataclass(frozen=True)
class DotTarget(Target):
    """The dataflow for Graphviz, at the stage where the module stands."""

    name = "dot"

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        from sutra.backends.dot import emit_dot

        output.write(emit_dot(module))
