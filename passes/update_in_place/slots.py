"""set(t, i, x) = set(set(t, i, []), i, x)

To change `t[i][j]`, a program gets the row, sets its item and puts it back. All that time `t` holds the row too, so the
row would be copied. With the slot emptied first, it is not.
"""

from __future__ import annotations

from xdsl.ir import Operation

from sutra.dialects import vsa
from sutra.passes.support.building import Builder, blank
from sutra.passes.update_in_place.patterns import is_sequence

_FARTHEST = 500
"""How many ops before the `set` are looked at."""


def vacate_slot(update: vsa.SetOp) -> None:
    """Empty the slot straight after the last op that reads the list, if a list like the item is changed after that."""
    if not is_sequence(update.item):
        return
    needed = {update.input.owner, update.index.owner}
    for use in update.input.uses:
        reader: Operation | None = None if isinstance(use.operation, vsa.LengthOp) else use.operation
        while reader is not None and reader.parent is not update.parent:
            reader = reader.parent_op()
        if reader is not None:
            needed.add(reader)
    first: Operation = update
    changes = False
    for _ in range(_FARTHEST):
        if first.prev_op is None or first.prev_op in needed:
            break
        first = first.prev_op
        makes_one = any(result.type == update.item.type for result in first.results)
        changes |= makes_one and not isinstance(first, vsa.GetOp | vsa.ListOp | vsa.ConstantOp | vsa.ZeroOp)
    if changes:
        builder = Builder.before(first, update)
        update.operands[0] = builder.value(vsa.SetOp(update.input, update.index, blank(update.item.type, builder)))
