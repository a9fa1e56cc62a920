"""For a dynamically typed language: values of several kinds, multi-clause functions, atoms, maps and type guards."""

from sutra.frontends.core.dynamic import (
    definitions,
    errors,
    formats,
    functions,
    kinds,
    maps,
    matching,
    numbers,
    ordering,
    primitives,
    sequences,
    texts,
)
from sutra.frontends.core.dynamic.language import DynamicLanguage

__all__ = [
    "DynamicLanguage",
    "definitions",
    "errors",
    "formats",
    "functions",
    "kinds",
    "maps",
    "matching",
    "numbers",
    "ordering",
    "primitives",
    "sequences",
    "texts",
]
