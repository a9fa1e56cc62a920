"""The embedding cache: one SQLite file per model, shared by all processes. No fault in it is ever an error."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
import sqlite3
from collections.abc import Iterable, Iterator
from pathlib import Path

from sutra.base.diagnostics import DataError
from sutra.base.folders import cache_folder

DEFAULT_MEGABYTES = 1024
_WAIT_SECONDS = 5
_SIZES = ("page_count", "freelist_count", "page_size")
_TRANSIENT = ("SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_FULL", "SQLITE_CANTOPEN", "SQLITE_IOERR")
# SQLite quotes a damaged schema in its message, which Python then fails to decode.
_FAULTS = (sqlite3.Error, OSError, UnicodeError, MemoryError)


def _size_limit() -> int:
    """In bytes, for the caches of all models together. 0 turns them off."""
    text = os.environ.get("SUTRA_CACHE_MB", "").strip() or str(DEFAULT_MEGABYTES)
    if not re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", text):
        raise DataError(f"SUTRA_CACHE_MB must be a number of megabytes, or 0 for no cache, not {text[:40]!r}")
    return int(float(text) * 2**20)


def file_stamp(path: Path) -> str:
    """A text that changes whenever the file does, or any file in the folder."""
    stamps = []
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if not any(part.startswith(".") for part in file.relative_to(path).parts) and file.is_file():
            status = file.stat()
            stamps.append((str(file), status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return repr(stamps)


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).digest()[:16]


class Cache:
    """Bytes by text. Each row's checksum covers the model, its `stamp` and the text, so a wrong row is a miss."""

    def __init__(self, model_id: str, stamp: str = "") -> None:
        # Version 1 may hold vectors that were computed under autocast.
        self.path = (cache_folder() / "embeddings-2" / f"{_digest(model_id).hex()}.sqlite").absolute()
        self._limit = _size_limit()
        self._wait: float = _WAIT_SECONDS
        self._salt = _digest(model_id) + _digest(stamp)

    def get(self, texts: Iterable[str]) -> dict[str, bytes]:
        """The values of those texts that are stored and whole."""
        found: dict[str, bytes] = {}
        if not self._limit:
            return found
        # Not opened read-only: SQLite must be free to roll back what a killed process left half written.
        with contextlib.suppress(*_FAULTS), self._connect("rw") as db:
            db.execute("BEGIN")  # One lock for all the look-ups.
            for text in texts:
                key = _digest(text)
                row = db.execute("SELECT value, checksum FROM entries WHERE key = ?", (key,)).fetchone()
                if row and isinstance(row[0], bytes) and row[1] == self._checksum(key, row[0]):
                    found[text] = row[0]
        return found

    def put(self, values: dict[str, bytes]) -> None:
        """Store `values` if possible. A damaged file is replaced."""
        if not self._limit:
            return
        keyed = [(_digest(text), value) for text, value in values.items()]
        rows = [(key, value, self._checksum(key, value)) for key, value in keyed]
        for _ in range(2):
            try:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                with self._connect("rwc") as db:
                    db.execute("PRAGMA synchronous = OFF")
                    db.execute("PRAGMA auto_vacuum = FULL")  # So that the file shrinks.
                    db.execute("BEGIN IMMEDIATE")
                    db.execute("CREATE TABLE IF NOT EXISTS entries (key BLOB PRIMARY KEY, value BLOB, checksum BLOB)")
                    db.executemany("INSERT OR REPLACE INTO entries VALUES (?, ?, ?)", rows)
                    self._make_room(db)
                    db.commit()
                return
            except _FAULTS as error:
                if not self._discard_if_damaged(error):
                    return

    def _make_room(self, db: sqlite3.Connection) -> None:
        """Keep within the limit: drop other models' caches, the longest unchanged first, then our oldest rows."""

        def own_size() -> int:
            pages, free, size = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in _SIZES)
            return int((pages - free) * size)

        others = []
        for file in self.path.parents[1].glob("embeddings-[12]/*.sqlite"):
            with contextlib.suppress(OSError):
                if file != self.path:
                    status = file.stat()
                    others.append((status.st_mtime, status.st_size, file))
        total = own_size() + sum(size for _, size, _ in others)
        for _, size, file in sorted(others):
            if total > self._limit:
                with contextlib.suppress(OSError):
                    file.unlink()
                    total -= size
        while own_size() > self._limit and (count := db.execute("SELECT count(*) FROM entries").fetchone()[0]):
            oldest = "SELECT rowid FROM entries ORDER BY rowid LIMIT ?"
            db.execute(f"DELETE FROM entries WHERE rowid IN ({oldest})", (count // 8 + 1,))

    def clear(self) -> None:
        try:
            self.path.unlink(missing_ok=True)
        except OSError:
            self._salt = os.urandom(16)  # The rows stay, but none matches any more.

    def _checksum(self, key: bytes, value: bytes) -> bytes:
        return hashlib.sha256(self._salt + key + value).digest()[:16]

    @contextlib.contextmanager
    def _connect(self, mode: str) -> Iterator[sqlite3.Connection]:
        uri = re.sub("^file://(?!/)", "file:////", f"{self.path.as_uri()}?mode={mode}")  # SQLite takes no host.
        try:
            with contextlib.closing(sqlite3.connect(uri, timeout=self._wait, uri=True, isolation_level=None)) as db:
                yield db
        except sqlite3.OperationalError as error:
            if getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY":
                self._wait = 0.01  # A stuck process costs one long wait, not one per batch.
            raise

    def _discard_if_damaged(self, error: Exception) -> bool:
        damaged = not isinstance(error, OSError) and not getattr(error, "sqlite_errorname", "").startswith(_TRANSIENT)
        if damaged:
            with contextlib.suppress(OSError):
                if os.access(self.path, os.W_OK):
                    self.path.unlink()
                    return True
        return False
