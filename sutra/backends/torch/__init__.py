"""Prints `tensor_op` IR as a PyTorch module, builds its constants, and runs it.

    add_signatures(module)                             # before lowering IR that was written by hand
    code = emit_torch(module, source=source)           # needs no model, no width and no torch
    built = build(module, substrate, source=source)    # runs the initialiser: built.code, built.codebook
    program = instantiate(built.code, built.codebook)  # the torch.nn.Module; no files needed
    host = Host(program, embed=embed)                  # a `Runner`: Python values in and out

`embed` maps a list of texts to an `[n, d]` array or tensor; the module's own methods use it too. Without it
they load the model themselves. `module` must be fully lowered; it is not changed. `build` raises
`CompileError` if the initialiser fails, and `instantiate` raises `DataError` if the codebook is another
program's. `Program()` loads the `.sdb` beside its file, with the file's stem.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sutra.backends.signatures import add_signatures
    from sutra.backends.torch.building import Built, build
    from sutra.backends.torch.host import Host
    from sutra.backends.torch.loading import instantiate
    from sutra.backends.torch.printer.module import emit_torch

__all__ = ["Built", "Host", "add_signatures", "build", "emit_torch", "instantiate"]

_HOMES = {
    "Built": "building",
    "build": "building",
    "Host": "host",
    "instantiate": "loading",
    "emit_torch": "printer.module",
    "add_signatures": ".signatures",
}


def __getattr__(name: str) -> Any:
    # Lazily, since printing code needs no torch and running it needs no xdsl.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
