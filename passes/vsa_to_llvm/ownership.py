"""Who holds a reference to each list.

A block *owns* a list if it must give its reference up, by handing it to an op or by releasing it. Other lists are
*borrowed*: something else keeps them alive. An op that changes a list takes a reference. If that is the list's last use
the reference moves, the count can be 1, and the update is in place.
"""

from __future__ import annotations

from collections.abc import Iterable

from xdsl.ir import Attribute, Block, Operation, SSAValue

from sutra.dialects import vsa


def is_counted(type_: Attribute) -> bool:
    return isinstance(type_, vsa.ListType | vsa.TextType | vsa.StackType)


class Uses:
    """The lists that each op needs, with those that its regions use from outside. A length needs no list."""

    def __init__(self) -> None:
        self._captured: dict[Operation, dict[SSAValue, None]] = {}

    def of(self, op: Operation) -> list[SSAValue]:
        """A list is here once for each operand that it is, and once more if the regions use it."""
        if isinstance(op, vsa.LengthOp):
            return []
        return [*(value for value in op.operands if is_counted(value.type)), *self.captured(op)]

    def captured(self, op: Operation) -> Iterable[SSAValue]:
        if op.regions and op not in self._captured:
            self._captured[op] = {
                value: None
                for region in op.regions
                for inner in region.ops
                for value in self.of(inner)
                if value.owner is not region.block and value.owner.parent is not region.block
            }
        return self._captured.get(op, ())


class Scope:
    """The references of one block, as its ops are lowered in order."""

    def __init__(self, block: Block, owned: Iterable[SSAValue], uses: Uses) -> None:
        self.owned = dict.fromkeys(value for value in owned if is_counted(value.type))
        self._places = {op: place for place, op in enumerate(block.ops)}
        self._needs = {op: uses.of(op) for op in block.ops}
        self._last = {value: self._places[op] for op, values in self._needs.items() for value in values}
        self._lent_until: dict[SSAValue, int] = {}

    def unused(self, values: Iterable[SSAValue]) -> list[SSAValue]:
        """Disown those of `values` that no op needs."""
        return self._disown(value for value in values if value not in self._last)

    def dying(self, op: Operation) -> list[SSAValue]:
        """Disown the lists that no op after `op` needs."""
        return self._disown(value for value in self._needs[op] if self._last[value] == self._places[op])

    def _disown(self, values: Iterable[SSAValue]) -> list[SSAValue]:
        found = [value for value in dict.fromkeys(values) if value in self.owned]
        for value in found:
            del self.owned[value]
        return found

    def move(self, value: SSAValue, op: Operation) -> bool:
        """Hand the block's own reference to one operand of `op`, if no other operand and no later op needs it."""
        needs = self._needs[op]
        moves = value in self.owned and self._last[value] == self._places[op] and needs.count(value) == 1
        needs.remove(value)
        if moves:
            del self.owned[value]
        return moves

    def lend(self, whole: SSAValue, part: SSAValue) -> bool:
        """Let `part`, an item or a slice of `whole`, go without a reference, if `whole` outlives it unchanged."""
        until = self._last[whole] if whole in self.owned else self._lent_until.get(whole, len(self._places))
        if self._last.get(part, -1) >= until:
            return False
        self._lent_until[part] = until
        return True
