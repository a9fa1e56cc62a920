"""Elixir. `modules` reads the definitions, `patterns` and `expressions` their code, and `forms` the control flow."""

from __future__ import annotations

import functools
from importlib import resources

from sutra.frontends.elixir.forms import Forms
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.dynamic import DynamicLanguage
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program


@functools.cache
def _prelude() -> Forms:
    source = SourceFile("prelude.ex", (resources.files(__package__) / "prelude.ex").read_text(encoding="utf-8"))
    return Forms(source, import_grammar("tree_sitter_elixir", "elixir", source).language(), None)


class ElixirFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        grammar = import_grammar("tree_sitter_elixir", "elixir", source).language()
        own, library = Forms(source, grammar, _prelude()).definitions, _prelude().definitions
        return Program(own.functions, library=library.functions, exports=own.exports, language=DynamicLanguage())
