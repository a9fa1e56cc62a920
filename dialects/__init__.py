"""The dialects from `vsa` down to `tensor_op`; `prob` and `worlds`, for uncertain values; and `kernel`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from sutra.base.plugins import Registry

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
        for name in ("prob", "vsa", "worlds", "kleene", "softmux", "softhalt", "tensor_op")
    },
}


def _fault(name: str, value: object) -> str | None:
    from xdsl.ir import Dialect

    if not isinstance(value, Dialect):
        return "it is not an instance of xdsl's Dialect"
    if value.name != name:
        return f"the dialect is named '{value.name}'"
    for member in [op.name for op in value.operations] + [attribute.name for attribute in value.attributes]:
        if not member.startswith(f"{name}."):
            return f"the name of '{member}' does not start with '{name}.'"
    return None


PLUGIN_DIALECTS: Registry[Dialect] = Registry("sutra.dialects", "dialect", _fault, reserved=DIALECTS)


def register_dialects(context: Context) -> None:
    """Ours and those of plugins. Each is loaded on first use."""
    for name, load in DIALECTS.items():
        context.register_dialect(name, load)
    for name in PLUGIN_DIALECTS.names():
        context.register_dialect(name, partial(PLUGIN_DIALECTS.load, name))


def new_context() -> Context:
    """A context that knows every dialect."""
    from xdsl.context import Context

    context = Context()
    register_dialects(context)
    return context
