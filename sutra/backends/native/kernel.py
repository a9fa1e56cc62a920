"""One kernel: its machine code, made when it is first needed, and a launch over a batch of rows."""

from __future__ import annotations

import contextlib
import math
import time
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp

from sutra.backends.native import memory
from sutra.backends.native.calls import STOPPED, USAGE, Call, Team, thread_count
from sutra.backends.native.loading import LOCK, Library, is_cached, object_for, runtime
from sutra.backends.native.memory import Column
from sutra.base.limits import with_deep_stack
from sutra.dialects import kernel, program, vsa
from sutra.dialects.failures import Failure
from sutra.passes import pipeline
from sutra.passes.outline_kernels.scalar import fits_lanes
from sutra.passes.outline_kernels.splitting import digest
from sutra.passes.support.building import copy_of
from sutra.passes.support.rewriting import contains, walk

_LANES = 32
_ROWS_FOR_LANES = 2048
_SECONDS_FOR_LANES = 0.002
"""A batch that takes less is not worth compiling again for."""
_SECONDS_FOR_THREADS = 0.0005
"""A batch that takes less is not worth starting a thread for."""
_DRAFT_TICKS = 200_000
"""What a draft may run, over all its launches. That is a few milliseconds."""
_EVERY_ROW = memory.column_of(array("b", [1])).shared()


class Form(NamedTuple):
    """A way to compile a kernel."""

    level: int
    lanes: int = 0


_DRAFT, _OPTIMISED, _IN_LANES = Form(0), Form(2), Form(2, _LANES)


@dataclass
class Outcome:
    """What a launch gave. The lists in `results` last only until the launch is closed."""

    results: list[array[Any]]
    failure: tuple[int, int] | None
    """The first row that failed, and its code. Later rows may not have run."""


def kernel_module(functions: Sequence[FuncOp]) -> ModuleOp:
    """Copies of a kernel's callees and then of the kernel, as `vsa-to-llvm` takes them."""
    module = ModuleOp(copies := [copy_of(function, {}) for function in functions])
    for callee in copies[:-1]:
        callee.attributes.pop(kernel.KERNEL, None)
    pipeline.run(pipeline.kernel_passes(), module)
    return module


class Kernel:
    def __init__(self, functions: Sequence[FuncOp], optimise_at_once: bool) -> None:
        """`functions` are the kernel's callees and then the kernel. They are left as they are.

        Optimising takes ten times as long as compiling plainly. So unless it is wanted at once, a kernel first runs as
        a *draft*. When that has used up its ticks it is stopped, and the launch starts again, optimised.
        """
        self.module = module = kernel_module(functions)
        copies = list(program.functions(module).values())
        self._function = copies[-1]
        self.inputs = self._function.function_type.inputs.data
        self.outputs = self._function.function_type.outputs.data
        self.failures: list[Failure] = kernel.number_failures(walk(module))[1]
        """What code 1, 2, ... means."""
        self._loops = contains(module, (vsa.WhileOp,))
        self.digest = digest(copies)
        self._code: dict[Form, tuple[int, Library]] = {}
        is_due = optimise_at_once or is_cached(self._key(_OPTIMISED))
        self._draft_ticks = 0 if is_due else _DRAFT_TICKS
        self._lanes: int | None = None if self._loops and fits_lanes(self._function) else 0
        """How many rows to run at once, or None until both ways have been timed."""
        self._seconds_per_row = math.inf

    def _key(self, form: Form) -> str:
        return f"{self.digest} {form}"

    def _entry(self, form: Form) -> int:
        """The address of the function that runs a range of rows."""
        if form not in self._code:
            with LOCK:
                if form not in self._code:
                    self._code[form] = self._load(form)
        return self._code[form][0]

    def _load(self, form: Form) -> tuple[int, Library]:
        make = partial(with_deep_stack, partial(self._compile, form))
        library = Library(runtime().object, object_for(self._key(form), make))
        library.function(kernel.PREPARE, 0)()
        return library.address(kernel.rows_symbol(self._function.sym_name.data)), library

    def _compile(self, form: Form) -> bytes:
        from sutra.backends.native import compiling
        from sutra.passes.vsa_to_llvm import to_llvm

        return compiling.to_object(compiling.link(to_llvm(self.module, form.lanes)), form.level)

    @contextlib.contextmanager
    def launch(self, inputs: Sequence[Column], rows: int, reach: Column | None = None) -> Iterator[Outcome]:
        """Run the rows where `reach` holds. All that they allocate is freed when this closes, however it does."""
        results, team = [memory.blank(type_, rows) for type_ in self.outputs], Team()
        outputs = [Column(memory.address_of(r), kernel.size_of(t)) for r, t in zip(results, self.outputs, strict=True)]
        try:
            if rows and not self._run_draft(team, _table(reach, inputs, outputs), rows):
                self._run(team, inputs, outputs, rows, reach)
            yield Outcome(results, min(team.failures, default=None))
            if not team.failures:
                for output in outputs:
                    end = output.address + rows * output.stride
                    runtime().release_items(team.calls[0].address, output.address, end, output.stride)
                USAGE.leaked += sum(call.free() for call in team.calls)
        finally:
            for call in team.calls:
                call.free()

    def _run_draft(self, team: Team, table: array[int], rows: int) -> bool:
        """Says whether the draft got through."""
        if self._draft_ticks <= 0:
            return False
        entry, call = self._entry(_DRAFT), team.calls[0]
        call.budget, call.told_to_stop = self._draft_ticks, 1
        reached = call.run(entry, memory.address_of(table), 0, rows)
        if call.status == STOPPED:
            call.free()
            team.calls[0], self._draft_ticks = Call(), 0
            return False
        self._draft_ticks = call.budget
        team.failures += [(reached, call.status)] if call.status else []
        return True

    def _run(
        self, team: Team, inputs: Sequence[Column], outputs: list[Column], rows: int, reach: Column | None
    ) -> None:
        may_use_lanes = self._lanes != 0 and rows >= _ROWS_FOR_LANES and reach is None
        if may_use_lanes:
            sizes = map(kernel.size_of, self.inputs)
            inputs = [memory.contiguous(column, size, rows) for column, size in zip(inputs, sizes, strict=True)]
        table = _table(reach, inputs, outputs)
        if may_use_lanes and self._lanes is None:
            self._choose_lanes(memory.address_of(table), rows)
        lanes = (self._lanes or 0) if may_use_lanes else 0
        run_piece = partial(_run_piece, self._entry(_OPTIMISED), lanes and self._entry(_IN_LANES), table)
        is_long = rows > 1 and self._loops and rows * self._seconds_per_row > _SECONDS_FOR_THREADS
        started = time.perf_counter()
        team.run(run_piece, rows, thread_count() if is_long else 1, lanes or 1)
        self._seconds_per_row = (time.perf_counter() - started) * len(team.calls) / rows

    def _choose_lanes(self, table: int, rows: int) -> None:
        """Lanes lose where rows halt far apart, or the processor lacks an op. So time both ways on the first rows."""
        sample = rows // 32 // _LANES * _LANES

        def seconds(form: Form) -> float:
            entry, started = self._entry(form), time.perf_counter()
            ended_well = Call().run(entry, table, 0, sample) == sample
            return time.perf_counter() - started if ended_well else math.nan

        if (alone := min(seconds(_OPTIMISED), seconds(_OPTIMISED))) * rows / sample > _SECONDS_FOR_LANES:
            self._lanes = _LANES if min(seconds(_IN_LANES), seconds(_IN_LANES)) < alone else 0


def _table(reach: Column | None, inputs: Sequence[Column], outputs: Sequence[Column]) -> array[int]:
    columns = (reach or _EVERY_ROW, *inputs, *outputs)
    return array("q", [word for column in columns for word in (column.address, column.stride)])


def _run_piece(one_row: int, in_lanes: int, table: array[int], call: Call, start: int, stop: int) -> int:
    """Rows that do not fill the lanes go one at a time, and so do those from where a lane failed."""
    if in_lanes:
        start = call.run(in_lanes, memory.address_of(table), start, stop - (stop - start) % _LANES)
    if start == stop or call.status:
        return start
    return call.run(one_row, memory.address_of(table), start, stop)
