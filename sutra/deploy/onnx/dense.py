"""The ops that move, multiply and reduce the axes of dense tensors."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce

import numpy as np
from xdsl.ir import Operation

from sutra.deploy.onnx.graph import Term, concat, count_to, join, where
from sutra.deploy.onnx.scalars import maximum
from sutra.dialects import tensor_op as t

_END = 2**63 - 1


def take(table: Term, index: Term, sources: Term | None = None) -> Term:
    """For each row, the entries at `index`, limited to the table. One that all rows share is not copied per row.

    `sources` says which of the tables each row reads, if not its own.
    """
    rows, width = table.size(0), table.size(1)
    flat = table.reshape([rows * width, table.sizes(2)], table.rank - 1)
    place = index.apply("Clip", 0, (width - 1).squeeze(0)) + ((sources or count_to(rows)) * width).lifted(index.rank)
    return flat.reshaped("Gather", place, gains=index.rank - 1)


def not_empty(table: Term) -> Term:
    """With an entry of zeros, if it has none."""
    if table.known is not None and table.known.shape[1]:
        return table
    return table.resized(1, maximum(table.size(1), 1))


def _transposed(x: Term) -> Term:
    if x.known is not None:
        return x.graph.constant(x.known.swapaxes(-1, -2))
    return x.reshaped("Transpose", perm=[*range(x.rank - 2), x.rank - 1, x.rank - 2])


def product(a: Term, b: Term) -> Term:
    """A constant loses its batch axis, so that the whole batch makes one product."""
    if a.known is not None and b.known is None and b.rank == 2:
        return product(b, _transposed(a) if a.rank == 3 else a)
    if b.known is not None:
        return a.reshaped("MatMul", a.graph.constant(b.known[0]), gains=b.rank - 3)
    result = (a if a.rank == 3 else a.unsqueeze(1)).reshaped("MatMul", b.lifted(3))
    result = result if b.rank == 3 else result.squeeze(2)
    return result if a.rank == 3 else result.squeeze(1)


def linear(x: Term, weight: Term) -> Term:
    return product(x, _transposed(weight))


def _einsum(op: t.EinsumOp, a: Term, b: Term) -> Term:
    equation = "..." + op.equation.data.replace(",", ",...").replace("->", "->...")
    return a.reshaped("Einsum", b, gains=t.type_of(op.result).rank + 1 - a.rank, equation=equation)


def _bag(op: t.BagOp, weights: Term, *inputs: Term) -> Term:
    tables, indices = inputs[: len(inputs) // 2], inputs[len(inputs) // 2 :]
    return product(weights, reduce(Term.__mul__, map(take, tables, indices)))


def _reduce(op: t.ReduceOp, x: Term) -> Term:
    axis, keep = op.axis.data, op.keeps_axis
    if op.kind.data is t.Reduction.SUM:
        return _total(x, axis, keep)
    if op.kind.data is t.Reduction.LOGSUMEXP:
        return _log_sum_exp(x, axis, keep)
    extreme = x.reduce("Max" if op.kind.data is t.Reduction.AMAX else "Min", axis, keep)
    return where(x.is_nan().reduce("Max", axis, keep), math.nan, extreme) if x.is_float else extreme


def _log_sum_exp(x: Term, axis: int, keep: bool) -> Term:
    largest = x.reduce("Max", axis, keep=True)
    shift = where(largest.apply("Abs") < math.inf, largest, 0)
    result = (x - shift).apply("Exp").reduce("Sum", axis, keep=True).apply("Log") + shift
    return result if keep else result.squeeze(axis)


def _total(x: Term, axis: int, keep: bool) -> Term:
    """onnxruntime's sum of ints goes through floats, and its running sum does not."""
    if x.is_float:
        return x.reduce("Sum", axis, keep)
    sums = x.resized(axis, x.size(axis) + 1).reshaped("CumSum", x.graph.constant(axis, np.int64)).cut(axis, -1, _END)
    return sums if keep else sums.squeeze(axis)


def argmax(x: Term, keep: bool = False) -> Term:
    """A NaN counts as the largest."""
    if not x.is_float:
        return x.argmax(keep)
    is_nan = x.is_nan()
    return where(is_nan.reduce("Max", -1, keep), is_nan.to(np.int32).argmax(keep), x.argmax(keep))


def _sorted(keys: Term) -> tuple[Term, Term]:
    """The entries from the largest down, and where each stood. Equal ones keep their order."""
    ordered, order = keys.graph.fresh(keys.dtype, keys.rank), keys.graph.fresh(np.int64, keys.rank)
    keys.graph.node("TopK", [keys, keys.size(-1)], [ordered, order])
    return ordered, order


def _ranking(op: t.RankingOp, keys: Term) -> Term:
    """A second sort puts the NaNs first."""
    if not keys.is_float:
        return _sorted(keys)[1]
    order = _sorted(where(keys.is_nan(), math.inf, keys))[1]
    is_nan = keys.is_nan().to(np.int64).reshaped("GatherElements", order, axis=-1)
    return order.reshaped("GatherElements", _sorted(is_nan)[1], axis=-1)


def _roll(op: t.RollOp, x: Term) -> Term:
    size = x.size(op.axis.data)
    return x.reshaped("Gather", (count_to(size) - op.shift.data).apply("Mod", maximum(size, 1)), axis=op.axis.data)


def _repeated(op: t.RepeatedOp, keys: Term) -> Term:
    ordered, order = _sorted(keys)
    again = ordered.cut(-1, 1, _END).equals(ordered.cut(-1, 0, -1))
    again = again.reshaped("Pad", keys.graph.ints(1, 0), None, keys.graph.ints(-1))
    return again.reshaped("ScatterElements", order, again, axis=-1)


def _flatten(op: t.FlattenOp, x: Term) -> Term:
    axis = op.axis.data % x.rank
    return x.reshape([x.sizes(0, axis - 1), x.size(axis - 1) * x.size(axis), x.sizes(axis + 1)], x.rank - 1)


def _runs(op: t.RunsOp, x: Term) -> Term:
    count = x.graph.ints(op.count.data)
    return x.reshape([x.sizes(0, x.rank - 1), x.size(-1) / count, count], x.rank + 1)


def _pad(op: t.PadOp, x: Term) -> Term:
    pads = x.graph.ints(op.before.data, op.after.data)
    return x.reshaped("Pad", pads, x.like(op.literal("value")), x.graph.ints(-1))


def with_width(x: Term, width: int) -> Term:
    """`x`, or an error from the runtime if its last axis has another size."""
    return x.reshaped("Reshape", concat([x.sizes(0, x.rank - 1), x.graph.ints(width)], 0))


RULES: dict[type[Operation], Callable[..., Term]] = {
    t.UnsqueezeOp: lambda op, x: x.unsqueeze(op.axis.data),
    t.SelectOp: lambda op, x: x.reshaped("Gather", x.graph.constant(op.index.data), gains=-1, axis=op.axis.data),
    t.SliceOp: lambda op, x: x.cut(op.axis.data, op.start.data, op.stop.data or _END),
    t.FlipOp: lambda op, x: x.cut(op.axis.data, -1, -_END, -1),
    t.FlattenOp: _flatten,
    t.RunsOp: _runs,
    t.TransposeOp: lambda op, x: _transposed(x),
    t.PadOp: _pad,
    t.StackOp: lambda op, *rows: join([row.unsqueeze(1) for row in rows], 1),
    t.ConcatOp: lambda op, *parts: join(parts, -1),
    t.RollOp: _roll,
    t.ReshapeOp: lambda op, x: x.reshape([x.size(0), x.graph.ints(*op.literal("sizes"))], len(op.sizes) + 1),
    t.TakeRowsOp: lambda op, x, indices: take(not_empty(x), indices),
    t.GatherOp: lambda op, x, indices: x.reshaped("Gather", indices.cut(0, 0, 1).squeeze(0), axis=-1),
    t.SizeOp: lambda op, x: x.size(op.axis.data),
    t.IotaOp: lambda op, x: count_to(x.size(op.axis.data)).unsqueeze(0),
    t.MatmulOp: lambda op, a, b: product(a, b),
    t.LinearOp: lambda op, x, weight: linear(x, weight),
    t.JointLinearOp: lambda op, weight, *parts: linear(join(parts, -1), weight),
    t.BagOp: _bag,
    t.EinsumOp: _einsum,
    t.ReduceOp: _reduce,
    t.NormOp: lambda op, x: (x * x).reduce("Sum", -1, op.keeps_axis).apply("Sqrt"),
    t.ArgmaxOp: lambda op, x: argmax(x, op.keeps_axis),
    t.RepeatedOp: _repeated,
    t.RankingOp: _ranking,
    t.LogSoftmaxOp: lambda op, x: x.apply("LogSoftmax", axis=-1),
    t.SoftmaxOp: lambda op, x: x.apply("Softmax", axis=-1),
}
