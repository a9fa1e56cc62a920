"""Primitives for the files that a program reads while it compiles, and for its trainables."""

from __future__ import annotations

from typing import Any

from sutra.base import layout
from sutra.base.diagnostics import DataError, Location, printable
from sutra.base.files import Loaded, Matrix, MissingFileError, Request
from sutra.base.source import SourceFile
from sutra.dialects import vsa
from sutra.dialects.support import pack_numbers
from sutra.frontends.core.elaborate import aggregates
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library.notes import Notes
from sutra.frontends.core.model.types import NUMBER, TEXT, Leaf, List, is_leaf
from sutra.frontends.core.model.values import Value, items_of

LOADS = {"load_matrix": 1, "load_lines": 1, "load_labels": 2, "load_tags": 2, "load_column": 2}
"""The functions that read a file, each with its number of arguments."""
_WRITTEN_OUT = 1024
"""A matrix with more entries stays one array."""
_LISTED_TEXTS = 128


def request(function: str, separator: str | None, name: str, column: str | None = None) -> Request:
    """What a call of one of `LOADS` asks for."""
    return Request(function, name, column, separator if function == "load_tags" else None)


def path_at(source: SourceFile, at: Location | None, name: str) -> str:
    """The path, from the main file's folder, of a file that is named at some place of the program."""
    return source.path_from(at.file, name) if at and at.file in source.others else name


def load(context: Context, notes: Notes, function: str, name: str, column: str | None = None) -> Loaded:
    """What a call of one of `LOADS` gives. It is noted, so that training can copy it."""
    try:
        source = context.compilation.source
        path = path_at(source, context.location, name)
        loaded = source.files.load(request(function, context.compilation.options.separator, path, column))
    except MissingFileError as error:
        raise context.error(error.message) from None
    except DataError as error:
        line = f", line {error.location.line}" if error.location and error.location.line else ""
        raise context.error(f"in '{printable(name)}'{line}: {error.message}") from None
    notes.loads.setdefault(context.location, set()).add(loaded)
    return loaded


def load_matrix(context: Context, notes: Notes, name: str) -> tuple[Value, Matrix]:
    """The tensor in a file, and what the file says of its axes."""
    matrix, dim = load(context, notes, "load_matrix", name).matrix, context.compilation.options.dim
    assert matrix is not None
    for size, full in zip(matrix.sizes, matrix.full, strict=True):
        if full and dim is not None and size != dim + layout.SYNTHETIC:
            made = f"its vectors were made for --dim {size - layout.SYNTHETIC}, not {dim}"
            raise context.error(f"in '{printable(name)}': {made}")
    type_ = Leaf(vsa.tensor(len(matrix.sizes)))
    if len(matrix.entries) > _WRITTEN_OUT:
        return context.apply(vsa.PackedOp, matrix.sizes, pack_numbers(matrix.entries), result=type_.ir), matrix
    nested: Any = tuple(matrix.entries)
    for size in reversed(matrix.sizes):
        nested = tuple(nested[start : start + size] for start in range(0, len(nested), size))
    return context.literal(nested[0], type_), matrix


def list_of_texts(context: Context, texts: list[str]) -> Value:
    """A short list is held item by item, so that a loop over it knows each text at compile time."""
    if len(texts) <= _LISTED_TEXTS:
        return items_of([context.literal(text) for text in texts])
    return context.literal(tuple(texts), List(TEXT))


def trainable(context: Context, start: Value, name: str | None = None) -> Value:
    """A parameter of the module, which starts at a number, a vector or a tensor.

    It stands in top-level code. With no `name`, it has that of the constant of `Program.constants` that is being made.
    """
    top_level = context.compilation.top_level
    name = name or (top_level.running or "").removesuffix("#") or None  # OCaml's globals end so.
    if not top_level.is_initialiser(context) or name is None or name.startswith("%") or context.flow.loop_depth:
        raise context.error("a trainable must be the value of a top-level name")
    if is_leaf((start := aggregates.plain(context, start)).type, vsa.INT):
        start = context.apply(vsa.ConvertOp, start, result=NUMBER.ir)
    if not isinstance(start.type, Leaf) or not (start.type.ir == vsa.NUMBER or vsa.rank_of(start.type.ir)):
        raise context.error(f"a trainable must start at a number, a vector or a matrix, not {start.type}")
    if name in context.compilation.trainables:
        raise context.error(f"there is already a trainable '{name}'")
    context.compilation.trainables.add(name)
    return context.apply(vsa.TrainableOp, name, start).typed(start.type)
