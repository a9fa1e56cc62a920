"""Checks that a module is ready to be emitted as pure tensor code. It changes nothing."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Attribute, Operation
from xdsl.passes import ModulePass

from sutra.base.diagnostics import CompileError
from sutra.dialects import kernel, program
from sutra.dialects import tensor_op as t
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of

_ALLOWED: set[type[Operation]] = {*t.TENSOR_OP.operations, func.CallOp, func.ReturnOp, kernel.LaunchOp}
_PLAIN = {kind for kind in _ALLOWED if not issubclass(kind, (*t.BUILD_TIME_OPS, t.DefineOp, t.GlobalOp))}


def _is_lowered(type_: Attribute) -> bool:
    return _is_lowered(type_.item) if isinstance(type_, t.RaggedType | t.StackType) else isinstance(type_, t.DenseType)


def _refuse(op: Operation, reason: str) -> CompileError:
    return CompileError(f"'{op.name}' {reason}", location_of(op))


def _check_function(function: func.FuncOp, defined: dict[str, Attribute]) -> None:
    """Check one function. The initialiser, which is checked first, adds its globals to `defined`."""
    at_build_time = function.sym_name.data == program.INITIALISER
    for type_ in function.function_type.inputs:
        if not _is_lowered(type_):
            raise _refuse(function, f"takes a {type_}, which is not a tensor type; run vsa-to-tensor")
    for op in ops_in(function):
        if type(op) in _PLAIN:
            continue
        if type(op) not in _ALLOWED:
            raise _refuse(op, "is not a tensor op; sutra-lower runs the passes that remove it")
        if isinstance(op, t.BUILD_TIME_OPS) and not at_build_time:
            raise _refuse(op, "needs the host, so it may stand only in the initialiser; run hoist-constants")
        if isinstance(op, t.DefineOp):
            if op.symbol.data in defined:
                raise _refuse(op, f"defines '{op.symbol.data}' a second time")
            defined[op.symbol.data] = op.value.type
        elif isinstance(op, t.GlobalOp) and defined.get(op.symbol.data) != op.result.type:
            raise _refuse(op, f"reads '{op.symbol.data}', which the initialiser has not defined as a {op.result.type}")


@dataclass(frozen=True)
class VerifyPurityPass(ModulePass):
    """Refuses any op outside `tensor_op`, and anything outside the initialiser that needs the host."""

    name = "verify-purity"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        for inner in op.ops:
            if not isinstance(inner, func.FuncOp):
                raise _refuse(inner, "stands outside any function")
        defined: dict[str, Attribute] = {}
        for _, function in sorted(program.functions(op).items(), key=lambda item: item[0] != program.INITIALISER):
            _check_function(function, defined)
