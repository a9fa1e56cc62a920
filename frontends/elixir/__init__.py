"""Elixir. `modules` reads a file's definitions into a `state.State`. The files with `RULES` translate their code."""

from __future__ import annotations

from functools import cache

from sutra.frontends.elixir import calls, clauses, data, expressions, literals, modules
from sutra.frontends.elixir.state import State
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, preludes
from sutra.plugin.dynamic import DynamicLanguage
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program

_RULES = literals.RULES | data.RULES | clauses.RULES | calls.RULES | expressions.RULES


def _read(source: SourceFile, grammar: object, prelude: State | None) -> State:
    state = State(source, grammar, _RULES, prelude)
    modules.read_file(state)
    return state


def _grammar(source: SourceFile) -> object:
    return import_grammar("tree_sitter_elixir", "elixir", source).language()


@cache
def _prelude() -> State:
    source = preludes.read(__name__, "prelude.ex")
    return _read(source, _grammar(source), None)


class ElixirFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        own, library = _read(source, _grammar(source), _prelude()).definitions, _prelude().definitions
        return Program(own.functions, library=library.functions, exports=own.exports, language=DynamicLanguage())
