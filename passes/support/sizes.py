"""The lengths of lists and the sizes of tensors, where they are the same in every run."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import BlockArgument, Operation, OpResult, SSAValue

from sutra.dialects import program, vsa
from sutra.passes.support.rewriting import walk
from sutra.passes.support.vector_facts import VectorFacts

Shape: TypeAlias = tuple[int | None, ...]
"""One size for each level of lists and each axis, or None where it is not known."""

_ENTRY_BY_ENTRY = (vsa.ArithmeticOp, vsa.ConnectiveOp, vsa.CompareOp, vsa.MathOp, vsa.NotOp)
_KEEPING = (
    *(vsa.ConvertOp, vsa.ReverseOp, vsa.NormalizeOp, vsa.UnitRowsOp, vsa.TrainableOp, vsa.SetRowOp),
    *(vsa.SoftmaxOp, vsa.HardmaxOp, vsa.MaxOfOthersOp),
)


def _depth(value: SSAValue) -> int:
    type_, depth = value.type, 0
    while isinstance(type_, vsa.ListType):
        type_, depth = type_.element, depth + 1
    return depth + vsa.rank_of(type_)


def _agreed(shapes: Iterable[Shape]) -> Shape:
    return tuple(sizes[0] if len(set(sizes)) == 1 else None for sizes in zip(*shapes, strict=True))


def _broadcast(shapes: list[Shape], depth: int) -> Shape:
    """A size above 1 decides: any other but 1 would be an error."""
    result = []
    for sizes in zip(*((1,) * (depth - len(shape)) + shape for shape in shapes), strict=True):
        largest = max(size or 0 for size in sizes)
        result.append(largest if largest > 1 or None not in sizes else None)
    return tuple(result)


class Sizes:
    def __init__(self, module: ModuleOp) -> None:
        self._facts = VectorFacts(module)
        initialiser = program.functions(module).get(program.INITIALISER)
        defines = (op for op in walk(initialiser) if isinstance(op, vsa.DefineOp)) if initialiser else ()
        self._defined = {op.symbol.data: op.value for op in defines}
        self._shapes: dict[SSAValue, Shape] = {}

    def source(self, value: SSAValue) -> SSAValue:
        """What a global was defined as, or else `value`."""
        while isinstance(op := value.owner, vsa.GlobalOp) and op.symbol.data in self._defined:
            value = self._defined[op.symbol.data]
        return value

    def count(self, value: SSAValue) -> int | None:
        """The length of a list, or the size of a tensor's first axis."""
        return shape[0] if (shape := self.shape(value)) else None

    def shape(self, value: SSAValue) -> Shape:
        value = self.source(value)
        if value not in self._shapes:
            unknown: Shape = (None,) * _depth(value)
            self._shapes[value] = unknown
            if unknown and len(found := self._find(value)) == len(unknown):
                self._shapes[value] = found
        return self._shapes[value]

    def _find(self, value: SSAValue) -> Shape:
        if known := self._facts.shape(value):
            return tuple(size if isinstance(size, int) else None for size in known)
        if isinstance(value, BlockArgument):
            return self._of_state(value.block.parent_op(), value.index)
        assert isinstance(value, OpResult)
        match op := value.op:
            case vsa.ConstantOp() if _depth(value) <= 2:
                items = op.literal("value")
                return (len(items), *(_agreed((len(item),) for item in items) if _depth(value) == 2 else ()))
            case vsa.ListOp() | vsa.StackOp():
                return len(op.inputs), *_agreed(map(self.shape, op.inputs))
            case vsa.ZeroOp() if isinstance(value.type, vsa.ListType):
                return 0, *[None] * (_depth(value) - 1)
            case vsa.RepeatOp():
                return op.count.data, *self.shape(op.item)
            case vsa.FillOp():
                return self.count(op.like), *self.shape(op.item)
            case vsa.GetOp() | vsa.RowOp():
                return self.shape(op.input)[1:]
            case vsa.SetOp() if shape := self.shape(op.input):
                return shape[0], *_agreed([shape[1:], self.shape(op.item)])
            case vsa.ConcatOp() if None not in (counts := [self.count(op.lhs), self.count(op.rhs)]):
                return sum(filter(None, counts)), *_agreed(map(self.shape, op.operands))[1:]
            case vsa.ReduceOp():
                return self.shape(op.input)[:-1]
            case vsa.TransposeOp():
                *others, rows, columns = self.shape(op.input)
                return *others, columns, rows
            case vsa.MatmulOp():
                return *self.shape(op.lhs)[:-1], *self.shape(op.rhs)[1:]
            case vsa.OuterOp():
                return *self.shape(op.lhs), *self.shape(op.rhs)
            case vsa.ChooseOp():
                return _agreed([self.shape(op.if_true), self.shape(op.if_false)])
            case vsa.IfOp():
                return _agreed(self.shape(vsa.yielded(region)[value.index]) for region in op.regions)
            case vsa.WhileOp():
                return self._of_state(op, value.index)
        if isinstance(op, _ENTRY_BY_ENTRY):
            return _broadcast([self.shape(operand) for operand in op.operands], _depth(value))
        return self.shape(op.operands[0]) if isinstance(op, _KEEPING) else ()

    def _of_state(self, loop: Operation | None, index: int) -> Shape:
        """By induction: the first shape holds on every tick if a tick that starts with it ends with it."""
        if not isinstance(loop, vsa.WhileOp):
            return ()
        first, before = self.shape(loop.initial[index]), dict(self._shapes)
        self._shapes[loop.body.block.args[index]] = first
        holds = self.shape(vsa.yielded(loop.body)[index]) == first
        self._shapes = before
        return first if holds else ()
