"""The first line of `program.py`. Its checksum shows whether the file has been edited."""

from __future__ import annotations

import hashlib

HEADER = '"""Compiled by Sutra. It needs only torch, and the .sdb file beside it."""'


def sealed(body: str) -> str:
    """`body` under the first line."""
    return f"{HEADER}  # checksum {hashlib.sha256(body.encode(errors='surrogatepass')).hexdigest()[:16]}\n{body}"


def is_sealed(code: str) -> bool:
    return code == sealed(code.partition("\n")[2])
