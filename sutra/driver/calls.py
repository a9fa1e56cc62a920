"""Calling a program's functions by name, compiling each for its arguments where it has to."""

from __future__ import annotations

import itertools
import threading
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sutra.backends.base import Runner, check_count, count_rows, in_row, wrong_argument
from sutra.base.diagnostics import CompileError, DataError, Location, NoSuchFunction, RunError
from sutra.base.signature import Shape
from sutra.driver import shapes
from sutra.driver.settings import Settings
from sutra.driver.unit import IR_LANGUAGE, Unit

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

Params = Sequence[tuple[str, Shape | None]]


class Function:
    """One function of a program, with a runner for each list of argument shapes that it has been given."""

    params: Params
    """Each parameter's name, and its shape where the source gives it in full."""

    def __init__(
        self,
        unit: Unit,
        name: str | None,
        make: Callable[[ModuleOp], Runner],
        settings: Settings,
        built: Runner | None = None,
    ) -> None:
        """`built` is used if it has the function; otherwise `make` turns IR into a runner. No name is the entry."""
        self.unit, self._make, self._settings = unit, make, settings
        self._place = Location(unit.source.name)
        self._runners: dict[str, Runner] = {}
        self._variants: dict[str, Function] = {}
        self._lock = threading.Lock()
        if name is None and unit.language == IR_LANGUAGE:
            built = built or make(unit.to_ir(settings.warn))
        self.name = (built and built.entry) or "main" if name is None else name
        if built is None or self.name not in built.signatures:
            from sutra.frontends.lowering import NeedsArguments

            try:
                built = self._compile(None)
            except NeedsArguments as error:
                self.params, self._options = error.params, unit.resolved_options()
                return
            except NoSuchFunction as error:
                if name is not None:
                    raise
                raise CompileError(f"{error.message}; name another with --entry", error.location) from None
        self.params, self._options = built.signatures[self.name].params, built.options
        self._runners[repr([None] * len(self.params))] = built

    def variant(self, key: str, change: Callable[[ModuleOp], None]) -> Function:
        """The function as it is after `change` to its IR. It is made once for each `key`."""

        def make(module: ModuleOp) -> Runner:
            with self.unit.excerpts():
                change(module)
            return self._make(module)

        with self._lock:
            if key not in self._variants:
                self._variants[key] = Function(self.unit, self.name, make, self._settings)
        return self._variants[key]

    def check_count(self, count: int) -> None:
        check_count(self.name, self.params, count, self._place)

    def runner_for(self, arguments: Sequence[Any]) -> Runner:
        """The version of the function that takes arguments like these."""
        self.check_count(len(arguments))
        return self._runner([self._shape(n, value) for n, value in enumerate(arguments)])

    def call(self, arguments: Sequence[Any]) -> tuple[Runner, Any]:
        """The result, and the runner that gave it."""
        runner = self.runner_for(arguments)
        with self.unit.excerpts():
            return runner, runner.call(self.name, arguments)

    def map(self, columns: Sequence[Sequence[Any]]) -> list[tuple[Runner, Any]]:
        """`call` for each row. Rows that ask for the same shapes run as one batch."""
        count_rows(self.name, self.params, columns, self._place)
        groups = self._groups(columns)
        if len(groups) == 1:
            runner = self._runner(groups[0][0])
            with self.unit.excerpts():
                return list(zip(itertools.repeat(runner), runner.map(self.name, columns)))
        results: list[Any] = [None] * len(columns[0])
        failures = []
        for wanted, rows in groups:
            runner = self._runner(wanted)
            part = [[column[row] for row in rows] for column in columns]
            try:
                with self.unit.excerpts():
                    for row, result in zip(rows, runner.map(self.name, part), strict=True):
                        results[row] = runner, result
            except RunError as error:
                if error.row is None:
                    raise
                failures.append(in_row(error, rows[error.row]))
        if failures:
            raise min(failures, key=lambda error: error.row or 0)
        return results

    def _groups(self, columns: Sequence[Sequence[Any]]) -> list[tuple[list[Shape | None], list[int]]]:
        """The shapes that rows ask for, each with its rows. If all ask for the same, the rows may be left out."""
        flexible = [n for n, (_, declared) in enumerate(self.params) if shapes.may_differ(declared, columns[n])]
        groups: dict[str, tuple[list[Shape | None], list[int]]] = {}
        if not flexible and len(columns[0]):
            return [([None] * len(columns), [])]
        for row in range(len(columns[0])):
            wanted: list[Shape | None] = [None] * len(columns)
            try:
                for n in flexible:
                    wanted[n] = self._shape(n, columns[n][row])
            except RunError as error:
                raise in_row(error, row) from None
            groups.setdefault(repr(wanted), (wanted, []))[1].append(row)
        return list(groups.values())

    def _shape(self, index: int, value: Any) -> Shape | None:
        if self.unit.language == IR_LANGUAGE:
            return None
        name, declared = self.params[index]
        with wrong_argument(name, self.name, self._place):
            return shapes.shape_for(declared, value, lambda: self._dim)

    @cached_property
    def _dim(self) -> int | None:
        try:
            return self._options.dim or self._settings.open_substrate(self._options, self.unit.source.path).dim
        except DataError:  # no model, so no full vectors; a program that has some will say so
            return None

    def _runner(self, wanted: list[Shape | None]) -> Runner:
        if (key := repr(wanted)) not in self._runners:
            with self._lock:
                if key not in self._runners:
                    self._runners[key] = self._compile(wanted)
        return self._runners[key]

    def _compile(self, wanted: list[Shape | None] | None) -> Runner:
        module = self.unit.to_ir(self._settings.warn, entry=self.name, entry_shapes=wanted, entry_only=True)
        runner = self._make(module)
        self.name = runner.entry or self.name  # in full, where the user gave its last part
        return runner
