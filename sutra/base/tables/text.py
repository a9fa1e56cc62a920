"""Text files in whatever encoding they were saved, read a line at a time."""

from __future__ import annotations

import codecs
import contextlib
import re
from collections.abc import Generator, Iterator
from typing import BinaryIO

from sutra.base import limits
from sutra.base.tables.data_file import DataFile

_SAMPLE_BYTES = 2**16
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
# Bytes that fail to decode become these surrogates.
_UNDECODED = re.compile("[\0\udc80-\udcff]")
# Nearly any bytes are valid Windows-1252. This is how UTF-8, Mac Roman and other alphabets look when read as it.
_MISREAD = re.compile("\0|Ã[\xa0-\xbf]|â€|[a-z][‡ˆŠŽŸ]|[À-ÿ]{4}|[^\0-\x7f]{6}")


class TextFile:
    """A file that can be read many times over, with every line ending as `\\n`."""

    def __init__(self, file: DataFile) -> None:
        self._file = file
        self.name, self.error = file.name, file.error
        with self._reading():
            self.encoding = self._detect_encoding()

    def lines(self) -> Generator[str, None, None]:
        for number, line in enumerate(self.pieces(limits.CELL_LENGTH + 1), 1):
            if len(line) > limits.CELL_LENGTH:
                raise self.error(f"the line is over the limit of {limits.CELL_LENGTH:,} characters", number)
            # Files that were joined have a byte-order mark on each part.
            yield line.lstrip("\ufeff")

    def pieces(self, size: int) -> Generator[str, None, None]:
        """The lines, with any that is longer than `size` in several pieces."""
        number = 1
        # Undecodable UTF-16 cannot be escaped, so it is reported with no line.
        with self._reading(), open(self._file.path, encoding=self.encoding, errors="surrogateescape") as file:
            while piece := file.readline(size):
                if ("\0" in piece or not piece.isascii()) and (bad := _UNDECODED.search(piece)):
                    raise self.error(_undecodable(bad[0]), number)
                if self.encoding == "cp1252" and (bad := _MISREAD.search(piece)):
                    raise self.error(_undecodable(chr(0xDC00 + bad[0].encode("cp1252")[-1])), number)
                yield piece
                if piece.endswith("\n"):
                    number += 1

    def opening(self) -> str:
        """The first few characters that are not white space."""
        found = ""
        for piece in self.pieces(_SAMPLE_BYTES):
            if len(found := found + "".join(piece.replace("\ufeff", "").split())) >= 3:
                break
        return found[:3]

    def _detect_encoding(self) -> str:
        with open(self._file.path, "rb") as file:
            sample = _sample(file)
        if not sample:
            return "utf-8"
        from charset_normalizer import from_bytes

        # Almost any bytes are valid UTF-16, so without a mark it is on offer only where zero bytes show its order.
        unmarked = ["utf_16_le" if sample[0] else "utf_16_be"] if b"\0" in sample else []
        # The default threshold refuses Finnish, and symbols such as ±, as noise.
        matches = from_bytes(sample, threshold=100, cp_isolation=_ENCODINGS + unmarked)
        best = min(matches, key=lambda match: match.encoding == "cp1252", default=None)
        if best is None or (best.encoding == "cp1252" and _MISREAD.search(str(best))):
            return "utf-16" if sample.startswith(_UTF16_MARKS) else "utf-8"  # `lines` then reports the fault.
        return codecs.lookup(best.encoding).name

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with self._file.reading():
                yield
        except UnicodeError:
            raise self.error(f"the file is not valid {self.encoding.upper()}; save it as UTF-8") from None


def _sample(file: BinaryIO) -> bytes:
    """The first piece of a file that is not plain ASCII, cut between characters; or nothing."""
    while piece := file.read(_SAMPLE_BYTES):
        if b"\0" in piece:
            while not piece[-2:].isascii() and len(piece) < 2 * _SAMPLE_BYTES and (more := file.read(4)):
                piece += more
            return piece
        if not piece.isascii():
            return piece + file.readline(4 * limits.CELL_LENGTH)
    return b""


def _undecodable(character: str) -> str:
    if character == "\0":
        return "the file is not text (it holds a zero byte); save it as UTF-8"
    byte = ord(character) - 0xDC00
    return f"the file is neither UTF-8 nor Windows-1252 throughout (byte 0x{byte:02x}); save it as UTF-8"
