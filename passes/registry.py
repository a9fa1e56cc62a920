"""Every pass by name. The pass `my-pass` lives in the module `my_pass`, which is imported only when it is wanted."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path

from xdsl.passes import ModulePass

_WITHOUT_A_PASS = ("pipeline", "registry", "support", "building", "graphs", "rewriting", "vector_facts")
"""The last four are earlier names of modules in `support`."""


def _load(module: str, name: str) -> type[ModulePass]:
    for member in vars(import_module(f"sutra.passes.{module}")).values():
        if isinstance(member, type) and issubclass(member, ModulePass) and getattr(member, "name", None) == name:
            return member
    raise LookupError(f"sutra.passes.{module} has no pass named '{name}'")


def _find_passes() -> dict[str, Callable[[], type[ModulePass]]]:
    modules = [found.name for found in pkgutil.iter_modules([str(Path(__file__).parent)])]
    homes = {module.replace("_", "-"): module for module in modules if module not in _WITHOUT_A_PASS}
    homes.update({"sutra-lower": "pipeline", "sutra-lower-kernels": "pipeline"})
    return {name: partial(_load, module, name) for name, module in homes.items()}


PASSES = _find_passes()
