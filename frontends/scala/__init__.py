"""Scala 2.11.

`declarations` finds the classes and names of `model`; `patterns`, `calls`, `expressions`, `comprehensions` and
`definitions` translate them, each building on the one before. There is no type inference: a method is found from the
value's own type (`dispatch`), and numbers widen to the types that are written down (`language`). The library is
`prelude.scala`.
"""

from __future__ import annotations

from importlib import resources

from sutra.frontends.scala.declarations import World
from sutra.frontends.scala.definitions import Definitions
from sutra.frontends.scala.model import Template
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, statements
from sutra.plugin.grammar import import_grammar
from sutra.plugin.tree import Program


class ScalaFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        grammar, world = import_grammar("tree_sitter_scala", "scala", source), World()
        prelude = SourceFile("prelude.scala", resources.files(__name__).joinpath("prelude.scala").read_text("utf-8"))
        Definitions(prelude, grammar.language(), world, world.prelude).define_all()
        world.add_aliases()
        Definitions(source, grammar.language(), world, Template("", "object")).define_all()
        program = Program(world.functions, (), world.constants, world.library, world.exports, world.language)
        program.changes = statements.changes(program, world.mutable)
        return program
