"""From source text to `vsa`."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import ModuleOp

from sutra.base.diagnostics import CompileError, Diagnostics
from sutra.base.limits import with_deep_stack
from sutra.base.options import Options
from sutra.base.signature import Shape
from sutra.base.source import SourceFile
from sutra.frontends.core.elaborate.compilation import Reference
from sutra.frontends.core.elaborate.module import NeedsArguments, elaborate
from sutra.frontends.core.translate.frontend import Frontend

__all__ = ["NeedsArguments", "lower_source"]


def lower_source(
    source: SourceFile,
    frontend: Frontend,
    options: Options,
    diagnostics: Diagnostics,
    *,
    entry: str | None = None,
    entry_shapes: Sequence[Shape | None] | None = None,
    entry_only: bool = False,
    reference: Reference | None = None,
) -> ModuleOp:
    """Translate and elaborate a file. Errors are raised together; warnings are left in `diagnostics`.

    With no `entry` it is `main`, if there is one and its types are known. `entry_shapes` are the types of the
    arguments at hand, for parameters that take them. With `entry_only`, no other function is public.
    `reference` computes the constants that the ops' folds otherwise would.
    """

    def lower() -> ModuleOp:
        configured = frontend.configure(source, options)
        program = frontend.translate(source, configured, diagnostics)
        if configured.capacity is None:
            configured = configured.updated(capacity=program.language.capacity)
        return elaborate(program, source, configured, diagnostics, entry, entry_shapes, entry_only, reference)

    try:
        return with_deep_stack(lower)
    except CompileError as error:
        if not diagnostics.errors:
            raise
        diagnostics.add(error)
        raise CompileError.of(diagnostics.errors) from None
