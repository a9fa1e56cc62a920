"""A Sutra program as a scikit-learn classifier. docs/reference/training.md has its parameters."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sutra import api
from sutra.base import extras
from sutra.base.diagnostics import DataError, Location, quantity
from sutra.base.files import Loaded, Request
from sutra.base.source import SourceFile
from sutra.base.tables import Table, as_class
from sutra.base.tables.cells import as_cell
from sutra.base.tables.frames import FrameTable, is_named
from sutra.base.tables.table import folded
from sutra.dialects import program
from sutra.driver.executable import Executable
from sutra.driver.unit import Unit
from sutra.program import Program
from sutra.training import run
from sutra.training.data import Data, Examples
from sutra.training.evaluation import scores_of
from sutra.training.model import save_with_source
from sutra.training.plan import Plan

try:
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import check_consistent_length, check_is_fitted, column_or_1d
except ImportError as error:
    raise ImportError(extras.missing("scikit-learn", "sklearn", "SutraClassifier")) from error

PROTOTYPES = """\
const labels = load_labels("y", "label");
trainable matrix prototypes = {start};
trainable number gain = 20;
const bar = -1.0;  // the least cosine that is in scope; `sutra calibrate` sets it

function vector scores(vector text) {{ return gain * similarity(text, prototypes); }}

function string route(vector text) {{
    var near = similarity(text, prototypes);
    return max(near) >= bar ? labels[argmax(near)] : "out of scope";
}}
"""
_FROM_NAMES = 'embed(replace_text(labels, "_", " "))'
_AT_RANDOM = "random_vectors(array_length(labels))"
_LABELS = Request("load_labels", "y", "label")
"""In any source, this call gives the classes that are being fitted."""


class SutraClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """`source` is a `.su` file or its text, and `entry` is its function that gives a score for each class.

    With no source, each class has a prototype. The other parameters are `sutra.train`'s, and `options` has any more of
    its compile and run options. After `fit`, `program_` is the `sutra.Program`, and `record_` is the run's record.
    """

    def __init__(
        self,
        source: str | os.PathLike[str] | None = None,
        entry: str = "scores",
        *,
        embedding: Any = None,
        prompt: str | None = None,
        dim: int | None = None,
        epochs: int | None = None,
        batch_size: int | None = None,
        learning_rate: float | None = None,
        validation: float | None = None,
        refit: bool = True,
        class_weight: str | None = None,
        seed: int | None = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.source, self.entry = source, entry
        self.embedding, self.prompt, self.dim, self.seed, self.options = embedding, prompt, dim, seed, options
        self.epochs, self.batch_size, self.learning_rate = epochs, batch_size, learning_rate
        self.validation, self.refit, self.class_weight = validation, refit, class_weight

    def fit(self, X: Any, y: Any) -> SutraClassifier:
        """`X` has a text or an embedding for each row, or is a DataFrame with a column for each parameter."""
        X, label, given = _with_arrays(X), _own_name(y) or "label", y
        if any(isinstance(item, list | tuple | set | np.ndarray) and len(item) != 1 for item in y):
            raise ValueError("y needs one class for each row; sutra.train takes several tags to a row")
        y = column_or_1d(np.asarray(y), warn=True)  # By itself, it makes floats of pandas' nullable ints.
        check_consistent_length(X, y)
        labels = _table("<y>", {label: y}, given)
        names = [labels.label(row, 0) for row in labels]
        check_classification_targets(y)
        classes = np.unique(y)
        if len(classes) < 2 or len(set(names)) != len(classes):
            raise ValueError("y needs at least two classes, which differ in more than their white space")
        keywords = {"embedding": self.embedding, "prompt": self.prompt, "dim": self.dim, "seed": self.seed}
        keywords = {**(self.options or {}), **{name: _plain(v) for name, v in keywords.items() if v is not None}}
        unit = self._prototypes(X, classes, keywords) if self.source is None else _unit_of(self.source)
        spelled = [as_class(as_cell(its)) for its in classes]
        unit.source.files.loaded[_LABELS] = Loaded(_LABELS, "", tuple(spelled))
        options, settings, seen = api.split_keywords(keywords)  # type: ignore[arg-type]
        params = _parameters(replace(unit, options=options), self.entry)
        columns = _titled(X, _columns(X, params))
        while folded(label) in map(folded, columns):
            label += "s"
        data = Data(_table("<X>", columns | {label: names}, X), list(columns), label)
        sizes = map(_plain, (self.epochs, self.batch_size, self.learning_rate, self.validation, self.refit))
        plan = Plan(*sizes, class_weight=self.class_weight)  # type: ignore[misc]
        with tempfile.TemporaryDirectory(prefix="sutra-") as folder:
            record = run.train(unit, self.entry, data, Path(folder), plan, options, settings)
            assert record is not None
            if not record["classes"]:
                raise DataError(f"'{self.entry}' must give a score for each class", Location(unit.source.name))
            self._built = Executable.load(Path(folder), settings)
        self.classes_, self.record_, self.program_ = classes, record, Program(self._built, seen)
        self._order = [record["classes"].index(name) for name in spelled]
        self._params, self._fitted_columns = params, _names(X)
        return self

    def _prototypes(self, X: Any, classes: Any, keywords: dict[str, Any]) -> Unit:
        """Our own program. It adds to `keywords` what it learns from the data."""
        first, embedding = next(iter(*_columns(X, ["text"]).values())), keywords.get("embedding")
        is_embedded = np.ndim(first) == 1
        if is_embedded and embedding is None:
            keywords.update({"embedding": "none", "dim": len(first)} | keywords)
        # A function may take only paths, say, so it is never given the name of a class.
        is_function = callable(embedding) and not hasattr(embedding, "encode")
        if is_function and "dim" not in keywords and isinstance(first, str):
            keywords["dim"] = np.shape(embedding([keywords.get("prompt", "") + first]))[-1]  # type: ignore[misc]
        has_names = isinstance(classes[0], str) and not (is_embedded or is_function)
        return Unit(SourceFile("<prototypes>", PROTOTYPES.format(start=_FROM_NAMES if has_names else _AT_RANDOM)), "su")

    def decision_function(self, X: Any) -> Any:
        """The scores, in the order of `classes_`. Of two classes, the second's less the first's."""
        scores = self._scores(X)
        return scores[:, 1] - scores[:, 0] if scores.shape[1] == 2 else scores

    def predict_proba(self, X: Any) -> Any:
        """The softmax of the scores, in the order of `classes_`."""
        scores = self._scores(X)
        odds = np.exp(scores - scores.max(1, keepdims=True))
        return odds / odds.sum(1, keepdims=True)

    def predict(self, X: Any) -> Any:
        scores = self._scores(X)
        return self.classes_[scores.argmax(1)]

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the folder that `sutra train` would."""
        check_is_fitted(self)
        save_with_source(self._built, Path(folder), force, self.record_)

    def _scores(self, X: Any) -> Any:
        check_is_fitted(self)
        X = _with_arrays(X)
        names, fitted = _names(X), self._fitted_columns
        if len(names) > 1 and fitted and names != fitted and not set(self._params) <= set(names):
            raise ValueError(f"X has the columns {names[:20]}, but was fitted on {fitted[:20]}")
        # An array has its columns in the order that was fitted.
        order = fitted if not names and set(fitted) == set(self._params) else self._params
        found, scores = _columns(X, order), []
        columns = _titled(X, {name: found[name] for name in self._params})
        if len(next(iter(columns.values()))):
            data = Data(_table("<X>", columns, X), list(columns))
            scores = [its for _, its in scores_of(Examples(data, self._built.function(self.entry), needs_labels=False))]
        return np.stack(scores)[:, self._order] if scores else np.zeros((0, len(self._order)))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = tags.input_tags.one_d_array = True
        return tags


def _unit_of(source: str | os.PathLike[str]) -> Unit:
    if isinstance(source, str) and "{" in source and not os.path.exists(source):
        return Unit(SourceFile("<source>", source), "su")
    return Unit.read(Path(source), {})


def _parameters(unit: Unit, entry: str) -> list[str]:
    module = unit.to_ir(lambda _: None, entry=entry, entry_only=True)
    signature = program.get_signature(program.functions(module)[program.get_entry(module)])
    assert signature is not None
    return [name for name, _ in signature.params]


def _names(X: Any) -> list[Any]:
    return list(X.column_names if hasattr(X, "column_names") else getattr(X, "columns", ()))


def _columns(X: Any, params: list[str]) -> dict[str, Any]:
    """A column of `X` for each parameter: by name, or else in order. A matrix of numbers may be one of embeddings."""
    if isinstance(X, str):
        raise ValueError("expected a list of texts, not one text")
    if set(params) <= set(names := _names(X)):
        return {name: _values(X[name]) for name in params}
    if any(name in params and params.index(name) != n for n, name in enumerate(names)):
        raise ValueError(f"X has the columns {names[:20]}, but the program takes {params}")
    rows: list[Any]
    if hasattr(X, "column_names"):  # an Arrow table or a dataset
        rows = list(zip(*(_values(X[name]) for name in names), strict=True))
    else:
        rows = list(X.toarray() if hasattr(X, "toarray") else X.to_numpy() if names else X)
    if rows and isinstance(rows[0], Mapping):
        return {name: [row.get(name) for row in rows] for name in params}
    is_record = bool(rows) and isinstance(rows[0], np.ndarray | tuple)
    if len(params) == 1 and not (is_record and (len(rows[0]) == 1 or any(isinstance(x, str) for x in rows[0]))):
        return {params[0]: rows}
    for row in rows:
        if (width := len(row) if isinstance(row, np.ndarray | tuple | list) else 1) != len(params):
            raise ValueError(f"X has {quantity(width, 'column')}, but the program takes ({', '.join(params)})")
    return {name: [row[n] for row in rows] for n, name in enumerate(params)}


def _with_arrays(X: Any) -> Any:
    """An Arrow column as an array of Python's values."""
    if hasattr(X, "to_pylist") and not hasattr(X, "column_names"):
        return X.to_numpy(zero_copy_only=False)
    return X


def _values(column: Any) -> Any:
    return column.to_numpy() if hasattr(column, "to_numpy") else list(column)


def _own_name(column: Any) -> str | None:
    name = getattr(column, "name", None)
    return name.strip() if isinstance(name, str) and is_named(name) and not hasattr(column, "columns") else None


def _titled(X: Any, columns: dict[str, Any]) -> dict[str, Any]:
    """Under the names that `X` has for them, which messages use, and which a saved folder looks for in a table."""
    titles = _names(X) or [_own_name(X)]
    are_names = all(isinstance(title, str) and is_named(title) for title in titles)
    if are_names and not set(columns) <= set(titles) and len(set(map(folded, titles))) == len(titles) == len(columns):
        return dict(zip(titles, columns.values(), strict=True))
    return columns


def _table(name: str, columns: dict[str, Any], given: Any) -> Table:
    index = given.index if hasattr(given, "iloc") else None
    return FrameTable(name, columns, lambda: [list(columns.values())], index)


def _plain(value: Any) -> Any:
    """A search's grid often holds NumPy's numbers."""
    return value.item() if isinstance(value, np.generic) else value
