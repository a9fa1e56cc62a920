"""Which ops can run as machine code: those on scalars, text and lists of them."""

from __future__ import annotations

from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Attribute, Operation

from sutra.dialects import vsa
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import contains, walk

_SCALARS = (vsa.IntType, vsa.NumberType, vsa.BoolType, vsa.TruthType, vsa.TextType)
_NEED_TENSORS = (vsa.TrainableOp, vsa.SelectOp)
"""These may have scalar types alone, but one is a parameter of the module and the other a softmax."""


def is_scalar_type(type_: Attribute) -> bool:
    while isinstance(type_, vsa.ListType | vsa.StackType):
        type_ = type_.element
    return isinstance(type_, _SCALARS)


def is_scalar_op(op: Operation) -> bool:
    """Whether `op` is scalar, leaving aside its regions and its callee."""
    if not (op.name.startswith("vsa.") or isinstance(op, CallOp | ReturnOp)) or isinstance(op, _NEED_TENSORS):
        return False
    return all(is_scalar_type(value.type) for value in (*op.operands, *op.results))


def fits_lanes(function: FuncOp) -> bool:
    """Whether several rows of a kernel can share the lanes of a vector: it has no list, no call and no blend."""
    values = [*function.args, *(result for op in walk(function) for result in op.results)]
    if any(isinstance(value.type, vsa.ListType | vsa.TextType | vsa.StackType) for value in values):
        return False
    branches = (op for op in walk(function) if isinstance(op, vsa.IfOp))
    return not contains(function, (CallOp, vsa.GlobalOp)) and all(op.condition.type == vsa.BOOL for op in branches)


class ScalarFacts:
    """Which functions and ops are scalar throughout, and which hold a loop or a recursion."""

    def __init__(self, graph: CallGraph) -> None:
        self.graph = graph
        with_vectors = {f for f in graph.ops if not all(map(is_scalar_type, f.function_type.inputs))}
        with_vectors |= graph.running(lambda op: not is_scalar_op(op))
        self.scalar: set[FuncOp] = graph.ops.keys() - graph.with_callers(with_vectors)
        self.looping = graph.running((vsa.WhileOp,)) | graph.with_callers(graph.recursive)
        self.defining = graph.running((vsa.DefineOp,))

    def can_move(self, op: Operation) -> bool:
        """Whether `op`, with all that it holds and calls, can be part of a kernel."""
        if isinstance(op, CallOp):
            return (callee := self.graph.callee(op)) in self.scalar and callee not in self.defining
        if isinstance(op, vsa.DefineOp) or not is_scalar_op(op):
            return False
        return all(self.can_move(inner) for region in op.regions for inner in region.ops)

    def loops(self, op: Operation) -> bool:
        if isinstance(op, CallOp):
            return self.graph.callee(op) in self.looping
        return isinstance(op, vsa.WhileOp) or any(self.loops(inner) for region in op.regions for inner in region.ops)
