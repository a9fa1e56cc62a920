"""A counted loop that some worlds leave early, as a loop whose count is certain and whose later ticks may do nothing.

    while (i < n && u) { body; i++ }    becomes    while (i < n) { going = going && u; if (going) { body }; i++ }

It can then have a count that is known only at run time.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from xdsl.ir import Block, BlockArgument, OpResult, Region, SSAValue

from sutra.dialects import prob, vsa
from sutra.dialects.enums import Predicate
from sutra.dialects.links import ops_of
from sutra.passes.prob_to_worlds.analysis import Analysis, is_negation, own_ops
from sutra.passes.support.building import Builder, block_for, copy_of, discard, substitute
from sutra.passes.support.sizes import Sizes


def counted_copy(query: prob.QueryOp, sizes: Sizes) -> prob.QueryOp | None:
    """A copy of `query`, placed before it, with such loops rewritten. None if it has none."""
    if not any(_counted_loops(query, sizes)):
        return None
    copy = Builder.before(query).copy(query, {})
    assert isinstance(copy, prob.QueryOp)
    while found := next(_counted_loops(copy, sizes), None):
        _rewrite(*found)
    return copy


def _counted_loops(query: prob.QueryOp, sizes: Sizes) -> Iterator[tuple[vsa.WhileOp, int, SSAValue]]:
    """Each loop with an uncertain test, the place of its counter in its state, and the bound."""
    loops = [op for op in own_ops(query.body.block) if isinstance(op, vsa.WhileOp)]
    uncertain = Analysis(query, has_riders=False).uncertain if loops else set()
    for loop in loops:
        if vsa.yielded(loop.test)[0] not in uncertain or not vsa.is_plain(loop.test.block):
            continue
        for test in _conjuncts(vsa.yielded(loop.test)[0]):
            if not (isinstance(op := test.owner, vsa.CompareOp) and op.predicate.data is Predicate.LT):
                continue
            counter, bound = op.operands
            if not (isinstance(counter, BlockArgument) and counter.block is loop.test.block):
                continue
            if bound in uncertain or loop.initial[counter.index] in uncertain or loop.is_ancestor(bound.owner):
                continue
            if vsa.constant_value(sizes.source(bound)) is not None:  # It can be unrolled as it is.
                continue
            if _counts(loop, counter.index):
                yield loop, counter.index, bound


def _conjuncts(condition: SSAValue) -> list[SSAValue]:
    """The bools that hold if `condition` does."""
    op, parts = condition.owner, []
    if isinstance(op, vsa.AndOp) and condition.type == vsa.BOOL:
        parts = list(op.operands)
    elif isinstance(op, vsa.IfOp) and op.condition.type == vsa.BOOL and len(op.results) == 1:
        parts = [op.condition] if vsa.constant_value(vsa.yielded(op.else_region)[0]) is False else []
    return [condition, *(conjunct for part in parts for conjunct in _conjuncts(part))]


def _counts(loop: vsa.WhileOp, index: int) -> bool:
    """Whether this state goes up by 1 on each tick but the last, and is not read after the loop."""
    if loop.results[index].first_use is not None or loop.results[index].type != vsa.INT:
        return False
    following = vsa.yielded(loop.body)[index]
    if isinstance(branch := following.owner, vsa.IfOp) and _stops_unless(loop, branch.condition):  # as after `break`
        assert isinstance(following, OpResult)
        following = vsa.yielded(branch.then_region)[following.index]
    if not isinstance(step := following.owner, vsa.AddOp):
        return False
    return step.lhs is loop.body.block.args[index] and vsa.constant_value(step.rhs) == 1


def _stops_unless(loop: vsa.WhileOp, condition: SSAValue) -> bool:
    """Whether the body sets a flag that ends the loop wherever `condition` is false."""
    negated = [op.input for test in _conjuncts(vsa.yielded(loop.test)[0]) if isinstance(op := test.owner, vsa.NotOp)]
    flags = [new for old, new in zip(loop.test.block.args, vsa.yielded(loop.body), strict=True) if old in negated]
    return any(is_negation(flag, condition) or is_negation(condition, flag) for flag in flags)


def _rewrite(loop: vsa.WhileOp, index: int, bound: SSAValue) -> None:
    around = Builder.before(loop)
    initial = [*loop.initial, around.constant(True, vsa.BOOL)]
    test, body = (Builder(block_for([*region.block.args, initial[-1]]), loop.location) for region in loop.regions)
    test.add(vsa.YieldOp(test.value(vsa.CompareOp(Predicate.LT, test.block.args[index], bound))))

    *state, was_going = body.block.args
    stopped = _giving([body.constant(False, vsa.BOOL)])
    going = body.value(vsa.IfOp(was_going, _on(loop.test, state), stopped))
    following: list[SSAValue] = [*body.add(vsa.IfOp(going, _on(loop.body, state), _giving(state))).results]
    following[index] = body.value(vsa.AddOp(state[index], body.constant(1)))
    body.add(vsa.YieldOp(*following, going))

    new = around.add(vsa.WhileOp(initial, Region(test.block), Region(body.block)))
    substitute(loop.results, new.results[:-1])
    discard(loop)


def _on(region: Region, state: Sequence[SSAValue]) -> Region:
    """A copy of a loop's region that reads `state` for its arguments."""
    mapping: dict[SSAValue, SSAValue] = dict(zip(region.block.args, state, strict=True))
    return Region(Block([copy_of(op, mapping) for op in ops_of(region.block)]))


def _giving(values: Sequence[SSAValue]) -> Region:
    return Region(Block([vsa.YieldOp(*values)]))
