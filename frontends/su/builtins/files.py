"""Data that is read at compile time."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.language import notes_of
from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.types import FULL
from sutra.plugin import Context, SourceFile, Value, loading
from sutra.plugin.data import DataError, Loaded, Notes
from sutra.plugin.loading import LOADS, list_of_texts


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
                path = loading.path_at(source, call.at, texts[0])
                notes.loads[call.at] = {source.files.load(loading.request(function, separator, path, *texts[1:]))}


def _load(context: Context, function: str, name: Value, column: Value | None = None) -> Loaded:
    written = views.known(context, name, str, "the name of the file")
    header = None if column is None else views.known(context, column, str, "the name of the column")
    return loading.load(context, notes_of(context), function, written, header)


@builtin("load_matrix")
def load_matrix(context: Context, name: Value) -> Value:
    written = views.known(context, name, str, "the name of the file")
    value, matrix = loading.load_matrix(context, notes_of(context), written)
    axes = zip(matrix.sizes, matrix.full, strict=True)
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
