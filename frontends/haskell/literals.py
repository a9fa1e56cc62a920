"""The values of number, character and string literals."""

from __future__ import annotations

from sutra.plugin import escapes

_CONTROLS = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC"
_NAMED = {name: code for code, name in enumerate(f"{_CONTROLS} FS GS RS US SP".split())} | {"DEL": 127}


def integer(text: str) -> int:
    text = text.replace("_", "")
    return int(text, 10 if text.isdigit() else 0)


_ESCAPES = escapes.Escapes(
    {**escapes.c_letters("abtnvfr"), "\\": "\\", '"': '"', "'": "'"},
    {
        r"(\s+\\|&)": escapes.nothing,
        r"(\d+)": lambda digits: chr(int(digits)),
        r"x([0-9a-fA-F]+)": escapes.hexadecimal,
        r"o([0-7]+)": escapes.octal,
        r"\^([@-_])": lambda letter: chr(ord(letter) - ord("@")),
        f"({'|'.join(_NAMED)})": lambda name: chr(_NAMED[name]),
    },
    unknown=escapes.refuse,
)


def string(quoted: str) -> str:
    """Raises `ValueError` for an escape that Haskell does not have."""
    return _ESCAPES.unescape(quoted[1:-1])
