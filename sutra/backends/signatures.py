"""What back ends read from a module: its signatures, which IR written by hand may lack, and its stage."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.ir import Attribute

from sutra.base.diagnostics import CompileError
from sutra.base.signature import Shape, Signature
from sutra.dialects import failures, program, vsa
from sutra.dialects.support import location_of

_SHAPES: dict[Attribute, str] = {
    vsa.INT: "int",
    vsa.NUMBER: "number",
    vsa.BOOL: "bool",
    vsa.TRUTH: "truth",
    vsa.TEXT: "text",
    vsa.VECTOR: "vector",
}


def shape_of(type_: Attribute, function: FuncOp) -> Shape:
    from sutra.dialects import tensor_op as t  # Source gives its own signatures, and kernels need no `tensor_op`.

    lowered: dict[Attribute, str] = {t.I64: "int", t.F64: "number", t.BOOL: "bool", t.TEXT: "text", t.VECTOR: "vector"}
    if shape := _SHAPES.get(type_) or lowered.get(type_):
        return shape
    if isinstance(type_, vsa.ListType):
        return ["list", shape_of(type_.element, function)]
    if isinstance(type_, t.RaggedType):
        return ["list", shape_of(type_.item, function)]
    if isinstance(type_, vsa.TensorType):
        return ["tensor", type_.rank.data]
    if isinstance(type_, t.DenseType):
        return ["tensor", type_.rank]
    raise CompileError(f"a public function cannot take or return {type_}", location_of(function))


def signature_of(function: FuncOp) -> Signature:
    """The function's own signature, or else the one that its types suggest."""
    if (signature := program.get_signature(function)) is not None:
        return signature
    if function.is_declaration:
        raise CompileError("a public function needs a body", location_of(function))
    params = [(arg.name_hint or f"arg{arg.index}", shape_of(arg.type, function)) for arg in function.args]
    results = [shape_of(type_, function) for type_ in function.function_type.outputs]
    if failures.can_fail(function):
        results = results[:-1]
    result = "unit" if not results else results[0] if len(results) == 1 else ["tuple", *results]
    return Signature(function.sym_name.data, tuple(params), result)


def add_signatures(module: ModuleOp) -> None:
    """Record each public function's signature. Before lowering, types still tell a truth from a number."""
    for function in filter(program.is_public, program.functions(module).values()):
        program.set_signature(function, signature_of(function))


def public_signatures(module: ModuleOp) -> tuple[dict[str, Signature], str | None]:
    """By their names in the source; and the entry's name, if it is among them."""
    public = {symbol: signature_of(op) for symbol, op in program.functions(module).items() if program.is_public(op)}
    entry = public.get(program.get_entry(module))
    return {signature.name: signature for signature in public.values()}, entry.name if entry else None


def require_vsa(module: ModuleOp, needed_by: str) -> None:
    """Refuse a module that has ops of a later stage. `needed_by` is the subject of the message."""
    for op in module.walk():
        if op.dialect_name() not in ("builtin", "func", "vsa", "prob"):
            message = f"{needed_by} needs source or vsa IR, and '{op.name}' is from a later stage"
            raise CompileError(message, location_of(op))
    for function in filter(failures.can_fail, program.functions(module).values()):
        message = f"{needed_by} needs source or vsa IR, and this function's status is from a later stage"
        raise CompileError(message, location_of(function))
