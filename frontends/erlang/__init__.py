"""Erlang. `module` reads a file's forms into a `state.State`. The files with `RULES` translate their code."""

from __future__ import annotations

from functools import cache

from sutra.frontends.erlang import calls, clauses, control, macros, module, records, terms
from sutra.frontends.erlang.language import Erlang
from sutra.frontends.erlang.state import State
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, preludes
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program

_RULES = macros.RULES | terms.RULES | records.RULES | clauses.RULES | calls.RULES | control.RULES


def _read(source: SourceFile, grammar: object, prelude: State | None) -> State:
    state = State(source, grammar, _RULES, prelude)
    module.read_file(state)
    return state


def _grammar(source: SourceFile) -> object:
    return import_grammar("tree_sitter_language_pack", "erlang", source).get_binding("erlang")


@cache
def _prelude() -> State:
    source = preludes.read(__name__, "prelude.erl")
    return _read(source, _grammar(source), None)


class ErlangFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        own, library = _read(source, _grammar(source), _prelude()).definitions, _prelude().definitions
        language = Erlang()
        language.knows_strings = "re:" in source.text  # A pattern must be known, and a string is a list.
        return Program(own.functions, library=library.functions, exports=own.exports, language=language)
