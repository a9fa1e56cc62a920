"""Laying a fixture out again, in ways that cannot change its meaning, does not change how it is read."""

import re

import pytest
import tree_sitter
import tree_sitter_scala

from sutra.frontends.scala.layout import without_layout
from tests import oracles

LAYOUTS = {
    "no indentation": lambda text: re.sub(r"(?m)^ +", "", text),
    "tabs": lambda text: re.sub(r"(?m)^(  )+", lambda found: "\t" * (len(found[0]) // 2), text),
    "a staircase": lambda text: "".join(" " * n + line.lstrip(" ") for n, line in enumerate(text.splitlines(True))),
    "braces on their own lines": lambda text: re.sub(r"(?m)^(?!.*//)( *)(.*[\w)=]) \{$", r"\1\2\n\1{", text),
    "comments": lambda text: re.sub(r"(?m)$", " // }", text),
}


def scala_tree(text):
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_scala.language()))
    return str(parser.parse(without_layout(text.encode())).root_node)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_scala(layout):
    sources = {path.stem: path.read_text(encoding="utf-8") for path in oracles.programs("scala")}
    sources = {name: text for name, text in sources.items() if '"""' not in text}  # A line break there is text.
    assert [name for name, text in sources.items() if scala_tree(LAYOUTS[layout](text)) != scala_tree(text)] == []
