"""A program with new values written in, and the side files that make it need nothing else."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sutra.base.diagnostics import CompileError, Location
from sutra.base.files import Loaded, digest_of
from sutra.base.tables import as_class
from sutra.base.trained import OPTIONS_LINE, TRAINED_LINE, Trained
from sutra.driver.recorded import options_line
from sutra.frontends.su import syntax
from sutra.frontends.su.builtins.files import load_calls
from sutra.frontends.su.editing import Editor, number_literal, string_literal
from sutra.frontends.su.notes import STARTING_TEXTS, Notes, is_starting_texts
from sutra.frontends.su.settings import directive_span

_SORTED = {"load_labels": "labels.jsonl", "load_tags": "tags.jsonl"}
"""The calls that sort what they read, and the names of their copies."""


class Inputs:
    """What each `load_*` call read. It is copied at once, since the files may change during a long run."""

    def __init__(self, editor: Editor, notes: Notes) -> None:
        self.files: dict[Location, tuple[Loaded, str, bytes]] = {}
        """By the place of the call: what it gave, a name for the copy, and its content."""
        calls = {call.at for _, call in load_calls(editor.nodes())}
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
    """The new source and its side files. No side file gets one of the `reserved` names."""

    def __init__(self, editor: Editor, reserved: Collection[str]) -> None:
        self.editor = editor
        self.files: dict[str, bytes] = {}
        self._lists: dict[tuple[str, ...], str] = {}
        """The side file of each list of texts."""
        self._taken = {name.casefold() for name in reserved}

    def side_file(self, wanted: str, content: bytes) -> str:
        """Add a file, and give its name."""
        name = next((name for name, held in self.files.items() if held == content), None)
        if name is None:
            path, count = Path(re.sub(r"[^\w.-]|^\.", "_", wanted)), 1
            name = f"{path.stem[:50]}{path.suffix[:10]}"
            while name.casefold() in self._taken:
                name = f"{path.stem[:50]}_{(count := count + 1)}{path.suffix[:10]}"
            self._taken.add(name.casefold())
            self.files[name] = content
        return name

    def set_trainables(self, values: Mapping[str, NDArray[Any]], notes: Notes) -> None:
        for node in self.editor.declarations():
            if node.form == "trainable" and (value := values.get(node.name)) is not None:
                if value.ndim:
                    content = matrix_text(value, notes.full_axes[node.name])
                    file = string_literal(self.side_file(f"{node.name}.csv", content))
                self.editor.set_value(node, f"load_matrix({file})" if value.ndim else number_literal(float(value)))

    def set_loads(self, inputs: Inputs) -> None:
        """Labels are read back with `load_column`, so that one that is renamed keeps its row."""
        nodes = self.editor.nodes()
        is_shadowed = any(
            isinstance(node, syntax.Function | syntax.Declaration) and node.name == "load_column" for node in nodes
        )
        for function, call in load_calls(nodes):
            if call.at in inputs.files and not self.editor.is_replaced(call.span):
                load, wanted, content = inputs.files[call.at]
                self.editor.set_first_argument(call, string_literal(name := self.side_file(wanted, content)))
                if not is_starting_texts(call.at):
                    self._lists.setdefault(tuple(map(as_class, load.texts)), name)
                if function in _SORTED and not is_shadowed:
                    self.editor.set_callee(call, "load_column")

    def set_trained(self, trained: Trained) -> None:
        """After `set_loads`: classes that are in a side file are not listed again."""
        if trained.classes and (name := self._lists.get(tuple(trained.classes))):
            trained = replace(trained, classes=name, count=len(trained.classes))
        self._set_line(TRAINED_LINE, trained.line())

    def _set_line(self, pattern: re.Pattern[str], line: str) -> None:
        if found := pattern.search(self.editor.source.text):
            self.editor.replace(syntax.Span(*found.span()), line)
        else:
            self.editor.append(line)

    def set_options(self, options: Mapping[str, Any], directive_holds: bool) -> None:
        """Record `options`. An `@embedding` line stays the one place that names the model."""
        source, recorded = self.editor.source, dict(options)
        if span := directive_span(source):
            model = recorded.pop("embedding")
            if not directive_holds:
                self.editor.replace(span, model + (f" dim={options['dim']}" if options["dim"] else ""))
        self._set_line(OPTIONS_LINE, options_line(recorded))

    def keep_texts(self, texts: Sequence[str]) -> None:
        """Go on embedding texts that only the replaced starting values did."""
        if all(text and text == text.strip() and text.isprintable() for text in texts):
            content = "".join(f"{text}\n" for text in texts).encode()
            listed = f"load_lines({string_literal(self.side_file('texts.txt', content))})"
        else:
            listed = f"[{', '.join(map(string_literal, texts))}]"
        name = self.editor.unused_name(STARTING_TEXTS)
        self.editor.append(f"const {name} = embed({listed});  // so that nearest_string still knows them")
