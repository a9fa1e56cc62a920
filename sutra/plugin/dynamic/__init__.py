"""For a dynamically typed language: values of several kinds, multi-clause functions, atoms, maps and type guards."""

from typing import TYPE_CHECKING

from sutra.base.aliases import submodule
from sutra.frontends.core.dynamic.language import DynamicLanguage

__all__ = [
    "DynamicLanguage",
    "boxes",
    "definitions",
    "errors",
    "formats",
    "functions",
    "kinds",
    "maps",
    "matching",
    "numbers",
    "ordered_table",
    "ordering",
    "primitives",
    "regexes",
    "sequences",
    "texts",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        return submodule(__name__, name)
