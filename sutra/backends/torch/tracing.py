"""Methods that take a quicker way when nothing is recording their tensor ops."""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection
from typing import Any

import torch
from torch import Tensor

Shortcut = Callable[[Any, str], Callable[..., Any] | None]
"""Takes a module and the name of a function in the source, and may give something to call in place of its method."""


def is_traced() -> bool:
    """Whether this runs under `torch.compile`, export, `torch.func`, forward-mode derivatives or another tracer."""
    return bool(
        torch.compiler.is_compiling()
        or torch._C._are_functorch_transforms_active()
        or torch.autograd.forward_ad._current_level >= 0
        or torch._C._len_torch_dispatch_stack()
        or torch._C._get_tracing_state()
    )


def _needs_the_graph(device: torch.device, value: Any) -> bool:
    if isinstance(value, Tensor):
        is_plain = type(value) in (Tensor, torch.nn.Parameter) and value.device == device
        return not is_plain or (value.requires_grad and torch.is_grad_enabled())
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else ()
    return any(_needs_the_graph(device, part) for part in parts)


def with_shortcuts(emitted: Any, names: Collection[str], shortcut: Shortcut) -> type:
    """A subclass of an emitted module, in which the functions `names` ask `shortcut` first."""

    def override(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(method)
        def run(self: Any, *arguments: Any, **keywords: Any) -> Any:
            like = self._like
            if not is_traced() and not _needs_the_graph(like.device, (arguments, keywords, like, *self.parameters())):
                return (shortcut(self, name) or method.__get__(self))(*arguments, **keywords)
            return method(self, *arguments, **keywords)

        return run

    methods = {name: row[0] for name, row in emitted._signatures.items() if name in names}
    members = {method: override(name, getattr(emitted, method)) for name, method in methods.items()}
    return type(emitted.__name__, (emitted,), members)
