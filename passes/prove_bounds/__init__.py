"""Decide the comparisons of ints that a loop's own test and counter already decide."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation, OpResult, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import program, vsa
from sutra.dialects.enums import Predicate
from sutra.dialects.links import ops_of
from sutra.dialects.vsa import BOOL, INT, constant_value
from sutra.passes.canonicalize import CanonicalizePass
from sutra.passes.prove_bounds.facts import LARGEST, SMALLEST, ZERO, Affine, Facts
from sutra.passes.support.building import UNSPECIFIED, Builder, discard, substitute
from sutra.passes.support.rewriting import walk

_SEARCHED = 32
"""The most values that are looked at for the next value of a counter, or for the parts of a condition."""
_DEEPEST = 32
"""Regions that lie deeper are left alone, since each lookup goes through every scope."""


@dataclass(frozen=True)
class ProveBoundsPass(ModulePass):
    """In functions with loops, folds comparisons whose outcome follows from the tests and branches around them.

    So the index and overflow checks of a counted loop go, and with them its status. A sign extension
    `(x << k) >> k` goes where x fits.
    """

    name = "prove-bounds"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        changed = False
        for function in program.functions(op).values():
            if any(isinstance(inner, vsa.WhileOp) for inner in walk(function)):
                prover = _Prover()
                prover.block(function.body.block, 0)
                changed |= prover.changed
        if changed:
            CanonicalizePass().apply(ctx, op)


class _Prover(Facts):
    changed = False

    def block(self, block: Block, depth: int) -> None:
        for op in ops_of(block) if depth < _DEEPEST else ():
            if isinstance(op, vsa.WhileOp):
                self._loop(op, depth + 1)
            elif isinstance(op, vsa.IfOp):
                self._branch(op, depth + 1)
            elif isinstance(op, vsa.CompareOp) and op.lhs.type == INT:
                if (outcome := self._decide(op.predicate.data, self.term(op.lhs), self.term(op.rhs))) is not None:
                    self._replace(op, Builder.before(op).constant(outcome, BOOL))
            elif isinstance(op, vsa.LengthOp):
                self.define(op.result, self.length(op.input))
            elif isinstance(op, vsa.ArithmeticOp | vsa.IntegerOp) and op.result.type == INT:
                self._arithmetic(op)

    def _replace(self, op: Operation, value: SSAValue) -> None:
        substitute(op.results, [value])
        discard(op)
        self.changed = True

    def _decide(self, predicate: Predicate, a: Affine, b: Affine) -> bool | None:
        above, below = self.most(a, b), self.most(b, a)
        proved = {
            Predicate.LT: above < 0,
            Predicate.LE: above <= 0,
            Predicate.GT: below < 0,
            Predicate.GE: below <= 0,
            Predicate.NE: above < 0 or below < 0,
            Predicate.EQ: above <= 0 and below <= 0,
        }
        if proved[predicate]:
            return True
        return False if proved[predicate.negated] else None

    def _arithmetic(self, op: vsa.ArithmeticOp | vsa.IntegerOp) -> None:
        a, b = self.term(op.lhs), self.term(op.rhs)
        shift, bits = op.lhs.owner, constant_value(op.rhs)
        shifts_back = isinstance(op, vsa.ShiftRightOp) and bits in range(64)
        if shifts_back and isinstance(shift, vsa.ShiftLeftOp) and constant_value(shift.rhs) == bits:
            low, high = self.range(self.term(shift.lhs))
            if SMALLEST >> bits <= low and high <= LARGEST >> bits:
                self._replace(op, shift.lhs)
                return
        found = _range_of(op, self.range(a), self.range(b))
        if found is None or found[0] < SMALLEST or found[1] > LARGEST:
            return  # It may wrap.
        if isinstance(op, vsa.AddOp | vsa.SubOp) and b.base is None:
            self.define(op.result, a.plus(b.offset if isinstance(op, vsa.AddOp) else -b.offset))
        else:
            self.limit(Affine(op.result), *found)

    def _branch(self, op: vsa.IfOp, depth: int) -> None:
        arms = []
        for region, taken in zip(op.regions, (True, False), strict=True):
            with self.scope():
                if op.condition.type == BOOL:
                    self._suppose(op.condition, taken)
                self.block(region.block, depth)
                arms.append([self.range(self.term(v)) if _is_read_int(v) else None for v in vsa.yielded(region)])
        for result, a, b in zip(op.results, *arms, strict=True):
            if a and b:
                self.limit(Affine(result), min(a[0], b[0]), max(a[1], b[1]))

    def _loop(self, op: vsa.WhileOp, depth: int) -> None:
        with self.scope():
            for in_test, state in zip(op.test.block.args, op.body.block.args, strict=True):
                self.define(in_test, Affine(state))
            self.block(op.test.block, depth)
            self._suppose(vsa.yielded(op.test)[0], True)
            for initial, state, following in zip(op.initial, op.body.block.args, vsa.yielded(op.body), strict=True):
                if state.type == INT and (moves := _moves(state, following)) is not None:
                    self._count(self.term(initial), Affine(state), *moves)
            self.block(op.body.block, depth)

    def _count(self, initial: Affine, counter: Affine, steps: list[int], resets: list[int]) -> None:
        """A counter that the test keeps from wrapping stays on one side of where it started, or was reset to."""
        low, high = self.range(counter)
        rises = min(steps) >= 0 and high + max(steps) <= LARGEST
        if not rises and not (max(steps) <= 0 and low + min(steps) >= SMALLEST):
            return

        def ordered(start: Affine, later: Affine) -> tuple[Affine, Affine]:
            return (start, later) if rises else (later, start)

        with self.scope():  # By induction: a tick that resets the counter began on the right side.
            self.assume(*ordered(initial, counter), 0)
            holds = all(self.most(*ordered(initial, Affine(None, reset))) <= 0 for reset in resets)
        if not holds:
            initial = Affine(None, (min if rises else max)(*self.range(initial), *resets))
        self.assume(*ordered(initial, counter), 0)

    def _suppose(self, condition: SSAValue, holds: bool) -> None:
        pending = [(condition.owner, holds)]
        for op, truth in pending:
            if len(pending) > _SEARCHED:
                break
            if isinstance(op, vsa.NotOp):
                pending.append((op.input.owner, not truth))
            elif isinstance(op, vsa.AndOp if truth else vsa.OrOp):
                pending += [(operand.owner, truth) for operand in op.operands]
            elif isinstance(op, vsa.CompareOp) and op.lhs.type == INT:
                self._suppose_order(op.predicate.data if truth else op.predicate.data.negated, op.lhs, op.rhs)

    def _suppose_order(self, predicate: Predicate, lhs: SSAValue, rhs: SSAValue) -> None:
        if predicate.is_equality:
            return
        smaller, larger = (lhs, rhs) if predicate in (Predicate.LT, Predicate.LE) else (rhs, lhs)
        gap = -1 if predicate in (Predicate.LT, Predicate.GT) else 0
        self.assume(self.term(smaller), self.term(larger), gap)
        # With their sign bits flipped, ints compare as unsigned. Below one that is not negative, so is the other.
        a, b = self._unflipped(smaller), self._unflipped(larger)
        if a is not None and b is not None and self.range(b)[0] >= 0:
            self.assume(ZERO, a, 0)
            self.assume(a, b, gap)

    def _unflipped(self, value: SSAValue) -> Affine | None:
        if (known := constant_value(value)) is not None:
            return Affine(None, known ^ SMALLEST)
        op = value.owner
        return self.term(op.lhs) if isinstance(op, vsa.BitXorOp) and constant_value(op.rhs) == SMALLEST else None


def _is_read_int(value: SSAValue) -> bool:
    return value.type == INT and not (isinstance(value, OpResult) and UNSPECIFIED in value.op.attributes)


def _range_of(op: Operation, a: tuple[int, int], b: tuple[int, int]) -> tuple[int, int] | None:
    """The range of the result before it wraps."""
    match op:
        case vsa.AddOp():
            return a[0] + b[0], a[1] + b[1]
        case vsa.SubOp():
            return a[0] - b[1], a[1] - b[0]
        case vsa.MulOp():
            corners = [x * y for x in a for y in b]
            return min(corners), max(corners)
        case vsa.MinOp():
            return min(a[0], b[0]), min(a[1], b[1])
        case vsa.MaxOp():
            return max(a[0], b[0]), max(a[1], b[1])
        case vsa.BitAndOp() if b[0] >= 0:
            return 0, b[1]
        case vsa.ModOp() if b[0] > 0:
            return 0, b[1] - 1
        case vsa.RemOp() if b[0] > 0:
            return 0 if a[0] >= 0 else 1 - b[1], b[1] - 1
        case vsa.QuotOp() | vsa.FloorDivOp() if b[0] > 0:
            return min(a[0] // b[0], 0), max(a[1] // b[0], 0)
        case vsa.ShiftRightOp() if b[0] == b[1] and b[0] in range(64):
            return a[0] >> b[0], a[1] >> b[0]
    return None


def _moves(counter: SSAValue, following: SSAValue) -> tuple[list[int], list[int]] | None:
    """The constants that a tick may add to `counter`, and those that it may set it to, if it does nothing else."""
    steps, resets, pending = [0], [], [following]
    for value in pending:
        if len(pending) > _SEARCHED or not _is_read_int(value):
            return None
        op = value.owner
        if isinstance(op, vsa.IfOp) and isinstance(value, OpResult):
            pending += [vsa.yielded(region)[value.index] for region in op.regions]
        elif isinstance(op, vsa.ConstantOp):
            resets.append(constant_value(value))
        elif isinstance(op, vsa.AddOp | vsa.SubOp) and op.lhs is counter and constant_value(op.rhs) is not None:
            steps.append(constant_value(op.rhs) * (1 if isinstance(op, vsa.AddOp) else -1))
        elif value is not counter:
            return None
    return steps, resets
