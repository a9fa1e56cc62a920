"""`sutra export`, once its command line is read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from sutra.base.options import AMPLE_CAPACITY, DEFAULT_CAPACITY
from sutra.deploy.checking import Checker, Report, Row
from sutra.deploy.entries import Entry, Limits, takes_vectors
from sutra.deploy.samples import SENTENCES

_OWN_TEXTS = 8
"""How many of the program's own texts the check uses."""


def export_onnx(entry: Entry, limits: Limits, rows: Sequence[Row], folder: Path, encoder: bool, force: bool) -> Report:
    """`rows` are checked, beside made-up ones. Without an `encoder`, the export takes only vectors."""
    from sutra.deploy.onnx.encoder import refusal
    from sutra.deploy.onnx.folder import write_folder

    built, lowered = entry.built, entry.lowered(limits)
    metadata = built.codebook.metadata
    kind = metadata["kind"] if encoder and takes_vectors(lowered.signature) else "none"
    if kind not in ("model", "random", "none"):
        raise refusal(
            metadata["model"], f"it is {'a file of word vectors' if kind == 'words' else 'a Python function'}"
        )
    texts = [] if kind == "none" else [*SENTENCES, *built.codebook.strings[:_OWN_TEXTS]]
    checker = Checker(entry, limits, lowered, texts, rows)
    with _removed_if_empty(folder):
        return write_folder(checker, built, kind, folder, force)


def export_pt2(entry: Entry, limits: Limits, rows: Sequence[Row], output: Path, force: bool) -> Report:
    """`output` is the archive if it ends in `.pt2`, and else its folder."""
    from sutra.deploy.archive import write_archive

    if entry.built.options.capacity == AMPLE_CAPACITY:  # An archive pads every list to its capacity.
        limits = {"capacity": DEFAULT_CAPACITY, **limits}
    width = limits.get("capacity", entry.built.options.capacity or DEFAULT_CAPACITY)
    path = output if output.suffix == ".pt2" and not output.is_dir() else output / "program.pt2"
    checker = Checker(entry, limits, entry.lowered(limits), [], rows)
    with _removed_if_empty(path.parent):
        return write_archive(checker, width, path, force)


@contextmanager
def _removed_if_empty(folder: Path) -> Iterator[None]:
    """A refused export leaves no new folder behind."""
    is_new = not folder.exists()
    try:
        yield
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
