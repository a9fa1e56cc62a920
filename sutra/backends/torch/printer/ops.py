"""The Python expression for each `tensor_op` op that is one expression."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from xdsl.ir import Attribute, Operation, SSAValue

from sutra.backends.torch.printer.text import Binds, Expr, call, data, infix, listed, number
from sutra.base import layout
from sutra.dialects import tensor_op as t
from sutra.dialects.enums import MathFunction, Predicate

Rule = Callable[..., Expr]
"""Takes the op, then an expression for each operand."""

_CASTS = {"bool": "bool()", "i64": "long()", "f64": "double()", "real": "to(self._like.dtype)"}
_PREDICATES = {
    Predicate.EQ: "==",
    Predicate.NE: "!=",
    Predicate.LT: "<",
    Predicate.LE: "<=",
    Predicate.GT: ">",
    Predicate.GE: ">=",
}
_DEVICE = "device=self._like.device"


def rank_of(type_: Attribute) -> int:
    """The axes that the runtime cannot tell from batch axes. A list knows its own."""
    return type_.rank if isinstance(type_, t.DenseType) else 0


def rank_argument(value: SSAValue) -> list[int]:
    """The optional last argument of the helpers that take an item of any type."""
    return [rank] if (rank := rank_of(value.type)) else []


def _operator(symbol: str, binds: Binds) -> Rule:
    return lambda op, a, b: infix(a, symbol, b, binds)


def _function(name: str) -> Rule:
    return lambda op, *operands: call(name, *operands)


def _math(op: t.MathOp, x: Expr) -> Expr:
    if (function := op.function.data) is MathFunction.NEG:
        return Expr(f"-{x.at(Binds.ATOM)}", Binds.UNARY)
    if function is t.Divisor.DIVISOR:
        return call("torch.threshold", x, 0, 1)
    if function is MathFunction.SINGLE:
        return x.dot(f"to(torch.float32).{_CASTS[t.type_of(op.input).element]}")
    return x.dot(f"{function}()")


def _along(axis: int, subscript: str) -> str:
    return f"..., {subscript}{', :' * (-axis - 1)}"


def is_shared(value: SSAValue) -> bool:
    """Whether a value is known to have no batch axes."""
    return isinstance(value.owner, t.GlobalOp)


def _product(op: t.ProductOp, a: Expr, b: Expr) -> Expr:
    ranks = rank_of(op.lhs.type), rank_of(op.rhs.type)
    if is_shared(op.rhs) or ranks == (2, 2):
        return infix(a, "@", b, Binds.PRODUCT)
    if ranks == (1, 1):
        return infix(b, "@", a, Binds.PRODUCT) if is_shared(op.lhs) else call("dot", a, b)
    if ranks == (1, 2):
        return call("times", a, b)
    turned = _transposed(op, a)
    return infix(b, "@", turned, Binds.PRODUCT) if is_shared(op.lhs) else call("times", b, turned)


def _transposed(op: Operation, x: Expr) -> Expr:
    """Under export, a loop that captures both `m` and the attribute `m.mT` is refused for aliasing."""
    return x.dot("transpose(-1, -2)" if isinstance(op.parent_op(), t.LoopOp) else "mT")


def _einsum(op: t.EinsumOp, a: Expr, b: Expr) -> Expr:
    equation = "..." + op.equation.data.replace(",", ",...").replace("->", "->...")
    return call("torch.einsum", data(equation), a, b)


def _bag(op: t.BagOp, weights: Expr, *inputs: Expr) -> Expr:
    count = len(inputs) // 2
    if count == 1:
        return call("bag", weights, *inputs)
    return call("bag_of_products", weights, listed(inputs[:count]), listed(inputs[count:]))


def _keep(op: t.ReductionOp) -> str:
    return ", keepdim=True" if op.keeps_axis else ""


def _pad(op: t.PadOp, x: Expr) -> Expr:
    value = [f"value={number(fill)}"] if (fill := op.literal("value")) else []
    return call("torch.nn.functional.pad", x, (op.before.data, op.after.data), *value)


def _on_list(action: str) -> Rule:
    """Text and other lists of scalars have quicker helpers."""
    of_scalars = [t.RaggedType(item) for item in (t.I64, t.F64, t.BOOL)]
    return lambda op, *operands: call(
        f"{'scalars' if op.operands[0].type in of_scalars else 'ragged'}_{action}", *operands
    )


def _get(op: t.RaggedGetOp, xs: Expr, index: Expr) -> Expr:
    in_loop = isinstance(op.parent_op(), t.LoopOp)
    item: Expr = (_function("lookup") if is_shared(op.input) and not in_loop else _on_list("get"))(op, xs, index)
    return item


def nearest_string(query: Expr, strings: Expr, indexed: bool) -> Expr:
    semantic = query.index(f"..., :-{layout.SYNTHETIC}")
    if indexed:
        return call("lookup", strings, call("search", "self", "self._vectors", semantic, "__file__"))
    return call("lookup", strings, infix(semantic, "@", Expr("self._vectors.mT"), Binds.PRODUCT).dot("argmax(-1)"))


RULES: dict[type[Operation], Callable[..., Any]] = {
    t.AddOp: _operator("+", Binds.SUM),
    t.SubOp: _operator("-", Binds.SUM),
    t.MulOp: _operator("*", Binds.PRODUCT),
    t.DivOp: _operator("/", Binds.PRODUCT),
    t.FloorDivOp: _operator("//", Binds.PRODUCT),
    t.TruncDivOp: lambda op, a, b: a.dot(f'div({b}, rounding_mode="trunc")'),
    t.RemainderOp: _operator("%", Binds.PRODUCT),
    t.AndOp: _operator("&", Binds.AND),
    t.OrOp: _operator("|", Binds.OR),
    t.XorOp: _operator("^", Binds.XOR),
    t.ShiftLeftOp: _operator("<<", Binds.SHIFT),
    t.ShiftRightOp: _operator(">>", Binds.SHIFT),
    t.AddProductOp: _function("torch.addcmul"),
    t.PowOp: _function("torch.pow"),
    t.Atan2Op: _function("torch.atan2"),
    t.MinimumOp: _function("torch.minimum"),
    t.MaximumOp: _function("torch.maximum"),
    t.FmodOp: _function("torch.fmod"),
    t.WhereOp: _function("torch.where"),
    t.CompareOp: lambda op, a, b: infix(a, _PREDICATES[op.predicate.data], b, Binds.COMPARE),
    t.NotOp: lambda op, x: Expr(f"~{x.at(Binds.ATOM)}", Binds.UNARY),
    t.MathOp: _math,
    t.ClampOp: lambda op, x: x.dot(f"clamp({number(op.literal('low'))}, {number(op.literal('high'))})"),
    t.CastOp: lambda op, x: x.dot(_CASTS[op.result.type.element]),
    # Shapes
    t.UnsqueezeOp: lambda op, x: x.dot(f"unsqueeze({op.axis.data})"),
    t.SelectOp: lambda op, x: x.index(_along(op.axis.data, str(op.index.data))),
    t.SliceOp: lambda op, x: x.index(_along(op.axis.data, f"{op.start.data or ''}:{op.stop.data or ''}")),
    t.FlipOp: lambda op, x: x.dot(f"flip({op.axis.data})"),
    t.RollOp: lambda op, x: x.dot(f"roll({op.shift.data}, {op.axis.data})"),
    t.ReshapeOp: lambda op, x: call("reshape_rows", x, rank_of(op.input.type), list(op.literal("sizes"))),
    t.FlattenOp: lambda op, x: x.dot(f"flatten({op.axis.data - 1}, {op.axis.data})"),
    t.TransposeOp: _transposed,
    t.PadOp: _pad,
    t.StackOp: lambda op, *rows: call("stack_rows", listed(rows), rank_of(op.result.type) - 1),
    t.ConcatOp: lambda op, *parts: call("side_by_side", listed(parts)),
    t.TakeOp: lambda op, x, index: call("take_row", x, index, rank_of(op.input.type)),
    t.TakeRowsOp: lambda op, x, indices: call("take_rows", x, indices, rank_of(op.input.type)),
    t.GatherOp: lambda op, x, indices: x.dot(f"index_select(-1, {indices})"),
    t.SizeOp: lambda op, x: call("torch.full", "()", x.dot(f"shape[{op.axis.data}]"), _DEVICE),
    t.IotaOp: lambda op, x: call("torch.arange", x.dot(f"shape[{op.axis.data}]"), _DEVICE),
    t.FullWidthOp: lambda op, x: call("full_width", "self", x),
    # Products and reductions
    t.MatmulOp: _product,
    t.LinearOp: lambda op, a, b: _product(op, a, _transposed(op, b)),
    t.EinsumOp: _einsum,
    t.BagOp: _bag,
    t.ReduceOp: lambda op, x: x.dot(f"{op.kind.data}({op.axis.data}{_keep(op)})"),
    t.NormOp: lambda op, x: call("torch.linalg.vector_norm", x, f"dim=-1{_keep(op)}"),
    t.ArgmaxOp: lambda op, x: x.dot(f"argmax(-1{_keep(op)})"),
    t.RepeatedOp: _function("repeated"),
    t.SoftmaxOp: lambda op, x: x.dot("softmax(-1)"),
    t.LogSoftmaxOp: lambda op, x: x.dot("log_softmax(-1)"),
    t.RankingOp: lambda op, x: x.dot("argsort(dim=-1, descending=True, stable=True)"),
    # The states of uncertain values
    t.SpreadOp: lambda op, x: call("in_every_state", x, *rank_argument(op.input)),
    t.AcrossOp: lambda op, x: call("across_states", x, op.count.data, *rank_argument(op.input)),
    t.CollectOp: lambda op, x: call("collect_states", x, op.count.data, *rank_argument(op.input)),
    t.RunsOp: lambda op, x: x.dot(f"unflatten(-1, (-1, {op.count.data}))"),
    # Lists and stacks
    t.RaggedListOp: lambda op, *items: call("ragged_of", listed(items), *rank_argument(op.inputs[0])),
    t.RaggedRepeatOp: lambda op, item: call("ragged_repeat", item, op.count.data, *rank_argument(op.item)),
    t.RaggedFillOp: lambda op, like, item: call("ragged_fill", like, item, *rank_argument(op.item)),
    t.RaggedPackOp: lambda op, items, length: call("ragged_pack", items, length, rank_of(op.items.type)),
    t.RaggedItemsOp: _function("ragged_items"),
    t.RaggedLengthOp: lambda op, xs: xs.dot("length"),
    t.RaggedGetOp: _get,
    t.RaggedGatherOp: _function("ragged_gather"),
    t.RaggedSetOp: _on_list("set"),
    t.RaggedConcatOp: _on_list("concat"),
    t.RaggedSliceOp: _function("ragged_slice"),
    t.RaggedReverseOp: _function("ragged_reverse"),
    t.RaggedWhereOp: _function("ragged_where"),
    t.RaggedDigitsOp: _function("ragged_digits"),
    t.RaggedCompareOp: lambda op, a, b: infix(
        call("ragged_order", a, b), _PREDICATES[op.predicate.data], Expr("0"), Binds.COMPARE
    ),
    t.WriteFrameOp: _function("write_frame"),
    t.ReadFrameOp: _function("read_frame"),
}
