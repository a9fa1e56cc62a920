"""What is known of values while a query is written out: constants, sizes, and the items of lists."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Attribute, Operation, SSAValue

from sutra.dialects import vsa
from sutra.dialects.vsa.folding import evaluate
from sutra.passes.support.building import Builder
from sutra.passes.support.rewriting import is_pure
from sutra.passes.support.sizes import Sizes

_LONGEST = 256
"""The most items of a list that is followed item by item."""


class Known:
    def __init__(self, module: ModuleOp) -> None:
        self._sizes = Sizes(module)

    def value(self, value: SSAValue) -> Any:
        """The Python value of a scalar, a text or a list of them, or None."""
        return None if vsa.rank_of(value.type) else vsa.constant_value(self._sizes.source(value))

    def simplify(self, op: Operation, builder: Builder) -> SSAValue | None:
        """What may stand for the result of `op`, which is in no block yet."""
        if not is_pure(op) or not op.operands:
            return None
        values, type_ = [self.value(operand) for operand in op.operands], op.results[0].type
        if None not in values and (folded := evaluate(op, values)) is not None:
            return builder.constant(folded, type_)
        if isinstance(op, vsa.ChooseOp) and values[0] is not None:
            return op.if_true if values[0] else op.if_false
        if isinstance(op, vsa.LengthOp | vsa.SizeOp) and (count := self._sizes.count(op.input)) is not None:
            return builder.constant(count)
        return self._on_items(op, values, builder)

    def _on_items(self, op: Operation, values: list[Any], builder: Builder) -> SSAValue | None:
        if not isinstance(op, vsa.GetOp | vsa.SetOp | vsa.ConcatOp | vsa.SliceOp | vsa.ReverseOp):
            return None
        if (items := self._items(op.operands[0], builder)) is None:
            return None
        match op:
            case vsa.GetOp() if values[1] in range(len(items)):
                return items[int(values[1])]
            case vsa.SetOp() if values[1] in range(len(items)):
                items[values[1]] = op.item
            case vsa.ConcatOp() if (more := self._items(op.rhs, builder)) is not None:
                items += more
            case vsa.SliceOp() if None not in values[1:]:
                items = items[max(values[1], 0) : max(values[2], 0)]
            case vsa.ReverseOp():
                items.reverse()
            case _:
                return None
        return _list_of(items, op.results[0].type, builder) if len(items) <= _LONGEST else None

    def _items(self, value: SSAValue, builder: Builder) -> list[SSAValue] | None:
        if not isinstance(value.type, vsa.ListType):
            return None
        match op := value.owner:
            case vsa.ListOp():
                return list(op.inputs)
            case vsa.ZeroOp():
                return []
            case vsa.RepeatOp() if op.count.data <= _LONGEST:
                return [op.item] * op.count.data
        if (known := self.value(value)) is not None and len(known) <= _LONGEST:
            return [builder.constant(item, value.type.element) for item in known]
        return None


def _list_of(items: Sequence[SSAValue], type_: Attribute, builder: Builder) -> SSAValue:
    return builder.value(vsa.ListOp(*items) if items else vsa.ZeroOp(result=type_))
