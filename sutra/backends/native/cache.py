"""Machine code, kept across runs in the user's cache folder. No fault in it is ever an error."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import uuid
from collections.abc import Callable
from pathlib import Path

from sutra import passes
from sutra.base.folders import cache_folder

_MOST_BYTES = 256 * 2**20
_CHECKSUM_BYTES = 32


@functools.cache
def _compiler_version() -> bytes:
    """A hash of the code that makes machine code, which tells apart checkouts with one version number."""
    ours, lowering = Path(__file__).parent, Path(passes.__file__).with_name("vsa_to_llvm")
    files = sorted([*ours.glob("*.ll"), *ours.glob("*.py"), *lowering.glob("*.py")])
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()


def path_of(key: str) -> Path:
    return cache_folder() / "kernels" / f"{hashlib.sha256(_compiler_version() + key.encode()).hexdigest()}.kernel"


def fetch(key: str, make: Callable[[], bytes]) -> bytes:
    """What is stored under `key` if it is whole, or else what `make` gives, which is then stored."""
    name = (path := path_of(key)).name
    with contextlib.suppress(OSError):
        stored = path.read_bytes()
        if stored[:_CHECKSUM_BYTES] == _checksum(name, stored[_CHECKSUM_BYTES:]):
            return stored[_CHECKSUM_BYTES:]
    code = make()
    with contextlib.suppress(OSError):
        _store(path, _checksum(name, code) + code)
        if name.startswith("0"):  # Listing the folder at every sixteenth write is often enough.
            _drop_oldest(path.parent)
    return code


def _checksum(name: str, code: bytes) -> bytes:
    """It covers the name, so that one kernel's file cannot stand in for another's."""
    return hashlib.sha256(name.encode() + code).digest()


def _store(path: Path, data: bytes) -> None:
    """Under another name first, since other processes may be reading."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    partial = path.with_name(f"{uuid.uuid4().hex}.kernel")
    try:
        partial.write_bytes(data)
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def _drop_oldest(folder: Path) -> None:
    total = 0
    for file in sorted(folder.glob("*.kernel"), key=os.path.getmtime, reverse=True):
        if (total := total + file.stat().st_size) > _MOST_BYTES:
            file.unlink()
