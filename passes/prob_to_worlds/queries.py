"""Replaces the queries of a function by their code."""

from __future__ import annotations

from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Block, Operation

from sutra.base.diagnostics import CompileError
from sutra.dialects import prob, vsa
from sutra.dialects.links import ops_of
from sutra.dialects.prob import Question
from sutra.dialects.support import location_of
from sutra.dialects.worlds import Merging
from sutra.passes.prob_to_worlds.analysis import Analysis
from sutra.passes.prob_to_worlds.answers import answer
from sutra.passes.prob_to_worlds.code import Code
from sutra.passes.prob_to_worlds.early_exits import counted_copy
from sutra.passes.prob_to_worlds.state import Query, State
from sutra.passes.prob_to_worlds.steps import run_block
from sutra.passes.prob_to_worlds.terms import Constant
from sutra.passes.support.building import Builder, discard, substitute
from sutra.passes.support.rewriting import walk
from sutra.passes.support.sizes import Sizes


def lower_queries(function: FuncOp, sizes: Sizes, max_states: int, max_ticks: int) -> None:
    """From the outside in: to the query around it, a query is ordinary code."""
    pending: list[Operation] = [function]
    while pending:
        if isinstance(op := pending.pop(), prob.QueryOp):
            pending += _lower_either(op, sizes, max_states, max_ticks)
        else:
            pending += reversed([inner for region in op.regions for inner in ops_of(region.block) if inner.regions])


def _lower_either(op: prob.QueryOp, sizes: Sizes, max_states: int, max_ticks: int) -> list[Operation]:
    """A loop that worlds leave early needs a finite state if it is counted, or else a known bound. Either will do."""
    if (counted := counted_copy(op, sizes)) is None:
        return _lower(op, sizes, max_states, max_ticks)
    substitute(op.results, counted.results)
    try:
        written = _lower(counted, sizes, max_states, max_ticks)
    except CompileError as error:
        substitute(counted.results, op.results)
        discard(counted)
        try:
            return _lower(op, sizes, max_states, max_ticks)
        except CompileError:
            raise error from None
    discard(op)
    return written


def _lower(op: prob.QueryOp, sizes: Sizes, max_states: int, max_ticks: int) -> list[Operation]:
    """Gives the ops that now stand in its place."""
    for inner in walk(op):
        if isinstance(inner, CallOp | prob.FlipOp):
            raise CompileError(f"'{inner.name}' is in a query; run expand-queries first", location_of(inner))
    merging = Merging.MAX if op.asks in (Question.BEST_CASE, Question.OUTCOMES) else Merging.SUM
    trail = Block(arg_types=[vsa.ListType(vsa.INT)]).args[0] if op.asks == Question.OUTCOMES else None
    query = Query(Analysis(op, merging == Merging.MAX), sizes, merging, max_states, max_ticks, run_block, trail)
    state = State(query, Code(Block(), op))
    if trail is not None:
        state.values[trail] = Constant(())
        state.riding.add(trail)
    try:
        results = answer(state, op, run_block(state, op.body.block))
    except CompileError:
        for unfinished in ops_of(state.code.block):
            discard(unfinished)
        raise
    written = [Builder.before(op).place(state.code.block.detach_op(new)) for new in ops_of(state.code.block)]
    substitute(op.results, results)
    discard(op)
    return written
