"""The class that a source language implements."""

from __future__ import annotations

from abc import ABC, abstractmethod

from sutra.base.diagnostics import Diagnostics
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.frontends.core.elaborate.program import Program


class Frontend(ABC):
    """Translates one language's syntax to the core tree.

    Register a subclass in the `sutra.frontends` entry point group, under its file extension without the dot.
    """

    def configure(self, source: SourceFile, options: Options) -> Options:
        """`options`, with what the file or its project sets filled in where the user set nothing."""
        return options

    @abstractmethod
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        """The file as a core program. Report errors to `diagnostics`, or raise `CompileError`."""
