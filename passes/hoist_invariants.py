"""Compute once, before a loop, what is the same on every tick."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Attribute, Block, Operation, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import program
from sutra.dialects import tensor_op as t
from sutra.passes.support.building import Builder, add_argument, append_operand, discard, terminator
from sutra.passes.support.constness import trained_symbols
from sutra.passes.support.rewriting import is_pure, walk
from sutra.passes.support.to_tensor import terms

_STAYING = (t.RaggedRepeatOp, t.RaggedFillOp, t.ParameterOp)
"""Repeats are views, which the driver would have to copy when it drops rows."""


@dataclass(frozen=True)
class HoistInvariantsPass(ModulePass):
    """Moves out of a `tensor_op.loop` the ops that depend only on what it is given, and gives it their results.

    Ops are total, so a row that runs no tick may compute them. But it must get no gradient from them, and
    0 · ∞ is NaN: so where there can be gradients, their float operands are 1 in such a row.
    """

    name = "hoist-invariants"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        trained = trained_symbols(op)
        for function in program.functions(op).values():
            gradients = bool(trained) or any(map(_holds_floats, function.function_type.inputs))
            for loop in reversed([inner for inner in walk(function) if type(inner) is t.LoopOp]):
                hoister = _Hoister(loop, trained)
                hoister.hoist(loop.test.block, gated=False)
                hoister.hoist(loop.step.block, gated=gradients and not _always_starts(loop))


def _holds_floats(type_: Attribute) -> bool:
    if isinstance(type_, t.RaggedType):
        return _holds_floats(type_.item)
    return not isinstance(type_, t.DenseType) or type_.element in t.FLOATS


def _can_gate(type_: Attribute) -> bool:
    """A gate would copy a shared matrix or list for each row."""
    return isinstance(type_, t.DenseType) and type_.rank <= 1


def _always_starts(loop: t.LoopOp) -> bool:
    """Whether constants show that every row runs the first tick."""
    known: dict[SSAValue, Any] = dict(zip(loop.test.block.args, map(t.scalar_value, loop.inputs), strict=True))
    *ops, end = loop.test.block.ops
    for op in ops:
        values = [known.get(operand) for operand in op.operands]
        if isinstance(op, t.ConstantOp):
            known[op.result] = t.scalar_value(op.result)
        elif isinstance(op, t.OrOp) and op.result.type == t.BOOL and any(values):
            known[op.result] = True
        elif None in values:
            continue
        elif isinstance(op, t.CompareOp) and t.type_of(op.lhs).element != "real":
            known[op.result] = op.predicate.data.holds(*values)
        elif isinstance(op, t.AndOp):
            known[op.result] = values[0] & values[1]  # type: ignore[operator]
        elif isinstance(op, t.NotOp):
            known[op.result] = not values[0]
    return bool(t.scalar_value(loop.reach) and known.get(end.operands[0]))


class _Hoister:
    def __init__(self, loop: t.LoopOp, trained: set[str]) -> None:
        self.loop, self.trained = loop, trained
        self.builder = Builder.before(loop)

    def hoist(self, block: Block, gated: bool) -> None:
        given = self.loop.given
        outside: dict[SSAValue, SSAValue] = dict(zip(block.args[len(block.args) - len(given) :], given, strict=True))
        ungated = {argument for argument in outside if gated and _holds_floats(argument.type)}
        invariant = {argument for argument in outside if argument not in ungated or _can_gate(argument.type)}
        constant: set[SSAValue] = set()
        moving = []
        for op in filter(is_pure, block.ops):
            if isinstance(op, _STAYING) or (gated and isinstance(op, t.GlobalOp) and op.symbol.data in self.trained):
                continue
            if constant.issuperset(op.operands):  # These are for hoist-constants.
                constant.update(op.results)
            elif all(operand in invariant or operand in constant for operand in op.operands):
                invariant.update(op.results)
                moving.append(op)

        def copy(op: Operation) -> None:
            for operand in op.operands:
                if operand in ungated:
                    ungated.remove(operand)
                    outside[operand] = self._gate(outside[operand])
                elif operand not in outside:
                    assert isinstance(operand.owner, Operation)
                    copy(operand.owner)
            self.builder.copy(op, outside)

        for op in moving:
            copy(op)
        for op in reversed(moving):
            for result in op.results:
                if result.first_use is not None:
                    result.replace_all_uses_with(self._give(outside[result], block))
            discard(op)

    def _give(self, value: SSAValue, block: Block) -> SSAValue:
        append_operand(self.loop, value)
        for region in self.loop.regions:
            add_argument(region.block, value.type, value.name_hint)
        return block.args[-1]

    @cached_property
    def _started(self) -> SSAValue:
        """Whether a row runs the first tick."""
        test = self.loop.test.block
        names: dict[SSAValue, SSAValue] = dict(zip(test.args, self.loop.inputs, strict=True))
        for op in list(test.ops)[:-1]:
            self.builder.copy(op, names)
        passes = names[terminator(self.loop.test).operands[0]]
        always = t.scalar_value(self.loop.reach)
        return passes if always else self.builder.value(t.AndOp(self.loop.reach, passes), "started")

    def _gate(self, value: SSAValue) -> SSAValue:
        started, build = self._started, terms.TermBuilder(self.loop)
        return build.where(terms.Term(build, started), terms.Term(build, value), 1).value
