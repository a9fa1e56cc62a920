"""What score `i` of a trained source stands for. The source decides, as it reads now."""

from __future__ import annotations

from contextlib import suppress

from xdsl.dialects.builtin import ModuleOp

from sutra.base.diagnostics import CompileError, DataError, Diagnostics, printable, quantity
from sutra.base.source import SourceFile
from sutra.base.trained import Trained, classes_in_record, trained_on
from sutra.dialects import program
from sutra.frontends.core.library.notes import Notes


def record_classes(module: ModuleOp, source: SourceFile, notes: Notes, diagnostics: Diagnostics) -> None:
    """Give the module its trained classes, and the other lists that may name the scores of some function."""
    trained = trained_on(source) or _from_release(source, notes, diagnostics)
    classes = _classes(trained, notes)
    others = [list(load.texts) for _, load in notes.loaded("load_labels", "load_tags", "load_column")]
    if trained.count and not classes:
        others += [texts for _, texts in notes.lists() if len(texts) == trained.count]
    program.set_classes(module, classes)
    program.set_labels(module, [list(texts) for texts in dict.fromkeys(map(tuple, others))])


def _classes(trained: Trained, notes: Notes) -> list[str]:
    if isinstance(trained.classes, str):
        for at, load in notes.loaded("load_column", "load_labels", "load_tags", "load_lines"):
            if load.request.name == trained.classes:
                if fault := _count_fault(len(load.texts), trained.count, notes):
                    raise CompileError(f"'{printable(trained.classes)}' {fault}", at)
                return list(load.texts)
        fitting = {tuple(texts) for _, texts in notes.lists() if len(texts) == trained.count}
        return list(fitting.pop()) if len(fitting) == 1 else []
    # A list of the source's own that has most of the classes has been reordered or renamed since.
    recorded = trained.classes or []
    fitting_lists = [texts for _, texts in notes.lists() if len(texts) == len(recorded)]
    best = max(fitting_lists, key=lambda texts: (len(set(texts) & set(recorded)), texts == recorded), default=[])
    return best if 2 * len(set(best) & set(recorded)) >= len(recorded) else recorded


def _count_fault(labels: int, trained: int | None, notes: Notes) -> str | None:
    """A label may come or go only with its row of the trained matrices."""
    sizes = {
        size
        for _, load in notes.loaded("load_matrix")
        if load.matrix
        for size, full in zip(load.matrix.sizes, load.matrix.full, strict=True)
        if not full
    }
    if trained in (None, labels) or (labels in sizes and trained not in sizes):
        return None
    return (
        f"has {quantity(labels, 'label')}, but the program was trained for {trained}, so the scores would get the "
        "wrong names; put the labels back, or train again from your own source"
    )


def _from_release(source: SourceFile, notes: Notes, diagnostics: Diagnostics) -> Trained:
    """Release 0.1 wrote no `@trained` line, and had its sources sort their labels again."""
    if not (classes := classes_in_record(source)):
        return Trained()
    loads = [(at, load) for at, load in notes.loaded("load_labels") if load.request.name.startswith("labels")]
    if len(loads) != 1:
        return Trained(classes=classes)
    from sutra.base import tables  # Most programs read no table.

    [(at, load)] = loads
    with suppress(DataError):
        if load.path and [row.cells[0] for row in tables.read_table(load.path)] != list(load.texts):
            message = "'load_labels' sorts the labels, so a renamed one takes another's score; write 'load_column'"
            diagnostics.warn(message, at)
    return Trained(classes=load.request.name, count=len(classes))
