"""Laying a fixture out again, in ways that cannot change its meaning, does not change how it is read."""

import pytest
import tree_sitter
import tree_sitter_scala

from sutra.frontends.scala.layout import without_layout
from tests import oracles
from tests.fuzz import layouts

LAYOUTS = layouts.layouts("scala")


def scala_tree(text):
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_scala.language()))
    return str(parser.parse(without_layout(text.encode())).root_node)


@pytest.mark.parametrize("layout", list(LAYOUTS)[1:])
def test_every_scala_fixture_parses_the_same(layout):
    sources = {path.stem: path.read_text(encoding="utf-8") for path in oracles.programs("scala")}
    sources = {name: text for name, text in sources.items() if '"""' not in text}  # A line break there is text.
    assert [name for name, text in sources.items() if scala_tree(LAYOUTS[layout](text)) != scala_tree(text)] == []


@pytest.mark.parametrize("language", layouts.COMMENTS)
def test_the_value_is_the_same(language):
    """Two fixtures in each layout. `python -m tests.fuzz.layouts` tries them all."""
    cases = list(layouts.cases(language))
    for layout in layouts.layouts(language):
        chosen = [(path, text) for path, name, text in cases if name == layout][:2]
        assert [layouts.fault(path, text) for path, text in chosen] == [None, None], layout
