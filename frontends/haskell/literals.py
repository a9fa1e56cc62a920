"""The values of number, character and string literals."""

from __future__ import annotations

import re

_CONTROLS = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC"
_NAMED = {name: code for code, name in enumerate(f"{_CONTROLS} FS GS RS US SP".split())} | {"DEL": 127}
_NAMED |= dict(zip("abtnvfr\\\"'", b"\a\b\t\n\v\f\r\\\"'", strict=True))
_ESCAPE = re.compile(rf"\\(\s+\\|&|\d+|x[0-9a-fA-F]+|o[0-7]+|\^[@-_]|{'|'.join(map(re.escape, _NAMED))}|.)")


def integer(text: str) -> int:
    text = text.replace("_", "")
    return int(text, 10 if text.isdigit() else 0)


def string(quoted: str) -> str:
    """Raises `ValueError` for an escape that Haskell does not have."""

    def unescape(found: re.Match[str]) -> str:
        code = found[1]
        if code == "&" or code[0].isspace():
            return ""
        if code[0] == "^" and code[1:]:
            return chr(ord(code[1]) - 64)
        return chr(_NAMED[code] if code in _NAMED else integer(code if code.isdigit() else f"0{code}"))

    return _ESCAPE.sub(unescape, quoted[1:-1])
