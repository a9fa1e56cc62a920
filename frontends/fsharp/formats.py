"""`sprintf` and interpolated strings. The prelude writes each hole."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce

from sutra.frontends.fsharp import literals
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import Location, lists, tree, unsupported

Helper = Callable[..., tree.Node]
"""Calls the function of the prelude that its first argument names."""

_CONVERSION = re.compile(r"%([-+0 ]*)(\d{1,6})?(?:\.(\d{1,3}))?(.?)", re.DOTALL)
_WRITERS = {"d": "digits", "i": "digits", "s": "string", "c": "string", "O": "string", "b": "writeBool"}
_WRITERS |= {"A": "writeAny", "f": "writeFixed", "F": "writeFixed", "x": "writeHex", "X": "writeCapitalHex"}
_WRITERS |= {"B": "writeBinary"}
_PIECE = re.compile(r"(\{\{|\}\}|%%)|(%[-+0 ]*\d*(?:\.\d+)?\w)?\{[^{}]*\}|((?:\\.|[^{}%\\])+|.)", re.DOTALL)


def _joined(pieces: Sequence[tree.Node]) -> tree.Node:
    return reduce(lambda a, b: tree.Prim(lists.concat, [a, b]), pieces) if pieces else tree.Literal("")


def _convert(match: re.Match[str], value: tree.Node, helper: Helper, location: Location) -> tree.Node:
    flags, width, precision, letter = match.groups()
    is_float, is_signed = letter in ("f", "F"), letter in ("d", "i", "f", "F")
    allowed = "-" + "0" * (letter in "difFxXB" and "-" not in flags) + "+ " * is_signed
    if letter not in _WRITERS or set(flags) - set(allowed) or (precision and not is_float) or (width and letter == "A"):
        raise unsupported(f"the conversion '{match[0]}'", location)
    piece = helper(_WRITERS[letter], *[tree.Literal(int(precision or 6))] * is_float, value)
    if sign := "+" * ("+" in flags) or " " * (" " in flags):
        piece = helper("signed", tree.Literal(sign), piece)
    if not width:
        return piece
    if "0" in flags:
        return helper("padZeros", tree.Literal(int(width)), piece)
    return helper("align", tree.Literal(-int(width) if "-" in flags else int(width)), piece)


def printf(form: Form, helper: Helper) -> tuple[list[tree.Param], tree.Node]:
    """A parameter for each hole of a format, and the text that they give."""
    text, holes, pieces, position = literals.literal(form).value, list[tree.Param](), list[tree.Node](), 0
    for match in _CONVERSION.finditer(text):
        if plain := text[position : match.start()] + "%" * (match[0] == "%%"):
            pieces.append(tree.Literal(plain))
        position = match.end()
        if match[0] != "%%":
            holes.append(tree.Param(tree.temporary()))
            pieces.append(_convert(match, tree.Name(holes[-1].name), helper, form.location))
    return holes, _joined(pieces + [tree.Literal(text[position:])] * (position < len(text)))


def interpolate(form: Form, translate: Callable[[Form], tree.Node], helper: Helper) -> tree.Node:
    """Every hole is evaluated before any is written."""
    (text, style), holes = literals.unquote(form.text), iter(form.parts)
    lets, pieces = list[tree.Node](), list[tree.Node]()
    for match in _PIECE.finditer(text):
        if match[3] in ("{", "}", "%"):
            raise unsupported(f"this '{match[3]}' in an interpolated string", form.location)
        if match[1] or match[3]:
            pieces.append(tree.Literal(match[1][0] if match[1] else literals.unescape(match[3], style, form.location)))
            continue
        hole, value = next(holes, None), tree.Name(tree.temporary())
        if hole is None or not (
            layout := re.fullmatch(r"(?:,\s*(-?\d{1,6}))?(?::(?:[Ff](\d\d?)|D(\d\d?)))?", hole.text)
        ):
            raise unsupported(f"the hole '{match[0]}'", form.location)
        lets.append(tree.Let(value.name, translate(hole.parts[0])))
        if conversion := _CONVERSION.fullmatch(match[2] or ""):
            piece = _convert(conversion, value, helper, form.location)
        elif digits := layout[2] or layout[3]:
            piece = helper("writeFixed" if layout[2] else "writeDigits", tree.Literal(int(digits)), value)
        else:
            piece = helper("string", value)
        pieces.append(helper("align", tree.Literal(int(layout[1])), piece) if layout[1] else piece)
    return tree.Block([*lets, _joined(pieces)])
