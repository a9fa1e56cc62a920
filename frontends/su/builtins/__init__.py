"""The builtins. Importing a module registers those that it defines."""

from sutra.frontends.su.builtins import (
    encodings,
    files,
    lists,
    numbers,
    ordering,
    probability,
    records,
    regex,
    registry,
    shapes,
    tensors,
    text,
    vectors,
)

__all__ = [
    "encodings",
    "files",
    "lists",
    "numbers",
    "ordering",
    "probability",
    "records",
    "regex",
    "registry",
    "shapes",
    "tensors",
    "text",
    "vectors",
]
