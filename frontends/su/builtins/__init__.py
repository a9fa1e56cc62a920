"""The builtins. Importing a module registers those that it defines."""

from sutra.frontends.su.builtins import (
    files,
    lists,
    numbers,
    ordering,
    probability,
    records,
    registry,
    shapes,
    tensors,
    text,
    vectors,
)

__all__ = [
    "files",
    "lists",
    "numbers",
    "ordering",
    "probability",
    "records",
    "registry",
    "shapes",
    "tensors",
    "text",
    "vectors",
]
