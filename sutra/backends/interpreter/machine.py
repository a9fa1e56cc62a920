"""Control: branches, loops, calls and failure. xdsl's interpreter runs every other op.

A function runs as a generator that yields its calls, so the depth of a recursion is not Python's.
"""

from __future__ import annotations

import functools
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.interpreter import Interpreter
from xdsl.ir import Operation, Region, SSAValue

from sutra.backends.interpreter import analysis, arranging, certainty, lists, rules, scalars, vectors, worlds  # noqa: F401 (rules)
from sutra.backends.interpreter.space import Space
from sutra.base.diagnostics import CompileError, RunError
from sutra.base.limits import with_deep_stack
from sutra.base.options import DEFAULT_CAPACITY
from sutra.dialects import prob, program, vsa
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of

Values: TypeAlias = tuple[Any, ...]
Scope: TypeAlias = dict[SSAValue, Any]
Run: TypeAlias = Generator[tuple[CallOp, Values], Any, Values]


@dataclass
class _Frame:
    run: Run
    depth: int = 0
    """How many calls of this recursion wait below it."""
    calls: list[int] = field(default_factory=lambda: [0])
    """How many calls this recursion has made. Its frames share the count."""


class Machine:
    """Runs functions on flat values. A subclass may override the other public methods to watch a run."""

    def __init__(self, module: ModuleOp, space: Space) -> None:
        self._options = program.get_options(module)
        self._graph = analysis.CallGraph(program.functions(module))
        self._interpreter = Interpreter(module)
        self._interpreter.register_implementations(rules.implementations(space))
        self._globals: dict[str, Any] = {}
        self.weights: Mapping[str, Any] = {}
        self._literals: dict[Operation, Values] = {}
        self._world: worlds.World | None = None
        self._asks = any(isinstance(op, prob.QueryOp) for op in ops_in(module))
        self._checked: set[FuncOp] = set()
        self._live: set[Operation] = set()
        self._is_tail_call = functools.cache(lambda call: analysis.is_tail_call(call, self._live))
        self._is_exact_fold = functools.cache(lambda call: analysis.is_exact_fold(call, self._live))

    def run(self, function: FuncOp, arguments: Sequence[Any]) -> Values:
        if self._asks and function not in self._checked:
            with_deep_stack(lambda: certainty.check(function, self._graph))
            self._checked.add(function)
        return self._finish(self._enter(function, arguments))

    def _finish(self, run: Run) -> Values:
        frames = [_Frame(run)]
        results: Any = None
        while frames:
            try:
                call, operands = frames[-1].run.send(results)
            except StopIteration as returned:
                frames.pop()
                results = returned.value
                continue
            frame, results = _Frame(self._enter(self._graph.callee(call), operands)), None
            if self._graph.is_recursive(call):
                self._count_recursion(call, frames[-1], frame)
            if self._is_tail_call(call):
                frames.pop()
            frames.append(frame)
        return tuple(results)

    def _count_recursion(self, call: CallOp, caller: _Frame, callee: _Frame) -> None:
        callee.depth = caller.depth + (not self._is_tail_call(call) and not self._is_exact_fold(call))
        if callee.depth >= (limit := self._options.max_depth):
            raise RunError(f"the recursion is deeper than {limit:,} calls; raise --max-depth", location_of(call))
        callee.calls = caller.calls
        callee.calls[0] += 1
        self._check_steps(callee.calls[0], call)

    def _check_steps(self, steps: int, op: Operation) -> None:
        if (limit := self._options.max_steps) is not None and steps > limit:
            raise RunError(f"the loop did not end within {limit:,} steps; raise --max-steps", location_of(op))

    def _enter(self, function: FuncOp, arguments: Sequence[Any]) -> Run:
        if function not in self._live:
            self._live |= analysis.live_ops(function, self._graph)
        return self._region(function.body, arguments, {})

    def _region(self, region: Region, arguments: Sequence[Any], scope: Scope) -> Run:
        """The values that the region ends with. One that nothing needs is None."""
        scope.update(zip(region.block.args, arguments, strict=True))
        op = region.block.first_op
        assert op is not None
        while op.next_op is not None:
            if op in self._live:
                operands: Values = tuple(map(scope.get, op.operands))
                if rules.has_rule(type(op)):
                    results = self.compute(op, operands)
                elif isinstance(op, CallOp):
                    results = yield op, operands
                elif isinstance(op, vsa.IfOp):
                    results = yield from self.branch(op, operands[0], scope)
                elif isinstance(op, vsa.WhileOp):
                    results = yield from self._loop(op, operands, scope)
                elif isinstance(op, prob.QueryOp):
                    results = self.query(op, scope)
                elif isinstance(op, prob.EFFECTS):
                    results = self.in_world(op, operands[0])
                else:
                    results = self._effect(op, operands)
                scope.update(zip(op.results, results, strict=True))
            op = op.next_op
        return tuple(map(scope.get, op.operands))

    def branch(self, op: vsa.IfOp, condition: bool | float, scope: Scope) -> Run:
        if isinstance(condition, bool):
            return (yield from self._region(op.then_region if condition else op.else_region, (), scope))
        if abs(condition) >= 1:
            return (yield from self.branch(op, condition > 0, scope))
        first = yield from self._region(op.then_region, (), scope)
        second = yield from self._region(op.else_region, (), scope)
        weights = (1 + condition) / 2, (1 - condition) / 2
        try:
            pairs = zip(first, second, strict=True)
            return tuple(None if a is None or b is None else vectors.blend(weights, (a, b)) for a, b in pairs)
        except ValueError as error:
            raise RunError(f"the branches cannot be blended: {error}", location_of(op)) from None

    def _loop(self, op: vsa.WhileOp, state: Values, scope: Scope) -> Run:
        capacity = self._options.capacity or DEFAULT_CAPACITY
        room = {i: max(capacity, len(value)) for i, value in enumerate(state) if isinstance(value, tuple)}
        ticks = 0
        while (yield from self._region(op.test, state, scope))[0]:
            ticks += 1
            self._check_steps(ticks, op)
            state = yield from self._region(op.body, state, scope)
            if any(len(state[i] or ()) > size and analysis.can_grow(op, i) for i, size in room.items()):
                message = f"a text or list grew past the capacity of {capacity:,} items; raise --capacity"
                raise RunError(message, location_of(op))
        return state

    def query(self, op: prob.QueryOp, scope: Scope) -> Values:
        endings = worlds.endings(op, lambda world: self.run_world(world, scope), self._options.max_states)
        return worlds.answer(op, list(endings))

    def run_world(self, world: worlds.World, scope: Scope) -> Values:
        outer, self._world = self._world, world
        try:
            return self._finish(self._region(world.query.body, (), scope))
        finally:
            self._world = outer

    def in_world(self, op: Operation, operand: Any) -> Values:
        if self._world is None:
            raise RunError(prob.outside_a_query(op), location_of(op))
        if isinstance(op, prob.ObserveOp):
            if not operand:
                raise worlds.Dropped
            return ()
        return (self._world.draw(op, operand) if isinstance(op, prob.DrawOp) else self._world.flip(op, operand),)

    def compute(self, op: Operation, operands: Values) -> Values:
        if op in self._literals:
            return self._literals[op]
        if isinstance(op, vsa.TrainableOp) and (weight := self.weights.get(op.symbol.data)) is not None:
            return (weight.astype("float32") if weight.ndim else float(weight),)
        try:
            results = self._interpreter.run_op(op, operands)
        except (ValueError, IndexError) as error:
            raise RunError(f"{op.name} cannot take these operands: {error}", location_of(op)) from None
        except MemoryError:
            raise RunError("the program ran out of memory", location_of(op)) from None
        if not operands and not isinstance(op, vsa.NewStackOp):
            self._literals[op] = results
        return results

    def define(self, symbol: str, value: Any) -> None:
        self._globals[symbol] = value

    def _effect(self, op: Operation, operands: Values) -> Values:
        if isinstance(op, vsa.FailOp):
            if operands[0]:
                raise RunError(op.message.data, location_of(op))
            return ()
        if isinstance(op, vsa.DefineOp):
            self.define(op.symbol.data, operands[0])
            return ()
        if isinstance(op, vsa.GlobalOp):
            if op.symbol.data not in self._globals:
                raise RunError(f"'{op.symbol.data}' is read before it has a value", location_of(op))
            return (self._globals[op.symbol.data],)
        raise CompileError(f"the interpreter runs the vsa dialect, and cannot run '{op.name}'", location_of(op))
