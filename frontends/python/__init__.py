"""Python, read with its own `ast` module and never run.

`translate` turns a file into the core tree, whose primitives are in `semantics`. The library is in `prelude/`, in
Python. `language` has what crosses to the host, `editing` writes trained values back, and `live` reads the functions of
a running process for `sutra.jit`.
"""

from __future__ import annotations

from sutra.frontends.python.language import Python
from sutra.frontends.python.translate import modules
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.data import Notes
from sutra.plugin.directives import resolve_embedding
from sutra.plugin.tree import Program


class PythonFrontend(Frontend):
    def __init__(self, notes: Notes | None = None) -> None:
        """`notes` is filled in as a program is compiled."""
        self._notes = notes

    def configure(self, source: SourceFile, options: Options) -> Options:
        return resolve_embedding(source, options)

    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        world = modules.new_world(Python(self._notes or Notes(), source, diagnostics))
        modules.read_file(world, source)
        return modules.program_of(world)
