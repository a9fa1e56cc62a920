"""Replaces each op of a dialect by a formula, in one walk over the module.

A conversion that runs alone leaves other dialects' ops as they are, so it bridges the two kinds of type with
`builtin.unrealized_conversion_cast`. The last conversion retypes everything, and the bridges fall away.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache
from typing import Any, TypeAlias

from xdsl.dialects.builtin import ModuleOp, UnrealizedConversionCastOp
from xdsl.ir import Attribute, Block, Operation, SSAValue
from xdsl.utils.exceptions import VerifyException

from sutra.base.diagnostics import CompileError
from sutra.dialects import tensor_op as t
from sutra.dialects import vsa, worlds
from sutra.dialects.links import create, free, operands_of, ops_in, replace_uses
from sutra.dialects.support import location_of
from sutra.passes.support.rewriting import erase_unused, parts_of
from sutra.passes.support.to_tensor.terms import Term, TermBuilder

Rule: TypeAlias = Callable[..., "Term | Sequence[SSAValue]"]
"""`rule(build, op, *operands)` gives what replaces the results of `op`. The operands are lowered `Term`s."""
Rules: TypeAlias = Mapping[type[Operation], Rule]

_SIMPLE_TYPES: dict[type[Attribute], Attribute] = {
    vsa.IntType: t.I64,
    vsa.NumberType: t.F64,
    vsa.TruthType: t.F64,
    vsa.BoolType: t.BOOL,
    vsa.TextType: t.TEXT,
    vsa.VectorType: t.VECTOR,
    worlds.WeightsType: t.dense("f64", 1),
}


@cache
def lower_type(type_: Attribute) -> Attribute:
    """How a `vsa` type is carried at run time. Any other type is returned as it is."""
    if isinstance(type_, vsa.TensorType):
        return t.dense("real", type_.rank.data)
    if isinstance(type_, vsa.ListType):
        return t.RaggedType(lower_type(type_.element))
    if isinstance(type_, vsa.StackType):
        return t.StackType(lower_type(type_.element))
    return _SIMPLE_TYPES.get(type(type_), type_)


def bridge(build: TermBuilder, value: SSAValue, type_: Attribute) -> SSAValue:
    """`value` as seen in the other kind of type."""
    if value.type == type_:
        return value
    owner = value.owner
    if type(owner) is UnrealizedConversionCastOp and len(inputs := operands_of(owner)) == 1 and inputs[0].type == type_:
        return inputs[0]
    made: Operation
    if isinstance(owner, vsa.ConstantOp) and type_ in (t.BOOL, t.I64, t.F64):
        made = t.ConstantOp(owner.literal("value"), result=type_)
    else:
        made = create(UnrealizedConversionCastOp, (value,), (type_,))
    build.insert(made)
    made.results[0].name_hint = value.name_hint
    return made.results[0]


def convert(module: ModuleOp, rules: Rules, *, last: bool = False) -> None:
    """Apply `rules`. Unless this is the `last` conversion, the ops that stay keep their operands' types."""
    shared: dict[Hashable, SSAValue] = {}
    for part in parts_of(module):
        # A rule may move regions, so the ops are listed before any is replaced.
        if matches := [op for op in ops_in(part) if type(op) in rules]:
            for op in matches:
                try:
                    _replace(TermBuilder(op, shared), op, rules[type(op)], last)
                except VerifyException as error:  # It holds a type that is not ours.
                    raise CompileError(f"'{op.name}' has no tensor form: {error}", location_of(op)) from None
            erase_unused(part)


def _replace(build: TermBuilder, op: Operation, rule: Rule, last: bool) -> None:
    values = [bridge(build, value, lower_type(value.type)) for value in operands_of(op)]
    made = rule(build, op, *[Term(build, value) for value in values])
    for old, new in zip(op.results, (made.value,) if isinstance(made, Term) else made, strict=True):
        if (name := old.name_hint) and not (new.name_hint and new in values):
            new.name_hint = name
        replace_uses(old, new if last else bridge(build, new, old.type))
    free(op)


def same_op(kind: type[Any]) -> Rule:
    """The rule for an op that has a twin in `tensor_op`, with the same literals and operands."""

    def rule(build: TermBuilder, op: Operation, *operands: Term) -> Sequence[SSAValue]:
        types = [lower_type(type_) for type_ in op.result_types]
        twin: Operation = create(kind, [term.value for term in operands], types, like=op)
        build.insert(twin)
        return twin.results

    return rule


def retype_arguments(block: Block) -> None:
    """Give the block's arguments their lowered types."""
    for argument in block.args:
        # xdsl's own way makes a new argument and a new tuple of them, which is quadratic in their number.
        argument._type = lower_type(argument.type)
