"""Running emitted code in this process, and tracing its faults back to the source."""

from __future__ import annotations

import ast
import contextlib
import hashlib
import linecache
import re
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from sutra.backends.base import in_row
from sutra.backends.torch.pickling import allow_pickling
from sutra.backends.torch.runtime.ragged import Ragged
from sutra.base.diagnostics import DataError, Location, RunError, printable
from sutra.codebook import Codebook

Launch = Callable[..., Sequence[Any]]
"""What `kernel.launch` calls: `launch(symbol, reach, *arguments)`."""

_COMMENT = re.compile(r" +# (\d+):(\d+)")
_MARK = "__sutra_lines__"


def _failure(message: str, place: tuple[str, int, int, str] | None, row: int | None) -> RunError:
    error = RunError(message, Location(place[0], place[1], place[2], place[3] or None) if place else None)
    return error if row is None else in_row(error, row)


def execute(code: str, filename: str | None = None, helpers: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The namespace of emitted code, linked against `helpers`: its own copies of those are left out.

    Lists are always Sutra's `Ragged`, so that they pass between modules, and failures are `RunError`s.
    """
    filename = filename or f"<program {hashlib.sha256(code.encode()).hexdigest()[:12]}>"
    lines = [f"{line}\n" for line in code.split("\n")]
    linecache.cache[filename] = (len(code), None, lines, filename)  # For tracebacks and torch.compile.
    linked = {"Ragged": Ragged, "Failure": _failure, **(helpers or {})}
    tree = ast.parse(code, filename)
    tree.body = [node for node in tree.body if getattr(node, "name", None) not in linked]
    # It has no `__name__`, since tracing would try to import a module of that name.
    namespace: dict[str, Any] = {"__file__": filename, _MARK: lines, **linked}
    exec(compile(tree, filename, "exec", dont_inherit=True), namespace)
    return namespace


def _program_class(code: str) -> Any:
    return execute(code)["Program"]


def _tensor(array: NDArray[Any]) -> torch.Tensor:
    return torch.from_numpy(np.require(array, requirements="W"))


def instantiate(
    code: str,
    codebook: Codebook,
    filename: str | None = None,
    *,
    helpers: Mapping[str, Any] | None = None,
    extend: Callable[[type], type] | None = None,
) -> torch.nn.Module:
    """The module that `code` defines. It shares the codebook's constants, and has its own copy of the weights.

    `helpers` are as for `execute`. `extend` gives a subclass of the emitted class, to be made in its place.
    """
    stored = {
        "metadata": codebook.metadata,
        "strings": codebook.strings,
        "vectors": _tensor(codebook.vectors),
        "index": codebook.index,
        "tensors": {name: _tensor(array) for name, array in codebook.tensors.items()},
        "weights": {name: _tensor(array).clone() for name, array in codebook.weights.items()},
    }
    try:
        emitted = allow_pickling(execute(code, filename, helpers)["Program"], code, _program_class)
        program: torch.nn.Module = (extend(emitted) if extend else emitted)(stored)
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


@contextlib.contextmanager
def located(file: str) -> Iterator[None]:
    """Turns an error that torch raises in code emitted from `file` into a `RunError` at its source line."""
    try:
        yield
    except (MemoryError, torch.OutOfMemoryError) as error:
        raise RunError("the program ran out of memory", _source_of(error, file)) from error
    except (RuntimeError, IndexError) as error:
        # Ops are total, so only sizes can be at fault. On the CPU, torch has one class for both ways.
        reason = printable(str(error).strip().partition("\n")[0])
        message = f"tensor sizes do not match, or are too large for memory: {reason}"
        raise RunError(message, _source_of(error, file)) from error
    except ValueError as error:
        raise RunError(str(error)) from error
