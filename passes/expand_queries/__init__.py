"""Put all that a query runs into its own region, with short loops and lists written out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Block, Operation, Region, SSAValue
from xdsl.passes import ModulePass

from sutra.base import limits
from sutra.base.diagnostics import CompileError
from sutra.dialects import prob, program, vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.dialects.links import ops_in, ops_of
from sutra.dialects.support import location_of
from sutra.passes.canonicalize import CanonicalizePass
from sutra.passes.expand_queries.known import Known
from sutra.passes.support.building import Builder, block_for, captured, copy_of, discard
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import contains, of_kind

Mapping = dict[SSAValue, SSAValue]
_UNROLLED_OPS = 20_000
"""The most ops that are copied for one function, by unrolling or by trying to."""


@dataclass(frozen=True)
class ExpandQueriesPass(ModulePass):
    """Inlines each call that holds a query or stands in one, and unrolls the short loops of queries.

    An item that is read from a list of known items is then that item. So the list, whose states would be the product of
    its items' states, need never exist.
    """

    name = "expand-queries"

    ticks: int = 64
    """The most ticks of a loop that is unrolled."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        if not contains(op, (*prob.EFFECTS, prob.QueryOp)):
            return
        graph = CallGraph(op)
        graph.refuse_recursion()
        uncertain = graph.running((*prob.EFFECTS, prob.QueryOp))
        most_ticks = min(self.ticks, program.get_options(op).max_steps or self.ticks)
        roots = [f for f in graph.ops if program.is_public(f) or f.sym_name.data == program.INITIALISER]
        bodies = {}
        for function in uncertain.intersection(roots):
            expander = _Expander(graph, uncertain, Known(op), most_ticks)
            bodies[function] = expander.region(function.body, {}, in_query=False)
        for function, body in bodies.items():
            for old in reversed(ops_of(function.body.block)):
                discard(old)
            function.body.detach_block(0)
            body.move_blocks(function.body)
        for function in graph.ops.keys() - CallGraph(op).with_callees(roots):
            discard(function)
        CanonicalizePass().apply(ctx, op)  # State that never changes must not seem to depend on a draw.
        for query in of_kind(ops_in(op), (prob.QueryOp,)):
            _sink_lists(query.regions[0].block)


@dataclass
class _Expander:
    graph: CallGraph
    uncertain: set[FuncOp]
    known: Known
    most_ticks: int
    copied: int = 0

    def region(self, region: Region, mapping: Mapping, in_query: bool) -> Region:
        block = block_for(region.block.args)
        self._inline(region, block.args, mapping, block, in_query)
        assert region.block.last_op is not None
        block.add_op(copy_of(region.block.last_op, mapping))
        return Region(block)

    def _inline(
        self, region: Region, arguments: Sequence[SSAValue], mapping: Mapping, block: Block, in_query: bool
    ) -> list[SSAValue]:
        """Add the ops of `region` to `block`, and give the values that it ends with."""
        mapping.update(zip(region.block.args, arguments, strict=True))
        *ops, end = ops_of(region.block)
        for op in ops:
            self.copied += 1
            if self.copied > limits.OPERATIONS:
                raise CompileError(f"this query has more than {limits.OPERATIONS:,} operations", location_of(op))
            results = self._expand(op, [mapping[value] for value in op.operands], mapping, block, in_query)
            for old, new in zip(op.results, results, strict=True):
                mapping[old], new.name_hint = new, new.name_hint or old.name_hint
        return [mapping[value] for value in end.operands]

    def _expand(
        self, op: Operation, operands: list[SSAValue], mapping: Mapping, block: Block, in_query: bool
    ) -> Sequence[SSAValue]:
        builder = Builder(block, op.location)
        if isinstance(op, CallOp) and (in_query or self.graph.callee(op) in self.uncertain):
            return self._inline(self.graph.callee(op).body, operands, {}, block, in_query)
        if not in_query and isinstance(op, prob.EFFECTS):
            raise CompileError(prob.outside_a_query(op), location_of(op))
        if isinstance(op, prob.FlipOp):
            return [_as_draw(operands[0], builder)]
        if in_query and isinstance(op, vsa.IfOp) and isinstance(taken := self.known.value(operands[0]), bool):
            return self._inline(op.then_region if taken else op.else_region, (), mapping, block, in_query)
        if in_query and isinstance(op, vsa.WhileOp) and (state := self._unroll(op, operands, mapping, block)):
            return state[0]
        if isinstance(op, vsa.FailOp) and self.known.value(operands[0]) is False:
            return ()
        copy = op.clone_without_regions(mapping) if op.regions else copy_of(op, mapping)
        for region, target in zip(op.regions, copy.regions, strict=True):
            self.region(region, mapping, in_query or isinstance(op, prob.QueryOp)).move_blocks(target)
        if in_query and (simpler := self.known.simplify(copy, builder)) is not None:
            discard(copy)
            return [simpler]
        return builder.place(copy).results

    def _unroll(
        self, loop: vsa.WhileOp, state: list[SSAValue], mapping: Mapping, block: Block
    ) -> tuple[list[SSAValue]] | None:
        """The last state, if the test is known on every tick and there are few."""
        trial = Block()
        for _ in range(self.most_ticks + 1):
            going = self.known.value(self._inline(loop.test, state, mapping, trial, True)[0])
            if going is False:
                block.add_ops([trial.detach_op(op) for op in ops_of(trial)])
                return (state,)
            if going is None or self.copied > _UNROLLED_OPS:
                break
            state = self._inline(loop.body, state, mapping, trial, True)
        for op in ops_of(trial):
            discard(op)
        return None


def _sink_lists(block: Block) -> None:
    """Make each list just before its first use. Until then its items may be independent."""
    waiting: dict[SSAValue, Operation] = {}

    def place_operands(op: Operation, anchor: Operation) -> None:
        for value in captured(op):
            if (maker := waiting.pop(value, None)) is not None:
                place_operands(maker, anchor)
                block.insert_op_before(block.detach_op(maker), anchor)

    for op in ops_of(block):
        if isinstance(op, vsa.ListOp):
            waiting[op.result] = op
        else:
            place_operands(op, op)
        for region in op.regions:
            _sink_lists(region.block)


def _as_draw(truth: SSAValue, builder: Builder) -> SSAValue:
    """flip(t) = (draw([log(1 - t), log(1 + t)]) == 1), with log x = -inf for x ≤ 0"""
    t = builder.value(vsa.ConvertOp(truth, result=vsa.NUMBER))
    one, never = builder.constant(1.0, vsa.NUMBER), builder.constant(-math.inf, vsa.NUMBER)
    scores = []
    for kind in (vsa.SubOp, vsa.AddOp):
        odds = builder.value(kind(one, t))
        is_none = builder.compare(Predicate.LE, odds, 0.0)
        # With a safe argument, the logarithm that is not chosen has a finite derivative.
        score = builder.value(vsa.MathOp(MathFunction.LOG, builder.value(vsa.ChooseOp(is_none, one, odds))))
        scores.append(builder.value(vsa.ChooseOp(is_none, never, score)))
    return builder.compare(Predicate.EQ, builder.value(prob.DrawOp(2, builder.value(vsa.ListOp(*scores))), "flip"), 1)
