"""Vectors, matrices of vectors, and tensors of scores."""

from __future__ import annotations

from sutra.frontends.python.semantics import errors, numbers, values
from sutra.frontends.python.semantics.values import NUMBERS, TENSOR, each, family
from sutra.plugin import Context, Value, lists, vsa
from sutra.plugin.types import NUMBER, VECTOR, Leaf, List

VECTORS = Leaf(vsa.tensor(2), "matrix")
"""A matrix whose rows are full vectors."""
_OPS = {"add": vsa.AddOp, "sub": vsa.SubOp, "mul": vsa.MulOp, "truediv": vsa.DivOp, "pow": vsa.PowOp}


def binary(context: Context, name: str, a: Value, b: Value) -> Value | None:
    """Entry by entry, or `@`. One operand is a tensor."""
    if not {family(a), family(b)} <= {TENSOR, *NUMBERS}:
        return None
    a, b = (side if family(side) == TENSOR else numbers.real(context, side) for side in (a, b))
    if name == "matmul" and NUMBER not in (a.type, b.type):
        product = context.apply(vsa.MatmulOp, a, b)
        return _with_full_axis(context, product) if b.type == VECTORS else product
    if name not in _OPS:
        return None
    result = context.apply(_OPS[name], a, b)
    return _with_full_axis(context, result) if {a.type, b.type} & {VECTOR, VECTORS} else result


def _with_full_axis(context: Context, tensor: Value) -> Value:
    if vsa.rank_of(tensor.ssa.type) == 1 and tensor.type != VECTOR:
        return context.apply(vsa.ConvertOp, tensor, result=vsa.VECTOR)
    return tensor.typed(VECTORS) if tensor.ssa.type == VECTORS.ir else tensor


def full_axes(tensor: Value) -> tuple[bool, ...]:
    """For each axis, whether it is a full vector's."""
    rank = vsa.rank_of(tensor.ssa.type)
    return tuple(axis == rank - 1 and tensor.type in (VECTOR, VECTORS) for axis in range(rank))


def with_axes(context: Context, tensor: Value, full: tuple[bool, ...]) -> Value:
    return _with_full_axis(context, tensor) if full[-1] else tensor


def row(context: Context, tensor: Value, index: Value) -> Value:
    found = lists.get_unchecked(context, tensor, index)
    return _with_full_axis(context, found) if tensor.type == VECTORS else found


def of(context: Context, value: Value) -> Value:
    """A tensor, from one or from a list, of known length, of numbers or tensors."""

    def convert(one: Value) -> Value:
        if family(one) == TENSOR:
            return one
        if family(one) not in (values.LIST, "tuple"):
            errors.wrong_type(context, one, "a tensor or a list")
        if not (known := lists.known_items(context, values.items_in(context, one))):
            values.refuse(context, "a tensor from a list that is empty, or whose length is not known at compile time")
        rows = [numbers.real(context, item) if family(item) in NUMBERS else of(context, item) for item in known]
        stacked = context.apply(vsa.StackOp, *rows)
        return stacked.typed(VECTORS) if rows[0].type == VECTOR else stacked

    return each(context, value, convert)


def candidates(context: Context, value: Value) -> Value:
    """A tensor as it is, or the core list of a list of vectors."""
    if family(value) == TENSOR:
        return value
    is_listed = family(value) in (values.LIST, "tuple")
    if is_listed and (listed := lists.as_list(context, values.items_in(context, value))).type == List(VECTOR):
        return listed
    errors.wrong_type(context, value, "a vector, a matrix or a list of vectors")
