"""Text files in whatever encoding they were saved, read a line at a time."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import BinaryIO

from sutra.base import limits
from sutra.base.diagnostics import DataError, Location

_CHUNK = 2**18
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a spreadsheet or a zip archive; save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"PAR1\x15": "a Parquet file; save it as CSV or JSON Lines",
}
# Bytes that fail to decode become these surrogates.
_UNDECODED = re.compile("[\0\udc80-\udcff]")
_DECODED = re.compile("[^\0-\x7f\udc80-\udcff]")
# Western text has no long runs of accents (Cyrillic and Asian code pages do), and no Ž or ‡ inside a word (Mac Roman).
_NOT_WESTERN = re.compile("[\udcc0-\udcff]{4}|[\udc80-\udcff]{6}|[a-z][\udc87\udc88\udc8a\udc8e\udc9f]")


class TextFile:
    """A file that can be read many times over, with every line ending as `\\n`."""

    def __init__(self, path: str | Path) -> None:
        self.name = str(path)
        self._path = os.path.abspath(path)
        with self._reading(), open(self._path, "rb") as file:
            if not file.seekable():
                self._spool(file)
        with self._reading():
            self.encoding = self._detect_encoding()

    def error(self, message: str, line: int = 0) -> DataError:
        return DataError(message, Location(self.name, line))

    def lines(self) -> Generator[str, None, None]:
        # Undecodable UTF-16 cannot be escaped, so it is reported with no line.
        with self._reading(), open(self._path, encoding=self.encoding, errors="surrogateescape") as file:
            for number, line in enumerate(iter(lambda: file.readline(limits.CELL_LENGTH + 1), ""), 1):
                if len(line) > limits.CELL_LENGTH:
                    raise self.error(f"the line is over the limit of {limits.CELL_LENGTH:,} characters", number)
                if ("\0" in line or not line.isascii()) and (bad := _UNDECODED.search(line)):
                    raise self.error(_undecodable(bad[0]), number)
                # Files that were joined have a byte-order mark on each part.
                yield line.lstrip("\ufeff")

    def _detect_encoding(self) -> str:
        with open(self._path, "rb") as file:
            start = file.read(4096)
        for magic, what in _OTHER_FORMATS.items():
            if start.startswith(magic):
                raise self.error(f"the file is {what}")
        for mark, encoding in _MARKS.items():
            if start.startswith(mark):
                return encoding
        even, odd = start[::2].count(0), start[1::2].count(0)
        if abs(even - odd) > len(start) // 8 and len(start) % 2 == 0:
            return "utf-16-be" if even > odd else "utf-16-le"
        # Windows-1252 only if all of the file agrees. Otherwise `lines` reports the first byte that is not UTF-8.
        legacy = False
        with open(self._path, encoding="utf-8", errors="surrogateescape") as text:
            while chunk := text.read(_CHUNK):
                if not chunk.isascii():
                    if _DECODED.search(chunk) or _NOT_WESTERN.search(chunk):
                        return "utf-8"
                    legacy = True
        return "cp1252" if legacy else "utf-8"

    def _spool(self, pipe: BinaryIO) -> None:
        """Keep a pipe's content in a temporary file, for as long as this object lives."""
        descriptor, self._path = tempfile.mkstemp(prefix="sutra-")
        weakref.finalize(self, Path(self._path).unlink, missing_ok=True)
        with open(descriptor, "wb") as copy:
            shutil.copyfileobj(pipe, copy)

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self.error(f"cannot read the file: {error.strerror}") from None
        except UnicodeError:
            raise self.error(f"the file is not valid {self.encoding.upper()}; save it as UTF-8") from None


def _undecodable(character: str) -> str:
    if character == "\0":
        return "the file is not text (it holds a zero byte); save it as UTF-8"
    byte = ord(character) - 0xDC00
    return f"the file is neither UTF-8 nor Windows-1252 throughout (byte 0x{byte:02x}); save it as UTF-8"
