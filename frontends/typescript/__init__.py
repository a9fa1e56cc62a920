"""TypeScript, run as JavaScript is: types only say what the host passes (`annotations`).

`top_level` reads a file's declarations into a `state.State`, and the files with `RULES` translate their code. `values`,
`operators` and `properties` are the run-time rules, over the core's dynamic values and heap objects. The library is
`prelude.ts`, and `builtins` has those of Sutra.
"""

from __future__ import annotations

from sutra.frontends.typescript import (
    assignments,
    chains,
    expressions,
    functions,
    literals,
    loops,
    names,
    statements,
    top_level,
)
from sutra.frontends.typescript.state import State, World
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, preludes
from sutra.plugin.grammar import import_grammar
from sutra.plugin.statements import changes
from sutra.plugin.tree import Program

_RULES = names.RULES | literals.RULES | chains.RULES | expressions.RULES | assignments.RULES
_RULES |= functions.RULES | statements.RULES | loops.RULES


class TypeScriptFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        grammar, world = import_grammar("tree_sitter_typescript", "typescript", source), World()
        prelude = preludes.read(__name__, "prelude.ts")
        top_level.read_file(State(prelude, grammar.language_typescript(), _RULES, world, is_prelude=True))
        top_level.read_file(State(source, grammar.language_typescript(), _RULES, world, is_prelude=False))
        program = Program(world.functions, (), world.constants, world.library, world.exports, world.language)
        program.changes = changes(program, world.mutable)
        return program
