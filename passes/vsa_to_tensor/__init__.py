"""The last conversion: every remaining `vsa` op becomes a formula over tensors, and every type is lowered."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, UnrealizedConversionCastOp
from xdsl.ir import SSAValue
from xdsl.passes import ModulePass
from xdsl.utils.exceptions import VerifyException

from sutra.base.diagnostics import CompileError
from sutra.dialects import kernel, program, vsa
from sutra.dialects import tensor_op as t
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of
from sutra.passes.support.rewriting import of_kind, require_none
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder, convert, lower_type
from sutra.passes.support.to_tensor.conversion import retype_arguments, same_op
from sutra.passes.support.vector_facts import all_strings
from sutra.passes.vsa_to_tensor import arranging, binding, lists, ngrams, scalars, sources, tensors, vectors


def _bridge(build: TermBuilder, op: UnrealizedConversionCastOp, *inputs: Term) -> Sequence[SSAValue]:
    values = [term.value for term in inputs]
    if [value.type for value in values] != [lower_type(type_) for type_ in op.result_types]:
        raise CompileError("this cast is between types that are not carried alike", location_of(op))
    return values


def _call(build: TermBuilder, op: func.CallOp, *arguments: Term) -> Sequence[SSAValue]:
    call = func.CallOp(op.callee, [term.value for term in arguments], [lower_type(type_) for type_ in op.result_types])
    call.attributes.update(op.attributes)
    build.insert(call)
    return call.results


def _retype(function: func.FuncOp) -> None:
    signature = function.function_type
    try:
        inputs, outputs = (tuple(map(lower_type, types)) for types in (signature.inputs, signature.outputs))
    except VerifyException as error:
        raise CompileError(f"this function's type has no tensor form: {error}", location_of(function)) from None
    function.function_type = program.function_type(inputs, outputs)
    for block in function.body.blocks:
        retype_arguments(block)


def _list_strings(module: ModuleOp) -> None:
    """Make `sutra.strings` hold every embedded text: it is what `nearest_string` searches."""
    if not (strings := all_strings(module)):
        for search in of_kind(ops_in(module), (vsa.NearestStringOp,)):
            message = "nearest_string has nothing to choose from: the program embeds no text"
            raise CompileError(message, location_of(search))
    program.set_strings(module, strings)


@dataclass(frozen=True)
class VsaToTensorPass(ModulePass):
    """Lowers all that is left of `vsa`, with the module's binding scheme and seed."""

    name = "vsa-to-tensor"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        options = program.get_options(op)
        rules: Rules = {
            **sources.rules(options.seed),
            **scalars.RULES,
            **lists.RULES,
            **tensors.RULES,
            **arranging.RULES,
            **vectors.RULES,
            **vectors.cosine_rules(op),
            **binding.rules(op, options),
            **ngrams.rules(options),
            UnrealizedConversionCastOp: _bridge,
            func.CallOp: _call,
            kernel.LaunchOp: same_op(kernel.LaunchOp),
        }
        kept = {*t.TENSOR_OP.operations, func.FuncOp, func.ReturnOp}
        illegal = tuple(set(map(type, ops_in(op))) - kept - rules.keys())
        # Checked first, because the conversion changes the types under any op that it does not know.
        require_none(op, illegal, "must be lowered before vsa-to-tensor; sutra-lower runs the passes in order")
        _list_strings(op)
        for function in program.functions(op).values():
            _retype(function)
        convert(op, rules, last=True)
