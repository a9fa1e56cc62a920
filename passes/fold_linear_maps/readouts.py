"""Pushes a product with a constant matrix, a *readout*, back through the linear ops that made its vector.

    W (R₁ f₁ + R₂ f₂) = (W R₁) f₁ + (W R₂) f₂

Going back through a rotation is free, but each sum doubles the rows to multiply. So an op is passed only if all of
its users are, which lets it go, and if that saves more than the new rows cost. Costs are counted in rows of a product.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue

from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction
from sutra.passes.fold_linear_maps.budget import Budget
from sutra.passes.fold_linear_maps.chains import transposed
from sutra.passes.support.building import discard, substitute
from sutra.passes.support.rewriting import walk
from sutra.passes.support.vector_facts import VectorFacts

_ELEMENTWISE = 8
"""What a pass over a vector costs: it waits for memory, where a product does not."""
_FEWEST_ROWS = 32
"""What even the smallest product costs."""


@dataclass(eq=False)
class _Readout:
    op: vsa.MatmulOp
    rows: int
    semantic: bool
    """Whether the matrix is zero on the synthetic block, which then need not be read."""
    terms: dict[SSAValue, SSAValue] = field(default_factory=dict)
    """The matrix for each vector at which the readout has stopped."""


class _Summand(NamedTuple):
    """One input of a linear op, and how a matrix for the op's result becomes one for that input."""

    input: SSAValue
    pull_back: Callable[[SSAValue], Operation] | None = None


class _ReadoutFolder:
    def __init__(self, facts: VectorFacts, budget: Budget) -> None:
        self.facts, self.budget = facts, budget
        self.readouts: list[_Readout] = []
        self.arrived: dict[SSAValue, dict[_Readout, SSAValue]] = defaultdict(dict)
        """For each vector, the readouts that have come back to it, with their matrices."""
        self.passed_uses: Counter[SSAValue] = Counter()
        self.gains: dict[tuple[Operation, int, bool], int] = {}

    def visit(self, op: Operation) -> None:
        """Ops come last first, so all readouts that can reach one have done so."""
        facts = self.facts
        if isinstance(op, vsa.MatmulOp) and op.rhs.type == vsa.VECTOR and op.rhs not in facts.constants:
            if rows := facts.count(facts.full_rows(op.lhs)):
                self.readouts.append(_Readout(op, max(rows, _FEWEST_ROWS), facts.is_semantic(op.lhs)))
                self.arrived[op.rhs][self.readouts[-1]] = op.lhs
                self.passed_uses[op.rhs] += 1
        elif op.results and op.results[0] in self.arrived:
            self._try_to_pass(op, op.results[0])

    def _try_to_pass(self, op: Operation, value: SSAValue) -> None:
        readouts = self.arrived[value]
        if self.passed_uses[value] < value.uses.get_length() or any(r.op.parent is not op.parent for r in readouts):
            return
        rows, semantic = sum(r.rows for r in readouts), all(r.semantic for r in readouts)
        summands = self._summands(op, semantic)
        if self._gain(op, rows, semantic) <= 0 or not self.budget.spend(rows * len(summands)):
            return
        for readout, matrix in self.arrived.pop(value).items():
            for x, pull_back in summands:
                pulled = self.facts.add_before(readout.op, pull_back(matrix)) if pull_back else matrix
                if earlier := self.arrived[x].get(readout):
                    pulled = self.facts.add_before(readout.op, vsa.AddOp(earlier, pulled))
                self.arrived[x][readout] = pulled
        self.passed_uses.update(summand.input for summand in summands)

    def _summands(self, op: Operation, semantic: bool) -> list[_Summand]:
        """Empty unless `op` makes a run-time vector as a sum of constant linear maps of vectors."""
        constants = self.facts.constants
        if len(op.results) != 1 or op.results[0].type != vsa.VECTOR or op.results[0] in constants:
            return []
        match op:
            case vsa.AddOp() | vsa.SubOp() if op.lhs.type == op.rhs.type:
                minus = partial(vsa.MathOp, MathFunction.NEG) if isinstance(op, vsa.SubOp) else None
                return [_Summand(op.lhs), _Summand(op.rhs, minus)]
            case vsa.MulOp():
                factor, x = (op.lhs, op.rhs) if op.lhs in constants else (op.rhs, op.lhs)
                if factor in constants and factor.type in (vsa.NUMBER, vsa.VECTOR) and x.type == vsa.VECTOR:
                    return [_Summand(x, partial(vsa.MulOp, factor))]
            case vsa.BindingOp() if op.role in constants:
                return [_Summand(op.input, partial(transposed, op))]
            case vsa.SumOfBindsOp() if constants.issuperset(op.roles):
                fields = zip(op.roles, op.fillers, strict=True)
                return [*(_Summand(x, partial(vsa.UnbindOp, role)) for role, x in fields), *map(_Summand, op.others)]
            case vsa.ShuffleOp() if semantic:
                return [_Summand(op.input)]
        return []

    def _gain(self, op: Operation, rows: int, semantic: bool) -> int:
        """The most that is saved by passing `op`, and perhaps the ops that only it uses."""
        if (key := (op, rows, semantic)) not in self.gains:
            inputs = [x for x, _ in self._summands(op, semantic) if x not in self.facts.constants]
            binds = op.count.data if isinstance(op, vsa.SumOfBindsOp) else int(isinstance(op, vsa.BindingOp))
            gain = len(inputs) * _ELEMENTWISE
            if self.facts.dense_rotations:
                gain += binds * self.facts.width
            for x in inputs:
                if x.has_one_use() and isinstance(x.owner, Operation) and x.owner.parent is op.parent:
                    gain += max(0, self._gain(x.owner, rows, semantic))
            self.gains[key] = gain - (len(inputs) - 1) * rows if inputs else 0
        return self.gains[key]

    def finish(self) -> None:
        for x, arrivals in self.arrived.items():
            for readout, matrix in arrivals.items():
                readout.terms[x] = matrix
        for readout in self.readouts:
            if readout.semantic or readout.op.rhs not in readout.terms:
                self._replace(readout)

    def _replace(self, readout: _Readout) -> None:
        add = partial(self.facts.add_before, readout.op)

        def project(constant: bool) -> SSAValue | None:
            terms = {x: matrix for x, matrix in readout.terms.items() if (x in self.facts.constants) == constant}
            block = vsa.Axes.SEMANTIC if readout.semantic else vsa.Axes.FULL
            return add(vsa.ProjectOp(block, *terms.values(), *terms)) if terms else None

        total, offset = project(constant=False), project(constant=True)
        assert total is not None
        substitute(readout.op.results, [add(vsa.AddOp(total, offset)) if offset else total])
        discard(readout.op)


def fold_readouts(module: ModuleOp, facts: VectorFacts, budget: Budget) -> None:
    """The ops that were passed are left unused."""
    folder = _ReadoutFolder(facts, budget)
    for op in reversed(list(walk(module))):
        folder.visit(op)
    folder.finish()
