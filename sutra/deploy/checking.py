"""Comparing an export with the module, before it is written."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import torch

from sutra.backends.base import Runner
from sutra.backends.torch.runtime.packing import lifted
from sutra.backends.torch.runtime.printing import to_json
from sutra.base.diagnostics import DataError, RunError, printable, quantity
from sutra.deploy.entries import Entry, Limits, Lowered
from sutra.deploy.samples import sample_rows
from sutra.dialects import failures
from sutra.dialects.links import ops_in
from sutra.dialects.tensor_op import LoopOp

Row = Sequence[Any]
Run = Callable[[Sequence[Row]], list[Any]]
"""Gives a result for each row of a batch, or raises."""

TOLERANCE = 1e-4
"""Of a number, or of the largest entry of a tensor; or of 1, if those are smaller."""
_PROBE_STEPS = 1000
_BATCH_ROWS = 256
_ALONE = 3
"""Rows that are run singly too."""
_NUDGES = 16


class Fault(NamedTuple):
    text: str
    is_the_programs: bool = False
    """Otherwise an argument is wrong, or sizes do not match, which each runtime says in its own words."""


@dataclass(frozen=True)
class Report:
    answers: int
    failures: int
    ties: int

    def __str__(self) -> str:
        ties = f", but for {quantity(self.ties, 'tie')}" if self.ties else ""
        failing = f" and {quantity(self.failures, 'failure')}" if self.failures else ""
        return f"the export agrees with the module on {quantity(self.answers, 'answer')}{failing}{ties}"


class Checker:
    """Holds the rows, and what the module makes of them."""

    def __init__(self, entry: Entry, limits: Limits, lowered: Lowered, texts: Sequence[str], given: Sequence[Row]):
        """`texts` stand for vectors in the made-up rows. The user's own rows are `given`."""
        self.lowered, self._signature = lowered, lowered.signature
        self._known = {_failure_text(*failure) for failure in failures.get_failures(lowered.ir)}
        self._module: Runner = entry.built.host if entry.is_built and not limits else lowered.host
        samples = sample_rows(self._signature, texts, entry.built.codebook.metadata["dim"])
        if self._signature.params and any(isinstance(op, LoopOp) for op in ops_in(lowered.ir)):
            samples = self._that_end(entry, limits, samples)
        self.rows = [*given, *samples]
        self._expected = self._outcomes(self._module, self.rows)
        if all(isinstance(outcome, Fault) and not outcome.is_the_programs for outcome in self._expected):
            reason = f" ({self._expected[0].text})" if self._expected else ""
            raise DataError(f"cannot make up arguments to check the export on{reason}; give some with --args or --data")

    def _that_end(self, entry: Entry, limits: Limits, rows: list[list[Any]]) -> list[list[Any]]:
        """A made-up argument may send a loop round for ever."""
        if limits.get("max_steps", entry.built.options.max_steps or np.inf) <= _PROBE_STEPS:
            return rows
        outcomes = self._outcomes(entry.lowered({**limits, "max_steps": _PROBE_STEPS}).host, rows)
        return [
            row for row, got in zip(rows, outcomes, strict=True) if not isinstance(got, Fault) or got.is_the_programs
        ]

    def _outcomes(self, runner: Runner, rows: Sequence[Row]) -> list[Any]:
        def run(rows: Sequence[Row]) -> list[Any]:
            name = self._signature.name
            return runner.map(name, list(zip(*rows, strict=True))) if len(rows) > 1 else [runner.call(name, rows[0])]

        def fault(error: RunError) -> Fault:
            text = _failure_text(error.reason, error.location)
            return Fault(text, text in self._known)

        return _outcomes(run, rows, (RunError,), fault)

    def embedded(self, row: Row) -> list[Any]:
        """With vectors in place of the texts that stand for them."""
        pairs = zip(self._signature.params, row, strict=True)
        return [
            self.lowered.host.embed(v) if shape == "vector" and isinstance(v, str) else v for (_, shape), v in pairs
        ]

    def compare(self, run: Run) -> Report:
        """Raises if the export differs on any row."""

        def outcomes(rows: Sequence[Row]) -> list[Any]:
            return _outcomes(run, rows, (RuntimeError, ValueError, AssertionError), lambda error: Fault(str(error)))

        alone = [outcome for row in self.rows[:_ALONE] for outcome in outcomes([row])]
        tied = set()
        for number, got in [*enumerate(outcomes(self.rows)), *enumerate(alone)]:
            row, expected = self.rows[number], self._expected[number]
            if self._same(got, expected):
                continue
            if not self._is_tie(row, got):
                arguments, got, expected = map(_brief, (list(row), got, expected))
                message = f"for {arguments} the export gives {got}, and the module {expected}"
                raise DataError(f"nothing was written: {message}")
            tied.add(number)
        faults = sum(isinstance(outcome, Fault) for outcome in self._expected)
        return Report(len(self.rows) - faults, faults, len(tied))

    def _is_tie(self, row: Row, got: Any) -> bool:
        """Whether the module itself gives `got`, once the row's vectors have moved by a rounding error."""
        vectors = [
            n for n, (_, shape) in enumerate(self._signature.params) if shape == "vector" or shape[0] == "tensor"
        ]
        if not vectors or (isinstance(got, Fault) and not any(known in got.text for known in self._known)):
            return False
        generator, rows = torch.Generator().manual_seed(0), [self.embedded(row) for _ in range(_NUDGES)]
        for nudged in rows:
            for n in vectors:
                vector = torch.as_tensor(nudged[n])
                nudged[n] = vector * (1 + 1e-5 * torch.randn(vector.shape, generator=generator))
        return any(self._same(got, outcome) for outcome in self._outcomes(self._module, rows))

    def _same(self, got: Any, expected: Any) -> bool:
        if isinstance(got, Fault) or isinstance(expected, Fault):
            both = isinstance(got, Fault) and isinstance(expected, Fault)
            return both and (not expected.is_the_programs or expected.text in got.text)
        if self._signature.result == "vector":  # The module reports one that is only a number as that number.
            module = self.lowered.host.module
            got, expected = (np.array(lifted(module, v)) if isinstance(v, float) else v for v in (got, expected))
        return is_close(got, expected)


def is_close(got: Any, expected: Any) -> bool:
    """Equal, but for the rounding of numbers."""
    if isinstance(expected, dict):
        return isinstance(got, dict) and is_close(list(got.items()), list(expected.items()))
    if isinstance(expected, list | tuple):
        return type(got) is type(expected) and len(got) == len(expected) and all(map(is_close, got, expected))
    if not any(isinstance(v, float | complex) or hasattr(v, "shape") for v in (got, expected)):
        return bool(got == expected)
    got, expected = (np.asarray(2 * v - 1 if isinstance(v, bool) else v) for v in (got, expected))  # False is -1.
    if got.shape != expected.shape or not {got.dtype.kind, expected.dtype.kind} <= set("ifc"):
        return False
    scale = np.abs(expected[np.isfinite(expected)]).max(initial=1)
    return bool(np.allclose(got, expected, rtol=0, atol=TOLERANCE * scale, equal_nan=True))


def _outcomes(
    run: Run, rows: Sequence[Row], errors: tuple[type[Exception], ...], fault: Callable[[Any], Fault]
) -> list[Any]:
    """Each row's result or `Fault`. A batch that fails is halved."""
    if not rows:
        return []
    if len(rows) <= _BATCH_ROWS:
        try:
            return run(rows)
        except errors as error:
            if len(rows) == 1:
                return [fault(error)]
    half = len(rows) // 2
    return _outcomes(run, rows[:half], errors, fault) + _outcomes(run, rows[half:], errors, fault)


def _failure_text(message: str, place: object) -> str:
    return f"{place}: error: {message}" if place else f"error: {message}"


def _brief(value: Any) -> str:
    return f"the failure '{printable(value.text[:300])}'" if isinstance(value, Fault) else reprlib.repr(to_json(value))
