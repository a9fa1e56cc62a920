"""A file of data that can be read many times over, whether it is plain, a pipe or a gzip."""

from __future__ import annotations

import contextlib
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, Literal

from sutra.base import limits
from sutra.base.diagnostics import DataError, Location

Format = Literal["text", "workbook", "parquet"]

_GZIP = b"\x1f\x8b"
_FORMATS: dict[bytes, Format] = {b"PK\x03\x04": "workbook", b"PAR1\x15": "parquet"}
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password; save the sheet as CSV or as a plain .xlsx",
    _GZIP: "compressed twice; unpack it first",
    b"\xfd7zXZ": "compressed with xz; unpack it first, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it first, or use gzip",
    b"ARROW1\0": "an Arrow file; save it as Parquet",
    b"\x93NUMPY": "a NumPy array; save it as CSV or Parquet",
    b"\x80\x04\x95": "a pickle, which could run code; save it as CSV or Parquet",
    b"\x80\x05\x95": "a pickle, which could run code; save it as CSV or Parquet",
}


def without_sheet(name: str) -> tuple[str, str | None]:
    """The file and the sheet in a name such as `tickets.xlsx#March`."""
    found = re.fullmatch(r"(.*?\.xls[xm])#(.+)", name, re.IGNORECASE)
    return (found[1], found[2]) if found and not os.path.exists(name) else (name, None)


class DataFile:
    """Its `format` goes by its content. `suffix` is that of its name, without `.gz`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = os.fspath(path)
        file_name, self.sheet = without_sheet(self.name)
        self.path = os.path.abspath(file_name)
        self.suffix = Path(file_name.lower().removesuffix(".gz")).suffix
        with self.reading():
            with open(self.path, "rb") as file:
                if not file.seekable():
                    with self._replacement() as copy:
                        shutil.copyfileobj(file, copy)
            if self._start().startswith(_GZIP):
                self._unpack()
            start = self._start()
        for magic, what in _REFUSED.items():
            if start.startswith(magic):
                raise self.error(f"the file is {what}")
        self.format: Format = next((name for magic, name in _FORMATS.items() if start.startswith(magic)), "text")

    def error(self, message: str, line: int = 0) -> DataError:
        return DataError(message, Location(self.name, line))

    def check_expansion(self, unpacked: int, packed: int) -> None:
        if unpacked > max(limits.UNPACKED_BYTES, limits.EXPANSION * packed):
            raise self.error(
                f"the file unpacks to over {limits.UNPACKED_BYTES // 10**6:,} MB and over {limits.EXPANSION} times "
                "its size, which is the limit; if it is real data, save it as plain CSV"
            )

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self.error(f"cannot read the file: {error.strerror}") from None

    @contextlib.contextmanager
    def parsing(self, what: str) -> Iterator[None]:
        """Around a library's reader, which may raise anything at a damaged file."""
        try:
            yield
        except DataError:
            raise
        except Exception as error:
            reason = str(error).strip().partition("\n")[0][:120] or type(error).__name__
            raise self.error(f"the file is damaged, or is no {what} ({reason})") from error

    def _start(self) -> bytes:
        with open(self.path, "rb") as file:
            return file.read(8)

    def _unpack(self) -> None:
        import gzip

        with open(self.path, "rb") as packed, gzip.open(packed) as content, self._replacement() as copy:
            while True:
                with self.parsing("gzip"):
                    piece = content.read(2**20)
                if not piece:
                    return
                copy.write(piece)
                self.check_expansion(copy.tell(), packed.tell())

    def _replacement(self) -> BinaryIO:
        """A temporary file that is read in place of this one, for as long as this object lives."""
        descriptor, self.path = tempfile.mkstemp(prefix="sutra-")
        weakref.finalize(self, Path(self.path).unlink, missing_ok=True)
        return open(descriptor, "wb")
