"""Every limit on input, in one place. Each is set above real use; past it, the refusal is quick."""

import gc
import sys
import threading
from collections.abc import Callable
from typing import TypeVar

SOURCE_BYTES = 8_000_000
TOKENS = 500_000
NESTING = 2_000
"""Brackets, blocks and `else if` arms inside one another."""
EXPRESSION_DEPTH = 10_000
"""Syntax nodes inside one another, in languages whose sums and `let`s nest."""
DIM = 16_384
CAPACITY = 10_000_000
DEPTH = 100_000_000
TYPE_SIZE = 4_000
"""Scalars, texts and lists in one tuple, record or variant, once flattened."""
TYPE_PARTS = 30_000
"""Parts of one deeply nested type, written out in full."""
OBJECT_DEPTH = 24
"""Arrays and mutable records inside one another, where they are kept in lists or carried by loops."""
SPECIALISATIONS = 20_000
GROWTH = 60_000
"""Ops that unrolling and specialising one public function may make, beyond two for each character of the source."""
OPERATIONS = 500_000
"""Ops in a program after inlining."""
CELL_LENGTH = 20_000_000
"""Characters in one line or one cell of a data file."""

_T = TypeVar("_T")
_FRAMES = 200_000
_STACK_BYTES = 512 * 2**20
_OBJECTS_PER_COLLECTION = 300_000
_deep = threading.local()


def with_deep_stack(work: Callable[[], _T]) -> _T:
    """Run `work` with room to recurse over anything within the limits above.

    Parsers, xdsl's printer and its walks all recurse, and some of that goes through C frames, so raising
    Python's limit is not enough: the work runs on a thread with a large stack.
    """
    if getattr(_deep, "active", False):
        return work()
    results: list[_T] = []
    errors: list[BaseException] = []

    def run() -> None:
        _deep.active = True
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    frames, stack = sys.getrecursionlimit(), threading.stack_size(_STACK_BYTES)
    sys.setrecursionlimit(max(frames, _FRAMES))
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)  # IR is many small, long-lived objects: collecting often finds nothing
    thread = threading.Thread(target=run, daemon=True)
    try:
        thread.start()
        threading.stack_size(stack)
        thread.join()
    finally:
        gc.set_threshold(*thresholds)
    sys.setrecursionlimit(frames)
    if errors:
        raise errors[0]
    return results[0]
