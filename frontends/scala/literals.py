"""Literals, and interpolated strings."""

from __future__ import annotations

import re

from sutra.frontends.scala.nodes import call_prelude, send
from sutra.frontends.scala.state import Rule, State
from sutra.frontends.scala.values import INT, LONG
from sutra.plugin import escapes, printf, tree, utf16
from sutra.plugin.escapes import Escapes
from sutra.plugin.grammar import Syntax
from sutra.plugin.types import CHAR

_ESCAPES = Escapes(
    escapes.c_letters("bfnrt") | {"\n": "\\\n"},
    {r"u+([0-9a-fA-F]{4})": escapes.hexadecimal, r"([0-3]?[0-7]{1,2})": escapes.octal},
)


def _unescape(state: State, node: Syntax, written: str) -> str:
    return utf16.literal(_ESCAPES.unescape(written), state.location(node))


def _integer_literal(state: State, node: Syntax) -> tree.Node:
    written = state.text(node).lower().replace("_", "")
    integer, is_hex = LONG if written.endswith("l") else INT, "x" in written
    value = int(written.removesuffix("l"), 16 if is_hex else 10)
    if is_hex and abs(value) < 2**integer.bits:
        value = (value - integer.low) % 2**integer.bits + integer.low
    if not integer.low <= value <= integer.high:
        raise state.unsupported(node, f"the number {written}, which is too large for {integer.name},")
    return tree.Literal(value, integer.type)


def _floating_point_literal(state: State, node: Syntax) -> tree.Node:
    if (written := state.text(node).lower()).endswith("f"):
        raise state.unsupported(node, "the type Float", "use Double")
    return tree.Literal(float(written.removesuffix("d")))


def _boolean_literal(state: State, node: Syntax) -> tree.Node:
    return tree.Literal(state.text(node) == "true")


def _character_literal(state: State, node: Syntax) -> tree.Node:
    return tree.Literal(ord(_unescape(state, node, state.text(node)[1:-1])), CHAR)


def _string(state: State, node: Syntax) -> tree.Node:
    written = state.text(node)
    if written.startswith('"""'):
        return tree.Literal(utf16.literal(written[3:-3], state.location(node)))
    return tree.Literal(_unescape(state, node, written[1:-1]))


def _unit(state: State, node: Syntax) -> tree.Node:
    return tree.Literal(None)


def _null_literal(state: State, node: Syntax) -> tree.Node:
    raise state.unsupported(node, "null", "use Option")


def _interpolated_string_expression(state: State, node: Syntax) -> tree.Node:
    interpolator, string = state.children(node)
    if (kind := state.text(interpolator)) not in ("s", "f"):
        raise state.unsupported(node, f"the interpolator '{kind}'")
    quotes = 3 if state.text(string).startswith('"""') else 1
    holes = [each for each in string.children if each.type == "interpolation"]
    pieces = state.texts_around(holes, string.start_byte + quotes, string.end_byte - quotes)
    parts: list[tree.Node] = []
    for hole, piece in zip([None, *holes], pieces, strict=True):
        if hole is not None:
            value = state.translate(state.children(hole)[0])
            if kind == "f" and (found := re.match(r"%([-0]?)(\d*)(?:\.(\d+)f|[ds])", piece)):
                piece, value = piece[found.end() :], _formatted(state, value, found)
            parts.append(send(state, value, "toString"))
        if kind == "f":
            if "%" in piece.replace("%%", ""):
                raise state.unsupported(node, "this format", "%d, %s and %.2f are, with a width")
            piece = piece.replace("%%", "%")
        parts.append(tree.Literal(_unescape(state, node, piece.replace("$$", "$"))))
    return printf.join(parts)


def _formatted(state: State, value: tree.Node, conversion: re.Match[str]) -> tree.Node:
    flag, width, precision = conversion.groups()
    if precision:
        shown = call_prelude("fixed", value, tree.Literal(int(precision), INT.type))
    else:
        shown = send(state, value, "toString")
    return call_prelude("pad", shown, tree.Literal(flag), tree.Literal(int(width), INT.type)) if width else shown


RULES: dict[str, Rule] = {
    "integer_literal": _integer_literal,
    "floating_point_literal": _floating_point_literal,
    "boolean_literal": _boolean_literal,
    "character_literal": _character_literal,
    "string": _string,
    "unit": _unit,
    "null_literal": _null_literal,
    "interpolated_string_expression": _interpolated_string_expression,
}
