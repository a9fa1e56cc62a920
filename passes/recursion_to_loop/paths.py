"""What is left to do after a call: nothing (a tail call), a fold that can be done before it, or more."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xdsl.dialects.func import CallOp, ReturnOp
from xdsl.ir import Attribute, Operation, SSAValue

from sutra.dialects import vsa
from sutra.dialects.support import PureOp
from sutra.passes.support.rewriting import is_pure

_LONGEST = 64
"""The most ops on a path that is followed."""

IDENTITIES: dict[tuple[type[Operation], Attribute], int] = {
    (vsa.AddOp, vsa.INT): 0,
    (vsa.MulOp, vsa.INT): 1,
    (vsa.MinOp, vsa.INT): 2**63 - 1,
    (vsa.MaxOp, vsa.INT): -(2**63),
    (vsa.BitAndOp, vsa.INT): -1,
    (vsa.BitOrOp, vsa.INT): 0,
    (vsa.BitXorOp, vsa.INT): 0,
    (vsa.AndOp, vsa.BOOL): True,
    (vsa.OrOp, vsa.BOOL): False,
    (vsa.XorOp, vsa.BOOL): False,
}
"""The operations that may be regrouped and reordered exactly, each with its identity."""


class Step(NamedTuple):
    """An op of the function, to be run with these operands."""

    op: Operation
    operands: Sequence[SSAValue]


@dataclass
class Path:
    """A straight run of pure ops that ends in the function's return."""

    steps: list[Step] = field(default_factory=list)
    returned: Sequence[SSAValue] = ()


class _Knowledge:
    """What the way taken so far says about values, such as the flags with which frontends write early exits."""

    def __init__(self) -> None:
        self.aliases: dict[SSAValue, SSAValue] = {}
        self.facts: dict[SSAValue, bool] = {}

    def learn(self, condition: SSAValue, holds: bool) -> None:
        while isinstance(condition.owner, vsa.NotOp):
            condition, holds = condition.owner.input, not holds
        self.facts[condition] = holds

    def truth(self, value: SSAValue, depth: int = 6) -> bool | None:
        if value in self.facts:
            return self.facts[value]
        op = (value := self.aliases.get(value, value)).owner
        if value in self.facts or value.type != vsa.BOOL or not depth:
            return self.facts.get(value)
        if isinstance(op, vsa.NotOp):
            inner = self.truth(op.input, depth - 1)
            return None if inner is None else not inner
        if isinstance(op, vsa.AndOp | vsa.OrOp):
            deciding, sides = isinstance(op, vsa.OrOp), [self.truth(side, depth - 1) for side in op.operands]
            if deciding in sides:
                return deciding
            return None if None in sides else not deciding
        known: bool | None = vsa.constant_value(value)
        return known

    def leave(self, end: vsa.YieldOp, values: Sequence[SSAValue]) -> Operation | None:
        """The op that runs after a yield, unless its values blend or its loop may go on."""
        owner = end.parent_op()
        if isinstance(owner, vsa.IfOp) and owner.condition.type == vsa.BOOL:
            self.learn(owner.condition, end.parent is owner.then_region.block)
        elif isinstance(owner, vsa.WhileOp):
            self.aliases.update(zip(owner.test.block.args, values, strict=True))
            if self.truth(vsa.yielded(owner.test)[0]) is not False:
                return None
        else:
            return None
        self.aliases.update(zip(owner.results, values, strict=True))
        return owner.next_op


def path_to_return(op: Operation | None) -> Path | None:
    """The path from `op`, out of the regions that it is in and through branches that this decides, if there is one."""
    path, knowledge = Path(), _Knowledge()
    while op is not None and len(path.steps) <= _LONGEST:
        operands = [knowledge.aliases.get(value, value) for value in op.operands]
        if isinstance(op, ReturnOp):
            path.returned = operands
            return path
        if isinstance(op, vsa.YieldOp):
            op = knowledge.leave(op, operands)
        elif isinstance(op, vsa.IfOp | vsa.ChooseOp) and (known := knowledge.truth(op.condition)) is not None:
            if isinstance(op, vsa.ChooseOp):
                knowledge.aliases[op.result] = operands[1 if known else 2]
                op = op.next_op
            else:
                op = (op.then_region if known else op.else_region).block.first_op
        elif is_pure(op):
            path.steps.append(Step(op, operands))
            op = op.next_op
        else:
            return None
    return None


class Fold(NamedTuple):
    """The function returns the call's result combined with `terms`, which `steps` compute without it."""

    kind: type[PureOp]
    steps: list[Step]
    terms: list[SSAValue]


def as_fold(call: CallOp, path: Path) -> Fold | None:
    if len(call.results) != 1 or len(path.returned) != 1:
        return None
    later: dict[SSAValue, Step | None] = {call.results[0]: None}
    steps = []
    for step in path.steps:
        if any(operand in later for operand in step.operands):
            later.update(dict.fromkeys(step.op.results, step))
        else:
            steps.append(step)
    value = path.returned[0]
    kind, terms = type(value.owner), []
    if value not in later or (kind, value.type) not in IDENTITIES or not issubclass(kind, PureOp):
        return None
    while (link := later[value]) is not None:
        if type(link.op) is not kind or all(operand in later for operand in link.operands):
            return None
        term, value = sorted(link.operands, key=later.__contains__)
        terms.append(term)
    return Fold(kind, steps, terms)
