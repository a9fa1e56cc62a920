"""One kernel: its machine code, made when it is first needed, and a launch over a batch of rows."""

from __future__ import annotations

import contextlib
import math
import time
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from xdsl.dialects.builtin import ModuleOp

from sutra.backends.native import memory
from sutra.backends.native.calls import USAGE, Call, Team, thread_count
from sutra.backends.native.loading import LOCK, Library, object_for, runtime
from sutra.backends.native.memory import Column
from sutra.base.limits import with_deep_stack
from sutra.dialects import kernel, new_context, program, vsa
from sutra.dialects.failures import Failure
from sutra.passes import pipeline
from sutra.passes.outline_kernels.scalar import fits_lanes
from sutra.passes.outline_kernels.splitting import digest
from sutra.passes.rewriting import contains, walk

_LANES = 32
_ROWS_FOR_LANES = 2048
_SECONDS_FOR_LANES = 0.002
"""A batch that takes less is not worth compiling again for."""
_SECONDS_FOR_THREADS = 0.0005
"""A batch that takes less is not worth starting a thread for."""
_OPS_TO_OPTIMISE_FULLY = 5_000
_EVERY_ROW = memory.column_of(array("b", [1])).shared()


@dataclass
class Outcome:
    """What a launch gave. The lists in `results` last only until the launch is closed."""

    results: list[array[Any]]
    failure: tuple[int, int] | None
    """The first row that failed, and its code. Later rows may not have run."""


class Kernel:
    def __init__(self, module: ModuleOp) -> None:
        """`module` has the kernel and its callees, as `split_kernels` gives them."""
        with_deep_stack(partial(pipeline.apply, pipeline.FOR_KERNELS, module))
        self._module = module
        self._function = next(filter(kernel.is_kernel, program.functions(module).values()))
        self.inputs = self._function.function_type.inputs.data
        self.outputs = self._function.function_type.outputs.data
        self.failures: list[Failure] = kernel.number_failures(walk(module))[1]
        """What code 1, 2, ... means."""
        self._loops = contains(module, (vsa.WhileOp,))
        self._code: dict[int, tuple[int, Library]] = {}
        self._lanes: int | None = None if self._loops and fits_lanes(self._function) else 0
        """How many rows to run at once, or None until both ways have been timed."""
        self._seconds_per_row = math.inf

    def _entry(self, lanes: int) -> int:
        """The address of the function that runs a range of rows."""
        if lanes not in self._code:
            with LOCK:
                if lanes not in self._code:
                    self._code[lanes] = self._load(lanes)
        return self._code[lanes][0]

    def _load(self, lanes: int) -> tuple[int, Library]:
        make = partial(with_deep_stack, partial(self._compile, lanes))
        library = Library(runtime().object, object_for(f"{digest(self._module)} {lanes}", make))
        library.function(kernel.PREPARE, 0)()
        return library.address(kernel.rows_symbol(self._function.sym_name.data)), library

    def _compile(self, lanes: int) -> bytes:
        from sutra.backends.native import compiling
        from sutra.passes.vsa_to_llvm import VsaToLlvmPass

        size, module = sum(1 for _ in walk(self._module)), self._module.clone()
        VsaToLlvmPass(lanes).apply(new_context(), module)
        level = 0 if not self._loops else 2 if size <= _OPS_TO_OPTIMISE_FULLY else 1
        return compiling.to_object(compiling.link(module), level)

    @contextlib.contextmanager
    def launch(self, inputs: Sequence[Column], rows: int, reach: Column | None = None) -> Iterator[Outcome]:
        """Run the rows where `reach` holds. All that they allocate is freed when this closes, however it does."""
        results, team = [memory.blank(type_, rows) for type_ in self.outputs], Team()
        outputs = [Column(memory.address_of(r), kernel.size_of(t)) for r, t in zip(results, self.outputs, strict=True)]
        try:
            if rows:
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

    def _run(
        self, team: Team, inputs: Sequence[Column], outputs: list[Column], rows: int, reach: Column | None
    ) -> None:
        may_use_lanes = self._lanes != 0 and rows >= _ROWS_FOR_LANES and reach is None
        if may_use_lanes:
            sizes = map(kernel.size_of, self.inputs)
            inputs = [memory.contiguous(column, size, rows) for column, size in zip(inputs, sizes, strict=True)]
        columns = (reach or _EVERY_ROW, *inputs, *outputs)
        table = array("q", [word for column in columns for word in (column.address, column.stride)])
        if may_use_lanes and self._lanes is None:
            self._choose_lanes(memory.address_of(table), rows)
        lanes = (self._lanes or 0) if may_use_lanes else 0
        run_piece = partial(_run_piece, self._entry(0), lanes and self._entry(lanes), table)
        is_long = rows > 1 and self._loops and rows * self._seconds_per_row > _SECONDS_FOR_THREADS
        started = time.perf_counter()
        team.run(run_piece, rows, thread_count() if is_long else 1, lanes or 1)
        self._seconds_per_row = (time.perf_counter() - started) * len(team.calls) / rows

    def _choose_lanes(self, table: int, rows: int) -> None:
        """Lanes lose where rows halt far apart, or the processor lacks an op. So time both ways on the first rows."""
        sample = rows // 32 // _LANES * _LANES

        def seconds(lanes: int) -> float:
            entry, started = self._entry(lanes), time.perf_counter()
            ended_well = Call().run(entry, table, 0, sample) == sample
            return time.perf_counter() - started if ended_well else math.nan

        if (alone := min(seconds(0), seconds(0))) * rows / sample > _SECONDS_FOR_LANES:
            self._lanes = _LANES if min(seconds(_LANES), seconds(_LANES)) < alone else 0


def _run_piece(one_row: int, in_lanes: int, table: array[int], call: Call, start: int, stop: int) -> int:
    """Rows that do not fill the lanes go one at a time, and so do those from where a lane failed."""
    if in_lanes:
        start = call.run(in_lanes, memory.address_of(table), start, stop - (stop - start) % _LANES)
    if start == stop or call.status:
        return start
    return call.run(one_row, memory.address_of(table), start, stop)
