"""Data that is read at compile time."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.builtins.text import list_of_texts
from sutra.frontends.su.language import notes_of
from sutra.frontends.su.notes import Notes
from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.types import FULL, raw
from sutra.plugin import Context, SourceFile, Value, layout, printable, vsa
from sutra.plugin.data import DataError, Loaded, MissingFileError, Request
from sutra.plugin.ir import pack_numbers

LOADS = {"load_matrix": 1, "load_lines": 1, "load_labels": 2, "load_tags": 2, "load_column": 2}
"""Each with its number of arguments."""
_WRITTEN_OUT = 1024
"""A matrix with more entries stays one array."""


def load_calls(nodes: Sequence[syntax.Node]) -> list[tuple[str, syntax.Call]]:
    own = {node.name for node in nodes if isinstance(node, syntax.Function) and node.body}
    return [
        (node.callee.name, node)
        for node in nodes
        if isinstance(node, syntax.Call) and isinstance(node.callee, syntax.Name | syntax.TopLevelName)
        if node.callee.name in LOADS and node.callee.name not in own
    ]


def load_unreached(source: SourceFile, nodes: Sequence[syntax.Node], notes: Notes, separator: str | None) -> None:
    """Read the files of calls in generic functions now: those are compiled when called, perhaps somewhere else."""
    for function, call in load_calls(nodes):
        texts = [str(argument.value) for argument in call.arguments if isinstance(argument, syntax.Constant)]
        if call.at not in notes.loads and len(texts) == len(call.arguments) == LOADS[function]:
            with suppress(DataError):
                notes.loads[call.at] = {source.files.load(_request(function, separator, *texts))}


def _request(function: str, separator: str | None, name: str, column: str | None = None) -> Request:
    return Request(function, name, column, separator if function == "load_tags" else None)


def _load(context: Context, function: str, name: Value, column: Value | None = None) -> Loaded:
    written = views.known(context, name, str, "the name of the file")
    header = None if column is None else views.known(context, column, str, "the name of the column")
    try:
        request = _request(function, context.compilation.options.separator, written, header)
        loaded = context.compilation.source.files.load(request)
    except MissingFileError as error:
        raise context.error(error.message) from None
    except DataError as error:
        line = f", line {error.location.line}" if error.location and error.location.line else ""
        raise context.error(f"in '{printable(written)}'{line}: {error.message}") from None
    notes_of(context).loads.setdefault(context.location, set()).add(loaded)
    return loaded


@builtin("load_matrix")
def load_matrix(context: Context, name: Value) -> Value:
    loaded, dim = _load(context, "load_matrix", name), context.compilation.options.dim
    matrix = loaded.matrix
    assert matrix is not None
    axes = list(zip(matrix.sizes, matrix.full, strict=True))
    for size, full in axes:
        if full and dim is not None and size != dim + layout.SYNTHETIC:
            made = f"its vectors were made for --dim {size - layout.SYNTHETIC}, not {dim}"
            raise context.error(f"in '{printable(loaded.request.name)}': {made}")
    type_ = raw(matrix.sizes)
    if len(matrix.entries) > _WRITTEN_OUT:
        value = context.apply(vsa.PackedOp, matrix.sizes, pack_numbers(matrix.entries), result=type_.ir)
    else:
        nested: Any = tuple(matrix.entries)
        for size in reversed(matrix.sizes):
            nested = tuple(nested[start : start + size] for start in range(0, len(nested), size))
        value = context.literal(nested[0], type_)
    return views.tensor_of(context, value, tuple(FULL if full else size for size, full in axes))


@builtin("load_lines")
def load_lines(context: Context, name: Value) -> Value:
    return list_of_texts(context, list(_load(context, "load_lines", name).texts))


@builtin("load_labels")
def load_labels(context: Context, name: Value, column: Value) -> Value:
    return list_of_texts(context, list(_load(context, "load_labels", name, column).texts))


@builtin("load_tags")
def load_tags(context: Context, name: Value, column: Value) -> Value:
    return list_of_texts(context, list(_load(context, "load_tags", name, column).texts))


@builtin("load_column")
def load_column(context: Context, name: Value, column: Value) -> Value:
    return list_of_texts(context, list(_load(context, "load_column", name, column).texts))
