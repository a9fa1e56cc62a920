"""From source text to `syntax`, by recursive descent: functions over one `state.Parser`.

Each file builds on those before it: `types`, `blocks`, `expressions`, `statements`, `definitions`. The way back up,
from an arrow's body, is `Parser.statement`.
"""

from __future__ import annotations

from contextlib import suppress

from sutra.frontends.su import syntax
from sutra.frontends.su.parser.blocks import Unclosed, recovering
from sutra.frontends.su.parser.definitions import parse_item
from sutra.frontends.su.parser.state import Parser
from sutra.frontends.su.parser.statements import parse_statement
from sutra.plugin import Diagnostics, SourceFile


def parse(source: SourceFile, diagnostics: Diagnostics | None = None) -> list[syntax.Item]:
    """The items of a file. Raises a `CompileError` that holds every syntax error."""
    diagnostics = diagnostics or Diagnostics()
    parser = Parser(source, diagnostics, parse_statement)
    items: list[syntax.Item] = []
    while not parser.sees("END"):
        with suppress(Unclosed):
            recovering(parser, parse_item, items)
    diagnostics.raise_errors()
    return items
