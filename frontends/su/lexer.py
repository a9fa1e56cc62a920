"""Source text to tokens."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import Any, NamedTuple

from sutra.plugin import CompileError, Diagnostics, Location, SourceFile, limits, printable
from sutra.plugin.escapes import Escapes, c_letters

MAX_ERRORS = 50
"""Past this many syntax errors the file is probably not Sutra, and reading stops."""

RESERVED = frozenset(
    """as async await catch class const do do_while else extends false field for foreach foreach_loop function if
    implicit in intrinsic iterative_loop loop method new operator pass private public recur recurring replace return
    slot static this true try unknown var wait while while_loop""".split()  # noqa: SIM905
)

_TOKEN = re.compile(
    r"""(?P<space>\s+|(?://|\#)[^\n]*|/\*.*?\*/)
    |(?P<number>[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?\w*)
    |(?P<name>[^\W\d]\w*)
    |(?P<string>"(?:[^"\\\n]|\\[^\n])*+")
    |(?P<char>'(?:[^'\\\n]|\\[^\n])*+')
    |(?P<meaningless>\|>|->|::)
    |(?P<open_comment>/\*)
    |(?P<symbol>\$"|=>|[=!<>+\-*/]=|&&|\|\||\+\+|--|[-+*/%^!~&|<>=?:;,.()\[\]{}])""",
    re.VERBOSE | re.DOTALL,
)
_NUMBER = re.compile(r"([0-9]+)((?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?)(i?)")
_PIECE = re.compile(r'(?:[^"{\\\n]|\\[^\n])*+')
_BRACE_STEPS = {"{": 1, "}": -1}
_ESCAPES = Escapes(c_letters("ntr0"))


class Token(NamedTuple):
    """`kind` is the text itself for a reserved word or a symbol. The other kinds are in capitals.

    An interpolated string is `$"`, then any number of PIECE and of HOLE ... END_HOLE, then END_STRING.
    A BAD token has been reported already.
    """

    kind: str
    start: int
    end: int
    value: Any = None


def tokenize(source: SourceFile, diagnostics: Diagnostics) -> list[Token]:
    """The tokens of `source`, ending with END."""
    return _Lexer(source, diagnostics).run()


class _Lexer:
    def __init__(self, source: SourceFile, diagnostics: Diagnostics) -> None:
        self.source = source
        self.text = source.text
        self.diagnostics = diagnostics
        self.tokens: list[Token] = []
        self.position = 0
        self.errors = 0
        self.braces = 0
        self.holes: list[tuple[int, int]] = []
        """For each open hole: the brace depth that closes it, and where its string starts."""

    def run(self) -> list[Token]:
        if surrogate := re.search("[\ud800-\udfff]", self.text):
            self.diagnostics.error("the source is not valid Unicode", self.source.location(surrogate.start()))
            self.diagnostics.raise_errors()
        while self.position < len(self.text):
            self.step()
        if self.holes:
            self.unclosed_string(self.holes[0][1])
        return [*self.tokens, Token("END", len(self.text), len(self.text))]

    def add(self, kind: str, end: int, value: Any = None) -> None:
        if len(self.tokens) > limits.TOKENS:
            raise CompileError(f"the source is over the limit of {limits.TOKENS:,} tokens", Location(self.source.name))
        self.tokens.append(Token(kind, self.position, end, value))
        self.position = end

    def bad(self, message: str, end: int, at: int | None = None) -> None:
        self.diagnostics.error(message, self.source.location(self.position if at is None else at))
        self.errors += 1
        if self.errors >= MAX_ERRORS:
            self.diagnostics.raise_errors()
        self.add("BAD", end)

    def unclosed_string(self, start: int) -> None:
        self.holes.clear()
        end = self.text.find("\n", self.position)
        self.bad("this quote is not closed on its line", len(self.text) if end < 0 else end, start)

    def step(self) -> None:
        if self.text[self.position] == " ":
            self.position += 1
            return
        match = _TOKEN.match(self.text, self.position)
        if match is None:
            character = self.text[self.position]
            if character in "\"'":
                self.unclosed_string(self.position)
            else:
                self.bad(f"unexpected character '{printable(character)}' (U+{ord(character):04X})", self.position + 1)
            return
        word, end = match[0], match.end()
        match match.lastgroup:
            case "symbol":
                self.symbol(word, end)
            case "space" if self.holes and "\n" in word:
                self.unclosed_string(self.holes[0][1])
            case "space":
                self.position = end
            case "name":
                self.name(end)
            case "number":
                self.number(word, end)
            case "string":
                self.add("STRING", end, _ESCAPES.unescape(word[1:-1]).replace("\0", ""))
            case "char" if len(character := _ESCAPES.unescape(word[1:-1])) == 1:
                self.add("CHAR", end, character)
            case "char":
                self.bad("a char holds exactly one code point; write text in double quotes", end)
            case "meaningless":
                self.bad(f"'{word}' has no meaning in Sutra", end)
            case "open_comment":
                self.bad("this comment is never closed with '*/'", len(self.text))

    def name(self, end: int) -> None:
        # In many scripts a vowel or an accent is a mark on a letter, which `\w` does not match.
        while end < len(self.text) and (self.text[end] == "_" or unicodedata.category(self.text[end])[0] in "LMN"):
            end += 1
        word = self.text[self.position : end]
        self.add(word if word in RESERVED else "NAME", end, word)

    def number(self, word: str, end: int) -> None:
        if not (parts := _NUMBER.fullmatch(word)):
            self.bad(f"'{word[:40]}' is not a number: numbers are decimal, such as 12, 1.5 or 2e-3", end)
        elif parts[2] or parts[3]:
            if math.isinf(value := float(parts[1] + parts[2])):
                self.bad("this literal is out of the range of a number", end)
            else:
                self.add("IMAGINARY" if parts[3] else "FLOAT", end, value)
        elif len(digits := word.lstrip("0") or "0") > 19 or int(digits) >= 2**63:
            self.bad(f"this literal is out of range: an int is at most {2**63 - 1}", end)
        else:
            self.add("INT", end, int(digits))

    def symbol(self, word: str, end: int) -> None:
        if word == '$"':
            start = self.position
            self.add(word, end)
            self.piece(start)
        elif word == "}" and self.holes and self.holes[-1][0] == self.braces:
            self.add("END_HOLE", end)
            self.piece(self.holes.pop()[1])
        else:
            self.braces += _BRACE_STEPS.get(word, 0)
            self.add(word, end)

    def piece(self, start: int) -> None:
        """The plain text of the interpolated string at `start`, up to its next hole or its end."""
        if (match := _PIECE.match(self.text, self.position)) and match[0]:
            self.add("PIECE", match.end(), _ESCAPES.unescape(match[0]).replace("\0", ""))
        if self.text.startswith('"', self.position):
            self.add("END_STRING", self.position + 1)
        elif self.text.startswith("{", self.position):
            self.holes.append((self.braces, start))
            self.add("HOLE", self.position + 1)
        else:
            self.unclosed_string(start)
