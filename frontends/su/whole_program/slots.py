"""Replaces the placeholder in each Axon `add` and `item` with its key's permutation of the synthetic axes."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from xdsl.ir import Operation, SSAValue
from xdsl.rewriter import InsertPoint, Rewriter

from sutra.frontends.su.semantics.marks import Kind, Mark
from sutra.frontends.su.whole_program.allocation import (
    OTHERS,
    ROOM,
    UNBOUNDED,
    Access,
    Allocation,
    Overflow,
    allocate,
)
from sutra.frontends.su.whole_program.dataflow import Dataflow
from sutra.plugin import CompileError, Location, Predicate, layout, vsa

_SAME_KEY = 1e-4
"""The distance within which a vector met at run time is a constant key. Embeddings vary by 1e-7 with the batch."""
_RUN_TIME_KEY = "a scalar or a text cannot be stored under a run-time key, since only constant keys get slots"


def assign_slots(
    flow: Dataflow, marks: Mapping[Operation, Mark], place: Callable[[Operation], Location | None]
) -> None:
    """`marks` has every placeholder, and every text key that is known only at run time."""
    accesses = {op: _access(flow, op, mark.kind == Kind.ADD) for op, mark in marks.items() if mark.kind != Kind.KEY}
    keys = {number: key for access in accesses.values() for number, key in access.constants.items()}
    try:
        allocation = allocate(flow, accesses)
    except Overflow as overflow:
        message = (
            f"the scalars and texts in this program's Axons do not fit: all keys share {ROOM} slots, "
            "of which a number takes one and a text two more than its length; use a class or a map"
        )
        raise CompileError(message, place(overflow.access.shuffle)) from None
    texts = {op.text.data: key for key in keys.values() if isinstance(op := flow.definition(key), vsa.EmbedOp)}
    for op, access in accesses.items():
        if (text := marks[op].key) is not None:
            texts[text] = access.key
        if access.writes and not access.constants and max(allocation.stored(access), default=-1) >= 0:
            raise CompileError(_RUN_TIME_KEY, place(op))
    for op, access in accesses.items():
        _Replacement(flow, op).permute(access, allocation, keys)
    for op in marks:
        if op not in accesses:
            _Replacement(flow, op).look_up_text(texts)


def _access(flow: Dataflow, shuffle: Operation, writes: bool) -> Access:
    binding = shuffle.operands[0].owner
    assert isinstance(binding, vsa.BindOp | vsa.UnbindOp)
    sources = {flow.identity(source): source for source in flow.sources(binding.role)}
    constants = {number: source for number, source in sources.items() if number is not None}
    return Access(shuffle, writes, binding.role, constants, len(constants) == len(sources) == 1)


def permutation(slots: Mapping[int, int], writes: bool) -> list[int]:
    """The sources of a shuffle that takes each axis from its slot, or puts it there. It moves no more than it must."""
    vacated = iter(sorted(slots.keys() - slots.values()))
    taken = set(slots.values())
    sources = [slots.get(axis) or (next(vacated) if axis in taken else axis) for axis in range(layout.SYNTHETIC)]
    return sorted(range(layout.SYNTHETIC), key=sources.__getitem__) if writes else sources


class _Replacement:
    """Builds the replacement of one op, just before it."""

    def __init__(self, flow: Dataflow, op: Operation) -> None:
        self.flow, self.op = flow, op
        self._copies: dict[SSAValue, SSAValue] = {}

    def insert(self, op: Operation) -> None:
        op.location = self.op.location
        Rewriter.insert_op(op, InsertPoint.before(self.op))

    def emit(self, op: Operation) -> SSAValue:
        self.insert(op)
        return op.results[0]

    def number(self, value: float) -> SSAValue:
        return self.emit(vsa.ConstantOp(value, result=vsa.NUMBER))

    def replace(self, value: SSAValue) -> None:
        Rewriter.replace_op(self.op, [], [value])

    def copy(self, constant: SSAValue) -> SSAValue:
        """A constant of any function, computed again here."""
        if constant not in self._copies:
            op = self.flow.definition(constant)
            assert op is not None
            self._copies[constant] = self.emit(op.clone({operand: self.copy(operand) for operand in op.operands}))
        return self._copies[constant]

    def permute(self, access: Access, allocation: Allocation, keys: Mapping[int, SSAValue]) -> None:
        if access.is_fixed:
            return self.replace(self.shuffled(access, allocation, next(iter(access.constants))))
        result = self.op.operands[0]
        missed = self.emit(vsa.ConstantOp(True, result=vsa.BOOL))
        possible = access.constants if access.writes else keys
        for number in possible:
            if allocation.slots[number]:
                distance = self.emit(vsa.NormOp(self.emit(vsa.SubOp(access.key, self.copy(keys[number])))))
                differs = self.emit(vsa.CompareOp(Predicate.GT, distance, self.number(_SAME_KEY)))
                result = self.emit(vsa.ChooseOp(differs, result, self.shuffled(access, allocation, number)))
                missed = self.emit(vsa.AndOp(missed, differs))
        if access.writes and max(allocation.stored(access), default=-1) >= 0:
            self.insert(vsa.FailOp(_RUN_TIME_KEY, missed))
        self.replace(result)

    def shuffled(self, access: Access, allocation: Allocation, key: int) -> SSAValue:
        vector, slots, stored = self.op.operands[0], allocation.slots[key], allocation.stored(access)
        if access.writes and UNBOUNDED in stored:
            end = self.emit(vsa.AxisOp(layout.TEXT_AXES[allocation.longest], vector))
            message = f"this text does not fit its Axon key, which has room for {allocation.longest} code points"
            self.insert(vsa.FailOp(message, self.emit(vsa.CompareOp(Predicate.NE, end, self.number(0.0)))))
        if access.writes and OTHERS in stored and any(allocation.slots.values()):
            vector = self.emit(vsa.MulOp(vector, self.mask(stored)))
        return self.emit(vsa.ShuffleOp(permutation(slots, access.writes), vector)) if slots else vector

    def mask(self, kept: frozenset[int]) -> SSAValue:
        """1 on the semantic block and the `kept` axes. It keeps what an item carries along out of other slots."""
        one = self.number(1.0)
        mask = self.emit(vsa.AddOp(self.emit(vsa.ZeroOp(result=vsa.VECTOR)), one))
        # A text of 97 code points of 1 is 1 on the flag and on every text axis.
        ones = self.emit(vsa.ConstantOp("\1" * len(layout.TEXT_AXES), result=vsa.TEXT))
        mask = self.emit(vsa.SubOp(mask, self.emit(vsa.LiftTextOp(ones))))
        for axis in sorted(kept & {layout.TEXT_FLAG, *layout.TEXT_AXES}):
            mask = self.emit(vsa.AddOp(mask, self.emit(vsa.LiftOp(axis, one))))
        return mask

    def look_up_text(self, texts: Mapping[str, SSAValue]) -> None:
        """A text that is known only at run time cannot be embedded, so it must be one of the program's keys."""
        key = self.emit(vsa.ZeroOp(result=vsa.VECTOR))
        missed = self.emit(vsa.ConstantOp(True, result=vsa.BOOL))
        for text, vector in texts.items():
            spelling = self.emit(vsa.ConstantOp(text, result=vsa.TEXT))
            differs = self.emit(vsa.CompareOp(Predicate.NE, self.op.operands[0], spelling))
            key = self.emit(vsa.ChooseOp(differs, key, self.copy(vector)))
            missed = self.emit(vsa.AndOp(missed, differs))
        self.insert(vsa.FailOp("no Axon in the program has this text as a key", missed))
        self.replace(key)
