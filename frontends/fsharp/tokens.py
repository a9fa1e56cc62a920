"""The source as a flat row of tokens.

The grammar nests operators, applications and indented blocks wrongly, with no error node, so none of its nesting is
kept. It says where comments and the richer kinds of string end.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass

from sutra.plugin import CompileError, Location, SourceFile, limits, printable
from sutra.plugin.grammar import Translator, import_grammar

_KEYWORDS = (
    "abstract and as assert begin class default do done downto elif else end exception extern finally for fun function "
    "if in inherit inline interface internal lazy let match member module mutable namespace new null of open override "
    "private public rec return static struct then to try type use val when while with yield"
)
_TOKEN = re.compile(
    r"""(?P<comment>//.*|\(\*(?!\))(?:(?!\(\*(?!\)))[\s\S])*?\*\))
    |(?P<string>\$?\"\"\"[\s\S]*?\"\"\"|(?:\$@|@\$?)"(?:[^"]|"")*"|\$?"(?:[^"\\]|\\[\s\S])*")
    |(?P<char>'(?:[^\\\n]|\\(?:\d{3}|u\w{4}|x\w\w|.))')
    |(?P<number>0[xob]\w+|\d[\d_]*(?:\.(?!\.)[\d_]*)?(?:[eE][-+]?\d+)?\w*)
    |(?P<name>``.+?``|'?[^\W\d][\w']*)
    |(?P<directive>(?<![^\n ])\#(?:!|(?:load|r|I|nowarn|light|time|if|else|endif)\b).*)
    |(?P<mark>\[<|>\]|\[\||\|\]|\{\||\|\}|;;|[][(){},;\#]|\.\.|:[:=>]|:\?>?|:)
    |(?P<operator>[-!%&*+./<=>?@^|~$]+)""",
    re.VERBOSE,
)
_MARKS = {"|", "->", "<-", ".", *_KEYWORDS.split()}
_SPACE = re.compile(r"\s*")


@dataclass(frozen=True)
class Token:
    kind: str
    """"name", "number", "string", "char", "operator", "directive", "end", or "mark" for keywords and punctuation."""
    text: str
    offset: int
    column: int
    first: bool
    """On its line."""
    touches: bool
    """No space parts it from the token before."""
    location: Location


class Tokens(Translator):
    def __init__(self, source: SourceFile) -> None:
        super().__init__(source, import_grammar("tree_sitter_fsharp", "fsharp", source).language())
        self._lines = [0, *(match.end() for match in re.finditer("\n", source.text))]

    def _spanned(self, offset: int) -> tuple[str, int] | None:
        """The kind and end of the block comment or interpolated string at `offset`, both of which may nest."""
        text = self.source.text
        if not text.startswith(("(*", '$"'), offset) or text.startswith("(*)", offset):
            return None
        start = len(text[:offset].encode(errors="replace"))
        node = self.root.descendant_for_byte_range(start, start + 1)
        while node is not None and node.start_byte == start:
            if node.type in ("block_comment", "format_string") and not node.has_error:
                return "string" if text[offset] == "$" else "comment", offset + len(self.text(node))
            node = node.parent
        return None

    def between(self, start: int, stop: int) -> list[Token]:
        """The tokens of a stretch of the source, and one of the kind "end"."""
        text, tokens, end = self.source.text, list[Token](), start
        while True:
            offset = space.end() if (space := _SPACE.match(text, start, stop)) else start
            line = bisect_right(self._lines, offset)
            column = offset - self._lines[line - 1]
            location = self.source.at(line, column + 1)
            if offset >= stop:
                return [*tokens, Token("end", "", offset, -1, True, False, location)]
            if not (found := self._spanned(offset)):
                if not (match := _TOKEN.match(text, offset, stop)):
                    raise CompileError(f"syntax error at '{printable(text[offset])}'", location)
                found = str(match.lastgroup), match.end()
            kind, start = found
            if kind == "comment":
                continue
            if len(tokens) > limits.TOKENS:
                raise CompileError(f"the source is over the limit of {limits.TOKENS:,} tokens", location)
            word, first = text[offset:start], not tokens or "\n" in text[end:offset]
            if first and "\t" in text[offset - column : offset]:
                raise CompileError("F# does not allow tabs in indentation", location)
            kind = "mark" if word in _MARKS else kind
            tokens.append(Token(kind, word, offset, column, first, offset == end, location))
            end = start
