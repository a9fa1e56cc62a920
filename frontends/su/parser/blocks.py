"""Braces and semicolons, and recovery from a syntax error."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from sutra.frontends.su import syntax
from sutra.frontends.su.parser.state import Abandon, Parser

_T = TypeVar("_T")


class Unclosed(Exception):
    """A top-level item starts inside a block whose `}` is missing."""


def recovering(parser: Parser, parse: Callable[[Parser], _T], into: list[_T]) -> None:
    """Add what `parse` reads to `into`. After an error, move on to the next statement instead."""
    start = parser.index
    try:
        into.append(parse(parser))
    except Abandon:
        _skip_statement(parser, start)


def _skip_statement(parser: Parser, start: int) -> None:
    failed = parser.index
    parser.index = start
    in_header = parser.sees("for")
    while not parser.sees("END"):
        if parser.sees("}") and parser.index > start:
            return
        if parser.sees("{") and parser.index in parser.closer:
            parser.index, in_header = parser.closer[parser.index] + 1, False
            if parser.index > failed and parser.token.kind not in ("else", "catch", ";", ")", ",", "]"):
                return
            continue
        token = parser.advance()
        ends_line = token.kind == "BAD" and parser.source.text.startswith("\n", token.end)
        if parser.index > failed and (ends_line or token.kind == "}" or (token.kind == ";" and not in_header)):
            return


def expect_semicolon(parser: Parser) -> None:
    if parser.accept(";"):
        return
    end = parser.tokens[parser.index - 1].end
    if parser.sees("BAD") or not (
        parser.token.kind in ("}", "END") or "\n" in parser.source.text[end : parser.token.start]
    ):
        raise parser.expected("';'")
    parser.report("expected ';' at the end of the statement", parser.source.location(end))


def braced(parser: Parser, parse: Callable[[Parser], _T]) -> list[_T]:
    """`{`, whatever `parse` reads any number of times, and `}`."""
    at, unclosed = parser.here, parser.index not in parser.closer
    parser.expect("{", "(braces around a body are required)")
    items: list[_T] = []
    if unclosed:
        parser.unclosed += 1
    try:
        with parser.nested():
            while not parser.accept("}"):
                if parser.sees("END"):
                    raise Unclosed
                recovering(parser, parse, items)
    except Unclosed:
        if unclosed and parser.tokens[-2].kind != "BAD":
            parser.report("this '{' is never closed", at)
        raise
    finally:
        if unclosed:
            parser.unclosed -= 1
    return items


def parse_block(parser: Parser) -> syntax.Block:
    return syntax.Block(parser.here, braced(parser, parser.statement))
