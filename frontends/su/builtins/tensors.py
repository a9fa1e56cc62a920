"""The `Tensor` class, and raw buffers."""

from __future__ import annotations

from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.arithmetic import entrywise
from sutra.frontends.su.semantics.types import FULL, Sizes, describe, is_real, raw, sizes_of
from sutra.plugin import Context, MathFunction, Value, vsa
from sutra.plugin.types import NUMBER, VECTOR


def _operand(context: Context, value: Value, highest_rank: int | None = None) -> tuple[Value, Sizes]:
    value = views.meaning(context, value)
    sizes = sizes_of(value.type)
    if highest_rank and len(sizes) > highest_rank:
        wanted = "a vector" if highest_rank == 1 else "a vector or a matrix"
        raise context.error(f"expected {wanted}, got a tensor with {len(sizes)} axes")
    return value, sizes


@builtin("Tensor.Normalize", embeds=True)
def normalize(context: Context, value: Value) -> Value:
    value = views.meaning(context, value)
    return context.apply(vsa.NormalizeOp, value).typed(value.type)


@builtin("Tensor.Entries", embeds=True)
def entries(context: Context, value: Value) -> Value:
    """The same vector, by way of a raw tensor, which shows that it is no lifted number."""
    if (value := views.meaning(context, value)).type != VECTOR:
        return value
    return views.as_vector(context, views.tensor_of(context, value, (None,)))


@builtin("Tensor.Norm", embeds=True)
def norm(context: Context, value: Value) -> Value:
    return context.apply(vsa.NormOp, views.meaning(context, value))


@builtin("Tensor.hadamard", embeds=True)
def hadamard(context: Context, a: Value, b: Value) -> Value:
    return entrywise(context, views.meaning(context, a), views.meaning(context, b), vsa.MulOp)


@builtin("Tensor.Dot", embeds=True)
def dot(context: Context, a: Value, b: Value) -> Value:
    (a, left), (b, right) = _operand(context, a), _operand(context, b)
    if len(left) == len(right) == 1:
        return matmul(context, a, b)
    total = hadamard(context, a, b)
    while total.type != NUMBER:
        total = context.apply(vsa.ReduceOp, "sum", total)
    return total


@builtin("Tensor.MatrixMul Tensor.matmul", embeds=True)
def matmul(context: Context, a: Value, b: Value) -> Value:
    (a, left), (b, right) = _operand(context, a, 2), _operand(context, b, 2)
    views.same_size(context, left[-1], right[0])
    return views.tensor_of(context, context.apply(vsa.MatmulOp, a, b), left[:-1] + right[1:])


@builtin("Tensor.Outer", embeds=True)
def outer(context: Context, a: Value, b: Value) -> Value:
    (a, left), (b, right) = _operand(context, a, 1), _operand(context, b, 1)
    return context.apply(vsa.OuterOp, a, b).typed(raw(left + right))


@builtin("Tensor.TensorProduct Tensor.tensor_product", embeds=True)
def kronecker(context: Context, a: Value, b: Value) -> Value:
    (a, left), (b, right) = _operand(context, a, 2), _operand(context, b, 2)
    pairs = list(zip((1, *left)[-2:], (1, *right)[-2:], strict=True))[-max(len(left), len(right)) :]
    sizes = tuple(x * y if x and y and FULL not in (x, y) else None for x, y in pairs)
    return context.apply(vsa.KronOp, a, b).typed(raw(sizes))


@builtin("Tensor.Transpose", embeds=True)
def transpose(context: Context, value: Value) -> Value:
    value, sizes = _operand(context, value)
    if len(sizes) == 1:
        return value
    return context.apply(vsa.TransposeOp, value).typed(raw((*sizes[:-2], sizes[-1], sizes[-2])))


@builtin("Tensor.RotationFor Tensor.rotation_for", embeds=True)
def rotation(context: Context, role: Value) -> Value:
    return context.apply(vsa.RotationOp, views.full(context, role)).typed(raw((FULL, FULL)))


@builtin("vector_literal")
def vector_literal(context: Context, first: Value, *others: Value) -> Value:
    return views.stack(context, [views.as_number(context, value) for value in (first, *others)])


@builtin("matrix_literal", embeds=True)
def matrix_literal(context: Context, first: Value, *others: Value) -> Value:
    for value in (first, *others):
        if is_real(value.type):
            raise context.error(f"expected a row, such as 'vector_literal(1, 2)', got {describe(value.type)}")
    return views.stack(context, [_operand(context, value, 1)[0] for value in (first, *others)])


@builtin("sin_buf")
def sin_buf(context: Context, value: Value) -> Value:
    value = views.meaning(context, value)
    return context.apply(vsa.MathOp, MathFunction.SIN, value).typed(value.type)


@builtin("cos_buf")
def cos_buf(context: Context, value: Value) -> Value:
    value = views.meaning(context, value)
    return context.apply(vsa.MathOp, MathFunction.COS, value).typed(value.type)
