"""Clojure. `namespace` reads a file's definitions into a `state.State`, and `forms` is the way in to their code.

`language` has the values.
"""

from __future__ import annotations

from functools import cache

from sutra.frontends.clojure import forms, literals, names, namespace
from sutra.frontends.clojure.language import Clojure
from sutra.frontends.clojure.state import State
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, preludes
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program

_RULES = literals.RULES | names.RULES | forms.RULES


def _read(source: SourceFile, grammar: object, prelude: State | None) -> State:
    state = State(source, grammar, _RULES, prelude)
    namespace.read_file(state)
    return state


def _grammar(source: SourceFile) -> object:
    return import_grammar("tree_sitter_clojure_orchard", "clojure", source).language()


@cache
def _prelude() -> State:
    source = preludes.read(__name__, "prelude.clj")
    return _read(source, _grammar(source), None)


class ClojureFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        file = _read(source, _grammar(source), _prelude())
        return Program(
            file.definitions.functions,
            constants=file.constants,
            library=_prelude().definitions.functions,
            exports=file.definitions.exports,
            language=Clojure(),
        )
