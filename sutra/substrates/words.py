"""Word-vector text files: GloVe's form, and word2vec's, which adds a line `count width`."""

from __future__ import annotations

import codecs
import contextlib
import hashlib
import itertools
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, Literal, NamedTuple

import numpy as np

from sutra.base.diagnostics import DataError, Location
from sutra.substrates.cache import file_stamp
from sutra.substrates.cached import Encoded
from sutra.substrates.substrate import Vectors, quoted

_LINE_BYTES = 2**20
_NOT_TEXT = re.compile(rb"[\x00-\x08\x0e-\x1f]")


class _Head(NamedTuple):
    declared: int | None
    """The number of words, if the file states it."""
    width: int
    word: bytes


class WordEncoder:
    """A text is its own entry or, failing that, the mean of its words' entries."""

    kind: Literal["model", "words"] = "words"

    def __init__(self, path: Path) -> None:
        self.model_id = str(path)
        self.stamp = file_stamp(path)

    def digest(self) -> bytes:
        """A SHA-256 of the entries, whatever the file's spacing, line ends and header."""
        digest = hashlib.sha256()
        with self._open() as file:
            for _, _, line in itertools.islice(self._lines(file), self._head.declared is not None, None):
                digest.update(b" ".join(line.split()) + b"\n")
        return digest.digest()

    def probe(self) -> str:
        return self._head.word.decode("utf-8", "replace")

    def encode(self, texts: list[str]) -> list[Encoded]:
        with self._open() as file:
            return [Encoded(np.mean([self._vector(file, word) for word in self._words(text)], 0)) for text in texts]

    def _words(self, text: str) -> list[str]:
        words = [text] if text in self._places else text.split() or [text]
        for word in words:
            if word not in self._places:
                within = f" (in {quoted(text)})" if word != text else ""
                near = [
                    form for form in (word.lower(), word.capitalize(), word.strip(".,;:!?")) if form in self._places
                ]
                hint = f"; did you mean {quoted(near[0])}?" if near else ""
                raise self._error(f"there is no vector for the word {quoted(word)}{within}{hint}")
        return words

    def _vector(self, file: BinaryIO, word: str) -> Vectors:
        number, offset = self._places[word]
        file.seek(offset)
        try:
            with np.errstate(over="ignore"):
                return np.array([float(part) for part in file.readline().split()[-self._head.width :]], np.float32)
        except ValueError:
            raise self._error(f"the vector of {quoted(word)} holds something that is not a number", number) from None

    @cached_property
    def _head(self) -> _Head:
        with self._open() as file:
            lines = self._lines(file)
            number, _, line = next(lines, (0, 0, b""))
            header = re.fullmatch(rb"(\d{1,18})\s+(\d{1,18})", line)
            if header:
                number, _, line = next(lines, (0, 0, b""))
        parts = line.split()
        if len(parts) < 2 or _NOT_TEXT.search(line) or not re.fullmatch(rb"[-+.\deE]+", parts[-1]):
            raise self._error("this is not a word-vector file: expected UTF-8 lines of a word and its numbers", number)
        if header and int(header[2]) != len(parts) - 1:
            raise self._error(f"expected a word and {int(header[2])} numbers, as the header says", number)
        return _Head(int(header[1]) if header else None, len(parts) - 1, parts[0])

    @cached_property
    def _places(self) -> dict[str, tuple[int, int]]:
        """Each word's line and offset. Numbers are parsed only for the words that are used."""
        declared, width, _ = self._head
        places: dict[str, tuple[int, int]] = {}
        count = 0
        with self._open() as file:
            lines = self._lines(file)
            if declared is not None:
                next(lines)
            for number, offset, line in lines:
                # From the right, since a few of GloVe's words hold spaces.
                parts = line.rsplit(None, width)
                if len(parts) <= width:
                    raise self._error(f"expected a word and {width} numbers, found {len(parts) - 1}", number)
                places.setdefault(parts[0].decode("utf-8", "replace"), (number, offset))
                count += 1
        if declared is not None and declared != count:
            raise self._error(f"the header promises {declared:,} words, but the file has {count:,}")
        return places

    def _lines(self, file: BinaryIO) -> Iterator[tuple[int, int, bytes]]:
        """The number, offset and content of each line that is not blank."""
        offset = 0
        for number, line in enumerate(iter(lambda: file.readline(_LINE_BYTES), b""), 1):
            if len(line) == _LINE_BYTES:
                raise self._error("this line is too long for a word-vector file", number)
            if content := line.removeprefix(codecs.BOM_UTF8 if number == 1 else b"").strip():
                yield number, offset, content
            offset += len(line)

    @contextlib.contextmanager
    def _open(self) -> Iterator[BinaryIO]:
        try:
            with open(self.model_id, "rb") as file:
                if file_stamp(Path(self.model_id)) != self.stamp:
                    raise self._error("the word vectors have changed since this run began")
                yield file
        except OSError as error:
            raise self._error(f"cannot read the word vectors: {error.strerror}") from None

    def _error(self, message: str, line: int = 0) -> DataError:
        return DataError(message, Location(self.model_id, line))
