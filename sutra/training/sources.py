"""A program with new values written in, and the side files that make it need nothing else."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sutra.base.diagnostics import CompileError, Location
from sutra.base.editing import SourceEditor, Span, number_literal, string_literal
from sutra.base.files import Loaded, digest_of
from sutra.base.recorded import options_line
from sutra.base.source import IMPORT, SourceFile
from sutra.base.tables import as_class
from sutra.base.trained import Trained, marked_line
from sutra.frontends.core.library.notes import STARTING_TEXTS, Notes, is_starting_texts
from sutra.frontends.core.translate.directives import directive_span

_SORTED = {"load_labels": "labels.jsonl", "load_tags": "tags.jsonl"}
"""The calls that sort what they read, and the names of their copies."""


class Editors:
    """One for a program's main file, whose bytes are `content`, and one for each file that it imports."""

    def __init__(self, kind: type[SourceEditor], source: SourceFile, content: bytes) -> None:
        files = [source, *source.others.values()]
        self.main = kind(source, content, files)
        self.imported: dict[str, SourceEditor] = {}
        """By their paths from the main file's folder."""
        for request, load in list(source.files.loaded.items()):
            if request.function == IMPORT:
                is_there = load.path is not None and digest_of(load.path) == load.sha256
                data = load.path.read_bytes() if load.path and is_there else load.texts[0].encode()
                self.imported[request.name] = kind(source.imported(request.name), data, files)

    def __iter__(self) -> Iterator[SourceEditor]:
        return iter([self.main, *self.imported.values()])


class Inputs:
    """What each `load_*` call read. It is copied at once, since the files may change during a long run."""

    def __init__(self, editors: Editors, notes: Notes) -> None:
        self.files: dict[Location, tuple[Loaded, str, bytes]] = {}
        """By the place of the call: what it gave, a name for the copy, and its content."""
        calls = {at for editor in editors for at in editor.loads()}
        for place, loads in notes.loads.items():
            if place is None or place not in calls or len(loads) > 1:
                message = "to be copied into the output, each file needs a 'load_' call of its own, by that name"
                raise CompileError(message, place)
            [load] = loads
            self.files[place] = load, *_copy(load)


def _copy(load: Loaded) -> tuple[str, bytes]:
    name, column = Path(load.request.name).name, load.request.column
    if column is not None:
        # JSON Lines, since a CSV of one column can be read in more than one way.
        lines = (json.dumps({column: label}, ensure_ascii=False) for label in load.texts)
        name = _SORTED.get(load.request.function) or (name if name.endswith(".jsonl") else f"{column}.jsonl")
        return name, "".join(f"{line}\n" for line in lines).encode()
    if load.path and digest_of(load.path) == load.sha256:
        return name, load.path.read_bytes()
    if matrix := load.matrix:
        return name, matrix_text(np.frombuffer(matrix.entries).reshape(matrix.sizes), matrix.full)
    return name, "".join(f"{text}\n" for text in load.texts).encode()


def matrix_text(array: NDArray[Any], full_axes: Sequence[bool]) -> bytes:
    """As `load_matrix` reads it, with the fewest digits that give the same floats."""
    axes = zip(array.shape, full_axes, strict=True)
    shape = ", ".join(f"{size} full" if full else str(size) for size, full in axes)
    lines = [f"# @shape: {shape}"]
    for place in np.ndindex(array.shape[:-2]):
        if place:  # a tensor of more axes is written matrix by matrix
            lines.append(f"# {''.join(f'[{index}]' for index in place)}")
        lines += (",".join(map(str, row)) for row in np.atleast_2d(array[place]))
    return "".join(f"{line}\n" for line in lines).encode()


class Draft:
    """The new sources and their side files. No file gets one of the `reserved` names."""

    def __init__(self, editors: Editors, reserved: Collection[str]) -> None:
        self.editors, self.editor = editors, editors.main
        self._side_files: dict[str, bytes] = {}
        self._lists: dict[tuple[str, ...], str] = {}
        """The side file of each list of texts."""
        self._taken = {name.casefold() for name in reserved}
        self._names = {path: self._free_name(Path(path).name) for path in editors.imported}
        """Imported files stay apart, but all come into the one folder."""
        for editor in editors:
            for written, span in editor.imports():
                editor.replace(
                    span, string_literal(self._names[self.editor.source.path_from(editor.source.name, written)])
                )

    def files(self) -> dict[str, bytes]:
        """All but the main source."""
        return {self._names[path]: editor.result() for path, editor in self.editors.imported.items()} | self._side_files

    def _free_name(self, wanted: str) -> str:
        path, count = Path(re.sub(r"[^\w.-]|^\.", "_", wanted)), 1
        name = f"{path.stem[:50]}{path.suffix[:10]}"
        while name.casefold() in self._taken:
            name = f"{path.stem[:50]}_{(count := count + 1)}{path.suffix[:10]}"
        self._taken.add(name.casefold())
        return name

    def side_file(self, wanted: str, content: bytes) -> str:
        """Add a file, and give its name."""
        name = next((name for name, held in self._side_files.items() if held == content), None) or self._free_name(
            wanted
        )
        self._side_files[name] = content
        return name

    def set_trainables(self, values: Mapping[str, NDArray[Any]], notes: Notes) -> None:
        for name, value in values.items():
            if value.ndim:
                file = self.side_file(f"{name}.csv", matrix_text(value, notes.full_axes[name]))
            for editor in self.editors:
                editor.set_trainable(
                    name, string_literal(file) if value.ndim else number_literal(float(value)), value.ndim > 0
                )

    def set_constants(self, literals: Mapping[str, str]) -> None:
        for editor in self.editors:
            for name, literal in literals.items():
                editor.set_constant(name, literal)

    def set_loads(self, inputs: Inputs) -> None:
        """Labels are read back with `load_column`, so that one that is renamed keeps its row."""
        for editor in self.editors:
            for at in filter(inputs.files.__contains__, editor.loads()):
                load, wanted, content = inputs.files[at]
                editor.set_load(at, name := self.side_file(wanted, content), load.request.function in _SORTED)
                if not is_starting_texts(at):
                    self._lists.setdefault(tuple(map(as_class, load.texts)), name)

    def set_trained(self, trained: Trained) -> None:
        """After `set_loads`: classes that are in a side file are not listed again."""
        if trained.classes and (name := self._lists.get(tuple(trained.classes))):
            trained = replace(trained, classes=name, count=len(trained.classes))
        self._set_line("trained", trained.line())

    def _set_line(self, word: str, text: str) -> None:
        if found := marked_line(self.editor.source, word):
            self.editor.replace(Span(*found.span()), f"{self.editor.comment} {text}")
        else:
            self.editor.append(f"{self.editor.comment} {text}")

    def set_options(self, options: Mapping[str, Any], directive_holds: bool) -> None:
        """Record `options`. An `@embedding` line stays the one place that names the model."""
        source, recorded = self.editor.source, dict(options)
        if span := directive_span(source):
            model = recorded.pop("embedding")
            if not directive_holds:
                self.editor.replace(span, model + (f" dim={options['dim']}" if options["dim"] else ""))
        self._set_line("options", options_line(recorded))

    def keep_texts(self, texts: Sequence[str]) -> None:
        """Go on embedding texts that only the replaced starting values did."""
        if all(text and text == text.strip() and text.isprintable() for text in texts):
            texts = self.side_file("texts.txt", "".join(f"{text}\n" for text in texts).encode())
        self.editor.keep_texts(self.editor.unused_name(STARTING_TEXTS), texts)
