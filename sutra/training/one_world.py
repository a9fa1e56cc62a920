"""The interpreter of `--explain`: it runs one world of an uncertain entry, and compiles the source's own queries."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import ReturnOp
from xdsl.ir import BlockArgument, Operation, SSAValue

from sutra.backends.interpreter import host, worlds
from sutra.backends.interpreter.machine import Machine, Scope, Values
from sutra.backends.interpreter.space import Space
from sutra.backends.torch.runtime.printing import to_json
from sutra.base.diagnostics import CompileError, RunError
from sutra.base.signature import Shape
from sutra.dialects import prob, program, vsa
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of
from sutra.driver.executable import Executable
from sutra.driver.uncertain import Drawn
from sutra.frontends.core.translate.instrumentation import is_watch
from sutra.passes.support.building import block_for, captured, copy_of, discard
from sutra.passes.support.graphs import CallGraph

_QUERY = "explained_query"


@dataclass
class Event:
    """A draw, a flip or a query, and what it gave."""

    name: str
    shape: Shape
    value: Any
    probability: float | None = None


class OneWorld(Machine):
    def __init__(
        self,
        module: ModuleOp,
        space: Space,
        *,
        build: Executable,
        planned: Sequence[Drawn],
        on_define: Callable[[str, Any], None],
        events: list[Event],
    ) -> None:
        """`build` has the weights, and `planned` the outcomes of the world. `events` is added to."""
        super().__init__(module, space)
        self._build, self._planned, self._on_define, self._events = build, planned, on_define, events
        self._module, self._space = module, space
        self._compiled: dict[prob.QueryOp, tuple[Executable, list[SSAValue]] | None] = {}
        self._is_in_a_query = False
        """Whether this is one of the many worlds of a query in the source."""

    def define(self, symbol: str, value: Any) -> None:
        super().define(symbol, value)
        if not self._is_in_a_query:
            self._on_define(symbol, value)

    def query(self, op: prob.QueryOp, scope: Scope) -> Values:
        if (function := op.parent_op()) is not None and prob.UNCERTAIN in function.attributes:
            return self._run_planned(op, scope)
        if self._is_in_a_query:
            return super().query(op, scope)
        results = self._answer(op, scope)
        if len(results) == 1:
            self._events.append(Event(_at(op.asks, op), *_shown(op.results[0], results[0])))
        return results

    def _answer(self, op: prob.QueryOp, scope: Scope) -> Values:
        """Enumerating the worlds is the last resort: their number grows exponentially with a list's length."""
        if op not in self._compiled:
            self._compiled[op] = None
            with suppress(CompileError):  # It needs more of its caller than its values, such as a list's length.
                alone, inputs = _query_alone(self._module, op)
                self._compiled[op] = self._build.specialise(alone), inputs
        if compiled := self._compiled[op]:
            return self._call(op, *compiled, scope)
        self._is_in_a_query = True
        try:
            return super().query(op, scope)
        finally:
            self._is_in_a_query = False

    def _run_planned(self, op: prob.QueryOp, scope: Scope) -> Values:
        world = worlds.World(op, [drawn.outcome for drawn in self._planned])
        with suppress(worlds.Dropped):
            return self.run_world(world, scope)
        message = "the best case cannot be shown: one of its observations depends on how a number is rounded"
        raise RunError(message, location_of(op))

    def _call(self, op: prob.QueryOp, built: Executable, inputs: list[SSAValue], scope: Scope) -> Values:
        arguments = [_shown(value, scope[value])[1] for value in inputs]
        result = to_json(built.call(_QUERY, arguments))
        results = [result] if len(op.results) == 1 else result or []
        return tuple(host.to_flat(["tuple", *map(host.shape_of, op.result_types)], results, self._space))

    def in_world(self, op: Operation, operand: Any) -> Values:
        if self._is_in_a_query or self._world is None or isinstance(op, prob.ObserveOp):
            return super().in_world(op, operand)
        before = self._world.weight
        (outcome,) = super().in_world(op, operand)
        name = _at(f"{op.name.removeprefix('prob.')} {len(self._world.outcomes)}", op)
        self._events.append(Event(name, *_shown(op.results[0], outcome), math.exp(self._world.weight - before)))
        return (outcome,)

    def compute(self, op: Operation, operands: Values) -> Values:
        results = super().compute(op, operands)
        if not self._is_in_a_query and _takes_option(op):
            self._events[-1].shape, self._events[-1].value = _shown(op.results[0], results[0])
        return results


def _at(name: str, op: Operation) -> str:
    return f"{name}, line {place.line}" if (place := location_of(op)) else name


def _shown(value: SSAValue, flat: Any) -> tuple[Shape, Any]:
    return (shape := host.shape_of(value.type)), host.from_flat(shape, iter([flat]))


def _takes_option(op: Operation) -> bool:
    """Whether `op` gives the whole option that `draw(scores, options)` drew. That says more than its index."""
    reads = (vsa.GetOp, vsa.RowOp)
    if not isinstance(op, reads) or not isinstance(draw := op.operands[1].owner, prob.DrawOp):
        return False
    users = (use.operation for use in draw.result.uses)
    return [user for user in users if isinstance(user, reads) and user.location == draw.location] == [op]


def _query_alone(module: ModuleOp, query: prob.QueryOp) -> tuple[ModuleOp, list[SSAValue]]:
    """A program whose entry is `query` with the ops that lead to it, and the values that the entry takes."""
    needed: set[Operation] = {query}
    inputs: dict[SSAValue, None] = {}
    pending = captured(query)
    while pending:
        if isinstance(value := pending.pop(), BlockArgument):
            inputs[value] = None
        elif isinstance(maker := value.owner, Operation) and maker not in needed:
            needed.add(maker)
            pending += captured(maker)
    block = block_for(list(inputs))
    mapping: dict[SSAValue, SSAValue] = dict(zip(inputs, block.args, strict=True))
    block.add_ops([copy_of(op, mapping) for op in module.walk() if op in needed])
    block.add_op(ReturnOp(*(mapping[result] for result in query.results)))
    for number, argument in enumerate(block.args):
        argument.name_hint = f"input{number}"

    alone = module.clone()
    alone.body.block.add_op(entry := program.new_function(_QUERY, block, private=False))
    program.set_entry(alone, _QUERY)
    functions = program.functions(alone)
    kept = CallGraph(alone).with_callees([entry, *filter(None, [functions.get(program.INITIALISER)])])
    watches = [op for op in ops_in(alone) if isinstance(op, vsa.DefineOp) and is_watch(op.symbol.data)]
    for op in (*watches, *(function for function in functions.values() if function not in kept)):
        discard(op)
    return alone, list(inputs)
