"""Import paths: those of earlier releases, and modules that are loaded on first use."""

import importlib
import sys
from types import ModuleType


def alias(old: str, new: str, *others: str) -> None:
    """Give the module `old` the names of the package `new`, and the submodules of `new` and of the `others`."""
    import pkgutil  # slow to import, and only the old paths need it

    home = sys.modules[old]
    for package in map(importlib.import_module, (*others, new)):
        for found in pkgutil.iter_modules(package.__path__):
            if not found.ispkg:
                module = importlib.import_module(f"{package.__name__}.{found.name}")
                sys.modules[f"{old}.{found.name}"] = module
                setattr(home, found.name, module)
    for name in getattr(sys.modules[new], "__all__", ()):
        setattr(home, name, getattr(sys.modules[new], name))


def submodule(package: str, name: str) -> ModuleType:
    """For the `__getattr__` of a package: the module `name`, if its `__all__` lists one."""
    if name not in sys.modules[package].__all__:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return importlib.import_module(f"{package}.{name}")
