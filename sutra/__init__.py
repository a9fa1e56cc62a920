"""Sutra: a compiler from programs over frozen embeddings to one differentiable PyTorch module.

    program = sutra.compile("router.su", embedding="all-minilm")
    program.call("route", "my card is late")

Names are imported on first use, so that the tools that only transform IR never load torch.
"""

from __future__ import annotations

import importlib
from pathlib import Path
from typing import TYPE_CHECKING

_root = Path(__file__).parent.parent
if (_root / "pyproject.toml").is_file():
    # A checkout keeps dialects/, passes/ and frontends/ beside this folder.
    __path__.append(str(_root))

__all__ = [
    "CompileError",
    "DataError",
    "Diagnostic",
    "Location",
    "Program",
    "RunError",
    "SutraError",
    "SutraWarning",
    "UnsupportedError",
    "calibrate",
    "compile",
    "compile_source",
    "evaluate",
    "jit",
    "load",
    "train",
]

if TYPE_CHECKING:
    from sutra.api import SutraWarning, calibrate, compile, compile_source, evaluate, load, train
    from sutra.base.diagnostics import (
        CompileError,
        DataError,
        Diagnostic,
        Location,
        RunError,
        SutraError,
        UnsupportedError,
    )
    from sutra.jitting import jit
    from sutra.program import Program

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version("sutra-xdsl")
        if name in __all__:
            for home in ("sutra.base.diagnostics", "sutra.api", "sutra.jitting"):
                if hasattr(module := importlib.import_module(home), name):
                    return getattr(module, name)
        raise AttributeError(f"module 'sutra' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


def load_ipython_extension(shell: object) -> None:
    """What `%load_ext sutra` calls."""
    importlib.import_module("sutra.editor.magics").register(shell)
