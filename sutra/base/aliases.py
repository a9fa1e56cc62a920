"""Keeps the import paths of earlier releases working."""

import importlib
import pkgutil
import sys


def alias(old: str, new: str, *others: str) -> None:
    """Give the module `old` the names of the package `new`, and the submodules of `new` and of the `others`."""
    home = sys.modules[old]
    for package in map(importlib.import_module, (*others, new)):
        for found in pkgutil.iter_modules(package.__path__):
            if not found.ispkg:
                module = importlib.import_module(f"{package.__name__}.{found.name}")
                sys.modules[f"{old}.{found.name}"] = module
                setattr(home, found.name, module)
    for name in getattr(sys.modules[new], "__all__", ()):
        setattr(home, name, getattr(sys.modules[new], name))
