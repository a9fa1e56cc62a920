"""What needs the whole module: the codebook's texts, the slots of Axon keys, and the long-chain warning."""

from __future__ import annotations

from collections.abc import Mapping

from xdsl.dialects.builtin import ModuleOp

from sutra.base.diagnostics import Diagnostics, Location
from sutra.base.source import SourceFile
from sutra.dialects import program


def finish(module: ModuleOp, source: SourceFile, embedded: Mapping[str, Location], diagnostics: Diagnostics) -> None:
    program.set_strings(module, [*program.get_strings(module), *embedded])
