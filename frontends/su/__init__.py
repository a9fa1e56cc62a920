"""The frontend for Sutra's own language.

`parser` reads each file that `imports` finds into `syntax`, and `translate` turns that into the core tree. The tree's
primitives are in `semantics` and `builtins`, or in `stdlib` where they can be written in Sutra. `whole_program` runs
last.
"""

from __future__ import annotations

from functools import partial

from sutra.frontends.su.imports import read_program
from sutra.frontends.su.language import SuLanguage
from sutra.frontends.su.library import Library
from sutra.frontends.su.translate.definitions import translate as translate_items
from sutra.frontends.su.whole_program import finish
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.data import Notes
from sutra.plugin.directives import resolve_embedding
from sutra.plugin.tree import Program

__all__ = ["SuFrontend"]


class SuFrontend(Frontend):
    def __init__(self, notes: Notes | None = None) -> None:
        """`notes` is filled in as a program is compiled."""
        self._notes = notes

    def configure(self, source: SourceFile, options: Options) -> Options:
        return resolve_embedding(source, options)

    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        items = read_program(source, diagnostics, options)
        diagnostics.raise_errors()
        translation = translate_items(items, diagnostics)
        diagnostics.raise_errors()
        notes = self._notes or Notes()
        last = partial(
            finish, source=source, items=items, embedded=translation.embedded, notes=notes, diagnostics=diagnostics
        )
        return Program(
            translation.definitions,
            translation.top_scope.statements,
            library=Library(),
            exports=[name for name, function in translation.functions.items() if function.body],
            language=SuLanguage(last, notes),
        )
