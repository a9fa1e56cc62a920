"""Elixir. `modules` reads the definitions, `patterns` and `expressions` their code, and `forms` the control flow."""

from __future__ import annotations

import functools
from importlib import resources

from sutra.base.diagnostics import Diagnostics
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.frontends.core.dynamic.language import DynamicLanguage
from sutra.frontends.core.frontend import Frontend
from sutra.frontends.core.grammar import import_grammar
from sutra.frontends.core.tree import Program
from sutra.frontends.elixir.forms import Forms


@functools.cache
def _prelude() -> Forms:
    source = SourceFile("prelude.ex", (resources.files(__package__) / "prelude.ex").read_text(encoding="utf-8"))
    return Forms(source, import_grammar("tree_sitter_elixir", "elixir", source).language(), None)


class ElixirFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        grammar = import_grammar("tree_sitter_elixir", "elixir", source).language()
        own, library = Forms(source, grammar, _prelude()).definitions, _prelude().definitions
        return Program(own.functions, library=library.functions, exports=own.exports, language=DynamicLanguage())
