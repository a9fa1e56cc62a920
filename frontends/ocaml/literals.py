"""The values of number, character and string literals. A string is held as one character per byte."""

from __future__ import annotations

import re

from sutra.frontends.ocaml import predefined
from sutra.plugin import escapes, unification
from sutra.plugin.integers import Integer

_WIDTHS = {"": (63, predefined.INT), "l": (32, predefined.INT32), "L": (64, predefined.INT64)}


def number(text: str) -> tuple[int | float, unification.Type]:
    """Raises ValueError, with a message for the user."""
    plain = re.sub(r"[_\s]", "", text)
    if whole := re.fullmatch(r"([-+]?)(0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+|\d+)([lL]?)", plain):
        sign, digits, suffix = whole.groups()
        bits, type_ = _WIDTHS[suffix]
        size = int(digits[:30]) if digits.isdigit() else int(digits, 0)
        largest = 2 ** (bits - 1) if digits.isdigit() else 2**bits - 1
        if size > largest:
            raise ValueError(f"the integer {text[:40]} does not fit in {bits} bits")
        low = Integer(bits).low
        return ((-size if sign == "-" else size) - low) % (1 << bits) + low, type_
    try:
        return float.fromhex(plain) if "x" in plain.lower() else float(plain), predefined.FLOAT
    except (ValueError, OverflowError):
        raise ValueError(f"the number literal '{text[:40]}' is not supported") from None


def as_bytes(text: str) -> str:
    return text.encode(errors="replace").decode("latin-1")


def as_text(bytes_: str) -> str:
    return bytes_.encode("latin-1").decode(errors="backslashreplace")


def _byte(written: str) -> str:
    code = int(written) if written.isdigit() else int(f"0{written}", 0)
    if code > 255:
        raise ValueError(f"the escape '\\{written}' is above 255")
    return chr(code)


_ESCAPES = escapes.Escapes(
    {**escapes.c_letters("ntrb"), " ": " ", "\\": "\\", '"': '"', "'": "'"},
    {
        r"(\n[ \t]*)": escapes.nothing,
        r"([0-9]{3}|x[0-9a-fA-F]{2}|o[0-7]{3})": _byte,
        r"u\{([0-9a-fA-F]+)\}": lambda digits: escapes.hexadecimal(digits).encode().decode("latin-1"),
    },
    unknown=escapes.keep_backslash,
)


def unescape(text: str) -> str:
    """The bytes of what stands between quotes. Raises ValueError for a code that is out of range."""
    return _ESCAPES.unescape(as_bytes(text))
