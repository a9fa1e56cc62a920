"""The five dialects from `vsa` down to `tensor_op`, and `kernel`, which leads to machine code."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xdsl.context import Context
    from xdsl.ir import Dialect


def _loader(module: str, name: str) -> Callable[[], Dialect]:
    def load() -> Dialect:
        dialect: Dialect = getattr(import_module(module), name)
        return dialect

    return load


DIALECTS: dict[str, Callable[[], Dialect]] = {
    "builtin": _loader("xdsl.dialects.builtin", "Builtin"),
    "func": _loader("xdsl.dialects.func", "Func"),
    "llvm": _loader("xdsl.dialects.llvm", "LLVM"),
    "kernel": _loader(f"{__name__}.kernel", "KERNEL_DIALECT"),
    **{
        name: _loader(f"{__name__}.{name}", name.upper())
        for name in ("vsa", "kleene", "softmux", "softhalt", "tensor_op")
    },
}


def new_context() -> Context:
    """A context that knows every dialect, and loads each on first use."""
    from xdsl.context import Context

    context = Context()
    for name, load in DIALECTS.items():
        context.register_dialect(name, load)
    return context
