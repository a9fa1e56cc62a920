"""Scala 2.11.

`declarations` finds the classes of `model`, `definitions` makes functions of their members, and the files with `RULES`
translate the code. All work on a `state.State`. There is no type inference: a method is found from the value's own
type (`dispatch`), and numbers widen to the types that are written down (`language`). The library is `prelude.scala`.
"""

from __future__ import annotations

from sutra.frontends.scala import assignments, blocks, calls, comprehensions, expressions, literals, matching, operators
from sutra.frontends.scala.definitions import read_file
from sutra.frontends.scala.model import Template, TemplateKind
from sutra.frontends.scala.state import State, World
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, preludes, statements
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program

_RULES = literals.RULES | blocks.RULES | matching.RULES | calls.RULES | assignments.RULES
_RULES |= operators.RULES | expressions.RULES | comprehensions.RULES


class ScalaFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        grammar, world = import_grammar("tree_sitter_scala", "scala", source), World()
        read_file(State(preludes.read(__name__, "prelude.scala"), grammar.language(), _RULES, world, world.prelude))
        world.add_aliases()
        read_file(State(source, grammar.language(), _RULES, world, Template("", TemplateKind.OBJECT)))
        program = Program(world.functions, (), world.constants, world.library, world.exports, world.language)
        program.changes = statements.changes(program, world.mutable)
        return program
