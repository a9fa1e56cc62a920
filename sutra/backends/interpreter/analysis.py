"""What the evaluator must know before it runs an op: whether it matters, and whether a call needs a frame."""

from __future__ import annotations

from collections.abc import Iterator

from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Block, Operation, OpResult, SSAValue

from sutra.dialects import prob, vsa

_EFFECTS = (vsa.FailOp, vsa.DefineOp, prob.QueryOp, *prob.EFFECTS)
_REGROUPABLE = (vsa.AddOp, vsa.MulOp, vsa.MinOp, vsa.MaxOp, vsa.BitAndOp, vsa.BitOrOp, vsa.BitXorOp)


class CallGraph:
    def __init__(self, functions: dict[str, FuncOp]) -> None:
        self._functions = functions
        self._callers: dict[FuncOp, set[FuncOp]] = {function: set() for function in functions.values()}
        self._owners: dict[CallOp, FuncOp] = {}
        self._ancestors: dict[FuncOp, set[FuncOp]] = {}
        failing = set()
        for function in functions.values():
            for op in function.walk():
                if isinstance(op, CallOp):
                    self._callers[self.callee(op)].add(function)
                    self._owners[op] = function
                elif isinstance(op, _EFFECTS):
                    failing.add(function)
        self._effectful = self._with_callers(failing)

    def callee(self, call: CallOp) -> FuncOp:
        return self._functions[call.callee.root_reference.data]

    def is_recursive(self, call: CallOp) -> bool:
        """Whether the callee can come back to the function that holds the call."""
        owner = self._owners[call]
        if owner not in self._ancestors:
            self._ancestors[owner] = self._with_callers({owner})
        return self.callee(call) in self._ancestors[owner]

    def has_effect(self, op: Operation) -> bool:
        if isinstance(op, CallOp):
            return self.callee(op) in self._effectful
        return isinstance(op, _EFFECTS)

    def _with_callers(self, functions: set[FuncOp]) -> set[FuncOp]:
        found, pending = set(functions), list(functions)
        while pending:
            new = self._callers[pending.pop()] - found
            found |= new
            pending += new
        return found


def live_ops(function: FuncOp, graph: CallGraph) -> set[Operation]:
    """The ops that can fail or that a result depends on. No other is run, so an unused loop may be endless."""
    ops: set[Operation] = {function}
    values: set[SSAValue] = set()
    pending: list[Operation | SSAValue] = [
        op for op in function.walk() if graph.has_effect(op) or isinstance(op, ReturnOp)
    ]
    while pending:
        item = pending.pop()
        if isinstance(item, SSAValue):
            if item not in values:
                values.add(item)
                pending += _sources(item)
                if isinstance(item, OpResult):
                    pending.append(item.op)
        elif item not in ops:
            ops.add(item)
            pending += vsa.yielded(item.test) if isinstance(item, vsa.WhileOp) else item.operands
            pending += vsa.yielded(item.body) if isinstance(item, prob.QueryOp) else ()
            pending.append(item.parent_op() or function)
    return ops


def _sources(value: SSAValue) -> list[SSAValue]:
    """The values that a branch or a loop hands on as `value`."""
    op = value.owner.parent_op() if isinstance(value.owner, Block) else value.owner
    if not isinstance(op, vsa.IfOp | vsa.WhileOp):
        return []
    index = (value.owner.args if isinstance(value.owner, Block) else op.results).index(value)
    if isinstance(op, vsa.IfOp):
        return [vsa.yielded(region)[index] for region in op.regions]
    return [op.initial[index], vsa.yielded(op.body)[index]]


def continuation(call: CallOp, live: set[Operation]) -> Iterator[Operation]:
    """The ops that may run after a call and before its function returns, with the terminators among them."""
    op: Operation | None = call
    while op is not None and not isinstance(op, FuncOp):
        if op.next_op is None:
            op = op.parent_op()
            if isinstance(op, vsa.WhileOp) or (isinstance(op, vsa.IfOp) and op.condition.type != vsa.BOOL):
                yield op
        else:
            op = op.next_op
            if op in live or op.next_op is None:
                yield op


def is_tail_call(call: CallOp, live: set[Operation]) -> bool:
    """Whether the call's results are its function's, with nothing left to do."""
    origin: dict[SSAValue, SSAValue] = {result: result for result in call.results}
    for op in continuation(call, live):
        if isinstance(op, ReturnOp):
            return [origin.get(value) for value in op.operands] == list(call.results)
        if not isinstance(op, vsa.YieldOp) or not isinstance(branch := op.parent_op(), vsa.IfOp):
            return False
        origin |= {new: origin[old] for new, old in zip(branch.results, op.operands, strict=True) if old in origin}
    return False


def is_exact_fold(call: CallOp, live: set[Operation]) -> bool:
    """Whether the call's result only meets one int operator that may be regrouped, as in `n + f(n - 1)`."""
    carried: set[SSAValue] = set(call.results)
    operators = set()
    for op in continuation(call, live):
        if isinstance(op, CallOp) or op.regions:
            return False
        if isinstance(op, vsa.YieldOp) and (branch := op.parent_op()):
            carried |= {new for new, old in zip(branch.results, op.operands, strict=True) if old in carried}
        elif not isinstance(op, ReturnOp) and (uses := sum(value in carried for value in op.operands)):
            if uses > 1 or not isinstance(op, _REGROUPABLE) or op.result.type != vsa.INT:
                return False
            operators.add(type(op))
            carried.add(op.result)
    return len(operators) == 1


def can_grow(loop: vsa.WhileOp, index: int) -> bool:
    """Whether a list in a loop's state can be made, through concatenation, from its own earlier value."""
    state = loop.body.block.args[index]
    pending = [(vsa.yielded(loop.body)[index], False)]
    seen = set(pending)
    while pending:
        value, joined = pending.pop()
        if value is state and joined:
            return True
        sources = _sources(value)
        if isinstance(value, OpResult) and not sources:
            sources, joined = list(value.op.operands), joined or isinstance(value.op, vsa.ConcatOp | CallOp)
        new = {(v, joined) for v in sources if isinstance(v.type, vsa.ListType | vsa.TextType)} - seen
        seen |= new
        pending += new
    return False
