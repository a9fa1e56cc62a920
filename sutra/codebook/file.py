"""Codebooks in memory, and writing them so that a failure leaves the old file whole."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sutra.base.diagnostics import DataError
from sutra.codebook import index as indexing
from sutra.codebook.reader import is_index_of, read_index, read_sdb

_DTYPES = ("float32", "float64", "int64", "bool")
_PART_BYTES = 2**22
"""Values are cut into rows of this size: SQLite refuses a blob over 1 GB, and copies each one that it handles."""

_SCHEMA = f"""
PRAGMA page_size = 4096;
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA application_id = {int.from_bytes(b"SUTR", "big")};
PRAGMA user_version = 1;
CREATE TABLE checksum (sha256 TEXT);
CREATE TABLE items (id INTEGER PRIMARY KEY, section TEXT, name TEXT, dtype TEXT, shape TEXT, data BLOB);
"""


@dataclass(eq=False)
class Codebook:
    """The data of a built program."""

    metadata: dict[str, Any] = field(default_factory=dict)
    """Plain JSON data: the model, the width, the binding, the program's fingerprint."""
    strings: list[str] = field(default_factory=list)
    """Every text that the program embeds."""
    vectors: NDArray[Any] = field(default_factory=lambda: np.zeros((0, 0), np.float32))
    """One row per string."""
    tensors: dict[str, NDArray[Any]] = field(default_factory=dict)
    """Hoisted constants."""
    weights: dict[str, NDArray[Any]] = field(default_factory=dict)
    """Trainable parameters."""
    index: bytes = b""
    """The search index of a large codebook, unchecked. It is a cache: see `ensure_index`."""
    files: dict[str, NDArray[Any]] = field(default_factory=dict)
    """The matrices that the source loaded."""

    def ensure_index(self) -> None:
        """Build the search index, if there are enough strings for one and it is missing or damaged."""
        if len(self.strings) >= indexing.INDEXED_FROM and not is_index_of(
            self.index, np.ascontiguousarray(self.vectors)
        ):
            self.index = indexing.build_index(self.vectors)


def read_codebook(path: str | Path) -> Codebook:
    """Read and verify `path`. Nothing is written, there or beside it."""
    try:
        book = read_sdb(path, np)
    except OSError as error:
        raise DataError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise DataError(str(error)) from None
    metadata, strings, vectors = book["metadata"], book["strings"], book["vectors"]
    files = {name: array for name, array in book.items() if name.startswith("file ")}
    return Codebook(metadata, strings, vectors, book["tensors"], book["weights"], read_index(path), files)


def write_codebook(path: str | Path, codebook: Codebook) -> None:
    """Replace `path` in one step. Equal codebooks give equal files."""
    if codebook.vectors.ndim != 2 or len(codebook.vectors) != len(codebook.strings):
        raise ValueError(f"{len(codebook.strings)} strings cannot have vectors of shape {codebook.vectors.shape}")
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".{os.urandom(8).hex()}.sdb.tmp"
    try:
        # Opened here first, since SQLite does not say why it cannot create a file.
        with open(temporary, "xb") as file:
            _fill(temporary, codebook)
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except (OSError, sqlite3.Error) as error:
        raise DataError(f"cannot write {path}: {getattr(error, 'strerror', None) or error}") from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
    _sync_folder(target.parent)


def _fill(path: Path, codebook: Codebook) -> None:
    digest = hashlib.sha256()
    with contextlib.closing(sqlite3.connect(path)) as db:
        db.executescript(_SCHEMA)
        for key, data in _items(codebook):
            for start in range(0, max(len(data), 1), _PART_BYTES):
                part = bytes(data[start : start + _PART_BYTES])
                digest.update(json.dumps([*key, len(part)]).encode() + part)
                db.execute("INSERT INTO items VALUES (NULL, ?, ?, ?, ?, ?)", (*key, part))
        db.execute("INSERT INTO checksum VALUES (?)", (digest.hexdigest(),))
        if codebook.index:
            db.execute("CREATE TABLE search_index (id INTEGER PRIMARY KEY, data BLOB)")
            for start in range(0, len(codebook.index), _PART_BYTES):
                db.execute("INSERT INTO search_index VALUES (NULL, ?)", (codebook.index[start : start + _PART_BYTES],))
        db.commit()


def _items(codebook: Codebook) -> Iterator[tuple[tuple[str, str, str, str], memoryview]]:
    """Each value's section, name, dtype and shape, with its bytes."""
    for name, value in (("metadata", codebook.metadata), ("strings", codebook.strings)):
        text = json.dumps(value, ensure_ascii=False)
        yield ("codebook", name, "json", ""), memoryview(text.encode("utf-8", "surrogatepass"))
    own = {"vectors": codebook.vectors, **codebook.files}
    sections = {"codebook": own, "tensors": codebook.tensors, "weights": codebook.weights}
    for section, arrays in sections.items():
        for name, array in arrays.items():
            if array.dtype.name not in _DTYPES:
                raise ValueError(f"'{name}' is {array.dtype}; a codebook holds {', '.join(_DTYPES)}")
            flat = np.ascontiguousarray(array, array.dtype.newbyteorder("<")).reshape(-1)
            yield (section, name, array.dtype.name, json.dumps(array.shape)), flat.view(np.uint8).data


def _sync_folder(folder: Path) -> None:
    """Make a rename last through a power cut, on the systems that can."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
