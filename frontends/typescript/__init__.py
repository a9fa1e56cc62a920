"""TypeScript, run as JavaScript is: types only say what the host passes (`annotations`).

`expressions`, `assignments`, `statements` and `declarations` translate, each building on the one before. `values`,
`operators` and `properties` are the run-time rules, over the core's dynamic values and heap objects. The library is
`prelude.ts`.
"""

from __future__ import annotations

from importlib import resources

from sutra.frontends.typescript.declarations import Declarations
from sutra.frontends.typescript.expressions import World
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin import statements as top_level_code
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program


class TypeScriptFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        grammar, world = import_grammar("tree_sitter_typescript", "typescript", source), World()
        prelude = SourceFile("prelude.ts", resources.files(__name__).joinpath("prelude.ts").read_text("utf-8"))
        Declarations(prelude, grammar.language_typescript(), world, library=True)
        Declarations(source, grammar.language_typescript(), world, library=False)
        program = Program(world.functions, (), world.constants, world.library, world.exports, world.language)
        program.changes = top_level_code.changes(program, world.mutable)
        return program
