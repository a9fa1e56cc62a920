"""The form that the globals of `vsa` and of `tensor_op` share, and the rules that tie a read to its definition."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Block, Operation
from xdsl.irdl import operand_def, prop_def

from sutra.base.diagnostics import CompileError, printable
from sutra.dialects.links import ops_in
from sutra.dialects.support import PureOp, SimpleOp, location_of


class DefineLikeOp(SimpleOp):
    """Gives the global `symbol` its value."""

    LITERALS: ClassVar = ("symbol",)
    symbol = prop_def(StringAttr)
    value = operand_def()


class GlobalLikeOp(PureOp):
    """Reads the global `symbol`."""

    LITERALS: ClassVar = ("symbol",)
    symbol = prop_def(StringAttr)


class ParameterLikeOp(PureOp):
    """The module's parameter `symbol`, which starts at `initial`."""

    LITERALS: ClassVar = ("symbol",)
    symbol = prop_def(StringAttr)
    initial = operand_def()


def verify_globals(ops: Sequence[Operation]) -> None:
    """Each global and each parameter is defined once, and a global is read in the type that it was given.

    A read with no definition is refused only when it is run or emitted, so that a pass can be tried on a fragment.
    """
    defines: dict[str, DefineLikeOp] = {}
    parameters: dict[str, ParameterLikeOp] = {}
    for op in ops:
        if isinstance(op, DefineLikeOp) and defines.setdefault(op.symbol.data, op) is not op:
            raise _error(op, f"defines '{printable(op.symbol.data)}' a second time")
        if isinstance(op, ParameterLikeOp) and parameters.setdefault(op.symbol.data, op) is not op:
            raise _error(op, f"declares the parameter '{printable(op.symbol.data)}' a second time")
    for op in ops:
        if isinstance(op, GlobalLikeOp) and op.symbol.data in defines:
            defined = defines[op.symbol.data].value.type
            if op.result.type != defined:
                raise _error(op, f"reads '{printable(op.symbol.data)}' as a {op.result.type}, but it is a {defined}")


def verify_definitions(body: Block) -> None:
    """The initialiser defines a global whatever happens, and before it reads it."""
    defined = {op.symbol.data for op in ops_in(body) if isinstance(op, DefineLikeOp)}
    ready: set[str] = set()
    for op in ops_in(body):
        if isinstance(op, DefineLikeOp):
            if op.parent is not body:
                raise _error(op, "cannot stand in a branch or a loop")
            ready.add(op.symbol.data)
        elif isinstance(op, GlobalLikeOp) and op.symbol.data in defined and op.symbol.data not in ready:
            raise _error(op, f"reads '{printable(op.symbol.data)}' before its definition")


def _error(op: Operation, reason: str) -> CompileError:
    return CompileError(f"'{op.name}' {reason}", location_of(op))
