"""Scala 2's rules for the ends of statements, applied before the grammar sees a file.

The grammar is Scala 3's too, and would make blocks of indented lines. So it gets no indentation and no comments, and a
line break only where one ends a statement. Every token keeps its offset.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

_TOKEN = re.compile(
    rb"""(?P<gap>\s+|//[^\n]*)
    |(?P<comment>/\*)
    |(?P<interpolated>[A-Za-z]\w*(?:\"\"\"|"))
    |\"\"\".*?"{3,}|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n][\x80-\xbf]*|\\[^\n][^'\n]*)'|`[^`\n]*`
    |[\w$\x80-\xff]+(?:(?<=[^_]_)[-!\#%&*+/:<=>?@\\^|~]+)?
    |(?P<operator>(?:(?!//|/\*)[-!\#%&*+/:<=>?@\\^|~])+)
    |.""",
    re.VERBOSE | re.DOTALL,
)
_OPENERS, _CLOSERS = (b"(", b"[", b"{"), (b")", b"]", b"}")
_JOINERS = b"catch else extends finally forSome match with yield , . ; : = => <- <: <% >: #".split()
_CANNOT_BEGIN = {*_JOINERS, b"[", *_CLOSERS}
_KEYWORDS = (
    b"abstract case class def do final for if implicit import lazy new object override package private protected"
)
_CANNOT_END = {*_JOINERS, *_OPENERS, *_KEYWORDS.split(), *b"sealed throw trait try val var while @".split()}
_BEFORE_AN_EXPRESSION = (b"<-", b"=", b"else")


@dataclass
class _Region:
    """What a bracket holds, or a `case` up to its arrow."""

    opener: bytes
    is_header: bool = False
    """Whether it is the condition or the enumerators of an `if`, a `while` or a `for`, so that a body must follow."""
    open_dos: int = 0


def _end_of_comment(source: bytes, start: int) -> int:
    depth = 0
    for mark in re.compile(rb"/\*|\*/").finditer(source, start):
        if not (depth := depth + (1 if mark[0] == b"/*" else -1)):
            return mark.end()
    return -1


def _end_of_interpolated(source: bytes, start: int, quote: bytes) -> int:
    marks, position = re.compile(rb'\$\$|\$\{|"{3,}' if len(quote) > 1 else rb'\$\$|\$\{|["\n]'), start
    while mark := marks.search(source, position):
        if mark[0][:1] != b"$":
            return mark.end()
        position, depth = mark.end(), int(mark[0] == b"${")
        for begin, position, _ in _tokens(source, position) if depth else ():  # noqa: B020
            if not (depth := depth + {b"{": 1, b"}": -1}.get(source[begin:position], 0)):
                break
    return len(source)


def _tokens(source: bytes, position: int = 0) -> Iterator[tuple[int, int, bool]]:
    """Where each starts and ends, and whether it is an operator."""
    while found := _TOKEN.match(source, position):
        start, position = found.span()
        if found["interpolated"]:
            position = _end_of_interpolated(source, position, found[0][found[0].index(b'"') :])
        elif found["comment"] and (end := _end_of_comment(source, start)) >= 0:
            position = end
            continue
        if not found["gap"]:
            yield start, position, bool(found["operator"])


def without_layout(source: bytes) -> bytes:
    result, regions = bytearray(b" " * len(source)), [_Region(b"{")]
    earlier, previous, previous_end, was_operator, awaits_body = b"", b";", 0, False, False
    for start, end, is_operator in _tokens(source):
        token, gap, region = source[start:end], source[previous_end:start], regions[-1]
        if token in (b"class", b"object") and previous == b"case":
            regions.pop()
        if b"\n" in gap and region.opener == b"{" and previous not in _CANNOT_END and token not in _CANNOT_BEGIN:
            is_single = not re.search(rb"\n\s*\n", gap)
            goes_on = is_single and (was_operator or (token == b"{" and previous != b"}"))
            if not (awaits_body or goes_on or (token == b"while" and region.open_dos)):
                result[start - 1] = ord(";" if is_operator else "\n")
        result[start:end], awaits_body = token, False
        if token in _OPENERS:
            is_guard = previous == b"if" and region.is_header and earlier not in _BEFORE_AN_EXPRESSION
            ends_do = previous == b"while" and region.open_dos > 0
            region.open_dos -= ends_do
            regions.append(_Region(token, previous in (b"if", b"while", b"for") and not is_guard and not ends_do))
        elif token == b"case":
            regions.append(_Region(token))
        elif len(regions) > 1 and (token in _CLOSERS or (token, region.opener) == (b"=>", b"case")):
            awaits_body = regions.pop().is_header
        region.open_dos += token == b"do"
        earlier, previous, previous_end, was_operator = previous, token, end, is_operator
    return bytes(result)
