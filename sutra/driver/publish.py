"""Replacing several files of a folder as one step.

A rename replaces one file atomically, but a build is two. So the names briefly become symbolic links through one
more link, `current`, and a single rename of that link changes them all:

    program.py  -> .sutra-stage/current/program.py       current -> old, then new
    program.sdb -> .sutra-stage/current/program.sdb

Then each name becomes a plain file again. Wherever the process is killed, every name opens the old file or every
name opens the new one, and the next build tidies up. No other file in the folder is touched. On a file system
without links, the finished files are renamed one after the other.
"""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from sutra.base.diagnostics import DataError, Location

_T = TypeVar("_T")
_LOCK = ".sutra-lock"
_STAGE = ".sutra-stage"
_CURRENT = Path(_STAGE, "current")


@contextmanager
def publishing(folder: Path) -> Iterator[Path]:
    """Give an empty folder to write files in. If the block ends well, they all appear in `folder` together."""
    try:
        if folder.exists() and not folder.is_dir():
            raise DataError("cannot write the output here: this is a file, not a folder", Location(str(folder)))
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            _settle(folder)
            try:
                new = folder / _STAGE / "new"
                new.mkdir(parents=True)
                yield new
                _switch(folder, sorted(os.listdir(new)))
            finally:
                _settle(folder)
    except OSError as error:
        raise DataError(f"cannot write the output: {error.strerror or error}", Location(str(folder))) from None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Keep writers apart. The lock's file is there only while one is at work."""
    from filelock import FileLock

    with FileLock(folder / _LOCK):
        try:
            yield
        finally:
            with suppress(OSError):  # On Windows, releasing the lock removes it.
                (folder / _LOCK).unlink()


def read_together(paths: Sequence[Path], read: Callable[[], _T]) -> _T:
    """What `read` makes of files of one folder, all as one writer left them. It needs no right to write there."""

    def versions() -> list[tuple[int, int] | None]:
        return [(status.st_ino, status.st_mtime_ns) if (status := _status(path)) else None for path in paths]

    while True:
        before = versions()
        if (paths[0].parent / _LOCK).exists():
            with ExitStack() as stack:
                with suppress(OSError):
                    stack.enter_context(_locked(paths[0].parent))
                return read()
        try:
            result = read()
        except (OSError, DataError):
            if versions() == before and not (paths[0].parent / _LOCK).exists():
                raise
        else:
            if versions() == before:
                return result


def _status(path: Path) -> os.stat_result | None:
    with suppress(OSError):
        return path.stat()
    return None


def _switch(folder: Path, names: list[str]) -> None:
    stage = folder / _STAGE
    for name in names:
        if (folder / name).is_dir():
            raise DataError("cannot write the output here: this is a folder, not a file", Location(str(folder / name)))
        with open(stage / "new" / name, "rb+") as file:
            os.fsync(file.fileno())
    try:
        (stage / "old").mkdir()
        os.symlink("old", folder / _CURRENT, target_is_directory=True)
        for name in names:
            if (folder / name).exists():
                os.link((folder / name).resolve(), stage / "old" / name)
    except OSError:
        for name in names:
            os.replace(stage / "new" / name, folder / name)
        return
    for name in names:
        _point(folder / name, _CURRENT / name, stage)
    _point(folder / _CURRENT, Path("new"), stage)


def _point(link: Path, target: Path, stage: Path) -> None:
    os.symlink(target, stage / "link")
    os.replace(stage / "link", link)


def _settle(folder: Path) -> None:
    """Turn each link into the file that it opens now, and remove the stage."""
    if not (folder / _STAGE).exists():
        return
    for path in list(folder.iterdir()):
        if path.is_symlink() and path.readlink() == _CURRENT / path.name:
            if path.exists():
                os.replace(path.resolve(), path)
            else:
                path.unlink()
    shutil.rmtree(folder / _STAGE)
