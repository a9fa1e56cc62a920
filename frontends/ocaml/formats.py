"""A format string becomes a function of its holes: see `run_format`. `prelude/conversions.ml` writes each one."""

from __future__ import annotations

import re
from collections.abc import Callable

from sutra.frontends.ocaml import inference
from sutra.frontends.ocaml.environment import Output
from sutra.plugin import lists, tree
from sutra.plugin.unification import Type, arrow

_CONVERSION = re.compile(r"%([-+0 #]*)(\d{1,6}|\*)?(?:\.(\d{0,6}))?([lL]?[diuxXo]|.?)", re.DOTALL)
_CONVERSIONS = {
    **dict.fromkeys("di", ("decimal", inference.INT)),
    **dict.fromkeys(("ld", "li"), ("decimal", inference.INT32)),
    **dict.fromkeys(("Ld", "Li"), ("decimal", inference.INT64)),
    **dict.fromkeys("bB", ("boolean", inference.BOOL)),
    "x": ("hexadecimal", inference.INT),
    "X": ("capital_hexadecimal", inference.INT),
    "o": ("octal", inference.INT),
    "f": ("fixed", inference.FLOAT),
    "e": ("scientific", inference.FLOAT),
    "g": ("general", inference.FLOAT),
    "s": ("plain", inference.STRING),
    "S": ("quoted", inference.STRING),
    "c": ("character", inference.CHAR),
    "C": ("quoted_character", inference.CHAR),
}
_WITHOUT_HOLE = {"%": "%", "@": "@", "!": "", ",": ""}


class UnknownConversion(Exception):
    pass


def translate(
    text: str, output: Output, printer: tuple[Type, Type], fresh: Callable[[], Type]
) -> tuple[tree.Function, list[Type]]:
    """The function, and the type of each of its holes."""
    holes: dict[str, Type] = {}
    finish, capture, check = (tree.Name(tree.temporary()) for _ in range(3))

    def hole(type_: Type) -> tree.Node:
        holes[name := tree.temporary()] = type_
        return tree.Name(name)

    def call(name: str, *arguments: tree.Node) -> tree.Node:
        return tree.Call(output.from_prelude("Conversions", name), arguments)

    pieces: list[tree.Node] = []
    position = 0
    for match in _CONVERSION.finditer(text):
        flags, width, precision, letter = match.groups()
        pieces.append(tree.Literal(text[position : match.start()] + _WITHOUT_HOLE.get(letter, "")))
        position = match.end()
        if letter in _WITHOUT_HOLE:
            continue
        if match[0] == "%a":
            write = hole(arrow(printer[0], arrow(item := fresh(), printer[1])))
            body = tree.Call(write, [out := tree.Name(tree.temporary()), hole(item)])
            pieces.append(tree.Call(capture, [tree.Function("", [tree.Param(out.name)], body)]))
            continue
        name, type_ = _CONVERSIONS.get(letter, ("", inference.UNIT))
        is_float, is_signed = type_ is inference.FLOAT, type_ is inference.FLOAT or name == "decimal"
        is_number = is_signed or type_ is inference.INT
        pads_digits = is_number and not is_float and "0" not in flags and int(precision or 0) > 0
        allowed = "-" + "0" * is_number + "+ " * is_signed
        if not name or set(flags) - set(allowed) or (precision is not None and not (is_float or pads_digits)):
            raise UnknownConversion(match[0])
        size = hole(inference.INT) if width == "*" else tree.Literal(int(width or 0))
        digits = [tree.Literal(6 if precision is None else int(precision or 0))] * is_float
        piece = call(name, *digits, hole(type_))
        if pads_digits:
            piece = call("at_least", tree.Literal(int(precision)), piece)
        if sign := "+" * ("+" in flags) or " " * (" " in flags):
            piece = call("signed", tree.Literal(sign), piece)
        if width and type_ is not inference.CHAR:  # OCaml ignores the width of a char
            piece = call("pad_right" if "-" in flags else "pad_zeros" if "0" in flags else "pad_left", size, piece)
        pieces.append(piece)
    pieces.append(tree.Literal(text[position:]))
    whole, *rest = [p for p in pieces if not isinstance(p, tree.Literal) or p.value] or [tree.Literal("")]
    for piece in rest:
        whole = tree.Prim(lists.concat, [whole, piece])
    names = [finish.name, capture.name, check.name, *holes]
    written = tree.Block([tree.Call(check, [tree.Literal("@" in text)]), tree.Call(finish, [whole])])
    return tree.Function("format", [tree.Param(name) for name in names], written), list(holes.values())
