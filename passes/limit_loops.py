"""Make loops fail at `--max-steps` and `--capacity`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Operation, SSAValue
from xdsl.passes import ModulePass

from sutra.base.options import DEFAULT_CAPACITY
from sutra.dialects import program, vsa
from sutra.dialects.enums import Predicate
from sutra.passes.support.building import Builder, add_state, append_operand, terminator
from sutra.passes.support.graphs import CallGraph, strong_components


@dataclass(frozen=True)
class LimitLoopsPass(ModulePass):
    """Adds a `vsa.fail` for a tick past `max_steps`, and for a list or text that a loop grows past `capacity`.

    One that enters the loop longer than the capacity may stay that long.
    """

    name = "limit-loops"
    runs_on_functions = True

    max_steps: int | None = None
    """The most ticks of one loop. It defaults to the module's option."""
    capacity: int | None = None
    """The most items of a list or text that a loop grows. It defaults to the module's option."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        given = {"max_steps": self.max_steps, "capacity": self.capacity}
        options = program.get_options(op).updated(**{name: v for name, v in given.items() if v is not None})
        graph = CallGraph(op)
        joining = graph.running((vsa.ConcatOp,))
        for function, ops in graph.ops.items():
            loops = [loop for loop in ops if isinstance(loop, vsa.WhileOp)]
            growing = _growing(ops, graph, joining) if loops and function in joining else {}
            for loop in loops:
                for index, argument in enumerate(loop.body.block.args):
                    if argument in growing and not isinstance(argument.type, vsa.StackType):
                        _limit_length(loop, index, growing[argument], options.capacity or DEFAULT_CAPACITY)
                        program.fix_option(op, "capacity")
                if options.max_steps is not None:
                    _limit_steps(loop, options.max_steps)
                    program.fix_option(op, "max_steps")


def _is_sequence(type_: Attribute) -> bool:
    if isinstance(type_, vsa.StackType):
        return _is_sequence(type_.element)
    return isinstance(type_, vsa.ListType | vsa.TextType)


def _flows(op: Operation) -> Iterator[tuple[SSAValue, SSAValue]]:
    """The pairs of values where the first may make up part of the second."""
    if isinstance(op, vsa.IfOp):
        for region in op.regions:
            yield from zip(vsa.yielded(region), op.results, strict=True)
    elif isinstance(op, vsa.WhileOp):
        state = op.body.block.args
        yield from zip(op.initial, state, strict=True)
        yield from zip(vsa.yielded(op.body), state, strict=True)
        yield from zip(state, op.results, strict=True)
    else:
        yield from ((operand, result) for operand in op.operands for result in op.results)


def _growing(ops: list[Operation], graph: CallGraph, joining: set[FuncOp]) -> dict[SSAValue, Operation]:
    """The lists and texts that feed back into themselves through a concatenation, each with the op that does it."""
    edges: dict[SSAValue, list[SSAValue]] = {}
    for source, target in (flow for op in ops for flow in _flows(op)):
        if _is_sequence(source.type) and _is_sequence(target.type):
            edges.setdefault(source, []).append(target)
    growing: dict[SSAValue, Operation] = {}
    for cycle in strong_components(edges):
        for op in (value.owner for value in cycle):
            if isinstance(op, vsa.ConcatOp) or (isinstance(op, CallOp) and graph.callee(op) in joining):
                growing.update(dict.fromkeys(cycle, op))
                break
    return growing


def _limit_length(loop: vsa.WhileOp, index: int, cause: Operation, capacity: int) -> None:
    initial, outside = loop.initial[index], Builder.before(loop)
    room = outside.value(vsa.MaxOp(outside.value(vsa.LengthOp(initial)), outside.constant(capacity)), "room")
    end = terminator(loop.body)
    inside = Builder.before(end, cause)
    full = inside.value(vsa.CompareOp(Predicate.GT, inside.value(vsa.LengthOp(end.operands[index])), room))
    what, unit = ("text", "characters") if initial.type == vsa.TEXT else ("list", "items")
    inside.add(vsa.FailOp(f"this {what} grew past the capacity of {capacity} {unit}; raise it with --capacity", full))


def _limit_steps(loop: vsa.WhileOp, max_steps: int) -> None:
    loop = add_state(loop, Builder.before(loop).constant(0), "steps")
    steps = loop.body.block.args[-1]
    builder = Builder.before(next(iter(loop.body.ops)), loop)
    message = f"this loop did not end within {max_steps} steps; raise the limit with --max-steps"
    builder.add(vsa.FailOp(message, builder.compare(Predicate.GE, steps, max_steps)))
    append_operand(terminator(loop.body), builder.value(vsa.AddOp(steps, builder.constant(1)), "steps"))
