"""What the compiler knows of a value in one state."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from xdsl.ir import Attribute, Block, Operation, SSAValue

from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction
from sutra.dialects.vsa import folding

_EXACT: dict[MathFunction, Callable[[Any], Any]] = {
    MathFunction.FLOOR: np.floor,
    MathFunction.CEIL: np.ceil,
    MathFunction.TRUNC: np.trunc,
    MathFunction.ROUND: np.rint,
    MathFunction.SIGN: np.sign,
    MathFunction.SINGLE: np.float32,
}
"""The functions on which all libraries agree."""


class Constant:
    """A scalar, a text or a list of them. Two are equal if they are written alike, so 0.0 is not -0.0."""

    __slots__ = ("_key", "value")

    def __init__(self, value: Any) -> None:
        self.value = value
        self._key = value if isinstance(value, int | str) else repr(value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constant) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


@dataclass(frozen=True, slots=True)
class Item:
    """Item `index` of `column`, a list of `count` that is computed at run time."""

    column: SSAValue
    index: int
    count: int = field(compare=False)
    origin: tuple[Operation, Sequence[Term]] | None = field(default=None, compare=False)
    """The op that gave it, and its operands."""


@dataclass(frozen=True)
class Frames:
    """A recursion's stack, whose depths are known."""

    items: tuple[Term, ...] = ()


Term: TypeAlias = Constant | Item | Frames | SSAValue
"""An `SSAValue` is computed at run time, once for all states."""

TRUE, FALSE = Constant(True), Constant(False)


def prototype(make: Callable[..., Operation], *types: Attribute) -> Operation:
    """An op on operands of `types` that stand for nothing. It is there to be applied to terms."""
    return make(*Block(arg_types=types).args)


def zero_of(type_: Attribute) -> Term | None:
    if isinstance(type_, vsa.StackType):
        return Frames()
    zeros = {vsa.INT: 0, vsa.BOOL: False, vsa.NUMBER: 0.0, vsa.TRUTH: 0.0, vsa.TEXT: ""}
    return Constant(zeros[type_]) if type_ in zeros else Constant(()) if isinstance(type_, vsa.ListType) else None


def evaluate(op: Operation, operands: Sequence[Term]) -> Term | None:
    """The result of a pure op, if it needs nothing to be run."""
    values = [term.value if isinstance(term, Constant) else None for term in operands]
    match op:
        case vsa.ChooseOp() if values[0] is not None or operands[1] == operands[2]:
            return operands[1] if values[0] else operands[2]
        case vsa.AndOp() | vsa.OrOp() if op.result.type == vsa.BOOL and values != [None, None]:
            known, other = (0, 1) if values[0] is not None else (1, 0)
            return operands[other] if values[known] == isinstance(op, vsa.AndOp) else operands[known]
        case vsa.WriteFrameOp() | vsa.ReadFrameOp():
            return _on_frames(op, operands, values)
    if None in values or not values or vsa.rank_of(op.results[0].type):
        return None
    folded = folding.evaluate(op, values)
    folded = _fold_more(op, values) if folded is None else folded
    return None if folded is None else Constant(folded)


def _on_frames(op: Operation, operands: Sequence[Term], values: list[Any]) -> Term | None:
    stack, depth = operands[0], values[1]
    if isinstance(op, vsa.WriteFrameOp) and values[3] is False:
        return stack
    if not isinstance(stack, Frames) or depth is None:
        return None
    if isinstance(op, vsa.WriteFrameOp):
        return Frames((*stack.items[:depth], operands[2])) if values[3] else None
    return stack.items[depth] if 0 <= depth < len(stack.items) else zero_of(op.results[0].type)


def _fold_more(op: Operation, values: list[Any]) -> Any:
    """What ordinary code leaves to run time. Here equal results must be seen to be equal, so that states merge."""
    match op:
        case vsa.GetOp():  # out of range
            zero = zero_of(op.result.type)
            return zero.value if isinstance(zero, Constant) else None
        case vsa.SetOp() if isinstance(values[0], tuple):
            return tuple(values[2] if index == values[1] else item for index, item in enumerate(values[0]))
        case vsa.FillOp():
            return (values[1],) * len(values[0])
        case vsa.MinOp() | vsa.MaxOp() if values[0] == values[0] and values[1] == values[1]:
            return (min if isinstance(op, vsa.MinOp) else max)(values)
        case vsa.MathOp() if op.function.data in _EXACT:
            with np.errstate(all="ignore"):
                return type(values[0])(_EXACT[op.function.data](values[0]))
    return None
