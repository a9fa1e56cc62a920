"""What the translators of tree-sitter grammars share: parsing, locations, and dispatch on a node's type."""

from sutra.frontends.core.translate.grammar import *
