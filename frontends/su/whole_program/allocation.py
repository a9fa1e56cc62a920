"""Which synthetic axes each Axon key needs, and the storage axis that it gets for each.

A value's *support* is the set of synthetic axes on which it may be other than zero. It is found by a fixpoint over
the module. A key gets one slot for each axis in the support of anything stored under it, so an Axon can hold another.
The five axes below the storage are never slots: they stay zero, and so an axis that a key does not own reads as zero.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from xdsl.ir import Attribute, Operation, SSAValue

from sutra.frontends.su.whole_program.dataflow import Dataflow
from sutra.plugin import layout, vsa
from sutra.plugin.ir import PureOp

ROOM = layout.SYNTHETIC - layout.STORAGE

# Facts that travel with a support, as axes that do not exist.
OTHERS = -1
"""The value was read from an Axon, so it also holds the other keys' slots."""
UNBOUNDED = -2
"""It may be a text whose length is not known."""
FROM_HOST = -3

Support = frozenset[int]


@dataclass
class Access:
    """One `add` or `item`."""

    shuffle: Operation
    writes: bool
    key: SSAValue
    constants: dict[int, SSAValue]
    """The constants that the key can be, by identity."""
    is_fixed: bool
    """Whether it is always the same one of them."""


class Overflow(Exception):
    def __init__(self, access: Access) -> None:
        self.access = access


def _holds_vectors(type_: Attribute) -> bool:
    return _holds_vectors(type_.element) if isinstance(type_, vsa.ListType) else vsa.rank_of(type_) > 0


class Allocation:
    """The slots when a text of unknown length gets `longest` code points. Raises `Overflow` if they do not fit."""

    def __init__(self, flow: Dataflow, accesses: Mapping[Operation, Access], longest: int) -> None:
        self.longest = longest
        self.slots: dict[int, dict[int, int]] = defaultdict(dict)
        """For each key, the slot of each axis that it owns."""
        self.support: dict[SSAValue, Support] = defaultdict(frozenset)
        self._accesses = accesses
        self._used = 0
        self._pending: list[SSAValue] = []
        self._readers = [op for op, access in accesses.items() if not access.writes]
        for argument in flow.from_host:
            self._grow(argument, frozenset({FROM_HOST}))
        for op in flow.ops:
            self._visit(op)
        while self._pending:
            value = self._pending.pop()
            for copy in flow.copies[value]:
                self._grow(copy, self.support[value])
            for use in value.uses:
                self._visit(use.operation)
        self._share_the_rest()

    def stored(self, access: Access) -> Support:
        return self.support[access.shuffle.operands[0]]

    def _grow(self, value: SSAValue, support: Support) -> None:
        if _holds_vectors(value.type) and not support <= self.support[value]:
            self.support[value] |= support
            self._pending.append(value)

    def _visit(self, op: Operation) -> None:
        if isinstance(op, PureOp):
            self._grow(op.result, self._support_of(op))

    def _support_of(self, op: Operation) -> Support:
        if access := self._accesses.get(op):
            return self._write(access) if access.writes else self._read(access)
        if isinstance(op, vsa.LiftOp):
            return frozenset({op.axis.data})
        if isinstance(op, vsa.LiftTextOp):
            text = vsa.constant_value(op.input)
            # One axis more than the text has code points holds the zero that ends it.
            axes = layout.TEXT_AXES[: (self.longest if text is None else len(text)) + 1]
            support = frozenset({layout.TEXT_FLAG, *axes})
            return support | {UNBOUNDED} if text is None else support
        operands = [op.input] if isinstance(op, vsa.BindOp | vsa.UnbindOp) else op.operands
        return frozenset().union(*(self.support[operand] for operand in operands))

    def _read(self, access: Access) -> Support:
        keys = access.constants if access.is_fixed else list(self.slots)
        return frozenset({OTHERS, *(axis for key in keys for axis in self.slots[key])})

    def _write(self, access: Access) -> Support:
        axes, used = sorted(axis for axis in self.stored(access) if axis >= 0), self._used
        for key in access.constants:
            for axis in axes:
                self._reserve(key, axis)
        if self._used > ROOM:
            raise Overflow(access)
        if self._used > used:
            for reader in self._readers:
                self._visit(reader)
        return frozenset(self.slots[key][axis] for key in access.constants for axis in axes)

    def _reserve(self, key: int, axis: int) -> None:
        if axis not in self.slots[key]:
            self.slots[key][axis] = layout.STORAGE + self._used
            self._used += 1

    def _share_the_rest(self) -> None:
        """A vector from the host may be a lifted scalar, so its key gets those axes while there is room."""
        for axis in (layout.REAL, layout.TRUTH, layout.IMAGINARY):
            for access in self._accesses.values():
                if not access.writes or FROM_HOST not in self.stored(access):
                    continue
                for key in access.constants:
                    if self._used < ROOM:
                        self._reserve(key, axis)


def allocate(flow: Dataflow, accesses: Mapping[Operation, Access]) -> Allocation:
    """The allocation that gives texts of unknown length the most room."""
    best = Allocation(flow, accesses, 1)
    too_long = len(layout.TEXT_AXES) if any(UNBOUNDED in best.stored(each) for each in accesses.values()) else 2
    while best.longest + 1 < too_long:
        middle = (best.longest + too_long) // 2
        try:
            best = Allocation(flow, accesses, middle)
        except Overflow:
            too_long = middle
    return best
