"""Groups tokens into patterns."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.fsharp.cursor import Cursor
from sutra.frontends.fsharp.parse_types import parse_type
from sutra.frontends.fsharp.syntax import CLOSERS, LITERALS, Form
from sutra.plugin import unsupported


def parse_pattern(cursor: Cursor) -> Form:
    result = _joined(cursor, "or", "|", lambda: _joined(cursor, "tuple", ",", partial(_typed_pattern, cursor)))
    while cursor.accept("as"):
        result = Form("both", result.location, [result, parse_simple_pattern(cursor)])
        if cursor.accept(","):
            result = Form("tuple", result.location, [result, *cursor.separated(partial(_typed_pattern, cursor), ",")])
        elif cursor.token.text in ("|", "::"):
            raise unsupported(f"'{cursor.token.text}' after 'as'", cursor.token.location, "add brackets")
    return result


def _joined(cursor: Cursor, kind: str, separator: str, read: Callable[[], Form]) -> Form:
    parts = cursor.separated(read, separator)
    return parts[0] if len(parts) == 1 else Form(kind, parts[0].location, parts)


def _typed_pattern(cursor: Cursor) -> Form:
    result = _joined(cursor, "both", "&", lambda: _joined(cursor, "cons", "::", partial(_applied_pattern, cursor)))
    return Form("typed", result.location, [result, parse_type(cursor)]) if cursor.accept(":") else result


def _applied_pattern(cursor: Cursor) -> Form:
    if cursor.accept(":?"):
        return Form("instance", cursor.token.location, text=cursor.path())
    is_name, result = cursor.token.kind == "name", parse_simple_pattern(cursor)
    if is_name and not result.parts:
        result.parts = parse_parameters(cursor)
    return result


def parse_parameters(cursor: Cursor) -> list[Form]:
    found = []
    while cursor.onside and (
        cursor.token.kind in ("name", *LITERALS) or cursor.token.text in (*CLOSERS, "-", "struct")
    ):
        found.append(parse_simple_pattern(cursor))
    return found


def parse_simple_pattern(cursor: Cursor) -> Form:
    location = cursor.token.location
    if cursor.token.kind == "name":
        return Form("name", location, text=cursor.path())
    sign = "-" if cursor.accept("-") else ""
    if cursor.token.kind in LITERALS:
        return Form(cursor.token.kind, location, text=sign + cursor.take().text)
    if name := cursor.operator_name():
        return Form("name", location, text=name)
    if cursor.token.text in ("null", "struct", "?"):
        raise unsupported("an optional parameter" if cursor.token.text == "?" else f"'{cursor.token.text}'", location)
    if cursor.token.text not in ("(", "[", "[|", "{"):
        raise cursor.error(": expected a pattern")
    opener = cursor.take().text
    parts = cursor.enclosed(
        partial(_pattern_item, cursor) if opener in "({" else partial(parse_pattern, cursor), CLOSERS[opener]
    )
    if opener == "(" and not any(part.kind == "field" for part in parts):
        return parts[0] if len(parts) == 1 else Form("tuple", location, parts)
    return Form({"(": "named", "[": "list", "[|": "array", "{": "record"}[opener], location, parts)


def _pattern_item(cursor: Cursor) -> Form:
    result = parse_pattern(cursor)
    if result.kind == "name" and cursor.accept("="):
        return Form("field", result.location, [parse_pattern(cursor)], result.text)
    return result
