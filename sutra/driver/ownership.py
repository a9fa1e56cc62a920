"""Whose a file is. Sutra replaces only what it wrote and nobody has edited since, unless it is forced to."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from sutra.backends.torch.printer.seal import HEADER, is_sealed
from sutra.base.diagnostics import DataError, Location
from sutra.codebook import read_codebook


def not_ours(path: Path, writer: str = "Sutra") -> DataError:
    return _refusal(path, f"is not from {writer}")


def edited(path: Path) -> DataError:
    return _refusal(path, "has been edited since Sutra wrote it")


def _refusal(path: Path, reason: str) -> DataError:
    message = f"this file {reason}, and would be replaced; move it, choose another output, or pass --force"
    return DataError(message, Location(str(path)))


def holds_anything(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def stored_metadata(path: Path) -> dict[str, Any] | None:
    """That of a codebook, or None if `path` cannot be read as one."""
    try:
        return read_codebook(path).metadata
    except DataError:
        return None


def is_our_codebook(path: Path, key: str) -> bool:
    """Whether it is a codebook that has `key` in its metadata, or a damaged one."""
    with open(path, "rb") as file:
        if file.read(72)[68:] != b"SUTR":
            return False
    return (metadata := stored_metadata(path)) is None or key in metadata


def claim_build(path: Path, code: str | None = None) -> None:
    """Refuse to write `code` to `path`, and its data beside it, if that would lose a file of the user's."""
    data, is_build = path.with_suffix(".sdb"), False
    if holds_anything(path):
        text = path.read_bytes().decode("utf-8-sig", "replace").replace("\r\n", "\n")
        if not (is_build := HEADER in text):
            raise not_ours(path)
        # Release 0.1 sealed nothing, so there only the first line can be checked.
        is_early = text.startswith(f"{HEADER}\n") and "files" not in (stored_metadata(data) or {})
        if not (text == code or is_early or is_sealed(text)):
            raise edited(path)
    if holds_anything(data) and not is_build and not is_our_codebook(data, "fingerprint"):
        raise not_ours(data)
