"""What is left to do after a call: nothing (a tail call), a fold that can be done before it, or more."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xdsl.dialects.func import CallOp, ReturnOp
from xdsl.ir import Attribute, Operation, SSAValue

from sutra.dialects import vsa
from sutra.dialects.support import PureOp
from sutra.passes.rewriting import is_pure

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


def path_to_return(op: Operation | None) -> Path | None:
    """The path from `op`, out of the arms that it is in and through branches on constants, if there is one."""
    path = Path()
    aliases: dict[SSAValue, SSAValue] = {}
    while op is not None and len(path.steps) <= _LONGEST:
        operands = [aliases.get(value, value) for value in op.operands]
        if isinstance(op, ReturnOp):
            path.returned = operands
            return path
        if isinstance(op, vsa.YieldOp) and isinstance(branch := op.parent_op(), vsa.IfOp):
            if branch.condition.type != vsa.BOOL:
                return None
            aliases.update(zip(branch.results, operands, strict=True))
            op = branch.next_op
        elif isinstance(op, vsa.IfOp | vsa.ChooseOp) and isinstance(known := vsa.constant_value(operands[0]), bool):
            if isinstance(op, vsa.ChooseOp):
                aliases[op.result] = operands[1 if known else 2]
            op = op.regions[not known].block.first_op if op.regions else op.next_op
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
