"""The state of running machine code, and the sharing of a batch's rows among threads."""

from __future__ import annotations

import ctypes
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass

from sutra.backends.native.loading import runtime

STOPPED = -1
"""The status of a call that was told to stop."""
_FIRST_BUDGET = 2**22
_PIECES_PER_THREAD = 16

_SAVE, _RESTORE, _CHECK = (
    ctypes.cast(getattr(ctypes.pythonapi, name), ctypes.c_void_p).value
    for name in ("PyEval_SaveThread", "PyEval_RestoreThread", "PyErr_CheckSignals")
)


@dataclass
class Usage:
    """The allocation counter, which tests and benchmarks read."""

    peak_bytes: int = 0
    """The most that one thread of a kernel has held."""
    leaked: int = 0
    """Buffers that were still there after a kernel had ended well and its results had been released."""


USAGE = Usage()


class Call(ctypes.Structure):
    """One thread's part in a launch. `%Call` in shared.ll has the same fields."""

    _fields_ = [
        ("status", ctypes.c_int64),
        ("buffers", ctypes.c_void_p),
        ("budget", ctypes.c_int64),
        ("held_bytes", ctypes.c_int64),
        ("peak_bytes", ctypes.c_int64),
        ("told_to_stop", ctypes.c_int64),
        ("thread", ctypes.c_void_p),
        ("save_thread", ctypes.c_void_p),
        ("restore_thread", ctypes.c_void_p),
        ("check_signals", ctypes.c_void_p),
    ]

    def __init__(self) -> None:
        sees_signals = threading.current_thread() is threading.main_thread()
        super().__init__(0, None, _FIRST_BUDGET, 0, 0, 0, None, _SAVE, _RESTORE, _CHECK if sees_signals else None)
        self.address = ctypes.addressof(self)
        self.start = 0
        """The first row of the piece that it is running."""

    def run(self, function: int, columns: int, start: int, stop: int) -> int:
        """Gives the row that failed, or else `stop`. Other threads run meanwhile."""
        reached: int = runtime().run(function, self.address, columns, start, stop)
        return reached

    def free(self) -> int:
        """Free all that the call still holds, and say how many buffers that was."""
        USAGE.peak_bytes = max(USAGE.peak_bytes, self.peak_bytes)
        return int(runtime().sweep(self.address)) if self.buffers else 0


def thread_count() -> int:
    """As many as torch uses or, if it is not loaded, would use."""
    if (torch := sys.modules.get("torch")) is not None and hasattr(torch, "get_num_threads"):
        return int(torch.get_num_threads())
    if (chosen := os.environ.get("OMP_NUM_THREADS", "")).isdecimal() and int(chosen):
        return int(chosen)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Team:
    """Threads that take pieces of a batch in order. This one is among them."""

    def __init__(self) -> None:
        self.calls = [Call()]
        self.failures: list[tuple[int, int]] = []
        """Rows that failed, each with its code. The first row's is the one to report."""

    def run(self, run_piece: Callable[[Call, int, int], int], rows: int, threads: int, multiple: int) -> None:
        """`run_piece` gives the row that failed, or else its last argument. A piece is a `multiple` of rows."""
        size = -(-rows // (multiple * (threads * _PIECES_PER_THREAD if threads > 1 else 1))) * multiple
        starts = iter(range(0, rows, size))

        def work(call: Call) -> None:
            for call.start in starts:
                if call.told_to_stop or any(row < call.start for row, _ in self.failures):
                    return
                stop = min(call.start + size, rows)
                if (reached := run_piece(call, call.start, stop)) < stop:
                    return self._fail(call, reached)

        helpers: list[tuple[threading.Thread, threading.Event]] = []
        try:
            for _ in range(min(threads, rows) - 1):
                self._start(work, helpers)
            work(self.calls[0])
            for _, done in helpers:
                done.wait()
        finally:  # After Ctrl-C, too, no thread may outlive the memory that it reads.
            for call in self.calls:
                call.told_to_stop = 1
            for helper, _ in helpers:
                helper.join()

    def _start(self, work: Callable[[Call], None], helpers: list[tuple[threading.Thread, threading.Event]]) -> None:
        self.calls.append(call := Call())
        call.check_signals, done = None, threading.Event()

        def run() -> None:
            try:
                work(call)
            finally:
                done.set()

        helper = threading.Thread(target=run, daemon=True)
        try:
            helper.start()
        except RuntimeError:  # The system has no more threads to give, so the others do the work.
            return
        helpers.append((helper, done))

    def _fail(self, call: Call, row: int) -> None:
        if call.status != STOPPED:
            self.failures.append((row, call.status))
            for other in self.calls:
                if other.start > row:
                    other.told_to_stop = 1
