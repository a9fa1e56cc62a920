"""A lowered function as an ONNX model: its calls, its loops, its constants, and its inputs and outputs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from onnx import ModelProto, ValueInfoProto, helper
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Block, Operation, SSAValue

from sutra.backends.torch.printer.module_info import STRINGS, Global, ModuleInfo, unwrapped
from sutra.base import layout
from sutra.base.diagnostics import CompileError
from sutra.deploy.onnx import dense, lists, scalars, states
from sutra.deploy.onnx.graph import OPSET, Graph, Term
from sutra.deploy.onnx.lists import Value, each, from_parts, parts_of
from sutra.deploy.onnx.states import Batched, Counts, States, common_counts
from sutra.dialects import failures
from sutra.dialects import tensor_op as t
from sutra.dialects.links import ops_of
from sutra.dialects.support import location_of

RULES = scalars.RULES | dense.RULES | lists.RULES
MOST_NODES = 1_000_000
"""Calls are inlined, which may multiply a program's size."""
_IR_VERSION = 10


def to_onnx(info: ModuleInfo, function: FuncOp, module: Any) -> ModelProto:
    """`module` is the PyTorch form of the same program, and has its constants and weights.

    The inputs are the flat arguments `arg0`, `arg1`, ... and the outputs `result0`, ... and `status`, if the function
    can fail. A list's lengths come before it, as `arg0_length0` and so on from the outside in.
    """
    writer = _Writer(info, module, function)
    results = writer.block(function.body.block, [Batched(argument) for argument in writer.arguments])

    names = [f"result{number}" for number in range(len(results))]
    if failures.can_fail(function):
        names[-1] = "status"
    outputs: list[Term] = []
    for name, type_, result in zip(names, function.function_type.outputs, results, strict=True):
        for output, part in zip(parts_of(writer.boundary(name, type_)), parts_of(result.value), strict=True):
            writer.graph.node("Identity", [part.expand(0, writer.rows)], [output])
            outputs.append(output)
    graph = writer.graph.finish(list(map(_declared, writer.inputs)), list(map(_declared, outputs)))
    opsets = [helper.make_opsetid("", OPSET)]
    return helper.make_model(graph, opset_imports=opsets, ir_version=_IR_VERSION, producer_name="sutra")


def _declared(term: Term) -> ValueInfoProto:
    return term.info(["rows", *[None] * (term.rank - 1)])


class _Writer:
    def __init__(self, info: ModuleInfo, module: Any, function: FuncOp) -> None:
        self.graph, self._info, self._module = Graph(), info, module
        self._dtypes = {"bool": bool, "i64": np.int64, "f64": np.float64, "real": module._like.numpy().dtype}
        self._globals: dict[Global, Value] = {}
        self.arguments = [self.boundary(f"arg{arg.index}", arg.type) for arg in function.args]
        self.inputs = [part for argument in self.arguments for part in parts_of(argument)]
        self.rows = self.inputs[0].size(0) if self.inputs else self.graph.ints(1)
        self._states = States(self.rows)

    def boundary(self, name: str, type_: Attribute) -> Value:
        depth, item = unwrapped(type_)
        lengths = [Term(self.graph, f"{name}_length{n}", np.dtype(np.int64), n + 1) for n in range(depth)]
        items = Term(self.graph, name, np.dtype(self._dtypes[item.element]), 1 + depth + item.rank)
        value: Value = from_parts([*lengths, items])
        return value

    def block(self, block: Block, arguments: Sequence[Batched]) -> list[Batched]:
        """Writes the ops, and gives the operands of the last."""
        values: dict[SSAValue, Batched] = dict(zip(block.args, arguments, strict=True))
        *body, last = ops_of(block)
        for op in body:
            results = self._results(op, [values[operand] for operand in op.operands])
            values.update(zip(op.results, results, strict=True))
            if self.graph.size > MOST_NODES:
                message = f"cannot export this: with its calls inlined, it has over {MOST_NODES:,} ONNX nodes"
                raise CompileError(message, location_of(op))
        return [values[operand] for operand in last.operands]

    def _results(self, op: Operation, operands: Sequence[Batched]) -> list[Batched]:
        if isinstance(op, CallOp):
            return self.block(self._info.callee(op).body.block, operands)
        if type(op) in states.RULES:
            return [states.RULES[type(op)](self._states, op, *operands)]
        counts = common_counts(operands)
        values = [self._states.broadcast(operand, counts) for operand in operands]
        if isinstance(op, t.LoopOp):
            return [Batched(result, counts) for result in self._loop(op, counts, *values)]
        if type(op) in MODULE_RULES:
            return [Batched(MODULE_RULES[type(op)](self, op, *values), counts)]
        if type(op) in RULES:
            return [Batched(RULES[type(op)](op, *values), counts)]
        raise CompileError(f"cannot export {op.name} to ONNX; try --format pt2", location_of(op))

    def constant(self, op: t.ConstantOp) -> Term:
        return self.graph.constant([op.literal("value")], self._dtype(op))

    def stored(self, op: t.GlobalOp) -> Any:
        return self._global(self._info.globals[op.symbol.data])

    def cast(self, op: t.CastOp, x: Term) -> Term:
        return x.to(self._dtype(op))

    def full_width(self, op: t.FullWidthOp, x: Term) -> Term:
        return dense.with_width(x, self._module._stored["metadata"]["dim"] + layout.SYNTHETIC)

    def nearest_string(self, op: t.NearestStringOp, query: Term) -> Any:
        vectors = self.graph.constant(self._module._vectors.numpy()[None])
        cosines = dense.linear(query.cut(-1, 0, -layout.SYNTHETIC), vectors)
        return lists.take(self._global(self._info.globals[STRINGS]), dense.argmax(cosines))

    def _dtype(self, op: Operation) -> Any:
        return self._dtypes[t.type_of(op.results[0]).element]

    def _global(self, known: Global) -> Any:
        if known not in self._globals:
            arrays = [getattr(self._module, name).detach().numpy() for name in known.attributes]
            self._globals[known] = from_parts([self.graph.constant(array[None]) for array in arrays])
        return self._globals[known]

    def _loop(self, op: t.LoopOp, counts: Counts, reach: Any, *inputs: Value) -> list[Any]:
        """All rows tick until the last one halts, and those that have halted are frozen."""
        graph, first, given = self.graph, inputs[: len(op.state)], inputs[len(op.state) :]

        def region(block: Block, *arguments: Value) -> list[Any]:
            results = self.block(block, [Batched(value, counts) for value in (*arguments, *given)])
            return [self._states.broadcast(result, counts) for result in results]

        def carried(running: Term, state: Sequence[Value]) -> list[Term]:
            running &= region(op.test.block, *state)[0]
            return [running.reduce("Max", 0), running, *(part for value in state for part in parts_of(value))]

        def new_state() -> tuple[Term, list[Value], list[Term]]:
            running = graph.fresh(bool, 1)
            state = [each(lambda part: graph.fresh(part.dtype, part.rank), value) for value in first]
            return running, state, [running, *(part for value in state for part in parts_of(value))]

        def tick() -> list[Term]:
            new = region(op.step.block, running, *old)
            for i, value in enumerate(op.state):
                if not isinstance(value.type, t.StackType):  # Nothing reads the frames of a row that has halted.
                    new[i] = lists.trim(lists.choose(running, new[i], old[i]))
            return carried(running, new)

        running, old, parameters = new_state()
        body = graph.body([graph.fresh(np.int64, 0), graph.fresh(bool, 0), *parameters], tick)
        _, last, outputs = new_state()
        graph.node("Loop", [None, *carried(reach, first)], outputs, body=body)
        return last


MODULE_RULES: dict[type[Operation], Callable[..., Any]] = {
    t.ConstantOp: _Writer.constant,
    t.GlobalOp: _Writer.stored,
    t.CastOp: _Writer.cast,
    t.FullWidthOp: _Writer.full_width,
    t.NearestStringOp: _Writer.nearest_string,
}
"""For the ops that need the module's constants or its dtype."""
