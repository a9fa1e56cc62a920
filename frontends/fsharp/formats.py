"""`sprintf` and interpolated strings. The prelude writes each hole."""

from __future__ import annotations

import re

from sutra.frontends.fsharp import literals
from sutra.frontends.fsharp.references import call_prelude
from sutra.frontends.fsharp.state import State
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import Location, printf, tree, unsupported
from sutra.plugin.printf import Conversion

_SYNTAX = re.compile(r"%([-+0 ]*)(\d{1,6})?(?:\.(\d{1,3}))?(.?)", re.DOTALL)
_WRITERS = {
    **dict.fromkeys("di", "digits"),
    **dict.fromkeys("scO", "string"),
    **dict.fromkeys("fF", "writeFixed"),
    "b": "writeBool",
    "A": "writeAny",
    "x": "writeHex",
    "X": "writeCapitalHex",
    "B": "writeBinary",
}
_PIECE = re.compile(
    r"(?P<doubled>\{\{|\}\}|%%)|(?P<conversion>%[-+0 ]*\d*(?:\.\d+)?\w)?\{[^{}]*\}|(?P<text>(?:\\.|[^{}%\\])+|.)",
    re.DOTALL,
)
_LAYOUT = re.compile(r"(?:,\s*(?P<width>-?\d{1,6}))?(?::(?:[Ff](?P<places>\d\d?)|D(?P<digits>\d\d?)))?")
"""What may follow the expression in a hole, as in `{x,8:F2}`."""


def translate_format(state: State, form: Form) -> tuple[list[tree.Param], tree.Node]:
    """A parameter for each hole of a format, and the text that they give."""
    holes: list[tree.Param] = []
    pieces: list[tree.Node] = []
    for piece in printf.split(literals.literal(form).value, _SYNTAX):
        if isinstance(piece, str):
            pieces.append(tree.Literal(piece))
        elif piece.text == "%%":
            pieces.append(tree.Literal("%"))
        else:
            holes.append(tree.Param(tree.temporary()))
            pieces.append(_write(state, piece, tree.Name(holes[-1].name), form.location))
    return holes, printf.join(pieces)


def interpolate(state: State, form: Form) -> tree.Node:
    """Every hole is evaluated before any is written."""
    template, style = literals.unquote(form.text)
    holes = iter(form.parts)
    lets: list[tree.Node] = []
    pieces: list[tree.Node] = []
    for piece in _PIECE.finditer(template):
        if piece["text"] in ("{", "}", "%"):
            raise unsupported(f"this '{piece['text']}' in an interpolated string", form.location)
        if piece["doubled"]:
            pieces.append(tree.Literal(piece["doubled"][0]))
        elif piece["text"]:
            pieces.append(tree.Literal(literals.unescape(piece["text"], style, form.location)))
        elif (hole := next(holes, None)) and (layout := _LAYOUT.fullmatch(hole.text)):
            value = tree.Name(tree.temporary())
            lets.append(tree.Let(value.name, state.expression(hole.parts[0])))
            pieces.append(_write_hole(state, piece["conversion"] or "", layout, value, form.location))
        else:
            raise unsupported(f"the hole '{piece[0]}'", form.location)
    return tree.Block([*lets, printf.join(pieces)])


def _write_hole(
    state: State, conversion: str, layout: re.Match[str], value: tree.Node, location: Location
) -> tree.Node:
    if found := _SYNTAX.fullmatch(conversion):
        text = _write(state, Conversion.of(found), value, location)
    elif layout["places"]:
        text = call_prelude(state, "writeFixed", tree.Literal(int(layout["places"])), value)
    elif layout["digits"]:
        text = call_prelude(state, "writeDigits", tree.Literal(int(layout["digits"])), value)
    else:
        text = call_prelude(state, "string", value)
    return call_prelude(state, "align", tree.Literal(int(layout["width"])), text) if layout["width"] else text


def _is_supported(conversion: Conversion) -> bool:
    letter = conversion.letter
    if letter not in _WRITERS or (conversion.aligns_left and conversion.pads_with_zeros):
        return False
    if (conversion.precision and letter not in "fF") or (conversion.width and letter == "A"):
        return False
    if letter in "difF":
        return conversion.has_only("-0+ ")
    return conversion.has_only("-0" if letter in "xXB" else "-")


def _write(state: State, conversion: Conversion, value: tree.Node, location: Location) -> tree.Node:
    if not _is_supported(conversion):
        raise unsupported(f"the conversion '{conversion.text}'", location)
    if conversion.letter in "fF":
        text = call_prelude(state, "writeFixed", tree.Literal(int(conversion.precision or 6)), value)
    else:
        text = call_prelude(state, _WRITERS[conversion.letter], value)
    if conversion.sign:
        text = call_prelude(state, "signed", tree.Literal(conversion.sign), text)
    if not conversion.width:
        return text
    width = int(conversion.width)
    if conversion.pads_with_zeros:
        return call_prelude(state, "padZeros", tree.Literal(width), text)
    return call_prelude(state, "align", tree.Literal(-width if conversion.aligns_left else width), text)
