"""Numbers, characters and strings."""

from __future__ import annotations

import re

from sutra.frontends.fsharp.model import INTEGERS
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, Location, escapes, tree, types, unsupported, utf16
from sutra.plugin.ir import wrap

_SUFFIXES = {"": "int", "l": "int", "L": "int64", "u": "uint32", "ul": "uint32", "UL": "uint64", "uL": "uint64"}
_SUFFIXES |= {"y": "sbyte", "uy": "byte", "s": "int16", "us": "uint16"}
_ESCAPES = escapes.Escapes(
    {**escapes.c_letters("ntrbafv0"), "\\": "\\", '"': '"', "'": "'"},
    {
        r"(\n[ \t]*)": escapes.nothing,
        r"([0-9]{3})": lambda digits: chr(int(digits) % 256),
        r"x([0-9a-fA-F]{2})": escapes.hexadecimal,
        r"u([0-9a-fA-F]{4})": escapes.hexadecimal,
        r"U([0-9a-fA-F]{8})": lambda digits: chr(min(int(digits, 16), 0x10FFFF)),
    },
    unknown=escapes.keep_backslash,
)


def literal(form: Form) -> tree.Literal:
    if form.kind == "number":
        return _number(form)
    if form.kind == "char":
        text = unescape(form.text[1:-1], "", form.location)
        if len(text) != 1:
            raise CompileError(f"{form.text} is not one character", form.location)
        return tree.Literal(ord(text), types.CHAR)
    return tree.Literal(unescape(*unquote(form.text), form.location))


def _number(form: Form) -> tree.Literal:
    plain = form.text.replace("_", "")
    whole = re.fullmatch(r"(-?)(0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|[0-9]+)([a-zA-Z]*)", plain)
    if whole and whole[3] in _SUFFIXES:
        sign, digits, suffix = whole.groups()
        integer = INTEGERS[_SUFFIXES[suffix]]
        value = int(digits[:30]) if digits.isdigit() else int(digits, 0)
        if not digits.isdigit() and integer.high < value < 1 << integer.bits:
            value -= 1 << integer.bits
        if not integer.low <= (value := -value if sign else value) <= integer.high:
            raise CompileError(f"{form.text[:40]} is outside the range of {_SUFFIXES[suffix]}", form.location)
        return tree.Literal(wrap(value), integer.type)
    if not re.fullmatch(r"-?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?", plain):
        kinds = {"I": "bigint", "M": "decimal", "F": "float32"}
        raise unsupported(f"the {kinds.get(plain[-1].upper(), 'number')} literal '{form.text[:40]}'", form.location)
    return tree.Literal(float(plain))


def unquote(token: str) -> tuple[str, str]:
    """What stands between a string's quotes, and its style: "", "@" or "triple"."""
    prefix, _, rest = token.partition('"')
    if rest.startswith('""') and len(rest) >= 5 and "@" not in prefix:
        return rest[2:-3], "triple"
    return rest[:-1], "@" if "@" in prefix else ""


def unescape(text: str, style: str, location: Location) -> str:
    if style == "@":
        text = text.replace('""', '"')
    elif not style:
        text = _ESCAPES.unescape(text)
    return utf16.literal(text, location)
