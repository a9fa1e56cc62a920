"""Loop state that needs its check for sharing only once.

A list that each tick writes, and never lets anything else hold, is alone in its buffer after the first write. So it is
made its own before the loop, and the writes in the loop are plain stores.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from xdsl.ir import Block, Operation, SSAValue

from sutra.dialects import kernel, vsa

_WRITES = (vsa.SetOp, kernel.SetInnerOp)


@dataclass
class _Chain:
    """The versions of one list through a block, each used up by the op that makes the next."""

    place: int = -1
    """Where the block yields the last."""
    writes: list[Operation] = field(default_factory=list)
    always_writes: bool = False


def unshared_writes(loop: vsa.WhileOp, index: int) -> list[Operation]:
    """The writes to the state at `index`, if every tick has one and all are sure to find the list unshared."""
    chain = _follow(loop.body.block.args[index], loop.body.block)
    return chain.writes if chain and chain.place == index and chain.always_writes else []


def _follow(value: SSAValue, block: Block) -> _Chain | None:
    chain = _Chain()
    while (user := _only_holder(value, block)) is not None:
        if isinstance(user, vsa.YieldOp):
            chain.place = list(user.operands).index(value)
            return chain
        if isinstance(user, _WRITES) and user.operands[0] is value:
            value, inner = user.results[0], [_Chain(0, [user], True)]
        elif (found := _through_regions(value, user)) is not None:
            value, inner = user.results[found[0].place], found
        else:
            return None
        chain.writes += [write for part in inner for write in part.writes]
        chain.always_writes |= all(part.always_writes for part in inner)
    return None


def _through_regions(value: SSAValue, op: Operation) -> list[_Chain] | None:
    if isinstance(op, vsa.IfOp):
        first, second = (_follow(value, region.block) for region in op.regions)
        return [first, second] if first and second and first.place == second.place else None
    if isinstance(op, vsa.WhileOp) and value in op.operands:
        index = list(op.operands).index(value)
        if (chain := _follow(op.body.block.args[index], op.body.block)) and chain.place == index:
            return [_Chain(index, chain.writes)]  # It may run no tick.
    return None


def _only_holder(value: SSAValue, block: Block) -> Operation | None:
    """The one op of `block` that does more with `value` than read its items, if all the reads come before it."""
    holders: list[tuple[Operation, bool]] = []
    readers: list[tuple[Operation, bool]] = []
    for use in value.uses:
        anchor: Operation | None = use.operation
        while anchor is not None and anchor.parent is not block:
            anchor = anchor.parent_op()
        if anchor is not None and not isinstance(use.operation, vsa.LengthOp):
            is_read = isinstance(use.operation, vsa.GetOp)
            (readers if is_read else holders).append((anchor, anchor is use.operation))
    if len({anchor for anchor, _ in holders}) != 1:
        return None
    holder = holders[0][0]
    if not isinstance(holder, vsa.IfOp) and (holders != [(holder, True)] or (holder, False) in readers):
        return None
    pending, earlier = {op for op, _ in readers} - {holder}, holder.prev_op
    while pending and earlier is not None:
        pending.discard(earlier)
        earlier = earlier.prev_op
    return None if pending else holder
