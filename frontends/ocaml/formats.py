"""A format string becomes a function of its holes: see `run_format`. `prelude/conversions.ml` writes each one."""

from __future__ import annotations

import re

from sutra.frontends.ocaml import predefined
from sutra.frontends.ocaml.state import State
from sutra.plugin import printf, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.printf import Conversion
from sutra.plugin.unification import Type, arrow

_SYNTAX = re.compile(r"%([-+0 #]*)(\d{1,6}|\*)?(?:\.(\d{0,6}))?([lL]?[diuxXo]|.?)", re.DOTALL)
_WRITERS = {
    **dict.fromkeys("di", ("decimal", predefined.INT)),
    **dict.fromkeys(("ld", "li"), ("decimal", predefined.INT32)),
    **dict.fromkeys(("Ld", "Li"), ("decimal", predefined.INT64)),
    **dict.fromkeys("bB", ("boolean", predefined.BOOL)),
    "x": ("hexadecimal", predefined.INT),
    "X": ("capital_hexadecimal", predefined.INT),
    "o": ("octal", predefined.INT),
    "f": ("fixed", predefined.FLOAT),
    "e": ("scientific", predefined.FLOAT),
    "g": ("general", predefined.FLOAT),
    "s": ("plain", predefined.STRING),
    "S": ("quoted", predefined.STRING),
    "c": ("character", predefined.CHAR),
    "C": ("quoted_character", predefined.CHAR),
}
_WITHOUT_HOLE = {"%": "%", "@": "@", "!": "", ",": ""}

_Holes = dict[str, Type]
"""The name and the type of each of a format's parameters."""


def translate_format(state: State, node: Syntax, template: str, expected: Type) -> tree.Function:
    holes: _Holes = {}
    channel, printed = state.fresh(), state.fresh()  # what the printer of a `%a` takes and gives
    finish, capture, check = (tree.Name(tree.temporary()) for _ in range(3))
    pieces: list[tree.Node] = []
    for piece in printf.split(template, _SYNTAX):
        if isinstance(piece, str):
            pieces.append(tree.Literal(piece))
        elif piece.letter in _WITHOUT_HOLE:
            pieces.append(tree.Literal(_WITHOUT_HOLE[piece.letter]))
        elif piece.text == "%a":
            item, out = state.fresh(), tree.Name(tree.temporary())
            printer = _add_hole(holes, arrow(channel, arrow(item, printed)))
            body = tree.Call(printer, [out, _add_hole(holes, item)])
            pieces.append(tree.Call(capture, [tree.Function("", [tree.Param(out.name)], body)]))
        elif _is_supported(piece):
            pieces.append(_write(state, piece, holes))
        else:
            raise state.unsupported(node, f"the conversion '{piece.text}'")

    result = state.fresh()
    of_holes: Type = result
    for hole in reversed(holes.values()):
        of_holes = arrow(hole, of_holes)
    state.unify(node, predefined.FORMAT(of_holes, channel, printed, result), expected)

    params = [tree.Param(name) for name in (finish.name, capture.name, check.name, *holes)]
    statements = [tree.Call(check, [tree.Literal("@" in template)]), tree.Call(finish, [printf.join(pieces)])]
    return tree.Function("format", params, tree.Block(statements))


def _add_hole(holes: _Holes, type_: Type) -> tree.Node:
    name = tree.temporary()
    holes[name] = type_
    return tree.Name(name)


def _is_supported(conversion: Conversion) -> bool:
    if conversion.letter not in _WRITERS:
        return False
    writer, type_ = _WRITERS[conversion.letter]
    if type_ is predefined.FLOAT:
        return conversion.has_only("-0+ ")
    if writer != "decimal" and type_ is not predefined.INT:
        return conversion.has_only("-") and conversion.precision is None
    if conversion.precision is not None and (conversion.pads_with_zeros or int(conversion.precision or 0) == 0):
        return False
    return conversion.has_only("-0+ " if writer == "decimal" else "-0")


def _write(state: State, conversion: Conversion, holes: _Holes) -> tree.Node:
    def call(name: str, *arguments: tree.Node) -> tree.Node:
        return tree.Call(state.output.from_prelude("Conversions", name), arguments)

    writer, type_ = _WRITERS[conversion.letter]
    width = _add_hole(holes, predefined.INT) if conversion.width == "*" else tree.Literal(int(conversion.width or 0))
    value = _add_hole(holes, type_)
    if type_ is predefined.FLOAT:
        digits = 6 if conversion.precision is None else int(conversion.precision or 0)
        text = call(writer, tree.Literal(digits), value)
    elif conversion.precision:
        text = call("at_least", tree.Literal(int(conversion.precision)), call(writer, value))
    else:
        text = call(writer, value)
    if conversion.sign:
        text = call("signed", tree.Literal(conversion.sign), text)
    if not conversion.width or type_ is predefined.CHAR:  # OCaml ignores the width of a char
        return text
    if conversion.aligns_left:
        return call("pad_right", width, text)
    return call("pad_zeros" if conversion.pads_with_zeros else "pad_left", width, text)
