"""The embedding that a source file asks for: its `@embedding` directive, or else the nearest `atman.toml`."""

from __future__ import annotations

import re
import tomllib
from dataclasses import replace
from pathlib import Path

from sutra.base import limits
from sutra.base.diagnostics import CompileError, Location
from sutra.base.editing import Span
from sutra.base.options import Options
from sutra.base.source import SourceFile

_DIRECTIVE_LINES = 10
_DIRECTIVE = re.compile(r"\s*(?://+|#+|/\*+)\s*(@embedding)\s*:(.*)")
_CHOICE = re.compile(r"(?:(?!dim\s*=)(?P<model>\S.*?))?(?:(?:^|\s)dim\s*=\s*(?P<dim>\S*))?")

_Choice = tuple[str | None, int | None]


def resolve_embedding(source: SourceFile, options: Options) -> Options:
    """`options` with the model and width filled in. A model chosen without `dim` keeps its own width."""
    for read in (_directive, _project):
        if options.embedding is None:
            model, dim = read(source)
            options = replace(options, embedding=model, dim=options.dim or dim)
    return options


def directive_span(source: SourceFile) -> Span | None:
    """Where the file's `@embedding` line names the model and the width."""
    start = 0
    for line in source.lines[:_DIRECTIVE_LINES]:
        if match := _DIRECTIVE.match(line):
            choice = match[2].partition("*/")[0]
            end = start + match.start(2) + len(choice.rstrip())
            return Span(end - len(choice.strip()), end)
        start += len(line) + 1
    return None


def _checked(dim: object, at: Location) -> int:
    if type(dim) is not int or not 1 <= dim <= limits.DIM:
        raise CompileError(f"'dim' must be a whole number from 1 to {limits.DIM:,}, not {dim!r}", at)
    return dim


def _directive(source: SourceFile) -> _Choice:
    for number, line in enumerate(source.lines[:_DIRECTIVE_LINES], 1):
        if not (match := _DIRECTIVE.match(line)):
            continue
        at = source.at(number, match.start(1) + 1)
        choice = _CHOICE.fullmatch(match[2].partition("*/")[0].strip())
        if not choice or not choice[0] or "=" in (choice["model"] or ""):
            raise CompileError("expected a model and perhaps a width, as in '@embedding: random dim=256'", at)
        if (dim := choice["dim"]) is not None:
            dim = _checked(int(dim) if re.fullmatch("[0-9]{1,9}", dim) else dim, at)
        return _beside(choice["model"], source.path), dim
    return None, None


def _beside(model: str | None, file: Path | None) -> str | None:
    """A model that is a path counts from the file that names it."""
    if model is None:
        return None
    model = model.strip()
    try:
        is_path = file is not None and re.search(r"[./\\]", model) and (file.parent / model).exists()
    except (OSError, ValueError):
        is_path = False
    return str((file.parent / model).resolve()) if file and is_path else model


def _project(source: SourceFile) -> _Choice:
    folders = source.path.resolve().parents if source.path else ()
    path = next((folder / "atman.toml" for folder in folders if (folder / "atman.toml").is_file()), None)
    if path is None:
        return None, None
    file = SourceFile.read(path)
    try:
        table = tomllib.loads(file.text)
    except tomllib.TOMLDecodeError as error:
        message, at = str(error), Location(file.name)
        # Before Python 3.14, only the message has the place.
        if place := re.search(r" \(at line (\d+), column (\d+)\)$", message):
            message, at = message[: place.start()], file.at(int(place[1]), int(place[2]))
        raise CompileError(f"this is not valid TOML: {message}", at) from None

    def line_of(key: str) -> Location:
        found = re.search(rf"\b{key}\s*=", file.text)
        return file.location(found.start()) if found else Location(file.name)

    for key in ("project", "embedding"):
        table = table.get(key, {})
        if not isinstance(table, dict):
            raise CompileError(f"'{key}' must be a table, as in [project.embedding]", line_of(key))
    model, dim = table.get("model"), table.get("dim")
    if model is not None and not (isinstance(model, str) and model.strip()):
        raise CompileError(f"'model' must be a model's name in quotes, not {model!r}", line_of("model"))
    return _beside(model, path), None if dim is None else _checked(dim, line_of("dim"))
