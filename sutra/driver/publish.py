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
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sutra.base.diagnostics import DataError, Location

_STAGE = ".sutra-stage"
_CURRENT = Path(_STAGE, "current")


@contextmanager
def publishing(folder: Path) -> Iterator[Path]:
    """Give an empty folder to write files in. If the block ends well, they all appear in `folder` together."""
    try:
        if folder.exists() and not folder.is_dir():
            raise DataError("cannot write the output here: this is a file, not a folder", Location(str(folder)))
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder, exclusive=True):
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
def locked(folder: Path, *, exclusive: bool = False) -> Iterator[None]:
    """Keep a writer apart from readers and other writers, where the system can lock a folder."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH)
        yield
    finally:
        os.close(descriptor)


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
