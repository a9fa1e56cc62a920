"""[f(a₁, b₁), ..., f(aₖ, bₖ)] = f([a₁, ..., aₖ], [b₁, ..., bₖ]): like scalar expressions become one tensor expression.

A call costs about the same for one entry as for k, so the form with fewer ops is the faster. Each entry is still
computed by the same ops in the same order.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import TypeAlias, cast

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import tensor_op as t
from sutra.dialects.links import ops_in
from sutra.passes.support.building import substitute
from sutra.passes.support.constness import constant_values
from sutra.passes.support.rewriting import erase_unused, of_kind
from sutra.passes.support.to_tensor import Term, TermBuilder

_Lanes: TypeAlias = tuple[SSAValue, ...]
"""The scalars that one tensor of rank 1 would hold."""
_VISITS_PER_OP = 20
"""Lists may share long expressions. This keeps the search linear."""


def _is_list_of_scalars(op: Operation) -> bool:
    if len(set(op.operands)) < 2:
        return False
    return isinstance(item := op.operands[0].type, t.DenseType) and item.rank == 0


def _is_uniform(lanes: _Lanes) -> bool:
    return len({lane if (known := t.scalar_value(lane)) is None else repr(known) for lane in lanes}) == 1


def _source(lanes: _Lanes) -> SSAValue | None:
    """The tensor that all lanes are entries of."""
    sources = {op.input if isinstance(op := lane.owner, t.SelectOp) and op.index.data >= 0 else None for lane in lanes}
    return sources.pop() if len(sources) == 1 else None


class _Packing:
    """The tensor form of one list, and what it costs."""

    def __init__(self, root: Operation, constants: set[SSAValue], visits: int) -> None:
        self.root, self.constants, self.visits = root, constants, visits
        self.packs: dict[_Lanes, list[_Lanes]] = {}
        """Lanes made by like ops, with the lanes of those ops' operands. Operands come before their users."""
        self.leaves: set[_Lanes] = set()
        self._visit(tuple(root.operands))

    def _visit(self, lanes: _Lanes) -> None:
        if lanes in self.packs or lanes in self.leaves:
            return
        self.visits -= len(lanes)
        operands = self._operands(lanes) if self.visits > 0 else []
        if all(map(_is_uniform, operands)):
            self.leaves.add(lanes)
            return
        for inner in operands:
            self._visit(inner)
        self.packs[lanes] = operands

    def _operands(self, lanes: _Lanes) -> list[_Lanes]:
        ops = [lane.owner for lane in lanes]
        if not isinstance(first := ops[0], t.ElementwiseOp) or self.constants.issuperset(lanes):
            return []
        form = (self.root.parent, first.properties, first.operand_types)
        alike = [op for op in ops if isinstance(op, type(first))]
        alike = [op for op in alike if (op.parent, op.properties, op.operand_types) == form]
        return list(zip(*(op.operands for op in alike), strict=True)) if len(alike) == len(ops) else []

    def _leaf_cost(self, lanes: _Lanes) -> float:
        if self.constants.issuperset(lanes):
            return 0
        if _is_uniform(lanes):
            return 1
        return 2 if _source(lanes) else 1 + len(lanes) / 2

    def gain(self) -> float:
        """The ops that would go, less those that would come."""
        stacked = (lanes for lanes in self.leaves if _is_uniform(lanes) or not _source(lanes))
        needed = {lane for lanes in stacked for lane in lanes}
        replaced = {lane for lanes in (*self.packs, *self.leaves) for lane in lanes} - needed - self.constants
        lost_uses: Counter[SSAValue] = Counter()
        gone = [self.root]
        for op in gone:
            for value in op.operands:
                lost_uses[value] += 1
                if value in replaced and lost_uses[value] == value.uses.get_length():
                    gone.append(cast(Operation, value.owner))
        return len(gone) + len(self.root.operands) / 2 - len(self.packs) - sum(map(self._leaf_cost, self.leaves))

    def _leaf(self, build: TermBuilder, lanes: _Lanes) -> SSAValue:
        if _is_uniform(lanes):
            return lanes[0] if t.scalar_value(lanes[0]) is not None else build(t.UnsqueezeOp, -1, lanes[0]).value
        if source := _source(lanes):
            indices = tuple(cast(t.SelectOp, lane.owner).index.data for lane in lanes)
            order = build(t.ConstantOp, indices, result=t.dense("i64", 1)).named("order")
            return build(t.GatherOp, source, order).value
        return build(t.StackOp, *lanes).value

    def rewrite(self) -> None:
        build = TermBuilder(self.root)
        made: dict[_Lanes, SSAValue] = {}
        for lanes, operands in self.packs.items():
            made.update({inner: self._leaf(build, inner) for inner in dict.fromkeys(operands) if inner not in made})
            like = cast(Operation, lanes[0].owner)
            types = [t.dense(t.type_of(lanes[0]).element, 1)]
            op = like.create(operands=[made[x] for x in operands], result_types=types, properties=dict(like.properties))
            build.insert(op)
            op.location, made[lanes] = like.location, op.results[0]
        whole = Term(build, made[tuple(self.root.operands)])
        if isinstance(self.root, t.RaggedListOp):
            whole = build(t.RaggedPackOp, whole, build.constant(len(self.root.operands), "i64"))
        substitute(self.root.results, [whole.value])


@dataclass(frozen=True)
class VectorizePass(ModulePass):
    """Computes the like items of a list or a stack of scalars together, if that takes fewer ops."""

    name = "vectorize"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        ops = ops_in(op)
        if not (roots := list(filter(_is_list_of_scalars, of_kind(ops, (t.StackOp, t.RaggedListOp))))):
            return
        constants, visits, changed = constant_values(op), _VISITS_PER_OP * len(ops), False
        for root in roots:
            packing = _Packing(root, constants, visits)
            visits = packing.visits
            if packing.packs and packing.gain() > 0:
                packing.rewrite()
                changed = True
        if changed:
            erase_unused(op)
