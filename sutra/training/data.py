"""A table's rows as an entry's arguments, each with its label."""

from __future__ import annotations

import copy
import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import torch

from sutra.backends.base import in_row
from sutra.backends.torch.batching import like_rows
from sutra.backends.torch.runtime.packing import pick_rows
from sutra.base import host_types
from sutra.base.diagnostics import DataError, Diagnostic, Location, RunError
from sutra.base.host_types import RangedInt, Simple
from sutra.base.signature import Shape
from sutra.base.tables import Row, TableLike, as_class, read_table
from sutra.base.tables.cells import items_of
from sutra.base.trained import trained_on
from sutra.dialects.prob import Question
from sutra.driver import arguments
from sutra.driver.calls import Function
from sutra.driver.columns import choose_columns
from sutra.driver.executable import Executable
from sutra.driver.uncertain import asking, is_uncertain
from sutra.training.classes import as_label, trained_classes

_SAMPLE_ROWS = 200
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "-1": False}


@dataclass(frozen=True)
class Data:
    """A table, and the names of its columns that the user chose."""

    rows: TableLike
    inputs: str | Sequence[str] = ()
    label: str | None = None
    separator: str | None = None
    """Between the tags in a cell. Giving it says that the labels are tags."""


class Examples:
    """The rows of a table, as `function` takes them."""

    def __init__(self, data: Data, function: Function, *, needs_labels: bool = True) -> None:
        self.function, self.table = function, read_table(data.rows)
        self.place, self._separator = Location(self.table.name), data.separator
        if not function.params:
            raise DataError(f"'{function.name}' has no parameters for the rows; choose another with --entry")
        table, inputs = self.table, [data.inputs] if isinstance(data.inputs, str) else data.inputs
        columns = choose_columns(function, table, inputs, data.label)
        self.inputs, self._label, self.doubts = columns.inputs, columns.label, columns.doubts
        if next(iter(table), None) is None:
            raise DataError("the table has a header, but no rows", self.place)
        if needs_labels and self._only_observes():
            if data.label is not None:
                message = f"'{function.name}' gives nothing to compare with --label; make that column a parameter"
                raise DataError(f"{message}, and observe it", self.place)
            self._label, self.doubts = None, choose_columns(function, table, inputs, labelled=False).doubts
        elif needs_labels and self._label is None:
            raise DataError(f"no column is left for the label once '{function.name}' has its inputs", self.place)

    def first_runner(self) -> Executable:
        """The version of the function that takes the first row."""
        runner = self.function.runner_for(next(iter(self))[1])
        assert isinstance(runner, Executable)
        return runner

    def _only_observes(self) -> bool:
        runner, name = self.first_runner(), self.function.name
        return is_uncertain(runner, name) and runner.signatures[name].result == "unit"

    @property
    def has_labels(self) -> bool:
        return self._label is not None

    @property
    def label_column(self) -> int:
        assert self._label is not None
        return self._label

    @property
    def label_name(self) -> str:
        return self.table.columns[self.label_column]

    def __iter__(self) -> Iterator[tuple[Row, list[Any]]]:
        return arguments.from_table(self.function, self.table, self.inputs)

    def label(self, row: Row) -> str:
        return self.table.label(row, self.label_column)

    def separator(self, runner: Executable) -> str | None:
        return self._separator or runner.options.separator

    def has_tags(self, runner: Executable) -> bool:
        """Whether a row may have several labels. If so, the program must not have loaded such cells as classes."""
        if not self._looks_tagged(runner):
            return False
        separator = self.separator(runner)
        for request, load in list(runner.unit.source.files.loaded.items()):
            is_ours = request.function == "load_labels" and self.table.find(request.column or "") == self.label_column
            if is_ours and any(items_of(x) is not None or (separator and separator in x) for x in load.texts):
                message = f"the column {self.label_name!r} holds tags, so the program must read it with 'load_tags'"
                raise DataError(message, self.place)
        return True

    def _looks_tagged(self, runner: Executable) -> bool:
        """As the user, the program or the first cells say."""
        source, column, separator = runner.unit.source, self.label_column, self.separator(runner)
        named = [request.column for request in list(source.files.loaded) if request.function == "load_tags"]
        named += [trained.label] if (trained := trained_on(source)) and trained.tags else []
        if self._separator or any(name and self.table.find(name) == column for name in named):
            return True
        classes = set(trained_classes(runner))  # Release 0.1 took a list for one class.
        rows = [row for row in itertools.islice(self.table, _SAMPLE_ROWS) if as_class(row.cells[column]) not in classes]
        if any(separator and separator in row.cells[column] for row in rows):
            return True
        if 2 * sum(self.table.holds_tags(row, column) for row in rows) > len(rows):
            return True
        lists = [items_of(row.cells[column]) for row in rows]
        return bool(lists) and all(items is not None and all(type(item) is int for item in items) for items in lists)

    def tags(self, row: Row, runner: Executable) -> list[str]:
        return self.table.tags(row, self.label_column, self.separator(runner))

    def refuse_tags(self, row: Row) -> None:
        if self.table.holds_tags(row, self.label_column):
            message = f"{self.label(row)[:40]} is a list of tags, but a row has one class here"
            remedy = "for tags, give each row a list, and name a function that gives a score for each tag"
            raise self.table.cell_error(row, self.label_column, f"{message}; {remedy}")

    def number(self, row: Row) -> float:
        return self.table.number(row, self.label_column)

    def truth(self, row: Row) -> bool:
        if (truth := _TRUTHS.get((label := self.label(row)).lower())) is None:
            message = f"expected true or false, as '{self.function.name}' gives a truth, but found {label[:40]!r}"
            raise self.table.cell_error(row, self.label_column, message)
        return truth

    def outcome(self, row: Row, result: Shape) -> str:
        """The label as a value of the type `result`, spelled as `as_label` spells one. So `3.0` is the int `3`."""
        if result == "bool":
            return as_label(self.truth(row), None)
        if isinstance(parsed := host_types.parse(result), RangedInt) or parsed == Simple.INT:
            return str(self.table.integer(row, self.label_column))
        return self.label(row)

    @contextmanager
    def naming(self, rows: Sequence[Row]) -> Iterator[None]:
        """Make a failure in a batch of `rows` name its line of the table."""
        try:
            yield
        except RunError as error:
            if error.row is None:
                raise
            raise in_row(error, error.row, f"the row at {self.table.location(rows[error.row])}") from None


class Loaded:
    """All rows in memory, and the version of the entry that takes them."""

    def __init__(self, examples: Examples) -> None:
        self.examples, self.name = examples, examples.function.name
        pairs = list(examples)
        self.rows = [row for row, _ in pairs]
        self._columns = [list(column) for column in zip(*(values for _, values in pairs), strict=True)]
        # One fraction in a column of ints makes the parameter a number.
        self._like = [
            next((value for value in column if isinstance(value, float)), column[0]) for column in self._columns
        ]
        self._packed: tuple[Any, ...] = ()
        self._is_uneven = False
        self._use(examples.function)

    def _use(self, function: Function) -> None:
        runner = function.runner_for(self._like)
        assert isinstance(runner, Executable)
        self.runner, self.result = runner, runner.signatures[self.name].result
        self._function = function
        self._methods: dict[Question | None, Callable[..., Any]] = {None: runner.method(self.name)}

    def _method(self, question: Question | None) -> Callable[..., Any]:
        if question is not None and question not in self._methods:
            runner = asking(self._function, question).runner_for(self._like)
            assert isinstance(runner, Executable)
            self._methods[question] = runner.method(self.name)
        return self._methods[question]

    def through(self, built: Executable) -> Loaded:
        """The same rows, for another build of the program."""
        other = copy.copy(self)
        other._use(built.function(self.name))
        return other

    def __len__(self) -> int:
        return len(self.rows)

    def empty_texts(self) -> Iterator[Diagnostic]:
        for column, values in zip(self.examples.inputs, self._columns, strict=True):
            if empty := [n for n, value in enumerate(values) if isinstance(value, str) and not value.strip()]:
                more = f", as in {len(empty) - 1:,} later rows" if len(empty) > 1 else ""
                message = f"column {self.examples.table.columns[column]!r} is empty{more}; such rows are trained on"
                yield Diagnostic("warning", message, self.location(empty[0]))

    def score_count(self) -> int:
        """How many scores the first row gets."""
        with self.examples.naming(self.rows[:1]), self.runner.unit.excerpts():
            return len(self.runner.map(self.name, [column[:1] for column in self._columns])[0])

    def embed(self) -> None:
        """Turn the rows into tensors, which `apply` needs. This is the slow step."""
        with self.examples.naming(self.rows), self.runner.host.located():
            shapes = [shape for _, shape in self.runner.signatures[self.name].params]
            # One long row would widen all others, so such a table is packed a batch at a time.
            self._is_uneven = bool(like_rows(shapes, self._columns))
            if self._is_uneven:
                self._columns = list(map(self._embedded, shapes, self._columns))
            else:
                self._packed = tuple(self.runner.host.pack(self.name, self._columns))

    def _embedded(self, shape: Shape, column: list[Any]) -> list[Any]:
        """With a vector for each text that stands for one, so that no epoch embeds it again."""
        match shape:
            case "vector" if texts := list(dict.fromkeys(value for value in column if isinstance(value, str))):
                vectors = dict(zip(texts, self.runner.host.embed(texts), strict=True))
                return [vectors[value] if isinstance(value, str) else value for value in column]
            case ["list", "vector"]:
                items = iter(self._embedded("vector", [item for value in column for item in value]))
                return [list(itertools.islice(items, len(value))) for value in column]
        return column

    def apply(self, index: torch.Tensor, question: Question | None = None) -> Any:
        """The emitted method's result for the rows at `index`, or the answer to a `question` about it."""
        method = self._method(question)
        try:
            with self.runner.host.located():
                if not self._is_uneven:
                    return method(*pick_rows(self._packed, index))
                batch = [[column[row] for row in index.tolist()] for column in self._columns]
                return method(*self.runner.host.pack(self.name, batch))
        except RunError:
            with self.examples.naming([self.rows[n] for n in index.tolist()]), self.runner.unit.excerpts():
                raise

    def location(self, index: int) -> Location:
        return self.examples.table.location(self.rows[index])


def listing(labels: Sequence[str], most: int = 5) -> str:
    more = f" and {len(labels) - most:,} more" if len(labels) > most else ""
    return ", ".join(repr(label[:40]) for label in labels[:most]) + more
