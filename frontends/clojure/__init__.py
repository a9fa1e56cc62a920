"""Clojure. `namespace` reads the definitions and data, `forms` the special forms, and `language` has its values."""

from __future__ import annotations

import functools
from importlib import resources

from sutra.frontends.clojure.forms import Forms
from sutra.frontends.clojure.language import Clojure
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program


def _grammar(source: SourceFile) -> object:
    return import_grammar("tree_sitter_clojure_orchard", "clojure", source).language()


@functools.cache
def _prelude() -> Forms:
    source = SourceFile("prelude.clj", (resources.files(__package__) / "prelude.clj").read_text(encoding="utf-8"))
    return Forms(source, _grammar(source), None)


class ClojureFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        file = Forms(source, _grammar(source), _prelude())
        return Program(
            file.definitions.functions,
            constants=file.constants,
            library=_prelude().definitions.functions,
            exports=file.definitions.exports,
            language=Clojure(),
        )
