"""A program with new values written in, and the side files that make it need nothing else."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from sutra.base.diagnostics import CompileError, DataError, Location
from sutra.driver.recorded import OPTIONS_LINE, options_line
from sutra.frontends.su import syntax
from sutra.frontends.su.builtins.files import find_file, read_labels
from sutra.frontends.su.editing import Editor, number_literal, string_literal
from sutra.frontends.su.notes import Load, Notes
from sutra.frontends.su.settings import directive_span

_LOADS = ("load_labels", "load_lines", "load_matrix")


class Inputs:
    """What each `load_*` call read. It is copied at once, since the files may change during a long run."""

    def __init__(self, editor: Editor, notes: Notes) -> None:
        self.files: dict[Location, tuple[str, bytes]] = {}
        """By the place of the call: a name for the copy, and its content."""
        calls = {call.at: call for call in _load_calls(editor)}
        for place, loads in notes.loads.items():
            if place not in calls or len(loads) > 1:
                message = "to be copied into the output, each file needs a 'load_' call of its own, by that name"
                raise CompileError(message, place)
        for place, call in calls.items():
            if load := next(iter(notes.loads.get(place, ())), None) or _unreached(editor, call):
                self.files[place] = _copy(load)


def _load_calls(editor: Editor) -> list[syntax.Call]:
    nodes = editor.nodes()
    own = {node.name for node in nodes if isinstance(node, syntax.Function) and node.body}
    return [
        node
        for node in nodes
        if isinstance(node, syntax.Call) and isinstance(node.callee, syntax.Name | syntax.TopLevelName)
        if node.callee.name in _LOADS and node.callee.name not in own
    ]


def _unreached(editor: Editor, call: syntax.Call) -> Load | None:
    """The file of a call in a generic function, which is compiled only when it is called."""
    texts = [str(argument.value) for argument in call.arguments if isinstance(argument, syntax.Constant)]
    if len(texts) == len(call.arguments) and (path := find_file(editor.source, texts[0])):
        with suppress(DataError):
            return read_labels(path, texts[1]) if texts[1:] else Load(path)
    return None


def _copy(load: Load) -> tuple[str, bytes]:
    if load.column is None:
        return load.path.name, load.path.read_bytes()
    # JSON Lines, since a CSV of one column can be read in more than one way.
    lines = (json.dumps({load.column: label}, ensure_ascii=False) for label in load.texts or ())
    return "labels.jsonl", "".join(f"{line}\n" for line in lines).encode()


def matrix_text(array: NDArray[Any], full_axes: Sequence[bool]) -> bytes:
    """As `load_matrix` reads it, with the fewest digits that give the same floats."""
    shape = ", ".join(f"{size}{' full' * full}" for size, full in zip(array.shape, full_axes, strict=True))
    rows = (",".join(map(str, row)) for row in array.reshape(-1, array.shape[-1]))
    return "".join(f"{line}\n" for line in (f"# @shape: {shape}", *rows)).encode()


class Draft:
    """The new source and its side files. No side file gets one of the `reserved` names."""

    def __init__(self, editor: Editor, reserved: Collection[str]) -> None:
        self.editor = editor
        self.files: dict[str, bytes] = {}
        self._taken = {name.casefold() for name in reserved}

    def side_file(self, wanted: str, content: bytes) -> str:
        """Add a file, and give its name as a literal."""
        name = next((name for name, held in self.files.items() if held == content), None)
        if name is None:
            path, count = Path(re.sub(r"[^\w.-]|^\.", "_", wanted)), 1
            name = f"{path.stem[:50]}{path.suffix[:10]}"
            while name.casefold() in self._taken:
                name = f"{path.stem[:50]}_{(count := count + 1)}{path.suffix[:10]}"
            self._taken.add(name.casefold())
            self.files[name] = content
        return string_literal(name)

    def set_trainables(self, values: Mapping[str, NDArray[Any]], notes: Notes) -> None:
        for node in self.editor.declarations():
            if node.form == "trainable" and (value := values.get(node.name)) is not None:
                if value.ndim:
                    file = self.side_file(f"{node.name}.csv", matrix_text(value, notes.full_axes[node.name]))
                self.editor.set_value(node, f"load_matrix({file})" if value.ndim else number_literal(float(value)))

    def set_loads(self, inputs: Inputs) -> None:
        for call in _load_calls(self.editor):
            if call.at in inputs.files and not self.editor.is_replaced(call.span):
                self.editor.set_first_argument(call, self.side_file(*inputs.files[call.at]))

    def set_options(self, options: Mapping[str, Any], directive_holds: bool) -> None:
        """Record `options`. An `@embedding` line stays the one place that names the model."""
        source, recorded = self.editor.source, dict(options)
        if span := directive_span(source):
            model = recorded.pop("embedding")
            if not directive_holds:
                self.editor.replace(span, model + (f" dim={options['dim']}" if options["dim"] else ""))
        if found := OPTIONS_LINE.search(source.text):
            self.editor.replace(syntax.Span(*found.span()), options_line(recorded))
        else:
            self.editor.append(options_line(recorded))

    def keep_texts(self, texts: Sequence[str]) -> None:
        """Go on embedding texts that only the replaced starting values did."""
        if all(text and text == text.strip() and text.isprintable() for text in texts):
            content = "".join(f"{text}\n" for text in texts).encode()
            listed = f"load_lines({self.side_file('texts.txt', content)})"
        else:
            listed = f"[{', '.join(map(string_literal, texts))}]"
        name = self.editor.unused_name("starting_texts")
        self.editor.append(f"const {name} = embed({listed});  // so that nearest_string still knows them")
