"""Branches and early exits, as nested `vsa.if`s.

Code that follows a partial exit must run only in the rows that did not take it. So the arm in which they go on
is left open, as a guard, and what follows is emitted into it. `run` closes the guards opened inside it. That
makes "the rest of the function is the other branch" literally true, and needs no flag in the common cases.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NoReturn

from xdsl.ir import Block

from sutra.base.diagnostics import Location
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate.exits import Arm, Exit, Exits, Label, LabelKind, Leave, Work
from sutra.frontends.core.elaborate.merging import merge
from sutra.frontends.core.model.store import Mark
from sutra.frontends.core.model.types import NEVER, Type, is_leaf
from sutra.frontends.core.model.values import Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


@dataclass
class _Guard:
    condition: Value
    other: Arm
    is_then: bool
    """Whether the open arm is the one for a true condition."""
    parent: Block
    mark: Mark
    location: Location | None
    recursive_calls: int
    sharp: bool = False


class Flow:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._guards: list[_Guard] = []
        self.labels: list[Label] = []
        self.loop_depth = 0
        self.loop_exits = 0
        """Counts returns out of a loop. A branch that holds one is taken or not, and never blends."""
        self.recursive_calls = 0
        """Counts recursive calls, for the same reason."""

    def leave(self, label: Label, value: Value) -> NoReturn:
        if label.kind == "function" and self.loop_depth > 0:
            self.loop_exits += 1
        raise Leave({label: Exit(self._context.literal(True), value)})

    def run(self, work: Work) -> Exits:
        """Elaborate `work` here, and close the guards that it opens."""
        context, depth, location = self._context, len(self._guards), self._context.location
        try:
            exits: Exits = {None: Exit(context.literal(True), work())}
        except Leave as leave:
            exits = leave.exits
        while len(self._guards) > depth:
            guard = self._guards.pop()
            arm = Arm(context.block, exits, context.store.roll_back(guard.mark))
            context.block, context.location = guard.parent, guard.location
            sharp = guard.sharp or self.recursive_calls != guard.recursive_calls
            arms = (arm, guard.other) if guard.is_then else (guard.other, arm)
            exits = self._merge(guard.condition, arms, guard.mark, sharp)
        context.location = location
        return exits

    def run_apart(self, work: Work, block: Block, mark: Mark) -> Arm:
        """Elaborate `work` into `block`, and undo what it wrote since `mark`. An error leaves no trace here."""
        context, outer, depth = self._context, self._context.block, len(self._guards)
        context.block = block
        try:
            exits = self.run(work)
        finally:
            del self._guards[depth:]
            context.block = outer
            writes = context.store.roll_back(mark)
        return Arm(block, exits, writes)

    def type_of(self, work: Work) -> Type:
        """The type that `work` would complete with here. Its ops and writes are thrown away."""
        arm = self.run_apart(work, Block(), self._context.store.mark())
        arm.block.drop_all_references()
        return arm.exits[None].value.type if None in arm.exits else NEVER

    def proceed(self, exits: Exits) -> Value:
        """Go on in the rows that completed, with their value."""
        if None not in exits:
            raise Leave(exits)
        completed = exits.pop(None)
        if exits:
            self._open(completed.taken, Arm(Block(), exits, {}), True, self._context.store.mark(), self.recursive_calls)
        return completed.value

    def labelled(self, kind: LabelKind, name: str | None, work: Callable[[Label], Value]) -> Value:
        """The value that `work` completes with, or leaves for its label with."""
        label = Label(kind, name, self._context.store.mark().cell)

        def complete() -> NoReturn:
            raise Leave({label: Exit(self._context.literal(True), work(label))})

        self.labels.append(label)
        try:
            exits = self.run(complete)
        finally:
            self.labels.pop()
        return self.proceed({None if key is label else key: exit_ for key, exit_ in exits.items()})

    def branch(self, condition: Value, then: Work, otherwise: Work) -> Value:
        context = self._context
        if not is_leaf(condition.type, vsa.BOOL, vsa.TRUTH):
            raise context.error(f"expected a truth as the condition, got {condition.type}")
        if is_leaf(condition.type, vsa.TRUTH):
            context.fail_if(context.compare(Predicate.NE, condition, condition), "the condition is NaN")
        elif condition.constant is not None:
            return then() if condition.constant else otherwise()

        mark, calls, loop_exits = context.store.mark(), self.recursive_calls, self.loop_exits
        first = self.run_apart(then, Block(), mark)
        if not first.exits:
            # A row's first failure is the one reported, so what follows a certain failure needs no guard.
            self._merge(condition, (first, Arm(Block(), {}, {})), mark, self.recursive_calls != calls)
            return otherwise()
        if None not in first.exits:
            guard = self._open(condition, first, False, mark, calls)
            try:
                return otherwise()
            finally:
                guard.sharp = self.loop_depth > 0 or self.loop_exits != loop_exits

        second = self.run_apart(otherwise, Block(), mark)
        leaves = any(label is not None for arm in (first, second) for label in arm.exits)
        sharp = (leaves and (self.loop_depth > 0 or self.loop_exits != loop_exits)) or self.recursive_calls != calls
        if None in second.exits:
            return self.proceed(self._merge(condition, (first, second), mark, sharp))
        if second.exits:
            self._open(condition, second, True, mark, calls).sharp = sharp
        else:
            self._merge(condition, (Arm(Block(), {}, {}), second), mark, sharp)
        return self.proceed(self.adopt(first))

    def adopt(self, arm: Arm) -> Exits:
        """Make an arm's ops and writes part of the code here."""
        for op in list(arm.block.ops):
            self._context.block.add_op(arm.block.detach_op(op))
        for cell, value in arm.writes.items():
            self._context.store.write(cell, value)
        return arm.exits

    def _open(self, condition: Value, other: Arm, is_then: bool, mark: Mark, calls: int) -> _Guard:
        context = self._context
        self._guards.append(_Guard(condition, other, is_then, context.block, mark, context.location, calls))
        context.block = Block()
        return self._guards[-1]

    def _merge(self, condition: Value, arms: tuple[Arm, Arm], mark: Mark, sharp: bool) -> Exits:
        if sharp and is_leaf(condition.type, vsa.TRUTH):
            condition = self._context.apply(vsa.ConvertOp, condition, result=vsa.BOOL)
        return merge(self._context, condition, arms, mark)
