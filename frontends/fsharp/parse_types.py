"""Groups tokens into types."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from sutra.frontends.fsharp.cursor import Cursor
from sutra.frontends.fsharp.syntax import Form

_LOOKAHEAD = 200
_IN_TYPES = ("<", ",", "*", "->", "(", ")", "[", "]", ".", ":", "when", "and", "^")


def parse_type_arguments(cursor: Cursor, in_type: bool = False) -> list[Form]:
    """`<...>` straight after a name. As in F#, it is a comparison if anything in it could not be in a type."""
    if cursor.token.text != "<" or not cursor.token.touches:
        return []
    if not _starts_type_arguments(cursor, in_type):
        return []
    cursor.take()
    arguments = cursor.separated(partial(parse_type, cursor), ",")
    while not cursor.token.text.startswith(">"):  # constraints
        cursor.take()
    if rest := cursor.token.text[1:]:
        cursor.tokens[cursor.index] = replace(cursor.token, text=rest, first=False, touches=True)
    else:
        cursor.take()
    return arguments


def _starts_type_arguments(cursor: Cursor, in_type: bool) -> bool:
    angles = brackets = 0
    for count in range(_LOOKAHEAD):
        token = cursor.ahead(count)
        after = token.text if token.text == ">]" else token.text.lstrip(">")
        closed = len(token.text) - len(after)
        angles -= closed
        if token.text == "<":
            angles += 1
        elif token.text in ("(", "["):
            brackets += 1
        elif token.text in (")", "]"):
            brackets -= 1
        fits_a_type = after in ("", ".") if closed else token.kind == "name" or token.text in _IN_TYPES
        if not fits_a_type or brackets < 0:
            return False
        if angles <= 0:
            return angles == 0 or in_type
    return False


def parse_type(cursor: Cursor) -> Form:
    location = cursor.token.location
    parts = cursor.separated(partial(parse_simple_type, cursor), "*")
    whole = parts[0] if len(parts) == 1 else Form("type", location, parts, "*")
    return Form("type", location, [whole, parse_type(cursor)], "->") if cursor.accept("->") else whole


def parse_simple_type(cursor: Cursor) -> Form:
    location = cursor.token.location
    cursor.accept("#", "^")
    if cursor.accept("("):
        with cursor.indented(-1):
            result = parse_type(cursor)
        cursor.expect(")")
    else:
        name = cursor.path()
        result = Form("type", location, parse_type_arguments(cursor, in_type=True), name)
    while cursor.onside:
        if cursor.token.kind == "name":
            result = Form("type", location, [result], cursor.path())
        elif cursor.token.text == "[" and cursor.ahead().text in ("]", ","):
            cursor.take()
            result = Form("type", location, [result], "Array2D" if cursor.accept(",") else "array")
            cursor.expect("]")
        else:
            break
    return result
