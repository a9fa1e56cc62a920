"""The process is the host's, unless one of our commands owns it. Only then may its settings change."""

from __future__ import annotations

import gc
import os
import queue
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from sutra.base.frames import with_frames

_T = TypeVar("_T")
_FRAMES = 200_000
_STACK_BYTES = 255 * 2**20
"""On Windows, CPython takes only stacks under 256 MiB."""
_USUAL_OBJECTS_BETWEEN_COLLECTIONS = 2_000
_OBJECTS_BETWEEN_COLLECTIONS = 300_000
_IR_OBJECTS_BETWEEN_COLLECTIONS = 5_000_000
_OWN_FRAMES = _FRAMES if sys.version_info < (3, 12) else 0
"""In Python 3.11 frames are a thread's own, and take 20 ms to get, so a deep thread keeps them between jobs."""
_IDLE_SECONDS = 1

_owned = False
_this_thread = threading.local()
_lock = threading.Lock()
_idle: list[_DeepThread] = []


def own() -> None:
    """Tune the whole process for one command.

    Importing torch makes a million objects that never die, and IR is many more: collecting often finds nothing.
    """
    global _owned
    _owned = True
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def expect_only_ir() -> None:
    """Collect still less often in a command that only compiles: nearly all that it makes is in use until it ends."""
    if _owned:
        gc.set_threshold(_IR_OBJECTS_BETWEEN_COLLECTIONS)


def expect_a_long_life() -> None:
    """Collect at Python's usual pace from now on, but leave alone what has been loaded so far."""
    if _owned:
        gc.freeze()
        gc.set_threshold(_USUAL_OBJECTS_BETWEEN_COLLECTIONS)


def is_owned() -> bool:
    return _owned


def with_deep_stack(work: Callable[[], _T]) -> _T:
    """Run `work` with room to recurse over anything within Sutra's limits.

    Parsers, xdsl's printer and its walks all recurse, and some of that goes through C frames, so more Python frames
    are not enough: the work runs on a thread with a large stack.
    """
    if getattr(_this_thread, "is_deep", False):
        return work()
    answer: queue.SimpleQueue[tuple[Any, BaseException | None]] = queue.SimpleQueue()
    with _lock:
        (_idle.pop() if _idle else _DeepThread()).jobs.put((work, answer))
    result: _T
    result, error = answer.get()
    if error is not None:
        raise error
    return result


class _DeepThread:
    def __init__(self) -> None:
        """Under `_lock`: Python takes a new thread's stack size only from a setting, which is put back at once."""
        self.jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
        thread = threading.Thread(target=self._run, name="sutra-compiler", daemon=True)
        before = threading.stack_size(_STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(before)

    def _run(self) -> None:
        _this_thread.is_deep = True
        with_frames(0 if _owned else _OWN_FRAMES, self._serve)

    def _serve(self) -> None:
        while True:
            try:
                self._do(*self.jobs.get(timeout=_IDLE_SECONDS))
            except queue.Empty:
                with _lock:
                    if self in _idle:  # Otherwise a job has just come.
                        _idle.remove(self)
                        return

    def _do(self, work: Callable[[], Any], answer: queue.SimpleQueue[Any]) -> None:
        outcome: tuple[Any, BaseException | None]
        try:
            outcome = (_under_raised_limit(work) if _owned else with_frames(_FRAMES - _OWN_FRAMES, work)), None
        except BaseException as error:
            outcome = None, error
        with _lock:
            _idle.append(self)
        answer.put(outcome)


def _under_raised_limit(work: Callable[[], _T]) -> _T:
    """The quick way, for a command: its one other thread is waiting for this work."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(_FRAMES)
    try:
        return work()
    finally:
        sys.setrecursionlimit(before)


def _forget_threads() -> None:
    """A forked child has none of them."""
    global _lock
    _lock = threading.Lock()
    _idle.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget_threads)
