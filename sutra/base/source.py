"""Source files: decoding them, and turning offsets into locations."""

from __future__ import annotations

import bisect
import codecs
import itertools
import os
import posixpath
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.base import limits
from sutra.base.diagnostics import CompileError, Location

if TYPE_CHECKING:
    from sutra.base.files import SideFiles

IMPORT = "import"
"""What a source file is requested as, among side files."""


class SourceFile:
    """A program's text, with no byte-order mark and with every line ending as `\\n`."""

    def __init__(self, name: str, text: str, path: Path | None = None) -> None:
        if len(text) > limits.SOURCE_BYTES:
            raise CompileError(f"the source is over the limit of {limits.SOURCE_BYTES:,} bytes", Location(name))
        self.name = name
        self.path = path
        """Where the file is, if it is a file. Side files are looked up beside it."""
        self.text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        self.lines = self.text.split("\n")
        self.others: dict[str, SourceFile] = {}
        """The other files of its program that have been read, by their names."""
        self.trained: dict[str, Any] | None = None
        """In place of an `@trained` line, for a language whose sources are not written back."""
        self._starts = list(itertools.accumulate((len(line) + 1 for line in self.lines[:-1]), initial=0))

    @cached_property
    def files(self) -> SideFiles:
        """The files that it loads. Compiling it again sees them as they were the first time."""
        from sutra.base.files import SideFiles

        return SideFiles(self.path.parent if self.path else None)

    def name_of(self, path: str) -> str:
        """What messages call the file at `path` from this one's folder."""
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.name.replace(os.sep, "/")), path))

    def path_from(self, file: str, written: str) -> str:
        """From this file's folder, the path that is `written` in it or in one of its `others`."""
        own = next(
            (r.name for r in list(self.files.loaded) if r.function == IMPORT and self.name_of(r.name) == file), ""
        )
        return posixpath.normpath(posixpath.join(posixpath.dirname(own), written))

    def imported(self, path: str) -> SourceFile:
        """The source at `path` from this file's folder. Raises `DataError`."""
        from sutra.base.files import Request

        (text,) = self.files.load(Request(IMPORT, path)).texts
        return self.others.setdefault(self.name_of(path), SourceFile(self.name_of(path), text))

    def with_line(self, location: Location) -> Location:
        """`location` with its line of source, if it is in this file or in one of its `others`."""
        file = self if location.file == self.name else self.others.get(location.file)
        return location if file is None else replace(location, text=file.at(location.line, location.column).text)

    @classmethod
    def read(cls, path: str | Path) -> SourceFile:
        """The file at `path`. One that cannot be read is a `CompileError`."""
        try:
            with open(path, "rb") as file:
                data = file.read(limits.SOURCE_BYTES + 1)
        except OSError as error:
            raise CompileError(f"cannot read the file: {error.strerror}", Location(str(path))) from None
        return cls.decode(str(path), data, Path(path))

    @classmethod
    def decode(cls, name: str, data: bytes, path: Path | None = None) -> SourceFile:
        """Read UTF-8, or UTF-16 where a byte-order mark says so."""
        if len(data) > limits.SOURCE_BYTES:
            raise CompileError(f"the source is over the limit of {limits.SOURCE_BYTES:,} bytes", Location(name))
        encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8"
        try:
            return cls(name, data.decode(encoding), path)
        except UnicodeDecodeError as error:
            before = cls(name, data[: error.start].decode(encoding, "replace"))
            location = cls(name, data.decode(encoding, "replace")).location(len(before.text))
            message = f"the file is not valid UTF-8 (byte 0x{data[error.start]:02x}); save it as UTF-8"
            raise CompileError(message, location) from None

    def location(self, offset: int) -> Location:
        """The location of the code point at `offset` in `text`."""
        line = bisect.bisect_right(self._starts, offset)
        return self.at(line, offset - self._starts[line - 1] + 1)

    def at(self, line: int, column: int) -> Location:
        """The location of a line and a column, which count from 1."""
        return Location(self.name, line, column, self.lines[line - 1] if 0 < line <= len(self.lines) else None)
