"""A source inside its build: its text, its options and what it loaded, so that it compiles the same anywhere."""

from __future__ import annotations

import os
from array import array
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sutra.base.diagnostics import CompileError, Diagnostic, Location
from sutra.base.files import Loaded, Matrix, Request, SideFiles, digest_of
from sutra.base.source import IMPORT, SourceFile
from sutra.codebook import Codebook
from sutra.driver.unit import Unit
from sutra.substrates.identity import mark_of

_LARGE = 2**16
"""A matrix of more entries is stored in the program's own precision, which is all that the program sees of it."""


class _EarlyFiles(SideFiles):
    """Those of a build of release 0.1, which stored none."""

    def __init__(self, folder: Path | None, warn: Callable[[Diagnostic], None]) -> None:
        super().__init__(folder)
        self._own, self._warn = folder and Path(os.path.abspath(folder)), warn

    def load(self, request: Request) -> Loaded:
        loaded = super().load(request)
        if not self._own or loaded.path != self._own / request.name:
            message = (
                f"this build reads {request.name!r} from the working directory; build it again, and it will hold it"
            )
            self._warn(Diagnostic("warning", message, Location(str(loaded.path))))
        return loaded


def with_source(codebook: Codebook, unit: Unit) -> Codebook:
    """`codebook`, with `unit` in it."""
    source, options = unit.source, dict(unit.options)
    if encoder := codebook.metadata.get("encoder"):
        options.update(revision=encoder.get("revision"), encoder=mark_of(encoder))
    files: list[dict[str, Any]] = []
    arrays = {}
    for number, loaded in enumerate(list(source.files.loaded.values())):
        files.append({"request": list(loaded.request), "sha256": loaded.sha256, "texts": list(loaded.texts)})
        if matrix := loaded.matrix:
            files[-1]["full"] = list(matrix.full)
            entries = np.frombuffer(matrix.entries).reshape(matrix.sizes)
            with np.errstate(over="ignore"):
                arrays[f"file {number}"] = entries.astype(options["dtype"]) if entries.size > _LARGE else entries
    stored: dict[str, Any] = {"name": source.name, "language": unit.language, "text": source.text, "options": options}
    if source.trained:
        stored["trained"] = source.trained
    metadata: dict[str, Any] = codebook.metadata | {"source": stored}
    if "source" not in codebook.metadata or source.files.is_stored:  # A build of release 0.1 stays one.
        metadata["files"] = files
    return replace(codebook, metadata=metadata, files=arrays)


def stored_unit(codebook: Codebook, folder: Path | None, warn: Callable[[Diagnostic], None]) -> Unit:
    """The inverse of `with_source`."""
    stored = codebook.metadata["source"]
    source = SourceFile(stored["name"], stored["text"], folder and folder / Path(stored["name"]).name)
    source.trained = stored.get("trained")
    if "files" in codebook.metadata:
        files = [_loaded(file, codebook.files.get(f"file {n}")) for n, file in enumerate(codebook.metadata["files"])]
        source.files = SideFiles(None, files)
        for file in files:
            if file.request.function == IMPORT:
                source.imported(file.request.name)
    else:
        source.files = _EarlyFiles(folder, warn)
    return Unit(source, stored["language"], stored["options"])


def _loaded(file: dict[str, Any], entries: Any) -> Loaded:
    matrix = None
    if entries is not None:
        matrix = Matrix(entries.shape, tuple(file["full"]), array("d", entries.astype(np.float64).tobytes()))
    return Loaded(Request(*file["request"]), file["sha256"], tuple(file["texts"]), matrix)


def changed_file(built: SourceFile) -> Path | None:
    """The source in a build's folder, or a file that it loads from there, if it has changed since the build."""
    # A build needs no source beside it, and its `program.py` is none.
    if built.path is None or not built.path.is_file() or built.path.name == "program.py":
        return None
    with suppress(CompileError):
        if SourceFile.read(built.path).text != built.text:
            return built.path
    for request, loaded in built.files.loaded.items():
        if digest_of(path := built.path.parent / request.name) not in (None, loaded.sha256):
            return path
    return None


def warn_if_stale(built: SourceFile, warn: Callable[[Diagnostic], None]) -> None:
    """A trained folder holds its source, which invites editing."""
    if built.path and (changed := changed_file(built)):
        message = f"the build is older than this file; 'sutra build {built.path} -o {built.path.parent}' updates it"
        warn(Diagnostic("warning", message, Location(str(changed))))
