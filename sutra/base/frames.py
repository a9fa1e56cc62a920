"""Room for deep recursion. The emitter copies this into programs, so it stands alone, imports included."""

from collections.abc import Callable
from typing import Any


def with_frames(count: int, work: Callable[..., Any], *arguments: Any) -> Any:
    """`work(*arguments)`, with room for `count` more frames on this thread. The recursion limit ends as it began."""
    import contextlib, ctypes, sys  # noqa: E401, I001  # fmt: skip

    def shift(change: int) -> None:
        if sys.version_info < (3, 12):
            # Here the limit guards the C stack of every thread, so it stays. These two move one thread's own count.
            for _ in range(change):
                ctypes.pythonapi.Py_LeaveRecursiveCall()
            for _ in range(-change):
                ctypes.pythonapi.Py_EnterRecursiveCall(b"")
        else:
            # Additions commute, and this one runs no bytecode between reading and writing, so threads cannot race.
            with contextlib.suppress(ValueError, RecursionError):  # Someone has set a limit since, which stands.
                next(map(sys.setrecursionlimit, map(change.__add__, iter(sys.getrecursionlimit, None))))

    shift(count)
    try:
        return work(*arguments)
    finally:
        shift(-count)
