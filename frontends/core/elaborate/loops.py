"""Loops as `vsa.while`. The state is the cells that the body writes, with their types found by a fixpoint."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import TYPE_CHECKING

from xdsl.ir import Block, Region

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate.exits import Arm, Exit, Exits, Work
from sutra.frontends.core.model.store import Mark, pack
from sutra.frontends.core.model.types import Type, is_leaf
from sutra.frontends.core.model.values import UNIT_VALUE, Value, leaves_of, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


def loop(context: Context, test: Work | None, body: Work, cells: Iterable[int] = ()) -> Value:
    """`while (test) body`. `cells` is a guess at what the body writes, which saves elaborating it twice."""
    flow = context.flow
    flow.loop_depth += 1
    try:
        return flow.labelled("end", None, lambda _: flow.proceed(_Loop(context, test, body, cells).build()))
    finally:
        flow.loop_depth -= 1


def iterate(context: Context, state: Value, test: Callable[[Value], Value], step: Callable[[Value], Value]) -> Value:
    """`while (test(state)) state = step(state)`, for primitives. Gives the last state."""
    store = context.store
    cell = store.allocate(state)

    def body() -> Value:
        store.write(cell, step(store.contents[cell]))
        return UNIT_VALUE

    loop(context, lambda: test(store.contents[cell]), body, [cell])
    return store.contents[cell]


def repeat_while(
    context: Context, state: Sequence[Value], test: Callable[..., Value], step: Callable[..., Sequence[Value]]
) -> list[Value]:
    """`iterate` over several values, which `test` and `step` take as their arguments."""
    return iterate(context, tuple_of(state), lambda now: test(*now.parts), lambda now: tuple_of(step(*now.parts))).parts


class _Loop:
    def __init__(self, context: Context, test: Work | None, body: Work, cells: Iterable[int]) -> None:
        self.context, self.test, self.body = context, test, body
        self.end = context.flow.labels[-1]
        self.carried: dict[int, Type] = {cell: context.store.contents[cell].type for cell in sorted(set(cells))}

    def build(self) -> Exits:
        context = self.context
        while True:
            mark = context.store.mark()
            test = self._elaborate_test(mark)
            body = self._elaborate(self.body, mark)
            if not self._widen(body, mark):
                return self._emit(test, body, mark)
            for arm in (test, body):
                arm.block.drop_all_references()

    def _elaborate(self, work: Work, mark: Mark) -> Arm:
        block = Block()
        for cell, type_ in self.carried.items():
            self.context.write(cell, _arguments(block, type_))
        return self.context.flow.run_apart(work, block, mark)

    def _condition(self, test: Work | None) -> Value:
        condition = test() if test else self.context.literal(True)
        if is_leaf(condition.type, vsa.TRUTH):
            self.context.fail_if(self.context.compare(Predicate.NE, condition, condition), "the condition is NaN")
            return self.context.apply(vsa.ConvertOp, condition, result=vsa.BOOL)
        if not is_leaf(condition.type, vsa.BOOL):
            raise self.context.error(f"expected a truth as the condition, got {condition.type}")
        return condition

    def _elaborate_test(self, mark: Mark) -> Arm:
        """The test's region. A test that writes, leaves, fails, loops or calls moves into the body."""
        arm = self._elaborate(lambda: self._condition(self.test), mark)
        written = {cell: value.type for cell, value in arm.writes.items() if cell < mark.cell}
        unchanged = written == self.carried and leaves_of(arm.writes[c] for c in self.carried) == arm.block.args
        if unchanged and list(arm.exits) == [None] and vsa.is_plain(arm.block):
            return arm
        arm.block.drop_all_references()
        flow, body, test = self.context.flow, self.body, self.test
        self.body = lambda: flow.branch(self._condition(test), body, lambda: flow.leave(self.end, UNIT_VALUE))
        self.test = None
        return self._elaborate_test(mark)

    def _widen(self, body: Arm, mark: Mark) -> bool:
        """Make the state hold what the body wrote, and say whether that changed it."""
        context, before = self.context, dict(self.carried)
        for cell, value in sorted(body.writes.items()):
            if cell > mark.cell:
                continue
            if any(inner > mark.cell for inner in value.type.cells):
                context.keep_objects(value.type, mark.cell)
                raise context.unsupported("keeping a mutable value made in one tick of a loop for the next")
            self.carried[cell] = context.join(self.carried.get(cell, context.store.contents[cell].type), value.type)
            context.check_size(self.carried[cell])
        return self.carried != before

    def _emit(self, test: Arm, body: Arm, mark: Mark) -> Exits:
        context, outer = self.context, self.context.block
        labels = [label for label in body.exits if label is not None]
        state = [context.coerce(context.store.contents[cell], type_) for cell, type_ in self.carried.items()]

        context.block = body.block
        following = [context.coerce(body.writes[cell], type_) for cell, type_ in self.carried.items()]
        for label in labels:
            taken = body.exits[label].taken if len(body.exits) > 1 else context.literal(True)
            following += [taken, pack([body.exits[label].value], body.writes, mark.cell)[0]]
        extra = [value.type for value in following[len(state) :]]
        state += map(context.zero, extra)
        for type_ in extra:
            _arguments(body.block, type_)
        context.insert(vsa.YieldOp(*leaves_of(following)))

        context.block = test.block
        condition = test.exits[None].value
        left = self._any([_arguments(test.block, type_) for type_ in extra][::2])
        context.insert(vsa.YieldOp(context.both(condition, context.negate(left)).ssa))

        context.block = outer
        op = vsa.WhileOp(leaves_of(state), Region(test.block), Region(body.block))
        context.insert(op)
        results = iter(op.results)
        finals = [Value(value.type, tuple(next(results) for _ in value.leaves)) for value in state]
        for cell, value in zip(self.carried, finals, strict=False):
            context.write(cell, value)
        flags, payloads = finals[len(self.carried) :: 2], finals[len(self.carried) + 1 :: 2]
        exits: Exits = {
            label: Exit(flag, context.store.unpack(payload)[0])
            for label, flag, payload in zip(labels, flags, payloads, strict=True)
        }
        if condition.constant is not True or not labels:
            exits[None] = Exit(context.negate(self._any(flags)), UNIT_VALUE)
        return exits

    def _any(self, flags: Sequence[Value]) -> Value:
        return reduce(self.context.either, flags, self.context.literal(False))


def _arguments(block: Block, type_: Type) -> Value:
    return Value(type_, tuple(block.insert_arg(leaf, len(block.args)) for leaf in type_.leaves))
