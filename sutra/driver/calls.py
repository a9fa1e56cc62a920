"""Calling a program's functions by name, compiling each for its arguments where it has to."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

from sutra.base.diagnostics import CompileError, DataError, Location, RunError, quantity
from sutra.base.options import Options
from sutra.base.signature import Shape, Signature
from sutra.driver import shapes
from sutra.driver.settings import Settings
from sutra.driver.unit import IR_LANGUAGE, Unit

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

Params = Sequence[tuple[str, Shape | None]]


class Runner(Protocol):
    """Something that runs the public functions of one module: emitted code, or the interpreter."""

    options: Options

    @property
    def entry(self) -> str | None: ...

    @property
    def signatures(self) -> Mapping[str, Signature]: ...

    def call(self, name: str, arguments: Sequence[Any]) -> Any: ...

    def map(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]: ...

    def format(self, name: str, result: Any) -> str: ...


def in_row(error: RunError, row: int, name: str | None = None) -> RunError:
    """`error`, moved to `row` of a larger batch. The message calls the row `name`, or counts from 1."""
    message = error.message if error.row is None else re.sub(r" \(row \d+\)$", "", error.message)
    return RunError(f"{message} ({name or f'row {row + 1}'})", error.location, row)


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
        self._unit, self._make, self._settings = unit, make, settings
        self._runners: dict[str, Runner] = {}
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
            except CompileError as error:
                if name is None and error.message == "there is no function 'main'":
                    raise CompileError(f"{error.message}; name another with --entry", error.location) from None
                raise
        self.params, self._options = built.signatures[self.name].params, built.options
        self._runners[repr([None] * len(self.params))] = built

    def check_count(self, count: int) -> None:
        if count != len(self.params):
            names = f" ({', '.join(name for name, _ in self.params)})" if self.params else ""
            takes = f"{quantity(len(self.params), 'argument')}{names}"
            raise RunError(f"'{self.name}' takes {takes}, but got {count}", Location(self._unit.source.name))

    def runner_for(self, arguments: Sequence[Any]) -> Runner:
        """The version of the function that takes arguments like these."""
        self.check_count(len(arguments))
        return self._runner([self._shape(n, value) for n, value in enumerate(arguments)])

    def call(self, arguments: Sequence[Any]) -> tuple[Runner, Any]:
        """The result, and the runner that gave it."""
        runner = self.runner_for(arguments)
        with self._unit.excerpts():
            return runner, runner.call(self.name, arguments)

    def map(self, columns: Sequence[Sequence[Any]]) -> list[tuple[Runner, Any]]:
        """`call` for each row. Rows that ask for the same shapes run as one batch."""
        self.check_count(len(columns))
        if not columns:
            raise RunError(f"'{self.name}' has no parameters, so there are no rows to map it over")
        if len({len(column) for column in columns}) > 1:
            raise RunError(f"map needs iterables of one length, got {', '.join(str(len(c)) for c in columns)}")
        groups = self._groups(columns)
        results: list[Any] = [None] * len(columns[0])
        failures = []
        for wanted, rows in groups:
            runner = self._runner(wanted)
            part = columns if len(groups) == 1 else [[column[row] for row in rows] for column in columns]
            try:
                with self._unit.excerpts():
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
        flexible = [n for n, (_, declared) in enumerate(self.params) if shapes.is_flexible(declared)]
        groups: dict[str, tuple[list[Shape | None], list[int]]] = {}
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
        if self._unit.language == IR_LANGUAGE:
            return None
        name, declared = self.params[index]
        try:
            return shapes.shape_for(declared, value, lambda: self._dim)
        except (ValueError, RecursionError) as error:
            raise RunError(f"argument '{name}' of '{self.name}': {error}", Location(self._unit.source.name)) from None

    @cached_property
    def _dim(self) -> int | None:
        try:
            return self._settings.open_substrate(self._options, self._unit.source.path).dim
        except DataError:  # no model, so no full vectors; a program that has some will say so
            return None

    def _runner(self, wanted: list[Shape | None]) -> Runner:
        if (key := repr(wanted)) not in self._runners:
            self._runners[key] = self._compile(wanted)
        return self._runners[key]

    def _compile(self, wanted: list[Shape | None] | None) -> Runner:
        module = self._unit.to_ir(self._settings.warn, entry=self.name, entry_shapes=wanted, entry_only=True)
        runner = self._make(module)
        self.name = runner.entry or self.name  # in full, where the user gave its last part
        return runner
