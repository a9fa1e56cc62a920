"""similarity(x, p₁), ..., similarity(x, pₖ) become the entries of one product with the stacked pᵢ."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import program, softmux, vsa
from sutra.dialects.enums import MathFunction
from sutra.dialects.links import operands_of, ops_in
from sutra.passes.support.building import Builder, discard, substitute
from sutra.passes.support.constness import constant_values
from sutra.passes.support.rewriting import is_pure, of_kind, walk

_COSINES = (vsa.SimilarityOp, vsa.UnitSimilarityOp)
_TESTS = (vsa.CompareOp, vsa.HardmaxOp)
_STEPS = (MathFunction.SIGN, MathFunction.FLOOR, MathFunction.CEIL, MathFunction.TRUNC, MathFunction.ROUND)
_RUN_TIME_GROUP = range(3, 9)
"""Run-time vectors are copied into their stack, per row if any is a batch: few gain nothing, and many are large."""


def _is_harmless_test(op: Operation) -> bool:
    """A test for NaN, or of one cosine against a literal."""
    if not isinstance(op, vsa.CompareOp):
        return False
    makers = [x.owner.input.owner if isinstance(x.owner, vsa.ConvertOp) else x.owner for x in op.operands]
    kinds = {type(maker) for maker in makers}
    return op.lhs is op.rhs or (vsa.ConstantOp in kinds and not kinds.isdisjoint(_COSINES))


def _deciding(function: func.FuncOp, ops: list[Operation]) -> set[SSAValue]:
    """The values that may decide a tie. A product rounds equal rows differently, so their cosines stay apart."""
    found: set[SSAValue] = set()
    for op in reversed(ops):
        if type(op) is func.ReturnOp:
            decides = not program.is_public(function)
        elif isinstance(op, vsa.YieldOp) and isinstance(branch := op.parent_op(), vsa.IfOp):
            decides = not found.isdisjoint(branch.results)
        else:
            is_step = op.function.data in _STEPS if isinstance(op, vsa.MathOp) else isinstance(op, _TESTS)
            smooth = (is_pure(op) or isinstance(op, vsa.IfOp)) and all(map(softmux.is_float, op.result_types))
            decides = (is_step or not smooth or not found.isdisjoint(op.results)) and not _is_harmless_test(op)
        if decides:
            found.update(op.operands)
    return found


def _has_shared_operand(function: func.FuncOp) -> bool:
    """Whether two cosines have one operand in common, on the same side."""
    sides = [side for op in of_kind(ops_in(function), _COSINES) for side in enumerate(operands_of(op))]
    return len(set(sides)) < len(sides)


class _Merger:
    def __init__(self, function: func.FuncOp, constants: set[SSAValue]) -> None:
        ops = list(walk(function))
        self.constants = constants
        self.place = {op: place for place, op in enumerate(ops)}
        self.shared: set[SSAValue] = set()
        """What has no batch axes: constants, trainables, and what is made of them."""
        for op in ops:
            if is_pure(op) and self.shared.issuperset(operands_of(op)):
                self.shared.update(op.results)
        deciding = _deciding(function, ops)
        cosines = (op for op in ops if isinstance(op, _COSINES) and op.result not in deciding)
        self.cosines: list[Operation] = [op for op in cosines if op.operand_types == (vsa.VECTOR, vsa.VECTOR)]

    def merge_on(self, side: int) -> None:
        """Merge the cosines that have one operand in common on `side`."""
        groups: dict[Hashable, list[Operation]] = defaultdict(list)
        for op in self.cosines:
            if op.parent is None or op.operands[side] in self.shared or (side and isinstance(op, vsa.UnitSimilarityOp)):
                continue
            x, other = op.operands[side], op.operands[1 - side]
            group = groups[type(op), op.parent, x, other in self.constants, other in self.shared]
            if other in self.shared or not group or self._is_ready(other, group[0]):
                group.append(op)
        for group in groups.values():
            is_shared = group[0].operands[1 - side] in self.shared
            if (is_shared and len(group) >= 2) or len(group) in _RUN_TIME_GROUP:
                self._merge(group, side)

    def _is_ready(self, value: SSAValue, at: Operation) -> bool:
        return not isinstance(value.owner, Operation) or self.place[value.owner] < self.place[at]

    def _move_up(self, value: SSAValue, anchor: Operation) -> None:
        if isinstance(op := value.owner, Operation) and not self._is_ready(value, anchor):
            for operand in op.operands:
                self._move_up(operand, anchor)
            assert op.parent is not None
            Builder.before(anchor).place(op.parent.detach_op(op))
            self.place[op] = self.place[anchor] - 1

    def _merge(self, group: list[Operation], side: int) -> None:
        first = group[0]
        others = [op.operands[1 - side] for op in group]
        for other in others:
            self._move_up(other, first)
        builder = Builder.before(first)
        stacked = builder.value(vsa.StackOp(*others), "candidates")
        kind = vsa.UnitSimilarityOp if isinstance(first, vsa.UnitSimilarityOp) else vsa.SimilarityOp
        cosines = builder.value(kind(first.operands[side], stacked), "cosines")
        for index, op in enumerate(group):
            substitute(op.results, [Builder.before(op).value(vsa.EntryOp(index, cosines))])
            discard(op)


@dataclass(frozen=True)
class MergeSimilaritiesPass(ModulePass):
    """Computes the cosines of one vector with several others as one product."""

    name = "merge-similarities"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        functions = [f for name, f in program.functions(op).items() if name != program.INITIALISER]
        if functions := [function for function in functions if _has_shared_operand(function)]:
            constants = constant_values(op)
            for function in functions:
                merger = _Merger(function, constants)
                merger.merge_on(0)
                merger.merge_on(1)
