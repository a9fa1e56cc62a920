"""How functions report failure and learn where they are reached, once both are data.

- A function marked `FAILS` has one more result, the last: per row, 0 or the code of its first failure.
- The module's table gives the message and the place of code 1, 2, ...
- A private function marked `REACHED` has one more argument, the last: whether the row makes the call.
"""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.ir import Attribute

from sutra.base.diagnostics import CompileError, Location
from sutra.dialects import vsa
from sutra.dialects.literals import to_attribute
from sutra.dialects.program import unpack
from sutra.dialects.support import location_of

FAILS = "sutra.fails"
REACHED = "sutra.reached"
_TABLE = "sutra.failures"

Failure = tuple[str, Location | None]


def can_fail(function: FuncOp) -> bool:
    """Whether the function's last result is a status."""
    return FAILS in function.attributes


def takes_reach(function: FuncOp) -> bool:
    """Whether the function's last argument is a reach mask."""
    return REACHED in function.attributes


def get_failures(module: ModuleOp) -> list[Failure]:
    """The message and place of each failure. Code n is at index n - 1."""
    stored = module.attributes.get(_TABLE)
    rows = unpack(stored) if stored else []
    if not isinstance(rows, list) or any(
        not isinstance(row, list) or list(map(type, row)) != [str, str, int, int] for row in rows
    ):
        raise CompileError(f"expected '{_TABLE}' to list a message, a file, a line and a column for each failure")
    return [(message, Location(file, line, column) if file else None) for message, file, line, column in rows]


def set_failures(module: ModuleOp, failures: Sequence[Failure]) -> None:
    rows = [(message, at.file, at.line, at.column) if at else (message, "", 0, 0) for message, at in failures]
    if rows:
        module.attributes[_TABLE] = to_attribute(rows)


def verify_marks(function: FuncOp) -> None:
    """A function's type has the result and the argument that its marks promise."""
    inputs, outputs = function.function_type.inputs.data, function.function_type.outputs.data
    if can_fail(function) and not (outputs and _is_scalar(outputs[-1], vsa.INT, "i64")):
        raise CompileError(f"expected the last result of a '{FAILS}' function to be an int", location_of(function))
    if takes_reach(function) and not (inputs and _is_scalar(inputs[-1], vsa.BOOL, "bool")):
        raise CompileError(f"expected the last argument of a '{REACHED}' function to be a bool", location_of(function))


def _is_scalar(type_: Attribute, in_vsa: Attribute, element: str) -> bool:
    if type_ == in_vsa:
        return True
    from sutra.dialects import tensor_op  # Kernels do without it.

    return type_ == tensor_op.dense(element)
