"""What can be said of a query's values before its states are known."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from xdsl.ir import Block, Operation, SSAValue

from sutra.dialects import prob, vsa
from sutra.dialects.links import ops_of
from sutra.passes.support.building import captured
from sutra.passes.support.rewriting import is_pure, walk

_SAFE_FUNCTIONS = ("neg", "abs", "sign", "floor", "ceil", "trunc", "round", "single", "tanh", "sin", "cos")


def is_risky(op: Operation) -> bool:
    """Whether a pure op may have an infinite derivative, which a weight of 0 would turn into NaN."""
    if isinstance(op, vsa.MathOp):
        return op.function.data not in _SAFE_FUNCTIONS
    if isinstance(op, vsa.RealOp | vsa.RemOp | vsa.ModOp) and op.result.type != vsa.INT:
        return isinstance(op, vsa.PowOp | vsa.Atan2Op) or not vsa.constant_value(op.rhs)
    return False


def is_harmless(branch: vsa.IfOp) -> bool:
    """Whether both arms may run in every state."""
    inside = walk(branch)
    return all(isinstance(op, vsa.IfOp | vsa.YieldOp) or (is_pure(op) and not is_risky(op)) for op in inside)


def is_negation(a: SSAValue, b: SSAValue) -> bool:
    """Whether the bool `a` is `not b`, as far as their own ops show."""
    x, y = a.owner, b.owner
    if isinstance(x, vsa.CompareOp) and isinstance(y, vsa.CompareOp) and tuple(x.operands) == tuple(y.operands):
        may_be_nan = x.lhs.type in (vsa.NUMBER, vsa.TRUTH)
        return x.predicate.data is y.predicate.data.negated and (x.predicate.data.is_equality or not may_be_nan)
    return isinstance(x, vsa.NotOp) and x.input is b and b.type == vsa.BOOL


def own_ops(block: Block) -> Iterator[Operation]:
    """The ops of a query, each after those inside it, but not those of the queries within."""
    for op in ops_of(block):
        if isinstance(op, vsa.IfOp | vsa.WhileOp):
            for region in op.regions:
                yield from own_ops(region.block)
        yield op


def _flows(op: Operation) -> Iterator[tuple[Sequence[SSAValue], SSAValue]]:
    """Each value that `op` defines, after those that it is computed from."""
    if isinstance(op, vsa.IfOp):
        for result, *arms in zip(op.results, *map(vsa.yielded, op.regions), strict=True):
            yield [op.condition, *arms], result
    elif isinstance(op, vsa.WhileOp):
        defined = zip(op.results, op.test.block.args, op.body.block.args, strict=True)
        for first, following, values in zip(op.initial, vsa.yielded(op.body), defined, strict=True):
            for value in values:
                yield [first, following, *vsa.yielded(op.test)], value
    else:
        for result in op.results:
            yield captured(op), result


def _closure(start: Sequence[SSAValue], edges: dict[SSAValue, list[SSAValue]]) -> set[SSAValue]:
    found, pending = set(start), list(start)
    while pending:
        pending += (new := set(edges.get(pending.pop(), ())) - found)
        found |= new
    return found


def _with_parents(ops: Sequence[Operation], is_marked: Callable[[Operation], bool]) -> set[Operation]:
    """The marked ops, and the branches and loops around them."""
    found: set[Operation] = set()
    for op in ops:
        if op in found or is_marked(op):
            found.update((op, op.parent_op() or op))
    return found


class Analysis:
    def __init__(self, query: prob.QueryOp, has_riders: bool) -> None:
        """With `has_riders`, states that differ only in values that decide nothing may merge, as for `best_case`."""
        self._ops = ops = list(own_ops(query.body.block))
        self._sources = {value: list(inputs) for op in ops for inputs, value in _flows(op)}
        users = defaultdict(list)
        for value, inputs in self._sources.items():
            for source in inputs:
                users[source].append(value)

        self.uncertain = _closure([op.result for op in ops if isinstance(op, prob.DrawOp)], users)
        self.observing = _with_parents(ops, lambda op: isinstance(op, prob.ObserveOp))
        self.drawing = _with_parents(ops, lambda op: isinstance(op, prob.EFFECTS))
        self.mixed = self.drawing | _with_parents(ops, self._reads_uncertain)
        """The ops that are, hold or use something uncertain."""
        self.steering = self._steering()
        """The comparisons that decide when a loop with an uncertain test ends, each with any earlier opposite."""
        deciding = [value for op in ops for value in _decides(op)]
        self._decisive = _closure(deciding, self._sources) if has_riders else None
        self.dying = self._last_uses(lambda op, index: True)
        """The values that nothing uses after each op."""
        self.retiring = self._last_uses(self._is_decisive_use) if has_riders else {}
        """Those that only ride along after each op."""

    def _reads_uncertain(self, op: Operation) -> bool:
        return not self.uncertain.isdisjoint(captured(op) if isinstance(op, prob.QueryOp) else op.operands)

    def _steering(self) -> dict[SSAValue, SSAValue | None]:
        found: dict[SSAValue, SSAValue | None] = {}
        loops = [op for op in self._ops if isinstance(op, vsa.WhileOp) and vsa.yielded(op.test)[0] in self.uncertain]
        counters = {value: inputs for value, inputs in self._sources.items() if value.type in (vsa.INT, vsa.BOOL)}
        for loop in loops:
            needed = _closure(vsa.yielded(loop.test), counters) & self.uncertain
            tests = [op.result for op in own_ops(loop.body.block) if isinstance(op, vsa.CompareOp)]
            tests = [test for test in tests if test in needed]
            for place, test in enumerate(tests):
                found[test] = next((other for other in tests[:place] if is_negation(test, other)), None)
        return found

    def is_decisive(self, value: SSAValue) -> bool:
        """Whether weights, failures or control depend on `value`."""
        return self._decisive is None or value in self._decisive

    def is_decisive_state(self, loop: vsa.WhileOp, index: int) -> bool:
        return any(map(self.is_decisive, (loop.results[index], *(region.block.args[index] for region in loop.regions))))

    def _is_decisive_use(self, op: Operation, index: int) -> bool:
        if isinstance(op, vsa.WhileOp):
            return self.is_decisive_state(op, index)
        if not isinstance(op, vsa.YieldOp):
            return bool(_decides(op)) or any(map(self.is_decisive, op.results))
        if isinstance(parent := op.parent_op(), vsa.WhileOp):
            return op.parent_region() is parent.test or self.is_decisive_state(parent, index)
        return isinstance(parent, vsa.IfOp) and self.is_decisive(parent.results[index])

    def _last_uses(self, counts: Callable[[Operation, int], bool]) -> dict[Operation, list[SSAValue]]:
        """A value with no use that counts ends with the op that defines it, or with its block's first op."""
        order = {op: place for place, op in enumerate(self._ops)}
        last: dict[SSAValue, Operation] = {}
        for op in self._ops:
            last.update(dict.fromkeys(op.results, op))
            if op.prev_op is None and op.parent is not None:
                last.update((argument, last.get(argument, op)) for argument in op.parent.args)
            for index, value in enumerate(op.operands):
                if value in self._sources and counts(op, index):
                    end = _end_of_use(op, value)
                    last[value] = max(end, last.get(value, end), key=order.__getitem__)
        ending = defaultdict(list)
        for value, op in last.items():
            ending[op].append(value)
        for op in self._ops:  # An arm that no state is in does not run.
            if isinstance(branch := op.parent_op(), vsa.IfOp):
                ending[branch] += ending[op]
        return ending


def _decides(op: Operation) -> Sequence[SSAValue]:
    if isinstance(op, vsa.WhileOp):
        return vsa.yielded(op.test)
    if isinstance(op, vsa.IfOp):
        return () if is_harmless(op) else [op.condition]
    return op.operands if isinstance(op, (vsa.FailOp, *prob.EFFECTS)) else ()


def _end_of_use(user: Operation, value: SSAValue) -> Operation:
    """A value is needed until the branch ends that yields it, and throughout each loop that it comes into."""
    home = value.owner if isinstance(value.owner, Block) else value.owner.parent
    end = current = user
    if isinstance(user, vsa.YieldOp) and isinstance(branch := user.parent_op(), vsa.IfOp):
        end = branch
    while current.parent is not home and (parent := current.parent_op()) is not None:
        current = parent
        end = current if isinstance(current, vsa.WhileOp) else end
    return end
