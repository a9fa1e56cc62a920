"""From source text to `syntax`, by recursive descent: functions over one `state.Parser`.

Each file builds on those before it: `types`, `blocks`, `expressions`, `statements`, `definitions`. The way back up,
from an arrow's body, is `Parser.statement`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from sutra.frontends.su import syntax
from sutra.frontends.su.parser.blocks import Unclosed, expect_semicolon, recovering
from sutra.frontends.su.parser.definitions import parse_item
from sutra.frontends.su.parser.state import Parser
from sutra.frontends.su.parser.statements import parse_statement
from sutra.plugin import Diagnostics, Location, SourceFile

Follow = Callable[[str, Location], tuple[list[syntax.Item], Iterable[str]]]
"""Gives the items of the file that an `import` names, and the classes of all the files so far."""


def parse(source: SourceFile, diagnostics: Diagnostics | None = None, classes: Iterable[str] = ()) -> list[syntax.Item]:
    """The items of one file, where `classes` are types too. Raises a `CompileError` with every syntax error."""
    diagnostics = diagnostics or Diagnostics()
    items = parse_leniently(source, diagnostics, lambda *_: ([], ()), classes)
    diagnostics.raise_errors()
    return items


def parse_leniently(
    source: SourceFile, diagnostics: Diagnostics, follow: Follow, classes: Iterable[str] = ()
) -> list[syntax.Item]:
    """The items that can be read. Errors are left in `diagnostics`."""
    parser = Parser(source, diagnostics, parse_statement)
    parser.types.update(classes)
    items: list[syntax.Item] = []
    while not parser.sees("END"):
        is_import = parser.token.value == "import" and parser.sees("NAME", "STRING")
        with suppress(Unclosed):
            recovering(parser, partial(_import, follow=follow) if is_import else parse_item, items)
    return items


def _import(parser: Parser, follow: Follow) -> syntax.Item:
    parser.advance()
    at, literal = parser.here, parser.advance()
    expect_semicolon(parser)
    items, classes = follow(literal.value, at)
    parser.types.update(classes)
    return syntax.Import(at, literal.value, syntax.Span(literal.start, literal.end), items)
