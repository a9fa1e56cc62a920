"""Running emitted code in this process, and tracing its faults back to the source."""

from __future__ import annotations

import contextlib
import hashlib
import linecache
import re
import traceback
from collections.abc import Iterator
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from sutra.backends.torch.runtime.ragged import Ragged
from sutra.base.diagnostics import DataError, Location, RunError, printable
from sutra.codebook import Codebook

_COMMENT = re.compile(r" +# (\d+):(\d+)")
_MARK = "__sutra_lines__"


def row_error(message: str, location: Location | None, row: int | None) -> RunError:
    """`row` counts from 0, and the message from 1."""
    return RunError(message if row is None else f"{message} (row {row + 1})", location, row)


def _failure(message: str, place: tuple[str, int, int, str] | None, row: int | None) -> RunError:
    location = Location(place[0], place[1], place[2], place[3] or None) if place else None
    return row_error(message, location, row)


def execute(code: str, filename: str | None = None) -> dict[str, Any]:
    """The namespace of emitted code, in which lists are Sutra's own `Ragged` and failures are `RunError`s."""
    filename = filename or f"<program {hashlib.sha256(code.encode()).hexdigest()[:12]}>"
    lines = [f"{line}\n" for line in code.split("\n")]
    linecache.cache[filename] = (len(code), None, lines, filename)  # For tracebacks and torch.compile.
    namespace: dict[str, Any] = {"__name__": "program", "__file__": filename, _MARK: lines}
    exec(compile(code, filename, "exec", dont_inherit=True), namespace)
    namespace.update(Ragged=Ragged, Failure=_failure)
    del namespace["__name__"]  # Tracing would try to import a module of that name.
    return namespace


def _tensor(array: NDArray[Any]) -> torch.Tensor:
    return torch.from_numpy(np.require(array, requirements="W"))


def instantiate(code: str, codebook: Codebook, filename: str | None = None) -> torch.nn.Module:
    """The module that `code` defines. It shares the codebook's constants, and has its own copy of the weights."""
    stored = {
        "metadata": codebook.metadata,
        "strings": codebook.strings,
        "vectors": _tensor(codebook.vectors),
        "index": codebook.index,
        "tensors": {name: _tensor(array) for name, array in codebook.tensors.items()},
        "weights": {name: _tensor(array).clone() for name, array in codebook.weights.items()},
    }
    try:
        program: torch.nn.Module = execute(code, filename)["Program"](stored)
    except (SyntaxError, KeyError) as error:
        raise DataError(f"{filename or 'the program'} is damaged; build it again") from error
    except ValueError as error:
        raise DataError(str(error)) from None
    return program


def _source_of(error: BaseException, file: str) -> Location | None:
    """The place named by the comment above the innermost emitted statement that was running."""
    for frame, number in reversed(list(traceback.walk_tb(error.__traceback__))):
        for line in reversed(frame.f_globals.get(_MARK, [])[: number - 1]):
            if found := _COMMENT.match(line):
                return Location(file, int(found[1]), int(found[2]))
            if line.startswith(("def ", "class ", "    def ")):
                break
    return Location(file) if file else None


def _explain(error: BaseException) -> str:
    reason = printable(str(error).strip().partition("\n")[0])
    if isinstance(error, MemoryError) or "allocate" in reason or "out of memory" in reason:
        return "the program ran out of memory"
    if reason.startswith(("expected a full", "a product of")) or not re.search("size|shape|broadcast", reason):
        return reason
    return f"tensor sizes do not match: {reason}"


@contextlib.contextmanager
def located(file: str) -> Iterator[None]:
    """Turns an error that torch raises in code emitted from `file` into a `RunError` at its source line."""
    try:
        yield
    except (RuntimeError, IndexError, MemoryError) as error:
        raise RunError(_explain(error), _source_of(error, file)) from error
    except ValueError as error:
        raise RunError(str(error)) from error
