"""The values of number, character and string literals. A string is held as one character per byte."""

from __future__ import annotations

import re

from sutra.frontends.ocaml import inference
from sutra.plugin import unification
from sutra.plugin.integers import Integer

_WIDTHS = {"": (63, inference.INT), "l": (32, inference.INT32), "L": (64, inference.INT64)}
_SIMPLE = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", " ": " ", "\\": "\\", '"': '"', "'": "'"}
_ESCAPE = re.compile(r"\\(\n[ \t]*|\d{3}|x[0-9a-fA-F]{2}|o[0-7]{3}|u\{[0-9a-fA-F]+\}|.)", re.ASCII)


def number(text: str) -> tuple[int | float, unification.Type]:
    """Raises ValueError, with a message for the user."""
    plain = re.sub(r"[_\s]", "", text)
    if whole := re.fullmatch(r"([-+]?)(0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+|\d+)([lL]?)", plain):
        sign, digits, suffix = whole.groups()
        bits, type_ = _WIDTHS[suffix]
        size = int(digits[:30]) if digits.isdigit() else int(digits, 0)
        if size > (1 << bits - 1 if digits.isdigit() else (1 << bits) - 1):
            raise ValueError(f"the integer {text[:40]} does not fit in {bits} bits")
        low = Integer(bits).low
        return ((-size if sign == "-" else size) - low) % (1 << bits) + low, type_
    try:
        return float.fromhex(plain) if "x" in plain.lower() else float(plain), inference.FLOAT
    except (ValueError, OverflowError):
        raise ValueError(f"the number literal '{text[:40]}' is not supported") from None


def as_bytes(text: str) -> str:
    return text.encode(errors="replace").decode("latin-1")


def as_text(bytes_: str) -> str:
    return bytes_.encode("latin-1").decode(errors="backslashreplace")


def unescape(text: str) -> str:
    """The bytes of what stands between quotes. Raises ValueError for a code that is out of range."""

    def replace(match: re.Match[str]) -> str:
        body = match[1]
        if body[0] == "\n":
            return ""
        if len(body) == 1:
            return _SIMPLE.get(body, match[0])
        if body[0] == "u":
            return chr(min(int(body[2:-1], 16), 0x110000)).encode().decode("latin-1")
        code = int(body) if body.isdigit() else int(f"0{body}", 0)
        if code > 255:
            raise ValueError(f"the escape '{match[0]}' is above 255")
        return chr(code)

    return _ESCAPE.sub(replace, as_bytes(text))
